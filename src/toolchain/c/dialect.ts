/** The parts of VAX C and DEC C that gcc lacks. Each is rewritten within its line, so that line numbers hold. */

/** Keywords that can simply be defined away. */
export const DEC_KEYWORDS = ['__int8=char', '__int16=short', '__int32=int', '__int64=long long', '__unaligned='];
export const GLOBAL_KEYWORDS = ['globaldef=', 'globalref=extern', 'noshare='];
export const VAX_KEYWORDS = ['readonly=const', 'variant_struct=struct', 'variant_union=union'];

const MAY_NEED_REWRITING = /global(?:def|value)|member_alignment|#[ \t]*module/;
const OLD_ERRNO = /^[ \t]*extern\b[\w \t,]{0,80}[ \t,]errno[ \t]*[;,]/m;
const MODULE = /^[ \t]*#[ \t]*(?:pragma[ \t]+)?module[ \t]+([\w$]+)(?:[ \t]+"?([^"\n\r]*))?/m;
const ALIGNMENT = /^[ \t]*#[ \t]*pragma[ \t]+(?:__)?(no)?member_alignment\b[ \t]*(?:__)?(save|restore)?.*/gm;
const GLOBAL_VALUE = /^([ \t]*)globalvalue\b((?:\s+(?:unsigned|signed|long|short|int|char)\b)*)([^;]{1,4096});/gm;

/** What `#pragma module NAME "ident"` says. */
export function declaredModule(text: string): { name: string; ident: string } | undefined {
  const [, name, ident = 'V1.0'] = MODULE.exec(text) ?? [];
  return name ? { name, ident: ident.trim() } : undefined;
}

export function hasVoidMain(text: string): boolean {
  return /^[ \t]*void\s+main\s*\(/m.test(text);
}

/** Adds to `macros` the definitions that the new text needs. */
export function rewriteDialect(source: string, macros: Map<string, string>): string {
  // The host's errno is no variable. With this, its old declaration declares the routine that stands for it.
  if (OLD_ERRNO.test(source)) macros.set('errno', '(*__errno_location ())');
  if (!MAY_NEED_REWRITING.test(source)) return source;
  return source
    .replace(/^([ \t]*#[ \t]*)module\b/gm, '$1pragma module')
    .replace(ALIGNMENT, (_, no?: string, action?: string) => {
      return `#pragma pack(${action === 'save' ? 'push' : action === 'restore' ? 'pop' : no ? '1' : ''})`;
    })
    .replace(/\bglobaldef[ \t]*\{[ \t]*"([\w$.]+)"[ \t]*\}/g, (_, psect: string) => {
      return `__attribute__((section("${psect.toUpperCase()}")))`;
    })
    .replace(GLOBAL_VALUE, (_, indent: string, type: string, list: string) => {
      const declarations = list.replace(/\/\*.*?\*\//gs, '').split(',');
      const lineEnds = `${type}${list}`.replace(/[^\n]/g, '');
      const cast = type.replace(/\s+/g, ' ').trim() || 'int';
      return indent + declarations.map((each) => globalValue(each, cast, macros)).join(' ') + lineEnds;
    });
}

/** A globalvalue is a symbol whose address is its value. The module that defines one uses the value itself. */
function globalValue(declaration: string, type: string, macros: Map<string, string>): string {
  const [name = '', value] = declaration.split('=').map((part) => part.replace(/\s+/g, ' ').trim());
  if (!/^[\w$]+$/.test(name)) return `globalvalue ${name};`;
  if (value === undefined) {
    if (!macros.has(name)) macros.set(name, `((${type})(long)dcl$value_${name})`);
    return `extern char dcl$value_${name}[] __asm__("${name}");`;
  }
  macros.set(name, `((${type})(${value}))`);
  const definition = `__asm__(".globl ${name}; .set ${name}, %c0" : : "n"(${name}));`;
  return `__attribute__((used)) static void dcl$define_${name}(void) { ${definition} }`;
}

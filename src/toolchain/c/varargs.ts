/**
 * Rewrites the definitions that use <varargs.h>, within their lines. gcc takes variable arguments only in a prototype,
 * which would conflict with the program's other declarations, and so the body goes under another name:
 *
 *     static void note(level, va_alist) int level; va_dcl { ...
 *
 *     static void note() __attribute__((alias("note$varargs")));
 *     static __typeof__(note()) note$varargs(int level, struct dcl$nothing dcl$rest, ...) { ...
 *
 * The empty structure takes no room in a call, and gives va_start a last parameter even where there is no other.
 */

const DEFINITION = /(?<![\w$])([\w$]+)\s*\(([\w$\s,]{0,500}?)\bva_alist\s*\)([^{}#]{0,2000}?)\bva_dcl\b(?:[ \t]*;)?/g;

/** `char *a, b; long c;` gives `char *a`, `char b` and `long c`. */
function declarationsIn(text: string, names: readonly string[]): Map<string, string> {
  const declarations = new Map<string, string>();
  for (const statement of text.replace(/\/\*.*?\*\//gs, ' ').split(';')) {
    let type = '';
    for (const part of statement.replace(/\s+/g, ' ').split(',')) {
      const name = [...part.matchAll(/[\w$]+/g)].findLast(([word]) => names.includes(word));
      if (!name) continue;
      declarations.set(name[0], `${type} ${part}`);
      type ||= part.slice(0, name.index).replace(/[*(].*/, '');
    }
  }
  return declarations;
}

export function rewriteVarargs(source: string): string {
  if (!source.includes('va_dcl')) return source;
  return source.replace(DEFINITION, (whole, name: string, list: string, text: string) => {
    const names = list.match(/[\w$]+/g) ?? [];
    const declarations = declarationsIn(text, names);
    // A caller that sees no prototype passes a float as a double.
    const parameters = names.map((each) =>
      (declarations.get(each) ?? `int ${each}`).replace(/\bfloat(?= *[\w$]+ *$)/, 'double'),
    );
    const body = `${name}$varargs`;
    const alias = `${name}() __attribute__((alias("${body}")));`;
    const prototype = `${body}(${[...parameters, 'struct dcl$nothing dcl$rest', '...'].join(', ')})`;
    return `${alias} __attribute__((noipa)) static __typeof__(${name}()) ${prototype}${whole.replace(/[^\n]/g, '')}`;
  });
}

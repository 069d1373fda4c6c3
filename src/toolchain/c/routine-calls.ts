/**
 * VMS tells a routine how many arguments it was given, so that trailing ones may be left out. The host does not, and so
 * each call of a run-time routine gets a mark after its last argument. src/services/syslib/services/call.h looks for it.
 *
 * In C a macro adds the mark, whether or not the program includes a header. The program's own declarations of the
 * routines get parentheses round the name, which the macro then passes over.
 */
import { isRoutine, ROUTINE_NAME } from '../run-time-library.ts';

const END_OF_C = '0x7dc1e0d0c0c0c0c0L';

const NOT_CODE =
  /\/\*.*?(?:\*\/|$)|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|(?<=^|\n)[ \t]*#(?:\\\r?\n|\/\*.*?\*\/|[^\n])*/gs;
const STATEMENT_WORD = /^\s*(?:if|for|while|switch|else|do|return|case|sizeof|throw)\b/;
const LONGEST_DECLARATION = 4096;

/** What DEC C's fopen and creat take after the usual arguments, such as "rfm=var", has no meaning for a host file. */
const RMS_OPTIONS = /\b(fopen|creat)\s*\([^;]{0,200}?,[^;]{0,200}?,\s*"\w{3} *=/g;

/** `before` is the text of the statement, up to the name. */
function isDeclaration(before: string): boolean {
  let flat = before;
  for (let last = ''; flat !== last; ) [last, flat] = [flat, flat.replace(/\([^()]*\)/g, '@')];
  return /^\s*[\w$]+(?:\s+[\w$][\w$\s,*@]*|\s+)$/.test(flat) && !STATEMENT_WORD.test(flat);
}

export function shieldDeclarations(source: string): string {
  if (!source.includes('$')) return source;
  const code = source.replace(NOT_CODE, (text) => ' '.repeat(text.length));
  return source.replace(ROUTINE_NAME, (name, at: number) => {
    const after = code.slice(at + name.length, at + name.length + LONGEST_DECLARATION);
    if (code[at] === ' ' || !/^\s*\(/.test(after) || !isRoutine(name)) return name;
    const recent = code.slice(Math.max(0, at - LONGEST_DECLARATION), at);
    const before = recent.slice(Math.max(...[...';{}'].map((end) => recent.lastIndexOf(end))) + 1);
    // An old definition may have no type: its parameters' declarations or its body follow its list.
    const isOldDefinition = before.trim() === '' && /^\s*\([\w$\s,]*\)\s*[\w{]/.test(after);
    return isOldDefinition || isDeclaration(before) ? `(${name})` : name;
  });
}

/** For the whole text of a unit. A name that the program makes a macro of itself is left to it. */
export function routineMacros(text: string, macros: Map<string, string>): void {
  const defined = new Set([...text.matchAll(/#[ \t]*define[ \t]+(\w+\$\w+)/g)].map(([, name]) => name));
  for (const name of new Set(text.match(ROUTINE_NAME))) {
    if (!isRoutine(name) || defined.has(name)) continue;
    const declaration = `extern int dcl$${name}(DCL$ANY) __asm__("${name}");`;
    macros.set(`${name}(...)`, `({ ${declaration} dcl$${name}(__VA_ARGS__ __VA_OPT__(,) ${END_OF_C}); })`);
  }
  for (const [, name] of text.matchAll(RMS_OPTIONS)) macros.set(`${name}(name,mode,...)`, `${name}(name,mode)`);
}

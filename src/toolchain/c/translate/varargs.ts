/**
 * Definitions that use <varargs.h>. gcc takes variable arguments only in a prototype, which would conflict with the
 * program's other declarations, and so the body goes under another name:
 *
 *     static void note(level, va_alist) int level; va_dcl { ...
 *
 *     static void note() __attribute__((alias("note$varargs")));
 *     static __typeof__(note()) note$varargs(int level, struct dcl$nothing dcl$rest, ...) { ...
 *
 * The empty structure takes no room in a call, and gives va_start a last parameter even where there is no other.
 */
import type { Routine } from '../syntax/tree.ts';
import type { Program } from './program.ts';

export function translateVarargs(program: Program, { declarators: [declarator], declarations, body }: Routine): void {
  const { parameters } = declarator;
  const names = parameters?.list.flatMap(({ declarators }) => declarators.map((each) => program.nameOf(each))) ?? [];
  if (!parameters || names.pop() !== 'va_alist') return;
  const declared = new Map<string, string>();
  for (const { specifiers, declarators } of declarations) {
    for (const each of declarators) {
      const type = program.textOf(specifiers);
      // A caller that sees no prototype passes a float as a double.
      const passed = each.isPlain ? type.replace(/\bfloat\b/, 'double') : type;
      declared.set(program.nameOf(each), `${passed} ${program.textOf(each)}`);
    }
  }
  const name = program.nameOf(declarator);
  const list = [...names.map((each) => declared.get(each) ?? `int ${each}`), 'struct dcl$nothing dcl$rest', '...'];
  program.replace(parameters, '()');
  program.replace({ start: declarator.end, end: body.start }, '');
  program.edits.addAfter(
    program.token(declarator.end - 1),
    ` __attribute__((alias("${name}$varargs"))); ` +
      `__attribute__((noipa)) static __typeof__(${name}()) ${name}$varargs(${list.join(', ')})`,
  );
}

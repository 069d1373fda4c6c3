/**
 * The host's headers declare names that DEC's do not, such as getline, and declare others in newer ways. Where the
 * program's own declaration conflicts with one, the unit is translated with the name changed in those headers.
 */
import type { Diagnostic } from '../compile/diagnostics.ts';

const CONFLICT =
  /^(?:conflicting type.*? for |(?:non-)?static declaration of |conflicting declaration of C function |ambiguating new declaration of |re(?:definition|declaration) of (?:enumerator )?|(?=.* (?:redeclared as different|defined as wrong kind)))'(?:[^'(]*[ *])?([\w$]+)['(]/;

/** Stands for all the routines that the program defines in the old style, since gcc does not say which conflicts. */
export const OLD_DEFINITIONS = '()';

/** `isOwn` tells the program's files from the host's. */
export function conflictsIn(diagnostics: readonly Diagnostic[], isOwn: (path: string) => boolean): string[] {
  return diagnostics.flatMap(({ text, path, notes }) => {
    if ([path, ...notes].every((each) => each === '' || isOwn(each))) return [];
    return text === 'prototype declaration' ? OLD_DEFINITIONS : (CONFLICT.exec(text)?.[1] ?? []);
  });
}

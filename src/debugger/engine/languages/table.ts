/** The languages that the debugger knows. Another needs a file beside this one, and a place in the list. */

import { C, C_PLUS_PLUS, UNKNOWN } from './c.ts';
import { FORTRAN } from './fortran.ts';
import type { Language } from './language.ts';
import { MACRO } from './macro.ts';
import { PASCAL } from './pascal.ts';

/** A module is in the first that recognizes it. */
export const LANGUAGES: readonly Language[] = [FORTRAN, PASCAL, MACRO, C_PLUS_PLUS, C, UNKNOWN];

export function languageOf(producer: string, file: string): Language {
  return LANGUAGES.find((language) => language.recognizes(producer, file)) ?? C;
}

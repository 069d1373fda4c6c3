/** The settings that the engine itself obeys. */

import type { Dialect } from './expressions/syntax.ts';
import { LONGWORD, type Type } from './expressions/types.ts';
import { UNKNOWN } from './languages/c.ts';
import type { Language } from './languages/language.ts';

/** How to read a location, whatever its own type. A counted or terminated string has no size until it is read. */
export interface TypeOverride {
  readonly description: string;
  readonly type: Type;
  readonly form?: 'ASCIZ' | 'ASCIC' | 'ASCIW' | 'ASCID' | 'DATE_TIME' | 'CONDITION_VALUE';
}

export type StepUnit = 'LINE' | 'INSTRUCTION' | 'CALL' | 'BRANCH' | 'RETURN' | 'EXCEPTION';

export interface StepSettings {
  unit: StepUnit;
  into: boolean;
  source: boolean;
  silent: boolean;
}

export const RADIXES: Readonly<Record<string, number>> = { BINARY: 2, OCTAL: 8, DECIMAL: 10, HEXADECIMAL: 16 };

export function defaultModes() {
  return { SYMBOLIC: true, LINE: true, SCROLL: true, KEYPAD: true, DYNAMIC: true, INTERRUPT: true };
}

export class Settings {
  language = UNKNOWN;
  modes = defaultModes();
  /** SET MODE WAIT: GO and STEP return only when the programs have stopped. */
  waits = true;
  radix = { input: 10, output: 10, override: 0 };
  step: StepSettings = { unit: 'LINE', into: false, source: true, silent: false };
  type: TypeOverride = { description: 'long integer', type: LONGWORD };
  typeOverride: TypeOverride | undefined;

  get dialect(): Dialect {
    return { rules: this.language.expressions, radix: this.radix.input };
  }

  /** A radix that the user has not chosen follows the language. */
  setLanguage(language: Language): void {
    for (const way of ['input', 'output'] as const) {
      if (this.radix[way] === this.language.radix) this.radix[way] = language.radix;
    }
    this.language = language;
  }

  get outputRadix(): number {
    return this.radix.override || this.radix.output;
  }
}

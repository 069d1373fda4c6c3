/** All that the debugger does differently from one programming language to another. */
import type { Type } from '../expressions/types.ts';

/** Which forms grammar.peggy takes, beyond the operators that are common to all languages. */
export interface ExpressionRules {
  /** Finds comments, in its first group, and passes over strings. */
  readonly comment: RegExp;
  /** A backslash in a string begins an escape. */
  readonly hasEscapes: boolean;
  /** `'a'` is a number rather than a string. */
  readonly hasCharacterConstants: boolean;
  /** `X ** 2`. */
  readonly hasPower: boolean;
  /** `=`, `<>`, AND, OR, NOT, DIV and MOD in place of the others, and `P^`. */
  readonly hasPascalOperators?: boolean;
  /** `RECORD%FIELD`. */
  readonly hasPercentMembers: boolean;
  /** `'1F'X` and `Z'1F'`. */
  readonly hasTypelessConstants: boolean;
  /** `(1.0, 2.0)`. */
  readonly hasComplexConstants: boolean;
  /** `1.5` is of double precision without a D exponent. */
  readonly realsAreDouble: boolean;
  /** The type of a comparison. */
  readonly truth: Type;
}

export interface NameRules {
  /** How a name is shown, given the compiler's spelling of it. */
  shown(name: string): string;
  /** The compiler's name for a main program that has none of its own, which is shown as its module's. */
  readonly mainProgram?: string;
  /** A routine that the compiler adds, and that users are not to see. */
  readonly addedRoutine?: string;
  /** The names that a translation into C adds. Users see none of them, nor any of its blocks. */
  readonly generated?: RegExp;
  /** A routine that has its module's name is not named twice in a path. */
  readonly mergesPaths: boolean;
  /** The pointer whose members are visible by their bare names. */
  readonly self?: string;
  /** Finds a statement's label in a source line, where the compiler does not record labels. */
  readonly label?: RegExp;
}

export interface ArrayRules {
  readonly brackets: readonly [open: string, close: string];
  /** The first subscript varies fastest. */
  readonly isColumnMajor: boolean;
  /** An array has dimensions, and is no array of arrays: a reference gives all its subscripts. */
  readonly isWhole: boolean;
}

export interface CodeRules {
  /** The debugger first stops at the main program's first statement, rather than before its initialization. */
  readonly startsAtMain: boolean;
  /** Arguments go by reference, and the length of each string after them all. */
  readonly passesByReference: boolean;
  /** The compiler gives a routine's first and last lines to code in the middle of it, and repeats lines. */
  readonly hasStrayLines: boolean;
}

export interface Language {
  /** As SET LANGUAGE takes it. */
  readonly name: string;
  /** As the opening message gives it. */
  readonly title: string;
  /** Whether a module is in it, from the compiler's description of itself and the source file's name. */
  recognizes(producer: string, file: string): boolean;
  readonly radix: number;
  /** What a string is shown between. */
  readonly quote: string;
  readonly expressions: ExpressionRules;
  readonly names: NameRules;
  readonly arrays: ArrayRules;
  readonly code: CodeRules;
}

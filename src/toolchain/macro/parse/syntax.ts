/** The nodes of grammar.peggy. Names are in upper case. */

export type Expression =
  | { readonly kind: 'number'; readonly digits: string }
  | { readonly kind: 'float'; readonly value: number }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'characters'; readonly text: string }
  | { readonly kind: 'mask'; readonly names: readonly string[] }
  | { readonly kind: 'radix'; readonly radix: number; readonly operand: Expression }
  | { readonly kind: 'unary'; readonly operator: '+' | '-' | 'C' | 'F'; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression };

export type Mode = 'register' | 'deferred' | 'increment' | 'decrement' | 'displacement' | 'relative' | 'literal';

export interface Operand<Value = Expression> {
  readonly mode: Mode;
  readonly register?: string;
  readonly value?: Value;
  /** With `@`: what the mode leads to is the operand's address. */
  readonly isIndirect?: boolean;
  readonly index?: string;
  /** The letter of `B^`, `G^` and their kin. */
  readonly width?: string;
}

export interface Label {
  readonly name: string;
  readonly isGlobal: boolean;
}

/** How `rest` is read depends on the operator. That of an assignment is `=` or `==`. */
export interface Statement {
  readonly labels: readonly Label[];
  readonly operator: string;
  readonly target?: string;
  readonly rest: string;
}

export interface Argument {
  readonly keyword?: string;
  /** Without its delimiters. */
  readonly text: string;
  /** With `\`: the text names a symbol, whose value is passed. */
  readonly isValue?: boolean;
}

export interface Datum {
  readonly value: Expression;
  readonly repeat: Expression | null;
}

export interface Test {
  readonly condition: string;
  readonly rest: string;
}

/** What each start rule gives. */
export interface Rules {
  Statement: Statement;
  Operands: Operand[];
  Data: Datum[];
  Text: (string | Expression)[];
  Arguments: Argument[];
  Test: Test;
  /** These two stop early, for .IIF. */
  LeadingExpression: [Expression, rest: string];
  LeadingArgument: [Argument, rest: string];
}

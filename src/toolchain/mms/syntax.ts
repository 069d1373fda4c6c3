/** What ./grammar.peggy makes of a description file. */

export type Line =
  | { readonly kind: 'directive'; readonly name: string; readonly text: string }
  | { readonly kind: 'assignment'; readonly name: string; readonly operator: string; readonly text: string }
  | { readonly kind: 'rule'; readonly text: string };

/** One side of an inference rule, such as `{SRC:}.C`. */
export interface Pattern {
  readonly prefix: string;
  readonly suffix: string;
}

/** A target or a source: a file, or `library(module=file)`. */
export interface Item {
  readonly file: string;
  readonly library?: string;
  readonly module?: string;
}

export interface Dependency {
  readonly kind: 'dependency';
  readonly targets: Item[];
  readonly sources: Item[];
  /** Written with two colons: it may have actions although another dependency of the target has some. */
  readonly isAdditional: boolean;
}

export type Rule = Dependency | { readonly kind: 'inference'; readonly from: Pattern; readonly to: Pattern };

export type Text = readonly (string | MacroReference | Call)[];

export interface MacroReference {
  readonly kind: 'macro';
  readonly name: Text;
  /** `$(NAME:.C=.OBJ)`, or `$(NAME::old=new)` which changes text anywhere. */
  readonly change?: { readonly isAnywhere: boolean; readonly from: Text; readonly to: Text } | null;
  /** Written `${NAME}`. */
  readonly isDeferred?: boolean;
  readonly source: string;
}

export interface Call {
  readonly kind: 'call';
  readonly name: string;
  readonly parameters: readonly Text[];
  readonly source: string;
}

export type Relation = 'EQ' | 'NE' | 'GE' | 'GT' | 'LE' | 'LT';

export type Expression =
  | { readonly kind: 'or' | 'and'; readonly operands: readonly Expression[] }
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'comparison'; readonly left: string; readonly relation: Relation; readonly right: string }
  | { readonly kind: 'defined'; readonly name: string }
  | { readonly kind: 'text'; readonly operand: string };

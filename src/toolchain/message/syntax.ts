/** What ./grammar.peggy makes of a line. */

/** A string is the name of a symbol. */
export type Expression = number | string | { operator: string; left: Expression; right: Expression };

export interface Qualifier {
  name: string;
  value: string | null;
  column: number;
}

export type Statement =
  | { kind: 'facility'; name: string; number: Expression; qualifiers: Qualifier[] }
  | { kind: 'severity'; level: string }
  | { kind: 'base'; number: Expression }
  | { kind: 'literal'; symbols: { name: string; value: Expression | null }[] }
  | { kind: 'title'; name: string; title: string }
  | { kind: 'ident'; ident: string }
  | { kind: 'message'; name: string; text: string; qualifiers: Qualifier[] }
  | { kind: 'page' | 'end' };

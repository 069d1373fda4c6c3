/** The nodes that grammar.peggy builds. Their spans are in the file's text, and stay out of the compiled tables. */
import type { Span } from '../system/span.ts';
import type { Disallow, EntityDefinition } from './definition.ts';

/** A name that is defined elsewhere in the file: after SYNTAX= or TYPE=, or a path in a DISALLOW. */
export interface Reference extends Span {
  readonly kind: 'syntax' | 'type' | 'path';
  readonly name: string;
}

/** One clause of an entity, such as `NEGATABLE` or `VALUE(LIST)`. */
export interface Attribute extends Span {
  readonly sets: Partial<EntityDefinition>;
}

export interface EntityClause extends Span {
  readonly kind: 'PARAMETER' | 'QUALIFIER' | 'KEYWORD';
  readonly entity: EntityDefinition;
  readonly nameSpan: Span;
  readonly attributes: Attribute[];
}

export type Clause = Span &
  (
    | EntityClause
    | { kind: 'IMAGE' | 'ROUTINE' | 'SYNONYM'; text: string }
    | { kind: 'DISALLOW'; expression: Disallow }
    | { kind: 'NOPARAMETERS' | 'NOQUALIFIERS' | 'NODISALLOWS' | 'FOREIGN' | 'YIELDS' | 'UNUSED' }
  );

export interface Definition extends Span {
  readonly kind: 'VERB' | 'SYNTAX' | 'TYPE';
  readonly name: string;
  readonly nameSpan: Span;
  readonly clauses: Clause[];
  readonly references: Reference[];
  /** That of its DEFINE, from 1, which messages give. */
  readonly line: number;
}

export type Statement = Span & (Definition | { kind: 'MODULE'; name: string } | { kind: 'IDENT'; text: string });

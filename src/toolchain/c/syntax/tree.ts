/** What grammar.peggy builds. Every place is the number of a token, and an end is the number of the next. */

export interface Range {
  readonly start: number;
  readonly end: number;
}

interface Branch extends Range {
  readonly parts: readonly Node[];
}

/**
 * A `chain` is operands with an operator between each two, whatever their precedence. A `call` has the routine and then
 * its arguments. A `place` is a member or an element, and a `step` is `++` or `--` after its operand.
 */
export interface Expression extends Branch {
  readonly kind: 'name' | 'constant' | 'group' | 'cast' | 'prefix' | 'step' | 'call' | 'place' | 'chain' | 'other';
}

/** `start` is at the keyword, which may be VAX C's variant_struct or variant_union. */
export interface Structure extends Branch {
  readonly kind: 'structure';
  readonly tag: number | null;
}

export interface Specifiers extends Branch {
  readonly hasType: boolean;
}

export interface Parameters extends Range {
  readonly list: readonly Declaration[];
  readonly isVariable: boolean;
}

export interface Declarator extends Range {
  readonly name: number | null;
  /** Set if what is declared is a routine. */
  readonly parameters: Parameters | null;
  /** Whether it is the name and no more, perhaps in parentheses. */
  readonly isPlain: boolean;
  readonly value?: Node | null;
}

export interface Declaration extends Branch {
  readonly kind: 'declaration' | 'member' | 'parameter';
  readonly specifiers: Specifiers;
  readonly declarators: readonly Declarator[];
}

export interface Routine extends Branch {
  readonly kind: 'routine';
  readonly specifiers: Specifiers;
  readonly declarators: readonly [Declarator];
  /** Those between the list and the body of an old-style definition. */
  readonly declarations: readonly Declaration[];
  readonly body: Node;
}

export type Node = Expression | Structure | Declaration | Routine;

/** Outer nodes come first. `top` is the declaration or routine at file level that holds the node. */
export function walk(nodes: readonly Node[], visit: (node: Node, top: Node) => void, top?: Node): void {
  for (const node of nodes) {
    visit(node, top ?? node);
    walk(node.parts, visit, top ?? node);
  }
}

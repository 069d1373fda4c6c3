/** The tree that ./grammar.peggy builds. Names are in upper case, and `at` is a place in the text of ./lexer.ts. */

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly at: number;
}

export type Mechanism = '%IMMED' | '%REF' | '%DESCR' | '%STDESCR';

/** Of a call, or of a constructor in parentheses. One that is left out has no value. */
export interface Argument {
  readonly name?: string | null;
  readonly mechanism?: Mechanism | null;
  readonly value?: Expression;
  /** After colons, in WRITE. */
  readonly widths?: readonly Expression[];
  /** `3 OF 0` */
  readonly count?: Expression;
}

export interface Range {
  readonly low: Expression;
  readonly high: Expression | null;
}

/** What stands between semicolons in square brackets: subscripts, members of a set, or `labels: value`. */
export interface Component {
  /** Empty for OTHERWISE. */
  readonly labels: readonly Range[];
  readonly value: Expression | null;
}

export type Name = Node<'name'> & { readonly name: string };
export type Binary = Node<'binary'> & {
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
};

export type Expression =
  | Name
  | Binary
  | Node<'nil'>
  | (Node<'number'> & { readonly digits: string })
  | (Node<'string'> & { readonly parts: readonly (string | Expression)[] })
  | (Node<'unary'> & { readonly operator: string; readonly operand: Expression })
  | (Node<'field'> & { readonly base: Expression; readonly name: string })
  | (Node<'dereference'> & { readonly base: Expression })
  | (Node<'cast'> & { readonly base: Expression; readonly name: string })
  | (Node<'index'> & { readonly base: Expression; readonly components: readonly Component[] })
  | (Node<'call'> & { readonly base: Expression; readonly args: readonly Argument[] })
  | (Node<'brackets'> & { readonly components: readonly Component[] })
  | (Node<'parentheses'> & { readonly args: readonly Argument[] });

export interface Attribute {
  readonly at: number;
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface FieldList {
  readonly fields: readonly { readonly names: readonly Name[]; readonly type: Denoter }[];
  readonly variants: {
    readonly tag: Name | null;
    readonly type: Denoter;
    readonly arms: readonly { readonly labels: readonly Range[]; readonly list: FieldList }[];
  } | null;
}

export type Denoter = { readonly attributes?: readonly Attribute[]; readonly initial?: Expression | null } & (
  | (Node<'named'> & { readonly name: string; readonly args: readonly Expression[] | null })
  | (Node<'enumeration'> & { readonly names: readonly Name[] })
  | (Node<'subrange'> & { readonly low: Expression; readonly high: Expression })
  | (Node<'bounds'> & { readonly low: Name; readonly high: Name; readonly type: Denoter })
  | (Node<'pointer'> & { readonly target: Denoter })
  | (Node<'array'> & { readonly isPacked: boolean; readonly index: Denoter; readonly element: Denoter })
  | (Node<'varying'> & { readonly capacity: Expression })
  | (Node<'record'> & { readonly isPacked: boolean; readonly list: FieldList })
  | (Node<'set'> & { readonly isPacked: boolean; readonly element: Denoter })
  | (Node<'file'> & { readonly element: Denoter })
);

export interface Section {
  readonly attributes: readonly Attribute[];
  readonly mechanism: Mechanism | null;
  readonly isVariable?: boolean;
  readonly names: readonly Name[];
  readonly type?: Denoter;
  readonly heading?: Heading;
  readonly fallback: Argument | null;
}

export interface Heading {
  readonly name: Name;
  readonly isFunction: boolean;
  readonly sections: readonly Section[] | null;
  readonly result: Denoter | null;
}

export interface Extent {
  readonly at: number;
  readonly end: number;
}

export interface Block extends Extent {
  readonly declarations: readonly Declaration[];
  readonly body: Compound | null;
}

export type RoutineDeclaration = Node<'routine'> & Heading & { readonly block?: Block; readonly directive?: string };
export type VariableDeclaration = Node<'variable'> & { readonly names: readonly Name[]; readonly type: Denoter };
export type TypeDeclaration = Node<'type'> & {
  readonly name: Name;
  readonly discriminants: FieldList['fields'] | null;
  readonly type: Denoter;
};

export type Declaration = { readonly attributes: readonly Attribute[] } & (
  | RoutineDeclaration
  | VariableDeclaration
  | TypeDeclaration
  | (Node<'labels'> & { readonly labels: readonly string[] })
  | (Node<'constant'> & { readonly name: Name; readonly value: Expression })
  | (Node<'values'> & Extent & { readonly values: readonly { target: Expression; value: Expression }[] })
  | (Node<'to'> & Extent & { readonly isBeginning: boolean; readonly body: Statement })
);

export type Compound = Node<'compound'> & { readonly statements: readonly Statement[]; readonly closing: number };

export type Case = Node<'case'> & {
  readonly selector: Expression;
  readonly arms: readonly { readonly labels: readonly Range[]; readonly body: Statement }[];
  readonly otherwise: readonly Statement[] | null;
};

export type For = Node<'for'> & {
  readonly variable: Name;
  readonly first: Expression;
  readonly direction: 'TO' | 'DOWNTO' | 'IN';
  readonly last?: Expression;
  readonly body: Statement;
};

export type Statement =
  | Compound
  | Case
  | For
  | Node<'empty'>
  | (Node<'labelled'> & { readonly label: string; readonly body: Statement })
  | (Node<'assignment'> & { readonly target: Expression; readonly value: Expression })
  | (Node<'call'> & { readonly call: Expression })
  | (Node<'return'> & { readonly value: Expression })
  | (Node<'goto'> & { readonly label: string })
  | (Node<'if'> & { readonly condition: Expression; readonly body: Statement; readonly otherwise: Statement | null })
  | (Node<'while'> & { readonly condition: Expression; readonly body: Statement })
  | (Node<'repeat'> & { readonly condition: Expression; readonly statements: readonly Statement[] })
  | (Node<'with'> & { readonly records: readonly Expression[]; readonly body: Statement });

export interface CompilationUnit {
  readonly attributes: readonly Attribute[];
  readonly isProgram: boolean;
  readonly name: Name;
  readonly files: readonly Name[];
  readonly block: Block;
}

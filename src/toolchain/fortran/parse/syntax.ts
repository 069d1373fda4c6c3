/** What ./grammar.peggy makes of a squeezed statement. */

export type Expression =
  | { kind: 'integer' | 'real'; text: string }
  | { kind: 'string' | 'hollerith'; value: string }
  | { kind: 'bits'; digits: string; radix: number }
  | { kind: 'logical'; value: boolean }
  | { kind: 'complex'; real: Expression; imaginary: Expression }
  | { kind: 'parentheses'; inner: Expression }
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'builtin'; name: 'VAL' | 'REF' | 'DESCR' | 'LOC'; operand: Expression }
  | { kind: 'constructor'; type: string; items: Item[] }
  | Reference;

/** `A(1).B(2:3)` is the name A with three selectors. */
export interface Reference {
  kind: 'reference';
  name: string;
  selectors: Selector[];
}

export type Selector = { kind: 'list'; args: Argument[] } | { kind: 'field'; name: string; mark: string };

export type Argument =
  | Expression
  | { kind: 'omitted' }
  | { kind: 'star' }
  | { kind: 'label'; label: number }
  | { kind: 'range'; bounds: (Expression | null)[] }
  | { kind: 'keyword'; name: string; value: Argument };

export interface Loop {
  variable: Reference;
  bounds: Expression[];
}

export type Item = Expression | ({ kind: 'loop'; items: Item[] } & Loop) | { kind: 'group'; items: Item[] };

/** `*` is an assumed length or bound. */
export type Extent = Expression | '*';

export interface TypeSpec {
  name:
    | 'INTEGER'
    | 'LOGICAL'
    | 'REAL'
    | 'COMPLEX'
    | 'CHARACTER'
    | 'BYTE'
    | 'DOUBLEPRECISION'
    | 'DOUBLECOMPLEX'
    | 'RECORD';
  size?: Extent | null;
  structure?: string;
}

export interface Dimension {
  lower: Expression | null;
  upper: Extent;
}

export interface DataValue {
  repeat: Expression | null;
  value: Expression;
}

export interface Entity {
  name: string;
  dimensions?: Dimension[] | null;
  size?: Extent | null;
  values?: DataValue[] | null;
  initial?: Expression | null;
}

export interface Heading {
  kind: 'heading';
  unit: 'PROGRAM' | 'SUBROUTINE' | 'FUNCTION' | 'BLOCKDATA' | 'ENTRY';
  name: string;
  /** An alternate return is `*`. */
  dummies: string[];
  type?: TypeSpec | null;
  result?: string | null;
  isRecursive?: boolean;
}

export interface Specifier {
  /** Empty for one that is known by its place. */
  name: string;
  value: Argument | { kind: 'keys'; keys: Expression[][] };
}

export interface InputOutput {
  kind: 'io';
  verb: string;
  specifiers: Specifier[];
  items: Item[];
}

export interface Format {
  kind: 'format';
  /** Text, and the expressions that stood in angle brackets. */
  parts: (string | Expression)[];
}

export type Declaration =
  | { kind: 'declare'; groups: { type: TypeSpec | null; entities: Entity[] }[]; attributes: string[] }
  | { kind: 'common'; blocks: { name: string; entities: Entity[] }[] }
  | { kind: 'attribute'; attribute: string; names: string[] }
  | { kind: 'implicit'; rules: { type: TypeSpec; ranges: [string, string][] }[] }
  | { kind: 'parameter'; isOld: boolean; constants: { name: string; value: Expression }[] }
  | { kind: 'equivalence'; sets: Reference[][] }
  | { kind: 'namelist'; groups: { name: string; names: string[] }[] }
  | { kind: 'pointer'; pairs: { pointer: string; target: Entity }[] }
  | { kind: 'data'; sets: { targets: Item[]; values: DataValue[] }[] }
  | { kind: 'structure'; name: string | null; entities: Entity[] }
  | { kind: 'layout'; word: 'UNION' | 'MAP' | 'ENDUNION' | 'ENDMAP' | 'ENDSTRUCTURE' };

export type Action =
  | { kind: 'assignment'; target: Reference; value: Expression }
  | { kind: 'call'; routine: Reference }
  | { kind: 'if'; condition: Expression; action: Statement }
  | { kind: 'do'; construct: string; label: number | null; loop: Loop | null; condition: Expression | null }
  | { kind: 'enddo'; text: string }
  | { kind: 'assign'; label: number; name: string }
  | { kind: 'jump'; name: string; labels: string }
  | { kind: 'stop'; verb: string; code: Expression | null }
  /** A statement that gfortran takes as it is, but for the one expression in it. */
  | { kind: 'around'; before: string; wants: 'truth' | 'integer' | 'number' | 'any'; value: Expression; after: string }
  | { kind: 'case'; values: Argument[]; after: string }
  | { kind: 'plain'; text: string }
  | InputOutput;

export type Statement =
  | Heading
  | Declaration
  | Action
  | Format
  | { kind: 'end' }
  /** Fortran 90 that goes to gfortran unread. `opens` a scope that an END will close. */
  | { kind: 'modern'; word: string; opens?: string };

/** Command definitions, as the CLD compiler leaves them: plain data, with all names in upper case. */

export interface ValueDefinition {
  required?: boolean;
  list?: boolean;
  /** Whether `+` may join values. Left out, it follows `list`. */
  concatenate?: boolean;
  default?: string;
  /** A built-in type such as `$FILE`, or the name of a DEFINE TYPE. */
  type?: string;
  /** This product's own clause, for built-in verbs: `&name` is left to the routine, so one parse serves every run. */
  deferred?: boolean;
}

/** A parameter, a qualifier or a keyword. */
export interface EntityDefinition {
  name: string;
  label?: string;
  value?: ValueDefinition;
  default?: boolean;
  /** Present by default in a batch job. */
  batch?: boolean;
  negatable?: boolean;
  /** Left out, it is global. */
  placement?: 'LOCAL' | 'POSITIONAL';
  syntax?: string;
  prompt?: string;
  /** This product's own clauses: accepted without effect, or refused by name. */
  support?: 'IGNORED' | 'UNSUPPORTED';
  /** This product's own clause: an abbreviation that it shares with another name means the other. */
  yields?: boolean;
}

export type Disallow =
  { kind: 'entity'; path: string; negated: boolean } | { kind: 'AND' | 'OR' | 'ANY2' | 'NOT'; operands: Disallow[] };

/** A verb or a syntax. What a syntax leaves out, it takes from the one that it replaces. */
export interface SyntaxDefinition {
  name: string;
  image?: string;
  routine?: string;
  synonyms?: string[];
  /** This product's own clause: on VMS it is a program, so a foreign command for an image of its name runs it too. */
  foreign?: boolean;
  /** This product's own clause: an abbreviation that it shares with one other verb means the other. */
  yields?: boolean;
  parameters?: EntityDefinition[];
  qualifiers?: EntityDefinition[];
  disallows?: Disallow[];
}

/** One CLD file, or all the built-in ones together. */
export interface Module {
  /** By verb. With this list a table can take in the module without looking at a definition. */
  synonyms?: Record<string, readonly string[]>;
  name?: string;
  ident?: string;
  verbs: Record<string, SyntaxDefinition>;
  syntaxes: Record<string, SyntaxDefinition>;
  types: Record<string, EntityDefinition[]>;
  /** Its IMAGE and ROUTINE clauses name this product's own utilities. */
  builtIn?: boolean;
}

export const FILE_TYPES = ['$FILE', '$INFILE', '$OUTFILE', '$INLOG', '$OUTLOG', '$DIRECTORY', '$DEVICE', '$NODE'];

/** Parameters of these types take all that is left of the command. */
export const LINE_TYPES = ['$REST_OF_LINE', '$REST_OF_LINE_NOUPCASE', '$EXPRESSION'];

/** Values of these types keep their parentheses. */
export const PARENTHESIZED_TYPES = ['$PARENTHESIZED_VALUE', '$ACL'];

export const TIME_TYPES = ['$DATETIME', '$DELTATIME'];

export const BUILT_IN_TYPES = [
  ...FILE_TYPES,
  ...LINE_TYPES,
  ...PARENTHESIZED_TYPES,
  ...TIME_TYPES,
  ...['$NUMBER', '$QUOTED_STRING', '$UIC', '$PROTECTION', '$PRIVILEGE', '$PROCESS', '$INSYM', '$OUTSYM'],
];

export function labelOf(entity: EntityDefinition): string {
  return entity.label ?? entity.name;
}

export function typeOf(entity: EntityDefinition | undefined): string {
  return entity?.value?.type ?? '';
}

export function keywordsOf(entity: EntityDefinition, module: Module): EntityDefinition[] | undefined {
  return module.types[typeOf(entity)];
}

/** Pascal's types, with their sizes. */
import type { Argument, Mechanism } from '../parse/syntax.ts';
import type { Scope } from './scope.ts';
import type { Value } from './values.ts';

/** A number, or the C for one that is known only at run time, as the bounds of a conformant array are. */
export type Amount = number | string;

interface Common {
  /** In bytes. */
  readonly size: Amount;
  readonly alignment: number;
  /** What an attribute such as [BIT(3)] gives it in a packed structure. */
  readonly bits?: number;
  readonly isUnsafe?: boolean;
  readonly isVolatile?: boolean;
  /** Whether a variable of it must be given a first value, its own or its components'. */
  readonly hasInitial?: boolean;
  readonly initial?: () => Value;
  readonly schema?: Schema;
  readonly discriminants?: ReadonlyMap<string, Value>;
}

export interface Ordinal extends Common {
  readonly kind: 'ordinal';
  readonly family: 'integer' | 'character' | 'boolean' | 'enumeration';
  readonly size: number;
  readonly low: Amount;
  readonly high: Amount;
  readonly isUnsigned?: boolean;
  /** Of an enumeration's constants. Subranges share the list, which so tells one enumeration from another. */
  readonly names?: readonly string[];
}

export interface Field {
  readonly name: string;
  readonly type: Type;
  /** In bits. */
  readonly position: Amount;
  /** Given for an ordinal that does not fill whole bytes. */
  readonly width?: number;
  /** [KEY(n, ...)] */
  readonly key?: { readonly number: number; readonly options: readonly string[] };
}

export interface Fields {
  readonly fixed: readonly Field[];
  readonly tag?: Field;
  readonly arms: readonly { readonly labels: readonly (readonly [number, number])[]; readonly fields: Fields }[];
}

export interface Formal {
  readonly name: string;
  readonly type: Type;
  readonly isVariable: boolean;
  readonly mechanism?: Mechanism | null;
  readonly fallback?: { readonly argument: Argument; readonly scope: Scope };
  /** CLASS_S, LIST, TRUNCATE and others. */
  readonly attributes: readonly string[];
}

export type ArrayType = Common & {
  readonly kind: 'array';
  readonly index: Ordinal;
  readonly element: Type;
  /** In bits, if each element takes less than a byte. */
  readonly width?: number;
  readonly isPacked?: boolean;
  /** Of a conformant array: what its bounds are called. */
  readonly bounds?: readonly [string, string];
};
export type Varying = Common & { readonly kind: 'varying'; readonly capacity: Amount; readonly bound?: string };
export type RecordType = Common & {
  readonly kind: 'record';
  readonly all: ReadonlyMap<string, Field>;
  readonly fields: Fields;
};
export type SetType = Common & { readonly kind: 'set'; readonly element?: Ordinal };
export type FileType = Common & { readonly kind: 'file'; readonly element: Type; readonly isText?: boolean };
export type RoutineType = Common & {
  readonly kind: 'routine';
  readonly formals: readonly Formal[];
  readonly result?: Type;
};
export type Schema = Common & {
  readonly kind: 'schema';
  readonly formals: readonly { readonly name: string; readonly type: Type }[];
  readonly isString?: boolean;
  discriminate(values: readonly Value[]): Type;
};

export type Type =
  | Ordinal
  | ArrayType
  | Varying
  | RecordType
  | SetType
  | FileType
  | RoutineType
  | Schema
  | (Common & { readonly kind: 'real'; readonly size: number })
  | (Common & { readonly kind: 'pointer'; readonly target?: () => Type })
  /** The value of a string expression, which is an address and a length. */
  | (Common & { readonly kind: 'string'; readonly capacity: number })
  /** What a routine of the system takes where it does not say. */
  | (Common & { readonly kind: 'any' });

export const LONGEST_STRING = 65535;
export const MAXINT = 2 ** 31 - 1;

export function integerType(size: number, isUnsigned = false): Ordinal {
  const low = isUnsigned ? 0 : -(2 ** (size * 8 - 1));
  const high = low + 2 ** (size * 8) - 1;
  return { kind: 'ordinal', family: 'integer', size, alignment: size, low, high, isUnsigned: isUnsigned && size >= 4 };
}

export const INTEGER = integerType(4);
export const UNSIGNED = integerType(4, true);
export const INTEGER64 = integerType(8);
export const UNSIGNED64 = integerType(8, true);
export const CHAR: Ordinal = { ...integerType(1, true), family: 'character' };
export const BOOLEAN: Ordinal = { ...INTEGER, family: 'boolean', low: 0, high: 1, names: ['FALSE', 'TRUE'] };
export const REAL: Type = { kind: 'real', size: 4, alignment: 4 };
export const DOUBLE: Type = { kind: 'real', size: 8, alignment: 8 };
export const POINTER: Type = { kind: 'pointer', size: 4, alignment: 4 };
export const TEXT: FileType = { kind: 'file', size: 4, alignment: 4, element: CHAR, isText: true };
export const ANY: Type = { kind: 'any', size: 4, alignment: 4, isUnsafe: true };
/** Sets are worked on at their greatest size. */
export const WHOLE_SET: SetType = { kind: 'set', size: 32, alignment: 4 };

export function plus(a: Amount, b: Amount): Amount {
  return typeof a === 'number' && typeof b === 'number' ? a + b : `(${a} + ${b})`;
}

export function times(a: Amount, b: Amount): Amount {
  return typeof a === 'number' && typeof b === 'number' ? a * b : `(${a} * ${b})`;
}

export function roundUp(amount: Amount, unit: number): Amount {
  return typeof amount === 'number' ? Math.ceil(amount / unit) * unit : `((${amount} + ${unit - 1}) & -${unit})`;
}

export function bytesIn(bits: Amount): Amount {
  return typeof bits === 'number' ? Math.ceil(bits / 8) : `((${bits} + 7) / 8)`;
}

export function countOf({ low, high }: Ordinal): Amount {
  return plus(plus(high, times(low, -1)), 1);
}

export function stringType(capacity: Amount): Type {
  const known = typeof capacity === 'number' ? Math.min(capacity, LONGEST_STRING) : LONGEST_STRING;
  return { kind: 'string', size: 8, alignment: 4, capacity: known };
}

export function varyingType(capacity: Amount): Varying {
  return { kind: 'varying', size: plus(capacity, 2), alignment: 2, capacity };
}

/** The room that an ordinal takes in a packed structure. */
export function packedBits(type: Ordinal): number {
  const { low, high, bits, size } = type;
  if (bits !== undefined || typeof low !== 'number' || typeof high !== 'number') return bits ?? size * 8;
  const magnitude = Math.max(high, -low - 1, 0).toString(2).length;
  return Math.min(low < 0 ? magnitude + 1 : magnitude, size * 8);
}

export function arrayType(index: Ordinal, given: Type, isPacked = false): ArrayType {
  const common = { kind: 'array', index, isPacked, hasInitial: given.hasInitial } as const;
  let element = given;
  if (isPacked && given.kind === 'ordinal') {
    const width = 2 ** Math.ceil(Math.log2(packedBits(given) || 1));
    if (width < 8) return { ...common, element, width, size: bytesIn(times(countOf(index), width)), alignment: 1 };
    if (width / 8 !== given.size) element = { ...given, size: width / 8, alignment: width / 8 };
  }
  return { ...common, element, size: times(countOf(index), strideOf(element)), alignment: element.alignment };
}

export function strideOf({ size, alignment }: Type): Amount {
  return alignment === 1 ? size : roundUp(size, alignment);
}

export function fixedString(length: Amount): ArrayType {
  return arrayType({ ...INTEGER, low: 1, high: length }, CHAR, true);
}

export function recordType(fields: Fields, size: Amount, alignment: number): RecordType {
  const collect = ({ fixed, tag, arms }: Fields): Field[] => [
    ...fixed,
    ...(tag ? [tag] : []),
    ...arms.flatMap((arm) => collect(arm.fields)),
  ];
  const all = collect(fields);
  const hasInitial = all.some(({ type }) => type.hasInitial);
  return { kind: 'record', size, alignment, fields, hasInitial, all: new Map(all.map((field) => [field.name, field])) };
}

export function isFamily(type: Type, family: Ordinal['family']): type is Ordinal {
  return type.kind === 'ordinal' && type.family === family;
}

export function isNumeric(type: Type): boolean {
  return type.kind === 'real' || isFamily(type, 'integer');
}

export function isFixedString(type: Type): type is ArrayType {
  return type.kind === 'array' && isFamily(type.element, 'character') && type.element.size === 1;
}

export function isString(type: Type): boolean {
  return type.kind === 'string' || type.kind === 'varying' || isFixedString(type) || isFamily(type, 'character');
}

export function isScalar({ kind }: Type): boolean {
  return kind === 'ordinal' || kind === 'real' || kind === 'pointer';
}

export function isConformant(type: Type): boolean {
  return type.kind === 'array' ? !!type.bounds : type.kind === 'varying' && type.bound !== undefined;
}

export function capacityOf(type: Type): Amount {
  return type.kind === 'string' || type.kind === 'varying' ? type.capacity : type.kind === 'array' ? type.size : 1;
}

export function holdsFile(type: Type): boolean {
  if (type.kind === 'record') return [...type.all.values()].some((field) => holdsFile(field.type));
  return type.kind === 'file' || (type.kind === 'array' && holdsFile(type.element));
}

/** VSI Pascal goes by structure, where the standard goes by name. */
export function isCompatible(a: Type, b: Type): boolean {
  if (a === b || a.isUnsafe || b.isUnsafe) return true;
  if (a.kind === 'ordinal' && b.kind === 'ordinal')
    return a.family === b.family && (a.family !== 'enumeration' || a.names?.length === b.names?.length);
  if (a.kind === 'set' && b.kind === 'set') return !a.element || !b.element || isCompatible(a.element, b.element);
  const haveOneSize = a.size === b.size || typeof a.size === 'string' || typeof b.size === 'string';
  if (a.kind === 'array' && b.kind === 'array') return haveOneSize && isCompatible(a.element, b.element);
  return a.kind === b.kind && haveOneSize;
}

/** For messages. */
export function describe(type: Type): string {
  if (type.kind === 'ordinal') return type.family === 'character' ? 'CHAR' : type.family.toUpperCase();
  return type.kind.toUpperCase();
}

/**
 * Types, and the conversions that DEC Fortran makes unasked.
 *
 * DEC's LOGICAL is an integer whose low bit is its truth, and programs keep statuses and text in it. gfortran's may hold
 * only 0 or 1. So a `logical` is declared to gfortran as an INTEGER, and gfortran's own kind is called a `truth`.
 */
import { Fault, quote } from '../parse/lexer.ts';
import type { Extent } from '../parse/syntax.ts';
import type { Scope, Structure, Variable } from './scope.ts';

export type Base =
  'integer' | 'logical' | 'truth' | 'real' | 'complex' | 'character' | 'record' | 'typeless' | 'unknown';

export interface Type {
  readonly base: Base;
  /** In bytes. It means nothing for a string or a record. */
  readonly size: number;
  readonly length?: Extent | undefined;
  readonly structure?: Structure;
}

/** A translated expression. */
export interface Value {
  readonly text: string;
  readonly type: Type;
  /** Of a character or Hollerith constant. */
  readonly bytes?: string | undefined;
  /** Of an integer, logical or typeless constant. */
  readonly number?: bigint | undefined;
  /** Set if it is a variable or a part of one, and so has an address. */
  readonly variable?: Variable | undefined;
  /** How many elements a whole array has: NaN if that is not a constant. */
  readonly elements?: number | undefined;
}

export const TRUTH: Type = { base: 'truth', size: 4 };
export const CHARACTER: Type = { base: 'character', size: 1 };
export const TYPELESS: Type = { base: 'typeless', size: 4 };
export const UNKNOWN: Type = { base: 'unknown', size: 4 };

export function integerType(size = 4): Type {
  return { base: 'integer', size };
}

export function isIntegral({ base }: Type): boolean {
  return base === 'integer' || base === 'logical';
}

export function isFloating({ base }: Type): boolean {
  return base === 'real' || base === 'complex';
}

export function integerConstant(number: bigint | number, type = integerType()): Value {
  const value = BigInt.asIntN(8 * type.size, BigInt(number));
  const digits = `${value}${type.size === 4 ? '' : `_${type.size}`}`;
  return { text: value < 0 ? `(${digits})` : digits, type, number: value };
}

/** gfortran's source cannot hold a null or a line's end. */
export function stringConstant(bytes: string, scope: Scope): Value {
  const parts = bytes
    .split(/([\0\n\r\x1a])/)
    .map((part, index) => (index % 2 ? scope.intrinsic('ACHAR', part.charCodeAt(0)) : quote(part)));
  return { text: parts.length > 1 ? `(${parts.join('//')})` : quote(bytes), type: CHARACTER, bytes };
}

function numberIn(bytes: string): bigint {
  return [...bytes].reduceRight((number, byte) => (number << 8n) | BigInt(byte.charCodeAt(0)), 0n);
}

function mismatch({ type }: Value, wanted: string): Fault {
  return new Fault('DATATYPE', `a ${type.base === 'truth' ? 'logical' : type.base} value cannot be used as ${wanted}`);
}

/** Constants that have no type of their own take that of `partner`: the other operand, or the variable that gets them. */
export function asNumber(value: Value, scope: Scope, partner?: Type): Value {
  const { type, text, bytes, number } = value;
  if (type.base === 'truth') {
    const logical: Type = { base: 'logical', size: 4 };
    if (number !== undefined) return integerConstant(number ? scope.truth : 0, logical);
    return { text: scope.intrinsic('MERGE', scope.truth, 0, text), type: logical };
  }
  if (type.base === 'record' || (type.base === 'character' && bytes === undefined)) throw mismatch(value, 'a number');
  if (type.base !== 'character' && type.base !== 'typeless') return value;
  const size = partner && (isIntegral(partner) || isFloating(partner)) ? partner.size : 4;
  if (partner && isFloating(partner)) {
    const bits =
      bytes === undefined
        ? integerConstant(number ?? 0, integerType(Math.min(size, 8)))
        : stringConstant(bytes.padEnd(size), scope);
    const mold = partner.base === 'real' ? `0._${size}` : `(0._${size / 2},0._${size / 2})`;
    return { text: scope.intrinsic('TRANSFER', bits.text, mold), type: partner };
  }
  if (bytes !== undefined) return integerConstant(numberIn(bytes.padEnd(size).slice(0, size)), integerType(size));
  const fitting = [size, 4, 8].find((each) => each >= size && (number ?? 0n) >> BigInt(8 * each) === 0n);
  return integerConstant(number ?? 0, integerType(fitting ?? 8));
}

export function asInteger(value: Value, scope: Scope, size?: number): Value {
  const number = asNumber(value, scope, size ? integerType(size) : undefined);
  const { type } = number;
  if (type.base === 'unknown' ? !size : isIntegral(type) && type.size === (size ?? type.size)) return number;
  const wanted = integerType(size);
  if (number.number !== undefined) return integerConstant(number.number, wanted);
  return { text: scope.intrinsic('INT', number.text, wanted.size), type: wanted };
}

export function asTruth(value: Value, scope: Scope): Value {
  if (value.type.base === 'truth') return value;
  if (value.type.base === 'unknown') {
    return { text: scope.intrinsic('BTEST', scope.intrinsic('TRANSFER', value.text, '0_1'), 0), type: TRUTH };
  }
  const { text, number } = asInteger(value, scope);
  return number === undefined
    ? { text: scope.intrinsic('BTEST', text, 0), type: TRUTH }
    : truthConstant(!!(number & 1n));
}

export function truthConstant(isTrue: boolean): Value {
  return { text: isTrue ? '.TRUE.' : '.FALSE.', type: TRUTH, number: isTrue ? 1n : 0n };
}

/** A numeric constant stands for the character with that code. */
export function asString(value: Value, scope: Scope): Value {
  const { type, bytes, number } = value;
  if (type.base === 'character' || type.base === 'unknown') return value;
  if (bytes !== undefined) return stringConstant(bytes, scope);
  if (number === undefined) throw mismatch(value, 'a character string');
  return stringConstant(String.fromCharCode(Number(number & 255n)), scope);
}

/** The value as something of type `type` can be given it. gfortran converts among the numeric types itself. */
export function asType(value: Value, type: Type, scope: Scope): Value {
  if (type.base === 'unknown' || value.type.base === 'unknown') return value;
  if (type.base === 'character') return asString(value, scope);
  if (type.base === 'truth') return asTruth(value, scope);
  if (type.base !== 'record') return asNumber(value, scope, type);
  if (value.type.base !== 'record') throw mismatch(value, 'a record');
  return value;
}

/** With no conversion left to gfortran, as an argument must be. */
export function asExactly(value: Value, type: Type, scope: Scope): Value {
  if (isIntegral(type)) return asInteger(value, scope, type.size);
  const converted = asType(value, type, scope);
  if (type.base !== 'real' || (converted.type.base === 'real' && converted.type.size === type.size)) return converted;
  return { text: scope.intrinsic('REAL', converted.text, type.size), type };
}

/** The type of an arithmetic result. */
export function widest(types: readonly Type[]): Type {
  if (types.some(({ base }) => base === 'unknown')) return UNKNOWN;
  const floating = types.filter(isFloating);
  if (floating.length === 0) return integerType(Math.max(1, ...types.map(({ size }) => size)));
  const precision = Math.max(...floating.map(({ base, size }) => (base === 'complex' ? size / 2 : size)));
  return floating.some(({ base }) => base === 'complex')
    ? { base: 'complex', size: 2 * precision }
    : { base: 'real', size: precision };
}

/** Makes numbers of operands that go together. */
export function asNumbers(values: readonly Value[], scope: Scope): Value[] {
  const partner = values.find(({ type }) => isIntegral(type) || isFloating(type))?.type;
  return values.map((value) => asNumber(value, scope, partner));
}

/** Data types, and turning their bytes into numbers and back. */
import { DEBUG } from '../../../generated/messages/debug.ts';

interface Sized {
  readonly size: number;
  readonly name?: string;
}

export interface ArrayType extends Sized {
  readonly kind: 'array';
  readonly element: Type;
  readonly low: number;
  /** Below `low` where the bound is not known. */
  readonly high: number;
  readonly stride: number;
}

export interface Field {
  /** Empty for an anonymous union or structure. */
  readonly name: string;
  /** In bits. */
  readonly offset: number;
  /** Zero unless it is a bit field. */
  readonly bits: number;
  readonly type: Type;
}

export type Type =
  | ArrayType
  | (Sized & { readonly kind: 'integer'; readonly isSigned: boolean; readonly isCharacter?: boolean })
  | (Sized & { readonly kind: 'float'; readonly isExtended?: boolean })
  | (Sized & { readonly kind: 'enumeration'; readonly names: Readonly<Record<string, string>> })
  /** A number stands for a type that gdb has not been asked for yet. */
  | (Sized & { readonly kind: 'pointer'; readonly target: Type | number })
  | (Sized & { readonly kind: 'record'; readonly fields: readonly Field[] })
  | (Sized & { readonly kind: 'routine'; readonly result: Type; readonly parameters: readonly Type[] })
  | (Sized & { readonly kind: 'logical' | 'string' | 'complex' | 'void' | 'instruction' });

export type Scalar = bigint | number;

export const integerType = (size: number, isSigned = true): Type => ({ kind: 'integer', size, isSigned });
export const pointerTo = (target: Type, size: number): Type => ({ kind: 'pointer', size, target });
export const stringType = (size: number): Type => ({ kind: 'string', size });

export const LONGWORD = integerType(4);
export const QUADWORD = integerType(8);
export const SINGLE: Type = { kind: 'float', size: 4 };
export const DOUBLE: Type = { kind: 'float', size: 8 };
export const LOGICAL: Type = { kind: 'logical', size: 4 };
export const INSTRUCTION: Type = { kind: 'instruction', size: 1 };
export const VOID: Type = { kind: 'void', size: 0 };

export function isScalar({ kind }: Type): boolean {
  return ['integer', 'float', 'enumeration', 'pointer', 'logical'].includes(kind);
}

/** A Fortran string, or an array of C's characters. */
export function isText(type: Type): boolean {
  return (
    type.kind === 'string' || (type.kind === 'array' && type.element.kind === 'integer' && !!type.element.isCharacter)
  );
}

export function isSigned(type: Type): boolean {
  return type.kind === 'integer' ? type.isSigned : type.kind === 'enumeration';
}

export function unsignedOf(bytes: Buffer): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** The 80-bit and 128-bit formats, to the precision of a double. */
function wideFloat(bytes: Buffer, isExtended: boolean): number {
  const top = bytes.readUInt16LE(isExtended ? 8 : 14);
  const exponent = top & 0x7fff;
  const fraction = isExtended
    ? Number(bytes.readBigUInt64LE()) / 2 ** 63
    : Math.sign(exponent) + Number(unsignedOf(bytes.subarray(0, 14))) / 2 ** 112;
  return (top & 0x8000 ? -fraction : fraction) * 2 ** (exponent - 16383);
}

export function decode(type: Type, bytes: Buffer): Scalar {
  if (!isScalar(type)) throw DEBUG.ILLTYPE;
  if (type.kind !== 'float')
    return isSigned(type) ? BigInt.asIntN(8 * type.size, unsignedOf(bytes)) : unsignedOf(bytes);
  if (type.size > 8) return wideFloat(bytes, type.isExtended === true);
  return type.size === 4 ? bytes.readFloatLE() : bytes.readDoubleLE();
}

export function toInteger(value: Scalar): bigint {
  if (typeof value === 'bigint') return value;
  if (!Number.isFinite(value)) throw DEBUG.ILLTYPE;
  return BigInt(Math.trunc(value));
}

/** An integer that does not fit loses its high bits. */
export function encode(type: Type, value: Scalar): Buffer {
  if (!isScalar(type) || (type.kind === 'float' && type.size > 8)) throw DEBUG.OPNOTALLOW.with('DEPOSIT');
  const bytes = Buffer.alloc(type.size);
  if (type.kind !== 'float') {
    const integer = toInteger(value);
    for (const index of bytes.keys()) bytes[index] = Number((integer >> BigInt(8 * index)) & 0xffn);
  } else if (type.size === 4) {
    bytes.writeFloatLE(Number(value));
  } else {
    bytes.writeDoubleLE(Number(value));
  }
  return bytes;
}

/** The real part, and then the imaginary. */
export function decodeComplex(bytes: Buffer): Scalar[] {
  const size = bytes.length / 2;
  return [0, size].map((start) => decode({ kind: 'float', size }, bytes.subarray(start, start + size)));
}

export function encodeComplex(size: number, parts: readonly Scalar[]): Buffer {
  return Buffer.concat(parts.map((part) => encode({ kind: 'float', size: size / 2 }, part)));
}

/** The dimensions of an array from the outermost in, which for Fortran is from the last subscript to the first. */
export function dimensionsOf(type: Type): ArrayType[] {
  return type.kind === 'array' ? [type, ...(isText(type.element) ? [] : dimensionsOf(type.element))] : [];
}

const SIZE_NAMES: Record<number, string> = { 1: 'byte', 2: 'word', 4: 'longword', 8: 'quadword', 16: 'octaword' };
const FLOAT_NAMES: Record<number, string> = { 4: 'S_floating', 8: 'T_floating', 16: 'X_floating' };

/** As SHOW SYMBOL/TYPE gives it. */
export function describeType(type: Type): string[] {
  const size = `size: ${type.size} byte${type.size === 1 ? '' : 's'}`;
  const atomic = (name: string | undefined): string[] => [`atomic type, ${name}, ${size}`];
  const count = (number: number, what: string): string => `${number} ${what}${number === 1 ? '' : 's'}`;
  const name = type.name || 'anonymous';
  switch (type.kind) {
    case 'integer':
      return atomic(`${SIZE_NAMES[type.size]} ${type.isSigned ? 'integer' : 'logical'}`);
    case 'logical':
      return atomic(`${SIZE_NAMES[type.size]} logical`);
    case 'float':
      return atomic(`IEEE ${FLOAT_NAMES[type.size]}`);
    case 'complex':
      return atomic(`IEEE ${FLOAT_NAMES[type.size / 2]} complex`);
    case 'string':
      return [`string descriptor type, character-coded string, ${size}`];
    case 'enumeration':
      return [`enumeration type (${name}, ${count(Object.keys(type.names).length, 'element')}), ${size}`];
    case 'record':
      return [`struct (${name}, ${count(type.fields.length, 'component')}), ${size}`];
    case 'pointer':
      return [`pointer type, ${size}`];
    case 'array': {
      const [cell = '', ...rest] = describeType(type.element);
      const bounds = `bounds: [${type.low}:${type.high}]`;
      return [
        `array type, 1 dimension, ${bounds}, ${size}`,
        ...[`cell type: ${cell}`, ...rest].map((line) => `    ${line}`),
      ];
    }
    default:
      return [];
  }
}

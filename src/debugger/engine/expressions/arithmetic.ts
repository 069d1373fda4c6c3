/** The operators on numbers, with the conversions that C and Fortran agree on. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { DOUBLE, integerType, isSigned, type Scalar, SINGLE, type Type } from './types.ts';

const COMPARISONS: Record<string, (a: Scalar | string, b: Scalar | string) => boolean> = {
  '==': (a, b) => a <= b && a >= b,
  '!=': (a, b) => !(a <= b && a >= b),
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const ON_FLOATS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
};

const ON_INTEGERS: Record<string, (a: bigint, b: bigint) => bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << (b & 63n),
  '>>': (a, b) => a >> (b & 63n),
  '**': power,
};

/** Only the low bits are kept, so a huge exponent costs nothing. */
function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) return base * base === 1n ? power(base, -exponent) : 0n;
  if (exponent === 0n) return 1n;
  const root = power(base, exponent >> 1n);
  return BigInt.asIntN(128, root * root * (exponent & 1n ? base : 1n));
}

/** Undefined if the operator is no comparison. */
export function compare(operator: string, a: Scalar | string, b: Scalar | string): boolean | undefined {
  return COMPARISONS[operator]?.(a, b);
}

export function commonType(a: Type, b: Type): Type {
  const floats = [a, b].filter(({ kind }) => kind === 'float');
  if (floats.length > 0) return floats.some(({ size }) => size > 4) ? DOUBLE : SINGLE;
  const size = Math.max(a.size, b.size, 4);
  return integerType(size, ![a, b].some((type) => type.size === size && type.kind !== 'logical' && !isSigned(type)));
}

/** Both operands are of one type. */
export function calculate(operator: string, a: Scalar, b: Scalar): Scalar {
  if ((operator === '/' || operator === '%') && Number(b) === 0) throw DEBUG.DIVBYZERO;
  const result = typeof a === 'bigint' ? ON_INTEGERS[operator]?.(a, BigInt(b)) : ON_FLOATS[operator]?.(a, Number(b));
  if (result === undefined) throw DEBUG.OPNOTALLOW.with(operator);
  return result;
}

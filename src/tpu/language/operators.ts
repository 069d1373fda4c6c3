import { TPU } from '../../generated/messages/tpu.ts';
import { Keyword } from '../keywords.ts';
import { combinePatterns } from '../search/patterns.ts';
import { MAXIMUM_STRING, typeOf, type Value } from '../values.ts';
import { Signal } from './builtin.ts';

export const UNARY_OPERATORS = ['+', '-', 'NOT'];

/** The last is `&` before a pattern variable, which it lets float. */
export const BINARY_OPERATORS = [
  '=',
  '<>',
  '<',
  '<=',
  '>',
  '>=',
  '+',
  '-',
  '*',
  '/',
  'AND',
  'OR',
  'XOR',
  '|',
  '&',
  '& ',
];
export const FLOATING_LINK = BINARY_OPERATORS.length - 1;

const EQUAL = 0;
const UNEQUAL = 1;
const LAST_RELATION = 5;
const LAST_FOR_INTEGERS = 12;

export function unary(operator: number, operand: Value): Value {
  const symbol = UNARY_OPERATORS[operator] as string;
  if (typeof operand !== 'number') throw new Signal(TPU.UNARYOPER.with(symbol, typeOf(operand)), null);
  if (symbol === 'NOT') return ~operand;
  return symbol === '-' ? -operand | 0 : operand;
}

export function binary(operator: number, left: Value, right: Value): Value {
  if (typeof left === 'number' && typeof right === 'number' && operator <= LAST_FOR_INTEGERS)
    return onIntegers(operator, left, right);
  if (operator <= UNEQUAL) return equal(left, right) === (operator === EQUAL) ? 1 : 0;
  const symbol = BINARY_OPERATORS[operator] as string;
  const result = operator <= LAST_RELATION ? relate(operator, left, right) : combine(symbol, left, right);
  if (result !== undefined) return result;
  throw new Signal(
    TPU.BINARYOPER.with(typeOf(left), symbol.trim(), typeOf(right)),
    operator <= LAST_RELATION ? 0 : null,
  );
}

/** By the operator's place in BINARY_OPERATORS, as this is the hottest path. */
function onIntegers(operator: number, left: number, right: number): number {
  switch (operator) {
    case 0:
      return left === right ? 1 : 0;
    case 1:
      return left !== right ? 1 : 0;
    case 2:
      return left < right ? 1 : 0;
    case 3:
      return left <= right ? 1 : 0;
    case 4:
      return left > right ? 1 : 0;
    case 5:
      return left >= right ? 1 : 0;
    case 6:
      return (left + right) | 0;
    case 7:
      return (left - right) | 0;
    case 8:
      return Math.imul(left, right);
    case 9:
      if (right === 0) throw TPU.DIVBYZERO;
      return (left / right) | 0;
    case 10:
      return left & right;
    case 11:
      return left | right;
    default:
      return left ^ right;
  }
}

function equal(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object') return false;
  if (left?.type === 'MARKER' && right?.type === 'MARKER') return left.equals(right);
  return left?.type === 'RANGE' && right?.type === 'RANGE' && left.equals(right);
}

function relate(operator: number, left: Value, right: Value): number | undefined {
  if (typeof left === 'string' && typeof right === 'string') {
    return onIntegers(operator, left < right ? -1 : Number(left > right), 0);
  }
  if (typeof left !== 'object' || typeof right !== 'object') return undefined;
  if (left?.type !== 'MARKER' || right?.type !== 'MARKER') return undefined;
  if (left.buffer !== right.buffer) throw TPU.NOTSAMEBUF;
  return onIntegers(operator, left.compare(right), 0);
}

function combine(symbol: string, left: Value, right: Value): Value | undefined {
  if (typeof left === 'string' && typeof right === 'string') {
    if (symbol === '-') return left.replace(right, '');
    if (symbol === '+') return limited(left.length + right.length) && left + right;
  }
  if (symbol === '*') return repeat(left, right) ?? repeat(right, left);
  return combinePatterns(symbol, left, right);
}

function repeat(text: Value, count: Value): string | undefined {
  if (typeof text !== 'string' || typeof count !== 'number') return undefined;
  return limited(text.length * count) && text.repeat(Math.max(count, 0));
}

function limited(length: number): true {
  if (length > MAXIMUM_STRING) throw new Signal(TPU.STRTOOLARGE, '');
  return true;
}

/** Orders the selectors of a CASE, which are integers, strings or keywords. */
export function compareSelectors(first: Value, second: Value): number {
  const rank = (value: Value): number | string =>
    value instanceof Keyword ? value.number : (value as number | string);
  return rank(first) < rank(second) ? -1 : Number(rank(first) > rank(second));
}

export function isBetween(value: Value, low: Value, high: Value): boolean {
  return typeOf(value) === typeOf(low) && compareSelectors(low, value) <= 0 && compareSelectors(value, high) <= 0;
}

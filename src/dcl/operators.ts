/** DCL's operators, each as a closure over the closures of its operands. */
import { CLI } from '../generated/messages/cli.ts';
import { MAXIMUM_STRING, toInteger, type Value } from '../system/values.ts';

type Of<Type> = () => Type;

export const INTEGER_OPERATORS: Record<string, (a: Of<number>, b: Of<number>) => Of<number>> = {
  '+': (a, b) => () => (a() + b()) | 0,
  '-': (a, b) => () => (a() - b()) | 0,
  '*': (a, b) => () => Math.imul(a(), b()),
  '/': (a, b) => () => divide(a(), b()),
  AND: (a, b) => () => a() & b(),
  OR: (a, b) => () => a() | b(),
  EQ: (a, b) => () => (a() === b() ? 1 : 0),
  NE: (a, b) => () => (a() !== b() ? 1 : 0),
  LT: (a, b) => () => (a() < b() ? 1 : 0),
  LE: (a, b) => () => (a() <= b() ? 1 : 0),
  GT: (a, b) => () => (a() > b() ? 1 : 0),
  GE: (a, b) => () => (a() >= b() ? 1 : 0),
};

/** The commonest cases of a constant on the right, which then costs no call. */
export const CONSTANT_OPERATORS: Record<string, (a: Of<number>, b: number) => Of<number>> = {
  '+': (a, b) => () => (a() + b) | 0,
  '-': (a, b) => () => (a() - b) | 0,
  '*': (a, b) => () => Math.imul(a(), b),
  '/': (a, b) => () => divide(a(), b),
  EQ: (a, b) => () => (a() === b ? 1 : 0),
  LT: (a, b) => () => (a() < b ? 1 : 0),
  GT: (a, b) => () => (a() > b ? 1 : 0),
};

export const STRING_COMPARISONS: Record<string, (a: Of<string>, b: Of<string>) => Of<number>> = {
  EQS: (a, b) => () => (a() === b() ? 1 : 0),
  NES: (a, b) => () => (a() !== b() ? 1 : 0),
  LTS: (a, b) => () => (a() < b() ? 1 : 0),
  LES: (a, b) => () => (a() <= b() ? 1 : 0),
  GTS: (a, b) => () => (a() > b() ? 1 : 0),
  GES: (a, b) => () => (a() >= b() ? 1 : 0),
};

/** Plus and minus work on strings only if both sides are strings, which may not be known until they run. */
export const MIXED_OPERATORS: Record<string, (a: Of<Value>, b: Of<Value>) => Of<Value>> = {
  '+': (a, b) => () => add(a(), b()),
  '-': (a, b) => () => subtract(a(), b()),
};

/** Division by zero is no error: it gives the largest integer of the dividend's sign. */
function divide(dividend: number, divisor: number): number {
  if (divisor === 0) return dividend < 0 ? -0x80000000 : 0x7fffffff;
  return (dividend / divisor) | 0;
}

function add(a: Value, b: Value): Value {
  if (typeof a !== 'string' || typeof b !== 'string') return (toInteger(a) + toInteger(b)) | 0;
  if (a.length + b.length > MAXIMUM_STRING) throw CLI.BUFOVF;
  return a + b;
}

function subtract(a: Value, b: Value): Value {
  if (typeof a !== 'string' || typeof b !== 'string') return (toInteger(a) - toInteger(b)) | 0;
  const at = a.indexOf(b);
  return at < 0 ? a : a.slice(0, at) + a.slice(at + b.length);
}

/**
 * The values of expressions. The source is read once: a symbol that is known by then gives its present value, and any
 * other stays in the term until `resolve`, at the end. What is still unknown then is left to LINK.
 */
import { Fault } from '../faults.ts';
import type { Psect } from './module.ts';

export class MacroSymbol {
  value: Term | undefined;
  isLabel = false;
  isGlobal = false;
  isWeak = false;
  /** May be left undefined. */
  isExternal = false;
  /** A label that only marks the end of the data before an .ENTRY. */
  endsData = false;
  isResolved = false;

  constructor(readonly name: string) {}

  get isLocal(): boolean {
    return /^\d/.test(this.name);
  }
}

/** A number, or an offset from a program section or an unknown symbol. */
export interface Value {
  readonly base?: Psect | MacroSymbol | undefined;
  readonly offset: number;
  /** The label that gave it, by which the address of code is told from the end of the data before. */
  readonly label?: MacroSymbol;
  /** The whole of a constant that 32 bits cannot hold. */
  readonly wide?: bigint;
  readonly float?: number;
}

export interface Operation {
  readonly operator: string;
  readonly left: Term;
  readonly right: Term;
  readonly size: number;
}

export type Term = Value | Operation;

const LARGEST_TERM = 500;

export function isOperation(term: Term): term is Operation {
  return 'operator' in term;
}

export function constantOf(term: Term | undefined): number | undefined {
  return !term || isOperation(term) || term.base ? undefined : term.offset;
}

function shift(value: number, count: number): number {
  if (count < 0) return value >> Math.min(-count, 31);
  return count > 31 ? 0 : value << count;
}

const ARITHMETIC: Record<string, (left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': Math.imul,
  '/': (left, right) => (right === 0 ? left : left / right),
  '@': shift,
  '&': (left, right) => left & right,
  '!': (left, right) => left | right,
  '\\': (left, right) => left ^ right,
};

export function combine(operator: string, left: Term, right: Term): Term {
  if (!isOperation(left) && !isOperation(right)) {
    const offset = (ARITHMETIC[operator]?.(left.offset, right.offset) ?? 0) | 0;
    if (left.base === right.base && (!left.base || operator === '-')) return { offset };
    if (!right.base && (operator === '+' || operator === '-')) return { base: left.base, offset };
    if (!left.base && operator === '+') return { base: right.base, offset };
  }
  const size = (isOperation(left) ? left.size : 1) + (isOperation(right) ? right.size : 1);
  if (size > LARGEST_TERM) throw new Fault('EXPOVR32');
  return { operator, left, right, size };
}

/** With the values that its symbols have now. At the end of the source they are final, and so can be kept. */
export function resolve(term: Term, isFinal = true): Term {
  if (isOperation(term)) return combine(term.operator, resolve(term.left, isFinal), resolve(term.right, isFinal));
  const { base, offset } = term;
  if (!(base instanceof MacroSymbol) || !base.value) return term;
  const value = base.isResolved ? base.value : resolve(base.value, isFinal);
  base.value = value;
  base.isResolved = isFinal;
  return offset === 0 ? value : combine('+', value, { offset });
}

export function unknownsIn(term: Term): MacroSymbol[] {
  if (isOperation(term)) return [...unknownsIn(term.left), ...unknownsIn(term.right)];
  return term.base instanceof MacroSymbol ? [term.base] : [];
}

/** A constant as floating-point data. That is IEEE's, as in the other languages. */
export function floatBytes(term: Term, size: number): Buffer {
  if (isOperation(term) || term.base) throw new Fault('SYMNOTABS');
  const bytes = Buffer.alloc(size);
  const value = term.float ?? Number(term.wide ?? term.offset);
  if (size === 4) bytes.writeFloatLE(value);
  else bytes.writeDoubleLE(value);
  return bytes;
}

/** The operators. Those on constants are worked out here, since a declaration may need the result. */
import { Fault } from '../fault.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

type Folder = (a: number, b: number) => number | boolean;

const RELATIONS: Record<string, [c: string, fold: Folder]> = {
  '=': ['==', (a, b) => a === b],
  '<>': ['!=', (a, b) => a !== b],
  '<': ['<', (a, b) => a < b],
  '<=': ['<=', (a, b) => a <= b],
  '>': ['>', (a, b) => a > b],
  '>=': ['>=', (a, b) => a >= b],
};
const ARITHMETIC: Record<string, [c: string, fold: Folder, overflow?: string]> = {
  '+': ['+', (a, b) => a + b, 'add'],
  '-': ['-', (a, b) => a - b, 'sub'],
  '*': ['*', (a, b) => a * b, 'mul'],
  '/': ['/', (a, b) => a / b],
  '**': ['', (a, b) => a ** b],
  DIV: ['/', (a, b) => Math.trunc(a / b)],
  REM: ['%', (a, b) => a % b],
  MOD: ['%', (a, b) => ((a % b) + Math.abs(b)) % b],
};
const SET_OPERATORS: Record<string, [c: string, fold: (a: number, b: number) => number]> = {
  '+': ['|', (a, b) => a | b],
  '*': ['&', (a, b) => a & b],
  '-': ['& ~', (a, b) => a & ~b],
};
const MOST_COMPARED = 6;

export function truth(code: string | boolean): V.Value {
  return typeof code === 'string' ? { type: T.BOOLEAN, code: `(${code})` } : V.numberValue(+code, T.BOOLEAN);
}

/** Only the lowest bit of a Boolean counts, as programs that keep a status in one rely on. */
export function condition(t: Translator, value: V.Value): string {
  return `(${V.convert(t, value, T.BOOLEAN).code} & 1)`;
}

export function unary(t: Translator, operator: string, value: V.Value): V.Value {
  const { constant, type } = value;
  if (operator === 'NOT') {
    const code = condition(t, value);
    return truth(constant === undefined ? `!${code}` : !constant);
  }
  if (!T.isNumeric(type)) throw V.mismatch('a number', value);
  if (operator === '+') return value;
  if (constant === 2 ** 31) return V.numberValue(-constant);
  const wide = commonType(value, value);
  return typeof constant === 'number' ? folded(-constant, wide) : { type: wide, code: `(-${value.code})` };
}

function folded(number: number, type: T.Type): V.Value {
  return V.numberValue(
    type.kind === 'ordinal' && Number.isFinite(number) ? V.wrap(Math.trunc(number), type) : number,
    type,
  );
}

export function commonType(left: V.Value, right: V.Value): T.Type {
  const types = [left.type, right.type];
  const reals = types.filter(({ kind }) => kind === 'real');
  if (reals.length > 0) return reals.some(({ size }) => size === 8) ? T.DOUBLE : T.REAL;
  const size = Math.max(...types.map((type) => Number(type.size)), 4);
  const isUnsigned = types.some((type) => type.kind === 'ordinal' && type.isUnsigned && type.size === size);
  if (size === 8) return isUnsigned ? T.UNSIGNED64 : T.INTEGER64;
  return isUnsigned ? T.UNSIGNED : T.INTEGER;
}

export function binary(t: Translator, operator: string, left: V.Value, right: V.Value): V.Value {
  if (operator === 'IN')
    return membership(t, V.asOrdinal(T.isString(left.type) ? V.convert(t, left, T.CHAR) : left), right);
  if (operator === 'NOT IN') return unary(t, 'NOT', binary(t, 'IN', left, right));
  if (/^(AND|OR)/.test(operator)) {
    const isAnd = operator.startsWith('AND');
    const code = `${condition(t, left)} ${isAnd ? '&&' : '||'} ${condition(t, right)}`;
    if (left.constant === undefined || right.constant === undefined) return truth(code);
    return truth(!!(isAnd ? left.constant && right.constant : left.constant || right.constant));
  }
  if (left.type.kind === 'set') return setOperation(t, operator, left, right);
  if (operator in RELATIONS) return compare(t, operator, left, right);
  if (operator === '+' && T.isString(left.type)) return concatenate(t, left, right);
  return arithmetic(t, operator, asNumber(t, left), asNumber(t, right));
}

export function asNumber(t: Translator, value: V.Value): V.Value {
  return T.isNumeric(value.type) ? value : V.convert(t, value, T.INTEGER);
}

function arithmetic(t: Translator, operator: string, left: V.Value, right: V.Value): V.Value {
  const [symbol, fold, overflow] = ARITHMETIC[operator] as (typeof ARITHMETIC)[string];
  let type = commonType(left, right);
  if (operator === '/' && type.kind !== 'real') type = T.REAL;
  if (/^[A-Z]/.test(operator) && type.kind === 'real') throw V.mismatch('INTEGER', { type, code: '' });
  if (typeof left.constant === 'number' && typeof right.constant === 'number') {
    const result = Number(fold(left.constant, right.constant));
    if (type.kind === 'real' ? Number.isFinite(result) : Math.abs(result) < 2 ** 53) return folded(result, type);
  }
  const cType = t.cType(type);
  const [a, b] = [left, right].map(({ code }) => `(${cType})${code}`);
  if (operator === '**')
    return { type, code: `((${cType})${type.kind === 'real' ? '__builtin_pow' : 'pas$power'}(${a}, ${b}))` };
  if (operator === 'MOD')
    return { type, code: `({ ${cType} m = ${b}, r = ${a} % m; r >= 0 ? r : m < 0 ? r - m : r + m; })` };
  if (operator === '/' && !right.constant)
    return { type, code: `({ ${cType} d = ${b}; if (d == 0) pas$stop(pas$fltdiv); ${a} / d; })` };
  if (overflow && t.checks('OVERFLOW') && type.kind === 'ordinal' && !type.isUnsigned)
    return {
      type,
      code: `({ ${cType} r; if (__builtin_${overflow}_overflow(${a}, ${b}, &r)) pas$stop(pas$intovf); r; })`,
    };
  return { type, code: `(${a} ${symbol} ${b})` };
}

function compare(t: Translator, operator: string, left: V.Value, right: V.Value): V.Value {
  const [symbol, fold] = RELATIONS[operator] as (typeof RELATIONS)[string];
  const [a, b] = [left.type, right.type];
  if (T.isString(a) && T.isString(b) && !(a.kind === 'ordinal' && b.kind === 'ordinal'))
    return truth(`pas$compare(${V.asString(t, left)}, ${V.asString(t, right)}, 1) ${symbol} 0`);
  const areNumbers = T.isNumeric(a) && T.isNumeric(b);
  if (!T.isScalar(a)) throw V.mismatch('a value that can be compared', left);
  const other = areNumbers || (a.kind === b.kind && T.isCompatible(a, b)) ? right : V.convert(t, right, a);
  if (typeof left.constant === 'number' && typeof other.constant === 'number')
    return truth(!!fold(left.constant, other.constant));
  if (T.isFamily(a, 'boolean')) return truth(`${condition(t, left)} ${symbol} ${condition(t, other)}`);
  return truth(`${left.code} ${symbol} ${other.code}`);
}

/** A string that a routine of the library builds in a temporary, whose address and size it is given first. */
export function builtString(t: Translator, capacity: T.Amount, routine: string, ...args: T.Amount[]): V.Value {
  const type = T.stringType(capacity);
  const room = T.capacityOf(type);
  return { type, code: `${routine}(${[t.temporary(T.fixedString(room)).code, room, ...args].join(', ')})` };
}

function concatenate(t: Translator, left: V.Value, right: V.Value): V.Value {
  const [first, second] = [V.textOf(left), V.textOf(right)];
  if (first !== undefined && second !== undefined) return V.stringValue(first + second);
  // A chain of them is built in one place, from left to right.
  const parts = [...(left.parts ?? [V.asString(t, left)]), V.asString(t, right)];
  const type = T.stringType(T.plus(T.capacityOf(left.type), T.capacityOf(right.type)));
  let code: string | undefined;
  return {
    type,
    parts,
    get code() {
      const room = code ?? t.temporary(T.fixedString(T.capacityOf(type))).code;
      const steps = parts.map((part) => `pas$append(&all, ${T.capacityOf(type)}, ${part});`);
      code ??= `({ pas$string all = { ${room}, 0 }; ${steps.join(' ')} all; })`;
      return code;
    },
  };
}

export function setOf(t: Translator, members: NonNullable<V.Value['members']>): V.Value {
  const type = { ...T.WHOLE_SET, element: members[0] && V.asOrdinal(members[0][0]).type };
  const bits = Buffer.alloc(32);
  const steps: string[] = [];
  for (const [low, high] of members) {
    if (type.element && !T.isCompatible(type.element, low.type)) throw V.mismatch(T.describe(type.element), low);
    if (typeof low.constant !== 'number' || typeof high.constant !== 'number') {
      steps.push(
        low === high
          ? `{ int m = ${low.code}; pas$include(&n, m, m); }`
          : `pas$include(&n, ${low.code}, ${high.code});`,
      );
      continue;
    }
    for (let member = Math.max(low.constant, 0); member <= Math.min(high.constant, 255); member++)
      bits[member >> 3] = (bits[member >> 3] as number) | (1 << (member & 7));
  }
  const known = V.imageValue(t, type, bits);
  if (steps.length === 0) return Object.assign(known, { members });
  return { type, members, code: `({ pas$set n = ${known.code}; ${steps.join(' ')} n; })` };
}

function membership(t: Translator, member: V.Value, set: V.Value): V.Value {
  const { type, members } = set;
  if (type.kind !== 'set') throw V.mismatch('a set', set);
  if (type.element && !T.isCompatible(type.element, member.type)) throw V.mismatch(T.describe(type.element), member);
  const fitsTable = members?.every((run) =>
    run.every(({ constant }) => Number(constant) >= 0 && Number(constant) < 256),
  );
  if (members && (members.length <= MOST_COMPARED || !fitsTable)) {
    const tests = members.map(([low, high]) =>
      low === high ? `m == ${low.code}` : `(m >= ${low.code} && m <= ${high.code})`,
    );
    return truth(`({ int m = ${member.code}; ${tests.join(' || ') || 0}; })`);
  }
  const byte = `((unsigned char *)${V.addressOf(t, set)})[m >> 3]`;
  return truth(`({ unsigned m = ${member.code}; m < ${Number(type.size) * 8} && ${byte} >> (m & 7) & 1; })`);
}

function setOperation(t: Translator, operator: string, left: V.Value, right: V.Value): V.Value {
  if (right.type.kind !== 'set' || !T.isCompatible(left.type, right.type))
    throw V.mismatch('a set of the same type', right);
  const type = { ...T.WHOLE_SET, element: (left.type as T.SetType).element ?? right.type.element };
  const [symbol, fold] = SET_OPERATORS[operator] ?? [];
  const [a, b] = [left.constant, right.constant];
  if (fold && Buffer.isBuffer(a) && Buffer.isBuffer(b))
    return V.imageValue(t, type, Buffer.from(Array.from({ length: 32 }, (_, at) => fold(a[at] ?? 0, b[at] ?? 0))));
  const start = `pas$set a = ${V.asSet(t, left)}, b = ${V.asSet(t, right)};`;
  const each = 'for (int w = 0; w < 8; w++)';
  if (symbol) return { type, code: `({ ${start} ${each} a.words[w] = a.words[w] ${symbol} b.words[w]; a; })` };
  const excess = { '=': 'a.words[w] ^ b', '<>': 'a.words[w] ^ b', '<=': 'a.words[w] & ~b', '>=': '~a.words[w] & b' }[
    operator
  ];
  if (!excess) throw new Fault('INVSETOP', `The operator ${operator} does not apply to sets`);
  return truth(
    `({ ${start} unsigned x = 0; ${each} x |= ${excess}.words[w]; x ${operator === '<>' ? '!=' : '=='} 0; })`,
  );
}

/** The predeclared functions that depend only on the values of their arguments. */
import { Fault } from '../fault.ts';
import { evaluate } from './expressions.ts';
import { needed } from './files.ts';
import { asNumber, binary, builtString, commonType, condition, truth } from './operators.ts';
import type { Predeclared } from './scope.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

type Body = (t: Translator, a: V.Value, b: V.Value, c: V.Value, ...rest: V.Value[]) => V.Value;

/** Arguments past the least number may be undefined. */
export function ofValues(least: number, most: number, body: Body): Predeclared {
  return (t, args) => {
    if (args.length < least) throw new Fault('PARMACTMIS', 'An argument is missing');
    if (args.length > most) throw new Fault('TOOMANYARG', 'Too many arguments');
    const values = args.map((each, place) => (place < least || each.value ? evaluate(t, needed(each)) : undefined));
    return body(t, ...(values as [V.Value, V.Value, V.Value]));
  };
}

/** A constant if all the arguments are, or else the C. */
function result(type: T.Type, args: readonly V.Value[], fold: (...numbers: number[]) => number, code: string): V.Value {
  const numbers = args.map(({ constant }) => constant);
  const known = numbers.every((each) => typeof each === 'number') ? fold(...numbers) : Number.NaN;
  if (!Number.isFinite(known)) return { type, code: CASTS.has(type) ? `((${CASTS.get(type)})${code})` : code };
  return V.numberValue(type.kind === 'ordinal' ? V.wrap(Math.trunc(known), type) : known, type);
}

const CASTS = new Map<T.Type, string>([
  [T.INTEGER, 'int'],
  [T.UNSIGNED, 'unsigned'],
  [T.INTEGER64, 'long long'],
  [T.UNSIGNED64, 'unsigned long long'],
  [T.CHAR, 'char'],
  [T.REAL, 'float'],
  [T.DOUBLE, 'double'],
]);

function mathematical(name: string, fold: (x: number) => number, domain?: [test: string, error: string]): Predeclared {
  return ofValues(1, 1, (t, given) => {
    const x = asNumber(t, given);
    const code = domain ? `({ double x = ${x.code}; if (x ${domain[0]}) pas$stop(pas$${domain[1]}); x; })` : x.code;
    return result(commonType(x, { type: T.REAL, code }), [x], fold, `__builtin_${name}(${code})`);
  });
}

function conversion(type: T.Type, rounds = false): Predeclared {
  return ofValues(1, 1, (t, given) => {
    const x = T.isScalar(given.type) ? given : V.cast(t, given, T.INTEGER64);
    if (!rounds) return result(type, [x], (number) => number, x.code);
    const code = `({ double x = ${x.code}; x < 0 ? x - 0.5 : x + 0.5; })`;
    return result(type, [x], (number) => number + Math.sign(number) / 2, code);
  });
}

function bitwise(symbol: string, fold: (a: number, b: number) => number): Body {
  return (t, left, right) => {
    const [a, b] = [V.asInteger(t, left), V.asInteger(t, right)];
    const isWide = a.type.size === 8 || b.type.size === 8;
    return result(
      isWide ? T.UNSIGNED64 : T.UNSIGNED,
      [a, b],
      isWide ? () => Number.NaN : fold,
      `(${a.code} ${symbol} ${b.code})`,
    );
  };
}

function shift(symbol: '<<' | '>>', isSigned: boolean): Predeclared {
  return ofValues(2, 2, (t, value, count) => {
    const [a, b] = [V.asInteger(t, value), V.asInteger(t, count)];
    const type = a.type.size === 8 ? (isSigned ? T.INTEGER64 : T.UNSIGNED64) : isSigned ? T.INTEGER : T.UNSIGNED;
    return result(
      type,
      [a, b],
      (x, n) => Math.floor(x * 2 ** (symbol === '<<' ? n : -n)),
      `((${t.cType(type)})${a.code} ${symbol} ${b.code})`,
    );
  });
}

function extreme(symbol: '<' | '>'): Predeclared {
  return ofValues(1, 255, (t, ...values) =>
    values.reduce((a, b) => {
      const type = T.isNumeric(a.type) ? commonType(a, asNumber(t, b)) : V.asOrdinal(a).type;
      const code = `({ ${t.cType(type)} a = ${a.code}, b = ${V.convert(t, b, type).code}; a ${symbol} b ? a : b; })`;
      return result(type, [a, b], symbol === '<' ? Math.min : Math.max, code);
    }),
  );
}

function neighbour(step: number): Predeclared {
  return ofValues(1, 1, (_, given) => {
    const { type, code } = V.asOrdinal(given);
    return result(
      type.family === 'integer' ? commonType(given, given) : type,
      [given],
      (x) => x + step,
      `(${code} + ${step})`,
    );
  });
}

/** These compare without padding the shorter string. */
function comparison(symbol: string): Predeclared {
  return ofValues(2, 2, (t, a, b) => truth(`pas$compare(${V.asString(t, a)}, ${V.asString(t, b)}, 0) ${symbol} 0`));
}

/** BIN, OCT and HEX show all of a value's bits, after a blank. */
function inRadix(bits: number): Predeclared {
  return ofValues(1, 3, (t, value, length, digits) => {
    const isText = value.type.kind === 'string';
    const bytes = isText ? value.code : `(pas$string){ ${V.addressOf(t, value)}, ${value.type.size} }`;
    const most = Math.ceil((Number(isText ? T.capacityOf(value.type) : value.type.size) * 8) / bits) + 1;
    const room = length ? V.amountOf(length) : digits ? T.LONGEST_STRING : most || T.LONGEST_STRING;
    return builtString(
      t,
      room,
      'pas$radix',
      bytes,
      bits,
      ...[length, digits].map((each) => (each ? V.asInteger(t, each).code : 'pas$unsaid')),
    );
  });
}

function decimal(isUnsigned: boolean): Predeclared {
  return ofValues(1, 3, (t, value, length, digits) => {
    const most = value.type.size === 8 ? 19 + +isUnsigned : 10;
    const width = length ? V.amountOf(V.asInteger(t, length)) : most + 1;
    const code = `(${isUnsigned ? 'unsigned' : 'signed'} ${most > 10 ? 'long long' : ''})${V.asOrdinal(value).code}`;
    return builtString(t, width, 'pas$decimal', code, +isUnsigned, width, digits ? V.asInteger(t, digits).code : most);
  });
}

function substring(t: Translator, text: V.Value, start: V.Value, length: V.Value | undefined): V.Value {
  const known = V.textOf(text);
  const [from, count] = [start.constant, length?.constant];
  if (
    known !== undefined &&
    typeof from === 'number' &&
    typeof count === 'number' &&
    from > 0 &&
    count >= 0 &&
    from + count <= known.length + 1
  )
    return V.stringValue(known.slice(from - 1, from - 1 + count));
  const args = [V.asString(t, text), V.asInteger(t, start).code, length ? V.asInteger(t, length).code : 'pas$unsaid'];
  return { type: T.stringType(T.capacityOf(text.type)), code: `pas$substr(${args.join(', ')})` };
}

function member(isWanted: boolean): Predeclared {
  return ofValues(2, 2, (t, text, set) => ({
    type: T.INTEGER,
    code: `pas$find_member(${V.asString(t, text)}, ${V.asSet(t, set)}, ${+isWanted})`,
  }));
}

export function valueFunctions(): Record<string, Predeclared> {
  const integerOf = (value: V.Value): T.Type => (value.type.size === 8 ? T.INTEGER64 : T.INTEGER);
  return {
    ABS: ofValues(1, 1, (t, given) => {
      const x = asNumber(t, given);
      const type = commonType(x, x);
      return result(type, [x], Math.abs, `({ ${t.cType(type)} x = ${x.code}; x < 0 ? -x : x; })`);
    }),
    SQR: ofValues(1, 1, (t, given) => {
      const x = asNumber(t, given);
      const type = commonType(x, x);
      return result(type, [x], (number) => number * number, `({ ${t.cType(type)} x = ${x.code}; x * x; })`);
    }),
    SIN: mathematical('sin', Math.sin),
    COS: mathematical('cos', Math.cos),
    ARCTAN: mathematical('atan', Math.atan),
    EXP: mathematical('exp', Math.exp),
    LN: mathematical('log', Math.log, ['<= 0', 'logzerneg']),
    SQRT: mathematical('sqrt', Math.sqrt, ['< 0', 'squrooneg']),
    EXPO: ofValues(1, 1, (t, x) => ({
      type: T.INTEGER,
      code: `({ int e; __builtin_frexp(${asNumber(t, x).code}, &e); e; })`,
    })),
    UNDEFINED: ofValues(1, 1, (t, x) => truth(`!__builtin_isfinite((double)${asNumber(t, x).code})`)),
    TRUNC: conversion(T.INTEGER),
    UTRUNC: conversion(T.UNSIGNED),
    TRUNC64: conversion(T.INTEGER64),
    ROUND: conversion(T.INTEGER, true),
    UROUND: conversion(T.UNSIGNED, true),
    ROUND64: conversion(T.INTEGER64, true),
    INT: conversion(T.INTEGER),
    UINT: conversion(T.UNSIGNED),
    INT64: conversion(T.INTEGER64),
    UINT64: conversion(T.UNSIGNED64),
    SNGL: conversion(T.REAL),
    DBLE: conversion(T.DOUBLE),
    QUAD: conversion(T.DOUBLE),
    CHR: ofValues(1, 1, (t, x) => result(T.CHAR, [x], (code) => code, V.asInteger(t, x).code)),
    ORD: ofValues(1, 1, (t, given) => {
      const x = V.asOrdinal(T.isString(given.type) ? V.convert(t, given, T.CHAR) : given);
      return result(integerOf(x), [x], (code) => code, T.isFamily(x.type, 'boolean') ? condition(t, x) : x.code);
    }),
    ODD: ofValues(1, 1, (t, given) => {
      const x = given.type.kind === 'ordinal' ? given : V.asInteger(t, given);
      return truth(typeof x.constant === 'number' ? x.constant % 2 !== 0 : `${x.code} & 1`);
    }),
    SUCC: neighbour(1),
    PRED: neighbour(-1),
    MIN: extreme('<'),
    MAX: extreme('>'),
    UAND: ofValues(
      2,
      2,
      bitwise('&', (a, b) => a & b),
    ),
    UOR: ofValues(
      2,
      2,
      bitwise('|', (a, b) => a | b),
    ),
    UXOR: ofValues(
      2,
      2,
      bitwise('^', (a, b) => a ^ b),
    ),
    UNOT: ofValues(1, 1, (t, x) => bitwise('^', (a) => ~a)(t, x, V.numberValue(-1), x)),
    XOR: ofValues(2, 2, (t, a, b) =>
      a.type.kind === 'set' ? binary(t, '+', binary(t, '-', a, b), binary(t, '-', b, a)) : binary(t, '<>', a, b),
    ),
    LSHIFT: shift('<<', false),
    RSHIFT: shift('>>', false),
    ARITHMETIC_LSHIFT: shift('<<', true),
    ARITHMETIC_RSHIFT: shift('>>', true),
    CARD: ofValues(1, 1, (t, set) => ({ type: T.INTEGER, code: `pas$card(${V.asSet(t, set)})` })),
    LENGTH: ofValues(1, 1, (t, text) => {
      const known =
        V.textOf(text)?.length ?? (text.type.kind === 'array' && T.isString(text.type) ? text.type.size : undefined);
      return V.amountValue(known ?? `${V.asString(t, text)}.length`);
    }),
    INDEX: ofValues(2, 2, (t, text, part) => ({
      type: T.INTEGER,
      code: `pas$index(${V.asString(t, text)}, ${V.asString(t, part)})`,
    })),
    SUBSTR: ofValues(2, 3, substring),
    PAD: ofValues(3, 3, (t, text, fill, size) => {
      const [known, filler] = [V.textOf(text), V.textOf(fill)];
      if (known !== undefined && filler && Number(size.constant) <= T.LONGEST_STRING)
        return V.stringValue(known.padEnd(Number(size.constant), filler));
      return builtString(
        t,
        V.amountOf(size),
        'pas$pad',
        V.asString(t, text),
        V.convert(t, fill, T.CHAR).code,
        V.asInteger(t, size).code,
      );
    }),
    FIND_MEMBER: member(true),
    FIND_NONMEMBER: member(false),
    EQ: comparison('=='),
    NE: comparison('!='),
    LT: comparison('<'),
    LE: comparison('<='),
    GT: comparison('>'),
    GE: comparison('>='),
    BIN: inRadix(1),
    OCT: inRadix(3),
    HEX: inRadix(4),
    DEC: decimal(false),
    UDEC: decimal(true),
  };
}

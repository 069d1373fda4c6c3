/** Checked expressions, and how a value of one type becomes another's. */
import { Fault } from '../fault.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';

export interface Value {
  readonly type: T.Type;
  /** In C. For a type that is neither a scalar nor a string's value, its address can be taken. */
  readonly code: string;
  /** A structure's is its bytes. */
  readonly constant?: number | string | Buffer;
  readonly isVariable?: boolean;
  /** For a variable that has no address, as a bit of a packed structure has none. */
  readonly store?: (code: string) => string;
  /** Of a set that is written out: the first and last of each run of members. */
  readonly members?: readonly (readonly [Value, Value])[];
  /** Of a concatenation: the C for each of its strings. */
  readonly parts?: readonly string[];
  /** Of a variable, by which a file is called. */
  readonly name?: string;
}

export const NOTHING: T.Type = { kind: 'any', size: 0, alignment: 1 };

/** What the call of a procedure gives. */
export function action(code: string): Value {
  return { type: NOTHING, code };
}

/** Every byte that could mean something to C is written as a number. */
export function cString(bytes: string): string {
  return `"${bytes.replace(/[^ !#->@-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}

export function numberValue(constant: number, type: T.Type = T.INTEGER): Value {
  if (!Number.isFinite(constant)) throw new Fault('CONSTRANGE', 'The constant is out of range');
  if (type.kind === 'real')
    return { type, constant, code: `(${constant.toExponential()}${type.size === 4 ? 'f' : ''})` };
  const isUnsigned = type.kind === 'ordinal' && type.isUnsigned;
  const digits = constant === -(2 ** 31) ? `-${T.MAXINT} - 1` : `${BigInt(constant)}`;
  const code = `${digits}${isUnsigned ? 'u' : ''}${type.size === 8 ? 'll' : ''}`;
  return { type, constant, code: constant < 0 ? `(${code})` : code };
}

export function amountValue(amount: T.Amount, type: T.Type = T.INTEGER): Value {
  return typeof amount === 'number' ? numberValue(amount, type) : { type, code: amount };
}

export function amountOf({ constant, code }: Value): T.Amount {
  return typeof constant === 'number' ? constant : code;
}

export function stringValue(text: string): Value {
  if (text.length === 1) return numberValue(text.charCodeAt(0), T.CHAR);
  if (text.length > T.LONGEST_STRING) throw new Fault('STRTOOLONG', 'A string may have at most 65535 characters');
  return { type: T.stringType(text.length), constant: text, code: `(pas$string){ ${cString(text)}, ${text.length} }` };
}

export function imageValue(t: Translator, type: T.Type, constant: Buffer): Value {
  let name: string | undefined;
  return {
    type,
    constant,
    get code() {
      if (!name) {
        name = t.unique('k');
        const bytes = constant.toString('latin1', 0, constant.findLastIndex(Boolean) + 1);
        t.data.push(`static const char ${name}[${constant.length}] = ${cString(bytes)};`);
      }
      return `(*(${t.cType(type)} *)${name})`;
    },
  };
}

export function textOf({ type, constant }: Value): string | undefined {
  if (typeof constant === 'number')
    return T.isFamily(type, 'character') ? String.fromCharCode(constant & 255) : undefined;
  if (!Buffer.isBuffer(constant)) return constant;
  if (type.kind === 'varying') return constant.toString('latin1', 2, 2 + constant.readUInt16LE());
  return T.isFixedString(type) ? constant.toString('latin1') : undefined;
}

export function mismatch(wanted: string, { type }: Value): Fault {
  return new Fault(
    'INCOMPTYPE',
    `${type === NOTHING ? 'A procedure' : T.describe(type)} was found where ${wanted} is needed`,
  );
}

export function variableAt(t: Translator, type: T.Type, address: string): Value {
  return { type, code: `(*(${type.isVolatile ? 'volatile ' : ''}${t.cType(type)} *)(${address}))`, isVariable: true };
}

/** Of a copy, if the value is nowhere. */
export function addressOf(t: Translator, value: Value): string {
  const { type, code, isVariable, store } = value;
  if (type.kind === 'string') return `(void *)${code}.text`;
  if (type === NOTHING) throw mismatch('a value', value);
  const hasPlace = isVariable ? !store : !T.isScalar(type) && type.kind !== 'set';
  if (hasPlace) return `(void *)&${code}`;
  const copy = t.temporary(type).code;
  return `(${copy} = ${code}, (void *)&${copy})`;
}

/** The C for a `pas$string`. */
export function asString(t: Translator, value: Value): string {
  const { type, code } = value;
  const text = textOf(value);
  if (text !== undefined) return `(pas$string){ ${cString(text)}, ${text.length} }`;
  if (type.kind === 'string') return code;
  if (type.kind === 'varying')
    return `({ pas$varying *v = ${addressOf(t, value)}; (pas$string){ v->BODY, v->LENGTH }; })`;
  if (!T.isString(type) && !type.isUnsafe) throw mismatch('a string', value);
  return `(pas$string){ ${addressOf(t, value)}, ${type.kind === 'ordinal' ? 1 : type.size} }`;
}

/** The C for a `pas$set`. */
export function asSet(t: Translator, value: Value): string {
  if (value.type.kind !== 'set') throw mismatch('a set', value);
  if (value.type.size === 32) return value.code;
  return `({ pas$set s = { 0 }; __builtin_memcpy(&s, ${addressOf(t, value)}, ${value.type.size}); s; })`;
}

export function asOrdinal(value: Value): Value & { type: T.Ordinal } {
  if (value.type.kind !== 'ordinal') throw mismatch('an ordinal value', value);
  return value as Value & { type: T.Ordinal };
}

export function asInteger(t: Translator, value: Value): Value {
  return T.isFamily(value.type, 'integer') ? value : convert(t, value, T.INTEGER);
}

export function constantOf(value: Value): number {
  if (typeof asOrdinal(value).constant !== 'number')
    throw new Fault('CTCEREQ', 'A compile-time constant expression is needed');
  return value.constant as number;
}

/** The value's C, which stops the image with one of the library's errors if it is outside a range. */
export function checked(value: Value, { low, high }: T.Ordinal, error: string): string {
  const { constant } = value;
  if (typeof constant === 'number' && constant >= Number(low) && constant <= Number(high)) return value.code;
  const test = `(unsigned)c - ${low} > (unsigned)${high} - ${low}`;
  return `({ int c = ${value.code}; if (${test}) pas$stop(pas$${error}); c; })`;
}

/** The same bits as another type. Those that the value lacks are zero. */
export function cast(t: Translator, value: Value, type: T.Type): Value {
  const from = value.type;
  if (from === NOTHING || type.kind === 'schema') throw mismatch('a value', value);
  const isWhole = (each: T.Type): boolean => each.kind === 'ordinal' || each.kind === 'pointer';
  if (value.isVariable && !value.store && !(T.isScalar(type) && Number(type.size) > Number(from.size)))
    return variableAt(t, type, addressOf(t, value));
  if (isWhole(from) && isWhole(type)) {
    if (typeof value.constant === 'number' && type.kind === 'ordinal')
      return numberValue(wrap(value.constant, type), type);
    return { type, code: `((${t.cType(type)})${value.code})` };
  }
  const copy = t.temporary(type).code;
  const size = Math.min(Number(from.kind === 'string' ? from.capacity : from.size) || 0, Number(type.size));
  const fill = `__builtin_memset(&${copy}, 0, sizeof ${copy}), __builtin_memcpy(&${copy}, ${addressOf(t, value)}, ${size})`;
  return { type, code: `(*(${fill}, &${copy}))` };
}

export function wrap(number: number, type: T.Ordinal): number {
  const isSigned = type.size < 4 ? Number(type.low) < 0 : !type.isUnsigned;
  return Number((isSigned ? BigInt.asIntN : BigInt.asUintN)(type.size * 8, BigInt(number)));
}

/** For assignment to a scalar. */
export function convert(t: Translator, value: Value, type: T.Type): Value {
  const from = value.type;
  const { constant } = value;
  if (type.kind === 'real' && T.isNumeric(from))
    return typeof constant === 'number'
      ? numberValue(constant, type)
      : { type, code: `((${t.cType(type)})${value.code})` };
  if (type.kind === 'ordinal' && from.kind === 'ordinal' && T.isCompatible(type, from)) {
    if (typeof constant === 'number' && !t.checks('SUBRANGE')) return numberValue(wrap(constant, type), type);
    const isNarrow = type.size <= 4 && Number(T.countOf(type)) < 2 ** 32 && !type.isUnsafe;
    const code = t.checks('SUBRANGE') && isNarrow ? checked(value, type, 'subasgval') : value.code;
    return { type, code, constant: code === value.code ? constant : undefined };
  }
  if (type.kind === 'pointer' && from.kind === 'pointer') return { type, constant, code: `(void *)${value.code}` };
  if (T.isFamily(type, 'character') && T.isString(from) && !from.isUnsafe)
    return { type, code: `pas$character(${asString(t, value)}, ${+t.checks('BOUNDS')})` };
  if (type.isUnsafe || from.isUnsafe) return cast(t, value, type);
  throw mismatch(T.describe(type), value);
}

/** The C expression that assigns. */
export function assign(t: Translator, target: Value, value: Value): string {
  const { type } = target;
  if (T.isScalar(type)) {
    const { code } = convert(t, value, type);
    return target.store?.(code) ?? `${target.code} = ${code}`;
  }
  if (type.kind === 'string')
    return `({ pas$string part = ${target.code}; pas$assign_fixed((char *)part.text, part.length, ${asString(t, value)}, 1); })`;
  const to = addressOf(t, target);
  const isSame = value.type.kind === type.kind && value.type.size === type.size;
  if (T.isString(type) && T.isString(value.type) && !(isSame && type.kind === 'array')) {
    const routine = type.kind === 'varying' ? 'pas$assign_varying' : 'pas$assign_fixed';
    return `${routine}(${to}, ${T.capacityOf(type)}, ${asString(t, value)}, ${+t.checks('BOUNDS')})`;
  }
  if (type.kind === 'file' || value.type === NOTHING || !T.isCompatible(type, value.type))
    throw mismatch(T.describe(type), value);
  if (type.kind === 'set' && value.type.kind === 'set')
    return `({ pas$set s = ${asSet(t, value)}; __builtin_memcpy(${to}, &s, ${type.size}); })`;
  const source = isSame || typeof type.size === 'string' ? value : cast(t, { ...value, isVariable: false }, type);
  if (type.kind === 'record' && source.type === type && typeof type.size === 'number')
    return `${target.code} = ${source.code}`;
  return `__builtin_memmove(${to}, ${addressOf(t, source)}, ${type.size})`;
}

/** A temporary of a type, which has been given a value. */
export function copyAs(t: Translator, value: Value, type: T.Type): Value {
  const copy = t.temporary(type);
  return { type, code: `(*(${assign(t, copy, value)}, &${copy.code}))`, isVariable: true };
}

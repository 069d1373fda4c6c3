/**
 * Calls, by VMS's rules: an argument goes by reference unless something says otherwise, a conformant one by descriptor,
 * and a structured result through an address before the others.
 */
import { Fault } from '../fault.ts';
import type { Argument, Expression, Mechanism } from '../parse/syntax.ts';
import { valueFor } from './constructors.ts';
import { evaluate } from './expressions.ts';
import type { Routine } from './scope.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

/** Follows the last argument, in place of VMS's count. See src/services/syslib/services/call.h. */
export const END_OF_ARGUMENTS = '0x7dc1e0d0c0c0c0c0ll';

const FIXED_STRING = '14, 1';
const VARYING_STRING = '37, 11';
const UNTYPED: T.Formal = { name: '', type: T.ANY, isVariable: false, attributes: [] };

export function hasHiddenResult({ result }: T.RoutineType): boolean {
  return !!result && !T.isScalar(result) && !(Number(result.size) <= 4);
}

/** The C type that the function returns. */
export function returnType(t: Translator, type: T.RoutineType): string {
  if (!type.result || hasHiddenResult(type)) return 'void';
  return T.isScalar(type.result) ? t.cType(type.result) : 'unsigned';
}

/** Puts each argument at its parameter's place. Those of a [LIST] parameter follow it. */
export function arrange(
  names: readonly string[],
  args: readonly Argument[],
  owner: string,
  hasList = false,
): (Argument | undefined)[] {
  const placed: (Argument | undefined)[] = [];
  for (const [position, argument] of args.entries()) {
    const { name, value } = argument;
    const place = name ? names.indexOf(name) : position;
    if (place < 0) throw new Fault('NOTAPARAM', `${name} is not a parameter of ${owner}`, value?.at);
    if (place >= names.length && !hasList) throw new Fault('TOOMANYARG', `Too many arguments for ${owner}`, value?.at);
    if (placed[place]) throw new Fault('DUPPARAM', `${name} has been given already`, value?.at);
    if (value) placed[place] = argument;
  }
  return placed;
}

export function call(t: Translator, routine: Routine, args: readonly Argument[]): V.Value {
  const { formals, result } = routine.type;
  const hasList = !!formals.at(-1)?.attributes.includes('LIST');
  const placed = arrange(
    formals.map(({ name }) => name),
    args,
    routine.name,
    hasList,
  );
  const passed: string[] = [];
  let isTruncated = false;
  for (let place = 0; place < Math.max(formals.length, placed.length); place++) {
    const formal = formals[Math.min(place, formals.length - 1)] as T.Formal;
    const { fallback, attributes } = formal;
    const argument = placed[place];
    isTruncated ||= place >= placed.length && (attributes.includes('TRUNCATE') || attributes.includes('LIST'));
    if (argument) passed.push(pass(t, formal, argument));
    else if (isTruncated && (attributes.includes('LIST') || routine.isOfSystem)) break;
    else if (fallback && !isTruncated) passed.push(t.within(fallback.scope, () => pass(t, formal, fallback.argument)));
    else if (isTruncated || attributes.includes('OPTIONAL')) passed.push('0');
    else throw new Fault('PARMACTMIS', `No argument is given for ${formal.name} of ${routine.name}`);
  }
  if (routine.isExternal || hasList) passed.push(END_OF_ARGUMENTS);
  const invoke = (...first: string[]): string => `${routine.code}(${[...first, ...passed].join(', ')})`;
  if (!result) return V.action(invoke());
  if (T.isScalar(result)) return { type: result, code: invoke() };
  if (!hasHiddenResult(routine.type)) return V.cast(t, { type: T.UNSIGNED, code: invoke() }, result);
  const { code } = t.temporary(result);
  return { type: result, code: `(*(${invoke(`&${code}`)}, &${code}))` };
}

/** The routine that an expression names, if it is no more than a name. */
export function routineNamed(t: Translator, expression: Expression): Routine | undefined {
  const meaning = expression.kind === 'name' ? t.scope.find(expression.name) : undefined;
  return meaning?.kind === 'routine' ? meaning : undefined;
}

/** gcc reaches a nested routine through code that it puts on the stack. */
export function entryOf({ code, isNested }: Routine): string {
  return isNested ? `pas$bind(${code})` : `(void *)${code}`;
}

function pass(t: Translator, formal: T.Formal, { mechanism, value: given }: Argument): string {
  const expression = given as Expression;
  try {
    const routine = routineNamed(t, expression);
    const wantsRoutine = formal.type.kind === 'routine';
    if (
      routine &&
      (wantsRoutine || (mechanism ? mechanism === '%IMMED' || !routine.type.result : !routine.type.result))
    ) {
      const isBound = (mechanism ?? formal.mechanism) !== '%IMMED' && wantsRoutine;
      return isBound ? `(void *[2]){ ${entryOf(routine)} }` : entryOf(routine);
    }
    if (mechanism) return foreign(t, mechanism, evaluate(t, expression), UNTYPED);
    const value = valueFor(t, expression, formal.type);
    if (wantsRoutine && formal.mechanism !== '%IMMED') throw V.mismatch('a routine', value);
    return formal.mechanism ? foreign(t, formal.mechanism, value, formal) : native(t, formal, value);
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.ident) thrown.at ??= expression.at;
    throw thrown;
  }
}

function descriptor(t: Translator, length: T.Amount, kind: string, address: string): string {
  const { code } = t.temporary(T.INTEGER64);
  return `({ pas$descriptor *d = (void *)&${code}; *d = (pas$descriptor){ ${length}, ${kind}, ${address} }; (void *)d; })`;
}

function stringDescriptor(t: Translator, value: V.Value): string {
  const { code } = t.temporary(T.stringType(0));
  return `(${code} = ${V.asString(t, value)}, ${descriptor(t, `${code}.length`, FIXED_STRING, `(void *)${code}.text`)})`;
}

function varyingDescriptor(t: Translator, value: V.Value): string {
  if (!T.isString(value.type)) throw V.mismatch('a string', value);
  const room = T.varyingType(T.capacityOf(T.stringType(T.capacityOf(value.type))));
  const varying = value.type.kind === 'varying' ? value : V.copyAs(t, value, room);
  return descriptor(t, T.capacityOf(varying.type), VARYING_STRING, V.addressOf(t, varying));
}

/** The value as its parameter's type, copied only if it is not that already. */
function fitted(t: Translator, value: V.Value, type: T.Type): V.Value {
  const from = value.type;
  if (type.kind === 'any' || type.kind === 'routine' || T.isConformant(type) || typeof type.size === 'string')
    return value;
  if (from.kind === type.kind && from.size === type.size && T.isCompatible(type, from) && !t.checks('SUBRANGE'))
    return value;
  if (type.isUnsafe && !T.isString(type) && Number(from.size) >= Number(type.size) && from.kind !== 'string')
    return value;
  return V.copyAs(t, value, type);
}

function foreign(t: Translator, mechanism: Mechanism, value: V.Value, { type, isVariable }: T.Formal): string {
  const from = value.type;
  if (mechanism === '%IMMED') {
    const given = type.kind === 'real' || (T.isScalar(type) && !T.isScalar(from)) ? fitted(t, value, type) : value;
    const isWhole = given.type.kind === 'ordinal' || given.type.kind === 'pointer';
    if (isWhole) return `(int)${given.code}`;
    return V.cast(
      t,
      { ...given, isVariable: false },
      given.type.kind === 'real' && given.type.size === 8 ? T.INTEGER64 : T.INTEGER,
    ).code;
  }
  if (mechanism === '%REF') {
    const isInPlace =
      value.isVariable && !value.store && (isVariable || type.isUnsafe || !T.isScalar(type) || from.size === type.size);
    return V.addressOf(t, isInPlace ? value : fitted(t, value, type));
  }
  const wantsVarying = type.kind === 'varying' || (from.kind === 'varying' && (mechanism === '%DESCR' || isVariable));
  if (wantsVarying) return varyingDescriptor(t, value);
  if (T.isString(from))
    return stringDescriptor(t, value.isVariable || from.kind !== 'string' ? value : fitted(t, value, type));
  const dataType =
    from.kind === 'real' ? (from.size === 4 ? 52 : 53) : from.kind === 'ordinal' ? 6 + Math.log2(from.size) : 14;
  return descriptor(t, from.size, `${dataType}, 1`, V.addressOf(t, value));
}

function native(t: Translator, formal: T.Formal, value: V.Value): string {
  const { type, isVariable, attributes, name } = formal;
  const from = value.type;
  if (isVariable && !value.isVariable && !attributes.includes('READONLY') && !type.isUnsafe)
    throw new Fault('NOTAVAR', `A variable is needed for the VAR parameter ${name}`);
  if (attributes.includes('CLASS_S')) return foreign(t, '%STDESCR', value, { ...formal, type: T.ANY });
  if (type.kind === 'varying' && T.isConformant(type)) return varyingDescriptor(t, value);
  if (type.kind === 'array' && type.bounds) {
    if (attributes.includes('REFERENCE')) return V.addressOf(t, value);
    return arrayDescriptor(t, type, value);
  }
  if (type.kind === 'schema') {
    if (!from.discriminants || from.discriminants.size !== type.formals.length)
      throw V.mismatch('a type of the schema', value);
    const discriminants = [...from.discriminants.values()].map(({ code }) => code);
    return `(int[]){ (int)${V.addressOf(t, value)}, ${discriminants.join(', ')} }`;
  }
  if (!isVariable || !value.isVariable) return V.addressOf(t, fitted(t, value, type));
  if (!T.isCompatible(type, from)) throw V.mismatch(`a variable of the type of ${name}`, value);
  if (!value.store && (type.isUnsafe || from.isUnsafe || !T.isScalar(type) || from.size === type.size))
    return V.addressOf(t, value);
  // A packed component is copied in, and out again as the statement ends.
  const copy = t.temporary(type);
  t.afterwards(V.assign(t, value, copy));
  return `(${V.assign(t, copy, value)}, &${copy.code})`;
}

/** Class A, with bounds. A string's begins as one of class S does, for the routines of the system. */
function arrayDescriptor(t: Translator, formal: T.ArrayType, value: V.Value): string {
  if (T.isFixedString(formal) && value.type.kind !== 'array') {
    const { code } = t.temporary(T.stringType(0));
    const length = `${code}.length`;
    const words = `${length} | 0x010e0000, (int)${code}.text, 0x01c00000, ${length}, (int)${code}.text - 1, ${length}, 1, ${length}`;
    return `(${code} = ${V.asString(t, value)}, (int[]){ ${words} })`;
  }
  const indexes: T.Ordinal[] = [];
  let [wanted, given]: T.Type[] = [formal, value.type] as [T.Type, T.Type];
  while (wanted?.kind === 'array' && wanted.bounds) {
    if (given?.kind !== 'array' && !formal.isUnsafe) throw V.mismatch('an array', value);
    indexes.push(given?.kind === 'array' ? given.index : { ...T.INTEGER, low: 1, high: 1 });
    [wanted, given] = [wanted.element, given?.kind === 'array' ? given.element : (given as T.Type)];
  }
  if (!wanted || !given || !(formal.isUnsafe || T.isCompatible(wanted, given)))
    throw V.mismatch('an array of other elements', value);
  const first = T.isFixedString(formal)
    ? `(${value.type.size} & 0xffff) | 0x010e0000`
    : `(${given.size} & 0xffff) | 0x04000000`;
  const words = [first, `(int)${V.addressOf(t, value)}`, (indexes.length << 24) | 0xc00000, value.type.size, 0];
  return `(int[]){ ${[...words, ...indexes.map(T.countOf), ...indexes.flatMap(({ low, high }) => [low, high])].join(', ')} }`;
}

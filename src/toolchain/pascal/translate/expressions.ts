/** Names, literals and the selection of components. */
import { Fault } from '../fault.ts';
import type { Argument, Component, Expression, Name } from '../parse/syntax.ts';
import { cName } from './c-types.ts';
import { call } from './calls.ts';
import { construct, valueFor } from './constructors.ts';
import { fileOf } from './files.ts';
import { binary, setOf, unary } from './operators.ts';
import type { Frame, Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

export function evaluate(t: Translator, expression: Expression): V.Value {
  try {
    return valueOfNode(t, expression);
  } catch (thrown) {
    if (thrown instanceof Fault && thrown.ident) thrown.at ??= expression.at;
    throw thrown;
  }
}

/** What is assigned to. Within a function, its name stands for its result. */
export function targetOf(t: Translator, expression: Expression): V.Value {
  const target = resultIn(t, expression) ?? evaluate(t, expression);
  if (!target.isVariable) throw new Fault('NOTAVAR', 'A variable is needed', expression.at);
  return target;
}

function resultIn(t: Translator, expression: Expression): V.Value | undefined {
  if (expression.kind === 'field' || expression.kind === 'index' || expression.kind === 'cast') {
    const base = resultIn(t, expression.base);
    return base && select(t, base, expression);
  }
  const meaning = expression.kind === 'name' && t.scope.find(expression.name);
  for (let frame: Frame | undefined = t.frame; frame && meaning; frame = frame.outer) {
    if (frame.routine === meaning) return frame.result;
  }
  return undefined;
}

/** The type that an expression names, if it is no more than a name. */
export function typeNamed(t: Translator, expression: Expression): T.Type | undefined {
  const meaning = expression.kind === 'name' ? t.scope.find(expression.name) : undefined;
  return meaning?.kind === 'type' ? meaning.type : undefined;
}

function valueOfNode(t: Translator, expression: Expression): V.Value {
  switch (expression.kind) {
    case 'name':
      return named(t, expression);
    case 'number':
      return literal(expression.digits);
    case 'nil':
      return { type: T.POINTER, code: '(void *)0', constant: 0 };
    case 'string': {
      const character = (code: Expression): string => String.fromCharCode(V.constantOf(evaluate(t, code)) & 255);
      return V.stringValue(
        expression.parts.map((part) => (typeof part === 'string' ? part : character(part))).join(''),
      );
    }
    case 'unary':
      return unary(t, expression.operator, evaluate(t, expression.operand));
    case 'binary':
      return binary(t, expression.operator, evaluate(t, expression.left), evaluate(t, expression.right));
    case 'brackets':
      return members(t, expression.components);
    case 'parentheses': {
      const [only, second] = expression.args;
      if (!only?.value || second || only.count)
        throw new Fault('CONSTRTYPE', 'A constructor needs the name of its type here');
      const value = evaluate(t, only.value);
      return value.isVariable ? { type: value.type, code: value.code } : value;
    }
    case 'call':
      if (expression.base.kind !== 'name') throw new Fault('NOTAROUT', 'Only a routine can be called');
      return named(t, expression.base, expression.args);
    case 'index': {
      const type = typeNamed(t, expression.base);
      if (type) return type.kind === 'set' ? members(t, expression.components) : construct(t, type, expression);
      return select(t, evaluate(t, expression.base), expression);
    }
    default:
      return select(t, evaluate(t, expression.base), expression);
  }
}

function literal(digits: string): V.Value {
  if (/\D/.test(digits))
    return V.numberValue(Number(digits.replace(/[DQ]/, 'E')), /[DQ]/.test(digits) ? T.DOUBLE : T.REAL);
  const number = BigInt(digits.slice(0, 100));
  if (number >= 2n ** 64n) throw new Fault('CONSTRANGE', 'The constant is out of range');
  if (number > Number.MAX_SAFE_INTEGER)
    return { type: number < 2n ** 63n ? T.INTEGER64 : T.UNSIGNED64, code: `${number}ll` };
  return V.numberValue(Number(number), number <= T.MAXINT ? T.INTEGER : number < 2 ** 32 ? T.UNSIGNED : T.INTEGER64);
}

function named(t: Translator, { name, at }: Name, args?: readonly Argument[]): V.Value {
  const meaning = t.find(name, at);
  if (meaning.kind === 'routine') return call(t, meaning, args ?? []);
  if (meaning.kind === 'predeclared') return meaning.translate(t, args ?? [], at);
  if (meaning.kind === 'value' && !args) return meaning.value;
  if (meaning.kind !== 'type' || !args) throw new Fault('WRONGUSE', `${name} cannot be used in this way`, at);
  const { type } = meaning;
  const only = args.length === 1 && args[0]?.value;
  return only && T.isScalar(type) ? V.cast(t, valueFor(t, only, type), type) : construct(t, type, { args });
}

function members(t: Translator, components: readonly Component[]): V.Value {
  if (components.some(({ value }) => value))
    throw new Fault('CONSTRTYPE', 'A constructor needs the name of its type here');
  const runs = components
    .flatMap(({ labels }) => labels)
    .map(({ low, high }) => {
      const first = V.asOrdinal(evaluate(t, low));
      return [first, high ? V.convert(t, evaluate(t, high), first.type) : first] as const;
    });
  return setOf(t, runs);
}

type Selection = Extract<Expression, { kind: 'field' | 'index' | 'cast' | 'dereference' }>;

function select(t: Translator, base: V.Value, selection: Selection): V.Value {
  if (selection.kind === 'cast') return V.cast(t, base, t.findType(selection.name));
  if (selection.kind === 'dereference') return dereference(t, base);
  if (selection.kind === 'field') {
    const field = fieldOf(t, base, selection.name);
    if (!field)
      throw new Fault('NOTAFIELD', `${selection.name} is not a field of this ${T.describe(base.type)}`, selection.at);
    return field;
  }
  let value = base;
  for (const { low, high } of selection.components.flatMap(({ labels }) => labels))
    value = high ? substring(t, value, evaluate(t, low), evaluate(t, high)) : elementOf(t, value, evaluate(t, low));
  return value;
}

function dereference(t: Translator, base: V.Value): V.Value {
  const { type } = base;
  if (type.kind === 'file') return V.variableAt(t, type.element, `pas$buffer(${fileOf(t, base)})`);
  if (type.kind !== 'pointer' || !type.target) throw V.mismatch('a pointer or a file', base);
  const address = t.checks('POINTERS')
    ? `({ void *p = ${base.code}; if (!p) pas$stop(pas$ptrrefnil); p; })`
    : base.code;
  const target = type.target();
  if (target.kind !== 'schema') return V.variableAt(t, target, address);
  // NEW leaves the discriminants in front of the variable.
  const values = target.formals.map((_, place) => ({ type: T.INTEGER, code: `((int *)${base.code})[${-2 - place}]` }));
  return V.variableAt(t, target.discriminate(values), address);
}

export function fieldOf(t: Translator, base: V.Value, name: string): V.Value | undefined {
  const { type, isVariable } = base;
  const discriminant = type.discriminants?.get(name);
  if (discriminant) return discriminant;
  if (type.kind === 'varying' && (name === 'LENGTH' || name === 'BODY')) {
    const part = name === 'BODY' ? T.fixedString(type.capacity) : T.integerType(2, true);
    return { type: part, code: `${base.code}.${name}`, isVariable };
  }
  if (type.kind === 'string' && name === 'LENGTH') return { type: T.INTEGER, code: `${base.code}.length` };
  const field = type.kind === 'record' ? type.all.get(name) : undefined;
  if (!field) return undefined;
  if (typeof type.size === 'string')
    return V.variableAt(t, field.type, `(char *)&${base.code} + ${T.bytesIn(field.position)}`);
  const code = `${base.code}.${cName(name)}`;
  if (!field.width) return { type: field.type, code, isVariable, name };
  return {
    type: field.type,
    code: `((${t.cType(field.type)})${code})`,
    isVariable,
    store: (given) => `${code} = ${given}`,
  };
}

export function elementOf(t: Translator, base: V.Value, subscript: V.Value): V.Value {
  const { type, isVariable } = base;
  if (type.kind === 'string')
    return { type: T.CHAR, code: `*pas$substr(${base.code}, ${V.asInteger(t, subscript).code}, 1).text` };
  if (type.kind === 'varying') return elementOf(t, fieldOf(t, base, 'BODY') as V.Value, subscript);
  if (type.kind !== 'array') throw V.mismatch('an array', base);
  const { index, element, width } = type;
  const given = T.isCompatible(index, subscript.type) ? V.asOrdinal(subscript) : V.convert(t, subscript, index);
  const place = `(int)${t.checks('BOUNDS') ? V.checked(given, index, 'arrindval') : given.code} - ${index.low}`;
  if (width) {
    const bits = `${V.addressOf(t, base)}, (${place}) * ${width}, ${width}`;
    const code = `pas$extract(${bits}, ${+(Number((element as T.Ordinal).low) < 0)})`;
    return { type: element, code, isVariable, store: (value) => `pas$insert(${bits}, ${value})` };
  }
  const stride = T.strideOf(element);
  if (typeof type.size === 'number' && stride === element.size)
    return { type: element, code: `${base.code}[${place}]`, isVariable };
  return { ...V.variableAt(t, element, `(char *)&${base.code} + (${place}) * ${stride}`), isVariable };
}

/** `text[2..5]` */
function substring(t: Translator, base: V.Value, first: V.Value, last: V.Value): V.Value {
  const [from, to] = [V.asInteger(t, first).code, V.asInteger(t, last).code];
  const part = t.temporary(T.stringType(0)).code;
  const found = `(${part} = ({ int from = ${from}; pas$substr(${V.asString(t, base)}, from, ${to} - from + 1); }))`;
  return { type: T.stringType(T.capacityOf(base.type)), code: found, isVariable: base.isVariable };
}

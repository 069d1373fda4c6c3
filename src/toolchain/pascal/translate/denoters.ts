/** Makes types of their descriptions, and lays records out. */
import { Fault } from '../fault.ts';
import type { Attribute, Denoter, Expression, FieldList, Range, TypeDeclaration } from '../parse/syntax.ts';
import { valueFor } from './constructors.ts';
import { evaluate } from './expressions.ts';
import { Scope } from './scope.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import { amountOf, asOrdinal, constantOf, mismatch, numberValue, textOf, type Value } from './values.ts';

const SIZE_ATTRIBUTES: Record<string, number> = { BIT: 1, BYTE: 8, WORD: 16, LONG: 32, QUAD: 64, OCTA: 128 };
const LARGEST_TYPE = 2 ** 31 - 1;
const LARGEST_MEMBER = 255;

export function findAttribute(attributes: readonly Attribute[] | undefined, ...names: string[]): Attribute | undefined {
  return attributes?.find(({ name }) => names.includes(name));
}

function numberIn(t: Translator, { args: [first] }: Attribute, otherwise: number): number {
  const number = first ? constantOf(evaluate(t, first)) : otherwise;
  if (number < 0) throw new Fault('ATTRVALUE', 'The value of the attribute must not be negative', first?.at);
  return number;
}

/** The argument of an attribute such as EXTERNAL, which is an identifier or a string. */
export function wordIn(t: Translator, argument: Expression): string {
  return argument.kind === 'name' ? argument.name : (textOf(evaluate(t, argument)) ?? '');
}

export function rangeOf(t: Translator, { low, high }: Range): [number, number] {
  const first = constantOf(evaluate(t, low));
  return [first, high ? constantOf(evaluate(t, high)) : first];
}

export function typeOf(t: Translator, denoter: Denoter, isFormal = false): T.Type {
  let type = bareType(t, denoter, isFormal);
  for (const attribute of denoter.attributes ?? []) type = withAttribute(t, type, attribute);
  if (Number(type.size) > LARGEST_TYPE)
    throw new Fault('TYPTOOBIG', 'The type is larger than 2147483647 bytes', denoter.at);
  const { initial } = denoter;
  if (!initial) return type;
  const { scope } = t;
  const plain = type;
  return { ...type, hasInitial: true, initial: () => t.within(scope, () => valueFor(t, initial, plain)) };
}

/** For a variable or a component, which needs a size. */
export function sizedTypeOf(t: Translator, denoter: Denoter): T.Type {
  const type = typeOf(t, denoter);
  if (type.kind === 'schema') throw new Fault('UNDISCSCH', 'The schema needs discriminants here', denoter.at);
  return type;
}

function withAttribute(t: Translator, type: T.Type, attribute: Attribute): T.Type {
  const { name, at } = attribute;
  if (name === 'UNSAFE') return { ...type, isUnsafe: true };
  if (name === 'VOLATILE') return T.isScalar(type) ? { ...type, isVolatile: true } : type;
  if (name === 'UNALIGNED') return { ...type, alignment: 1 };
  if (name === 'ALIGNED') return { ...type, alignment: 2 ** Math.min(numberIn(t, attribute, 0), 13) };
  const unit = SIZE_ATTRIBUTES[name];
  if (!unit) return type;
  const bits = unit * numberIn(t, attribute, 1);
  const bytes = Math.ceil(bits / 8);
  if (type.kind === 'ordinal') {
    if (bits > 64) throw new Fault('ORDSIZE', 'An ordinal type may have at most 64 bits', at);
    const size = 2 ** Math.ceil(Math.log2(bytes || 1));
    return { ...type, bits, size, alignment: size };
  }
  if (T.isScalar(type) || type.kind === 'file' || type.kind === 'varying') return type;
  if (type.kind === 'set') return { ...type, size: Math.min(bytes, 32) };
  if (bytes < Number(type.size)) throw new Fault('SIZETOOSMA', 'The size attribute is too small for the type', at);
  return type.kind === 'array'
    ? type
    : { ...type, size: bytes, alignment: bytes % type.alignment ? 1 : type.alignment };
}

/** A bound that is not constant is worked out once, as its block is entered. */
function boundOf(t: Translator, expression: Expression): Value {
  const name = t.unique('bound');
  let value: Value | undefined;
  const setting = t.statement(expression.at, () => {
    value = asOrdinal(evaluate(t, expression));
    return `${name} = ${value.code};`;
  });
  if (!value) return numberValue(1);
  // One that depends on discriminants is worked out at each use, as they may be those of a pointer's target.
  if (value.constant !== undefined || t.scope.find(IN_SCHEMA)) return value;
  if (t.frame.outer) t.frame.head.push(`int ${name};`);
  else t.data.push(`static int ${name};`);
  t.frame.head.push(setting);
  return { type: value.type, code: name };
}

const IN_SCHEMA = 'schema';

function ordinalOf(t: Translator, denoter: Denoter): T.Ordinal {
  const type = typeOf(t, denoter);
  if (type.kind !== 'ordinal') throw new Fault('ORDTYPREQ', 'An ordinal type is needed', denoter.at);
  return type;
}

function bareType(t: Translator, denoter: Denoter, isFormal: boolean): T.Type {
  const { at } = denoter;
  switch (denoter.kind) {
    case 'named': {
      const type = t.findType(denoter.name, at);
      if (!denoter.args) return type;
      if (type.kind !== 'schema' || type.formals.length !== denoter.args.length)
        throw new Fault('WRONGDISC', `${denoter.name} does not take these discriminants`, at);
      return type.discriminate(denoter.args.map((each) => boundOf(t, each)));
    }
    case 'enumeration': {
      const names = denoter.names.map(({ name }) => name);
      const size = Math.max(t.settings.enumerationSize, names.length > 256 ? 2 : 1);
      const type: T.Ordinal = {
        ...T.BOOLEAN,
        family: 'enumeration',
        names,
        high: names.length - 1,
        size,
        alignment: size,
      };
      for (const [number, name] of denoter.names.entries())
        t.declare(name, { kind: 'value', value: numberValue(number, type) });
      return type;
    }
    case 'subrange':
      return subrange(t, boundOf(t, denoter.low), boundOf(t, denoter.high));
    case 'bounds':
      throw new Fault('CONFNOTALL', 'Only a parameter may be a conformant array', at);
    case 'pointer':
      return pointerTo(t, denoter.target);
    case 'array': {
      const { index, isPacked } = denoter;
      if (!isFormal || index.kind !== 'bounds')
        return T.arrayType(ordinalOf(t, index), sizedTypeOf(t, denoter.element), isPacked);
      const range = { ...ordinalOf(t, index.type), low: 'low', high: 'high' };
      return {
        ...T.arrayType(range, typeOf(t, denoter.element, true), isPacked),
        bounds: [index.low.name, index.high.name],
      };
    }
    case 'varying':
      if (isFormal && denoter.capacity.kind === 'name')
        return { ...T.varyingType('capacity'), bound: denoter.capacity.name };
      return varyingOf(t, boundOf(t, denoter.capacity));
    case 'record': {
      const layout = new RecordLayout(t, denoter.isPacked);
      const fields = layout.place(denoter.list);
      return T.recordType(fields, T.roundUp(T.bytesIn(layout.end), layout.alignment), layout.alignment);
    }
    case 'set': {
      const element = ordinalOf(t, denoter.element);
      const bits = Math.max(Math.min(Number(element.high), LARGEST_MEMBER) + 1, 1) || 256;
      const unit = denoter.isPacked ? 8 : bits <= 32 ? 32 : 64;
      return { kind: 'set', element, size: Number(T.roundUp(bits, unit)) / 8, alignment: denoter.isPacked ? 1 : 4 };
    }
    case 'file':
      return { ...T.TEXT, isText: false, element: sizedTypeOf(t, denoter.element) };
  }
}

function subrange(t: Translator, first: Value, last: Value): T.Ordinal {
  if (!T.isCompatible(first.type, last.type)) throw mismatch(T.describe(first.type), last);
  const [low, high] = [amountOf(first), amountOf(last)];
  if (Number(low) > Number(high) + (t.scope.find(IN_SCHEMA) ? 1 : 0))
    throw new Fault('LOWGTRHIGH', 'The lower bound is greater than the upper bound');
  const { type } = asOrdinal(Number(last.type.size) >= Number(first.type.size) ? last : first);
  return { ...type, low, high, initial: undefined, hasInitial: false };
}

export function varyingOf(t: Translator, capacity: Value): T.Varying {
  const amount = amountOf(capacity);
  if (Number(amount) < 0 || Number(amount) > T.LONGEST_STRING)
    throw new Fault('VARYSIZE', 'A string may have from 0 to 65535 characters');
  return { ...T.varyingType(amount), alignment: t.settings.isByteAligned ? 1 : 2 };
}

/** The target may be declared later. */
function pointerTo(t: Translator, denoter: Denoter): T.Type {
  const { scope } = t;
  let known = denoter.kind === 'named' ? undefined : typeOf(t, denoter);
  const target = (): T.Type => {
    known ??= t.within(scope, () => typeOf(t, denoter));
    return known;
  };
  t.pointers.push(() => t.guard(denoter.at, target));
  return { kind: 'pointer', size: 4, alignment: 4, target };
}

export function schemaOf(t: Translator, { discriminants, type: denoter }: TypeDeclaration): T.Schema {
  const { scope } = t;
  const formals = (discriminants ?? []).flatMap(({ names, type }) =>
    names.map(({ name }) => ({ name, type: ordinalOf(t, type) })),
  );
  let isBusy = false;
  const schema: T.Schema = {
    kind: 'schema',
    size: 4,
    alignment: 4,
    formals,
    discriminate(values) {
      if (isBusy) throw new Fault('RECURSCH', 'A schema must not contain itself', denoter.at);
      const known = new Map(
        formals.map(({ name, type }, place) => [name, { ...(values[place] as Value), type, isVariable: false }]),
      );
      const inner = new Scope(scope);
      inner.names.set(IN_SCHEMA, { kind: 'faulty' });
      for (const [name, value] of known) inner.names.set(name, { kind: 'value', value });
      isBusy = true;
      try {
        return { ...t.within(inner, () => sizedTypeOf(t, denoter)), schema, discriminants: known };
      } finally {
        isBusy = false;
      }
    },
  };
  return schema;
}

class RecordLayout {
  /** In bits. */
  end: T.Amount = 0;
  alignment = 1;
  private readonly names = new Set<string>();

  constructor(
    private readonly t: Translator,
    private readonly isPacked: boolean,
  ) {}

  place({ fields, variants }: FieldList): T.Fields {
    const { t } = this;
    const fixed = fields.flatMap(({ names, type: denoter }) => {
      const type = sizedTypeOf(t, denoter);
      return names.map(({ name }) => this.field(name, type, denoter));
    });
    if (!variants) return { fixed, arms: [] };
    const tag = variants.tag ? this.field(variants.tag.name, sizedTypeOf(t, variants.type), variants.type) : undefined;
    const start = this.end;
    let longest = start;
    const arms = variants.arms.map(({ labels, list }) => {
      this.end = start;
      const arm = { labels: labels.map((label) => rangeOf(t, label)), fields: this.place(list) };
      const most = Math.max(Number(longest), Number(this.end));
      longest = Number.isNaN(most) ? `(${longest} > ${this.end} ? ${longest} : ${this.end})` : most;
      return arm;
    });
    this.end = longest;
    return { fixed, tag, arms };
  }

  private field(name: string, type: T.Type, { attributes, at }: Denoter): T.Field {
    const { t, isPacked } = this;
    if (this.names.has(name)) throw new Fault('REDECL', `${name} is already a field of this record`, at);
    this.names.add(name);
    const isSmall = Number(type.size) <= 4;
    const isBitAligned = type.kind === 'ordinal' && isPacked && isSmall && typeof this.end === 'number';
    const isAsked = !!findAttribute(attributes, 'ALIGNED');
    const alignment = !isAsked && (t.settings.isByteAligned || (isPacked && isSmall)) ? 1 : type.alignment;
    const given = findAttribute(attributes, 'POS');
    const next = isBitAligned && !isAsked ? this.end : T.roundUp(this.end, alignment * 8);
    const position = given ? numberIn(t, given, 0) : next;
    const bits = type.kind === 'ordinal' && (isBitAligned || (given && type.bits)) ? T.packedBits(type) : undefined;
    this.end = T.plus(position, bits ?? T.times(type.size, 8));
    this.alignment = Math.max(this.alignment, alignment);
    const keyed = findAttribute(attributes, 'KEY');
    const key = keyed && {
      number: keyed.args[0]?.kind === 'number' ? numberIn(t, keyed, 0) : 0,
      options: keyed.args.flatMap((each) => (each.kind === 'name' ? each.name : [])),
    };
    if (Number(position) % 8 && type.kind !== 'ordinal')
      throw new Fault('UNALIGNED', `${name} must begin at a whole byte`, at);
    if (type.kind !== 'ordinal' || (bits === undefined && !(Number(position) % 8)))
      return { name, type, position, key };
    const width = bits ?? type.size * 8;
    if (width === 0) return { name, type: T.fixedString(0), position: T.roundUp(position, 8) };
    const isWhole = Number(position) % 8 === 0 && [8, 16, 32, 64].includes(width);
    return isWhole ? { name, type: { ...type, size: width / 8 }, position, key } : { name, type, position, width };
  }
}

/** Values of structured types: `T[1..3: 0; OTHERWISE 1]`, the older `(3 OF 0, 1)`, and ZERO. */
import { Fault } from '../fault.ts';
import type { Argument, Component, Expression } from '../parse/syntax.ts';
import { rangeOf } from './denoters.ts';
import { evaluate } from './expressions.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import { assign, constantOf, convert, imageValue, numberValue, textOf, type Value, variableAt } from './values.ts';

const LARGEST_CONSTRUCTOR = 2 ** 26;

function isZero(t: Translator, expression: Expression): boolean {
  return expression.kind === 'name' && expression.name === 'ZERO' && t.scope.find('ZERO')?.kind === 'predeclared';
}

/** An expression where a type is expected, which a constructor then need not name. */
export function valueFor(t: Translator, expression: Expression, type: T.Type): Value {
  if (isZero(t, expression)) return T.isScalar(type) ? numberValue(0, type) : new Image(t, type).value();
  if (type.kind !== 'array' && type.kind !== 'record') return evaluate(t, expression);
  if (expression.kind === 'brackets') return construct(t, type, expression);
  if (expression.kind !== 'parentheses' || T.isConformant(type)) return evaluate(t, expression);
  const [only, second] = expression.args;
  if (only?.value && !second && !only.count && only.value.kind !== 'parentheses' && !isZero(t, only.value)) {
    const inner = evaluate(t, only.value);
    if (T.isString(type) ? T.isString(inner.type) : inner.type.kind === type.kind && inner.type.size === type.size)
      return inner;
  }
  return construct(t, type, expression);
}

export function construct(
  t: Translator,
  type: T.Type,
  contents: { components: readonly Component[] } | { args: readonly Argument[] },
): Value {
  const image = new Image(t, type);
  if (type.kind === 'array') {
    if ('args' in contents) image.listElements(type, contents.args);
    else image.labelElements(type, contents.components);
  } else if (type.kind === 'record') {
    if ('args' in contents) image.listFields(type, contents.args);
    else image.labelFields(type, contents.components);
  } else throw new Fault('NOTSTRUCT', `There is no constructor for ${T.describe(type)}`);
  return image.value();
}

/** What a variable of a type that `hasInitial` begins with. */
export function initialValue(t: Translator, type: T.Type): Value {
  if (type.initial) return type.initial();
  const image = new Image(t, type);
  if (type.kind === 'array') image.repeat(type, 0, Number(T.countOf(type.index)), initialValue(t, type.element));
  if (type.kind === 'record') {
    for (const field of type.all.values())
      if (field.type.hasInitial) image.putField(field, initialValue(t, field.type));
  }
  return image.value();
}

/** The bytes of a value, as far as they are constant, and the assignments that make up the rest. */
class Image {
  private readonly bytes: Buffer;
  private readonly steps: string[] = [];
  private copy: Value | undefined;

  constructor(
    private readonly t: Translator,
    private readonly type: T.Type,
  ) {
    if (!(Number(type.size) <= LARGEST_CONSTRUCTOR))
      throw new Fault('CONSTRSIZE', 'A constructor needs a type of a constant size, of at most 64 megabytes');
    this.bytes = Buffer.alloc(Number(type.size));
  }

  value(): Value {
    const { t, type, copy } = this;
    const constant = imageValue(t, type, this.bytes);
    return copy
      ? { type, code: `(*(${assign(t, copy, constant)}, ${this.steps.join(', ')}, &${copy.code}))` }
      : constant;
  }

  listElements(type: T.ArrayType, args: readonly Argument[]): void {
    let next = 0;
    for (const { value, count } of args) {
      const times = count ? constantOf(evaluate(this.t, count)) : 1;
      if (value) this.repeat(type, next, times, valueFor(this.t, value, type.element));
      next += times;
    }
    if (next < Number(T.countOf(type.index))) throw new Fault('TOOFEWVAL', 'The constructor has too few values');
  }

  labelElements(type: T.ArrayType, components: readonly Component[]): void {
    // OTHERWISE is last, and the others are laid over it.
    for (const { labels, value } of components.toReversed()) {
      if (!value) throw new Fault('SYNCOLON', 'Syntax: ":" expected', labels[0]?.low.at);
      const element = valueFor(this.t, value, type.element);
      if (labels.length === 0) this.repeat(type, 0, Number(T.countOf(type.index)), element);
      for (const [low, high] of labels.map((label) => rangeOf(this.t, label)))
        this.repeat(type, low - Number(type.index.low), high - low + 1, element);
    }
  }

  listFields(type: T.RecordType, args: readonly Argument[]): void {
    const { t } = this;
    const rest = args.flatMap(({ value }) => value ?? []);
    const next = (wanted: T.Type): Value => {
      const expression = rest.shift();
      if (!expression) throw new Fault('TOOFEWVAL', 'The constructor has too few values');
      return valueFor(t, expression, wanted);
    };
    for (let fields: T.Fields | undefined = type.fields; fields; ) {
      for (const field of fields.fixed) this.putField(field, next(field.type));
      if (fields.arms.length === 0 || rest.length === 0) break;
      const selector = next(fields.tag?.type ?? T.INTEGER);
      const chosen = constantOf(selector);
      if (fields.tag) this.putField(fields.tag, selector);
      const isChosen = ({ labels }: T.Fields['arms'][0]): boolean =>
        labels.length === 0 || labels.some(([low, high]) => low <= chosen && chosen <= high);
      fields = fields.arms.find(isChosen)?.fields;
    }
    if (rest.length > 0) throw new Fault('TOOMANYVAL', 'The constructor has too many values', rest[0]?.at);
  }

  labelFields(type: T.RecordType, components: readonly Component[]): void {
    for (const { labels, value } of components) {
      for (const { low } of labels) {
        const field = low.kind === 'name' ? type.all.get(low.name) : undefined;
        if (!field || !value) throw new Fault('NOTAFIELD', 'A field of the record and its value are needed', low.at);
        this.putField(field, valueFor(this.t, value, field.type));
      }
    }
  }

  repeat(type: T.ArrayType, first: number, count: number, value: Value): void {
    if (first < 0 || first + count > Number(T.countOf(type.index)))
      throw new Fault('TOOMANYVAL', 'The constructor has values outside the array');
    const stride = type.width ?? Number(T.strideOf(type.element)) * 8;
    for (let place = first; place < first + count; place++) this.put(place * stride, type.element, value, type.width);
  }

  putField({ position, type, width }: T.Field, value: Value): void {
    this.put(Number(position), type, value, width);
  }

  private put(position: number, type: T.Type, given: Value, width?: number): void {
    const { t } = this;
    const value = T.isScalar(type) ? convert(t, given, type) : given;
    if (this.putConstant(position, type, value, width)) return;
    this.copy ??= t.temporary(this.type);
    const start = `(char *)&${this.copy.code}`;
    if (width) this.steps.push(`pas$insert(${start}, ${position}, ${width}, ${value.code})`);
    else this.steps.push(assign(t, variableAt(t, type, `${start} + ${position / 8}`), value));
  }

  private putConstant(position: number, type: T.Type, value: Value, width = Number(type.size) * 8): boolean {
    const { bytes } = this;
    const { constant } = value;
    const offset = position / 8;
    const text = T.isScalar(type) || !T.isString(type) ? undefined : textOf(value);
    if (text !== undefined) {
      const capacity = Number(T.capacityOf(type));
      if (text.length > capacity) throw new Fault('STRTOOLONG', `The string is longer than ${capacity} characters`);
      if (type.kind === 'varying') bytes.write(text, bytes.writeUInt16LE(text.length, offset), 'latin1');
      else bytes.write(text.padEnd(capacity), offset, 'latin1');
    } else if (Buffer.isBuffer(constant) && T.isCompatible(type, value.type)) {
      constant.copy(bytes.fill(0, offset, offset + Number(type.size)), offset, 0, Number(type.size));
    } else if (typeof constant !== 'number' || !T.isScalar(type)) return false;
    else if (type.kind === 'real' && type.size === 4) bytes.writeFloatLE(constant, offset);
    else if (type.kind === 'real') bytes.writeDoubleLE(constant, offset);
    else if (position % 8 === 0 && width === 32) bytes.writeInt32LE(constant | 0, offset);
    else writeBits(bytes, position, width, BigInt(constant));
    return true;
  }
}

function writeBits(bytes: Buffer, position: number, width: number, number: bigint): void {
  for (let bit = 0; bit < width; bit++) {
    const [offset, mask] = [(position + bit) >> 3, 1 << ((position + bit) & 7)];
    const others = (bytes[offset] ?? 0) & ~mask;
    bytes[offset] = (number >> BigInt(bit)) & 1n ? others | mask : others;
  }
}

/** Values as EXAMINE and EVALUATE show them. */

import { C } from '../languages/c.ts';
import type { Language } from '../languages/language.ts';
import type { View } from '../view.ts';
import { bytesOf, scalarOf, textOf } from './memory.ts';
import { elementsOf, fieldOf, type Operand, subscriptText } from './operand.ts';
import { decode, decodeComplex, dimensionsOf, isText, type Scalar, type Type } from './types.ts';

export function formatInteger(value: bigint, size: number, radix: number): string {
  if (radix === 10) return `${value}`;
  const width = Math.ceil((8 * size) / Math.log2(radix));
  const digits = BigInt.asUintN(8 * size, value)
    .toString(radix)
    .toUpperCase()
    .padStart(width, '0');
  return radix === 2 ? digits.replace(/.{16}(?=.)/g, '$& ') : digits.replace(/^[A-F]/, '0$&');
}

function formatFloat(value: number, size: number): string {
  if (!Number.isFinite(value)) return `${value}`;
  const digits = size === 4 ? 7 : 15;
  const isPlain = value === 0 || (Math.abs(value) >= 0.1 && Math.abs(value) < 10 ** digits);
  const text = isPlain ? value.toPrecision(digits) : value.toExponential(digits);
  return text.replace(/e([+-])(\d+)/, (_, sign, exponent: string) => `E${sign}${exponent.padStart(2, '0')}`);
}

/** Control characters are shown as dots. */
function quoted(text: string, { quote }: Language): string {
  return quote + text.replace(/[\0-\x1f\x7f]/g, '.') + quote;
}

export function formatScalar(type: Type, value: Scalar, radix: number): string {
  if (typeof value === 'number') return formatFloat(value, type.size);
  if (radix === 10 && type.kind === 'logical') return value ? 'True' : 'False';
  const name = radix === 10 && type.kind === 'enumeration' ? type.names[`${value}`] : undefined;
  return name ?? formatInteger(value, type.size, radix);
}

/** An unsigned char is a small number more often than a letter, and in another radix so is any char. */
export function isAggregate(type: Type, radix = 10): boolean {
  if (type.kind !== 'array') return type.kind === 'record';
  return !isText(type) || radix !== 10 || type.element.name === 'unsigned char';
}

/** For all but aggregates. */
export async function formatValue(view: View, operand: Operand, radix: number): Promise<string> {
  const { type } = operand;
  if (isText(type)) return quoted(await textOf(view, operand), view.settings.language);
  if (type.kind === 'routine' || type.kind === 'instruction')
    return formatInteger(BigInt(operand.address ?? 0), view.addressSize, radix);
  if (type.kind !== 'float' && type.kind !== 'complex') return formatScalar(type, await scalarOf(view, operand), radix);
  const bytes = await bytesOf(view, operand);
  if (radix !== 10)
    return formatScalar(type, decode({ kind: 'integer', size: type.size, isSigned: false }, bytes), radix);
  if (type.kind === 'float') return formatScalar(type, decode(type, bytes), radix);
  const parts = decodeComplex(bytes).map((part) => formatFloat(Number(part), type.size / 2));
  return `(${parts.join(',')})`;
}

/** The name of an array has its bounds after it. */
export function titleOf({ type, language }: Operand, name: string): string {
  const bounds = dimensionsOf(type).map(({ low, high }) => `${low}:${high < low ? '*' : high}`);
  return bounds.length > 0 ? name + subscriptText(bounds, language) : name;
}

/** The components of an aggregate, in order. A run of equal elements is one component, labelled `[1]-[5]`. */
export async function* componentsOf(view: View, operand: Operand): AsyncGenerator<{ label: string; part: Operand }> {
  const { type, language = C } = operand;
  const whole = { ...operand, bytes: await bytesOf(view, operand) };
  if (type.kind === 'record') {
    for (const field of type.fields)
      yield { label: language.names.shown(field.name) || '(unnamed)', part: fieldOf(whole, field) };
    return;
  }
  let run: { first: string; label: string; part: Operand & { bytes: Buffer } } | undefined;
  for (const { label, element } of elementsOf(whole, dimensionsOf(type))) {
    const bytes = element.bytes ?? (await bytesOf(view, element));
    if (run?.part.bytes.equals(bytes)) {
      run.label = `${run.first}-${label}`;
      continue;
    }
    await view.checkpoint();
    if (run) yield run;
    run = { first: label, label, part: { ...element, bytes } };
  }
  if (run) yield run;
}

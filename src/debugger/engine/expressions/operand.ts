/** What an expression gives: a value, or a place that holds one. */

import { C } from '../languages/c.ts';
import type { Language } from '../languages/language.ts';
import { type ArrayType, encode, type Field, isSigned, type Scalar, type Type, unsignedOf } from './types.ts';

export interface Operand {
  readonly type: Type;
  /** Its path name, with any subscripts and members. */
  readonly name?: string | undefined;
  readonly address?: number | undefined;
  /** Its contents, where they are known already. */
  readonly bytes?: Buffer | undefined;
  /** For a bit field: where it is, counted from `address`. */
  readonly bits?: { readonly offset: number; readonly size: number } | undefined;
  /** gdb's name for a register, or for a variable that is kept in one. */
  readonly register?: string | undefined;
  readonly variable?: string | undefined;
  /** The frame that it belongs to, unless it is static. */
  readonly level?: number | undefined;
  /** That of its declaration, which says how its subscripts and members are written. */
  readonly language?: Language | undefined;
}

export function constant(type: Type, value: Scalar): Operand {
  return { type, bytes: encode(type, value) };
}

export function bitsOf(type: Type, bytes: Buffer, { offset, size }: { offset: number; size: number }): Buffer {
  return encode(type, (isSigned(type) ? BigInt.asIntN : BigInt.asUintN)(size, unsignedOf(bytes) >> BigInt(offset)));
}

/** A part of an aggregate, so many bytes into it. */
export function partOf(whole: Operand, offset: number, type: Type, name: string | undefined): Operand {
  const { address, bytes, level, language } = whole;
  const isHeld = bytes && offset >= 0 && offset + type.size <= bytes.length;
  return {
    type,
    name,
    level,
    language,
    address: address === undefined ? undefined : address + offset,
    bytes: isHeld ? bytes.subarray(offset, offset + type.size) : undefined,
  };
}

export function fieldOf(whole: Operand, { name, offset, bits, type }: Field): Operand {
  const shown = whole.language?.names.shown(name) ?? name;
  const part = partOf(
    whole,
    Math.floor(offset / 8),
    type,
    whole.name && (name ? `${whole.name}.${shown}` : whole.name),
  );
  if (!bits) return part;
  const place = { offset: offset % 8, size: bits };
  const held = whole.bytes?.subarray(Math.floor(offset / 8), Math.ceil((offset + bits) / 8));
  return { ...part, bits: place, bytes: held && bitsOf(type, held, place) };
}

/** `subscripts` are from the outermost dimension in. */
export function subscriptText(subscripts: readonly (string | number)[], { arrays }: Language = C): string {
  const [open, close] = arrays.brackets;
  return open + (arrays.isColumnMajor ? subscripts.toReversed() : subscripts).join(',') + close;
}

/** Each element in storage order, with its subscripts. An array of unknown extent shows its first. */
export function* elementsOf(
  whole: Operand,
  dimensions: readonly ArrayType[],
  outer: readonly number[] = [],
  offset = 0,
): Generator<{ label: string; element: Operand }> {
  const { low, high, stride, element } = dimensions[outer.length] as ArrayType;
  for (let index = low; index <= Math.max(high, low); index++) {
    const subscripts = [...outer, index];
    const at = offset + (index - low) * stride;
    if (subscripts.length < dimensions.length) {
      yield* elementsOf(whole, dimensions, subscripts, at);
    } else {
      const label = subscriptText(subscripts, whole.language);
      yield { label, element: partOf(whole, at, element, whole.name && whole.name + label) };
    }
  }
}

/**
 * A line with `'symbol'` in it is different text at each round, yet mostly the same command. So it is compiled once,
 * with a hole (a private-use character) where each value goes, and the compiled form is used whenever the values
 * cannot change the parse: inside quotes any value without a quotation mark, and outside them a plain word. Where the
 * parse depends on which word it is, as for a verb or an operator, the compiler throws NEEDS_TEXT.
 *
 * A file specification is no plain word, but to a verb's parser it is as harmless. So a line that meets one is compiled
 * a second time, with wide holes, which may not stand in the name of a symbol or a label.
 */
import { toText, type Value } from '../system/values.ts';

const FIRST_HOLE = 0xe000;
const HOLE = /[\ue000-\uefff]/;
const HOLES = new RegExp(HOLE, 'g');
export const MAXIMUM_HOLES = 0x1000;

export const NEEDS_TEXT: unique symbol = Symbol('the text is needed');

export function holeCharacter(index: number): string {
  return String.fromCharCode(FIRST_HOLE + index);
}

export function hasHoles(text: string): boolean {
  return HOLE.test(text);
}

/** The indexes of a text's holes. */
export function holesIn(text: string): number[] {
  return text.match(HOLES)?.map((hole) => hole.charCodeAt(0) - FIRST_HOLE) ?? [];
}

/** To a verb's scanner a quotation mark after a caret or within brackets opens no string, though to substitution it does. */
export function checkQuotes(text: string): void {
  if (hasHoles(text) && /\^"|\[[^\]]*"/.test(text)) throw NEEDS_TEXT;
}

export function fitsHole(value: Value, isQuoted: boolean): boolean {
  if (typeof value === 'number') return isQuoted || value >= 0;
  return isQuoted ? !value.includes('"') : /^[\w$]+$/.test(value);
}

const SPECIFICATION = /^(?=[\w$[])(?:[\w$.;:*%-]|\[[\w$.*%-]*\])+$/;
const PLAIN_DIRECTORY = /\[[\w$.*%\ue000-\uefff-]*\]/g;

export function fitsWideHole(value: Value): boolean {
  return typeof value === 'string' && SPECIFICATION.test(value);
}

/** A value's brackets must not be able to close one of the line's own, or be escaped by it. */
export function takesWideHoles(text: string): boolean {
  return !/[[^]/.test(text.replace(PLAIN_DIRECTORY, ''));
}

/** Gives a text with its holes filled from `values`, as they are at the time. */
export function filler(text: string, values: readonly Value[], spell = toText): () => string {
  const holes = holesIn(text);
  if (holes.length === 0) return () => text;
  const [start = '', ...literals] = text.split(HOLES);
  const [only = 0] = holes;
  const [end = ''] = literals;
  if (holes.length === 1) return () => start + spell(values[only] as Value) + end;
  return () => {
    let filled = start;
    for (let at = 0; at < holes.length; at++) filled += spell(values[holes[at] as number] as Value) + literals[at];
    return filled;
  };
}

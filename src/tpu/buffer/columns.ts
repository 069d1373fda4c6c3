/** Where the characters of a line fall on the screen. Columns count from 0 here, and from 1 in the language. */
import { displayWidth } from '../../terminal/characters.ts';
import { encodeText } from '../../text/characters.ts';

/** A stop every so many columns, or the stops themselves, counted from 1. */
export type TabStops = number | readonly number[];

const NOT_PLAIN = /[^\0-\x08\n-\u02ff]/;
const widths = new Map<number, number>();

export function nextTabStop(column: number, stops: TabStops): number {
  if (typeof stops === 'number') return column + stops - (column % stops);
  return (stops.find((stop) => stop > column + 1) ?? column + 2) - 1;
}

/** The column after a character that is at `column`. */
export function columnPast(code: number, column: number, stops: TabStops): number {
  if (code < 0x300) return code === 9 ? nextTabStop(column, stops) : column + 1;
  // Measured after a letter, on which a combining mark takes no room.
  const width = widths.get(code) ?? displayWidth(encodeText(`a${String.fromCodePoint(code)}`)) - 1;
  widths.set(code, width);
  return column + width;
}

export function columnOfOffset(text: string, offset: number, margin: number, stops: TabStops): number {
  const before = text.slice(0, offset);
  if (!NOT_PLAIN.test(before)) return margin + before.length;
  let column = margin;
  for (const character of before) column = columnPast(character.codePointAt(0) as number, column, stops);
  return column;
}

/** The offset of the character that covers a column; the length if the line ends before it. */
export function offsetOfColumn(text: string, column: number, margin: number, stops: TabStops): number {
  const plain = Math.max(0, Math.min(column - margin, text.length));
  if (!NOT_PLAIN.test(text.slice(0, plain + 1))) return plain;
  let offset = 0;
  let reached = margin;
  for (const character of text) {
    reached = columnPast(character.codePointAt(0) as number, reached, stops);
    if (reached > column) break;
    offset += character.length;
  }
  return offset;
}

/** A stretch of a text, by offsets from 0. `end` is just past it, so `text.slice(start, end)` cuts it out. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Both count from 1. A column counts bytes, and a tab is one. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** For what was not written in the text, such as a default value. */
export const NOWHERE: Span = { start: 0, end: 0 };

export function spanAt(start: number, length: number): Span {
  return { start, end: start + length };
}

/** The place of an offset in a text of many lines. */
export function positionIn(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1) ?? '').length + 1 };
}

import { characterCount, stepCharacters } from '../../text/characters.ts';
import { comparePositions, type Mark, type Position } from '../../text/mark.ts';
import type { EditBuffer } from './edit-buffer.ts';

export type Video = 'NONE' | 'BOLD' | 'BLINK' | 'REVERSE' | 'UNDERLINE';

/** Where a cursor is that is on no character: beyond a line's end, left of its margin, inside a tab, or below the text. */
export interface Free {
  readonly column: number;
  /** How far below the end of the buffer. */
  readonly rows: number;
}

export class Marker {
  readonly type = 'MARKER';
  private removed = false;

  constructor(
    readonly buffer: EditBuffer,
    readonly mark: Mark,
    readonly video: Video = 'NONE',
    readonly free: Free | undefined = undefined,
  ) {}

  get deleted(): boolean {
    return this.removed || this.buffer.deleted;
  }

  set deleted(deleted: boolean) {
    this.removed = deleted;
  }

  compare(other: Marker): number {
    const order = comparePositions(this.mark, other.mark);
    if (order !== 0 || this.free === other.free) return order;
    return (this.free?.rows ?? 0) - (other.free?.rows ?? 0) || this.column - other.column;
  }

  equals(other: Marker): boolean {
    return this.buffer === other.buffer && this.compare(other) === 0;
  }

  get column(): number {
    return this.free?.column ?? this.buffer.columnOf(this.mark);
  }
}

/** Text in a buffer, from one place up to another. */
export interface Stretch {
  readonly buffer: EditBuffer;
  readonly from: Position;
  readonly to: Position;
}

/**
 * In the language a range includes the character of its last marker. Here it ends after that character, with a mark that
 * holds to it: the same thing, but it can also be empty, as a range is once its text has been erased.
 */
export class Range implements Stretch {
  readonly type = 'RANGE';
  from: Mark;
  private end: Mark;
  private removed = false;

  /** With `toEnd`, its last marker is the end of the buffer, and so it takes in lines that are added there. */
  constructor(
    public buffer: EditBuffer,
    from: Position,
    to: Position,
    public video: Video = 'NONE',
    toEnd = false,
  ) {
    this.from = buffer.text.mark(from.line, from.offset);
    this.end = buffer.text.mark(to.line, to.offset, !toEnd);
  }

  /** From one character through another, given in either order. */
  static through(buffer: EditBuffer, one: Position, other: Position, video?: Video): Range {
    const [first, last] = comparePositions(one, other) <= 0 ? [one, other] : [other, one];
    return new Range(buffer, first, buffer.after(last), video, last.line === buffer.text.lineCount);
  }

  get deleted(): boolean {
    return this.removed || this.buffer.deleted;
  }

  set deleted(deleted: boolean) {
    this.removed = deleted;
  }

  get to(): Position {
    return comparePositions(this.end, this.from) < 0 ? this.from : this.end;
  }

  /** The place of its last character. */
  get last(): Position {
    const { to, buffer } = this;
    if (!this.end.stays || comparePositions(this.from, to) === 0) return to;
    if (to.offset === 0) return buffer.text.endOf(to.line - 1);
    return { line: to.line, offset: stepCharacters(buffer.text.line(to.line), to.offset, -1) };
  }

  become(other: Range): void {
    this.buffer = other.buffer;
    this.from = other.from;
    this.end = other.end;
  }

  equals(other: Range): boolean {
    const sameEnds = comparePositions(this.from, other.from) === 0 && comparePositions(this.to, other.to) === 0;
    return this.buffer === other.buffer && sameEnds;
  }
}

export function linesOf({ buffer, from, to }: Stretch): string[] {
  return buffer.text.slice(from, to);
}

/** The text of a string, range or buffer, with `lineBreak` for each of its line breaks. */
export function textOf(source: string | Stretch, lineBreak = ''): string {
  return typeof source === 'string' ? source : linesOf(source).join(lineBreak);
}

/** Line breaks are not counted. */
export function lengthOf(source: string | Stretch): number {
  if (typeof source === 'string') return characterCount(source);
  return linesOf(source).reduce((sum, line) => sum + characterCount(line), 0);
}

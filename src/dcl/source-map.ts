/**
 * From a command's text back to the records that it was read from. The text of
 *
 *     $ again: COPY a.txt -  ! the original
 *         b.txt
 *
 * is ` COPY a.txt     b.txt`, in which the span 16 to 21 is line 2, columns 5 to 10. Syntax nodes hold only such spans;
 * a map is made when someone asks for a place, so running a procedure never pays for one.
 */
import type { Position, Span } from '../system/span.ts';
import { readCommand } from './reader.ts';

/** `end` is just past the last character. */
export interface Range {
  readonly start: Position;
  readonly end: Position;
}

/** One record's share of the text, and where in the file it begins. */
interface Part extends Span, Position {}

export class SourceMap {
  readonly label: Range | undefined;
  private readonly parts: Part[] = [];

  /** `index` is that of the command's first record, from 0. */
  constructor(records: readonly string[], index: number) {
    const { label, lead, parts } = readCommand(records, index);
    let start = 0;
    for (const [at, { length }] of parts.entries()) {
      this.parts.push({ start, end: start + length, line: index + at + 1, column: at === 0 ? lead.length + 1 : 1 });
      start += length;
    }
    if (label === undefined) return;
    const end = lead.slice(0, -1).trimEnd().length + 1;
    this.label = { start: { line: index + 1, column: end - label.length }, end: { line: index + 1, column: end } };
  }

  /** From a span's first character to its last, with any hyphens and comments between them. */
  rangeOf({ start, end }: Span): Range {
    const first = this.parts.find((part) => start < part.end) ?? (this.parts.at(-1) as Part);
    const last = this.parts.find((part) => end <= part.end && end > start) ?? first;
    return { start: positionOf(start, first), end: positionOf(end, last) };
  }

  /** The span's own characters alone: a range for each record that has some. */
  piecesOf({ start, end }: Span): Range[] {
    return this.parts
      .filter((part) => Math.max(start, part.start) < Math.min(end, part.end))
      .map((part) => ({
        start: positionOf(Math.max(start, part.start), part),
        end: positionOf(Math.min(end, part.end), part),
      }));
  }

  /** The other way. Undefined in the label, in a comment, or on a line of another command. */
  offsetAt({ line, column }: Position): number | undefined {
    const part = this.parts.find((each) => each.line === line);
    if (!part || column < part.column) return undefined;
    const offset = part.start + column - part.column;
    return offset <= part.end ? offset : undefined;
  }
}

function positionOf(offset: number, { start, line, column }: Part): Position {
  return { line, column: column + offset - start };
}

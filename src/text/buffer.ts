/**
 * The text that EDT and TPU edit: lines of Unicode, each followed by a line break.
 *
 * Lines count from 0. Line `lineCount` is the end of the buffer, the editors' [EOB]: it reads as empty, may hold marks,
 * and never takes text, since whatever is put there becomes a line above it.
 *
 *     const text = new TextBuffer(bytes);
 *     const mark = text.mark(3, 0);
 *     text.replace({ line: 0, offset: 2 }, { line: 1, offset: 0 }, ['one', 'two']);   // mark.line is still 3
 *     write(text.save());
 */
import type { TextFormat } from '../rms/encoding.ts';
import { Block } from './block.ts';
import { BlockList } from './block-list.ts';
import { type CharacterSet, type FileFormat, readFormat, withLineEnd, writeFormat } from './format.ts';
import { encodeLines, formAt, joinForms, sliceForms } from './lines.ts';
import { Mark, type Position, startOf } from './mark.ts';

const BLOCK_BYTES = 16_384;
const BLOCK_LINES = 256;
const MOST_BLOCK_LINES = 1024;

/** The arguments of a `replace`: enough to make the change again. */
export interface Change {
  readonly from: Position;
  readonly to: Position;
  readonly lines: readonly string[];
}

/** `Data` is whatever an editor attaches to a line. */
export class TextBuffer<Data = never> {
  /** Rises with every change. */
  changes = 0;
  /** Told of each change just before it is made, while the text that it removes can still be read. */
  onChange: ((change: Change) => void) | undefined = undefined;
  readonly format: FileFormat;

  private readonly blocks = new BlockList<Data>();
  private count = 0;
  /** The file, until the first change. From then on it is kept only by the blocks that still need it. */
  private unchanged: Buffer | undefined;

  /** Reads a file's bytes, which it keeps and which must not change. Only the lines that are used get decoded. */
  constructor(file: Buffer = Buffer.alloc(0), characterSet?: CharacterSet) {
    const { format, body } = readFormat(file, characterSet);
    this.unchanged = file;
    this.format = format;
    const blocks = this.blocksOfBytes(body);
    for (const block of blocks) this.count += block.count;
    this.blocks.splice(0, 0, [...blocks, Block.ofLines(this.blocks, [''], format.form)]);
    this.resetData();
  }

  get lineCount(): number {
    return this.count;
  }

  get end(): Position {
    return { line: this.count, offset: 0 };
  }

  /** The place of a line's break. */
  endOf(line: number): Position {
    return { line, offset: this.line(line).length };
  }

  line(line: number): string {
    const block = this.blocks.holding(line);
    return block.lines[line - block.start] as string;
  }

  /** The lines from `first` up to, not including, `end`. */
  lines(first = 0, end = this.count): string[] {
    const lines: string[] = [];
    for (let line = first; line < end; line++) lines.push(this.line(line));
    return lines;
  }

  /** The text between two positions, in the form that `replace` takes: a line break lies between each two strings. */
  slice(from: Position, to: Position): string[] {
    const lines = this.lines(from.line, to.line);
    lines.push(this.line(to.line).slice(0, to.offset));
    lines[0] = (lines[0] as string).slice(from.offset);
    return lines;
  }

  mark(line: number, offset: number, stays = false): Mark {
    const block = this.blocks.holding(line);
    return new Mark(block.log, line - block.start, offset, stays);
  }

  /**
   * Replaces the text between two positions, and returns the end of the new text. `['']` only deletes, and `['', '']` is
   * a line break. A line keeps its data if its start survives, or if only whole lines come or go above it.
   */
  replace(from: Position, to: Position, lines: readonly string[]): Position {
    // The positions may be marks, which are about to move.
    from = { line: from.line, offset: from.offset };
    to = { line: to.line, offset: to.offset };
    const single = lines.length === 1;
    const end = {
      line: from.line + lines.length - 1,
      offset: (single ? from.offset : 0) + (lines.at(-1) as string).length,
    };
    if (single && from.line === to.line && to.line < this.count) {
      this.splice(from.line, from.offset, to.offset, lines[0] as string);
    } else if (!single || from.line < to.line || end.offset > 0) {
      this.replaceLines(from, to, to.line === this.count && end.offset > 0 ? [...lines, ''] : lines);
    }
    return end;
  }

  /** `replace` within one line that exists: the quickest edit. */
  splice(line: number, from: number, to: number, text: string): void {
    this.onChange?.({ from: { line, offset: from }, to: { line, offset: to }, lines: [text] });
    const block = this.blocks.holding(line);
    const local = line - block.start;
    const old = block.lines[local] as string;
    block.setLine(local, old.slice(0, from) + text + old.slice(to));
    block.edited(local, from, local, to, local, from + text.length);
    this.noteChange();
  }

  /** Puts whole lines above `line`. */
  insertLines(line: number, lines: readonly string[]): void {
    this.replace(startOf(line), startOf(line), [...lines, '']);
  }

  deleteLines(first: number, end: number): void {
    this.replace(startOf(first), startOf(end), ['']);
  }

  /** Rewrites a line that exists. Its marks keep their offsets, as suits a change of case. */
  setLine(line: number, text: string): void {
    this.onChange?.({ from: startOf(line), to: this.endOf(line), lines: [text] });
    const block = this.blocks.holding(line);
    block.setLine(line - block.start, text);
    this.noteChange();
  }

  /**
   * The fast pass: `setLine` for the lines from `first` up to `end`. `change` gets one line or, wherever it can, a run of
   * lines joined by line feeds, with the number of the first. It must return as many lines, and not touch the buffer.
   */
  rewrite(first: number, end: number, change: (text: string, line: number) => string): void {
    for (let line = first; line < end; ) {
      const block = this.blocks.holding(line);
      const whole = line === block.start && line + block.count <= end && !this.onChange;
      const run = whole ? block.text : undefined;
      const old = run ?? this.line(line);
      const text = change(old, line);
      if (text !== old && run !== undefined) {
        block.setText(text);
        this.noteChange();
      } else if (text !== old) {
        this.setLine(line, text);
      }
      line += run === undefined ? 1 : block.count;
    }
  }

  /**
   * The first line that passes the test, from `first` to `last` inclusive, upward if `step` is -1; else -1. The test also
   * gets runs of lines joined by line feeds, and must pass a run if it would pass any line of it.
   */
  findLine(first: number, last: number, step: 1 | -1, test: (text: string) => boolean): number {
    for (let line = first; (last - line) * step >= 0; ) {
      const block = this.blocks.holding(line);
      const { start } = block;
      const beyond = step > 0 ? Math.min(start + block.count, last + 1) : Math.max(start, last) - 1;
      const run = line === first ? undefined : block.text;
      if (run === undefined || test(run)) {
        const { lines } = block;
        for (; line !== beyond; line += step) if (test(lines[line - start] as string)) return line;
      }
      line = beyond;
    }
    return -1;
  }

  /** Undefined for a line that was inserted and has been given none. */
  data(line: number): Data | undefined {
    const block = this.blocks.holding(line);
    return line < this.count ? block.dataAt(line - block.start) : undefined;
  }

  setData(line: number, data: Data | undefined): void {
    const block = this.blocks.holding(line);
    block.allData()[line - block.start] = data;
  }

  /** Gives every line its data at once and at no cost: `initial` is asked later, with the number that the line has now. */
  resetData(initial?: (line: number) => Data): void {
    this.blocks.initialData = initial;
    for (const block of this.blocks.all) {
      block.data = undefined;
      block.origin = block.start;
    }
  }

  /** The file's bytes, in pieces. Lines that were not changed are as they were read, and so is an unchanged file. */
  saveInPieces(): Buffer[] {
    if (this.unchanged) return [this.unchanged];
    const pieces = this.blocks.all.map((block) => block.encode());
    // The end of the buffer is held as a last, empty line, whose line end is no part of the file.
    const last = pieces.pop() as Buffer;
    return writeFormat(this.format, [...pieces, last.subarray(0, last.subarray(0, -1).lastIndexOf(10) + 1)]);
  }

  /** The bytes of a file in the same format that holds other lines, such as a part of this one, or has other line ends. */
  saveLines(lines: string[], lineEnd?: TextFormat['lineEnd']): Buffer[] {
    const format = { ...(lineEnd ? withLineEnd(this.format, lineEnd) : this.format), addedEnd: undefined };
    return writeFormat(format, lines.length > 0 ? [encodeLines(lines, format.form)] : []);
  }

  save(): Buffer {
    return Buffer.concat(this.saveInPieces());
  }

  private noteChange(): void {
    this.changes++;
    this.unchanged = undefined;
  }

  private replaceLines(from: Position, to: Position, text: readonly string[]): void {
    this.onChange?.({ from, to, lines: text });
    const first = this.blocks.holding(from.line);
    const last = this.blocks.holding(to.line);
    const head = from.line - first.start;
    const tail = to.line - last.start;
    const added = text.slice();
    added[0] = (first.lines[head] as string).slice(0, from.offset) + added[0];
    const endOffset = (added.at(-1) as string).length;
    added[added.length - 1] += (last.lines[tail] as string).slice(to.offset);

    if (first.data || last.data || this.blocks.initialData) {
      const data = new Array<Data | undefined>(added.length).fill(undefined);
      if (to.offset === 0 && endOffset === 0 && from.offset === 0) data[data.length - 1] = last.dataAt(tail);
      else if (from.line < this.count) data[0] = first.dataAt(head);
      first.data = joinAround(first.allData(), head, data, last.allData(), tail);
    }
    const isUniform = typeof first.forms === 'number' && first.forms === last.forms;
    const forms = isUniform
      ? first.forms
      : joinForms(
          [sliceForms(first.forms, 0, head), head],
          [formAt(first.forms, head), added.length - 1],
          [sliceForms(last.forms, tail, last.count), last.count - tail],
        );
    const lines = joinAround(first.lines, head, added, last.lines, tail);

    // For the marks, the later blocks first join the first one, and the edit is then made there.
    for (const block of this.blocks.all.slice(first.index + 1, last.index + 1)) {
      block.moved(0, first, block.start - first.start);
      block.discard();
    }
    first.edited(head, from.offset, head + to.line - from.line, to.offset, head + added.length - 1, endOffset);
    first.setLines(lines, forms);
    const gained = added.length - 1 - (to.line - from.line);
    this.count += gained;
    this.noteChange();
    if (first === last && lines.length <= MOST_BLOCK_LINES) this.blocks.resized(first, gained);
    else this.blocks.splice(first.index, last.index + 1, this.divide(first));
  }

  private divide(block: Block<Data>): Block<Data>[] {
    if (block.count <= MOST_BLOCK_LINES) return [block];
    const { lines, forms, data } = block;
    const pieces: Block<Data>[] = [];
    let end = lines.length;
    for (; end >= 2 * BLOCK_LINES; end -= BLOCK_LINES) {
      const start = end - BLOCK_LINES;
      const piece = Block.ofLines(this.blocks, lines.slice(start, end), sliceForms(forms, start, end));
      piece.data = data?.slice(start, end);
      block.moved(start, piece, 0);
      pieces.push(piece);
    }
    block.setLines(lines.slice(0, end), sliceForms(forms, 0, end));
    block.data = data?.slice(0, end);
    return [block, ...pieces.reverse()];
  }

  private blocksOfBytes(body: Buffer): Block<Data>[] {
    const blocks: Block<Data>[] = [];
    for (let start = 0, size = BLOCK_BYTES; start < body.length; ) {
      const window = body.toString('latin1', start, body.indexOf(10, start + size) + 1 || body.length);
      let count = 0;
      let length = 0;
      for (; length < window.length && count < MOST_BLOCK_LINES / 2; count++) length = window.indexOf('\n', length) + 1;
      blocks.push(Block.ofBytes(this.blocks, body.subarray(start, start + length), count, this.format.form));
      start += length;
      // Where lines are short, their number ends a block long before its size does.
      size = Math.min(2 * length, BLOCK_BYTES);
    }
    return blocks;
  }
}

/** What is before `head` in one list, the added items, and what is after `tail` in another. It may reuse the first. */
function joinAround<Item>(first: Item[], head: number, added: Item[], last: Item[], tail: number): Item[] {
  if (first !== last || added.length > BLOCK_LINES) return first.slice(0, head).concat(added, last.slice(tail + 1));
  first.splice(head, tail - head + 1, ...added);
  return first;
}

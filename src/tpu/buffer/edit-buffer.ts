/** The BUFFER type: text, an editing point and settings. Every change that a program makes comes through here. */

import { TPU } from '../../generated/messages/tpu.ts';
import { TextBuffer } from '../../text/buffer.ts';
import { characterCount, stepCharacters } from '../../text/characters.ts';
import { type Mark, type Position, TOP } from '../../text/mark.ts';
import type { Executable, KeyMapList } from '../keys/key-maps.ts';
import { K, type Keyword } from '../keywords.ts';
import type { ChangeJournal } from '../storage/change-journal.ts';
import { columnOfOffset, nextTabStop, offsetOfColumn, type TabStops } from './columns.ts';
import { type Free, Marker, type Stretch, type Video } from './markers.ts';
import type { UndoHistory } from './undo.ts';

/** What SET (RECORD_ATTRIBUTE) sets. A left margin is shown, and written to a file, as blanks that the line lacks. */
export interface RecordAttributes {
  readonly leftMargin: number;
  readonly modifiable: boolean;
  readonly displayValue: number;
}

const PLAIN_RECORD: RecordAttributes = { leftMargin: 1, modifiable: true, displayValue: 0 };
/** A large stretch is copied or erased by this many lines at a time, so that it is never all in strings at once. */
export const LINES_AT_ONCE = 4096;
/** The settings that a new buffer may take from another. */
export class BufferSettings {
  overstrike = false;
  direction: Keyword = K.FORWARD;
  modifiable = true;
  eraseUnmodifiable = true;
  noWrite = false;
  eobText = '[EOB]';
  leftMargin = 1;
  rightMargin = 80;
  leftMarginAction: Executable | undefined = undefined;
  rightMarginAction: Executable | undefined = undefined;
  tabStops: TabStops = 8;
  /** 0 is no limit. */
  maxLines = 0;
  recordMode: Keyword | undefined = undefined;

  constructor(public keyMapList: KeyMapList) {}
}

export class EditBuffer implements Stretch {
  readonly type = 'BUFFER';
  deleted = false;
  modified = false;
  permanent = false;
  system = false;
  /** The file that it was read from, and the one that EXIT writes. */
  fileName = '';
  outputFile = '';

  point: Mark;
  free: Free | undefined = undefined;
  /** The column that MOVE_VERTICAL keeps to, until something else moves the point; else -1. */
  verticalContext = -1;
  /** The marker of SELECT. */
  selection: Marker | undefined = undefined;
  /** Whether any line has ever had attributes; most buffers need never look. */
  hasRecords = false;
  journal: ChangeJournal | undefined = undefined;
  history: UndoHistory | undefined = undefined;

  constructor(
    readonly name: string,
    readonly settings: BufferSettings,
    readonly text: TextBuffer<RecordAttributes> = new TextBuffer(),
  ) {
    this.point = text.mark(0, 0);
  }

  get buffer(): EditBuffer {
    return this;
  }

  get from(): Position {
    return TOP;
  }

  get to(): Position {
    return this.text.end;
  }

  get atEnd(): boolean {
    return this.point.line === this.text.lineCount;
  }

  /** Call it after giving the buffer a journal or a history. */
  watchChanges(): void {
    this.text.onChange = (change) => {
      this.history?.record(change);
      this.journal?.record(change);
    };
  }

  record(line: number): RecordAttributes {
    return (this.hasRecords && this.text.data(line)) || PLAIN_RECORD;
  }

  setRecord(line: number, changes: Partial<RecordAttributes>): void {
    const old = this.record(line);
    const record = { ...old, ...changes };
    if (line >= this.text.lineCount) return;
    if (record.leftMargin !== old.leftMargin) {
      this.history?.record({ from: { line, offset: 0 }, to: { line, offset: 0 }, lines: [''] });
      this.journal?.recordMargin(line, record.leftMargin);
      this.modified = true;
    }
    this.hasRecords = true;
    this.text.setData(line, record);
  }

  marker({ line, offset }: Position, video?: Video, free?: Free): Marker {
    return new Marker(this, this.text.mark(line, offset), video, free);
  }

  /** The place after a character or line break. Nothing is after the end of the buffer. */
  after({ line, offset }: Position): Position {
    const text = this.text.line(line);
    if (offset < text.length) return { line, offset: stepCharacters(text, offset, 1) };
    return { line: Math.min(line + 1, this.text.lineCount), offset: 0 };
  }

  /** An offset as the language counts it: in characters. */
  characterOffset({ line, offset }: Position): number {
    return characterCount(this.text.line(line).slice(0, offset));
  }

  columnOf({ line, offset }: Position): number {
    return columnOfOffset(this.text.line(line), offset, this.record(line).leftMargin - 1, this.settings.tabStops);
  }

  offsetAt(line: number, column: number): number {
    return offsetOfColumn(this.text.line(line), column, this.record(line).leftMargin - 1, this.settings.tabStops);
  }

  get column(): number {
    return this.free?.column ?? this.columnOf(this.point);
  }

  moveTo(line: number, offset: number, free?: Free): void {
    this.point = this.text.mark(line, offset);
    this.free = free;
    this.verticalContext = -1;
  }

  /** Goes to a place on the screen, whether or not there is a character there. */
  moveToColumn(wanted: number, column: number): void {
    const line = Math.min(wanted, this.text.lineCount);
    const offset = this.offsetAt(line, column);
    const isBound = line === wanted && this.columnOf({ line, offset }) === column;
    this.moveTo(line, offset, isBound ? undefined : { column, rows: wanted - line });
  }

  /** Throws if the lines from `first` through `last` may not be changed. */
  checkModifiable(first: number, last = first): void {
    if (!this.settings.modifiable) throw TPU.NOTMODIFIABLE.with(this.name);
    for (let line = first; this.hasRecords && line <= last; line++) {
      if (!this.record(line).modifiable) throw TPU.LINENOTMOD;
    }
  }

  /** Puts text before the editing point, or in overstrike mode over what is there. Returns where the text is. */
  insert(lines: readonly string[], overstrike = this.settings.overstrike, padTabs = false): Stretch {
    const wholeLines = lines.length > 1 && lines.at(-1) === '' && this.point.offset === 0;
    this.checkModifiable(this.point.line, wholeLines ? -1 : this.point.line);
    if (this.free) this.pad(lines[0] === '');
    const from = { line: this.point.line, offset: this.point.offset };
    const to = overstrike && !this.atEnd ? this.strike(lines, padTabs) : this.replace(from, from, lines);
    this.moveTo(to.line, to.offset);
    return this.settings.maxLines > 0 ? this.keepToMaxLines(from, to) : { buffer: this, from, to };
  }

  erase(from: Position, to: Position): void {
    const { lineCount } = this.text;
    const wholeLines = from.offset === 0 && to.offset === 0;
    const mayAll = wholeLines && this.settings.eraseUnmodifiable;
    this.checkModifiable(from.line, mayAll ? -1 : to.line - Number(wholeLines));
    // The last line keeps its line break as long as any of it is left.
    let end = to.line === lineCount && from.offset > 0 ? this.text.endOf(lineCount - 1) : to;
    const start = { line: from.line, offset: from.offset };
    if (end.line - start.line > LINES_AT_ONCE) end = this.text.mark(end.line, end.offset);
    while (end.line - start.line > LINES_AT_ONCE + 1)
      this.text.deleteLines(start.line + 1, start.line + 1 + LINES_AT_ONCE);
    this.replace(start, end, ['']);
  }

  /** Changes text whatever the buffer's mode, and whether or not it is modifiable. New lines get its left margin. */
  replace(from: Position, to: Position, lines: readonly string[]): Position {
    const { text, settings } = this;
    const { changes, lineCount } = text;
    const { line, offset } = from;
    const end = text.replace(from, to, lines);
    if (text.changes !== changes) this.modified = true;
    if (settings.leftMargin > 1 && text.lineCount > lineCount) {
      const first = line === lineCount || (offset === 0 && end.offset === 0) ? line : line + 1;
      for (let added = 0; added < text.lineCount - lineCount; added++) {
        this.setRecord(first + added, { leftMargin: settings.leftMargin });
      }
    }
    return end;
  }

  /** Adds whole lines at the end, as messages and a subprocess's output are added. */
  append(lines: readonly string[]): void {
    this.text.insertLines(this.text.lineCount, lines);
    this.modified = true;
    if (this.settings.maxLines > 0) this.keepToMaxLines(TOP, TOP);
  }

  /** Rewrites each line's part of a stretch, leaving the markers where they are if its length stays. */
  rewrite({ from, to }: Stretch, change: (text: string) => string): void {
    const first = from.line;
    const start = from.offset;
    const last = to.line;
    const end = to.offset;
    const lastTouched = end === 0 && last > first ? last - 1 : Math.min(last, this.text.lineCount - 1);
    this.checkModifiable(first, lastTouched);
    for (let line = first; line <= lastTouched; line++) {
      const text = this.text.line(line);
      const left = line === first ? start : 0;
      const right = line === last ? end : text.length;
      const old = text.slice(left, right);
      const changed = change(old);
      if (changed === old) continue;
      if (changed.length === old.length) this.text.setLine(line, text.slice(0, left) + changed + text.slice(right));
      else this.spliceDifference(line, left, old, changed);
      this.modified = true;
    }
  }

  private spliceDifference(line: number, left: number, old: string, changed: string): void {
    let same = 0;
    while (same < old.length && old[same] === changed[same]) same++;
    let tail = 0;
    while (tail < Math.min(old.length, changed.length) - same && old.at(-1 - tail) === changed.at(-1 - tail)) tail++;
    this.text.splice(line, left + same, left + old.length - tail, changed.slice(same, changed.length - tail));
  }

  /** Makes the place of a free cursor real, with empty lines and blanks. */
  private pad(linesOnly: boolean): void {
    const { column, rows } = this.free as Free;
    if (rows > 0 && this.atEnd) this.replace(this.to, this.to, new Array<string>(rows + 1).fill(''));
    if (linesOnly) return;
    if (this.atEnd && column > 0) {
      this.replace(this.to, this.to, ['', '']);
      this.moveTo(this.text.lineCount - 1, 0);
    }
    const { line, offset } = this.point;
    const gap = column - this.columnOf(this.point);
    if (gap < 0 && offset === 0) this.setRecord(line, { leftMargin: column + 1 });
    if (gap > 0 || offset === 0) this.replace(this.point, this.point, [' '.repeat(Math.abs(gap))]);
    this.moveTo(line, offset + Math.max(gap, 0));
  }

  private strike(lines: readonly string[], padTabs: boolean): Position {
    const [first = '', ...others] = lines;
    const { line } = this.point;
    let { offset } = this.point;
    for (const piece of padTabs ? first : [first]) {
      const text = this.text.line(line);
      const column = padTabs && text[offset] === '\t' ? this.columnOf({ line, offset }) : -1;
      // A tab that is padded stays until the text has reached its stop.
      const keepsTab = column >= 0 && piece !== '\t' && nextTabStop(column, this.settings.tabStops) > column + 1;
      const end = keepsTab ? offset : Math.min(stepCharacters(text, offset, characterCount(piece)), text.length);
      if (end - offset === piece.length) this.text.setLine(line, text.slice(0, offset) + piece + text.slice(end));
      else this.text.splice(line, offset, end, piece);
      offset += piece.length;
    }
    this.modified = true;
    return this.replace({ line, offset }, { line, offset }, ['', ...others]);
  }

  private keepToMaxLines(from: Position, to: Position): Stretch {
    const { text } = this;
    const kept = { buffer: this, from: text.mark(from.line, from.offset), to: text.mark(to.line, to.offset) };
    if (text.lineCount > this.settings.maxLines) text.deleteLines(0, text.lineCount - this.settings.maxLines);
    return kept;
  }
}

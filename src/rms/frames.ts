/** Reading and writing the records of a framed file. Nothing here is guessed, and no byte of a record is special. */
import { fstatSync, ftruncateSync } from 'node:fs';
import { BLOCK_SIZE } from '../files/entry.ts';
import { RMS } from '../generated/messages/rms.ts';
import { readAt } from '../system/descriptors.ts';
import { gatherBlock } from './blocks.ts';
import { countedRecord, END_OF_BLOCK } from './encoding.ts';
import type { Framing } from './framing.ts';
import { MAXIMUM_RECORD, presentEnd } from './reader.ts';
import { RecordWriter } from './writer.ts';

const CHUNK_SIZE = 1 << 16;

export class FrameReader {
  /** Where the last record's frame began, and where its control field or else its data did. */
  recordOffset = 0;
  dataOffset = 0;
  /** The last record's, if it was stored with one. */
  control: string | undefined;
  /** Set for a file that is still being written: the rest of a record is then waited for. */
  isGrowing = false;
  private size = Number.POSITIVE_INFINITY;
  /** The file from `textOffset` on, of which all before `position` has been returned. */
  private text = '';
  private textOffset = 0;
  private position = 0;

  constructor(
    private readonly descriptor: number,
    private readonly framing: Framing,
  ) {}

  get nextOffset(): number {
    return this.textOffset + this.position;
  }

  stopAtPresentEnd(): void {
    this.size = presentEnd(this.descriptor);
  }

  seek(offset: number): void {
    this.text = '';
    this.textOffset = offset;
    this.position = 0;
  }

  atEnd(): boolean {
    return !this.has(1);
  }

  read(wanted = BLOCK_SIZE): string | null {
    const { framing } = this;
    if (!this.has(1)) return null;
    this.recordOffset = this.nextOffset;
    this.dataOffset = this.recordOffset;
    this.control = undefined;
    switch (framing.name) {
      case 'LINES':
        return this.readLine(framing.end);
      case 'COUNTED':
        return this.recordOffset < framing.from ? this.readLine('\n') : this.readCounted(framing.controlSize);
      case 'BYTES':
        this.has(wanted);
        return this.take(0, Math.min(wanted, this.text.length - this.position), 0);
      default:
        return this.has(framing.size + framing.end.length) || this.hasLast(framing.size)
          ? this.take(0, framing.size, framing.end.length)
          : this.torn();
    }
  }

  /** The whole records before a torn one are given first. */
  readBlock(innerLineFeed?: string): string | null {
    let isFirst = true;
    const read = (): string | null => {
      try {
        return this.read();
      } catch (thrown) {
        if (isFirst || thrown !== RMS.RER) throw thrown;
        return null;
      } finally {
        isFirst = false;
      }
    };
    return gatherBlock({ read }, innerLineFeed);
  }

  private readLine(lineEnd: string): string | null {
    for (;;) {
      const end = this.text.indexOf(lineEnd, this.position);
      if (end >= 0) return this.take(0, end - this.position, lineEnd.length);
      const length = this.text.length - this.position;
      if (length > MAXIMUM_RECORD) throw RMS.RTB.with(length);
      if (!this.fill(length)) return this.isGrowing ? null : this.take(0, length, 0);
    }
  }

  private readCounted(controlSize: number): string | null {
    let length = this.lengthHere();
    while (length === END_OF_BLOCK) {
      this.seek(BLOCK_SIZE * (Math.floor(this.nextOffset / BLOCK_SIZE) + 1));
      if (!this.has(1)) return null;
      length = this.lengthHere();
    }
    if (length === undefined || !(this.has(2 + length + (length & 1)) || this.hasLast(2 + length))) return this.torn();
    this.recordOffset = this.nextOffset;
    this.dataOffset = this.recordOffset + 2;
    const data = this.take(2, length, length & 1);
    if (controlSize === 0) return data;
    this.control = data.slice(0, controlSize).padEnd(controlSize, '\0');
    return data.slice(controlSize);
  }

  private lengthHere(): number | undefined {
    return this.has(2)
      ? this.text.charCodeAt(this.position) | (this.text.charCodeAt(this.position + 1) << 8)
      : undefined;
  }

  private take(before: number, length: number, after: number): string {
    const start = this.position + before;
    this.position = Math.min(start + length + after, this.text.length);
    return this.text.slice(start, start + length);
  }

  private torn(): null {
    if (this.isGrowing) return null;
    throw RMS.RER;
  }

  /** The last record may lack its padding. */
  private hasLast(count: number): boolean {
    return !this.isGrowing && this.has(count);
  }

  private has(count: number): boolean {
    while (this.text.length - this.position < count) if (!this.fill(count)) return false;
    return true;
  }

  private fill(wanted: number): boolean {
    const offset = this.textOffset + this.text.length;
    const left = this.isGrowing ? Number.POSITIVE_INFINITY : Math.max(this.size - offset, 0);
    const bytes = readAt(this.descriptor, offset, Math.min(Math.max(wanted, CHUNK_SIZE), left));
    if (bytes.length === 0) return false;
    this.textOffset += this.position;
    this.text = this.text.slice(this.position) + bytes.toString('latin1');
    this.position = 0;
    return true;
  }
}

/** A record as it is added to a file. */
export function frame(framing: Framing, record: string, control: string): string {
  if (framing.name === 'COUNTED') return countedRecord(control + record);
  return framing.name === 'BYTES' ? record : record + framing.end;
}

/** Is given whole frames. What a full disk has torn is taken off again, or all that came after would be out of step. */
export class FrameWriter extends RecordWriter {
  protected override mend(written: Buffer): void {
    ftruncateSync(this.descriptor, fstatSync(this.descriptor).size - written.length);
  }
}

/** What must be added to a file of `size` bytes before another record can follow. Throws if its last record is torn. */
export function missingEnd(descriptor: number, size: number, framing: Framing): string {
  if (framing.name === 'BYTES' || size === 0) return '';
  if (framing.name === 'COUNTED') return (size - framing.from) & 1 ? '\0' : '';
  const { end } = framing;
  if (framing.name === 'LINES')
    return readAt(descriptor, Math.max(size - end.length, 0), end.length).toString('latin1') === end ? '' : end;
  const over = size % (framing.size + end.length);
  if (over !== 0 && over !== framing.size) throw RMS.RER;
  return over === 0 ? '' : end;
}

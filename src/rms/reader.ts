import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { RMS } from '../generated/messages/rms.ts';
import { native } from '../system/host.ts';
import type { RecordInput } from '../system/streams.ts';
import { CONTROL_Z, decodeUtf16, detectFormat, splitVariable, type TextFormat } from './encoding.ts';

const CHUNK_SIZE = 1 << 16;
export const MAXIMUM_RECORD = 1 << 26;
const NO_BYTES = Buffer.alloc(0);

/** Reads a text file's records, however it was saved, a chunk at a time. A user's file goes through `openRecords`. */
export class RecordReader implements RecordInput {
  /** Known after the first read. */
  format: TextFormat | undefined;
  /** Set for a file that is still being written: a last line without its end is then waited for. */
  isGrowing = false;
  /** How much of a file that is not growing is read. */
  private size = Number.POSITIVE_INFINITY;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_SIZE);
  /** Decoded text, of which all before `position` has been returned. */
  private text = '';
  private position = 0;
  /** Bytes that wait for the rest of their character or record. */
  private undecoded = NO_BYTES;
  private bytesRead = 0;
  private textBefore = 0;
  private recordStart = 0;
  private isOpen = true;
  private hasSkipped = false;

  constructor(readonly descriptor: number) {}

  static open(path: string): RecordReader {
    return new RecordReader(openSync(native(path), 'r'));
  }

  /** Where in the file the last record began. Only for the `bytes` encoding. */
  get recordOffset(): number {
    return (this.format?.markLength ?? 0) + this.recordStart;
  }

  /** Where the next one will. */
  get nextOffset(): number {
    return (this.format?.markLength ?? 0) + this.textBefore + this.position;
  }

  read(): string | null {
    let end = this.text.indexOf('\n', this.position);
    if (end < 0) {
      if (!this.fill()) return null;
      end = this.text.indexOf('\n');
    }
    const { text, position } = this;
    this.recordStart = this.textBefore + position;
    this.position = end + 1;
    return text.slice(position, text.charCodeAt(end - 1) === 13 && end > position ? end - 1 : end);
  }

  readBlock(): string | null {
    if (!this.text.includes('\n', this.position) && !this.fill()) return null;
    const end = this.text.lastIndexOf('\n') + 1;
    const block = this.text.slice(this.position, end);
    this.position = end;
    return block.includes('\r') ? block.replaceAll('\r\n', '\n') : block;
  }

  /** Until this has read from it, a host program can have the file itself, with its bytes as they are. */
  get lend(): RecordInput['lend'] {
    return this.bytesRead === 0 ? (run) => run(this.descriptor) : undefined;
  }

  /** Leaves unread what is added from now on, as RMS does. Otherwise a log that is typed into itself would never end. */
  stopAtPresentEnd(): this {
    this.size = presentEnd(this.descriptor);
    return this;
  }

  atEnd(): boolean {
    return !this.text.includes('\n', this.position) && !this.fill();
  }

  /**
   * Goes on from a byte of the file, and tells whether it could: variable-length records can only be read in order.
   * The next record may lack its start.
   */
  skipTo(offset: number): boolean {
    if (!this.format) this.atEnd();
    if (this.format?.encoding === 'variable') return false;
    this.seek(offset - (offset % 2));
    return true;
  }

  /** Goes to where a record begins. From then on the descriptor's own position does not matter. */
  seek(offset: number): void {
    this.hasSkipped = true;
    if (!this.format && offset > 0) this.atEnd();
    const markLength = this.format?.markLength ?? 0;
    this.bytesRead = this.format ? Math.max(offset, markLength) : offset;
    this.textBefore = this.bytesRead - markLength;
    this.text = '';
    this.position = 0;
    this.undecoded = NO_BYTES;
  }

  close(): void {
    if (this.isOpen) closeSync(this.descriptor);
    this.isOpen = false;
  }

  /** Reads on until the text holds a whole record. Returns false at the end of the file. */
  private fill(): boolean {
    const pieces = [this.text.slice(this.position)];
    this.textBefore += this.position;
    this.position = 0;
    for (let length = 0; !pieces.at(-1)?.includes('\n'); ) {
      const piece = this.decodeChunk();
      if (piece === null) {
        const last = pieces.join('');
        this.text = last;
        if (this.isGrowing) return false;
        let end = last.length;
        while (last[end - 1] === CONTROL_Z) end--;
        const record = last.slice(0, end);
        this.text = record === '' ? '' : `${record}\n`;
        return record !== '';
      }
      pieces.push(piece);
      length += piece.length;
      if (length > MAXIMUM_RECORD) throw RMS.RTB.with(length);
    }
    this.text = pieces.join('');
    return true;
  }

  private decodeChunk(): string | null {
    const wanted = this.isGrowing ? CHUNK_SIZE : Math.min(CHUNK_SIZE, Math.max(this.size - this.bytesRead, 0));
    const count = readSync(this.descriptor, this.chunk, 0, wanted, this.hasSkipped ? this.bytesRead : null);
    if (count === 0 && this.format?.encoding === 'variable' && this.undecoded.length > 0 && !this.isGrowing)
      throw RMS.RER;
    if (count === 0) return null;
    let bytes = this.chunk.subarray(0, count);
    const isLast = count < CHUNK_SIZE;
    if (!this.format) {
      this.format = detectFormat(bytes, isLast);
      bytes = bytes.subarray(this.format.markLength);
    }
    this.bytesRead += count;
    const { encoding, lineEnd, controlSize } = this.format;
    if (this.undecoded.length > 0) bytes = Buffer.concat([this.undecoded, bytes]);
    if (encoding === 'variable') {
      const { records, used } = splitVariable(bytes, this.bytesRead - bytes.length, isLast);
      this.undecoded = Buffer.from(bytes.subarray(used));
      return records.map((record) => `${record.slice(controlSize)}\n`).join('');
    }
    const text = encoding === 'bytes' ? bytes.toString('latin1') : this.decodeUnits(bytes, encoding);
    return lineEnd === '\r' ? text.replaceAll('\r', '\n') : text;
  }

  /** Holds back the first half of a surrogate pair. */
  private decodeUnits(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): string {
    const even = bytes.length & ~1;
    const highByte = bytes[even - (encoding === 'utf-16le' ? 1 : 2)] ?? 0;
    const end = highByte >= 0xd8 && highByte < 0xdc ? even - 2 : even;
    this.undecoded = Buffer.from(bytes.subarray(end));
    return decodeUtf16(bytes.subarray(0, end), encoding);
  }
}

/** Infinite for a pipe or a device, and for the files under /proc, which have contents but no size. */
export function presentEnd(descriptor: number): number {
  const status = fstatSync(descriptor);
  return (status.isFile() && status.size) || Number.POSITIVE_INFINITY;
}

import { closeSync, fstatSync, ftruncateSync, openSync, writeSync } from 'node:fs';
import { readAt, writeAll } from '../system/descriptors.ts';
import { native } from '../system/host.ts';
import type { RecordOutput } from '../system/streams.ts';
import { CONTROL_Z, detectFormat, encodeText, PLAIN_TEXT, type TextFormat } from './encoding.ts';

const BUFFER_SIZE = 1 << 15;
const LINE_FEED = 10;

/** Writers that hold text back. */
const unflushed = new Set<RecordWriter>();

/** Brings every file up to date, as is due before anything else looks at one. A failure waits for its file's next use. */
export function flushAllWriters(): void {
  for (const writer of unflushed) writer.flushQuietly();
}

/** Writes records to a host descriptor, through a buffer. */
export class RecordWriter implements RecordOutput {
  /** Sees the text just before it is written. */
  inspect: ((text: string) => void) | undefined;
  private pending = '';
  private failure: unknown;
  private lineIsOpen = false;
  private isOpen = true;

  constructor(
    readonly descriptor: number,
    readonly format: TextFormat = PLAIN_TEXT,
  ) {}

  /** Adds to a file in the way that it was saved, ending its last line first if that is open. */
  static append(path: string): RecordWriter {
    return RecordWriter.continuing(openSync(native(path), 'a+'));
  }

  /** The same, for a descriptor that reads and appends. */
  static continuing(descriptor: number, formatIfEmpty?: TextFormat): RecordWriter {
    const status = fstatSync(descriptor);
    if (!status.isFile() || status.size === 0) return new RecordWriter(descriptor, formatIfEmpty);
    const format = detectFormat(readAt(descriptor, 0, 1 << 16), status.size <= 1 << 16);
    const writer = new RecordWriter(descriptor, format);
    if (format.encoding === 'variable') {
      if (status.size % 2 === 1) writeAll(descriptor, Buffer.alloc(1));
      return writer;
    }
    const endsWith = (size: number, ending: Buffer): boolean =>
      size >= ending.length && readAt(descriptor, size - ending.length, ending.length).equals(ending);
    const controlZ = encodeText(CONTROL_Z, format);
    const size = status.size - (endsWith(status.size, controlZ) ? controlZ.length : 0);
    if (size < status.size) ftruncateSync(descriptor, size);
    const lineEnd = encodeText('\n', { ...format, lineEnd: format.lineEnd === '\r' ? '\r' : '\n' });
    if (size > format.markLength && !endsWith(size, lineEnd)) writer.lineIsOpen = true;
    return writer;
  }

  put(record: string): void {
    this.write(`${record}\n`);
  }

  write(text: string): void {
    if (text === '') return;
    if (this.pending === '') unflushed.add(this);
    this.pending += text;
    if (this.pending.length >= BUFFER_SIZE) this.flush();
  }

  flush(): void {
    this.flushQuietly();
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
  }

  flushQuietly(): void {
    const text = this.lineIsOpen && this.pending !== '' ? `\n${this.pending}` : this.pending;
    if (text === '') return;
    this.pending = '';
    unflushed.delete(this);
    const bytes = encodeText(text, this.format);
    this.inspect?.(text);
    let done = 0;
    try {
      while (done < bytes.length) done += writeSync(this.descriptor, bytes, done);
      this.lineIsOpen = false;
    } catch (error) {
      this.failure = error;
      if (done > 0) this.mend(bytes.subarray(0, done));
    }
  }

  /** Ends a last line that is open. */
  endLine(): void {
    this.flush();
    if (!this.lineIsOpen) return;
    this.lineIsOpen = false;
    this.write('\n');
  }

  /** Forgets what it holds back. */
  drop(): void {
    this.pending = '';
    this.failure = undefined;
    unflushed.delete(this);
  }

  /** A record that a full disk has torn must not run into the next one. */
  protected mend(written: Buffer): void {
    this.lineIsOpen = written.at(-1) !== LINE_FEED;
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }
}

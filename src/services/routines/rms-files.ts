/** A sequential file or a device, as a program has it open through RMS. */

import { closeSync, ftruncateSync, openSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { claimFile, type Share } from '../../files/sharing.ts';
import type { Attributes } from '../../files/versions/history.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { recordAttributes } from '../../rms/header.ts';
import { RecordReader } from '../../rms/reader.ts';
import { hasRawRecords } from '../../rms/record-source.ts';
import { RecordWriter } from '../../rms/writer.ts';
import { writeAll } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import type { PermanentFile, Waitable } from '../../system/streams.ts';
import type { Call } from '../call.ts';

export interface OpenFile {
  readonly entry?: FileEntry;
  get(call: Call, prompt: string): Waitable<string | null>;
  /** With `truncates`, what follows the last record read is given up. */
  put(call: Call, record: string, truncates: boolean): Waitable<void>;
  position(atEnd: boolean): void;
  flush(): void;
  close(): void;
}

/** The standard streams go through the image, which holds them. */
export function openDevice({ input, output }: PermanentFile): OpenFile {
  return {
    get(call, prompt) {
      if (!input) throw RMS.FAC;
      return input === call.process.streams.input ? call.readLine(prompt) : input.read({ prompt });
    },
    async put(call, record) {
      if (!output) throw RMS.FAC;
      if (output === call.process.streams.output) return call.write(`${record}\n`, call.isFortran);
      if (output.isTerminal) await call.flush();
      output.put(record);
      output.flush();
    },
    position() {},
    flush() {},
    close() {},
  };
}

/** Fixed-length records lie end to end, each filled to an even size, unless the file holds them as lines already. */
export class DiskFile implements OpenFile {
  private readonly descriptor: number;
  /** Stays with this version, whatever is made or deleted above it. */
  private readonly path: string;
  private readonly attributes: Attributes;
  private readonly isRaw: boolean;
  private reader: RecordReader | undefined;
  private writer: RecordWriter | undefined;
  private recordsRead = 0;
  private isAtEnd = false;

  constructor(
    readonly entry: FileEntry,
    writes: boolean,
    share: Share,
  ) {
    if (!entry.status.isFile()) throw RMS.IOP;
    this.attributes = recordAttributes(entry);
    const { ORG, RFM } = this.attributes;
    this.isRaw = ORG === 'SEQ' && RFM === 'FIX' && (entry.status.size === 0 || hasRawRecords(entry));
    this.descriptor = openSync(native(writes ? entry.pathForUpdate() : entry.path), writes ? 'a+' : 'r');
    this.path = `/proc/self/fd/${this.descriptor}`;
    try {
      // The reader of a relative or indexed file makes a claim of its own.
      if (ORG === 'SEQ') claimFile(this.descriptor, writes, share);
    } catch (thrown) {
      closeSync(this.descriptor);
      throw thrown;
    }
  }

  get(): string | null {
    if (this.isAtEnd) return null;
    this.reader ??= RecordReader.open(this.path, this.attributes);
    const record = this.reader.read();
    if (record === null) this.isAtEnd = true;
    else this.recordsRead++;
    return record;
  }

  put(_: Call, record: string, truncates: boolean): void {
    const size = Number(this.attributes.MRS);
    if (this.attributes.RFM === 'FIX' ? record.length !== size : size > 0 && record.length > size) throw RMS.RSZ;
    if (!this.isAtEnd) this.endHere(truncates, size);
    if (this.isRaw) {
      writeAll(this.descriptor, Buffer.from(size & 1 ? `${record}\0` : record, 'latin1'));
      return;
    }
    this.writer ??= RecordWriter.append(this.path);
    this.writer.put(record);
  }

  position(atEnd: boolean): void {
    this.flush();
    this.reader?.close();
    this.reader = undefined;
    this.recordsRead = 0;
    this.isAtEnd = atEnd;
  }

  flush(): void {
    const { writer } = this;
    this.writer = undefined;
    writer?.close();
  }

  close(): void {
    try {
      this.position(true);
    } finally {
      closeSync(this.descriptor);
    }
  }

  /** Only reading the next record tells whether there is one, and where it begins. */
  private endHere(truncates: boolean, size: number): void {
    const kept = this.recordsRead;
    if (this.get() === null) return;
    const { format, recordOffset } = this.reader as RecordReader;
    if (truncates && (this.isRaw || format?.encoding === 'bytes')) {
      ftruncateSync(this.descriptor, this.isRaw ? kept * (size + (size & 1)) : recordOffset);
      this.isAtEnd = true;
      return;
    }
    this.position(false);
    while (this.recordsRead < kept && this.get() !== null);
    throw truncates ? RMS.IOP : RMS.NEF;
  }
}

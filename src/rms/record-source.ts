/** Files whose records are not lines. `RecordReader` asks here, so that every reader of text can read them too. */

import { closeSync, fstatSync, openSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import { claimFile } from '../files/sharing.ts';
import type { Attributes } from '../files/versions/history.ts';
import { RMS } from '../generated/messages/rms.ts';
import { readAt } from '../system/descriptors.ts';
import { native } from '../system/host.ts';
import { HEAD_SIZE, isStoreHead } from './keyed/pages.ts';
import { RecordStream } from './keyed/stream.ts';

const CHUNK_SIZE = 1 << 16;

export interface RecordSource {
  read(): string | null;
  /** Runs many reads, more quickly than one by one. */
  hold<Result>(reads: () => Result): Result;
  close(): void;
}

/** An entry, or a draft. */
export type StoredFile = Pick<FileEntry, 'path' | 'attributes'>;

/** For a regular file. Undefined if it is one of lines. */
export function recordSource(descriptor: number, attributes: Attributes): RecordSource | undefined {
  if (isStoreHead(readAt(descriptor, 0, HEAD_SIZE))) return keyedSource(descriptor);
  const size = rawRecordSize(descriptor, attributes);
  return size === undefined ? undefined : fixedSource(descriptor, size);
}

/** The store is opened by the first read, since COPY and DUMP want only the bytes. */
function keyedSource(descriptor: number): RecordSource {
  claimFile(descriptor, false, 'WRITE');
  let opened: RecordStream | undefined;
  const stream = (): RecordStream => {
    opened ??= RecordStream.open(descriptor, false, 'WRITE');
    return opened;
  };
  return {
    read: () => stream().read(),
    hold: (reads) => stream().file.store.hold(reads),
    close: () => opened?.close(),
  };
}

/** The size of fixed-length records that lie as on VMS, with no line ends between them. */
function rawRecordSize(descriptor: number, { RFM, MRS, LRL }: Attributes): number | undefined {
  const size = Number(MRS || LRL || 0);
  if (RFM !== 'FIX' || !Number.isInteger(size) || size <= 0) return undefined;
  const length = fstatSync(descriptor).size;
  const isLines = length % (size + 1) === 0 && (length === 0 || readAt(descriptor, size, 1)[0] === 10);
  return isLines || length % (size + (size & 1)) !== 0 ? undefined : size;
}

/** Such a file can be read, but lines must not be added to it. */
export function hasRawRecords(file: StoredFile): boolean {
  return rawSizeOf(file) !== undefined;
}

/** The size of a file's records, if they have no line ends between them. */
export function rawSizeOf({ path, attributes }: StoredFile): number | undefined {
  if (attributes.RFM !== 'FIX') return undefined;
  const descriptor = openSync(native(path), 'r');
  try {
    return rawRecordSize(descriptor, attributes);
  } finally {
    closeSync(descriptor);
  }
}

/** A record of odd size is followed by a byte of padding. */
function fixedSource(descriptor: number, size: number): RecordSource {
  const stride = size + (size & 1);
  let offset = 0;
  let chunk = '';
  let at = 0;
  const read = (): string | null => {
    if (at >= chunk.length) {
      chunk = readAt(descriptor, offset, stride * Math.ceil(CHUNK_SIZE / stride)).toString('latin1');
      offset += chunk.length;
      at = 0;
    }
    if (chunk === '') return null;
    const record = chunk.slice(at, at + size);
    if (record.length < size) throw RMS.RER;
    at += stride;
    return record;
  };
  return { read, hold: (reads) => reads(), close() {} };
}

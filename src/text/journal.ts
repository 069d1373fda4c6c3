/**
 * A journal: what an editor must do again to recover a session. It is a text file of a version mark, a header and then
 * one record to a line, all JSON; docs/text.md has an example. What a record means is the editor's business: TPU keeps
 * changes to a buffer, and EDT what was typed.
 *
 * `flush` hands records to the kernel in one write, so they outlive a kill or a hang-up. A last line that a crash or a
 * full disk cut short is dropped when the journal is read.
 */

import { closeSync, ftruncateSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import * as v from 'valibot';
import { claimFile } from '../files/sharing.ts';
import { readStart } from '../system/descriptors.ts';
import { host, native } from '../system/host.ts';
import { parseJson, parseStored } from '../system/stored-json.ts';

const MARK = 'DCL-JOURNAL ';
const VERSION = '1';
/** Records are written when this many characters of them wait, flush or no flush. */
const MOST_WAITING = 65_536;

export interface JournalHeader {
  /** Which editor wrote it, and so what the records are. */
  readonly editor: string;
  /** The file that the session started from; empty if there was none. */
  readonly file: string;
  /** Of that file's bytes. Recovery must be refused if they have another now. */
  readonly fingerprint: string;
  /** Anything else that the editor needs in order to start alike. */
  readonly details?: Record<string, string | number>;
}

const HEADER = v.object({
  editor: v.string(),
  file: v.string(),
  fingerprint: v.string(),
  details: v.optional(v.record(v.string(), v.union([v.string(), v.number()]))),
});

export interface JournalContents<Entry> {
  header: JournalHeader;
  records: Entry[];
  /** The bytes that were whole, after which `Journal.resume` goes on. */
  length: number;
}

/** The length and CRC-32 of a file, which may be given in pieces. */
export function fingerprint(file: Buffer | readonly Buffer[]): string {
  const { crc32 } = host.getBuiltinModule('node:zlib');
  let length = 0;
  let sum = 0;
  for (const piece of [file].flat()) {
    length += piece.length;
    if (piece.length > 0) sum = crc32(piece, sum);
  }
  return `${length}:${sum.toString(16).padStart(8, '0')}`;
}

/** Throws RMS$_FLK while a session is writing the journal, so that no other recovers from it, or adds to it. */
function openAlone(path: string, flags: 'r' | 'r+' | 'w+'): number {
  const descriptor = openSync(native(path), flags, 0o600);
  try {
    claimFile(descriptor, flags !== 'r', 'READ');
    return descriptor;
  } catch (thrown) {
    closeSync(descriptor);
    throw thrown;
  }
}

function readAlone(path: string): Buffer {
  // Opening a named pipe would block.
  if (!statSync(native(path)).isFile()) return Buffer.alloc(0);
  const descriptor = openAlone(path, 'r');
  try {
    return readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** A journal's header, even while a session is writing it. Undefined for any other file. */
export function peekHeader(path: string): JournalHeader | undefined {
  const [mark, header = ''] = readStart(path, MOST_WAITING).toString().split('\n', 2);
  return mark === MARK + VERSION ? parseStored(HEADER, header) : undefined;
}

/** Failures of the host are thrown as they come from node:fs. Paths are host paths. */
export class Journal<Entry> {
  private waiting = '';
  /** What a full disk has not taken yet, oldest first. */
  private readonly unwritten: Buffer[] = [];

  private constructor(
    private readonly descriptor: number,
    private length: number,
  ) {}

  /** Empties the file if it exists. A new one is for its owner's eyes only, as it holds the text. */
  static create<Entry>(path: string, header: JournalHeader): Journal<Entry> {
    const journal = new Journal<Entry>(openAlone(path, 'w+'), 0);
    journal.waiting = `${MARK}${VERSION}\n${JSON.stringify(header)}\n`;
    try {
      journal.flush();
    } catch (thrown) {
      closeSync(journal.descriptor);
      throw thrown;
    }
    return journal;
  }

  /** Goes on with a journal that has been recovered from. */
  static resume<Entry>(path: string, { length }: JournalContents<Entry>): Journal<Entry> {
    const descriptor = openAlone(path, 'r+');
    ftruncateSync(descriptor, length);
    return new Journal(descriptor, length);
  }

  add(record: Entry): void {
    this.waiting += `${JSON.stringify(record)}\n`;
    if (this.waiting.length > MOST_WAITING) this.flush();
  }

  /** Call it before showing the effect of a key. If it fails the records still wait, and it may be called again. */
  flush(): void {
    const { unwritten } = this;
    if (this.waiting !== '') unwritten.push(Buffer.from(this.waiting, 'utf8'));
    this.waiting = '';
    for (let bytes = unwritten[0]; bytes; bytes = unwritten[0]) {
      const written = writeSync(this.descriptor, bytes, 0, bytes.length, this.length);
      this.length += written;
      if (written < bytes.length) unwritten[0] = bytes.subarray(written);
      else unwritten.shift();
    }
  }

  /** The file stays: deleting it is for the editor to decide. */
  close(): void {
    try {
      this.flush();
    } finally {
      closeSync(this.descriptor);
    }
  }
}

/** Reads up to the first line that is not a whole record, by the judgement of `isRecord`. */
export function readJournal<Entry>(
  path: string,
  isRecord: (value: unknown) => value is Entry,
): JournalContents<Entry> | 'not a journal' | 'another version' {
  const bytes = readAlone(path);
  let length = bytes.indexOf(10) + 1;
  const mark = bytes.toString('latin1', 0, Math.min(length, 40));
  if (mark !== `${MARK}${VERSION}\n`) return mark.startsWith(MARK) ? 'another version' : 'not a journal';

  const next = <Value>(accepts: (value: unknown) => value is Value): Value | undefined => {
    const end = bytes.indexOf(10, length) + 1;
    const value = end > 0 ? parseJson(bytes.toString('utf8', length, end)) : undefined;
    if (value === undefined || !accepts(value)) return undefined;
    length = end;
    return value;
  };
  const header = next((value): value is JournalHeader => v.is(HEADER, value));
  if (!header) return 'not a journal';
  const records: Entry[] = [];
  for (let record = next(isRecord); record !== undefined; record = next(isRecord)) records.push(record);
  return { header, records, length };
}

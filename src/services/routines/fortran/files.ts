/** The records of a file that a Fortran unit has open. src/services/syslib/services/forrtl/records.c is the other end. */
import { readFileSync, writeSync } from 'node:fs';
import type { FileEntry } from '../../../files/entry.ts';
import type { Share } from '../../../files/sharing.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Match } from '../../../rms/keyed/cursor.ts';
import { isStringKey, keySize } from '../../../rms/keyed/keys.ts';
import { openRecords } from '../../../rms/open.ts';
import type { RecordAddress, RecordStream } from '../../../rms/stream.ts';
import { Condition } from '../../../system/condition.ts';
import { readAt } from '../../../system/descriptors.ts';
import type { PermanentFile, Waitable } from '../../../system/streams.ts';
import { bytesOf } from '../../call.ts';

/** A sequential record's `position` is the number of those before it. */
export interface UnitFile {
  /** At least one record, unless the file is at its end, and more until they have `wanted` bytes. */
  read(position: number, wanted: number): Waitable<string[]>;
  write(position: number, records: readonly string[]): void;
  /** Does anything else with one record. */
  use(operation: string, number: number, bytes: string): string | undefined;
  /** Gives the position of the end. */
  count?(): number;
  close(): void;
}

const MATCHES: Record<string, Match> = {
  KEY: 'EQ',
  KEYGE: 'GE',
  KEYGT: 'GT',
  KEYLE: 'LE',
  KEYLT: 'LT',
  KEYNXT: 'GE',
  KEYNXTNE: 'GT',
};
const REVERSED: Record<string, Match> = { GE: 'LE', GT: 'LT', LE: 'GE', LT: 'GT' };
const SEGMENT = 2044;

function refuse(): never {
  throw RMS.IOP;
}

export function deviceFile({ input, output }: PermanentFile): UnitFile {
  return {
    async read() {
      if (!input) throw RMS.FAC;
      const record = await input.read({});
      return record === null ? [] : [record];
    },
    write(_, records) {
      if (!output) throw RMS.FAC;
      for (const record of records) output.put(record);
      output.flush();
    },
    use: () => undefined,
    close() {},
  };
}

/**
 * gfortran puts a length before and after each unformatted record. Such a file is read as if it were segmented, and
 * becomes so when it is first written. Undefined if the file is not of that kind.
 */
export function hostUnformattedFile(path: Buffer | string, file: SequentialFile): UnitFile | undefined {
  const bytes = readFileSync(path);
  const segments: string[] = [];
  for (let at = 0; at < bytes.length; ) {
    const size = at + 8 <= bytes.length ? bytes.readInt32LE(at) : -1;
    const end = at + 4 + size;
    if (size < 0 || end + 4 > bytes.length || bytes.readInt32LE(end) !== size) return undefined;
    for (let start = at + 4; start < end || start === at + 4; start += SEGMENT) {
      const control = (start === at + 4 ? 1 : 0) | (start + SEGMENT >= end ? 2 : 0);
      segments.push(bytesOf(control, 2) + bytes.toString('latin1', start, Math.min(start + SEGMENT, end)));
    }
    at = end + 4;
  }
  let isConverted = false;
  const write = (position: number, records: readonly string[]): void => {
    file.write(isConverted ? position : 0, isConverted ? records : [...segments.slice(0, position), ...records]);
    isConverted = true;
  };
  return {
    read: (position, wanted) =>
      isConverted ? file.read(position, wanted) : segments.slice(position, position + 1 + wanted / SEGMENT),
    write,
    use(operation, number, record) {
      if (!isConverted) write(segments.length, []);
      return file.use(operation, number, record);
    },
    count: () => segments.length,
    close: () => file.close(),
  };
}

/** It is opened for writing only when that is first done, so that a program may read what it cannot change. */
export class SequentialFile implements UnitFile {
  private records: RecordStream;
  private isWritable = false;
  /** Of the records that have been read, from the first on. */
  private readonly addresses: (RecordAddress | undefined)[] = [];
  private position = 0;

  /** `size` is that of the records of a file with direct access, or of undefined format. */
  constructor(
    private readonly entry: FileEntry,
    private readonly share: Share | undefined,
    private readonly size: number,
  ) {
    this.records = openRecords(entry, { share, isVariable: true });
  }

  read(position: number, wanted: number): string[] {
    const records: string[] = [];
    this.moveTo(position);
    for (let bytes = 0; bytes <= wanted; ) {
      const record = this.next();
      if (record === null) break;
      records.push(record);
      bytes += record.length + 4;
    }
    return records;
  }

  write(position: number, records: readonly string[]): void {
    this.makeWritable();
    this.moveTo(position);
    this.addresses.length = Math.min(this.addresses.length, position);
    for (const record of records) this.records.put(record, { truncates: true });
    this.records.flush();
    this.position += records.length;
  }

  count(): number {
    this.moveTo(Number.POSITIVE_INFINITY);
    return this.position;
  }

  use(operation: string, number: number, bytes: string): string | undefined {
    if (operation === 'UNLOCK') return undefined;
    if (operation !== 'GET') this.makeWritable();
    const { framing, hostFile } = this.records;
    const end = framing && 'size' in framing ? framing.end : '';
    const offset = (number - 1) * (this.size + end.length);
    if (operation === 'GET') {
      const record = readAt(hostFile, offset, this.size);
      if (record.length === 0) throw RMS.RNF;
      return record.toString('latin1').padEnd(this.size, '\0');
    }
    if (operation === 'PUT') writeSync(hostFile, bytes + end, offset, 'latin1');
    else if (operation === 'UPDATE' || operation === 'TRUNCATE')
      this.change(operation === 'UPDATE' ? number - 1 : number, operation === 'UPDATE' ? bytes : undefined);
    else refuse();
    return undefined;
  }

  close(): void {
    this.records.close();
  }

  /** Replaces the record at a position, or with no `record` ends the file there. */
  private change(position: number, record: string | undefined): void {
    if (position < 0) throw RMS.CUR;
    this.moveTo(position);
    const isThere = this.next() !== null;
    if (record !== undefined) this.records.update(record);
    else if (isThere) this.records.truncate();
    this.addresses.length = Math.min(this.addresses.length, position);
    this.position = Number.NaN;
  }

  private next(): string | null {
    const record = this.records.get(this.size ? { size: this.size } : {});
    if (record !== null) this.addresses[this.position++] = this.records.address;
    return record;
  }

  private moveTo(position: number): void {
    if (position === this.position) return;
    const known = Math.min(position, this.addresses.length);
    const address = this.addresses[known - 1];
    if (address === undefined) this.records.rewind();
    else this.records.find({ address }, this.size ? { size: this.size } : {});
    this.position = address === undefined ? 0 : known;
    while (this.position < position && this.next() !== null);
  }

  private makeWritable(): void {
    if (this.isWritable) return;
    const records = openRecords(this.entry, { writes: true, share: this.share, isVariable: true, packs: true });
    this.records.close();
    this.records = records;
    this.isWritable = true;
    this.position = Number.NaN;
  }
}

/** A relative or indexed file. A record that is read stays locked until the unit's next statement. */
export class KeyedFile implements UnitFile {
  readonly read = refuse;
  readonly write = refuse;
  private readonly records: RecordStream;
  private index = 0;

  constructor(
    entry: FileEntry,
    share: Share,
    private readonly locks: boolean,
  ) {
    this.records = openRecords(entry, { writes: locks, share });
  }

  use(operation: string, number: number, bytes: string): string | undefined {
    const { records, locks } = this;
    const match = MATCHES[operation];
    if (match) return this.findKey(number, match, bytes, operation.startsWith('KEYNXT'));
    switch (operation) {
      case 'NEXT': {
        const record = records.get({ locks });
        if (record === null) throw RMS.EOF;
        return record;
      }
      case 'GET':
        return this.findNumber(number);
      case 'PUT':
        if (this.exists(number)) records.update(bytes);
        else records.put(bytes, { number });
        break;
      case 'ADD':
        records.put(bytes);
        break;
      case 'UPDATE':
        records.update(bytes);
        break;
      case 'REMOVE':
      case 'DELETE':
        if (operation === 'REMOVE') this.findNumber(number);
        records.delete();
        break;
      case 'REWIND':
        records.rewind();
        break;
      case 'UNLOCK':
        records.unlock?.();
        break;
      default:
        refuse();
    }
    return undefined;
  }

  goToEnd(): void {
    this.records.goToEnd();
  }

  close(): void {
    this.records.close();
  }

  private findNumber(number: number): string {
    return this.records.find({ key: bytesOf(number, 4), match: 'EQ' }, { locks: this.locks });
  }

  private exists(number: number): boolean {
    try {
      return this.findNumber(number) !== undefined;
    } catch (thrown) {
      if (thrown instanceof Condition && thrown.is(RMS.RNF)) return false;
      throw thrown;
    }
  }

  /** The key of reference stays until another is given. An integer comes as a quadword. */
  private findKey(index: number, match: Match, value: string, followsIndex: boolean): string {
    const { records } = this;
    records.chooseKey(index < 0 ? this.index : index);
    if (index >= 0) this.index = index;
    const key = records.structure.keys[this.index];
    if (!key) throw RMS.KRF;
    const isReversed = /^D(?:STRING|INT|BIN)/.test(key.type) && !followsIndex;
    const sought = isStringKey(key) ? value : value.slice(0, keySize(key));
    return records.find({ key: sought, match: (isReversed && REVERSED[match]) || match }, { locks: this.locks });
  }
}

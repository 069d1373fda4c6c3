/**
 * The buckets of an indexed file that RMS wrote. Those of one level of one key form a chain. A primary key's data
 * buckets hold the records; another key's hold its values, each with the addresses of the records that have it.
 * What does not fit its bucket throws a RangeError.
 */
import { MAXIMUM_VARIABLE } from '../encoding.ts';
import { keySize } from '../keyed/keys.ts';
import type { NativeKey } from './prolog.ts';

export const BUCKET_HEADER = 14;
const Control = { POINTER_SIZE: 3, DELETED: 4, FORWARDS: 8, NO_POINTER: 16, DELETED_IN_RECOVERY_UNIT: 32 };
/** In an alternate key's data record, before prolog 3. */
const NO_DUPLICATE_COUNT = 16;
const IDS_IN_BUCKET = 0x10000;

export interface DataRecord {
  /** Where it lies. */
  readonly place: number;
  /** Where it first lay, which is its address for good. For a record that has moved away, where it is now. */
  readonly link: number;
  /** Undefined if it has moved away or been deleted. */
  readonly record: string | undefined;
  readonly hasMoved: boolean;
}

export function bucketOf(address: number): number {
  return Math.floor(address / IDS_IN_BUCKET);
}

export class Bucket {
  private at = BUCKET_HEADER;
  private readonly end: number;

  constructor(
    readonly number: number,
    private readonly bytes: Buffer,
    private readonly version: number,
  ) {
    this.end = bytes.readUInt16LE(4);
  }

  /** A write that was torn leaves the first and last bytes different. */
  get isSound(): boolean {
    const { bytes, end } = this;
    const isOwnNumber = bytes.readUInt16LE(2) === this.number % 0x10000;
    return isOwnNumber && bytes[0] === bytes.at(-1) && end >= BUCKET_HEADER && end <= bytes.length;
  }

  get level(): number {
    return this.bytes.readUInt8(12);
  }

  /** Undefined for the last of its level. */
  get next(): number | undefined {
    return this.bytes.readUInt8(13) & 1 ? undefined : this.bytes.readUInt32LE(8);
  }

  /** For an index bucket: each bucket of the level below, with the highest key that it may hold. */
  children(key: NativeKey): [highest: string, bucket: number][] {
    const children: [string, number][] = [];
    const pointerSize = ((this.bytes.readUInt8(13) >> 3) & 3) + 2;
    for (this.at = BUCKET_HEADER; this.at < this.end; ) {
      // Prolog 3 has the pointers at the far end of the bucket, the first one last.
      const pointer =
        this.version === 3
          ? this.bytes.readUIntLE(this.bytes.length - 4 - pointerSize * (children.length + 1), pointerSize)
          : this.integer((this.integer(1) & Control.POINTER_SIZE) + 2);
      children.push([this.key(key, key.compressesIndex, children.at(-1)?.[0]), pointer]);
    }
    return children;
  }

  /** For a primary key's data bucket. Records that have a `fixedSize` lie without their lengths. */
  records(key: NativeKey, fixedSize: number | undefined): DataRecord[] {
    const records: DataRecord[] = [];
    let value = '';
    for (this.at = BUCKET_HEADER; this.at < this.end; ) {
      const control = this.integer(1);
      const place = this.number * IDS_IN_BUCKET + this.id();
      const link = this.address(control);
      const isDeleted = (control & (Control.DELETED | Control.DELETED_IN_RECOVERY_UNIT)) !== 0;
      if (control & Control.FORWARDS) {
        records.push({ place, link, record: undefined, hasMoved: !isDeleted });
        continue;
      }
      if (link < IDS_IN_BUCKET || control & 0x80) throw new RangeError('no record');
      const size = fixedSize ?? this.integer(2);
      const end = this.at + size;
      if (this.version === 3) value = this.key(key, key.compressesKey, value);
      if (end > this.end || end < this.at) throw new RangeError('no record');
      const record = isDeleted
        ? undefined
        : this.version === 3
          ? withKey(this.rest(key, end), key, value)
          : this.text(size);
      records.push({ place, link, record, hasMoved: false });
      this.at = end;
    }
    return records;
  }

  /** For an alternate key's data bucket, in order. */
  references(key: NativeKey): [value: string, address: number][] {
    const references: [string, number][] = [];
    let value = '';
    for (this.at = BUCKET_HEADER; this.at < this.end; ) {
      const control = this.version === 3 ? 0 : this.integer(1);
      if (this.version < 3) this.text(control & NO_DUPLICATE_COUNT ? 1 : 5);
      const size = this.integer(2);
      const end = this.at + size;
      value = this.key(key, key.compressesKey, value);
      while (this.at < end) {
        const flags = this.integer(1);
        const address = this.address(flags);
        if (address > 0 && !((flags | control) & Control.DELETED)) references.push([value, address]);
      }
    }
    return references;
  }

  private text(count: number): string {
    this.at += count;
    if (this.at > this.end) throw new RangeError('beyond the end');
    return this.bytes.toString('latin1', this.at - count, this.at);
  }

  private integer(size: number): number {
    this.at += size;
    if (this.at > this.end) throw new RangeError('beyond the end');
    return this.bytes.readUIntLE(this.at - size, size);
  }

  private id(): number {
    return this.integer(this.version === 3 ? 2 : 1);
  }

  /** 0 if the control byte says that there is none. */
  private address(control: number): number {
    if (control & Control.NO_POINTER) return 0;
    const id = this.id();
    return this.integer((control & Control.POINTER_SIZE) + 2) * IDS_IN_BUCKET + id;
  }

  /** A compressed key leaves out the start that it shares with the one before, and the repeats of its last byte. */
  private key(key: NativeKey, isCompressed: boolean, before = ''): string {
    const size = keySize(key);
    if (!isCompressed) return this.text(size);
    const length = this.integer(1);
    const shared = this.integer(1);
    if (shared > before.length || shared + length > size) throw new RangeError('no key');
    const start = before.slice(0, shared) + this.text(length);
    return start.padEnd(size, start.at(-1));
  }

  /** What a record holds besides its key. Compressed, that is pieces, each with a count of repeats of its last byte. */
  private rest({ compressesRecord }: NativeKey, end: number): string {
    if (!compressesRecord) return this.text(end - this.at);
    let rest = '';
    while (this.at < end) {
      const piece = this.text(this.integer(2));
      rest += piece + (piece.at(-1) ?? rest.at(-1) ?? '').repeat(this.integer(1));
      if (this.at > end || rest.length > MAXIMUM_VARIABLE) throw new RangeError('no record');
    }
    return rest;
  }
}

/** Prolog 3 takes the segments of the primary key out of the record, and puts them first. */
function withKey(rest: string, { segments }: NativeKey, value: string): string {
  let start = 0;
  const pieces = segments.map(([position, length]) => {
    start += length;
    return { position, text: value.slice(start - length, start) };
  });
  let record = rest;
  for (const { position, text } of pieces.sort((a, b) => a.position - b.position))
    record = record.slice(0, position) + text + record.slice(position);
  return record;
}

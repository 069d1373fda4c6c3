/**
 * Records in memory, with their keys. There is no object for each record: all bytes lie in one buffer, and a table has
 * four numbers for each. A key counts as having zeros beyond its end.
 */
import { restoreLineFeeds } from '../../rms/blocks.ts';
import { Bytes } from './bytes.ts';
import type { Plan } from './keys.ts';
import type { Keys } from './radix.ts';

const RECORD_START = 0;
const RECORD_LENGTH = 1;
const KEY_START = 2;
const KEY_LENGTH = 3;
const COLUMNS = 4;
/** The table's row, and what the sort needs. */
const BYTES_PER_ENTRY = 32;
const KEY_BYTES_AT_ONCE = 1 << 18;

export interface Tally {
  read: number;
  sorted: number;
  longestRecord: number;
  longestKey: number;
}

/** Told of each record that is left out for being too short. */
export type OnShort = (length: number) => void;

export function emptyTally(): Tally {
  return { read: 0, sorted: 0, longestRecord: 0, longestKey: 0 };
}

export class Batch implements Keys {
  count = 0;
  /** Means nothing, but keeps the engine from leaving out the reads of `prefetch`. */
  prefetched = 0;
  private readonly bytes = new Bytes();
  private table = new Uint32Array(COLUMNS << 8);

  constructor(private readonly plan: Plan) {}

  get memory(): number {
    return this.bytes.length + this.count * BYTES_PER_ENTRY;
  }

  clear(): void {
    this.count = 0;
    this.bytes.length = 0;
  }

  /** Takes whole records, each with its line feed. Keys can far outgrow them: then it stops, and returns the rest. */
  add(block: string, tally: Tally, onShort?: OnShort): string {
    const { bytes, plan } = this;
    const base = bytes.length;
    bytes.append(block);
    const limit = bytes.length + KEY_BYTES_AT_ONCE;
    for (let start = 0, end = 0; start < block.length; start = end + 1) {
      if (bytes.length > limit) return block.slice(start);
      end = block.indexOf('\n', start);
      const length = end - start;
      tally.read++;
      tally.longestRecord = Math.max(tally.longestRecord, length);
      if (plan.isPlain) this.enter(base + start, length, base + start, length);
      else if (!this.enterWithKeys(base + start, restoreLineFeeds(block.slice(start, end)), tally, onShort)) continue;
      tally.sorted++;
    }
    return '';
  }

  /** Adds a record, with its line feed, to `output`. */
  copyRecord(index: number, output: Bytes): void {
    output.copy(this.bytes.view, this.cell(index, RECORD_START), this.cell(index, RECORD_LENGTH) + 1);
  }

  /** Makes this hold just the key of another batch's record. */
  keepKey(other: Batch, index: number): void {
    const length = other.cell(index, KEY_LENGTH);
    this.clear();
    this.bytes.copy(other.bytes.view, other.cell(index, KEY_START), length);
    this.enter(0, 0, 0, length);
  }

  /** Negative, zero or positive. */
  compare(index: number, other: Batch, otherIndex: number): number {
    const end = Math.max(this.cell(index, KEY_LENGTH), other.cell(otherIndex, KEY_LENGTH));
    for (let at = 0; at < end; at += 4) {
      const difference = this.keyLongword(index, at) - other.keyLongword(otherIndex, at);
      if (difference !== 0) return difference < 0 ? -1 : 1;
    }
    return 0;
  }

  /**
   * Brings records into the processor's cache. Waiting for many at once takes little longer than waiting for one.
   */
  prefetch(order: Uint32Array, start: number, end: number): void {
    const { buffer } = this.bytes;
    let sum = 0;
    for (let at = start; at < end; at++) sum ^= this.cell(order[at] as number, RECORD_LENGTH);
    for (let at = start; at < end; at++) {
      const first = this.cell(order[at] as number, RECORD_START);
      sum ^= (buffer[first] as number) ^ (buffer[first + this.cell(order[at] as number, RECORD_LENGTH)] as number);
    }
    this.prefetched = sum;
  }

  keyLength(index: number): number {
    return this.cell(index, KEY_LENGTH);
  }

  keyLongword(index: number, depth: number): number {
    const left = this.cell(index, KEY_LENGTH) - depth;
    if (left <= 0) return 0;
    const longword = this.bytes.view.getInt32(this.cell(index, KEY_START) + depth);
    return (left >= 4 ? longword : longword & ~(-1 >>> (8 * left))) >>> 0;
  }

  private cell(index: number, column: number): number {
    return this.table[COLUMNS * index + column] as number;
  }

  private enterWithKeys(start: number, record: string, tally: Tally, onShort: OnShort | undefined): boolean {
    const { bytes } = this;
    const treatment = this.plan.treatmentOf(record);
    if (!treatment) return false;
    if (record.length < treatment.minimumLength) {
      onShort?.(record.length);
      return false;
    }
    const keyStart = bytes.length;
    for (const write of treatment.keys ?? []) write(record, bytes);
    tally.longestKey = Math.max(tally.longestKey, bytes.length - keyStart);
    if (treatment.keys) this.enter(start, record.length, keyStart, bytes.length - keyStart);
    else this.enter(start, record.length, start, record.length);
    return true;
  }

  private enter(start: number, length: number, keyStart: number, keyLength: number): void {
    const row = COLUMNS * this.count++;
    if (row === this.table.length) {
      const larger = new Uint32Array(4 * row);
      larger.set(this.table);
      this.table = larger;
    }
    const { table } = this;
    table[row + RECORD_START] = start;
    table[row + RECORD_LENGTH] = length;
    table[row + KEY_START] = keyStart;
    table[row + KEY_LENGTH] = keyLength;
  }
}

/**
 * A relative or indexed file: its records and indexes, as entries of a store. docs/records.md has the format.
 *
 * An entry's key is a byte for its index, the key's value, and where duplicates are allowed, a serial number
 * that keeps them in the order of arrival. In index 0 that is the record's `id`, and leads to the record; in another it
 * leads to the id. A relative file has index 0 alone, whose values are record numbers.
 */
import { closeSync, fdatasyncSync, fstatSync, openSync } from 'node:fs';
import * as v from 'valibot';
import { type Attributes, parseAttributes } from '../../files/versions/attributes.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { readAt } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { parseStored, wholeNumber } from '../../system/stored-json.ts';
import { type Key, keyOf, keySize, LARGEST_KEY } from './keys.ts';
import { HEAD_SIZE, isStoreHead } from './pages.ts';
import { type Entry, FIRST_KEY, Store } from './store.ts';

/** What a file was created with. */
export interface FileStructure {
  readonly attributes: Attributes;
  readonly keys: readonly Key[];
  /** Its AREA and KEY sections, which hold what matters only on VMS. */
  readonly fdl: string;
}

export interface Found {
  /** Its entry in the index that was searched. */
  readonly position: string;
  readonly id: string;
  readonly record: string;
}

const FORMAT = 'dcl record file, format 1\n';
const SERIAL_SIZE = 4;
const NO_SERIAL = '\0'.repeat(SERIAL_SIZE);
const MAXIMUM_RECORD = 32_767;

/** After any value, serial number or the rest of a value. */
export const HIGHEST = '\xff'.repeat(262);

export function indexPrefix(index: number): string {
  return String.fromCharCode(index + 1);
}

export function indexOf(position: string): number {
  return position.charCodeAt(0) - 1;
}

export function serialText(number: number): string {
  return String.fromCharCode(number >>> 24, (number >> 16) & 255, (number >> 8) & 255, number & 255);
}

/** The record number or serial number that ends an entry's key. */
export function serialOf(position: string): number {
  return Buffer.from(position.slice(-SERIAL_SIZE), 'latin1').readUInt32BE();
}

export function isRecordFile(descriptor: number): boolean {
  return fstatSync(descriptor).isFile() && isStoreHead(readAt(descriptor, 0, HEAD_SIZE));
}

/** Undefined for any other kind of file. */
export function layoutOf(path: string): FileStructure | undefined {
  const descriptor = openSync(native(path), 'r');
  try {
    if (!isRecordFile(descriptor)) return undefined;
    const file = RecordFile.open(descriptor, false, true);
    file.close();
    return file.layout;
  } finally {
    closeSync(descriptor);
  }
}

/** Throws RMS$_RSZ unless a file of these attributes can hold the record. */
export function checkSize({ RFM, MRS = 0 }: Attributes, record: string): void {
  if (RFM === 'FIX' ? record.length !== MRS : record.length > (Number(MRS) || MAXIMUM_RECORD)) throw RMS.RSZ;
}

const layoutSchema = lazy(() => {
  const key = v.object({
    type: v.string(),
    segments: v.array(v.strictTuple([wholeNumber(), wholeNumber()])),
    duplicates: v.optional(v.boolean(), false),
    changes: v.optional(v.boolean(), false),
    nullByte: v.optional(v.number()),
  });
  return v.object({ attributes: v.record(v.string(), v.unknown()), keys: v.array(key), fdl: v.string() });
});

function parseLayout(text: string | undefined): FileStructure {
  const stored = text?.startsWith(FORMAT) ? parseStored(layoutSchema(), text.slice(FORMAT.length)) : undefined;
  if (!stored || stored.keys.some((key) => keySize(key) > LARGEST_KEY)) throw RMS.PLG;
  const attributes = parseAttributes(stored.attributes);
  if (attributes.ORG === 'IDX' && stored.keys.length === 0) throw RMS.PLG;
  return { ...stored, attributes };
}

/** Reading needs the store to be held. The descriptor stays its opener's. */
export class RecordFile {
  /** A record is stored behind its serial number in each alternate index. */
  private readonly serialsSize: number;
  private hasChanged = false;
  /** The id of the record last put or updated by key. */
  lastEntered = '';

  private constructor(
    readonly descriptor: number,
    readonly store: Store,
    readonly layout: FileStructure,
  ) {
    this.serialsSize = SERIAL_SIZE * Math.max(0, layout.keys.length - 1);
  }

  static create(descriptor: number, layout: FileStructure): RecordFile {
    const store = new Store(descriptor, true, false);
    store.initialize();
    const file = new RecordFile(descriptor, store, layout);
    file.change(() => store.set(FIRST_KEY, FORMAT + JSON.stringify(layout)));
    return file;
  }

  static open(descriptor: number, writes: boolean, isShared: boolean): RecordFile {
    const store = new Store(descriptor, writes, isShared);
    try {
      const text = store.hold(() => store.get(FIRST_KEY));
      return new RecordFile(descriptor, store, parseLayout(text));
    } catch (thrown) {
      store.close();
      throw thrown;
    }
  }

  get isIndexed(): boolean {
    return this.layout.keys.length > 0;
  }

  /** The number of a relative file's last record. */
  get highestNumber(): number {
    return this.highestSerial(indexPrefix(0)) ?? 0;
  }

  /** Groups changes into one transaction. One that is refused has changed nothing, so the group may go on. */
  change<Result>(action: () => Result): Result {
    this.hasChanged = true;
    return this.store.change(action);
  }

  /** The record that an entry of any index stands for. */
  resolve([position, value]: Entry): Found {
    const isPrimary = indexOf(position) === 0;
    const stored = isPrimary ? value : this.store.get(value);
    if (stored === undefined) throw RMS.IRC.with(0);
    return { position, id: isPrimary ? position : value, record: stored.slice(this.serialsSize) };
  }

  putNumbered(number: number, record: string): void {
    const { attributes } = this.layout;
    checkSize(attributes, record);
    if (attributes.MRN && number > Number(attributes.MRN)) throw RMS.MRN;
    const id = indexPrefix(0) + serialText(number);
    this.change(() => {
      if (this.store.get(id) !== undefined) throw RMS.REX;
      this.store.set(id, record);
    });
  }

  /** Returns whether a key of the record was there already. */
  putKeyed(record: string): boolean {
    const values = this.valuesOf(record);
    return this.change(() => {
      const positions = values.map((value, index) => this.freePosition(index, value));
      this.enter(positions, [], record);
      return positions.some((position, index) => this.isDuplicate(position, index));
    });
  }

  update(id: string, record: string): boolean {
    const values = this.valuesOf(record);
    return this.change(() => {
      const before = this.positionsOf(id);
      const positions = values.map((value, index) => {
        const old = before[index];
        if (value === undefined ? old === undefined : old?.startsWith(value)) return old;
        if (!this.layout.keys[index]?.changes) throw RMS.CHG;
        return this.freePosition(index, value);
      });
      this.enter(this.isIndexed ? positions : [id], before, record);
      return positions.some((position, index) => position !== before[index] && this.isDuplicate(position, index));
    });
  }

  delete(id: string): void {
    this.change(() => {
      for (const position of this.positionsOf(id)) if (position !== undefined) this.store.remove(position);
    });
  }

  /** Where a stored record is in each index. */
  positionsOf(id: string): (string | undefined)[] {
    const stored = this.store.get(id);
    if (stored === undefined) throw RMS.CUR;
    const record = stored.slice(this.serialsSize);
    const alternates = this.layout.keys.slice(1).map((key, at) => {
      const value = keyOf(key, record);
      const serial = key.duplicates ? stored.slice(at * SERIAL_SIZE, (at + 1) * SERIAL_SIZE) : '';
      return value === undefined ? undefined : indexPrefix(at + 1) + value + serial;
    });
    return [id, ...alternates];
  }

  close(): void {
    this.store.close();
    if (this.hasChanged) fdatasyncSync(this.descriptor);
    this.hasChanged = false;
  }

  /** Each key's value behind its index's number. */
  private valuesOf(record: string): (string | undefined)[] {
    checkSize(this.layout.attributes, record);
    return this.layout.keys.map((key, index) => {
      const value = keyOf(key, record);
      if (value === undefined && index === 0) throw RMS.RSZ;
      return value === undefined ? undefined : indexPrefix(index) + value;
    });
  }

  private freePosition(index: number, value: string | undefined): string | undefined {
    if (value === undefined) return undefined;
    if (this.layout.keys[index]?.duplicates) return value + serialText((this.highestSerial(value) ?? -1) + 1);
    if (this.store.get(value) !== undefined) throw RMS.DUP;
    return value;
  }

  private highestSerial(value: string): number | undefined {
    const [[position = ''] = []] = this.store.range(value + HIGHEST, 1, true);
    return position.startsWith(value) ? serialOf(position) : undefined;
  }

  private isDuplicate(position: string | undefined, index: number): boolean {
    return position !== undefined && !!this.layout.keys[index]?.duplicates && !position.endsWith(NO_SERIAL);
  }

  private enter(positions: (string | undefined)[], before: (string | undefined)[], record: string): void {
    const id = positions[0] as string;
    let serials = '';
    for (let index = 1; index < positions.length; index++) {
      const [position, old] = [positions[index], before[index]];
      serials += position && this.layout.keys[index]?.duplicates ? position.slice(-SERIAL_SIZE) : NO_SERIAL;
      if (position === old) continue;
      if (old !== undefined) this.store.remove(old);
      if (position !== undefined) this.store.set(position, id);
    }
    this.store.set(id, serials + record);
    this.lastEntered = id;
  }
}

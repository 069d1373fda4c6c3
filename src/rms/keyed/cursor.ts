/** One opener's way through a relative or indexed file, as RMS keeps it in a RAB: its place, its record and its lock. */
import { claimFile, lockRecord, type Share, unlockRecord } from '../../files/sharing.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { RecordInput, RecordOutput } from '../../system/streams.ts';
import { searchValue } from './keys.ts';
import { type Found, HIGHEST, indexOf, indexPrefix, RecordFile, serialOf, serialText } from './record-file.ts';
import type { Entry } from './store.ts';

export const MATCHES = ['EQ', 'GE', 'GT', 'LE', 'LT'] as const;

export type Match = (typeof MATCHES)[number];

const MAXIMUM_AHEAD = 512;

export class Cursor implements RecordInput, RecordOutput {
  /** The index that the next keyed read searches. */
  private keyOfReference = 0;
  /** The entry last read, or an index's start. Reading goes on after it. */
  private position = indexPrefix(0);
  /** The id of the record that may be updated or deleted. */
  private current: string | undefined;
  private locked: string | undefined;
  /** The ids whose locks outlast the next operation. */
  private readonly kept = new Set<string>();
  /** What follows `position`, last first, as it was in the store's generation `aheadAt`. */
  private ahead: Entry[] = [];
  private aheadAt = -1;
  private aheadSize = 1;

  /** `sharesRecords` says that others may have the file open, and someone may write. */
  constructor(
    readonly file: RecordFile,
    private readonly sharesRecords = false,
  ) {}

  /** The descriptor stays the caller's. */
  static open(descriptor: number, writes: boolean, share: Share): Cursor {
    claimFile(descriptor, writes, share);
    const file = RecordFile.open(descriptor, writes, share === 'WRITE');
    return new Cursor(file, share === 'WRITE' || (writes && share === 'READ'));
  }

  chooseKey(index: number): void {
    if (this.file.isIndexed && !this.file.layout.keys[index]) throw RMS.KRF;
    if (this.file.isIndexed) this.keyOfReference = index;
  }

  /** Goes to the start of the chosen key's index. */
  rewind(): void {
    this.moveTo(indexPrefix(this.keyOfReference));
  }

  /** For adding to a relative file. */
  goToEnd(): this {
    const { file } = this;
    if (!file.isIndexed) this.moveTo(indexPrefix(0) + serialText(file.store.hold(() => file.highestNumber)));
    return this;
  }

  /** Reads whatever others have locked, as the utilities do. */
  read(): string | null {
    return this.next(false);
  }

  readBlock(): string | null {
    return this.file.store.hold(() => {
      let block = '';
      while (block.length < 1 << 16) {
        const record = this.next(false);
        if (record === null) break;
        block += `${record}\n`;
      }
      return block === '' ? null : block;
    });
  }

  next(locks: boolean): string | null {
    const { file } = this;
    return file.store.hold(() => {
      this.release();
      if (this.ahead.length === 0 || this.aheadAt !== file.store.generation) this.readAhead();
      const entry = this.ahead.at(-1);
      if (!entry || entry[0][0] !== this.position[0]) return null;
      const record = this.take(file.resolve(entry), locks);
      this.ahead.pop();
      return record;
    });
  }

  previous(locks: boolean): string | null {
    const { file } = this;
    return file.store.hold(() => {
      this.release();
      const isAtStart = this.position.length === 1;
      const entry = this.seek(isAtStart ? this.position + HIGHEST : this.position, 'LT');
      if (!entry || entry[0][0] !== this.position[0]) return null;
      const record = this.take(file.resolve(entry), locks);
      this.moveTo(entry[0]);
      return record;
    });
  }

  /** The record that `next` would give. */
  peek(): string | undefined {
    const { file, position } = this;
    return file.store.hold(() => {
      const [entry] = file.store.range(`${position}\0`, 1);
      return entry && entry[0][0] === position[0] ? file.resolve(entry).record : undefined;
    });
  }

  /** The current record stays locked until `unlock`. */
  keepLock(): void {
    if (this.locked !== undefined) this.kept.add(this.locked);
  }

  /** Unlocks one record, or all. Returns whether any was locked. */
  unlock(id?: string): boolean {
    const held = [...this.kept, this.locked].filter((each) => each !== undefined && (id ?? each) === each) as string[];
    for (const each of held) {
      unlockRecord(this.file.descriptor, each);
      this.kept.delete(each);
      if (each === this.locked) this.locked = undefined;
    }
    return held.length > 0;
  }

  /** A string shorter than the key matches its start. A relative file's key is a longword. */
  find(key: string, match: Match, locks: boolean): string {
    const { file } = this;
    return file.store.hold(() => {
      this.release();
      const entry = this.seek(
        indexPrefix(this.keyOfReference) + searchValue(file.layout.keys[this.keyOfReference], key),
        match,
      );
      if (!entry || indexOf(entry[0]) !== this.keyOfReference) throw RMS.RNF;
      const record = this.take(file.resolve(entry), locks);
      this.moveTo(entry[0]);
      return record;
    });
  }

  /** The id of the record last read, by which `findId` comes back to it. */
  get currentId(): string | undefined {
    return this.current;
  }

  findId(id: string, locks: boolean): string {
    const { file } = this;
    return file.store.hold(() => {
      this.release();
      const stored = indexOf(id) === 0 ? file.store.get(id) : undefined;
      if (stored === undefined) throw RMS.RNF;
      const record = this.take(file.resolve([id, stored]), locks);
      this.moveTo(id);
      return record;
    });
  }

  /** Returns whether a key was there already. A relative file's record goes in the cell after the last one used. */
  put(record: string, cell?: number): boolean {
    const { file } = this;
    this.release();
    if (file.isIndexed) return file.putKeyed(record);
    const number = cell ?? this.nextNumber;
    file.putNumbered(number, record);
    this.moveTo(indexPrefix(0) + serialText(number));
    return false;
  }

  /** The cell of a relative file that follows the last one used. */
  get nextNumber(): number {
    return this.position.length > 1 ? serialOf(this.position) + 1 : 1;
  }

  /** All of the records, or none. */
  write(text: string): void {
    this.file.change(() => {
      for (const record of text.replace(/\n$/, '').split('\n')) this.put(record);
    });
  }

  update(record: string): boolean {
    return this.changeCurrent((id) => this.file.update(id, record));
  }

  delete(): void {
    this.changeCurrent((id) => {
      this.file.delete(id);
      this.kept.delete(id);
    });
  }

  flush(): void {}

  close(): void {
    this.file.close();
  }

  private moveTo(position: string): void {
    this.position = position;
    this.aheadAt = -1;
  }

  /** Takes more at a time for as long as the file is read in order and does not change. */
  private readAhead(): void {
    const { store } = this.file;
    this.aheadSize = this.aheadAt === store.generation ? Math.min(2 * this.aheadSize, MAXIMUM_AHEAD) : 1;
    this.ahead = store.range(`${this.position}\0`, this.aheadSize).reverse();
    this.aheadAt = store.generation;
  }

  private seek(value: string, match: Match): Entry | undefined {
    const { store } = this.file;
    if (match === 'GT') return store.range(value + HIGHEST, 1)[0];
    if (match === 'LT') return store.range(value, 2, true).find(([position]) => position !== value);
    const stored = store.get(value);
    const entry: Entry | undefined = stored === undefined ? store.range(value, 1)[0] : [value, stored];
    if (stored !== undefined || match === 'GE' || entry?.[0].startsWith(value)) return entry;
    return match === 'LE' ? this.seek(value, 'LT') : undefined;
  }

  private take({ position, id, record }: Found, locks: boolean): string {
    if (locks) this.lock(id);
    this.position = position;
    this.current = id;
    return record;
  }

  private changeCurrent<Result>(action: (id: string) => Result): Result {
    const { current } = this;
    try {
      if (current === undefined) throw RMS.CUR;
      if (this.sharesRecords && this.locked !== current) throw RMS.RNL;
      return action(current);
    } finally {
      this.release();
    }
  }

  private lock(id: string): void {
    if (!this.sharesRecords) return;
    if (!lockRecord(this.file.descriptor, id)) throw RMS.RLK;
    this.locked = id;
  }

  /** Any operation gives up the record before. */
  release(): void {
    if (this.locked !== undefined && !this.kept.has(this.locked)) unlockRecord(this.file.descriptor, this.locked);
    this.locked = undefined;
    this.current = undefined;
  }
}

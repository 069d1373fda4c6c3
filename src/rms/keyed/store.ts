/**
 * An ordered map of byte strings in one host file, kept by LMDB. A change is whole or absent after a kill.
 *
 * LMDB wants a lock file beside its data, through which its users learn of each other. A record file must stand alone,
 * and be shared between users and under any name. So each opener gives LMDB a private lock file, which is gone as soon
 * as it is open, and openers take turns through flock on the data. One who finds that another has written starts afresh.
 */
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import type * as Lmdb from 'lmdb';
import { unlessFailing } from '../../files/host-errors.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { environment, loadPackage } from '../../system/host.ts';
import { withFileLock } from '../../system/lock.ts';
import { PageCheck } from './page-check.ts';
import { lastTransaction, PAGE_SIZE } from './pages.ts';
import { muteStandardError, restoreStandardError } from './standard-error.ts';

export type Entry = readonly [key: string, value: string];

const AFTER_ALL = '\xff'.repeat(300);
/** Room to grow in, so that the file is seldom mapped again. It costs only addresses. */
const MAP_SIZE = 1 << 28;
/** EIO is among them, since that is what LMDB makes of a write that was cut short. */
const NO_ROOM = [5, 27, 28, 122];

const LATIN1_KEYS = {
  // For keys, which are short, a loop is quicker than a call into Node.
  writeKey(key: string, target: Buffer, start: number): number {
    for (let at = 0; at < key.length; at++) target[start + at] = key.charCodeAt(at);
    return start + key.length;
  },
  readKey: (source: Buffer, start: number, end: number): string => source.toString('latin1', start, end),
};

const LATIN1_VALUES = {
  encode: (value: string): Buffer => Buffer.from(value, 'latin1'),
  decode: (bytes: Buffer): string => bytes.toString('latin1', 0, bytes.length),
};

export class Store {
  /** Changes whenever the contents may have. */
  generation = 0;
  private database: Lmdb.RootDatabase<string, string> | undefined;
  private check: PageCheck;
  private transaction = -1;
  private isHeld = false;
  private isChanging = false;

  /** `isShared` says that others may write meanwhile. */
  constructor(
    private readonly descriptor: number,
    private readonly writes: boolean,
    private readonly isShared: boolean,
  ) {
    this.check = new PageCheck(descriptor);
  }

  /** Runs `action` on the file as it is now, with nobody else at it. Calls may nest. */
  hold<Result>(action: () => Result): Result {
    if (this.isHeld || (this.database && !this.isShared)) return action();
    return this.locked(action);
  }

  /** The same as one transaction: if `action` throws, nothing has changed. Calls may nest. */
  change<Result>(action: () => Result): Result {
    this.generation++;
    if (this.isChanging) return action();
    return this.locked(() => {
      this.isChanging = true;
      try {
        return this.map.transactionSync(() => {
          const result = action();
          muteStandardError();
          return result;
        });
      } finally {
        restoreStandardError();
        this.isChanging = false;
        if (this.isShared) this.transaction = lastTransaction(this.descriptor);
      }
    });
  }

  /** Makes an empty file into an empty store. */
  initialize(): void {
    this.database = explaining(() => this.open());
    this.check = new PageCheck(this.descriptor, true);
  }

  get(key: string): string | undefined {
    this.check.beforeReading(key);
    const bytes = this.map.getBinaryFast(key);
    return bytes && LATIN1_VALUES.decode(bytes);
  }

  /** Up to `limit` entries from `start` on, or from there back. */
  range(start: string, limit: number, reverse = false): Entry[] {
    this.check.beforeReading(start, reverse ? -limit : limit);
    const entries: Entry[] = [];
    const end = reverse ? '\0' : AFTER_ALL;
    for (const { key, value } of this.map.getRange({ start, end, limit, reverse })) entries.push([key, value]);
    return entries;
  }

  set(key: string, value: string): void {
    this.check.beforeChanging(key);
    this.map.putSync(key, value);
  }

  remove(key: string): void {
    this.check.beforeChanging(key);
    this.map.removeSync(key);
  }

  close(): void {
    void this.database?.close();
    this.database = undefined;
  }

  private get map(): Lmdb.RootDatabase<string, string> {
    if (!this.database) throw RMS.IOP;
    return this.database;
  }

  private locked<Result>(action: () => Result): Result {
    if (this.isHeld) return explaining(action);
    return withFileLock(this.descriptor, () => {
      this.isHeld = true;
      try {
        return explaining(() => {
          if (!this.database || this.isShared) this.catchUp();
          return action();
        });
      } finally {
        this.isHeld = false;
      }
    });
  }

  private catchUp(): void {
    const transaction = lastTransaction(this.descriptor);
    if (this.database && transaction === this.transaction) return;
    // Opening reads the meta pages, which any search checks.
    this.check.beforeReading('');
    this.close();
    this.database = this.open();
    this.transaction = transaction;
    this.generation++;
  }

  private open(): Lmdb.RootDatabase<string, string> {
    const folder =
      unlessFailing(() => mkdtempSync('/dev/shm/dcl-')) ?? mkdtempSync(`${environment('TMPDIR') ?? '/tmp'}/dcl-`);
    try {
      const path = `${folder}/data`;
      symlinkSync(`/proc/self/fd/${this.descriptor}`, path);
      const layout = { path, noSubdir: true, pageSize: PAGE_SIZE, keyEncoder: LATIN1_KEYS, encoder: LATIN1_VALUES };
      // The kernel has each change at once, which is what a kill needs. The disk has it by the time of closing.
      const manner = { readOnly: !this.writes, mapSize: MAP_SIZE, noSync: true, overlappingSync: false };
      return loadPackage<typeof Lmdb>('lmdb').open({ ...layout, ...manner } as Lmdb.RootDatabaseOptionsWithPath);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
}

/** LMDB's errors have a number for a code. */
function explaining<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    const { code, message } = thrown as { code?: unknown; message: string };
    if (typeof code !== 'number') throw thrown;
    throw NO_ROOM.includes(code) ? RMS.FUL : RMS.ACC.because(CLI.HOSTERR.with(message));
  }
}

/**
 * An ordered map of byte strings in one host file. A change is whole or absent after a kill.
 *
 * The file has LMDB's format, but is read and written by btree/, with plain system calls. LMDB itself maps its file and
 * trusts it, so a host tool that cut or overwrote the file at the wrong moment would end the shell with a signal.
 *
 * Openers take turns through a lock. One who finds that another has written starts afresh.
 */
import { closeSync, fstatSync, openSync } from 'node:fs';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { Condition } from '../../system/condition.ts';
import { errorCode } from '../../system/host.ts';
import { isOnNetwork, withFileLock } from '../../system/lock.ts';
import { FreeList } from './btree/free-list.ts';
import { Pager, writeAt } from './btree/pager.ts';
import { type Entry, Tree } from './btree/tree.ts';
import { checkBeforeChanging } from './page-check.ts';
import { emptyTree, encodeMeta, newestMeta, PAGE_SIZE } from './pages.ts';

export type { Entry };

/** Its value is set once, and says what the other entries mean. A range that goes back stops short of it. */
export const FIRST_KEY = '\0';

const NO_ROOM = ['ENOSPC', 'EFBIG', 'EDQUOT'];

/** The file as one transaction left it, with our own changes since. */
interface View {
  readonly pager: Pager;
  readonly tree: Tree;
  freeList?: FreeList;
}

export class Store {
  /** Changes whenever the contents may have. */
  generation = 0;
  private view: View | undefined;
  private firstValue: string | undefined;
  /** The file's size when it was last known to agree with the view. */
  private size = 0;
  /** Its time then. It is not needed once we have written, for that leaves a meta page that no other file has. */
  private time: number | undefined;
  /** The millisecond of the last look for a host tool's work. Until the next, the pages in memory are relied on. */
  private lookedAt = 0;
  /** The opener's descriptor may be one that only appends. */
  private output: number | undefined;
  /** Once it is found, the rest can still be read, but nothing may be changed. */
  private damage: Condition | undefined;
  private isChecked = false;
  private isOverwritten = false;
  private isHeld = false;
  private isChanging = false;
  private isRemote: boolean | undefined;

  /** `isShared` says that others may write meanwhile. */
  constructor(
    private readonly descriptor: number,
    private readonly writes: boolean,
    private readonly isShared: boolean,
  ) {}

  /** Runs `action` on the file as it is now, with nobody else at it. Calls may nest. */
  hold<Result>(action: () => Result): Result {
    if (this.isHeld || this.isFresh) return this.explaining(action);
    return this.locked(action);
  }

  /** The same as one transaction: if `action` throws, nothing has changed. Calls may nest. */
  change<Result>(action: () => Result): Result {
    this.generation++;
    if (this.isChanging) return action();
    if (!this.writes) throw RMS.FAC;
    return this.locked(() => {
      const { pager, freeList } = this.prepareChange();
      this.isChanging = true;
      try {
        const result = action();
        if (pager.isChanged) this.commit(pager, freeList);
        return result;
      } finally {
        this.isChanging = false;
        if (pager.isChanged) this.abandon();
      }
    });
  }

  /** Makes an empty file into an empty store. */
  initialize(): void {
    const meta = { transaction: 0, pageCount: 2, data: emptyTree(), free: emptyTree() };
    const bytes = Buffer.alloc(2 * PAGE_SIZE);
    for (const number of [0, 1]) bytes.set(encodeMeta(meta, number), number * PAGE_SIZE);
    this.explaining(() => writeAt(this.openOutput(), 0, bytes));
  }

  get(key: string): string | undefined {
    return this.current.tree.get(key);
  }

  /** Up to `limit` entries from `start` on, or from there back. */
  range(start: string, limit: number, reverse = false): Entry[] {
    const entries = this.current.tree.range(start, limit, reverse);
    if (reverse && entries.at(-1)?.[0] === FIRST_KEY) entries.pop();
    return entries;
  }

  set(key: string, value: string): void {
    if (this.isChanging) this.current.tree.set(key, value);
    else this.change(() => this.set(key, value));
  }

  remove(key: string): void {
    if (this.isChanging) this.current.tree.remove(key);
    else this.change(() => this.remove(key));
  }

  close(): void {
    if (this.output !== undefined) closeSync(this.output);
    this.output = this.view = undefined;
    this.isChecked = false;
    this.lookedAt = 0;
  }

  private get current(): View {
    if (!this.view) throw RMS.IOP;
    return this.view;
  }

  private get isFresh(): boolean {
    return !this.isShared && Date.now() === this.lookedAt;
  }

  private locked<Result>(action: () => Result): Result {
    if (this.isHeld) return this.explaining(action);
    const turn = (): Result => {
      this.isHeld = true;
      try {
        return this.explaining(() => {
          if (!this.isFresh) this.catchUp();
          return action();
        });
      } finally {
        this.isHeld = false;
      }
    };
    this.isRemote ??= isOnNetwork(this.descriptor);
    return withFileLock(this.descriptor, turn, this.isRemote);
  }

  private catchUp(): void {
    this.isOverwritten ||= !this.followFile();
    if (!this.isOverwritten) return;
    this.lookedAt = 0;
    throw RMS.RER.because(CLI.HOSTERR.with('the file was cut short or overwritten while it was open'));
  }

  /** Brings the view up to date. False if the file has changed in a way that no other opener can have caused. */
  private followFile(): boolean {
    const before = this.view?.pager;
    if (before && newestMeta(this.descriptor)?.equals(before.metaBytes)) return this.isIntact(before);
    if (before && !this.isShared) return false;
    try {
      const { pager, tree } = this.load();
      const firstValue = tree.get(FIRST_KEY);
      this.firstValue ??= firstValue;
      return !before || (pager.meta.transaction > before.meta.transaction && firstValue === this.firstValue);
    } catch (thrown) {
      if (before && thrown instanceof Condition) return false;
      this.view = undefined;
      throw thrown;
    }
  }

  /** Another file may have the same meta page. A new time alone proves nothing, since `touch` gives one too. */
  private isIntact(pager: Pager): boolean {
    const now = Date.now();
    if (now === this.lookedAt) return true;
    this.lookedAt = now;
    const { size, mtimeMs } = fstatSync(this.descriptor);
    const isIntact = size >= this.size && (mtimeMs === (this.time ?? mtimeMs) || pager.isCacheTrue());
    [this.size, this.time] = [size, mtimeMs];
    return isIntact;
  }

  private load(): View {
    const pager = new Pager(this.descriptor);
    ({ size: this.size, mtimeMs: this.time } = fstatSync(this.descriptor));
    this.generation++;
    this.view = { pager, tree: new Tree(pager, pager.meta.data) };
    return this.view;
  }

  private prepareChange(): Required<View> {
    const view = this.current;
    if (this.damage) throw this.damage;
    if (!this.isChecked) checkBeforeChanging(view.pager, this.size);
    this.isChecked = true;
    view.freeList ??= new FreeList(view.pager);
    return view as Required<View>;
  }

  private commit(pager: Pager, freeList: FreeList): void {
    // A long transaction gives a host tool time, and what that has put there must not be written over.
    if (Date.now() !== this.lookedAt && !newestMeta(this.descriptor)?.equals(pager.metaBytes)) {
      this.isOverwritten = true;
      this.catchUp();
    }
    if (!pager.isInPlace) freeList.save();
    this.size = Math.max(this.size, pager.commit(this.openOutput()));
    this.time = undefined;
  }

  /** Forgets the pages that a failed transaction has changed. */
  private abandon(): void {
    this.view = undefined;
    this.lookedAt = 0;
    if (!this.isOverwritten) this.load();
  }

  private openOutput(): number {
    this.output ??= openSync(`/proc/self/fd/${this.descriptor}`, 'r+');
    return this.output;
  }

  private explaining<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown) {
      if (thrown instanceof Condition && thrown.is(RMS.CHK)) this.damage = thrown;
      if (!(thrown instanceof Error && 'syscall' in thrown)) throw thrown;
      throw NO_ROOM.includes(errorCode(thrown) ?? '') ? RMS.FUL : RMS.ACC.because(CLI.HOSTERR.with(thrown.message));
    }
  }
}

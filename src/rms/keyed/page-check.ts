/**
 * LMDB maps its file and trusts it, so a page that is missing or overwritten would end the whole shell with a signal.
 * So LMDB comes to no page that has not been checked first.
 *
 * Checking a large file whole would make one READ as slow as reading all of it. So at first only the pages round each
 * key are checked. Once that has cost a fair part of the whole, the whole is checked, and then nothing more.
 */
import { asCondition, type Condition } from '../../system/condition.ts';
import { damageAt, Page, Snapshot, type Tree } from './pages.ts';

/** The whole is checked when it has no more pages than this, and so many more for each that has been read. */
const FEW_PAGES = 256;
const PAGES_EARNED = 8;
/** A deletion may merge a leaf with the next, and then its parent with the parent of the one after. */
const NEIGHBOURS = 2;
const TRANSACTION_KEY_SIZE = 8;

/** The keys that a page's ancestors leave to it: from `low` on, and below `high`. */
interface Bounds {
  readonly low: string;
  readonly high: string;
}

const ALL_KEYS: Bounds = { low: '', high: '\uffff' };

/** One walk through a snapshot. Each method throws RMS$_CHK at the first damage. */
class Inspection {
  private readonly seen = new Set<number>();

  constructor(private readonly snapshot: Snapshot) {}

  whole(): void {
    const { data } = this.snapshot;
    if (data.depth > 0) Array.from(this.leaves(data, ALL_KEYS, '', 1));
    this.freeList();
  }

  /** The leaf of `key`, enough after it for so many entries, and the neighbours of those. Gives the pages read. */
  onward(key: string, entries: number, step: 1 | -1): number {
    const { data } = this.snapshot;
    if (data.depth === 0) return 0;
    let [wanted, spare, isFirst] = [entries, NEIGHBOURS, true];
    for (const count of this.leaves(data, ALL_KEYS, key, step)) {
      if (isFirst) isFirst = false;
      else if (wanted > 0) wanted -= count;
      else if (--spare === 0) break;
    }
    return this.seen.size;
  }

  freeList({ root, depth } = this.snapshot.free): void {
    if (depth === 0) return;
    const page = this.page(root, depth);
    for (let at = 0; at < page.count; at++) {
      const hasKey = page.key(at).length === TRANSACTION_KEY_SIZE || (at === 0 && !page.isLeaf);
      if (!hasKey || (page.isLeaf && !this.areFree(this.value(page, at)))) throw damageAt(root);
      if (!page.isLeaf) this.freeList({ root: page.child(at), depth: depth - 1 });
    }
  }

  /** Quadwords: their count, and then zeros, page numbers, and negated lengths before the first pages of runs. */
  private areFree(list: Buffer): boolean {
    const entry = (at: number): number =>
      8 * at + 8 <= list.length ? Number(list.readBigInt64LE(8 * at)) : Number.NaN;
    const count = entry(0);
    if (!(count >= 0 && 8 * count < list.length)) return false;
    for (let at = 1; at <= count; at++) {
      if (entry(at) === 0) continue;
      const length = entry(at) < 0 ? -entry(at++) : 1;
      const first = entry(at);
      if (!(first >= 2 && first + length <= this.snapshot.pageCount)) return false;
      this.claim(first, length);
    }
    return true;
  }

  private page(number: number, depth: number): Page {
    const page = new Page(this.snapshot, number, depth === 1);
    this.claim(number, 1);
    return page;
  }

  private value(page: Page, at: number): Buffer {
    const { bytes, first, pages } = page.value(at);
    this.claim(first, pages);
    return bytes;
  }

  /** A page has one use, or is free. */
  private claim(first: number, count: number): void {
    for (let page = first; page < first + count; page++) {
      if (this.seen.has(page)) throw damageAt(page);
      this.seen.add(page);
    }
  }

  /** Gives the number of entries in each leaf, from that of `key` on or back. */
  private *leaves({ root, depth }: Tree, { low, high }: Bounds, key: string, step: 1 | -1): Generator<number> {
    const page = this.page(root, depth);
    const { count, isLeaf } = page;
    const first = isLeaf ? 0 : 1;
    if (count <= first || !page.isOrdered || page.key(first) < low || page.key(count - 1) >= high) throw damageAt(root);
    if (isLeaf) {
      for (let at = 0; at < count; at++) if (page.isElsewhere(at)) this.value(page, at);
      yield count;
      return;
    }
    let at = 0;
    while (at + 1 < count && page.key(at + 1) <= key) at++;
    for (; at >= 0 && at < count; at += step) {
      const bounds = { low: at > 0 ? page.key(at) : low, high: at + 1 < count ? page.key(at + 1) : high };
      yield* this.leaves({ root: page.child(at), depth: depth - 1 }, bounds, key, step);
    }
  }
}

/** Throws RMS$_PLG or RMS$_CHK if there is damage anywhere. */
export function checkAllPages(descriptor: number): void {
  new Inspection(new Snapshot(descriptor)).whole();
}

export class PageCheck {
  private pagesRead = 0;
  /** What the check of the whole has found. The rest can still be read, but nothing may be changed. */
  private damage: Condition | undefined;
  private hasSoundFreeList = false;

  constructor(
    private readonly descriptor: number,
    private isSound = false,
  ) {}

  /** Before a search for `key` that goes on through so many entries, or with a negative number, back. */
  beforeReading(key: string, entries = 0): void {
    if (this.isSound) return;
    const snapshot = new Snapshot(this.descriptor);
    const { seemsCutShort, pageCount } = snapshot;
    if (!this.damage && (seemsCutShort || pageCount <= FEW_PAGES + PAGES_EARNED * this.pagesRead)) {
      try {
        new Inspection(snapshot).whole();
        this.isSound = true;
        return;
      } catch (thrown) {
        this.damage = asCondition(thrown);
      }
    }
    this.pagesRead +=
      new Inspection(snapshot).onward(key, entries, 1) + new Inspection(snapshot).onward(key, -entries, -1);
  }

  beforeChanging(key: string): void {
    this.beforeReading(key);
    if (this.damage) throw this.damage;
    if (this.isSound || this.hasSoundFreeList) return;
    new Inspection(new Snapshot(this.descriptor)).freeList();
    this.hasSoundFreeList = true;
  }
}

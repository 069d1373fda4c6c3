/**
 * The free pages as the file has them: a tree of lists, under numbers. A list is quadwords: their count, and then
 * zeros, page numbers, and negated lengths before the first pages of runs.
 */
import { damageAt, emptyTree, putNumber } from '../pages.ts';
import type { Pager } from './pager.ts';
import { Tree } from './tree.ts';

const LIST_LENGTH = 120;
const KEY_SIZE = 8;

type Visitor = (first: number, count: number) => void;

/** Tells of the pages that are free, and of those that say so. Throws RMS$_CHK. */
export function visitFreeList(pager: Pager, free: Visitor, own: Visitor): void {
  const visit = (number: number, depth: number): void => {
    const page = pager.page(number, depth === 1, true, false);
    own(number, 1);
    for (let at = 0; at < page.count; at++) {
      if (!page.isLeaf) {
        visit(page.child(at), depth - 1);
        continue;
      }
      const run = page.run(at);
      const list = Buffer.from(run ? pager.readRun(run) : page.value(at), 'latin1');
      if (run) own(run.first, run.pages);
      if (page.key(at).length !== KEY_SIZE || !visitList(list, pager.meta.pageCount, free)) throw damageAt(number);
    }
  };
  const { root, depth } = pager.meta.free;
  if (depth > 0) visit(root, depth);
}

/** Returns whether the list is sound. */
function visitList(list: Buffer, pageCount: number, free: Visitor): boolean {
  const entry = (at: number): number => (8 * at + 8 <= list.length ? Number(list.readBigInt64LE(8 * at)) : Number.NaN);
  const count = entry(0);
  if (!(count >= 0 && 8 * count < list.length)) return false;
  for (let at = 1; at <= count; at++) {
    if (entry(at) === 0) continue;
    const length = entry(at) < 0 ? -entry(at++) : 1;
    const first = entry(at);
    if (!(first >= 2 && first + length <= pageCount)) return false;
    free(first, length);
  }
  return true;
}

const scratch = Buffer.alloc(8 * (1 + LIST_LENGTH));

function keyOf(index: number): string {
  putNumber(scratch, 0, index + 1);
  return scratch.toString('latin1', 0, KEY_SIZE);
}

export class FreeList {
  private readonly tree: Tree;

  /** Gives the pager its free pages. The lists may be of any length and number, so the first `save` makes them anew. */
  constructor(private readonly pager: Pager) {
    const adding = (isUsable: boolean): Visitor => {
      return (first, count) => pager.free.add(first, count, isUsable);
    };
    visitFreeList(pager, adding(true), adding(false));
    pager.meta.free = emptyTree();
    this.tree = new Tree(pager, pager.meta.free, true);
  }

  /** Storing the lists takes and frees pages, so it goes round until it does not. Meanwhile no list changes its size. */
  save(): void {
    const { free, meta } = this.pager;
    const needed = (): number => Math.ceil(free.length / LIST_LENGTH);
    while (meta.free.entries > needed() + 1) this.tree.remove(keyOf(meta.free.entries - 1));
    for (let revision = -1; revision !== free.revision; ) {
      revision = free.revision;
      const first = Math.min(Math.floor(free.unchanged / LIST_LENGTH), meta.free.entries);
      free.unchanged = Number.POSITIVE_INFINITY;
      for (let index = first; index < Math.max(needed(), meta.free.entries); index++) {
        this.tree.set(keyOf(index), this.list(index));
      }
    }
  }

  private list(index: number): string {
    const { free } = this.pager;
    const start = index * LIST_LENGTH;
    const count = Math.max(0, Math.min(LIST_LENGTH, free.length - start));
    putNumber(scratch.fill(0), 0, count);
    for (let at = 0; at < count; at++) putNumber(scratch, 8 * (1 + at), free.at(start + at) as number);
    return scratch.toString('latin1');
  }
}

import type { Page } from './page.ts';

/** 256 MB. */
const MOST_PAGES = 65_536;
const GROUP_BITS = 10;
const GROUP_SIZE = 1 << GROUP_BITS;

/** Pages by their numbers, in groups. A Map would make each search wait for memory twice more. */
export class PageCache {
  private readonly groups: (Page | undefined)[][] = [];
  private size = 0;

  get(number: number): Page | undefined {
    const page = this.groups[number >>> GROUP_BITS]?.[number & (GROUP_SIZE - 1)];
    return page?.number === number ? page : undefined;
  }

  /** When it is full, it drops all leaves but those that are `pinned`. */
  add(page: Page, pinned: ReadonlyMap<number, unknown>): void {
    if (this.size >= MOST_PAGES + pinned.size) {
      const dropsBranches = this.pages().filter(({ isLeaf }) => !isLeaf).length > MOST_PAGES / 2;
      for (const { number, isLeaf } of this.pages())
        if ((isLeaf || dropsBranches) && !pinned.has(number)) this.delete(number);
    }
    const index = page.number >>> GROUP_BITS;
    this.groups[index] ??= new Array(GROUP_SIZE).fill(undefined);
    if (!this.get(page.number)) this.size++;
    this.groups[index][page.number & (GROUP_SIZE - 1)] = page;
  }

  delete(number: number): void {
    const group = this.groups[number >>> GROUP_BITS];
    if (!group || !this.get(number)) return;
    group[number & (GROUP_SIZE - 1)] = undefined;
    this.size--;
  }

  pages(): Page[] {
    return this.groups.flat().filter((page) => page !== undefined);
  }
}

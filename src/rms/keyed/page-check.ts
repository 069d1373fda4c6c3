/** Damage that no one page shows: a page with two uses, a free one that is in use, keys in the wrong part of the tree. */
import { visitFreeList } from './btree/free-list.ts';
import { Pager } from './btree/pager.ts';
import { damageAt, PAGE_SIZE } from './pages.ts';

/** A file of no more pages than this is checked whole before it is changed. */
const FEW_PAGES = 256;

/** Throws RMS$_CHK at the first damage. */
function inspect(pager: Pager, readsLeaves: boolean, readsRuns: boolean): void {
  const { data, pageCount } = pager.meta;
  const seen = new Uint8Array(pageCount);
  const claim = (first: number, count: number): void => {
    for (let page = first; page < first + count; page++) {
      if (seen[page] !== 0) throw damageAt(Math.min(page, pageCount));
      seen[page] = 1;
    }
  };
  /** A page's ancestors leave it the keys from `low` on, and below `high`. */
  const visit = (number: number, depth: number, low: string, high: string): void => {
    claim(number, 1);
    if (depth === 1 && !readsLeaves) return;
    const page = pager.page(number, depth === 1, false, false);
    const { count, isLeaf } = page;
    if (page.key(isLeaf ? 0 : 1) < low || page.key(count - 1) >= high) throw damageAt(number);
    for (let at = 0; at < count; at++) {
      if (!isLeaf)
        visit(page.child(at), depth - 1, at > 0 ? page.key(at) : low, at + 1 < count ? page.key(at + 1) : high);
      const run = isLeaf && page.run(at);
      if (run && readsRuns) pager.readRun(run);
      if (run) claim(run.first, run.pages);
    }
  };
  if (data.depth > 0) visit(data.root, data.depth, '', '\uffff');
  visitFreeList(pager, claim, claim);
}

/** Throws RMS$_PLG or RMS$_CHK if there is damage anywhere. */
export function checkAllPages(descriptor: number): void {
  inspect(new Pager(descriptor), true, true);
}

/** Makes sure that no page in use would be written over. The branches name them all, unless some values are long. */
export function checkBeforeChanging(pager: Pager, fileSize: number): void {
  const { pageCount, data } = pager.meta;
  const readsAll = pageCount <= FEW_PAGES || fileSize < pageCount * PAGE_SIZE;
  inspect(pager, readsAll || data.overflows > 0, readsAll);
}

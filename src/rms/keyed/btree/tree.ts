/** A B+ tree of byte strings. Each method throws RMS$_CHK at a damaged page. */
import { damageAt, type TreeHeader } from '../pages.ts';
import { branchNode, fitsInLeaf, leafNode, type Page, ROOM, referenceNode, roomFor } from './page.ts';
import type { Pager } from './pager.ts';

export type Entry = readonly [key: string, value: string];

/** A page on the way from the root to a key, and the node taken in it. */
interface Step {
  readonly page: Page;
  at: number;
}

/** A page with more room than this is joined with its neighbour, or takes nodes from it. */
const TOO_MUCH_ROOM = 0.75 * ROOM;

export class Tree {
  /** The key of the last change that was made in place. */
  private loneKey = '';

  constructor(
    private readonly pager: Pager,
    private readonly header: TreeHeader,
    private readonly hasNumericKeys = false,
  ) {}

  get(key: string): string | undefined {
    let { depth } = this.header;
    if (depth === 0) return undefined;
    let page = this.page(this.header.root, depth);
    while (--depth > 0) page = this.page(page.child(page.search(key)), depth);
    const at = page.find(key);
    return at < 0 ? undefined : this.value(page, at);
  }

  /** Up to `limit` entries from `start` on, or from there back. */
  range(start: string, limit: number, reverse: boolean): Entry[] {
    const entries: Entry[] = [];
    const path = this.pathTo(start);
    const step = reverse ? -1 : 1;
    let leaf = path.at(-1);
    if (leaf && reverse && !leaf.page.has(leaf.at, start)) leaf.at--;
    for (let last = start; leaf && entries.length < limit; ) {
      const { page, at } = leaf;
      if (at < 0 || at >= page.count) {
        leaf = this.nextLeaf(path, step, entries.length === 0);
        continue;
      }
      const key = page.key(at);
      // Keys that ran backwards would send a reader round for ever.
      if (reverse ? key > last : key < last) throw damageAt(page.number);
      entries.push([key, this.value(page, at)]);
      last = key;
      leaf.at += step;
    }
    return entries;
  }

  set(key: string, value: string): void {
    const { header } = this;
    if (header.depth === 0) this.newRoot(true, []);
    this.endInPlace();
    const path = this.pathTo(key);
    const { page, at } = path.at(-1) as Step;
    const isRunFreed = page.has(at, key) && page.run(at) !== undefined;
    const staysInLeaf = !isRunFreed && fitsInLeaf(key, value, page.room);
    if (staysInLeaf && this.pager.changeInPlace(page)) this.loneKey = key;
    else this.touch(path);
    if (page.has(at, key)) this.removeEntry(page, at);
    header.entries++;
    this.insert(path, at, this.nodeFor(key, value));
  }

  remove(key: string): void {
    this.endInPlace();
    const path = this.pathTo(key);
    const leaf = path.at(-1);
    if (!leaf?.page.has(leaf.at, key)) return;
    this.touch(path);
    this.removeEntry(leaf.page, leaf.at);
    this.rebalance(path);
  }

  private page(number: number, depth: number, keeps = true): Page {
    return this.pager.page(number, depth === 1, this.hasNumericKeys, keeps);
  }

  private value(page: Page, at: number): string {
    const run = page.run(at);
    return run ? this.pager.readRun(run) : page.value(at);
  }

  private pathTo(key: string): Step[] {
    const path: Step[] = [];
    for (let { root: number, depth } = this.header; depth > 0; depth--) {
      const page = this.page(number, depth);
      const at = page.search(key);
      path.push({ page, at });
      if (depth > 1) number = page.child(at);
    }
    return path;
  }

  /** Moves the path to the near end of the next leaf, if there is one. */
  private nextLeaf(path: Step[], step: 1 | -1, keeps: boolean): Step | undefined {
    let last: Step | undefined;
    do {
      path.pop();
      last = path.at(-1);
      if (!last) return undefined;
      last.at += step;
    } while (last.at < 0 || last.at >= last.page.count);
    while (!last.page.isLeaf) {
      const page = this.page(last.page.child(last.at), this.header.depth - path.length, keeps);
      last = { page, at: step > 0 ? 0 : page.count - 1 };
      path.push(last);
    }
    return last;
  }

  private endInPlace(): void {
    if (this.pager.isInPlace) this.touch(this.pathTo(this.loneKey));
  }

  private touch(path: Step[]): void {
    let parent: Step | undefined;
    for (const step of path) {
      if (this.pager.touch(step.page)) {
        if (parent) parent.page.setChild(parent.at, step.page.number);
        else this.header.root = step.page.number;
      }
      parent = step;
    }
  }

  private nodeFor(key: string, value: string): Buffer {
    if (fitsInLeaf(key, value)) return leafNode(key, value);
    const run = this.pager.newRun(value);
    this.header.overflows += run.pages;
    return referenceNode(key, run, this.pager.meta.transaction + 1);
  }

  private removeEntry(page: Page, at: number): void {
    const run = page.run(at);
    if (run) {
      // Only pages that prove to be the value's own are freed.
      this.pager.readRun(run);
      this.pager.release(run.first, run.pages);
      this.header.overflows -= run.pages;
    }
    page.remove(at);
    this.header.entries--;
  }

  private newPage(isLeaf: boolean): Page {
    this.header[isLeaf ? 'leaves' : 'branches']++;
    return this.pager.newPage(isLeaf, this.hasNumericKeys);
  }

  private release(page: Page): void {
    this.header[page.isLeaf ? 'leaves' : 'branches']--;
    this.pager.release(page.number, 1);
  }

  private newRoot(isLeaf: boolean, nodes: Buffer[]): void {
    this.header.root = this.newPage(isLeaf).fill(nodes).number;
    this.header.depth++;
  }

  /** Into the last page of the path, which is used up. */
  private insert(path: Step[], at: number, node: Buffer): void {
    const { page } = path.pop() as Step;
    if (roomFor(node) <= page.room) {
      page.insert(at, node);
      return;
    }
    const nodes = page.nodes().toSpliced(at, 0, node);
    // Keys that come in order leave full pages behind them. A branch needs two children.
    const split = at === page.count ? at - (page.isLeaf ? 0 : 1) : middleOf(nodes);
    const link = divide(nodes, split, page, this.newPage(page.isLeaf));
    const parent = path.at(-1);
    if (parent) this.insert(path, parent.at + 1, link);
    else this.newRoot(false, [branchNode('', page.number), link]);
  }

  /** After a node has gone from the last page of the path, which is used up. */
  private rebalance(path: Step[]): void {
    const { page } = path.pop() as Step;
    const parent = path.at(-1);
    if (!parent) {
      this.shrinkRoot(page);
      return;
    }
    if (page.room <= TOO_MUCH_ROOM) return;
    const otherAt = parent.at > 0 ? parent.at - 1 : 1;
    const other = this.page(parent.page.child(otherAt), this.header.depth - path.length);
    if (this.pager.touch(other)) parent.page.setChild(otherAt, other.number);
    const [left, right, rightAt] = parent.at > 0 ? [other, page, parent.at] : [page, other, otherAt];
    const nodes = [...left.nodes(), ...right.nodes()];
    if (!page.isLeaf) nodes[left.count] = branchNode(parent.page.key(rightAt), right.child(0));
    parent.page.remove(rightAt);
    if (roomForAll(nodes) > ROOM) {
      this.insert(path, rightAt, divide(nodes, middleOf(nodes), left, right));
      return;
    }
    left.fill(nodes);
    this.release(right);
    this.rebalance(path);
  }

  private shrinkRoot(root: Page): void {
    if (root.count > (root.isLeaf ? 0 : 1)) return;
    if (!root.isLeaf) this.header.root = root.child(0);
    this.header.depth--;
    this.release(root);
  }
}

function roomForAll(nodes: readonly Buffer[]): number {
  return nodes.reduce((sum, node) => sum + roomFor(node), 0);
}

/** Where to split them into the most even halves. */
function middleOf(nodes: readonly Buffer[]): number {
  const half = roomForAll(nodes) / 2;
  let before = 0;
  return nodes.findIndex((node) => {
    before += roomFor(node);
    return before - roomFor(node) / 2 > half;
  });
}

/** Shares nodes out between two pages, and gives the node that leads to the second. */
function divide(nodes: readonly Buffer[], split: number, left: Page, right: Page): Buffer {
  left.fill(nodes.slice(0, split));
  right.fill(nodes.slice(split));
  const link = branchNode(right.key(0), right.number);
  if (!right.isLeaf) {
    const first = branchNode('', right.child(0));
    right.remove(0);
    right.insert(0, first);
  }
  return link;
}

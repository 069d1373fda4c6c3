/**
 * The pages of one state of a file: those that have been read and checked, and those that the transaction has changed.
 * A changed page moves to a free place, and the meta page is written last, so a kill leaves the state before. But
 * a transaction that changes one leaf alone writes it in place, since a kill cannot tear a single page.
 */
import { writeSync } from 'node:fs';
import { readAt } from '../../../system/descriptors.ts';
import {
  BRANCH,
  damageAt,
  encodeMeta,
  LEAF,
  type Meta,
  numberAt,
  OVERFLOW,
  PAGE,
  PAGE_SIZE,
  putNumber,
  readMeta,
} from '../pages.ts';
import { FreePages } from './free-pages.ts';
import { Page, type Run } from './page.ts';
import { PageCache } from './page-cache.ts';

export function writeAt(descriptor: number, position: number, bytes: Buffer): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

export class Pager {
  /** It is changed as the transaction goes. */
  readonly meta: Meta;
  /** As it is in the file. */
  metaBytes: Buffer;
  readonly free = new FreePages();
  private readonly cached = new PageCache();
  /** Pages and runs, by their first page. */
  private readonly changed = new Map<number, Buffer>();
  /** The leaf that is to be written in place. */
  private lone: Page | undefined;
  /** The end of the furthest page written. No limit on the size of files can cut short a write below it. */
  private reach = 0;
  /** Whether anything here is not yet in the file. */
  isChanged = false;

  /** Throws RMS$_PLG. */
  constructor(private readonly descriptor: number) {
    const { meta, bytes } = readMeta(descriptor);
    this.meta = meta;
    this.metaBytes = bytes;
  }

  /** Throws RMS$_CHK. A walk through many pages `keeps` none. */
  page(number: number, isLeaf: boolean, hasNumericKeys: boolean, keeps = true): Page {
    const known = this.lone?.number === number ? this.lone : this.cached.get(number);
    if (known && (known.isLeaf !== isLeaf || known.hasNumericKeys !== hasNumericKeys)) throw damageAt(number);
    if (known) return known;
    const page = new Page(number, this.read(number, isLeaf ? LEAF : BRANCH, PAGE_SIZE), isLeaf, hasNumericKeys).check();
    if (keeps) this.keep(page);
    return page;
  }

  /** Throws RMS$_CHK if the pages are not what their node says. */
  readRun({ first, pages, size }: Run): string {
    const end = PAGE.size + size;
    const { pageCount } = this.meta;
    if (end > pages * PAGE_SIZE || first + pages > pageCount) throw damageAt(Math.min(first, pageCount));
    const bytes = this.changed.get(first) ?? this.read(first, OVERFLOW, end);
    if (bytes.readUInt32LE(PAGE.pages) !== pages) throw damageAt(first);
    return bytes.toString('latin1', PAGE.size, end);
  }

  newRun(value: string): Run {
    const pages = Math.ceil((PAGE.size + value.length) / PAGE_SIZE);
    const bytes = Buffer.alloc(pages * PAGE_SIZE);
    bytes.writeUInt16LE(OVERFLOW, PAGE.flags);
    bytes.writeUInt32LE(pages, PAGE.pages);
    bytes.write(value, PAGE.size, 'latin1');
    return { first: this.place(bytes), pages, size: value.length };
  }

  newPage(isLeaf: boolean, hasNumericKeys: boolean): Page {
    const bytes = Buffer.allocUnsafeSlow(PAGE_SIZE);
    return this.keep(new Page(this.place(bytes), bytes, isLeaf, hasNumericKeys));
  }

  /** Returns whether a leaf may be changed without `touch`. That is still due before any other change. */
  changeInPlace(leaf: Page): boolean {
    if (this.isChanged || (leaf.number + 1) * PAGE_SIZE > this.reach) return false;
    this.lone = leaf;
    this.isChanged = true;
    return true;
  }

  get isInPlace(): boolean {
    return this.lone !== undefined;
  }

  /** Due before a page is changed. Returns whether its number has changed, which its parent must be told. */
  touch(page: Page): boolean {
    if (this.changed.has(page.number)) return false;
    if (page === this.lone) this.lone = undefined;
    this.release(page.number, 1);
    page.number = this.place(page.bytes);
    this.keep(page);
    return true;
  }

  release(first: number, pages: number): void {
    this.isChanged = true;
    this.cached.delete(first);
    this.free.add(first, pages, this.changed.delete(first));
  }

  /** `output` is a descriptor of the same file. Gives the end of the furthest page that was written. */
  commit(output: number): number {
    const { meta } = this;
    const transaction = meta.transaction + 1;
    for (const [number, bytes] of this.changed) {
      putNumber(bytes, 0, number);
      putNumber(bytes, PAGE.transaction, transaction);
      writeAt(output, number * PAGE_SIZE, bytes);
      this.reach = Math.max(this.reach, number * PAGE_SIZE + bytes.length);
    }
    const bytes = encodeMeta({ ...meta, transaction }, transaction % 2);
    writeAt(output, (transaction % 2) * PAGE_SIZE, bytes);
    // The meta page has gone first, so that other openers drop their copies of the leaf even if we are killed now.
    if (this.lone) writeAt(output, this.lone.number * PAGE_SIZE, this.lone.bytes);
    this.lone = undefined;
    meta.transaction = transaction;
    this.metaBytes = bytes;
    this.changed.clear();
    this.free.committed();
    this.isChanged = false;
    return this.reach;
  }

  /** Whether the file still has the pages that were read from it. */
  isCacheTrue(): boolean {
    for (const { number, bytes } of this.cached.pages()) {
      if (!readAt(this.descriptor, number * PAGE_SIZE, PAGE_SIZE).equals(bytes)) return false;
    }
    return true;
  }

  private place(bytes: Buffer): number {
    const pages = bytes.length / PAGE_SIZE;
    let first = this.free.take(pages);
    if (first === undefined) {
      first = this.meta.pageCount;
      this.meta.pageCount += pages;
    }
    this.isChanged = true;
    this.changed.set(first, bytes);
    return first;
  }

  private keep(page: Page): Page {
    this.cached.add(page, this.changed);
    return page;
  }

  /** The start of a run of pages. Throws RMS$_CHK unless it is in the file, and its header says what it is. */
  private read(number: number, kind: number, size: number): Buffer {
    const { pageCount, transaction } = this.meta;
    if (number >= pageCount) throw damageAt(pageCount);
    const bytes = readAt(this.descriptor, number * PAGE_SIZE, size);
    const isSound =
      bytes.length === size &&
      numberAt(bytes, 0) === number &&
      numberAt(bytes, PAGE.transaction) <= transaction &&
      bytes.readUInt16LE(PAGE.flags) === kind;
    if (!isSound) throw damageAt(number);
    return bytes;
  }
}

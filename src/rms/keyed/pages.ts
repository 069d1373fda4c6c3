/** An LMDB file's pages, read from outside and trusted in nothing. */
import { fstatSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import type { Condition } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';

export const PAGE_SIZE = 4096;
/** So many bytes tell a store from any other file. */
export const HEAD_SIZE = 32;

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const NO_PAGE = 2 ** 64;
const DEEPEST = 32;
const [BRANCH, LEAF, OVERFLOW, META_PAGE] = [1, 2, 4, 8];
/** The flags that the two trees are made with: the free list's has INTEGERKEY, and the file's own NOSUBDIR. */
const TREE_FLAGS = { free: 0x4008, data: 0 };
/** The flag of a node whose value is in pages of its own. */
const IS_ELSEWHERE = 1;

/** Offsets: in the two meta pages that a file starts with, in a tree's part of those, and in any other page. */
const META = { magic: 24, version: 28, pageSize: 48, free: 48, data: 96, lastPage: 144, transaction: 152, size: 160 };
const TREE = { flags: 4, depth: 6, root: 40 };
const PAGE = { transaction: 8, flags: 18, lower: 20, pages: 20, upper: 22, size: 24 };
/** In a node's header, and in what a leaf has in place of a value that is elsewhere. */
const NODE = { flags: 4, keySize: 6, size: 8 };
const REFERENCE = { transaction: 8, pages: 16, size: 24 };

const metas = Buffer.alloc(PAGE_SIZE + META.size);

function numberAt(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

export function isStoreHead(head: Buffer): boolean {
  return head.length >= HEAD_SIZE && head.readUInt32LE(META.magic) === MAGIC;
}

/** Transactions write the two meta pages by turns. */
function newestMeta(descriptor: number): Buffer {
  if (readAt(descriptor, 0, metas.length, metas).length < metas.length) throw RMS.PLG;
  const second = metas.subarray(PAGE_SIZE);
  return numberAt(second, META.transaction) > numberAt(metas, META.transaction) ? second : metas;
}

/** It grows with each change to the file. */
export function lastTransaction(descriptor: number): number {
  return numberAt(newestMeta(descriptor), META.transaction);
}

export interface Tree {
  readonly root: number;
  /** 0 if it is empty, and 1 if its root is a leaf. */
  readonly depth: number;
}

/** The file as its last transaction left it. */
export class Snapshot {
  readonly transaction: number;
  readonly pageCount: number;
  readonly data: Tree;
  /** Its values are lists of the pages that may be used again. */
  readonly free: Tree;
  private readonly fileSize: number;

  /** Throws RMS$_PLG. */
  constructor(private readonly descriptor: number) {
    const meta = newestMeta(descriptor);
    this.fileSize = fstatSync(descriptor).size;
    this.transaction = numberAt(meta, META.transaction);
    this.pageCount = numberAt(meta, META.lastPage) + 1;
    this.data = treeOf(meta, 'data');
    this.free = treeOf(meta, 'free');
    const isInTurn = this.transaction < 2 ** 48 && this.transaction % 2 === Number(meta !== metas);
    // Free pages at the end may never have been written, but not a great many.
    const isInReach = this.pageCount >= 2 && this.pageCount * PAGE_SIZE <= 2 * this.fileSize + (1 << 24);
    if (!isOurs(metas) || !isOurs(metas.subarray(PAGE_SIZE)) || !isInTurn || !isInReach) throw RMS.PLG;
  }

  /** It may be that only free pages are missing. */
  get seemsCutShort(): boolean {
    return this.fileSize < this.pageCount * PAGE_SIZE;
  }

  /** The start of a run of pages. Throws RMS$_CHK unless it is in the file, and its header says what it is. */
  read(number: number, kind: number, size = PAGE_SIZE): Buffer {
    const isInside = number < this.pageCount && number * PAGE_SIZE + size <= this.fileSize;
    if (!isInside) throw damageAt(Math.min(number, this.pageCount));
    const bytes = readAt(this.descriptor, number * PAGE_SIZE, size);
    const isSound =
      numberAt(bytes, 0) === number &&
      numberAt(bytes, PAGE.transaction) <= this.transaction &&
      bytes.readUInt16LE(PAGE.flags) === kind;
    if (!isSound) throw damageAt(number);
    return bytes;
  }
}

function isOurs(meta: Buffer): boolean {
  return (
    isStoreHead(meta) &&
    meta.readUInt16LE(PAGE.flags) === META_PAGE &&
    meta.readUInt32LE(META.version) === DATA_VERSION &&
    meta.readUInt32LE(META.pageSize) === PAGE_SIZE
  );
}

function treeOf(meta: Buffer, name: keyof typeof TREE_FLAGS): Tree {
  const fields = meta.subarray(META[name]);
  const [root, depth] = [numberAt(fields, TREE.root), fields.readUInt16LE(TREE.depth)];
  const hasOurFlags = fields.readUInt16LE(TREE.flags) === TREE_FLAGS[name];
  if (!hasOurFlags || depth > DEEPEST || (root === NO_PAGE) !== (depth === 0)) throw RMS.PLG;
  return { root, depth };
}

/** RMS counts blocks from 1. */
export function damageAt(page: number): Condition {
  return RMS.CHK.with(page * (PAGE_SIZE / 512) + 1);
}

/** A page of a tree: nodes, each a key with a child or a value. A branch's first key counts for nothing. */
export class Page {
  readonly count: number;
  private readonly bytes: Buffer;

  /** Throws RMS$_CHK unless its nodes lie within it, and fill just the room that it says is used. */
  constructor(
    private readonly snapshot: Snapshot,
    readonly number: number,
    readonly isLeaf: boolean,
  ) {
    const bytes = snapshot.read(number, isLeaf ? LEAF : BRANCH);
    this.bytes = bytes;
    this.count = bytes.readUInt16LE(PAGE.lower) / 2;
    const start = PAGE.size + bytes.readUInt16LE(PAGE.upper);
    const hasRoom = PAGE.size + 2 * this.count <= start && start < PAGE_SIZE;
    if (!hasRoom || this.count === 0 || !Number.isInteger(this.count)) throw damageAt(number);
    let used = 0;
    for (let at = 0; at < this.count; at++) {
      const node = this.node(at);
      if (node < start || node % 2 === 1 || node + NODE.size > PAGE_SIZE) throw damageAt(number);
      const end = this.keyEnd(node) + (isLeaf ? this.heldSize(node) : 0);
      if (end > PAGE_SIZE) throw damageAt(number);
      used += end - node + (end & 1);
    }
    if (start + used !== PAGE_SIZE) throw damageAt(number);
  }

  key(at: number): string {
    const node = this.node(at);
    return this.bytes.toString('latin1', node + NODE.size, this.keyEnd(node));
  }

  child(at: number): number {
    return this.bytes.readUIntLE(this.node(at), 6);
  }

  /** Whether its keys rise, byte by byte. */
  get isOrdered(): boolean {
    for (let at = this.isLeaf ? 1 : 2; at < this.count; at++) {
      if (!this.precedes(this.node(at - 1), this.node(at))) return false;
    }
    return true;
  }

  isElsewhere(at: number): boolean {
    return this.word(this.node(at) + NODE.flags) === IS_ELSEWHERE;
  }

  /** With the run of pages that it has to itself, if any. Throws RMS$_CHK if they are not what the node says. */
  value(at: number): { bytes: Buffer; first: number; pages: number } {
    const { bytes, snapshot } = this;
    const node = this.node(at);
    const [start, size] = [this.keyEnd(node), bytes.readUInt32LE(node)];
    if (!this.isElsewhere(at)) return { bytes: bytes.subarray(start, start + size), first: 0, pages: 0 };
    const [first, pages] = [numberAt(bytes, start), numberAt(bytes, start + REFERENCE.pages)];
    const fits = PAGE.size + size <= pages * PAGE_SIZE && first + pages <= snapshot.pageCount;
    if (!fits || numberAt(bytes, start + REFERENCE.transaction) > snapshot.transaction) throw damageAt(this.number);
    const run = snapshot.read(first, OVERFLOW, PAGE.size + size);
    if (run.readUInt32LE(PAGE.pages) !== pages) throw damageAt(first);
    return { bytes: run.subarray(PAGE.size), first, pages };
  }

  /** Several times quicker than readUInt16LE, for what is read at every node. */
  private word(offset: number): number {
    return (this.bytes[offset] as number) | ((this.bytes[offset + 1] as number) << 8);
  }

  private node(at: number): number {
    return PAGE.size + this.word(PAGE.size + 2 * at);
  }

  private keyEnd(node: number): number {
    return node + NODE.size + this.word(node + NODE.keySize);
  }

  private precedes(first: number, second: number): boolean {
    const { bytes } = this;
    const shared = Math.min(this.word(first + NODE.keySize), this.word(second + NODE.keySize));
    for (let at = NODE.size; at < NODE.size + shared; at++) {
      const difference = (bytes[first + at] as number) - (bytes[second + at] as number);
      if (difference !== 0) return difference < 0;
    }
    return this.word(second + NODE.keySize) > shared;
  }

  /** What a leaf's node holds after its key. One with a flag that we never set has no size that fits. */
  private heldSize(node: number): number {
    const flags = this.word(node + NODE.flags);
    if (flags === 0) return this.word(node) + this.word(node + 2) * 2 ** 16;
    return flags === IS_ELSEWHERE ? REFERENCE.size : PAGE_SIZE;
  }
}

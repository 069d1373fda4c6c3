/** The layout of a store's file, which is LMDB's, and the two meta pages that it starts with. Nothing in it is trusted. */
import { fstatSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import type { Condition } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';

export const PAGE_SIZE = 4096;
/** So many bytes tell a store from any other file. */
export const HEAD_SIZE = 32;
export const [BRANCH, LEAF, OVERFLOW, META_PAGE] = [1, 2, 4, 8];
/** Offsets in the header of any page. */
export const PAGE = { transaction: 8, flags: 18, lower: 20, pages: 20, upper: 22, size: 24 };

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const NO_PAGE = 2 ** 64;
const DEEPEST = 32;
/** The flags that the two trees are made with: the free list's has INTEGERKEY, and the file's own NOSUBDIR. */
const TREE_FLAGS = { free: 0x4008, data: 0 };

/** Offsets in a meta page, and in a tree's part of it. */
const META = { magic: 24, version: 28, pageSize: 48, free: 48, data: 96, lastPage: 144, transaction: 152, size: 160 };
const TREE = { flags: 4, depth: 6, branches: 8, leaves: 16, overflows: 24, entries: 32, root: 40 };
const COUNTS = ['branches', 'leaves', 'overflows', 'entries'] as const;

/** It goes in a field that LMDB does not use, and tells our file from another with the same counts. */
const WRITER_STAMP = Math.floor(Math.random() * 2 ** 52);

let stampsGiven = 0;
const metas = Buffer.alloc(PAGE_SIZE + META.size);

export function numberAt(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

export function putNumber(bytes: Buffer, offset: number, number: number): void {
  // Quicker than writeUInt32LE, and a transaction stores dozens.
  const high = number < 2 ** 32 ? 0 : number / 2 ** 32;
  for (let at = 0; at < 4; at++) {
    bytes[offset + at] = number >>> (8 * at);
    bytes[offset + 4 + at] = high >>> (8 * at);
  }
}

export function isStoreHead(head: Buffer): boolean {
  return head.length >= HEAD_SIZE && head.readUInt32LE(META.magic) === MAGIC;
}

/** RMS counts blocks from 1. */
export function damageAt(page: number): Condition {
  return RMS.CHK.with(page * (PAGE_SIZE / 512) + 1);
}

export interface TreeHeader extends Record<(typeof COUNTS)[number], number> {
  root: number;
  /** 0 if it is empty, and 1 if its root is a leaf. */
  depth: number;
}

export function emptyTree(): TreeHeader {
  return { root: 0, depth: 0, branches: 0, leaves: 0, overflows: 0, entries: 0 };
}

/** What a transaction leaves. */
export interface Meta {
  transaction: number;
  pageCount: number;
  data: TreeHeader;
  /** Its values are lists of the pages that may be used again. */
  free: TreeHeader;
}

/** Transactions write the two meta pages by turns. The bytes last until the next call. */
export function newestMeta(descriptor: number): Buffer | undefined {
  if (readAt(descriptor, 0, metas.length, metas).length < metas.length) return undefined;
  const second = metas.subarray(PAGE_SIZE);
  const isSecond = numberAt(second, META.transaction) > numberAt(metas, META.transaction);
  return isSecond ? second : metas.subarray(0, META.size);
}

/** Throws RMS$_PLG. */
export function readMeta(descriptor: number): { meta: Meta; bytes: Buffer } {
  const bytes = newestMeta(descriptor);
  if (!bytes || !isOurs(metas) || !isOurs(metas.subarray(PAGE_SIZE))) throw RMS.PLG;
  const transaction = numberAt(bytes, META.transaction);
  const pageCount = numberAt(bytes, META.lastPage) + 1;
  const isInTurn = transaction < 2 ** 48 && transaction % 2 === Number(bytes.byteOffset !== metas.byteOffset);
  // Free pages at the end may never have been written, but not a great many.
  const isInReach = pageCount >= 2 && pageCount * PAGE_SIZE <= 2 * fstatSync(descriptor).size + (1 << 24);
  if (!isInTurn || !isInReach) throw RMS.PLG;
  const meta = { transaction, pageCount, data: treeOf(bytes, 'data'), free: treeOf(bytes, 'free') };
  return { meta, bytes: Buffer.from(bytes) };
}

/** The start of meta page 0 or 1. */
export function encodeMeta(meta: Meta, number: number): Buffer {
  const bytes = Buffer.allocUnsafe(META.size).fill(0);
  putNumber(bytes, 0, number);
  putNumber(bytes, PAGE.transaction, WRITER_STAMP + ++stampsGiven);
  bytes.writeUInt16LE(META_PAGE, PAGE.flags);
  bytes.writeUInt32LE(MAGIC, META.magic);
  bytes.writeUInt32LE(DATA_VERSION, META.version);
  bytes.writeUInt32LE(PAGE_SIZE, META.pageSize);
  for (const name of ['free', 'data'] as const) {
    const [tree, start] = [meta[name], META[name]];
    bytes.writeUInt16LE(TREE_FLAGS[name], start + TREE.flags);
    bytes.writeUInt16LE(tree.depth, start + TREE.depth);
    for (const count of COUNTS) putNumber(bytes, start + TREE[count], tree[count]);
    if (tree.depth > 0) putNumber(bytes, start + TREE.root, tree.root);
    else bytes.fill(0xff, start + TREE.root, start + TREE.root + 8);
  }
  putNumber(bytes, META.lastPage, meta.pageCount - 1);
  putNumber(bytes, META.transaction, meta.transaction);
  return bytes;
}

function isOurs(meta: Buffer): boolean {
  return (
    isStoreHead(meta) &&
    meta.readUInt16LE(PAGE.flags) === META_PAGE &&
    meta.readUInt32LE(META.version) === DATA_VERSION &&
    meta.readUInt32LE(META.pageSize) === PAGE_SIZE
  );
}

function treeOf(meta: Buffer, name: keyof typeof TREE_FLAGS): TreeHeader {
  const fields = meta.subarray(META[name]);
  const tree = { ...emptyTree(), root: numberAt(fields, TREE.root), depth: fields.readUInt16LE(TREE.depth) };
  const hasOurFlags = fields.readUInt16LE(TREE.flags) === TREE_FLAGS[name];
  if (!hasOurFlags || tree.depth > DEEPEST || (tree.root === NO_PAGE) !== (tree.depth === 0)) throw RMS.PLG;
  for (const count of COUNTS) tree[count] = numberAt(fields, TREE[count]);
  return tree;
}

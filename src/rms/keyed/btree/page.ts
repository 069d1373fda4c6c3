/**
 * A page of a tree. After its header come the offsets of its nodes, in the order of their keys; the nodes fill it from
 * the end. A node is a key with a child or a value. A branch's first key counts for nothing.
 */
import { BRANCH, damageAt, LEAF, numberAt, PAGE, PAGE_SIZE, putNumber } from '../pages.ts';

/** Offsets in a node's header, and in what a leaf has in place of a value that is elsewhere. */
const NODE = { flags: 4, keySize: 6, size: 8 };
const REFERENCE = { transaction: 8, pages: 16, size: 24 };
/** The flag of a node whose value is in pages of its own. */
const IS_ELSEWHERE = 1;
const OFFSET_SIZE = 2;

/** What a page has for its nodes and their offsets. */
export const ROOM = PAGE_SIZE - PAGE.size;

/** The pages that a long value has to itself. */
export interface Run {
  readonly first: number;
  readonly pages: number;
  /** The value's length. */
  readonly size: number;
}

/** Any two nodes must fit in a page. */
export function fitsInLeaf(key: string, value: string, room = ROOM): boolean {
  return OFFSET_SIZE + NODE.size + key.length + value.length <= Math.min(room, ROOM / 2);
}

export function roomFor(node: Buffer): number {
  return OFFSET_SIZE + node.length;
}

/** A node's length is even. */
function newNode(key: string, heldSize: number): Buffer {
  const node = Buffer.allocUnsafe((NODE.size + key.length + heldSize + 1) & ~1);
  node[node.length - 1] = 0;
  node.writeUInt16LE(0, NODE.flags);
  node.writeUInt16LE(key.length, NODE.keySize);
  // For keys, which are short, a loop is quicker than a call into Node.
  for (let at = 0; at < key.length; at++) node[NODE.size + at] = key.charCodeAt(at);
  return node;
}

export function leafNode(key: string, value: string): Buffer {
  const node = newNode(key, value.length);
  node.writeUInt32LE(value.length, 0);
  node.write(value, NODE.size + key.length, 'latin1');
  return node;
}

export function referenceNode(key: string, { first, pages, size }: Run, transaction: number): Buffer {
  const node = newNode(key, REFERENCE.size);
  const start = NODE.size + key.length;
  node.writeUInt32LE(size, 0);
  node.writeUInt16LE(IS_ELSEWHERE, NODE.flags);
  putNumber(node, start, first);
  putNumber(node, start + REFERENCE.transaction, transaction);
  putNumber(node, start + REFERENCE.pages, pages);
  return node;
}

export function branchNode(key: string, child: number): Buffer {
  const node = newNode(key, 0);
  node.writeUIntLE(child, 0, 6);
  return node;
}

function hintOf(key: string, start: number): number {
  let hint = 0;
  for (let at = start; at < start + HINT_SIZE; at++) hint = (hint << 8) | (at < key.length ? key.charCodeAt(at) : 0);
  return hint;
}

/** A page earns its hints by being searched so often with no change. */
const SEARCHES_BEFORE_HINTS = 4;
const HINT_SIZE = 3;

export class Page {
  /**
   * For each node, the bytes of its key that follow those that all the keys share, as a number. They lie together, so a
   * search through them waits for memory far less than one through the nodes.
   */
  private hints: number[] | undefined;
  private sharedLength = 0;
  private searches = 0;
  /** Keys that are loaded in order each go after the last, so that is then tried first. */
  private wasSearchedToEnd = false;

  /** The free list `hasNumericKeys`: quadwords, which sort from their last byte. */
  constructor(
    public number: number,
    readonly bytes: Buffer,
    readonly isLeaf: boolean,
    readonly hasNumericKeys: boolean,
  ) {}

  get count(): number {
    return this.word(PAGE.lower) >> 1;
  }

  /** What is left of `ROOM`. */
  get room(): number {
    return this.word(PAGE.upper) - this.word(PAGE.lower);
  }

  /** Throws RMS$_CHK unless its nodes lie within it, fill just the room that it says is used, and are in order. */
  check(): this {
    const { count, isLeaf, number } = this;
    const start = PAGE.size + this.word(PAGE.upper);
    const hasRoom = this.room >= 0 && start < PAGE_SIZE && this.word(PAGE.lower) % 2 === 0;
    if (!hasRoom || count < (isLeaf ? 1 : 2)) throw damageAt(number);
    let used = 0;
    for (let at = 0; at < count; at++) {
      const node = this.node(at);
      if (node < start || node % 2 === 1 || node + NODE.size > PAGE_SIZE) throw damageAt(number);
      const size = this.sizeOf(node);
      if (node + size > PAGE_SIZE) throw damageAt(number);
      const hasOrder = at > (isLeaf ? 0 : 1) && !this.hasNumericKeys;
      if (hasOrder && !this.precedes(this.node(at - 1), node)) throw damageAt(number);
      used += size;
    }
    if (start + used !== PAGE_SIZE) throw damageAt(number);
    return this;
  }

  key(at: number): string {
    const node = this.node(at);
    return this.bytes.toString('latin1', node + NODE.size, this.keyEnd(node));
  }

  child(at: number): number {
    const node = this.node(at);
    return this.long(node) + this.word(node + 4) * 2 ** 32;
  }

  /** Undefined if the value is in the leaf itself. */
  run(at: number): Run | undefined {
    const node = this.node(at);
    if (this.word(node + NODE.flags) !== IS_ELSEWHERE) return undefined;
    const { bytes } = this;
    const start = this.keyEnd(node);
    return { first: numberAt(bytes, start), pages: numberAt(bytes, start + REFERENCE.pages), size: this.long(node) };
  }

  /** For a node that has no run. */
  value(at: number): string {
    const node = this.node(at);
    const start = this.keyEnd(node);
    return this.bytes.toString('latin1', start, start + this.long(node));
  }

  /** In a leaf, the first node that is not below `key`. In a branch, the one under which `key` belongs. */
  search(key: string): number {
    let low = this.isLeaf ? 0 : 1;
    if (this.wasSearchedToEnd) {
      const last = this.count - 1;
      if (last >= low && this.compare(last, key) < 0) return this.isLeaf ? last + 1 : last;
    }
    if (++this.searches === SEARCHES_BEFORE_HINTS && !this.hasNumericKeys) this.makeHints(low);
    const hints = this.hints && this.shares(key, low) ? this.hints : undefined;
    const hint = hintOf(key, this.sharedLength);
    let high = hints ? hints.length : this.count;
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = (hints && (hints[middle] as number) - hint) || this.compare(middle, key);
      if (order === 0) return middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    this.wasSearchedToEnd = low === this.count;
    return this.isLeaf ? low : low - 1;
  }

  /** In a leaf, the node that has `key`, or -1. A key that lacks the shared bytes is not found wherever the hints lead. */
  find(key: string): number {
    const { hints } = this;
    if (!hints) {
      const at = this.search(key);
      return this.has(at, key) ? at : -1;
    }
    const hint = hintOf(key, this.sharedLength);
    for (let low = 0, high = hints.length; low < high; ) {
      const middle = (low + high) >> 1;
      const order = (hints[middle] as number) - hint || this.compare(middle, key);
      if (order === 0) return middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  has(at: number, key: string): boolean {
    return at < (this.hints?.length ?? this.count) && this.compare(at, key) === 0;
  }

  setChild(at: number, child: number): void {
    this.bytes.writeUIntLE(child, this.node(at), 6);
  }

  /** There must be room. */
  insert(at: number, node: Buffer): void {
    this.dropHints();
    const { bytes } = this;
    const [lower, upper] = [this.word(PAGE.lower), this.word(PAGE.upper) - node.length];
    const slot = PAGE.size + OFFSET_SIZE * at;
    bytes.copyWithin(slot + OFFSET_SIZE, slot, PAGE.size + lower);
    bytes.set(node, PAGE.size + upper);
    this.setWord(slot, upper);
    this.setWord(PAGE.lower, lower + OFFSET_SIZE);
    this.setWord(PAGE.upper, upper);
  }

  remove(at: number): void {
    this.dropHints();
    const { bytes, count } = this;
    const node = this.node(at);
    const [size, upper] = [this.sizeOf(node), this.word(PAGE.upper)];
    bytes.copyWithin(PAGE.size + upper + size, PAGE.size + upper, node);
    for (let from = 0, to = 0; from < count; from++) {
      const other = this.node(from);
      if (from !== at) this.setWord(PAGE.size + OFFSET_SIZE * to++, other - PAGE.size + (other < node ? size : 0));
    }
    this.setWord(PAGE.lower, OFFSET_SIZE * (count - 1));
    this.setWord(PAGE.upper, upper + size);
  }

  /** Copies, which outlast a change to the page. */
  nodes(): Buffer[] {
    const copy = Buffer.from(this.bytes);
    return Array.from({ length: this.count }, (_, at) => {
      const node = this.node(at);
      return copy.subarray(node, node + this.sizeOf(node));
    });
  }

  /** Makes these its only nodes. */
  fill(nodes: readonly Buffer[]): this {
    this.dropHints();
    this.bytes.fill(0);
    this.setWord(PAGE.flags, this.isLeaf ? LEAF : BRANCH);
    this.setWord(PAGE.upper, ROOM);
    for (const [at, node] of nodes.entries()) this.insert(at, node);
    return this;
  }

  /** Whether `key` starts with the bytes that the keys from `first` on share. */
  private shares(key: string, first: number): boolean {
    const { bytes, sharedLength } = this;
    const start = this.node(first) + NODE.size;
    for (let at = 0; at < sharedLength; at++) if (bytes[start + at] !== key.charCodeAt(at)) return false;
    return true;
  }

  private makeHints(first: number): void {
    const { bytes, count } = this;
    if (count <= first) return;
    const [lowest, highest] = [this.key(first), this.key(count - 1)];
    let length = 0;
    while (length < lowest.length && lowest[length] === highest[length]) length++;
    this.sharedLength = length;
    this.hints = new Array(count);
    for (let at = 0; at < count; at++) {
      const node = this.node(at);
      const [start, end] = [node + NODE.size + length, this.keyEnd(node)];
      let hint = 0;
      for (let place = start; place < start + HINT_SIZE; place++)
        hint = (hint << 8) | (place < end ? (bytes[place] as number) : 0);
      this.hints[at] = hint;
    }
  }

  private dropHints(): void {
    this.hints = undefined;
    this.searches = 0;
  }

  /** Several times quicker than readUInt16LE, for what is read at every node. */
  private word(offset: number): number {
    return (this.bytes[offset] as number) | ((this.bytes[offset + 1] as number) << 8);
  }

  private setWord(offset: number, word: number): void {
    this.bytes[offset] = word;
    this.bytes[offset + 1] = word >> 8;
  }

  private long(offset: number): number {
    return this.word(offset) + this.word(offset + 2) * 0x10000;
  }

  private node(at: number): number {
    return PAGE.size + this.word(PAGE.size + OFFSET_SIZE * at);
  }

  private keyEnd(node: number): number {
    return node + NODE.size + this.word(node + NODE.keySize);
  }

  private sizeOf(node: number): number {
    const size = this.keyEnd(node) - node + (this.isLeaf ? this.heldSize(node) : 0);
    return size + (size & 1);
  }

  /** What a leaf's node holds after its key. One with a flag that we never set has no size that fits. */
  private heldSize(node: number): number {
    const flags = this.word(node + NODE.flags);
    if (flags === 0) return this.long(node);
    return flags === IS_ELSEWHERE ? REFERENCE.size : PAGE_SIZE;
  }

  /** Negative if the node's key is below `key`. */
  private compare(at: number, key: string): number {
    const { bytes, hasNumericKeys } = this;
    const node = this.node(at);
    const size = this.word(node + NODE.keySize);
    const shared = Math.min(size, key.length);
    for (let step = 0; step < shared; step++) {
      const place = hasNumericKeys ? shared - 1 - step : step;
      const difference = (bytes[node + NODE.size + place] as number) - key.charCodeAt(place);
      if (difference !== 0) return difference;
    }
    return size - key.length;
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
}

/** A save set's data blocks in order, each checked, and rebuilt from its group if need be. */
import { addToGroup, HEADER_SIZE, Header, isSound, isXorBlock, LARGEST_GROUP, looksLikeBlock } from './format.ts';
import type { Medium } from './media.ts';

export interface Block {
  /** From 1. */
  readonly number: number;
  readonly bytes: Buffer;
  /** Nothing in it is to be trusted. It serves only to name the files that are lost. */
  readonly isDamaged: boolean;
}

export class Blocks {
  /** How many damaged blocks did no harm. */
  recovered = 0;
  /** The last block was cut short. */
  isTorn = false;
  /** The last block was an XOR block. */
  isGroupClosed = false;
  /** From the summary, once that has been read. */
  hasGroups: boolean | undefined;
  private notPaddingBefore = 0;

  constructor(private readonly medium: Medium) {}

  *[Symbol.iterator](): Generator<Block> {
    const { medium } = this;
    const buffer = Buffer.alloc(medium.blockSize);
    let lastNumber = 0;
    for (let index = 0; index < medium.count; index++) {
      const bytes = medium.read(index, buffer);
      if (bytes.length === buffer.length && isSound(bytes)) {
        const number = bytes.readUInt32LE(Header.NUMBER);
        // After a write error, BACKUP writes the same block again further along the tape.
        if (number <= lastNumber) continue;
        if (number > lastNumber + 1) yield { number: lastNumber + 1, bytes: Buffer.alloc(0), isDamaged: true };
        lastNumber = number;
        this.isGroupClosed = isXorBlock(bytes);
        if (!this.isGroupClosed) yield { number, bytes, isDamaged: false };
      } else if (this.isPadding(index, bytes)) {
        return;
      } else if (this.soundBlock(index + 1)?.readUInt32LE(Header.NUMBER) !== lastNumber + 1) {
        yield* this.repair(index, bytes, ++lastNumber);
      }
    }
  }

  private *repair(index: number, bytes: Buffer, number: number): Generator<Block> {
    const isLast = index === this.medium.count - 1;
    this.isTorn = bytes.length < this.medium.blockSize;
    const mayBeXor =
      this.hasGroups === true && !this.isGroupClosed && !(this.isTorn && looksLikeBlock(bytes) && !isXorBlock(bytes));
    const after = this.sumOf(index, 1);
    const before = after && this.sumOf(index, -1);
    // What follows an XOR block is a group of its own, whose sum is zero.
    this.isGroupClosed = isLast ? mayBeXor : after !== undefined && isZero(after.subarray(HEADER_SIZE));
    if (this.isGroupClosed || before) this.recovered++;
    if (this.isGroupClosed) return;
    if (before && after) addToGroup(before, after);
    yield { number, bytes: before ?? bytes, isDamaged: !before };
  }

  /** The exclusive OR of a group's blocks on one side of a damaged one. Undefined unless they are all sound. */
  private sumOf(damaged: number, step: 1 | -1): Buffer | undefined {
    if (this.hasGroups === false) return undefined;
    const sum = Buffer.alloc(this.medium.blockSize);
    for (let index = damaged + step; Math.abs(index - damaged) <= LARGEST_GROUP + 1; index += step) {
      if (index < 0) return sum;
      const block = this.soundBlock(index);
      if (!block) return undefined;
      if (step > 0 || !isXorBlock(block)) addToGroup(sum, block);
      if (isXorBlock(block)) return sum;
    }
    return undefined;
  }

  private soundBlock(index: number): Buffer | undefined {
    const { medium } = this;
    const block = index < medium.count ? medium.read(index, Buffer.alloc(medium.blockSize)) : undefined;
    return block?.length === medium.blockSize && isSound(block) ? block : undefined;
  }

  /** A copy of a save set may run on to the end of the space that it had on its disk. */
  private isPadding(index: number, bytes: Buffer): boolean {
    if (index === 0 || looksLikeBlock(bytes) || (this.hasGroups && !this.isGroupClosed)) return false;
    if (index < this.notPaddingBefore) return false;
    const { count, blockSize } = this.medium;
    const buffer = Buffer.alloc(blockSize);
    for (let next = index; next < count; next++) {
      const rest = this.medium.read(next, buffer);
      this.notPaddingBefore = next + 1;
      if (looksLikeBlock(rest) || (rest.length === blockSize && !this.isGroupClosed && !isZero(rest))) return false;
    }
    return true;
  }
}

function isZero(bytes: Buffer): boolean {
  return bytes.equals(Buffer.alloc(bytes.length));
}

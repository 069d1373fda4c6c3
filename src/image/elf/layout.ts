/** Where the fields of ELF's structures lie, in its 64-bit and 32-bit classes. */
import type { Target } from '../target.ts';

const ELF64 = {
  class: 2,
  /** The size of an address, an offset or a length. */
  word: 8,
  header: {
    segmentTable: 32,
    sectionTable: 40,
    ownSize: 52,
    segmentCount: 56,
    sectionSize: 58,
    sectionCount: 60,
    sectionNames: 62,
    bytes: 64,
  },
  section: { address: 16, offset: 24, size: 32, link: 40, info: 44, alignment: 48, entrySize: 56, bytes: 64 },
  segment: { flags: 4, offset: 8, address: 16, fileSize: 32, memorySize: 40, bytes: 56 },
  symbol: { info: 4, section: 6, value: 8, size: 16, bytes: 24 },
};

export type Layout = Readonly<typeof ELF64>;

const ELF32: Layout = {
  class: 1,
  word: 4,
  header: {
    segmentTable: 28,
    sectionTable: 32,
    ownSize: 40,
    segmentCount: 44,
    sectionSize: 46,
    sectionCount: 48,
    sectionNames: 50,
    bytes: 52,
  },
  section: { address: 12, offset: 16, size: 20, link: 24, info: 28, alignment: 32, entrySize: 36, bytes: 40 },
  segment: { flags: 24, offset: 4, address: 8, fileSize: 16, memorySize: 20, bytes: 32 },
  symbol: { info: 12, section: 14, value: 4, size: 8, bytes: 16 },
};

export function layoutFor({ addressSize }: Target): Layout {
  return addressSize === 4 ? ELF32 : ELF64;
}

/** By the class that the start of a file gives. */
export function layoutOf(bytes: Buffer): Layout {
  return bytes[4] === ELF32.class ? ELF32 : ELF64;
}

export function readWord({ word }: Layout, view: DataView, at: number): number {
  const low = view.getUint32(at, true);
  const high = word === 4 ? 0 : view.getUint32(at + 4, true);
  return high === 0 ? low : low + high * 2 ** 32;
}

export function writeWord({ word }: Layout, bytes: Buffer, value: number | bigint, at: number): void {
  if (word === 4) bytes.writeUInt32LE(Number(BigInt.asUintN(32, BigInt(value))), at);
  else bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)), at);
}

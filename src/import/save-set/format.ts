/**
 * A save set is a row of blocks of one size. Each has a header of 256 bytes and then records, of which none spans two
 * blocks. After each group of blocks comes one that is their exclusive OR, from which any one of them can be rebuilt.
 * docs/formats.md has the fields.
 */
import { crc32 } from 'node:zlib';

export const HEADER_SIZE = 256;
export const RECORD_HEADER_SIZE = 16;
export const SMALLEST_BLOCK = 2048;
export const LARGEST_BLOCK = 65_535;
export const LARGEST_GROUP = 100;
/** What this product gives as its BACKUP version. */
export const OUR_VERSION = 'DCL-1';
/** In our own save sets, the volume number in the ID of a file whose name had upper case on the host. */
export const CASE_KEPT = 0;

/** Offsets in a block's header. */
export const Header = {
  SIZE: 0,
  SYSTEM: 2,
  SUBSYSTEM: 4,
  APPLICATION: 6,
  NUMBER: 8,
  STRUCTURE_LEVEL: 32,
  VOLUME: 34,
  CRC: 36,
  BLOCK_SIZE: 40,
  FLAGS: 44,
  SAVE_SET_NAME: 48,
  FILE_NAME: 92,
  CHECKSUM: 254,
};
export const Application = { DATA: 1, XOR: 2 };
export const RecordType = { SUMMARY: 1, FILE: 3, BLOCKS: 4, PHYSICAL_VOLUME: 5 };

export const SummaryItem = {
  NAME: 1,
  COMMAND: 2,
  COMMENT: 3,
  USER: 4,
  UIC: 5,
  DATE: 6,
  SYSTEM: 7,
  SYSTEM_VERSION: 8,
  NODE: 9,
  CPU: 10,
  DRIVE: 11,
  BACKUP_VERSION: 12,
  BLOCK_SIZE: 13,
  GROUP_SIZE: 14,
  BUFFERS: 15,
};

export const FileItem = {
  NAME: 42,
  STRUCTURE_LEVEL: 43,
  FILE_ID: 44,
  ALLOCATION: 46,
  UIC: 47,
  PROTECTION: 48,
  CHARACTERISTICS: 51,
  RECORD_ATTRIBUTES: 52,
  REVISIONS: 53,
  CREATED: 54,
  REVISED: 55,
  EXPIRES: 56,
  BACKED_UP: 57,
  VERSION_LIMIT: 75,
};

/** The attributes in a summary or file record. */
export class Items {
  private readonly values = new Map<number, Buffer>();

  constructor(record: Buffer) {
    const bytes = Buffer.from(record);
    for (let at = 2; at + 4 <= bytes.length; ) {
      const end = at + 4 + bytes.readUInt16LE(at);
      const code = bytes.readUInt16LE(at + 2);
      if (code === 0 || end > bytes.length) break;
      this.values.set(code, bytes.subarray(at + 4, end));
      at = end;
    }
  }

  bytes(code: number): Buffer | undefined {
    return this.values.get(code);
  }

  text(code: number): string | undefined {
    return this.bytes(code)?.toString('latin1');
  }

  number(code: number): number | undefined {
    const bytes = this.bytes(code);
    return bytes?.length ? bytes.readUIntLE(0, Math.min(bytes.length, 4)) : undefined;
  }
}

export function encodeItems(items: readonly (readonly [code: number, value: Buffer | string | undefined])[]): Buffer {
  const parts = items.flatMap(([code, value]) => {
    if (value === undefined) return [];
    const bytes = typeof value === 'string' ? Buffer.from(value, 'latin1') : value;
    return [word(bytes.length), word(code), bytes];
  });
  const record = Buffer.concat([Buffer.of(1, 1), ...parts, Buffer.alloc(4)]);
  return Buffer.concat([record], Math.ceil(record.length / 16) * 16);
}

export function word(value: number): Buffer {
  return Buffer.of(value, value >> 8);
}

export function longword(value: number): Buffer {
  return Buffer.of(value, value >> 8, value >> 16, value >> 24);
}

export function looksLikeBlock(bytes: Buffer): boolean {
  return (
    bytes.length >= Header.NUMBER &&
    bytes.readUInt16LE(Header.SIZE) === HEADER_SIZE &&
    bytes.readUInt16LE(Header.SUBSYSTEM) === 1
  );
}

export function isXorBlock(block: Buffer): boolean {
  return block.readUInt16LE(Header.APPLICATION) === Application.XOR;
}

/** Both checks are computed with both their fields zero. */
function withoutChecks(block: Buffer): Buffer {
  const header = Buffer.from(block.subarray(0, HEADER_SIZE));
  header.writeUInt32LE(0, Header.CRC);
  header.writeUInt16LE(0, Header.CHECKSUM);
  return header;
}

function blockCrc(block: Buffer): number {
  return crc32(block.subarray(HEADER_SIZE), crc32(withoutChecks(block)));
}

/** CRC-16, as LIB$CRC gives it for the polynomial A001. */
function headerChecksum(block: Buffer): number {
  let sum = 0;
  for (const byte of withoutChecks(block)) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = sum & 1 ? (sum >> 1) ^ 0xa001 : sum >> 1;
  }
  return sum;
}

export function hasSoundHeader(block: Buffer): boolean {
  if (block.length < HEADER_SIZE || !looksLikeBlock(block)) return false;
  return [0, headerChecksum(block)].includes(block.readUInt16LE(Header.CHECKSUM));
}

/** A block written with /NOCRC has only its header's checksum. */
export function isSound(block: Buffer): boolean {
  if (block.length <= HEADER_SIZE || !looksLikeBlock(block)) return false;
  const crc = block.readUInt32LE(Header.CRC);
  return crc === 0 ? hasSoundHeader(block) : crc === blockCrc(block);
}

export function seal(block: Buffer, hasCrc: boolean): void {
  block.writeUInt32LE(hasCrc ? blockCrc(block) : 0, Header.CRC);
  block.writeUInt16LE(headerChecksum(block), Header.CHECKSUM);
}

/** Adds a block to a group's exclusive OR, which leaves out the start of the header. Each must begin its own memory. */
export function addToGroup(sum: Buffer, block: Buffer): void {
  const count = Math.min(sum.length, block.length);
  const sums = new Int32Array(sum.buffer, sum.byteOffset, count >> 2);
  const words = new Int32Array(block.buffer, block.byteOffset, count >> 2);
  for (let at = Header.STRUCTURE_LEVEL >> 2; at < sums.length; at++)
    sums[at] = (sums[at] as number) ^ (words[at] as number);
  for (let at = count & ~3; at < count; at++) sum[at] = (sum[at] as number) ^ (block[at] as number);
}

/** A Files-11 file header: one block, with the file's attributes and the map of where its blocks lie. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { hasChecksum } from '../../rms/native/checksum.ts';
import { readTime } from '../../rms/native/time.ts';
import {
  decodeRecordAttributes,
  RECORD_ATTRIBUTES_SIZE,
  type RecordAttributes,
  type SavedFile,
  type SavedName,
} from '../saved-file.ts';

export interface FileId {
  readonly number: number;
  readonly sequence: number;
}

/** A run of blocks on the disk. */
export interface Extent {
  readonly start: number;
  readonly count: number;
}

/** Offsets in a header. The first two hold the offsets of its areas, in words. */
const Field = {
  IDENT: 0,
  MAP: 1,
  LEVEL: 7,
  ID: 8,
  EXTENSION: 14,
  RECORDS: 20,
  CHARACTERISTICS: 52,
  MAP_WORDS: 58,
  UIC: 60,
  PROTECTION: 64,
};
const DEFAULT_VERSIONS = 30;

export function readFileId(bytes: Buffer, at: number): FileId {
  return { number: bytes.readUInt16LE(at) + (bytes.readUInt8(at + 5) << 16), sequence: bytes.readUInt16LE(at + 2) };
}

export function isHeaderOf(block: Buffer, { number, sequence }: FileId): boolean {
  if (block.length < BLOCK_SIZE || !hasChecksum(block)) return false;
  const own = readFileId(block, Field.ID);
  return own.number === number && own.sequence === sequence;
}

/** The header in which the map goes on. Its number is 0 if there is none. */
export function extensionOf(header: Buffer): FileId {
  return readFileId(header, Field.EXTENSION);
}

/** A pointer's first two bits say how long it is, and so how large its numbers can be. */
export function extentsOf(header: Buffer): Extent[] {
  const extents: Extent[] = [];
  let at = 2 * header.readUInt8(Field.MAP);
  const end = Math.min(at + 2 * header.readUInt8(Field.MAP_WORDS), BLOCK_SIZE - 2);
  while (at < end) {
    const format = header.readUInt16LE(at) >> 14;
    const low = header.readUInt16LE(at) & 0x3fff;
    if (at + 2 * (format + 1) > end) break;
    if (format === 1)
      extents.push({ count: (low & 255) + 1, start: (low >> 8) * 0x10000 + header.readUInt16LE(at + 2) });
    if (format === 2) extents.push({ count: low + 1, start: header.readUInt32LE(at + 2) });
    if (format === 3)
      extents.push({ count: low * 0x10000 + header.readUInt16LE(at + 2) + 1, start: header.readUInt32LE(at + 4) });
    at += 2 * (format + 1);
  }
  return extents;
}

export function factsOf(header: Buffer): Omit<SavedFile, keyof SavedName> & { records: RecordAttributes } {
  // ODS-2 has the start of the name before the dates, and ODS-5 has it after them.
  const start = 2 * header.readUInt8(Field.IDENT) + (header[Field.LEVEL] === 5 ? 2 : 20);
  const ident = Buffer.concat([header.subarray(start, 2 * header.readUInt8(Field.MAP))], 34);
  return {
    records: decodeRecordAttributes(header.subarray(Field.RECORDS, Field.RECORDS + RECORD_ATTRIBUTES_SIZE)),
    characteristics: header.readUInt32LE(Field.CHARACTERISTICS),
    protection: header.readUInt16LE(Field.PROTECTION),
    uic: header.readUInt32LE(Field.UIC),
    versionLimit: header.readUInt16LE(Field.RECORDS + DEFAULT_VERSIONS),
    revisions: ident.readUInt16LE(0),
    created: readTime(ident, 2),
    revised: readTime(ident, 10),
    expires: readTime(ident, 18),
    backedUp: readTime(ident, 26),
  };
}

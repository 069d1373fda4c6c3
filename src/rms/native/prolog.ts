/** The first blocks of a relative or indexed file that RMS wrote, which describe its keys and areas. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { readAt } from '../../system/descriptors.ts';
import { type Key, keySize } from '../keyed/keys.ts';
import { hasChecksum } from './checksum.ts';

export interface NativeKey extends Key {
  readonly name: string;
  /** No record has been put, so there are no buckets. */
  readonly isEmpty: boolean;
  readonly root: number;
  readonly firstDataBucket: number;
  /** In blocks. */
  readonly indexBucketSize: number;
  readonly dataBucketSize: number;
  readonly compressesIndex: boolean;
  readonly compressesKey: boolean;
  readonly compressesRecord: boolean;
  /** The rest of its FDL section. */
  readonly placement: Readonly<Record<string, number>>;
}

export interface Prolog {
  readonly version: number;
  /** Empty for a relative file. */
  readonly keys: readonly NativeKey[];
  readonly areas: readonly { bucketSize: number; extension: number; allocation: number }[];
  /** These three are a relative file's. */
  readonly firstBucket: number;
  readonly endBlock: number;
  readonly highestNumber: number;
}

const Field = { AREA_BLOCK: 102, AREAS: 103, FIRST_BUCKET: 104, HIGHEST_NUMBER: 108, END_BLOCK: 112, VERSION: 116 };
const KeyField = {
  NEXT_BLOCK: 0,
  NEXT_OFFSET: 4,
  INDEX_AREA: 6,
  LEVEL1_AREA: 7,
  DATA_AREA: 8,
  INDEX_BUCKET: 10,
  DATA_BUCKET: 11,
  ROOT: 12,
  FLAGS: 16,
  TYPE: 17,
  SEGMENTS: 18,
  NULL_BYTE: 19,
  SIZE: 20,
  NUMBER: 21,
  INDEX_FILL: 24,
  DATA_FILL: 26,
  POSITIONS: 28,
  LENGTHS: 44,
  NAME: 52,
  FIRST_DATA_BUCKET: 84,
};
const KEY_DESCRIPTOR_SIZE = 96;
const AREA_DESCRIPTOR_SIZE = 64;
const Flag = {
  DUPLICATES: 1,
  CHANGES: 2,
  NULL_KEY: 4,
  INDEX_COMPRESSION: 8,
  EMPTY: 16,
  KEY_COMPRESSION: 64,
  RECORD_COMPRESSION: 128,
};
const TYPES = ['STRING', 'INT2', 'BIN2', 'INT4', 'BIN4', 'DECIMAL', 'INT8', 'BIN8', 'COLLATED'];
const DESCENDING = 32;

/** Whether a file's first block is a prolog's. Other blocks have such a checksum too. */
export function isProlog(head: Buffer): boolean {
  if (head.length < BLOCK_SIZE || ![1, 2, 3].includes(head.readUInt16LE(Field.VERSION)) || !hasChecksum(head))
    return false;
  if (head[KeyField.SEGMENTS] === 0) return head.readUInt16LE(Field.FIRST_BUCKET) > 1 && head[KeyField.SIZE] === 0;
  return isKeyDescriptor(head, 0) && head.readUInt8(Field.AREAS) > 0;
}

function isKeyDescriptor(bytes: Buffer, number: number): boolean {
  if (bytes.length < KEY_DESCRIPTOR_SIZE || bytes[KeyField.NUMBER] !== number) return false;
  const segments = segmentsOf(bytes);
  return segments.length > 0 && keySize({ segments }) === bytes[KeyField.SIZE] && bytes[KeyField.DATA_BUCKET] !== 0;
}

function segmentsOf(bytes: Buffer): [number, number][] {
  return Array.from({ length: Math.min(bytes.readUInt8(KeyField.SEGMENTS), 8) }, (_, at) => [
    bytes.readUInt16LE(KeyField.POSITIONS + 2 * at),
    bytes.readUInt8(KeyField.LENGTHS + at),
  ]);
}

export function readProlog(descriptor: number): Prolog {
  const block = (number: number): Buffer => {
    const bytes = readAt(descriptor, Math.max(number - 1, 0) * BLOCK_SIZE, BLOCK_SIZE);
    if (!hasChecksum(bytes)) throw RMS.PLG;
    return bytes;
  };
  const head = block(1);
  const version = head.readUInt16LE(Field.VERSION);
  const keys: NativeKey[] = [];
  // Each descriptor has its own number, so the chain cannot lead round in a circle.
  for (let bytes = head[KeyField.SEGMENTS] ? head : undefined; bytes; ) {
    if (!isKeyDescriptor(bytes, keys.length)) throw RMS.PLG;
    keys.push(decodeKey(bytes, version));
    const next = bytes.readUInt32LE(KeyField.NEXT_BLOCK);
    bytes = next > 0 ? block(next).subarray(bytes.readUInt16LE(KeyField.NEXT_OFFSET)) : undefined;
  }
  const areas = Array.from({ length: keys.length > 0 ? head.readUInt8(Field.AREAS) : 0 }, (_, number) => {
    const bytes = block(head.readUInt8(Field.AREA_BLOCK) + (number >> 3)).subarray((number & 7) * AREA_DESCRIPTOR_SIZE);
    return { bucketSize: bytes.readUInt8(3), extension: bytes.readUInt16LE(36), allocation: bytes.readUInt32LE(50) };
  });
  return {
    version,
    keys,
    areas,
    firstBucket: head.readUInt16LE(Field.FIRST_BUCKET),
    endBlock: head.readUInt32LE(Field.END_BLOCK),
    highestNumber: head.readUInt32LE(Field.HIGHEST_NUMBER),
  };
}

function decodeKey(bytes: Buffer, version: number): NativeKey {
  const byte = (field: number): number => bytes.readUInt8(field);
  const has = (flag: number): boolean => (byte(KeyField.FLAGS) & flag) !== 0;
  const fill = (field: number, bucket: number): number =>
    Math.min(Math.round((100 * bytes.readUInt16LE(field)) / (byte(bucket) * BLOCK_SIZE)), 100) || 100;
  const type = TYPES[byte(KeyField.TYPE) & ~DESCENDING];
  if (!type) throw RMS.PLG;
  return {
    type: (byte(KeyField.TYPE) & DESCENDING ? 'D' : '') + type,
    segments: segmentsOf(bytes),
    duplicates: has(Flag.DUPLICATES),
    changes: has(Flag.CHANGES),
    nullByte: has(Flag.NULL_KEY) ? byte(KeyField.NULL_BYTE) : undefined,
    name: bytes
      .toString('latin1', KeyField.NAME, KeyField.NAME + 32)
      .replace(/[^ -~\xa0-\xff]/g, ' ')
      .trimEnd(),
    isEmpty: has(Flag.EMPTY),
    root: bytes.readUInt32LE(KeyField.ROOT),
    firstDataBucket: bytes.readUInt32LE(KeyField.FIRST_DATA_BUCKET),
    indexBucketSize: byte(KeyField.INDEX_BUCKET),
    dataBucketSize: byte(KeyField.DATA_BUCKET),
    compressesIndex: version === 3 && has(Flag.INDEX_COMPRESSION),
    compressesKey: version === 3 && has(Flag.KEY_COMPRESSION),
    compressesRecord: version === 3 && has(Flag.RECORD_COMPRESSION),
    placement: {
      DATA_AREA: byte(KeyField.DATA_AREA),
      INDEX_AREA: byte(KeyField.INDEX_AREA),
      LEVEL1_INDEX_AREA: byte(KeyField.LEVEL1_AREA),
      DATA_FILL: fill(KeyField.DATA_FILL, KeyField.DATA_BUCKET),
      INDEX_FILL: fill(KeyField.INDEX_FILL, KeyField.INDEX_BUCKET),
    },
  };
}

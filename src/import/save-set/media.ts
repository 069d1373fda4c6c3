/** Where a save set's blocks lie in a host file: one after another, as variable-length records, or on a SIMH tape. */
import { fstatSync, readSync } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import { readAt } from '../../system/descriptors.ts';
import {
  HEADER_SIZE,
  Header,
  hasSoundHeader,
  isXorBlock,
  LARGEST_BLOCK,
  looksLikeBlock,
  SMALLEST_BLOCK,
} from './format.ts';

/** The blocks of one save set. */
export interface Medium {
  readonly blockSize: number;
  readonly count: number;
  /** Gives as much of the block as there is. */
  read(index: number, buffer: Buffer): Buffer;
}

type Reader = (position: number, buffer: Buffer) => Buffer;

const END_OF_MEDIUM = 0xffffffff;
const ERASE_GAP = 0xfffffffe;
const LENGTH_BITS = 0xffffff;

/** A tape may hold several save sets. Empty if the file is no save set. */
export function findMedia(descriptor: number): Medium[] {
  const { size } = fstatSync(descriptor);
  const plain: Reader = (position, buffer) => readAt(descriptor, position, buffer.length, buffer);
  const start = readAt(descriptor, 0, HEADER_SIZE + 2);
  if (hasSoundHeader(start)) return inRow(plain, size);
  if (hasSoundHeader(start.subarray(2))) return inRecords(descriptor, size, start.readUInt16LE(0));
  const tape = onTape(descriptor, size);
  return tape.length > 0 ? tape : inRow(plain, size);
}

function inRow(read: Reader, size: number): Medium[] {
  const blockSize = blockSizeOf(read);
  if (blockSize === undefined) return [];
  return [{ blockSize, count: Math.ceil(size / blockSize), read: (index, buffer) => read(index * blockSize, buffer) }];
}

/** If the first header is damaged, the place of the second tells. */
function blockSizeOf(read: Reader): number | undefined {
  const start = read(0, Buffer.alloc(LARGEST_BLOCK + HEADER_SIZE));
  const stated = hasSoundHeader(start) ? start.readUInt32LE(Header.BLOCK_SIZE) : 0;
  if (stated >= SMALLEST_BLOCK && stated <= LARGEST_BLOCK) return stated;
  for (let size = SMALLEST_BLOCK; size <= LARGEST_BLOCK; size += BLOCK_SIZE) {
    const header = start.subarray(size);
    if (hasSoundHeader(header) && header.readUInt32LE(Header.NUMBER) === 2)
      return isXorBlock(header) || header.readUInt32LE(Header.BLOCK_SIZE) === size ? size : undefined;
  }
  return undefined;
}

/** As a transfer leaves it that made records of one size, each after its length. */
function inRecords(descriptor: number, size: number, recordSize: number): Medium[] {
  if (recordSize < HEADER_SIZE) return [];
  const stride = 2 + recordSize + (recordSize & 1);
  const read: Reader = (position, buffer) => {
    let done = 0;
    for (let count = 1; count > 0 && done < buffer.length; done += count) {
      const offset = (position + done) % recordSize;
      const place = Math.floor((position + done) / recordSize) * stride + 2 + offset;
      count = readSync(descriptor, buffer, done, Math.min(recordSize - offset, buffer.length - done), place);
    }
    return buffer.subarray(0, done);
  };
  return inRow(read, size - Math.ceil(size / stride) * (stride - recordSize));
}

/** Each record has its length before and after it, and a length of zero is a tape mark. Labels are short records. */
function onTape(descriptor: number, size: number): Medium[] {
  const lengthAt = (position: number): number =>
    position + 4 <= size ? readAt(descriptor, position, 4).readUInt32LE() : END_OF_MEDIUM;
  const files: { blockSize: number; places: number[] }[] = [];
  let marks = 1;
  for (let position = 0; marks < 4; ) {
    const marker = lengthAt(position);
    position += 4;
    if (marker === END_OF_MEDIUM) break;
    if (marker === 0) marks++;
    if (marker === 0 || marker === ERASE_GAP) continue;
    const current = marks === 0 ? files.at(-1) : undefined;
    // Within a save set all records have one size, so one whose two lengths disagree need not end the tape.
    const isFramed = (length: number): boolean => lengthAt(position + length + (length & 1)) === marker;
    const length = isFramed(marker & LENGTH_BITS) ? marker & LENGTH_BITS : current?.blockSize;
    if (length === undefined) break;
    if (current) current.places.push(position);
    else files.push({ blockSize: length, places: [position] });
    marks = 0;
    position += length + (length & 1) + 4;
  }
  const isBlock = (place: number): boolean => looksLikeBlock(readAt(descriptor, place, HEADER_SIZE));
  return files
    .filter(
      ({ blockSize, places }) =>
        blockSize >= SMALLEST_BLOCK && blockSize <= LARGEST_BLOCK && places.slice(0, 2).some(isBlock),
    )
    .map(({ blockSize, places }) => ({
      blockSize,
      count: places.length,
      read: (index, buffer) => readAt(descriptor, places[index] ?? size, blockSize, buffer),
    }));
}

/** A relative file that RMS wrote: buckets of cells, each a control byte, a length unless that is fixed, and room for a record. */
import { fstatSync } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { readAt } from '../../system/descriptors.ts';
import { controlSize } from '../framing.ts';
import type { Match } from '../keyed/cursor.ts';
import type { NativeFile, NativeRecord } from './file.ts';
import type { Prolog } from './prolog.ts';

const EXISTS = 8;
const DELETED = 4;
const LARGEST_BUCKET = 63;
const SAMPLE_SIZE = 4 * LARGEST_BUCKET * BLOCK_SIZE;

export class RelativeFile implements NativeFile {
  readonly attributes: Attributes;
  private readonly start: number;
  private readonly bucketSize: number;
  private readonly cellSize: number;
  private readonly cellsInBucket: number;
  private readonly cells: number;
  /** The prolog says that there is more than the file holds. */
  private readonly isCutShort: boolean;
  private last: { offset: number; bytes: Buffer } | undefined;

  constructor(
    private readonly descriptor: number,
    prolog: Prolog,
    stored: Attributes,
  ) {
    this.start = (prolog.firstBucket - 1) * BLOCK_SIZE;
    const end = Math.max(prolog.endBlock - 1, 0) * BLOCK_SIZE;
    const { size } = fstatSync(descriptor);
    const length = Math.max(Math.min(end, size) - this.start, 0);
    const hasHeader = stored.ORG === 'REL' && stored.RFM && stored.MRS && stored.BKS;
    const format = hasHeader ? stored : evidentFormat(readAt(descriptor, this.start, Math.min(length, SAMPLE_SIZE)));
    const { RFM, RAT = 'CR', MRS = 0, BKS = 1, FSZ, DEQ, GBC } = format;
    this.attributes = { ORG: 'REL', RFM, RAT, MRS, BKS, FSZ, DEQ, GBC, MRN: prolog.highestNumber, PVN: prolog.version };
    this.bucketSize = BKS * BLOCK_SIZE;
    this.cellSize = (RFM === 'FIX' ? 1 : 3) + controlSize(format) + MRS;
    this.cellsInBucket = Math.floor(this.bucketSize / this.cellSize);
    if (this.cellsInBucket < 1 || BKS > LARGEST_BUCKET) throw RMS.IFA;
    this.cells = Math.floor(length / this.bucketSize) * this.cellsInBucket;
    this.isCutShort = end > size;
  }

  inOrder(): Iterator<NativeRecord> {
    return this.from(1);
  }

  fromKey(_key: number, value: string, match: Match): Iterator<NativeRecord> {
    let number = Buffer.from(value, 'latin1').readUInt32BE();
    if (match === 'EQ') return this.fromAddress(number);
    if (match === 'GE' || match === 'GT') return this.from(Math.max(number + Number(match === 'GT'), 1));
    number = Math.min(number - Number(match === 'LT'), this.cells);
    while (number > 0 && !this.cell(number)) number--;
    return this.fromAddress(number);
  }

  fromAddress(number: number): Iterator<NativeRecord> {
    return number > 0 && number <= this.cells && this.cell(number) ? this.from(number) : [].values();
  }

  private *from(first: number): Generator<NativeRecord> {
    for (let number = first; number <= this.cells; number++) {
      const found = this.cell(number);
      if (found) yield found;
    }
    if (this.isCutShort) throw RMS.IRC.with(this.cells + 1);
  }

  private cell(number: number): NativeRecord | undefined {
    const { cellsInBucket, cellSize, attributes } = this;
    const offset = this.start + Math.floor((number - 1) / cellsInBucket) * this.bucketSize;
    if (this.last?.offset !== offset) this.last = { offset, bytes: readAt(this.descriptor, offset, this.bucketSize) };
    const cell = this.last.bytes.subarray(((number - 1) % cellsInBucket) * cellSize).subarray(0, cellSize);
    if (cell.length < cellSize || !isControlByte(cell[0])) throw RMS.IRC.with(number);
    if (cell[0] !== EXISTS) return undefined;
    if (attributes.RFM === 'FIX') return { address: number, record: cell.toString('latin1', 1) };
    const start = 3 + controlSize(attributes);
    const end = 3 + cell.readUInt16LE(1);
    if (end > cellSize) throw RMS.IRC.with(number);
    return { address: number, record: cell.toString('latin1', start, end), control: cell.toString('latin1', 3, start) };
  }
}

function isControlByte(byte = 0): boolean {
  return (byte & ~(EXISTS | DELETED)) === 0;
}

/** Only the file's header gave the size of its cells. Without it: the smallest that accounts for every byte. */
function evidentFormat(sample: Buffer): Attributes {
  const usedBefore = new Uint32Array(sample.length + 1);
  for (const [at, byte] of sample.entries()) usedBefore[at + 1] = (usedBefore[at] as number) + Number(byte !== 0);
  const isBlank = (start: number, end: number): boolean =>
    usedBefore[start] === usedBefore[Math.min(end, sample.length)];
  /** Where its records begin, if cells and buckets of these sizes fit. */
  const recordsFor = (cellSize: number, bucketSize: number): number[] | undefined => {
    const starts: number[] = [];
    for (let bucket = 0; bucket + bucketSize <= sample.length; bucket += bucketSize) {
      let at = bucket;
      for (; at + cellSize <= bucket + bucketSize; at += cellSize) {
        if (!isControlByte(sample[at]) || (sample[at] === 0 && !isBlank(at, at + cellSize))) return undefined;
        if (sample[at] === EXISTS) starts.push(at);
      }
      if (!isBlank(at, bucket + bucketSize)) return undefined;
    }
    return starts;
  };
  if (isBlank(0, sample.length)) return { RFM: 'VAR', MRS: BLOCK_SIZE - 3, BKS: 1 };
  for (let cellSize = 2; cellSize <= Math.min(sample.length, LARGEST_BUCKET * BLOCK_SIZE); cellSize++) {
    for (
      let BKS = Math.ceil(cellSize / BLOCK_SIZE);
      BKS <= LARGEST_BUCKET && BKS * BLOCK_SIZE <= sample.length;
      BKS++
    ) {
      const starts = recordsFor(cellSize, BKS * BLOCK_SIZE);
      if (!starts) continue;
      // Short records would fit cells of half their true size too, with every other one empty.
      let size = cellSize;
      for (let larger = 2 * cellSize; starts.length > 1 && larger <= BKS * BLOCK_SIZE; larger += cellSize)
        if (recordsFor(larger, BKS * BLOCK_SIZE)?.length === starts.length) size = larger;
      const hasLengths = size > 3 && starts.every((at) => sample.readUInt16LE(at + 1) <= size - 3);
      return { RFM: hasLengths ? 'VAR' : 'FIX', MRS: size - (hasLengths ? 3 : 1), BKS };
    }
  }
  throw RMS.IFA;
}

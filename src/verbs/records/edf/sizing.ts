/**
 * How large a file must be on VMS, where a definition written here may be used. The overheads are RMS's, and the
 * rounding is fitted to what EDIT/FDL V8.4 wrote in published recordings.
 */
import { LARGEST_BUCKET } from '../../../rms/fdl/structure.ts';

const BLOCK = 512;
const BUCKET_OVERHEAD = 15;
const INDEX_BUCKET_OVERHEAD = 19;
const LARGEST_EXTENSION = 65_535;
const LARGEST_ALLOCATION = 2 ** 32 - 1;
/** Buckets that split as records arrive in no order end up about this full. */
const FILL_AFTER_SPLITS = 2 / 3;
/** A larger bucket is never the default, however flat it would make the index. */
const LARGEST_SUGGESTION = 18;
const RECOMMENDED_RANGE = 9;

/** What decides the size of one key's data and index. Savings and the fill are percentages. */
export interface Design {
  number: number;
  initial: number;
  added: number;
  isLoadOrdered: boolean;
  isAddingOrdered: boolean;
  fill: number;
  isFixed: boolean;
  meanSize: number;
  keyLength: number;
  /** Undefined without that kind of compression. */
  keySaving: number | undefined;
  recordSaving: number | undefined;
  indexSaving: number | undefined;
}

export interface Extent {
  readonly ALLOCATION: number;
  readonly EXTENSION: number;
}

function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

function commonFactor(a: number, b: number): number {
  return b === 0 ? a : commonFactor(b, a % b);
}

/** Space is given in whole buckets and whole clusters. */
function unitOf(bucket: number, cluster: number): number {
  return (bucket * cluster) / commonFactor(bucket, cluster);
}

function extent(ALLOCATION: number, extension: number, unit: number): Extent {
  const most = LARGEST_EXTENSION - (LARGEST_EXTENSION % unit) || LARGEST_EXTENSION;
  return { ALLOCATION: Math.min(ALLOCATION, LARGEST_ALLOCATION), EXTENSION: Math.min(extension, most) };
}

export function addExtents(a: Extent, b: Extent): Extent {
  return extent(a.ALLOCATION + b.ALLOCATION, a.EXTENSION + b.EXTENSION, 1);
}

function compressed(length: number, saving: number | undefined, overhead: number): number {
  return saving === undefined ? length : length - Math.trunc((length * saving) / 100) + overhead;
}

function dataRecordSize({ number, isFixed, meanSize, keyLength, keySaving, recordSaving }: Design): number {
  const key = compressed(keyLength, keySaving, 2);
  if (number > 0) return key + 11;
  return key + compressed(Math.max(meanSize - keyLength, 0), recordSaving, 3) + (isFixed ? 9 : 11);
}

function perBucket(size: number, bucket: number, fill: number, overhead = BUCKET_OVERHEAD): number {
  return Math.floor(((bucket * BLOCK - overhead) * fill) / 100 / size);
}

export function indexEntriesPerBucket(design: Design, bucket: number): number {
  const entry = compressed(design.keyLength, design.indexSaving, 2) + 4;
  return Math.max(2, perBucket(entry, bucket, design.fill, INDEX_BUCKET_OVERHEAD));
}

export function dataBuckets(design: Design, bucket: number): number {
  const needed = (records: number, isOrdered: boolean): number => {
    const fill = isOrdered ? design.fill : Math.min(design.fill, 100 * FILL_AFTER_SPLITS);
    return Math.ceil(records / Math.max(1, perBucket(dataRecordSize(design), bucket, fill)));
  };
  return Math.max(1, needed(design.initial, design.isLoadOrdered) + needed(design.added, design.isAddingOrdered));
}

/** How many buckets each level of the index has, from the lowest. Its length is the index's depth. */
export function indexLevels(design: Design, bucket: number): number[] {
  const levels: number[] = [];
  for (let below = dataBuckets(design, bucket); below > 1 || levels.length === 0; levels.push(below)) {
    below = Math.ceil(below / indexEntriesPerBucket(design, bucket));
  }
  return levels;
}

export function indexBuckets(design: Design, bucket: number): number {
  return indexLevels(design, bucket).reduce((sum, count) => sum + count);
}

/** A bucket must hold a record, and two index entries. */
export function smallestBucket({ meanSize, keyLength }: Design): number {
  const bytes = Math.max(meanSize + 16, 2 * (keyLength + 4)) + BUCKET_OVERHEAD;
  return Math.min(Math.ceil(bytes / BLOCK), LARGEST_BUCKET);
}

/** The sizes at which the index loses a level: the one for smaller buffers, the one for flatter files, and the next. */
export function breakpoints(design: Design): [number, number, number] {
  const least = smallestBucket(design);
  const sizes: number[] = [];
  for (let bucket = least + 1; bucket <= LARGEST_BUCKET; bucket++) {
    if (indexLevels(design, bucket).length < indexLevels(design, bucket - 1).length) sizes.push(bucket);
  }
  const [flatter = least, smaller = flatter] = sizes.filter((size) => size <= LARGEST_SUGGESTION).reverse();
  const next = sizes.find((size) => size > flatter) ?? Math.min(flatter + RECOMMENDED_RANGE, LARGEST_BUCKET);
  return [smaller, flatter, next];
}

/** A bucket grows by up to a half, if it then fits the disk's clusters better. */
export function fitToCluster(bucket: number, cluster: number): number {
  if (2 * bucket <= cluster) return bucket;
  let best = bucket;
  for (let size = bucket; size <= Math.min(1.5 * bucket, LARGEST_BUCKET); size++) {
    if (commonFactor(size, cluster) > commonFactor(best, cluster)) best = size;
  }
  return best;
}

/** An area grows by a quarter at a time. */
export function areaExtent(buckets: number, bucket: number, cluster: number): Extent {
  const unit = unitOf(bucket, cluster);
  const blocks = roundUp(buckets * bucket, unit);
  return extent(blocks, roundUp(Math.max(1, Math.floor(blocks / 4)), unit), unit);
}

/** A block for the primary key, one for every five others, and one for every eight areas. */
export function prologBlocks(keys: number, areas: number, cluster: number): number {
  return roundUp(1 + Math.ceil((keys - 1) / 5) + Math.ceil(areas / 8), cluster);
}

export function sequentialExtent(records: number, bytesEach: number): Extent {
  const blocks = Math.round((records * bytesEach) / BLOCK);
  return extent(blocks, Math.floor(blocks / 10), 1);
}

/** A bucket holds sixteen cells where it can. */
export function relativeExtent(records: number, cell: number, cluster: number): Extent & { BUCKET_SIZE: number } {
  const wanted = Math.ceil((Math.min(Math.max(records, 1), 16) * cell) / BLOCK);
  const BUCKET_SIZE = Math.min(roundUp(wanted, cluster), LARGEST_BUCKET);
  const buckets = Math.max(1, Math.ceil(records / Math.floor((BUCKET_SIZE * BLOCK) / cell)));
  const blocks = roundUp(buckets * BUCKET_SIZE + 1, cluster);
  const unit = unitOf(BUCKET_SIZE, cluster);
  return { ...extent(blocks, roundUp(Math.max(1, Math.floor(blocks / 4)), unit), unit), BUCKET_SIZE };
}

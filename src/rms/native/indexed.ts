/** An indexed file that RMS wrote, of prolog 1, 2 or 3. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { asCondition } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';
import type { Match } from '../keyed/cursor.ts';
import { keyEnd, keyOf, sortable } from '../keyed/keys.ts';
import { Bucket, bucketOf, type DataRecord } from './buckets.ts';
import type { NativeFile, NativeRecord } from './file.ts';
import type { NativeKey, Prolog } from './prolog.ts';

/** A record in the order of some key. */
interface Entry {
  /** Sortable. */
  readonly value: string;
  readonly address: number;
  /** Only the primary key's buckets hold it. */
  readonly record?: string;
}

const CACHED_BUCKETS = 64;
/** So many buckets are enough to tell the records' format by. */
const SAMPLED_BUCKETS = 8;

export class IndexedFile implements NativeFile {
  readonly attributes: Attributes;
  private readonly primary: NativeKey;
  private readonly fixedSize: number | undefined;
  private readonly cache = new Map<number, DataRecord[]>();
  /** By key: the lowest level of its index, once that has been wanted. */
  private readonly indexes = new Map<NativeKey, [highest: string, bucket: number][]>();

  constructor(
    private readonly descriptor: number,
    private readonly prolog: Prolog,
    stored: Attributes,
  ) {
    const primary = prolog.keys[0] as NativeKey;
    const hasHeader = stored.ORG === 'IDX' && (stored.RFM === 'VAR' || (stored.RFM === 'FIX' && Boolean(stored.MRS)));
    const isCompressed = primary.compressesKey || primary.compressesRecord;
    this.primary = primary;
    if (!isCompressed && hasHeader) this.fixedSize = stored.RFM === 'FIX' ? stored.MRS : undefined;
    else if (!isCompressed) this.fixedSize = this.evidentSize();
    const {
      RFM = this.fixedSize ? 'FIX' : 'VAR',
      RAT = 'CR',
      MRS = this.fixedSize ?? 0,
      DEQ,
      GBC,
    } = hasHeader ? stored : {};
    const BKS = Math.max(...prolog.areas.map(({ bucketSize }) => bucketSize));
    this.attributes = {
      ORG: 'IDX',
      RFM,
      RAT,
      MRS,
      BKS,
      DEQ,
      GBC,
      NOK: prolog.keys.length,
      NOA: prolog.areas.length,
      PVN: prolog.version,
    };
  }

  inOrder(number: number): Iterator<NativeRecord> {
    const key = this.prolog.keys[number] as NativeKey;
    return this.resolved(this.entriesFrom(key, key.firstDataBucket));
  }

  fromKey(number: number, value: string, match: Match): Iterator<NativeRecord> {
    const key = this.prolog.keys[number] as NativeKey;
    if (key.type.endsWith('COLLATED')) throw RMS.DTP.with(number);
    return this.resolved(this.seek(key, value, match));
  }

  fromAddress(address: number): Iterator<NativeRecord> {
    const found = this.recordAt(address);
    const entries = found ? this.entriesFrom(this.primary, bucketOf(found.place)) : [];
    return this.resolved(startingAt(entries, (entry) => entry.address === address));
  }

  private *seek(key: NativeKey, value: string, match: Match): Generator<Entry> {
    if (key.isEmpty) return;
    const index = this.indexOf(key);
    const cut = (other: string): string => other.slice(0, value.length);
    const isBeyond = (other: string): boolean => (match === 'GT' ? cut(other) > value : cut(other) >= value);
    // The last bucket takes all that is higher, whatever its key is said to be.
    let place = 0;
    for (let high = index.length - 1; place < high; ) {
      const middle = (place + high) >> 1;
      if (cut(index[middle]?.[0] ?? '') >= value) high = middle;
      else place = middle + 1;
    }
    const from = (at: number): Iterable<Entry> => this.entriesFrom(key, index[at]?.[1] ?? key.firstDataBucket);
    let isFirst = true;
    for (const entry of match === 'LT' ? [] : startingAt(from(place), (each) => isBeyond(each.value))) {
      if (isFirst && (match === 'EQ' || match === 'LE') && cut(entry.value) !== value) break;
      isFirst = false;
      yield entry;
    }
    // The record before may be some buckets back, since a bucket can be empty.
    for (let back = 0; isFirst && (match === 'LT' || match === 'LE'); back = 2 * back + 1) {
      const start = Math.max(place - back, 0);
      let last: Entry | undefined;
      for (const entry of from(start)) {
        if (isBeyond(entry.value)) break;
        last = entry;
      }
      if (last) return yield* startingAt(from(start), (entry) => entry.address === last?.address);
      if (start === 0) return;
    }
  }

  private indexOf(key: NativeKey): [highest: string, bucket: number][] {
    let index = this.indexes.get(key);
    if (index) return index;
    const childrenOf = (bucket: Bucket): [string, number][] => parsing(bucket, () => bucket.children(key));
    let bucket = this.bucket(key.root, key.indexBucketSize);
    while (bucket.level > 1) {
      const child = this.bucket(childrenOf(bucket)[0]?.[1] ?? 0, key.indexBucketSize);
      if (child.level !== bucket.level - 1) throw RMS.CHK.with(child.number);
      bucket = child;
    }
    index = [];
    for (const each of this.chain(bucket.number, key.indexBucketSize, 1))
      for (const [highest, number] of childrenOf(each)) index.push([sortable(key, highest), number]);
    this.indexes.set(key, index);
    return index;
  }

  private *entriesFrom(key: NativeKey, first: number): Generator<Entry> {
    for (const bucket of key.isEmpty ? [] : this.chain(first, key.dataBucketSize, 0)) {
      if (key === this.primary) {
        for (const { link: address, record } of this.recordsIn(bucket))
          if (record !== undefined) yield { value: keyOf(key, record) ?? '', address, record };
      } else {
        for (const [value, address] of parsing(bucket, () => bucket.references(key)))
          yield { value: sortable(key, value), address };
      }
    }
  }

  /** An alternate key may still lead to a record that has been deleted. */
  private *resolved(entries: Iterable<Entry>): Generator<NativeRecord> {
    for (const { address, record = this.recordAt(address)?.record } of entries)
      if (record !== undefined) yield { address, record };
  }

  private recordAt(address: number): DataRecord | undefined {
    const at = (place: number): DataRecord | undefined => {
      const number = bucketOf(place);
      const records = this.cache.get(number) ?? this.recordsIn(this.bucket(number, this.primary.dataBucketSize));
      return records.find((each) => each.place === place);
    };
    const found = at(address);
    return found?.hasMoved ? at(found.link) : found;
  }

  private recordsIn(bucket: Bucket): DataRecord[] {
    const records =
      this.cache.get(bucket.number) ?? parsing(bucket, () => bucket.records(this.primary, this.fixedSize));
    if (this.cache.size >= CACHED_BUCKETS) this.cache.clear();
    this.cache.set(bucket.number, records);
    return records;
  }

  private *chain(first: number, size: number, level: number): Generator<Bucket> {
    const seen = new Set<number>();
    for (let number: number | undefined = first; number !== undefined; ) {
      const bucket = this.bucket(number, size);
      if (seen.has(number) || bucket.level !== level) throw RMS.CHK.with(number);
      seen.add(number);
      yield bucket;
      number = bucket.next;
    }
  }

  private bucket(number: number, size: number): Bucket {
    const bytes = readAt(this.descriptor, Math.max(number - 1, 0) * BLOCK_SIZE, size * BLOCK_SIZE);
    const bucket =
      size > 0 && bytes.length === size * BLOCK_SIZE ? new Bucket(number, bytes, this.prolog.version) : undefined;
    if (!bucket?.isSound) throw RMS.CHK.with(number);
    return bucket;
  }

  /** Only the file's header said whether the records have lengths. Without it: the one way in which they fill their buckets. */
  private evidentSize(): number | undefined {
    const { primary } = this;
    const buckets: Bucket[] = [];
    try {
      for (const bucket of primary.isEmpty ? [] : this.chain(primary.firstDataBucket, primary.dataBucketSize, 0))
        if (buckets.push(bucket) === SAMPLED_BUCKETS) break;
    } catch (thrown) {
      // The damage is reported when reading comes to it.
      asCondition(thrown);
    }
    const fits = (size: number | undefined): boolean => {
      try {
        return buckets.every((bucket) => arePlausible(bucket.records(primary, size)));
      } catch (thrown) {
        if (thrown instanceof RangeError) return false;
        throw thrown;
      }
    };
    if (fits(undefined)) return undefined;
    for (let size = keyEnd(primary); size < primary.dataBucketSize * BLOCK_SIZE; size++) if (fits(size)) return size;
    throw RMS.IRC.with(primary.firstDataBucket);
  }
}

/** Records have IDs of their own, and one that has not moved has its own place for its address. */
function arePlausible(records: readonly DataRecord[]): boolean {
  const places = new Set(records.map(({ place }) => place));
  const isSound = ({ place, link, record }: DataRecord): boolean =>
    record === undefined || link === place || (bucketOf(link) !== bucketOf(place) && bucketOf(link) < 2 ** 24);
  return places.size === records.length && records.every(isSound);
}

function parsing<Result>({ number }: Bucket, parse: () => Result): Result {
  try {
    return parse();
  } catch (thrown) {
    throw thrown instanceof RangeError ? RMS.IRC.with(number) : thrown;
  }
}

function* startingAt(entries: Iterable<Entry>, isStart: (entry: Entry) => boolean): Generator<Entry> {
  let hasStarted = false;
  for (const entry of entries) {
    hasStarted ||= isStart(entry);
    if (hasStarted) yield entry;
  }
}

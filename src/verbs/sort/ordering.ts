/** The two ways to an ordered stream of records: from one batch in memory, or by merging streams that are in order. */
import type { Interrupts } from '../../process/interrupts.ts';
import { hideLineFeeds } from '../../rms/blocks.ts';
import type { Waitable } from '../../system/streams.ts';
import { Batch, type OnShort, type Tally } from './batch.ts';
import { Bytes } from './bytes.ts';
import type { Plan } from './keys.ts';
import { RadixSort } from './radix.ts';

/** Records that are in order. */
export interface Run {
  /** Whole records, each with its line feed; null at the end. */
  read(): Waitable<string | null>;
  tally: Tally;
  onShort?: OnShort;
  /** Called for a record that should have come earlier. */
  onDisorder?: (() => void) | undefined;
}

export interface Ordering {
  plan: Plan;
  /** If not, only the last of the records with one key is kept. */
  keepsDuplicates: boolean;
  /** Whether some record holds a line feed, so that their ends have to be noted. */
  hasLineFeeds: boolean;
  interrupts: Interrupts;
}

/** Takes whole records, and how many they are. */
export type Destination = (block: string, count: number) => void;

/** Gathers records into blocks. */
class Collector {
  private readonly bytes = new Bytes();
  private count = 0;
  private lastStart = 0;
  private readonly lastKey: Batch | undefined;
  /** Where each record starts, if line feeds do not tell. */
  private readonly starts: number[] | undefined;

  constructor(
    { plan, keepsDuplicates, hasLineFeeds }: Ordering,
    private readonly destination: Destination,
    private readonly blockSize: number,
  ) {
    this.lastKey = keepsDuplicates ? undefined : new Batch(plan);
    this.starts = hasLineFeeds ? [] : undefined;
  }

  /** Returns true if a block has gone out. */
  add(batch: Batch, index: number): boolean {
    const { bytes, lastKey } = this;
    if (lastKey?.count && lastKey.compare(0, batch, index) === 0) {
      bytes.length = this.lastStart;
      this.count--;
      this.starts?.pop();
    } else {
      lastKey?.keepKey(batch, index);
    }
    const isFull = bytes.length >= this.blockSize;
    if (isFull) this.flush();
    this.lastStart = bytes.length;
    this.starts?.push(bytes.length);
    this.count++;
    batch.copyRecord(index, bytes);
    return isFull;
  }

  addAll(batch: Batch, order: Uint32Array, start: number, end: number): boolean {
    let hasFlushed = false;
    batch.prefetch(order, start, end);
    for (let at = start; at < end; at++) hasFlushed = this.add(batch, order[at] as number) || hasFlushed;
    return hasFlushed;
  }

  flush(): void {
    const text = this.bytes.take();
    const records = this.starts
      ?.splice(0)
      .map((start, index, starts) => text.slice(start, (starts[index + 1] ?? text.length) - 1));
    if (this.count > 0)
      this.destination(records?.map((record) => `${hideLineFeeds(record)}\n`).join('') ?? text, this.count);
    this.count = 0;
  }
}

const BLOCK_SIZE = 1 << 16;
const ENTRIES_PER_PAUSE = 1 << 15;
const ENTRIES_PER_PREFETCH = 256;

export async function sortBatch(batch: Batch, ordering: Ordering, destination: Destination, blockSize = BLOCK_SIZE) {
  const sort = new RadixSort(batch);
  while (sort.advance(ENTRIES_PER_PAUSE)) await ordering.interrupts.checkpoint();
  const collector = new Collector(ordering, destination, blockSize);
  for (let start = 0; start < batch.count; start += ENTRIES_PER_PREFETCH) {
    const end = Math.min(start + ENTRIES_PER_PREFETCH, batch.count);
    if (collector.addAll(batch, sort.order, start, end)) await ordering.interrupts.checkpoint();
  }
  collector.flush();
}

/** A place in a run. */
class Cursor {
  batch: Batch;
  index = 0;
  private previous: Batch;
  /** What the batch had no room for. */
  private rest = '';

  constructor(
    private readonly run: Run,
    /** Of equal keys, the earlier run's goes first. */
    readonly rank: number,
    private readonly ordering: Ordering,
  ) {
    this.batch = new Batch(ordering.plan);
    this.previous = new Batch(ordering.plan);
  }

  /** False at the end of the block. */
  step(): boolean {
    const { batch, run } = this;
    if (++this.index >= batch.count) return false;
    if (run.onDisorder && batch.compare(this.index - 1, batch, this.index) > 0) run.onDisorder();
    return true;
  }

  /** Moves to the next block. False at the end of the run. */
  async refill(): Promise<boolean> {
    const { previous: batch, batch: previous, run } = this;
    [this.batch, this.previous, this.index] = [batch, previous, 0];
    for (batch.clear(); batch.count === 0; await this.ordering.interrupts.checkpoint()) {
      const block = this.rest || (await run.read());
      if (block === null) return false;
      batch.clear();
      this.rest = batch.add(block, run.tally, run.onShort);
    }
    if (previous.count > 0 && previous.compare(previous.count - 1, batch, 0) > 0) run.onDisorder?.();
    return true;
  }

  precedes(other: Cursor): boolean {
    return (this.batch.compare(this.index, other.batch, other.index) || this.rank - other.rank) < 0;
  }
}

export async function mergeRuns(runs: readonly Run[], ordering: Ordering, destination: Destination): Promise<void> {
  const heap: Cursor[] = [];
  for (const [rank, run] of runs.entries()) {
    const cursor = new Cursor(run, rank, ordering);
    if (await cursor.refill()) heap.push(cursor);
  }
  heap.sort((a, b) => (a.precedes(b) ? -1 : 1));
  const collector = new Collector(ordering, destination, BLOCK_SIZE);
  while (heap.length > 0) {
    if (!(await mergeToEndOfBlock(heap, collector).refill())) {
      const last = heap.pop() as Cursor;
      if (heap.length > 0) heap[0] = last;
    }
    siftDown(heap);
  }
  collector.flush();
}

/** Returns the cursor whose block has run out, which is at the top of the heap. */
function mergeToEndOfBlock(heap: Cursor[], collector: Collector): Cursor {
  for (; ; siftDown(heap)) {
    const cursor = heap[0] as Cursor;
    collector.add(cursor.batch, cursor.index);
    if (!cursor.step()) return cursor;
  }
}

function siftDown(heap: Cursor[]): void {
  for (let at = 0, child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && (heap[child + 1] as Cursor).precedes(heap[child] as Cursor)) child++;
    const parent = heap[at] as Cursor;
    const first = heap[child] as Cursor;
    if (parent.precedes(first)) return;
    heap[at] = first;
    heap[child] = parent;
  }
}

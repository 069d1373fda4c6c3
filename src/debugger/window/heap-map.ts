/** The memory map of a snapshot. What the page asks for costs in proportion to its pixels, however many blocks there are. */
import type { HeapState, Run } from '../../windows/protocol/heap.ts';
import type { HeapBlock, HeapSnapshot, HeapTrace } from '../engine/index.ts';

/** A wider gap between two blocks is drawn as one of this size. */
const WIDEST_GAP = 4096;

export class HeapMap {
  readonly blocks: readonly HeapBlock[];
  readonly places: Float64Array;
  readonly extent: number;
  /** For each block, the index of its routine's totals. */
  readonly routines: Uint32Array;
  readonly sizes: HeapState['sizes'];

  constructor({ blocks, routines }: Pick<HeapSnapshot, 'blocks' | 'routines'>) {
    const indexes = new Map<HeapTrace, number>();
    const sizes: HeapState['sizes'][number][] = [];
    this.blocks = blocks;
    this.places = new Float64Array(blocks.length);
    this.routines = new Uint32Array(blocks.length);
    let place = 0;
    let end = blocks[0]?.address ?? 0;
    blocks.forEach(({ address, size, trace }, index) => {
      if (!indexes.has(trace))
        indexes.set(
          trace,
          routines.findIndex(({ routine, allocator }) => routine === trace.routine && allocator === trace.allocator),
        );
      place += Math.max(0, Math.min(address - end, WIDEST_GAP));
      this.places[index] = place;
      this.routines[index] = indexes.get(trace) ?? 0;
      place += Math.max(size, 1);
      end = address + Math.max(size, 1);
      const power = Math.ceil(Math.log2(Math.max(size, 1)));
      sizes[power] ??= { limit: 2 ** power, blocks: 0, bytes: 0 };
      sizes[power].blocks++;
      sizes[power].bytes += size;
    });
    this.extent = place;
    this.sizes = sizes.filter(Boolean);
  }

  /** The first block that ends after a place. */
  indexAt(place: number): number {
    let low = 0;
    let high = this.blocks.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.endOf(middle) <= place) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  runs(start: number, length: number, cells: number): Run[] {
    const runs: Run[] = [];
    for (let at = start; at < start + length && runs.length <= cells; ) {
      const index = this.indexAt(at);
      const place = Math.max(this.places[index] ?? Infinity, at);
      if (place >= start + length) break;
      at = Math.max(this.endOf(index), place + length / cells);
      runs.push([place, at - place, this.routines[index] ?? 0]);
    }
    return runs;
  }

  private endOf(index: number): number {
    return (this.places[index] ?? 0) + Math.max(this.blocks[index]?.size ?? 0, 1);
  }
}

/** The heap analyzer's window. A place in the map counts bytes of the heap, with the wide gaps between blocks left out. */

export interface HeapState {
  /** Counts the snapshots. */
  edition: number;
  /** The length of the whole map. */
  extent: number;
  totals: { readonly allocations: number; readonly frees: number; readonly bytes: number; readonly peak: number };
  routines: readonly {
    routine: string;
    allocator: string;
    allocations: number;
    blocksInUse: number;
    bytesInUse: number;
  }[];
  /** The blocks in use, by the power of two that their size does not pass. */
  sizes: readonly { limit: number; blocks: number; bytes: number }[];
  /** Bytes in use, against the milliseconds that the program has run. */
  history: readonly (readonly [time: number, bytes: number])[];
}

/** A block, or several that are too small to tell apart. `routine` is an index into the state's routines. */
export type Run = readonly [place: number, length: number, routine: number];

export interface BlockFacts {
  readonly index: number;
  readonly place: number;
  readonly address: string;
  readonly size: number;
  readonly serial: number;
  readonly allocator: string;
  readonly calls: readonly { readonly name: string; readonly hasSource: boolean }[];
}

export interface HeapRequests {
  /** At most one run begins in each of so many cells. */
  map(start: number, length: number, cells: number): Run[];
  /** The block at a place, or `step` blocks on from it. */
  blockAt(place: number, step: number): BlockFacts | null;
  firstBlockOf(routine: number): BlockFacts | null;
  showSource(block: number, call: number): void;
}

/** The heap analyzer's window. It is open while the visible process has the analyzer running. */
import * as v from 'valibot';
import type { Display } from '../../windows/display.ts';
import type { BlockFacts, HeapRequests, HeapState } from '../../windows/protocol/heap.ts';
import { COUNT, Window } from '../../windows/window.ts';
import { readHeapTotals } from '../engine/heap/records.ts';
import { type Engine, heapSnapshot } from '../engine/index.ts';
import { hexAddress } from '../engine/messages.ts';
import type { Program } from '../engine/program/program.ts';
import { HeapMap } from './heap-map.ts';

/** Milliseconds between looks at the totals of a program that is running. */
const SAMPLE_INTERVAL = 50;
const MOST_SAMPLES = 600;
const CELLS = v.pipe(COUNT, v.minValue(1), v.maxValue(50_000));
const PLACE = v.pipe(v.number(), v.finite());

export class HeapWindow {
  private window: Window<HeapState, HeapRequests> | undefined;
  private program: Program | undefined;
  private map = new HeapMap({ blocks: [], routines: [] });
  /** The count of allocations and frees that the map was made at. */
  private mapped = -1;
  private timer: NodeJS.Timeout | undefined;
  private sampledAt = 0;
  private history: HeapState['history'] = [];

  constructor(
    private readonly display: Display,
    private readonly engine: Engine,
    private readonly showSource: (file: string, line: number) => void,
  ) {
    engine.subscribe(({ kind }) => {
      if (kind === 'released' && !engine.processes.some(({ program }) => program === this.program)) this.close();
      if (kind !== 'running' && kind !== 'stopped') return;
      // One line of commands may start the analyzer and run the program, before there is a window.
      const isAnalyzed = this.follow()?.heapRecords !== undefined;
      if (kind === 'running') this.sampledAt = Date.now();
      if (kind === 'running' || this.timer) this.sample();
      clearInterval(this.timer);
      this.timer =
        kind === 'running' && isAnalyzed ? setInterval(() => this.sample(), SAMPLE_INTERVAL).unref() : undefined;
    });
  }

  async refresh(): Promise<void> {
    const { visible } = this.engine;
    const program = this.follow();
    if (program?.heapRecords === undefined || program.isMoving) return;
    const { allocations, frees } = readHeapTotals(program.heapRecords);
    if (allocations + frees === this.mapped) return;
    const snapshot = await heapSnapshot(visible);
    this.mapped = allocations + frees;
    this.map = new HeapMap(snapshot);
    const { extent, sizes } = this.map;
    const { totals, routines } = snapshot;
    const facts = { extent, sizes, totals, routines, edition: (this.window?.state.edition ?? 0) + 1 };
    this.window ??= this.open({ ...facts, history: this.history });
    this.window.update(facts);
  }

  close(): void {
    clearInterval(this.timer);
    this.history = [];
    this.window?.close();
    this.window = this.program = this.timer = undefined;
    this.mapped = -1;
  }

  private open(state: HeapState): Window<HeapState, HeapRequests> {
    return new Window<HeapState, HeapRequests>(this.display, 'heap', 'Heap Analyzer', state, {
      map: [[PLACE, PLACE, CELLS], (start, length, cells) => this.map.runs(start, length, cells)],
      blockAt: [[PLACE, v.picklist([-1, 0, 1])], (place, step) => this.describe(this.map.indexAt(place) + step)],
      firstBlockOf: [[COUNT], (routine) => this.describe(this.map.routines.indexOf(routine))],
      showSource: [
        [COUNT, COUNT],
        (block, call) => {
          const source = this.map.blocks[block]?.trace.calls[call]?.source;
          if (source) this.showSource(source.file, source.number);
        },
      ],
    });
  }

  private describe(index: number): BlockFacts | null {
    const block = this.map.blocks[index];
    if (!block) return null;
    const { address, size, serial, trace } = block;
    const calls = trace.calls.map(({ name, source }) => ({ name, hasSource: !!source }));
    const place = this.map.places[index] ?? 0;
    return { index, place, address: hexAddress(address), size, serial, allocator: trace.allocator, calls };
  }

  /** Begins afresh if the visible program is another. */
  private follow(): Program | undefined {
    const { program } = this.engine.visible;
    if (program !== this.program) this.close();
    this.program = program;
    return program;
  }

  private sample(): void {
    const { history, program } = this;
    if (program?.heapRecords === undefined) return;
    const totals = readHeapTotals(program.heapRecords);
    const time = (history.at(-1)?.[0] ?? 0) + Date.now() - this.sampledAt;
    const kept = history.length < MOST_SAMPLES ? history : history.filter((_, index) => index % 2 === 0);
    this.sampledAt = Date.now();
    this.history = [...kept, [time, totals.bytes]];
    this.window?.update({ totals, history: this.history });
  }
}

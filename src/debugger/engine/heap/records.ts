/** The memory file that procedures/debugger/heap.c fills, and the typed model that is made of it. */
import { fstatSync, readSync } from 'node:fs';

const DEPTH = 16;
const TRACES = 1 << 15;
const HEADER_SIZE = 48;
const TRACE_SIZE = 24 + 8 * DEPTH;
const BLOCK_SIZE = 32;
const ALLOCATORS = ['malloc', 'calloc', 'realloc', 'memalign'];

export interface HeapTotals {
  readonly allocations: number;
  readonly frees: number;
  /** In the blocks that have not been freed: now, and at the most. */
  readonly bytes: number;
  readonly peak: number;
}

/** One chain of calls that has asked for memory. */
export interface RawTrace {
  readonly allocator: string;
  /** Return addresses, the innermost first. */
  readonly pcs: readonly number[];
  readonly allocations: number;
  readonly bytes: number;
}

export interface RawBlock {
  readonly address: number;
  readonly size: number;
  /** Counts the allocations, from 1. */
  readonly serial: number;
  /** An index into the traces. */
  readonly trace: number;
}

function readAt(descriptor: number, position: number, size: number): Buffer {
  const bytes = Buffer.alloc(size);
  readSync(descriptor, bytes, 0, size, position);
  return bytes;
}

function quadword(bytes: Buffer, offset: number): number {
  return bytes.readUInt32LE(offset) + bytes.readUInt32LE(offset + 4) * 2 ** 32;
}

/** It may be asked while the program runs. */
export function readHeapTotals(descriptor: number): HeapTotals {
  const header = readAt(descriptor, 0, HEADER_SIZE);
  const [allocations = 0, frees = 0, bytes = 0, peak = 0] = [2, 3, 4, 5].map((index) => quadword(header, 8 * index));
  return { allocations, frees, bytes, peak };
}

/** The blocks are those that have not been freed, in the order of their addresses. */
export function readHeapRecords(descriptor: number): { totals: HeapTotals; traces: RawTrace[]; blocks: RawBlock[] } {
  const header = readAt(descriptor, 0, HEADER_SIZE);
  const field = (index: number): number => quadword(header, 8 * index);
  // A program that writes wildly may have damaged the counts.
  const traceBytes = readAt(descriptor, HEADER_SIZE, Math.min(field(0), TRACES) * TRACE_SIZE);
  const blockBytes = readAt(
    descriptor,
    HEADER_SIZE + TRACES * TRACE_SIZE,
    Math.min(field(1) * BLOCK_SIZE, fstatSync(descriptor).size),
  );
  const traces: RawTrace[] = [];
  for (let at = 0; at < traceBytes.length; at += TRACE_SIZE) {
    const depth = Math.min(traceBytes.readUInt32LE(at + 20), DEPTH);
    traces.push({
      allocations: quadword(traceBytes, at),
      bytes: quadword(traceBytes, at + 8),
      allocator: ALLOCATORS[traceBytes.readUInt32LE(at + 16)] ?? '',
      pcs: Array.from({ length: depth }, (_, level) => quadword(traceBytes, at + 24 + 8 * level)),
    });
  }
  const blocks: RawBlock[] = [];
  for (let at = 0; at + BLOCK_SIZE <= blockBytes.length; at += BLOCK_SIZE) {
    const address = quadword(blockBytes, at);
    if (address === 0) continue;
    blocks.push({
      address,
      size: quadword(blockBytes, at + 8),
      serial: quadword(blockBytes, at + 16),
      trace: blockBytes.readUInt32LE(at + 24),
    });
  }
  return { totals: readHeapTotals(descriptor), traces, blocks: blocks.sort((a, b) => a.address - b.address) };
}

/** The heap analyzer: starting its recorder in a program, and what its records say. */

import { createHash } from 'node:crypto';
import { openSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { unlessFailing } from '../../../files/host-errors.ts';
import { fileStatus } from '../../../files/status.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { VMS_TARGET } from '../../../image/target.ts';
import { Scratch } from '../../../process/host/scratch.ts';
import { askTool } from '../../../process/host/tools.ts';
import type { Process } from '../../../process/process.ts';
import { host, native, productFolder, stateFolder } from '../../../system/host.ts';
import { storeInCache } from '../../../toolchain/starlet.ts';
import { codeName } from '../places.ts';
import { callQuietly } from '../program/calls.ts';
import type { SourcePosition } from '../sources.ts';
import type { View } from '../view.ts';
import { type HeapTotals, type RawTrace, readHeapRecords } from './records.ts';

const RECORDER = `${productFolder()}/procedures/debugger/heap.c`;
const OPTIONS = ['-shared', '-fPIC', '-O2', '-s', '-static-libgcc', '-std=gnu17', '-D_GNU_SOURCE'];
const RTLD_NOW = 2;
/** LIB$GET_VM asks malloc for so much more than it gives, by the size of an address: `struct block` in zones.c. */
const VM_HEADERS: Readonly<Record<number, number>> = { 4: 32, 8: 48 };

export interface HeapCall {
  readonly pc: number;
  /** `MODULE\routine\%LINE 7`, or the host's name for a routine without symbols. */
  readonly name: string;
  readonly source: SourcePosition | undefined;
}

export interface HeapTrace {
  /** malloc, calloc, realloc, memalign or LIB$GET_VM. */
  readonly allocator: string;
  /** The innermost of the program's own routines among the calls, or else the innermost call. */
  readonly routine: string;
  /** The innermost first. */
  readonly calls: readonly HeapCall[];
}

export interface HeapBlock {
  readonly address: number;
  readonly size: number;
  /** Counts the allocations, from 1. */
  readonly serial: number;
  readonly trace: HeapTrace;
}

export interface RoutineTotals {
  readonly routine: string;
  readonly allocator: string;
  allocations: number;
  bytes: number;
  blocksInUse: number;
  bytesInUse: number;
}

export interface HeapSnapshot {
  /** These count what was asked of malloc, and so LIB$GET_VM's own bytes too. */
  readonly totals: HeapTotals;
  /** Those with the most bytes in use come first. */
  readonly routines: readonly RoutineTotals[];
  /** Those that have not been freed, in the order of their addresses. */
  readonly blocks: readonly HeapBlock[];
}

/** It is compiled once for each word size. */
async function recorderPath(process: Process, addressSize: number): Promise<string> {
  const edition = createHash('sha1')
    .update(readFileSync(native(RECORDER)))
    .digest('hex')
    .slice(0, 8);
  const path = `${stateFolder()}/cache/heap-${host.arch}-${addressSize}-${edition}.so`;
  if (fileStatus(path)) return path;
  await Scratch.use(async (scratch) => {
    const made = scratch.path('so');
    await askTool(process, 'gcc', [...(addressSize === 4 ? VMS_TARGET.options : []), ...OPTIONS, '-o', made, RECORDER]);
    storeInCache(path, readFileSync(native(made)), 0o700);
  });
  return path;
}

/** Blocks that were allocated before this are unknown to it. */
export async function startHeapAnalyzer(view: View): Promise<void> {
  const program = view.needProgram();
  const { pid } = program.target;
  if (program.heapRecords !== undefined) return;
  if (!pid) throw DEBUG.NOHEAPSTART.with('it is on another system');
  // Within a library, it might hold a lock that the loader needs.
  const isSafe =
    program.state === 'stopped' &&
    !view.exception &&
    (program.pc === program.readyAddress || program.symbols.routineAt(program.pc));
  if (!isSafe) throw DEBUG.NOHEAPSTART.with('it is not stopped in its own code');
  const path = await recorderPath(view.common.process, view.addressSize);
  await callQuietly(program, 'dlopen', Buffer.from(path, 'latin1'), RTLD_NOW);
  const descriptors = (unlessFailing(() => readdirSync(`/proc/${pid}/fd`)) ?? []).map(
    (name) => `/proc/${pid}/fd/${name}`,
  );
  const records = descriptors.find((each) => unlessFailing(() => readlinkSync(each))?.startsWith('/memfd:dcl$heap'));
  if (!records) throw DEBUG.NOHEAPSTART.with('it could not load the recorder');
  program.heapRecords = openSync(records, 'r');
}

function describeTrace(view: View, { allocator, pcs }: RawTrace, hostNames: ReadonlyMap<number, string>): HeapTrace {
  const program = view.needProgram();
  const calls = pcs.map((pc): HeapCall => {
    const source = program.lineAt(pc - 1);
    const routine = program.symbols.routineAt(pc - 1);
    return {
      pc,
      source,
      name: routine && source ? `${routine.path}\\%LINE ${source.number}` : hostNames.get(pc) || codeName(view, pc),
    };
  });
  const own = calls.findIndex(({ source }) => source);
  const isVm = calls.slice(0, Math.max(own, 0)).some(({ name }) => /lib\$get_vm/i.test(name));
  return {
    allocator: isVm ? 'LIB$GET_VM' : allocator,
    routine: program.symbols.routineAt((pcs[own] ?? 0) - 1)?.path ?? calls[0]?.name ?? '(unknown)',
    calls: own < 0 ? calls : calls.slice(isVm ? own : 0, calls.findLastIndex(({ source }) => source) + 1),
  };
}

/** The heap as it is now, or as it was when the program ended. */
export async function heapSnapshot(view: View): Promise<HeapSnapshot> {
  const program = view.needProgram();
  if (program.heapRecords === undefined) throw DEBUG.NOHEAP;
  const records = readHeapRecords(program.heapRecords);
  const foreign = [...new Set(records.traces.flatMap(({ pcs }) => pcs))].filter(
    (pc) => !program.symbols.routineAt(pc - 1),
  );
  const names = program.gdb.connection.isLost ? [] : await program.gdb.routineNames(foreign);
  const hostNames = new Map(foreign.map((pc, index) => [pc, names[index] ?? '']));
  const routines = new Map<string, RoutineTotals>();
  const traces = records.traces.map((raw) => {
    const trace = describeTrace(view, raw, hostNames);
    const { routine, allocator } = trace;
    const overhead = allocator === 'LIB$GET_VM' ? (VM_HEADERS[view.addressSize] ?? 0) : 0;
    const totals = routines.get(`${routine} ${allocator}`) ?? {
      routine,
      allocator,
      allocations: 0,
      bytes: 0,
      blocksInUse: 0,
      bytesInUse: 0,
    };
    routines.set(`${routine} ${allocator}`, totals);
    totals.allocations += raw.allocations;
    totals.bytes += raw.bytes - overhead * raw.allocations;
    return { trace, totals, overhead };
  });
  const blocks: HeapBlock[] = [];
  for (const block of records.blocks) {
    const origin = traces[block.trace];
    if (!origin) continue;
    const size = block.size - origin.overhead;
    origin.totals.blocksInUse++;
    origin.totals.bytesInUse += size;
    blocks.push({ address: block.address + origin.overhead, size, serial: block.serial, trace: origin.trace });
  }
  const used = [...routines.values()].filter(({ allocations }) => allocations > 0);
  return {
    totals: records.totals,
    routines: used.sort((a, b) => b.bytesInUse - a.bytesInUse || b.bytes - a.bytes),
    blocks,
  };
}

/**
 * A run file is the one attempt to run a job, here or on a Slurm node. Its first line is the job's orders. The job's
 * process locks it for life, and adds a line as it starts, goes on and ends:
 *
 *     ["dcl run, format 1",{"entry":{...},"queue":{...}}]
 *     ["progress",{"pid":4711,"boot":"0c1f..."}]
 *     ["progress",{"restartValue":"STEP2"}]
 *     ["progress",{"ending":{"status":1}}]
 *
 * The first progress is on the disk before any command runs, and a process that finds some there does nothing. So a run
 * may be launched twice, as after a crash, and still happens once; and one that has begun but is neither locked nor
 * ended was killed.
 */

import { closeSync, constants, fdatasyncSync, fstatSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import * as v from 'valibot';
import { readAt, writeAll } from '../system/descriptors.ts';
import { kernelFile } from '../system/facts/kernel.ts';
import { errorCode, host, native, sleep } from '../system/host.ts';
import { syncFolder } from '../system/replace-file.ts';
import { parseStored, wholeNumber } from '../system/stored-json.ts';
import { lock, PRIVATE } from './locks.ts';
import { ENDING, ENTRY, type Entry, QUEUE } from './model.ts';
import type { Store } from './store.ts';

const FORMAT = 'dcl run, format 1';
/** Milliseconds between tries at a full disk. */
const RETRY = 250;

const ORDERS = v.object({ entry: ENTRY, queue: QUEUE });

const PROGRESS = v.object({
  // A killed job's process group is signalled, and that of PID 1 would be everybody.
  pid: v.optional(wholeNumber(2, 2 ** 31 - 1)),
  /** Tells this machine, since it last started, from any other. */
  boot: v.optional(v.string()),
  /** The index of the file that is being run or printed. */
  file: v.optional(wholeNumber()),
  restartValue: v.optional(v.string()),
  ending: v.optional(ENDING),
});

const FIRST_LINE = v.tuple([v.literal(FORMAT), ORDERS]);
const LATER_LINE = v.tuple([v.literal('progress'), PROGRESS]);

export type Orders = v.InferOutput<typeof ORDERS>;
export type Progress = v.InferOutput<typeof PROGRESS>;

export interface Report extends Progress {
  readonly state: 'absent' | 'ready' | 'running' | 'interrupted' | 'ended';
}

export function runName({ number, run }: Entry): string {
  return `${number}.${run}`;
}

export function runPath({ folder }: Store, entry: Entry): string {
  return `${folder}/runs/${runName(entry)}`;
}

export function bootIdentity(): string {
  return kernelFile('/proc/sys/kernel/random/boot_id').trim();
}

export function writeOrders(store: Store, entry: Entry): void {
  const line = JSON.stringify([FORMAT, { entry, queue: store.queueOf(entry) }]);
  writeFileSync(native(runPath(store, entry)), `${line}\n`, { encoding: 'latin1', mode: PRIVATE });
}

export function removeRun(path: string): void {
  rmSync(native(path), { force: true });
}

/**
 * How a run stands. Call it under the store's lock, lest another's look be taken for the job's. With `withdraws`, a run
 * that has not begun is removed, and then never will.
 */
export function examineRun(path: string, withdraws = false): Report {
  return (
    withRunFile(path, (descriptor): Report => {
      const isRunning = !lock(descriptor, false);
      const { orders, progress } = readRun(descriptor);
      if (isRunning) return { ...progress, state: 'running' };
      if (progress.pid !== undefined) return { ...progress, state: progress.ending ? 'ended' : 'interrupted' };
      if (withdraws) removeRun(path);
      return { state: orders && !withdraws ? 'ready' : 'absent' };
    }) ?? { state: 'absent' }
  );
}

export function progressOf(store: Store, entry: Entry): Progress {
  return withRunFile(runPath(store, entry), (descriptor) => readRun(descriptor).progress) ?? {};
}

/** The job's own hold on its run file. */
export class Run {
  private constructor(
    private readonly descriptor: number,
    readonly orders: Orders,
  ) {}

  /** Undefined if the run has been withdrawn, or has been begun by another. */
  static claim(path: string): Run | undefined {
    const descriptor = openRun(path);
    if (descriptor === undefined) return undefined;
    lock(descriptor, true);
    const { orders, progress } = readRun(descriptor);
    const isStillThere = withRunFile(path, () => true);
    if (!orders || progress.pid !== undefined || !isStillThere) {
      closeSync(descriptor);
      return undefined;
    }
    const run = new Run(descriptor, orders);
    run.reportSurely({ pid: host.pid, boot: bootIdentity() });
    syncFolder(dirname(path));
    return run;
  }

  /** The line feed in front ends whatever part of a line a crash has left. */
  report(progress: Progress): void {
    writeAll(this.descriptor, Buffer.from(`\n${JSON.stringify(['progress', progress])}\n`, 'latin1'));
    // The others are soon in the store, or do not matter after a power cut.
    if (progress.pid !== undefined || progress.restartValue !== undefined) fdatasyncSync(this.descriptor);
  }

  /** Waits while the disk is full. A job that could not say that it has ended would count as killed, and be restarted. */
  reportSurely(progress: Progress): void {
    for (; ; sleep(RETRY)) {
      try {
        this.report(progress);
        return;
      } catch (error) {
        const isFull = errorCode(error) === 'ENOSPC' || errorCode(error) === 'EDQUOT';
        if (!isFull || fstatSync(this.descriptor).nlink === 0) throw error;
      }
    }
  }

  release(): void {
    closeSync(this.descriptor);
  }
}

function openRun(path: string): number | undefined {
  try {
    return openSync(native(path), constants.O_RDWR | constants.O_APPEND);
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}

function withRunFile<Result>(path: string, use: (descriptor: number) => Result): Result | undefined {
  const descriptor = openRun(path);
  if (descriptor === undefined) return undefined;
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readRun(descriptor: number): { orders: Orders | undefined; progress: Progress } {
  const contents = readAt(descriptor, 0, fstatSync(descriptor).size).toString('latin1');
  const [first = '', ...later] = contents.split('\n');
  const progress: Progress = {};
  for (const line of later) if (line !== '') Object.assign(progress, parseStored(LATER_LINE, line)?.[1]);
  return { orders: parseStored(FIRST_LINE, first)?.[1], progress };
}

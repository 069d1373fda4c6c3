/** The life of an entry: the rules by which it starts, ends, and is restarted or retained. All run within a transaction. */

import { JBC } from '../generated/messages/jbc.ts';
import { succeeded } from '../system/condition.ts';
import { isAlive, signalAll } from '../system/host-tree.ts';
import { type Abort, type Ending, type Entry, inQueueOrder, type Queue, stateOf } from './model.ts';
import { bootIdentity, examineRun, type Report, removeRun, runPath } from './run-file.ts';
import type { Store } from './store.ts';

/** A job that is killed every time, as for want of memory, must not go round for ever. */
const MAXIMUM_RESTARTS = 20;
const MAXIMUM_ENTRIES = 20_000;

/** How many of the jobs that wait in Slurm are looked at between two questions to Slurm itself. */
const NEXT_IN_SLURM = 20;

export function isOnSlurm(store: Store, entry: Entry): boolean {
  return store.queueOf(entry).partition !== undefined;
}

export function executingIn(store: Store, queue: Queue): Entry[] {
  return [...store.shelf(queue.name, 'ends').values()];
}

/** Whether it will start when its turn and its time come. */
export function isReleased(store: Store, entry: Entry): boolean {
  return entry.phase === 'waiting' && !entry.isHeld && store.queueOf(entry).state === 'started';
}

/** Whether it is running, will run, or has yet to be made known to Slurm as it now is. */
export function isActive(store: Store, entry: Entry): boolean {
  if (entry.phase === 'executing') return true;
  if (isReleased(store, entry)) return !store.queueOf(entry).targets || hasOutlet(store, store.queueOf(entry));
  return entry.phase === 'waiting' && isOnSlurm(store, entry) && !entry.slurm?.isHeld;
}

/** Whether the queue manager has anything to do. */
export function hasWork(store: Store): boolean {
  return [...store.queues.values()].some((queue) => {
    // In a local queue one released job is as good as another.
    const [released] = store.shelf(queue.name, 'starts').values();
    const candidates = queue.partition === undefined ? [released] : store.entriesOf(queue);
    if (executingIn(store, queue).length > 0 || candidates.some((each) => each && isActive(store, each))) return true;
    return [...store.shelf(queue.name, 'expires').values()].some(hasExpired);
  });
}

export function enter(store: Store, draft: Entry): Entry {
  const queue = store.queues.get(draft.queue);
  if (!queue) throw JBC.NOSUCHQUE;
  if (queue.isClosed) throw JBC.QUE_CLOSED;
  if (store.entries.size >= MAXIMUM_ENTRIES) throw JBC.NOQUESPACE;
  const entry = { ...draft, number: store.totals.lastNumber + 1 };
  store.record('totals', { ...store.totals, lastNumber: entry.number });
  store.record('entry', entry);
  return entry;
}

/** Gives the free places of each local queue to its most urgent jobs. The queue manager then makes their processes. */
export function dispatch(store: Store): void {
  const started = [...store.queues.values()].filter(({ state }) => state === 'started');
  for (const queue of started.filter(runsJobs)) {
    const places = queue.jobLimit - executingIn(store, queue).length;
    if (places <= 0) continue;
    const sources = [queue, ...started.filter((source) => feeds(source, queue))];
    const pending = sources
      .flatMap(({ name }) => [...store.shelf(name, 'starts').values()])
      .filter((entry) => stateOf(entry) === 'PENDING');
    for (const entry of inQueueOrder(pending).slice(0, places))
      store.record('entry', { ...entry, queue: queue.name, phase: 'executing' });
  }
}

function hasOutlet(store: Store, source: Queue): boolean {
  return [...store.queues.values()].some((queue) => runsJobs(queue) && feeds(source, queue));
}

function runsJobs({ state, partition, targets }: Queue): boolean {
  return state === 'started' && partition === undefined && !targets;
}

/** A generic queue that names no targets feeds all the local queues of its kind. */
function feeds({ kind, targets }: Queue, queue: Queue): boolean {
  if (!targets || kind !== queue.kind || queue.isClosed) return false;
  return targets.length === 0 || targets.includes(queue.name);
}

/** Brings the entries up to date with their run files and the clock. */
export function review(store: Store): void {
  let looksLeft = NEXT_IN_SLURM;
  for (const entry of [...store.entries.values()]) {
    if (hasExpired(entry)) store.record('no entry', entry.number);
    else if (entry.phase === 'executing' || (entry.slurm?.isHeld === false && looksLeft-- > 0)) follow(store, entry);
  }
  dispatch(store);
}

/** Takes in what has become of an entry's run. With `withdraws`, a run that has not begun never will. */
export function follow(store: Store, entry: Entry, withdraws = entry.abort !== undefined): Report['state'] {
  const report = examineRun(runPath(store, entry), withdraws);
  const { state, ending } = report;
  if (state === 'running' && entry.phase === 'waiting') store.record('entry', { ...entry, phase: 'executing' });
  else if (state === 'ended' && ending) complete(store, entry, ending, entry.abort?.deletes);
  else if (entry.abort && (state === 'interrupted' || state === 'absent')) interrupt(store, entry, report);
  // Slurm is first asked why one of its jobs has ended.
  else if (state === 'interrupted' && !entry.slurm) interrupt(store, entry, report);
  return state;
}

export function interrupt(
  store: Store,
  before: Entry,
  { pid, boot, restartValue = before.restartValue }: Report,
): void {
  const isHere = boot === bootIdentity();
  // The programs that a killed job had started would otherwise run on beside its restart.
  if (pid && isHere && !isAlive(pid) && !before.slurm) signalAll([-pid], 'SIGKILL');
  const restarts = (before.restarts ?? 0) + (pid === undefined ? 0 : 1);
  const entry = { ...before, restartValue };
  const { abort } = entry;
  const restartsUnasked = !abort && entry.isRestartable && restarts <= MAXIMUM_RESTARTS;
  const queue = restartsUnasked ? entry.queue : abort?.requeuesTo;
  if (queue !== undefined && store.queues.has(queue)) renew(store, { ...entry, queue, restarts });
  else if (abort) complete(store, entry, { status: abort.status }, abort.deletes);
  else {
    const reason = isHere || entry.slurm ? "the job's process was killed" : 'the system went down';
    complete(store, entry, { status: JBC.JOBABORT.status, reason });
  }
}

/** Makes an entry wait for a new run. */
export function renew(store: Store, entry: Entry): void {
  store.record('entry', { ...endRun(store, entry), phase: 'waiting', run: entry.run + 1, outcome: undefined });
}

/** Ends an entry. One whose log cannot tell what went wrong is retained, whatever was asked. */
export function complete(store: Store, entry: Entry, ending: Ending, deletes = false): void {
  const outcome = { ...ending, number: entry.number, time: Date.now() };
  const policies = [store.queueOf(entry).retain, entry.retain].filter((policy) => policy !== undefined);
  const isRetained = policies.some((policy) => policy !== 'ERROR' || !succeeded(ending.status));
  const ended = endRun(store, entry);
  store.record('outcome', outcome);
  if (deletes || !(isRetained || ending.reason)) store.record('no entry', entry.number);
  else store.record('entry', { ...ended, phase: 'retained', outcome });
}

/** Whether an entry has yet to start, in which case it now will not until it is dispatched again. */
export function retract(store: Store, entry: Entry): boolean {
  if (entry.phase === 'executing') return false;
  return entry.phase === 'retained' || !isOnSlurm(store, entry) || follow(store, entry, true) === 'absent';
}

/** Orders a running job to end. An order to delete it stands. */
export function abortJob(store: Store, entry: Entry, abort: Abort): void {
  if (!entry.abort?.deletes) store.record('entry', { ...entry, abort });
}

export function deleteJob(store: Store, entry: Entry): void {
  if (entry.phase === 'retained') store.record('no entry', entry.number);
  else if (retract(store, entry)) complete(store, entry, { status: JBC.JOBDELETE.status }, true);
  else {
    const current = store.entries.get(entry.number);
    if (current?.phase === 'executing') abortJob(store, current, { status: JBC.JOBABORT.status, deletes: true });
    else if (current) deleteJob(store, current);
  }
}

function endRun(store: Store, entry: Entry): Entry {
  const path = runPath(store, entry);
  store.afterCommit(() => removeRun(path));
  return { ...entry, abort: undefined, isSuspended: undefined, slurm: undefined };
}

function hasExpired({ retain, outcome }: Entry): boolean {
  if (!outcome || typeof retain !== 'object') return false;
  return Date.now() >= ('until' in retain ? retain.until : outcome.time + retain.span);
}

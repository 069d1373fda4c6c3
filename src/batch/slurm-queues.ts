/**
 * Queues that are bound to a Slurm partition. Slurm does the scheduling; the store says what Slurm ought to hold, and
 * `alignWithSlurm` makes it so. A shell does that after each change, and the queue manager from time to time, so a step
 * that a crash or a dead controller prevented is simply made later.
 *
 * Each Slurm job bears the name of its run as a comment, by which it is known even if its ID was never recorded.
 */
import { createHash } from 'node:crypto';
import { closeSync, realpathSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { JBC } from '../generated/messages/jbc.ts';
import { asCondition } from '../system/condition.ts';
import { native } from '../system/host.ts';
import { inheritedEnvironment } from './launch.ts';
import { tryLockFile } from './locks.ts';
import type { Entry } from './model.ts';
import { examineRun, runName, runPath, writeOrders } from './run-file.ts';
import { complete, follow, interrupt, isOnSlurm, isReleased } from './scheduling.ts';
import { Slurm, type SlurmJob } from './slurm.ts';
import type { Store } from './store.ts';

/** One at a time talks to Slurm, or one could take another's new job for a lost one. The store stays free meanwhile. */
export async function withSlurmLock<Result>(store: Store, work: () => Promise<Result>): Promise<Result> {
  for (;;) {
    const lock = tryLockFile(`${store.folder}/slurm.lock`);
    if (lock !== undefined) return work().finally(() => closeSync(lock));
    await setTimeout(10);
  }
}

/** Under the Slurm lock. */
export async function alignWithSlurm(store: Store): Promise<void> {
  let slurmFault: string | undefined;
  try {
    await align(store);
  } catch (thrown) {
    const fault = asCondition(thrown);
    slurmFault = (fault.cause ?? fault).filledText.replace(/^host reports: /, '');
    throw fault;
  } finally {
    store.change(
      () => slurmFault !== store.totals.slurmFault && store.record('totals', { ...store.totals, slurmFault }),
    );
  }
}

async function align(store: Store): Promise<void> {
  const live = (): Entry[] => [...store.entries.values()].filter((entry) => isOnSlurm(store, entry) && !entry.outcome);
  store.refresh();
  // Only the submitter's environment is sure to lead to Slurm.
  const slurm = new Slurm(live().at(-1)?.environment ?? inheritedEnvironment());
  const prefix = commentPrefix(store);
  // A site may rewrite comments, so a job whose ID is recorded is known by that.
  const recorded = new Map(live().flatMap((entry) => (entry.slurm ? [[entry.slurm.id, runName(entry)] as const] : [])));
  const runOf = ({ id, comment }: SlurmJob): string | undefined =>
    recorded.get(id) ?? (comment.startsWith(prefix) ? comment.slice(prefix.length) : undefined);
  const ours = (await slurm.jobs()).filter((job) => runOf(job) !== undefined);
  const jobs = new Map(ours.map((job) => [runOf(job), job]));
  const isGone = (entry: Entry): boolean => entry.slurm !== undefined && !jobs.has(runName(entry));
  const verdicts = live().some(isGone) ? await slurm.verdicts() : new Map<string, string>();
  store.change(() => {
    for (const entry of live()) takeIn(store, entry, jobs.get(runName(entry)), verdicts);
  });
  const wanted = new Set(live().flatMap((entry) => (entry.slurm && !entry.abort ? entry.slurm.id : [])));
  const aborted = new Set(live().flatMap((entry) => (entry.abort && entry.slurm?.id) || []));
  // A running job without an entry is on its way out: it has ended, or will find no run file.
  const unwanted = ours.filter(({ id, isPending }) => aborted.has(id) || (isPending && !wanted.has(id)));
  await slurm.cancel(unwanted.map(({ id }) => id));
  for (const entry of live()) await steer(store, slurm, entry);
}

/** Records what Slurm says of an entry's job. */
function takeIn(store: Store, entry: Entry, job: SlurmJob | undefined, verdicts: Map<string, string>): void {
  const report = job ? undefined : examineRun(runPath(store, entry));
  if (job) {
    const slurm = { id: job.id, isHeld: job.reason.startsWith('JobHeld'), reason: job.reason };
    const isNews = JSON.stringify(slurm) !== JSON.stringify(entry.slurm);
    if (isNews) store.record('entry', { ...entry, slurm });
    follow(store, { ...entry, slurm });
  } else if (entry.slurm && report?.state === 'ready') {
    const reason = `Slurm job ${entry.slurm.id} was cancelled, or its node cannot reach dcl and DCL_HOME`;
    complete(store, entry, { status: JBC.JOBDELETE.status, reason });
  } else if (entry.slurm && !entry.abort && report?.state === 'interrupted') {
    const verdict = verdicts.get(entry.slurm.id);
    if (verdict)
      complete(store, entry, { status: JBC.JOBABORT.status, reason: `Slurm job ${entry.slurm.id} ${verdict}` });
    else interrupt(store, entry, report);
  } else if (follow(store, entry) === 'absent' && entry.slurm && !entry.abort) {
    // It was withdrawn for a change that was then not made.
    store.record('entry', { ...entry, phase: 'waiting', slurm: undefined });
  }
}

async function steer(store: Store, slurm: Slurm, entry: Entry): Promise<void> {
  const job = entry.slurm;
  const queue = store.queueOf(entry);
  if (!queue || entry.abort) return;
  if (entry.phase === 'executing') {
    const isSuspended = queue.state === 'paused';
    if (!job || isSuspended === (entry.isSuspended ?? false)) return;
    await slurm.setSuspended(job.id, isSuspended);
    update(store, entry, { isSuspended });
  } else if (!job) {
    await handOver(store, entry).catch((thrown) => refuse(store, entry, thrown));
  } else if (job.isHeld === isReleased(store, entry) && job.reason !== 'JobHeldAdmin') {
    await slurm.setHeld(job.id, !job.isHeld);
    update(store, entry, { slurm: { id: job.id, isHeld: !job.isHeld } });
  }
}

/** Under the Slurm lock: submits an entry's run, unless the entry has changed meanwhile. */
export async function handOver(store: Store, entry: Entry): Promise<void> {
  const runFile = runPath(store, entry);
  const submission = store.locked(() => {
    const current = store.entries.get(entry.number);
    if (current?.run !== entry.run) return undefined;
    if (examineRun(runFile).state === 'absent') writeOrders(store, current);
    const { partition = '' } = store.queueOf(current);
    return { partition, runFile, comment: commentPrefix(store) + runName(entry), isHeld: !isReleased(store, current) };
  });
  if (!submission) return;
  const id = await new Slurm(entry.environment).submit(entry, submission);
  update(store, entry, { slurm: { id, isHeld: submission.isHeld } });
}

/** A job that Slurm will not have is ended, so that it does not stand in the way of the others. */
function refuse(store: Store, { number, run }: Entry, thrown: unknown): void {
  const fault = asCondition(thrown);
  if (fault.is(JBC.NOSLURM)) throw fault;
  store.change(() => {
    const entry = store.entries.get(number);
    if (entry?.run === run) complete(store, entry, { status: JBC.JOBDELETE.status, reason: fault.cause?.filledText });
  });
}

function update(store: Store, { number, run }: Entry, changes: Partial<Entry>): void {
  store.change(() => {
    const entry = store.entries.get(number);
    if (entry?.run === run && !entry.outcome) store.record('entry', { ...entry, ...changes });
  });
}

/** Tells the jobs of this DCL_HOME from those of the user's others. */
function commentPrefix({ folder }: Store): string {
  const path = realpathSync(native(folder), 'buffer');
  return `dcl:${createHash('sha1').update(path).digest('hex').slice(0, 12)}:`;
}

/**
 * The queue manager, `dcl --queue-manager`. It makes a process for each job that has been dispatched, signals those that
 * are to end or pause, records how they ended, and leaves when there is nothing to wait for.
 *
 * It keeps nothing that matters in memory. Each round compares the store with the run files, so a new manager takes up
 * just where a killed one left off, and adopts the jobs that are still running.
 */

import { closeSync, fstatSync, readdirSync, rmSync, watch } from 'node:fs';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { CLI } from '../generated/messages/cli.ts';
import { JBC } from '../generated/messages/jbc.ts';
import { fromUnicode } from '../system/bytes.ts';
import { timerDelay } from '../system/delay.ts';
import { host, native } from '../system/host.ts';
import { freezeTree, nameHostProcess, signalAll, treeOf } from '../system/host-tree.ts';
import { launchJob } from './launch.ts';
import { type Entry, stateOf } from './model.ts';
import { managerMark, theStore } from './queues.ts';
import { bootIdentity, examineRun, removeRun, runName, runPath, writeOrders } from './run-file.ts';
import { complete, hasWork, isActive, isOnSlurm, review } from './scheduling.ts';
import { alignWithSlurm, withSlurmLock } from './slurm-queues.ts';

/** The descriptor by which the manager is given `manager.lock`. */
const LOCK = 3;

/** Milliseconds between rounds when nothing wakes it: as a rule, and while it waits for nothing but the clock. */
const ROUND = 250;
const QUIET_ROUND = 5000;
/** Milliseconds of idleness before it leaves, and from SIGTERM to SIGKILL. */
const LINGER = 500;
const TIME_TO_END = 3000;
/** The least and the most time between two questions to Slurm, and the most while no job is due. */
const SLURM_POLL = { least: 1000, most: 15_000, timed: 300_000 };

export function manageQueues(): Promise<void> {
  if (!unlessFailing(() => fstatSync(LOCK).isFile())) throw CLI.USAGE.with('--queue-manager is for SUBMIT to use');
  nameHostProcess('QUEUE_MANAGER');
  return new Promise((leave) => {
    for (const signal of ['SIGTERM', 'SIGHUP', 'SIGINT']) host.on(signal, leave);
    new Manager(leave).start();
  });
}

function isTimed(entry: Entry): boolean {
  return stateOf(entry) === 'TIMED_RELEASE';
}

class Manager {
  private readonly store = theStore();
  /** By the names of runs: those launched, with the reason once the process has gone; and when each was told to end. */
  private readonly launched = new Map<string, string | undefined>();
  private readonly aborted = new Map<string, number>();
  private lastBusy = Date.now();
  private timer: NodeJS.Timeout | undefined;
  private isWatching = false;
  private isWoken = false;
  private hasLeft = false;
  private slurm = { isAsking: false, due: 0, interval: SLURM_POLL.least, jobs: '' };

  constructor(private readonly leave: () => void) {}

  start(): void {
    // Without inotify the timer alone does the work.
    const watcher = unlessFailing(() => watch(native(this.store.folder), () => this.wake()));
    this.isWatching = watcher !== undefined;
    watcher?.on('error', () => (this.isWatching = false));
    this.store.locked(() => this.sweep());
    this.wake();
  }

  private wake(): void {
    if (this.isWoken || this.hasLeft) return;
    this.isWoken = true;
    setImmediate(() => {
      this.isWoken = false;
      try {
        // Somebody has deleted DCL_HOME.
        if (fstatSync(LOCK).nlink === 0) this.leave();
        else this.store.locked(() => this.round());
      } catch (thrown) {
        // A full disk may pass, and nothing has been lost by it.
        const fault = fileCondition(thrown);
        if (fault.is(CLI.FORMAT) || fault.is(JBC.DAMAGED)) this.leave();
      }
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.wake(), timerDelay(this.pause()));
    });
  }

  private pause(): number {
    const active = this.active();
    if (!this.isWatching || active.length === 0 || !active.every(isTimed)) return ROUND;
    return active.reduce((least, { after = 0 }) => Math.min(least, after - Date.now()), QUIET_ROUND);
  }

  private active(): Entry[] {
    return [...this.store.entries.values()].filter((entry) => isActive(this.store, entry));
  }

  private round(): void {
    const { store } = this;
    store.change(() => review(store));
    const running = [...store.entries.values()].filter(
      (entry) => entry.phase === 'executing' && !isOnSlurm(store, entry),
    );
    for (const entry of running) this.supervise(entry);
    const names = new Set(running.map(runName));
    for (const map of [this.launched, this.aborted])
      for (const name of map.keys()) if (!names.has(name)) map.delete(name);
    this.followSlurm();
    if (hasWork(store) || this.slurm.isAsking) this.lastBusy = Date.now();
    else if (Date.now() - this.lastBusy >= LINGER) this.resign();
  }

  private supervise(entry: Entry): void {
    const { store } = this;
    const name = runName(entry);
    const { state, pid, boot } = examineRun(runPath(store, entry));
    const reason = this.launched.get(name);
    if (state === 'running') {
      if (pid !== undefined && boot === bootIdentity()) this.signal(entry, pid);
    } else if (state === 'ended' || state === 'interrupted') {
      this.wake();
    } else if (reason !== undefined) {
      store.change(() => complete(store, entry, { status: JBC.JOBABORT.status, reason }));
    } else if (!this.launched.has(name)) {
      if (state === 'absent') writeOrders(store, entry);
      this.launch(entry, name);
    }
  }

  private launch(entry: Entry, name: string): void {
    const gone = (reason: string): void => {
      if (this.launched.has(name)) this.launched.set(name, reason);
      this.wake();
    };
    launchJob(runPath(this.store, entry), entry.environment)
      .on('error', ({ message }) => gone(fromUnicode(message)))
      .on('exit', () => gone("the job's process ended before it could begin"));
    this.launched.set(name, undefined);
  }

  private signal(entry: Entry, pid: number): void {
    const { store, aborted } = this;
    const name = runName(entry);
    const isSuspended = store.queueOf(entry).state === 'paused' && !entry.abort;
    if (isSuspended !== (entry.isSuspended ?? false)) {
      if (isSuspended) freezeTree(pid);
      else signalAll(treeOf(pid), 'SIGCONT');
      store.change(() => store.record('entry', { ...entry, isSuspended }));
    }
    if (!entry.abort) return;
    const since = aborted.get(name);
    if (since === undefined) {
      aborted.set(name, Date.now());
      signalAll([pid], 'SIGTERM');
    } else if (Date.now() - since > TIME_TO_END) {
      signalAll(freezeTree(pid), 'SIGKILL');
    }
  }

  /** Slurm is asked less and less often while its jobs stay the same. */
  private followSlurm(): void {
    const { store, slurm } = this;
    const active = this.active().filter((entry) => isOnSlurm(store, entry));
    const jobs = active.map((entry) => `${runName(entry)} ${stateOf(entry)}`).join();
    if (jobs !== slurm.jobs) {
      slurm.interval = SLURM_POLL.least;
      slurm.due = Math.min(slurm.due, Date.now() + slurm.interval);
    }
    slurm.jobs = jobs;
    if (active.length === 0 || slurm.isAsking || Date.now() < slurm.due) return;
    slurm.isAsking = true;
    withSlurmLock(store, () => alignWithSlurm(store))
      // The store has the reason, for the shells to show.
      .catch(fileCondition)
      .finally(() => {
        slurm.isAsking = false;
        slurm.due = Date.now() + slurm.interval;
        slurm.interval = Math.min(slurm.interval * 1.5, active.every(isTimed) ? SLURM_POLL.timed : SLURM_POLL.most);
      });
  }

  /** Removes the run files that a crash has left behind their entries. */
  private sweep(): void {
    const folder = `${this.store.folder}/runs`;
    const current = new Set([...this.store.entries.values()].filter(({ outcome }) => !outcome).map(runName));
    for (const name of readdirSync(native(folder), 'latin1')) if (!current.has(name)) removeRun(`${folder}/${name}`);
  }

  private resign(): void {
    this.hasLeft = true;
    rmSync(managerMark(this.store), { force: true });
    closeSync(LOCK);
    this.leave();
  }
}

/**
 * The queues, as a shell uses them. It reads and changes the store by itself, and sees to it that a queue manager is
 * running whenever there is work. The manager is whoever holds `manager.lock`.
 */
import { closeSync, writeFileSync } from 'node:fs';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import { JBC } from '../generated/messages/jbc.ts';
import type { Process } from '../process/process.ts';
import { trim, upcase } from '../system/bytes.ts';
import { environment, native, stateFolder } from '../system/host.ts';
import { lazy } from '../system/lazy.ts';
import { MAXIMUM_DEPTH } from '../system/logicals/names.ts';
import { matchesWildcard } from '../system/wildcard.ts';
import { launchManager, ON_SLURM_NODE } from './launch.ts';
import { PRIVATE, tryLockFile } from './locks.ts';
import type { Queue } from './model.ts';
import { dispatch, hasWork, review } from './scheduling.ts';
import { Store } from './store.ts';

const MAXIMUM_QUEUE_NAME = 31;

export const theStore = lazy(() => new Store(`${stateFolder()}/queues`));

/** Holds the manager's PID. It is there from when one is started until one finds nothing to do. */
export function managerMark({ folder }: Store): string | Buffer {
  return native(`${folder}/manager.pid`);
}

/** The latest state. If a crash has left work without a manager, this puts things right and starts one. */
export function attendQueues(): Store {
  const store = theStore();
  store.refresh();
  if (needsManager(store)) store.locked(() => ensureManager(store));
  return store;
}

/** The same for a command that only looks, which it can do even if DCL_HOME is full or read-only. */
export function lookAtQueues(): Store {
  try {
    return attendQueues();
  } catch (thrown) {
    fileCondition(thrown);
    theStore().refresh();
    return theStore();
  }
}

function needsManager(store: Store): boolean {
  return hasWork(store) && !environment(ON_SLURM_NODE);
}

/** A transaction, after which whatever can now start does. */
export function changeQueues<Result>(action: (store: Store) => Result): Result {
  const store = lookAtQueues();
  store.create();
  return store.locked(() => {
    const result = store.change(() => {
      const result = action(store);
      dispatch(store);
      return result;
    });
    if (needsManager(store)) ensureManager(store, false);
    return result;
  });
}

/** A manager leaves under the store's lock too, so that it never leaves work behind. */
function ensureManager(store: Store, recovers = true): void {
  const lock = tryLockFile(`${store.folder}/manager.lock`);
  if (lock === undefined) return;
  try {
    if (recovers) store.change(() => review(store));
    if (!hasWork(store)) return;
    // The lock passes to the new process with the descriptor, so there is no moment in which a second could start.
    const pid = launchManager(lock);
    // If it could not be started the lock is free again, and the next look tries once more.
    // The job has been accepted by now, even if the disk has no room for this.
    unlessFailing(() => writeFileSync(managerMark(store), `${pid}\n`, { mode: PRIVATE }));
  } finally {
    closeSync(lock);
  }
}

/** Waits until `find` gives something, looking often at first. */
export async function awaitQueues<Found>(
  { interrupts }: Process,
  find: (store: Store) => Found | undefined,
  patience = Number.POSITIVE_INFINITY,
): Promise<Found | undefined> {
  for (const start = Date.now(); ; ) {
    const found = find(attendQueues());
    const waited = Date.now() - start;
    if (found !== undefined || waited > patience) return found;
    await interrupts.sleep(Math.min(5 + waited / 20, 200));
  }
}

/** A queue's name may be a logical name for another. */
export function translateQueueName({ logicals }: Process, text: string): string {
  const tidy = (name: string): string => upcase(trim(name)).replace(/:$/, '');
  let name = tidy(text);
  for (let depth = 0; depth < MAXIMUM_DEPTH && /^[\w$]+$/.test(name) && !name.startsWith('_'); depth++) {
    name = tidy(logicals.value(name) ?? `_${name}`);
  }
  return name.replace(/^_/, '');
}

export function checkedQueueName(process: Process, text: string): string {
  const name = translateQueueName(process, text);
  if (name.length > MAXIMUM_QUEUE_NAME) throw JBC.INVPARLEN;
  if (!/^[\w$]+$/.test(name)) throw JBC.INVQUENAM;
  return name;
}

export function findQueue(store: Store, process: Process, text: string, missing = JBC.NOSUCHQUE): Queue {
  const queue = store.queues.get(checkedQueueName(process, text));
  if (!queue) throw missing;
  return queue;
}

/** In alphabetical order. */
export function matchQueues(store: Store, process: Process, text: string): Queue[] {
  const pattern = translateQueueName(process, text);
  const queues = [...store.queues.values()].filter(({ name }) => matchesWildcard(name, pattern));
  return queues.sort((first, second) => (first.name < second.name ? -1 : 1));
}

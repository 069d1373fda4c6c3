/** What the commands that change queues and entries have in common. */

import { JBC } from '../../generated/messages/jbc.ts';
import type { Process } from '../../process/process.ts';
import { asCondition, type Status, shown } from '../../system/condition.ts';
import type { Entry, Queue } from '../model.ts';
import { awaitQueues, changeQueues, theStore } from '../queues.ts';
import type { Store } from '../store.ts';

/** Milliseconds that a command waits for running jobs to do as they are told. */
const PATIENCE = 5000;

export const DONE: Status = shown(JBC.NORMAL.status);

/**
 * Makes a change, and returns once it has taken effect: Slurm has been told, and jobs have ended or paused. `action`
 * gives the queues that it has touched.
 */
export async function carryOut(process: Process, action: (store: Store) => Queue[]): Promise<Status> {
  const queues = changeQueues(action);
  const status = await consultSlurm(process, queues);
  const isUnsettled = (store: Store, entry: Entry): boolean => {
    if (entry.phase !== 'executing' || !queues.some(({ name }) => name === entry.queue)) return false;
    return entry.abort !== undefined || (store.queueOf(entry).state === 'paused') !== (entry.isSuspended ?? false);
  };
  const haveSettled = (store: Store): true | undefined =>
    [...store.entries.values()].some((entry) => isUnsettled(store, entry)) ? undefined : true;
  if (status === undefined) await awaitQueues(process, haveSettled, PATIENCE);
  return status ?? DONE;
}

/** Brings Slurm and the store into step, if any of the queues is Slurm's. Gives a status if that failed. */
export async function consultSlurm(process: Process, queues: readonly Queue[]): Promise<Status | undefined> {
  if (queues.every(({ partition }) => partition === undefined)) return undefined;
  const { alignWithSlurm, withSlurmLock } = await import('../slurm-queues.ts');
  try {
    await process.interrupts.waitFor(withSlurmLock(theStore(), () => alignWithSlurm(theStore())));
    return undefined;
  } catch (thrown) {
    return process.signal(JBC.SLURMLAG.because(asCondition(thrown)));
  }
}

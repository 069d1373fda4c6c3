/** SET ENTRY and DELETE/ENTRY. */
import type { Command } from '../../cld/command.ts';
import { DELETE } from '../../generated/messages/delete.ts';
import { JBC } from '../../generated/messages/jbc.ts';
import { QUEMAN } from '../../generated/messages/queman.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { asCondition, worse } from '../../system/condition.ts';
import { parseInteger } from '../../system/values.ts';
import type { Entry, Queue } from '../model.ts';
import { findQueue, theStore } from '../queues.ts';
import { deleteJob, renew, retract } from '../scheduling.ts';
import type { Store } from '../store.ts';
import { carryOut, DONE } from './carry-out.ts';
import { Qualifiers, withFileQualifiers, withQualifiers } from './qualifiers.ts';
import { logQueueOf } from './submit.ts';
import { notifyOf } from './waiting.ts';

/** With a queue's name, the entry must be in that queue. */
export function findEntry(store: Store, process: Process, number: string, queueName?: string): Entry {
  const queue = queueName === undefined ? undefined : findQueue(store, process, queueName);
  const entry = store.entries.get(parseInteger(number) ?? 0);
  if (!entry || (queue && entry.queue !== queue.name)) throw JBC.NOSUCHJOB;
  return entry;
}

/** The queue that an entry is to move to, which must be of the same kind as its own. */
export function destinationOf(store: Store, process: Process, entry: Entry, name: string | undefined): Queue {
  const queue = name === undefined ? store.queueOf(entry) : findQueue(store, process, name, JBC.NODSTQUE);
  if (queue.kind !== store.queueOf(entry).kind) throw JBC.INCDSTQUE;
  if (queue.isClosed && queue.name !== entry.queue) throw JBC.QUE_CLOSED;
  return queue;
}

export const setEntry: Utility = async (command, process) => {
  let status = DONE;
  for (const number of command.values('ENTRY')) {
    try {
      const alter = (store: Store): Queue[] => alterEntry(store, findEntry(store, process, number), command, process);
      status = worse(status, await carryOut(process, alter));
      const entry = theStore().entries.get(parseInteger(number) ?? 0);
      if (entry && new Qualifiers(command, QUEMAN).flag('NOTIFY')) notifyOf(process, entry);
    } catch (thrown) {
      status = worse(status, process.signal(asCondition(thrown)));
    }
  }
  return status;
};

function alterEntry(store: Store, before: Entry, command: Command, process: Process): Queue[] {
  const given = new Qualifiers(command, QUEMAN);
  const queue = destinationOf(store, process, before, given.text('REQUEUE'));
  const files = before.files.map((file) => withFileQualifiers(file, command, QUEMAN));
  const entry = { ...withQualifiers(before, command, process, QUEMAN), files, queue: queue.name };
  if (given.flag('PRINTER') !== undefined) entry.logQueue = logQueueOf(command, process, store);
  if (given.flag('CHECKPOINT') === false) entry.restartValue = entry.restarts = undefined;
  if (given.flag('RELEASE')) entry.isHeld = entry.after = undefined;
  const queues = [store.queueOf(before), queue];
  const staysRetained = before.phase === 'retained' && !given.flag('RELEASE') && given.flag('HOLD') === undefined;
  // Slurm keeps a job that is only released. For any other change it gets a new one, with new orders.
  const essence = (each: Entry): string => JSON.stringify({ ...each, isHeld: undefined });
  const isOnlyReleased = before.phase === 'waiting' && !entry.isHeld && essence(entry) === essence(before);
  if (staysRetained || isOnlyReleased) store.record('entry', entry);
  else if (retract(store, before)) renew(store, entry);
  else throw JBC.EXECUTING;
  return queues;
}

export const deleteEntry: Utility = async (command, process) => {
  let status = DONE;
  for (const number of command.values('ENTRY')) {
    try {
      const result = await carryOut(process, (store) => {
        const entry = findEntry(store, process, number, command.value('QUEUE_NAME'));
        deleteJob(store, entry);
        return [store.queueOf(entry)];
      });
      status = worse(status, result);
      if (command.has('LOG')) process.signal(DELETE.DELETED.with(`entry ${number}`));
    } catch (thrown) {
      status = worse(status, process.signal(DELETE.NOTDELETED.with(number).because(asCondition(thrown))));
    }
  }
  return status;
};

/** Hearing of a job's end: SYNCHRONIZE, and the broadcast of /NOTIFY. */

import type { Command } from '../../cld/command.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { JBC } from '../../generated/messages/jbc.ts';
import { type Process, perProcess } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { type Condition, shown, succeeded } from '../../system/condition.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import { broadcast as showNotice } from '../../terminal/terminal.ts';
import type { Ending, Entry, Outcome } from '../model.ts';
import { awaitQueues, findQueue, lookAtQueues } from '../queues.ts';
import type { Store } from '../store.ts';

/** A small job can end before its submitter's next command. For this many milliseconds SYNCHRONIZE still finds it. */
const GRACE = 1000;
const NOTICE_INTERVAL = 250;
const MAXIMUM_REMEMBERED = 100;

const submissions = perProcess(() => ({
  /** The latest jobs that the process has entered and not yet waited for. */
  recent: [] as Entry[],
  notices: new Map<number, Entry>(),
  timer: undefined as NodeJS.Timeout | undefined,
}));

export function noteSubmission(process: Process, entry: Entry): void {
  const { recent } = submissions(process);
  if (recent.push(entry) > MAXIMUM_REMEMBERED) recent.shift();
  if (entry.notifies) notifyOf(process, entry);
}

/** Undefined while the job has yet to end. */
export function outcomeOf(store: Store, number: number): Outcome | undefined {
  const entry = store.entries.get(number);
  const outcome = entry ? entry.outcome : store.outcomes.get(number);
  if (!entry && !outcome) throw JBC.NOSUCHENT;
  return outcome;
}

export function conditionOf({ status, reason }: Ending): Condition {
  const message = messageFor(status);
  return reason === undefined ? message : message.because(CLI.HOSTERR.with(reason));
}

export const synchronize: Utility = async (command, process) => {
  const number = findJob(command, process, lookAtQueues());
  const own = submissions(process);
  own.recent = own.recent.filter((entry) => entry.number !== number);
  const seconds = command.integer('TIME_OUT');
  let hasWarned = false;
  const look = (store: Store): Outcome | undefined => {
    const { slurmFault } = store.totals;
    if (slurmFault !== undefined && !hasWarned && store.entries.get(number)?.slurm) {
      hasWarned = true;
      process.signal(JBC.SLURMLAG.because(CLI.HOSTERR.with(slurmFault)));
    }
    return outcomeOf(store, number);
  };
  const outcome = await awaitQueues(process, look, seconds === undefined ? undefined : seconds * 1000);
  if (!outcome) return process.signal(JBC.TIMEOUT);
  broadcast(process.job.master);
  if (!succeeded(outcome.status)) process.signal(conditionOf(outcome));
  return shown(outcome.status);
};

/** Of several jobs with one name, the last to be submitted is meant. */
function findJob(command: Command, process: Process, store: Store): number {
  const justEnded = submissions(process).recent.filter(({ number }) => {
    const { time = 0, status } = store.outcomes.get(number) ?? {};
    return Date.now() - time < GRACE && status !== JBC.JOBDELETE.status;
  });
  const known = [...store.entries.values(), ...justEnded];
  const wanted = command.integer('ENTRY');
  if (wanted !== undefined) {
    if (!known.some(({ number }) => number === wanted)) throw JBC.NOSUCHENT;
    return wanted;
  }
  const name = command.required('JOB');
  const queue = findQueue(store, process, command.required('QUEUE'));
  const namesakes = known.filter((entry) => entry.name === name && entry.queue === queue.name);
  if (namesakes.length === 0) throw JBC.NOSUCHJOB;
  return Math.max(...namesakes.map(({ number }) => number));
}

/** Tells this terminal when a job has ended, if the shell is still there. */
export function notifyOf({ job: { master } }: Process, entry: Entry): void {
  if (master.mode !== 'INTERACTIVE') return;
  const own = submissions(master);
  own.notices.set(entry.number, entry);
  own.timer ??= setInterval(() => {
    try {
      broadcast(master);
    } catch (thrown) {
      // The next queue command will meet the same fault, and report it.
      fileCondition(thrown);
    }
  }, NOTICE_INTERVAL).unref();
}

function broadcast(master: Process): void {
  const { notices } = submissions(master);
  if (notices.size === 0) return;
  const { terminal } = master;
  const { entries, outcomes } = lookAtQueues();
  for (const number of notices.keys()) {
    const current = entries.get(number);
    const { name, queue, notifies } = current ?? (notices.get(number) as Entry);
    if (current && !current.outcome && notifies) {
      notices.set(number, current);
      continue;
    }
    notices.delete(number);
    const outcome = current?.outcome ?? outcomes.get(number);
    if (!outcome || !notifies) continue;
    const news = succeeded(outcome.status)
      ? ['completed']
      : ['terminated with error status', ...conditionOf(outcome).format()];
    const bell = terminal.interactive ? '\x07' : '';
    showNotice(terminal, `${bell}\nJob ${name} (queue ${queue}, entry ${number}) ${news.join('\n')}`);
  }
}

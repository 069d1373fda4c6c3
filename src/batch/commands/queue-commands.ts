/** The commands that make, change, start, stop, assign and delete queues. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { DELETE } from '../../generated/messages/delete.ts';
import { JBC } from '../../generated/messages/jbc.ts';
import { QUEMAN } from '../../generated/messages/queman.ts';
import { HIGHEST_PRIORITY } from '../../process/information/process-table.ts';
import { requireThisNode } from '../../process/information/system-items.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { asCondition } from '../../system/condition.ts';
import { inheritedEnvironment } from '../launch.ts';
import { newQueue, type Queue } from '../model.ts';
import { withSecurity, withWorkingSet } from '../profile.ts';
import { attendQueues, checkedQueueName, findQueue } from '../queues.ts';
import { abortJob, deleteJob, executingIn, renew, retract } from '../scheduling.ts';
import type { Store } from '../store.ts';
import { carryOut, DONE } from './carry-out.ts';
import { destinationOf, findEntry } from './entry-commands.ts';
import { Qualifiers } from './qualifiers.ts';

const MAXIMUM_JOB_LIMIT = 65_535;

export const initializeQueue: Utility = async (command, process) => {
  const name = checkedQueueName(process, command.required('QUEUE_NAME'));
  const partition = await partitionOf(command, process);
  const kind = command.has('BATCH') || partition !== undefined ? 'batch' : 'printer';
  return carryOut(process, (store) => {
    const existing = store.queues.get(name);
    if (existing && !isStopped(store, existing)) throw JBC.QUENOTMOD;
    if (existing && existing.kind !== kind && (kind === 'batch' || command.has('DEVICE'))) throw JBC.INCDSTQUE;
    const before = existing ?? newQueue(name, kind);
    const queue = { ...before, partition: command.flag('PARTITION') === undefined ? before.partition : partition };
    // Its entries would be left behind with whatever had them.
    if (queue.partition !== before.partition && store.entriesOf(before).some(({ outcome }) => !outcome))
      throw JBC.NOTEMPTY;
    const changed = withTargets(store, withQueueQualifiers(queue, command), command, process);
    store.record('queue', command.has('START') ? started(changed) : changed);
    return existing ? [changed] : [];
  });
};

/** Slurm is asked at once, so that a mistake shows before the first job. */
async function partitionOf(command: Command, { interrupts }: Process): Promise<string | undefined> {
  const typed = command.parsedValues('PARTITION')[0]?.typed;
  if (typed === undefined) return undefined;
  // Slurm's names are case-sensitive, so this one is taken as it was typed.
  const name = typed.replaceAll('"', '');
  if (!/^\w[\w.-]*$/.test(name)) new Qualifiers(command, QUEMAN).refuse('PARTITION', name);
  const { Slurm } = await import('../slurm.ts');
  await interrupts.waitFor(new Slurm(inheritedEnvironment()).checkPartition(name));
  return name;
}

export const setQueue: Utility = (command, process) =>
  changeQueue(command, process, (store, queue) => store.record('queue', withQueueQualifiers(queue, command)));

export const startQueue: Utility = (command, process) => {
  if (command.has('MANAGER')) {
    attendQueues();
    return DONE;
  }
  return changeQueue(command, process, (store, queue) => {
    if (queue.state === 'started') throw JBC.STARTED;
    store.record('queue', started(withTargets(store, withQueueQualifiers(queue, command), command, process)));
  });
};

export const stopQueue: Utility = (command, process) => {
  if (command.has('ENTRY') || command.has('ABORT') || command.has('REQUEUE')) {
    return carryOut(process, (store) => stopJobs(store, command, process));
  }
  return changeQueue(command, process, (store, queue) => {
    const pauses = !command.has('NEXT') && !command.has('RESET') && !isStopped(store, queue);
    store.record('queue', { ...queue, state: pauses ? 'paused' : 'stopped' });
    for (const entry of command.has('RESET') ? executingIn(store, queue) : []) {
      abortJob(store, entry, { status: JBC.QUERESET.status, requeuesTo: entry.isRestartable ? queue.name : undefined });
    }
  });
};

function stopJobs(store: Store, command: Command, process: Process): Queue[] {
  const entries = command.has('ENTRY')
    ? command.values('ENTRY').map((number) => findEntry(store, process, number, command.value('QUEUE_NAME')))
    : executingIn(store, findQueue(store, process, command.required('QUEUE_NAME')));
  if (entries.length === 0 || entries.some(({ phase }) => phase !== 'executing')) throw JBC.JOBNOTEXEC;
  for (const entry of entries) {
    const requeues = command.has('REQUEUE');
    if (requeues && !entry.isRestartable) throw JBC.NORESTART;
    const requeuesTo = requeues ? destinationOf(store, process, entry, command.value('REQUEUE')).name : undefined;
    const priority = new Qualifiers(command, QUEMAN).number('PRIORITY', 0, 255) ?? entry.priority;
    abortJob(store, { ...entry, priority, isHeld: command.has('HOLD') }, { status: JBC.JOBABORT.status, requeuesTo });
  }
  return entries.map((entry) => store.queueOf(entry));
}

export const deleteQueue: Utility = async (command, process) => {
  const name = checkedQueueName(process, command.required('QUEUE_NAME'));
  try {
    const status = await changeQueue(command, process, (store, queue) => {
      if (!isStopped(store, queue)) throw JBC.QUENOTSTOP;
      for (const entry of store.entriesOf(queue)) deleteJob(store, entry);
      // Slurm may have started one a moment ago.
      if (store.entriesOf(queue).length > 0) throw JBC.QUENOTSTOP;
      store.record('no queue', name);
    });
    if (command.has('LOG')) process.signal(DELETE.DELETED.with(name));
    return status;
  } catch (thrown) {
    const cause = asCondition(thrown);
    throw (cause.is(JBC.NOSUCHQUE) ? DELETE.SEARCHFAIL : DELETE.NOTDELETED).with(name).because(cause);
  }
};

/** ASSIGN/QUEUE, and ASSIGN/MERGE. */
export const assignQueue: Utility = (command, process) =>
  changeQueue(command, process, (store, queue) => {
    const name = command.required('TARGET');
    if (command.has('MERGE')) {
      for (const entry of store.entriesOf(queue).filter(({ phase }) => phase === 'waiting')) {
        const target = destinationOf(store, process, entry, name);
        if (retract(store, entry)) renew(store, { ...entry, queue: target.name });
      }
    } else if (!isStopped(store, queue)) {
      throw JBC.QUENOTSTOP;
    } else {
      store.record('queue', { ...queue, targets: checkedTargets(store, queue, [name], process), isLogical: true });
    }
  });

export const deassignQueue: Utility = (command, process) =>
  changeQueue(command, process, (store, queue) => {
    if (!queue.isLogical) throw JBC.NOTASSIGN;
    store.record('queue', { ...queue, targets: undefined, isLogical: undefined, state: 'stopped' });
  });

/** /GENERIC. */
function withTargets(store: Store, queue: Queue, command: Command, process: Process): Queue {
  if (command.flag('GENERIC') === undefined) return queue;
  if (executingIn(store, queue).length > 0) throw JBC.QUENOTSTOP;
  const targets = command.has('GENERIC') ? checkedTargets(store, queue, command.values('GENERIC'), process) : undefined;
  return { ...queue, targets, isLogical: undefined };
}

function checkedTargets(store: Store, queue: Queue, names: string[], process: Process): string[] {
  const targets = names.map((name) => findQueue(store, process, name, JBC.NODSTQUE));
  const isUnfit = (target: Queue): boolean =>
    target.kind !== queue.kind || target.name === queue.name || !!target.targets;
  if (targets.some(isUnfit) || [queue, ...targets].some(({ partition }) => partition !== undefined))
    throw JBC.INCDSTQUE;
  return targets.map(({ name }) => name);
}

function changeQueue(command: Command, process: Process, action: (store: Store, queue: Queue) => void) {
  return carryOut(process, (store) => {
    const queue = findQueue(store, process, command.required('QUEUE_NAME'));
    action(store, queue);
    return [queue];
  });
}

function isStopped(store: Store, queue: Queue): boolean {
  return queue.state === 'stopped' && executingIn(store, queue).length === 0;
}

function started(queue: Queue): Queue {
  return { ...queue, state: 'started', hasNode: true };
}

function withQueueQualifiers(before: Queue, command: Command): Queue {
  const given = new Qualifiers(command, QUEMAN);
  const queue = withSecurity(before, command, 'OWNER_UIC');
  queue.workingSet = withWorkingSet(queue.workingSet, command);
  if (given.flag('JOB_LIMIT') && queue.partition !== undefined)
    throw CLI.UNSUPQUAL.with("/JOB_LIMIT on a queue that Slurm's limits govern");
  queue.jobLimit = given.number('JOB_LIMIT', 1, MAXIMUM_JOB_LIMIT) ?? queue.jobLimit;
  queue.basePriority = given.number('BASE_PRIORITY', 0, HIGHEST_PRIORITY) ?? queue.basePriority;
  if (given.flag('CLOSE') || given.flag('OPEN')) queue.isClosed = command.has('CLOSE');
  if (given.flag('DESCRIPTION') !== undefined) queue.description = given.text('DESCRIPTION');
  if (given.flag('CPUDEFAULT') !== undefined) queue.cpuDefault = given.cpuTime('CPUDEFAULT');
  if (given.flag('CPUMAXIMUM') !== undefined) queue.cpuMaximum = given.cpuTime('CPUMAXIMUM');
  if (given.flag('RETAIN') !== undefined) queue.retain = command.value('RETAIN');
  if (given.flag('ON')) queue.printer = deviceOf(command.parsedValues('ON')[0]?.typed ?? '', queue, given);
  return queue;
}

/** `/ON=[node::][printer[:]]`. A printer's name is the host's, and is taken as it was typed. */
function deviceOf(typed: string, { kind }: Queue, given: Qualifiers): string | undefined {
  const [, node = '', device = ''] = /^(?:(.*)::)?(.*?):?$/s.exec(typed.replaceAll('"', '')) ?? [];
  requireThisNode(node);
  if (kind === 'batch') requireThisNode(device);
  else if (!/^(\w[\w.@/-]*)?$/.test(device)) given.refuse('ON', device);
  return kind === 'printer' && device !== '' ? device : undefined;
}

/** SUBMIT and PRINT, which enter jobs. */
import { accessSync, constants } from 'node:fs';
import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { JBC } from '../../generated/messages/jbc.ts';
import { PRINT } from '../../generated/messages/print.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { SUBMIT } from '../../generated/messages/submit.ts';
import { userName } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { type Status, shown, succeeded } from '../../system/condition.ts';
import { host, native } from '../../system/host.ts';
import { Selection } from '../../utility/selection.ts';
import { inheritedEnvironment } from '../launch.ts';
import { DEFAULT_JOB_PRIORITY, type Entry, fileNameOf, type JobFile, type Queue, stateOf } from '../model.ts';
import { awaitQueues, changeQueues, findQueue, lookAtQueues, theStore } from '../queues.ts';
import { deleteJob, enter } from '../scheduling.ts';
import type { Store } from '../store.ts';
import { placeText, timeText } from './display.ts';
import { Qualifiers, withFileQualifiers, withQualifiers } from './qualifiers.ts';
import { conditionOf, noteSubmission, outcomeOf } from './waiting.ts';

/** How long PRINT stays to see its job off, so that the next command finds it done and a refusal is heard at once. */
const PRINT_PATIENCE = 5000;

export const submit: Utility = async (command, process) => {
  const entry = await enterJob(command, process, 'batch');
  return typeof entry === 'number' ? entry : shown(SS.NORMAL.status);
};

export const print: Utility = async (command, process) => {
  const entry = await enterJob(command, process, 'printer');
  if (typeof entry === 'number') return entry;
  const folder = command.has('IDENTIFY') ? await spoolFolderOf(process, theStore().queueOf(entry)) : undefined;
  if (folder !== undefined) process.signal(PRINT.SPOOLED.with(placeText(process, folder)));
  const outcome =
    entry.phase === 'executing'
      ? await awaitQueues(process, (store) => outcomeOf(store, entry.number), PRINT_PATIENCE)
      : undefined;
  return outcome && !succeeded(outcome.status) ? process.signal(conditionOf(outcome)) : shown(SS.NORMAL.status);
};

/** SUBMIT/PRINTER, at the job's end. */
export async function printLog(process: Process, job: Entry, spec: string): Promise<void> {
  const queue = findQueue(lookAtQueues(), process, job.logQueue ?? '');
  const file = { ...describeFile(process, process.files.parse(spec).find()), deletes: job.keepsLog !== true };
  changeQueues((store) => enter(store, { ...newEntry([file], queue), name: job.name }));
}

/** A generic or logical queue goes by its first target. */
async function spoolFolderOf(process: Process, queue: Queue): Promise<string | undefined> {
  const { spoolFolderFor } = await import('../symbiont.ts');
  return spoolFolderFor(process, theStore().queues.get(queue.targets?.[0] ?? '') ?? queue);
}

/** The queue that /PRINTER names for the log. */
export function logQueueOf(command: Command, process: Process, store: Store): string | undefined {
  if (!command.flag('PRINTER')) return undefined;
  const queue = findQueue(store, process, command.required('PRINTER'), JBC.NODSTQUE);
  if (queue.kind !== 'printer') throw JBC.INCDSTQUE;
  return queue.name;
}

/** Gives the new entry, or the status if there is none. */
async function enterJob(command: Command, process: Process, kind: Queue['kind']): Promise<Entry | Status> {
  const messages = kind === 'batch' ? SUBMIT : PRINT;
  const creating = async <Result>(step: () => Result): Promise<Awaited<Result>> => {
    try {
      return await step();
    } catch (thrown) {
      throw messages.CREJOB.because(fileCondition(thrown));
    }
  };
  const user = new Qualifiers(command, messages).text('USER');
  if (user !== undefined && upcase(user) !== userName()) throw messages.INVQUAVAL.with(user, 'USER').because(RMS.PRV);
  const files = await selectFiles(command, process, kind);
  if (!Array.isArray(files)) return files;
  const queue = await creating(() => findQueue(lookAtQueues(), process, command.required('QUEUE')));
  const draft = withQualifiers(newEntry(files, queue), command, process, messages);
  const entry = await creating(async () => {
    if (queue.kind !== kind) throw JBC.INCDSTQUE;
    if (kind === 'batch') draft.logQueue = logQueueOf(command, process, theStore());
    if (queue.partition !== undefined) return process.interrupts.waitFor(enterOnSlurm(draft));
    const { number } = changeQueues((store) => enter(store, draft));
    return theStore().entries.get(number) as Entry;
  });
  process.symbols.set('$ENTRY', `${entry.number}`, 'local');
  noteSubmission(process, entry);
  if (command.has('IDENTIFY')) identify(process, entry, queue);
  return entry;
}

/** A job is accepted only if Slurm has taken it. */
async function enterOnSlurm(draft: Entry): Promise<Entry> {
  const { handOver, withSlurmLock } = await import('../slurm-queues.ts');
  return withSlurmLock(theStore(), async () => {
    const entry = changeQueues((store) => enter(store, draft));
    try {
      await handOver(theStore(), entry);
      return entry;
    } catch (thrown) {
      changeQueues((store) => deleteJob(store, store.entries.get(entry.number) ?? entry));
      throw thrown;
    }
  });
}

async function selectFiles(command: Command, process: Process, kind: Queue['kind']): Promise<JobFile[] | Status> {
  const [messages, type] = kind === 'batch' ? [SUBMIT, '.COM'] : [PRINT, '.LIS'];
  const selection = new Selection(command, process, {
    notFound: messages.OPENIN,
    default: type,
    diskOnly: true,
    question: (input) => `${input}, ${kind === 'batch' ? 'submit' : 'print'}?`,
  });
  const files: JobFile[] = [];
  for await (const { file, item } of selection) {
    explainFailure(messages.OPENIN, `${file}`, () => {
      if (!file.status.isFile()) throw RMS.IOP;
      accessSync(native(file.path), constants.R_OK);
    });
    files.push(withFileQualifiers(describeFile(process, file), item ?? command, messages));
  }
  return selection.status ?? (files.length > 0 ? files : shown(SS.NORMAL.status));
}

function describeFile({ files }: Process, file: FileEntry): JobFile {
  return { spec: files.formatPlace(file.folder, false) + file.fileName, blocks: file.usedBlocks };
}

function newEntry(files: JobFile[], queue: Queue): Entry {
  return {
    number: 0,
    queue: queue.name,
    name: upcase(fileNameOf(files[0]?.spec ?? '')).slice(0, 39),
    submitted: Date.now(),
    files,
    parameters: [],
    priority: DEFAULT_JOB_PRIORITY,
    isRestartable: queue.kind === 'printer' || undefined,
    environment: inheritedEnvironment(),
    umask: host.umask(),
    phase: 'waiting',
    run: 1,
  };
}

function identify(process: Process, entry: Entry, queue: Queue): void {
  const job = `Job ${entry.name} (queue ${queue.name}, entry ${entry.number})`;
  const state = stateOf(entry);
  if (state === 'EXECUTING') process.print(`${job} started on ${entry.queue}`);
  else if (state === 'HOLDING') process.print(`${job} holding`);
  else if (state === 'TIMED_RELEASE') process.print(`${job} holding until ${timeText(entry.after ?? 0).slice(0, -6)}`);
  else {
    process.print(`${job} pending`);
    const cause = queue.state === 'started' ? 'busy' : queue.state;
    if (cause !== 'busy' || queue.partition === undefined)
      process.print(`     pending status caused by queue ${cause} state`);
  }
}

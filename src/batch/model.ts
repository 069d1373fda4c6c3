/** Queues and their entries, as they are stored. Times are host time stamps, and spans are in milliseconds. */
import * as v from 'valibot';
import { wholeNumber } from '../system/stored-json.ts';

export const DEFAULT_JOB_PRIORITY = 100;

const LATEST_TIME = Date.UTC(10001, 0);

const count = wholeNumber();
const time = wholeNumber(-LATEST_TIME, LATEST_TIME);
const status = wholeNumber(-(2 ** 31), 2 ** 32);
const flag = v.optional(v.boolean());
/** The host cannot pass a null byte to a program. */
const hostText = v.custom<string>((value) => typeof value === 'string' && !value.includes('\0'));

export const WORKING_SET_LIMITS = ['WSDEFAULT', 'WSEXTENT', 'WSQUOTA'] as const;

const WORKING_SET = v.object({ WSDEFAULT: v.optional(count), WSEXTENT: v.optional(count), WSQUOTA: v.optional(count) });

export const QUEUE = v.object({
  name: v.string(),
  kind: v.picklist(['batch', 'printer']),
  /** A stopped queue may still have jobs that are running to their end. */
  state: v.picklist(['started', 'paused', 'stopped']),
  jobLimit: count,
  basePriority: count,
  /** Whether it has ever been started, which is when VMS gives it a node. */
  hasNode: flag,
  isClosed: flag,
  description: v.optional(v.string()),
  /** ALL or ERROR. */
  retain: v.optional(v.string()),
  /** Zero is INFINITE. */
  cpuDefault: v.optional(time),
  cpuMaximum: v.optional(time),
  /** The queues that run its jobs: any of them for a generic queue, and the one assigned for a logical queue. */
  targets: v.optional(v.array(v.string())),
  isLogical: flag,
  /** The Slurm partition that runs its jobs. */
  partition: v.optional(v.string()),
  /** The host's name for the printer, if it is not the default one. */
  printer: v.optional(v.string()),
  workingSet: v.optional(WORKING_SET),
  owner: v.optional(v.string()),
  /** The access of the system, owner, group and world. */
  protection: v.optional(v.array(v.string())),
});

const JOB_FILE = v.object({
  /** The full specification, with its version and without concealed devices. */
  spec: v.string(),
  blocks: count,
  deletes: flag,
  copies: v.optional(count),
  hasHeader: flag,
  isDoubleSpaced: flag,
  passesAll: flag,
  pages: v.optional(v.object({ first: count, last: v.optional(count) })),
});

/** How a job ended. `reason` is given where no log file can tell. */
export const ENDING = v.object({ status, reason: v.optional(v.string()) });

export const OUTCOME = v.object({ ...ENDING.entries, number: count, time });

/** An order to end a running job, and what is to become of it then. */
const ABORT = v.object({ status, deletes: flag, requeuesTo: v.optional(v.string()) });

export const ENTRY = v.object({
  number: count,
  submitted: time,
  files: v.array(JOB_FILE),
  environment: v.record(hostText, hostText),
  umask: wholeNumber(0, 0o777),
  queue: v.string(),
  name: v.string(),
  priority: count,
  parameters: v.array(v.string()),
  after: v.optional(time),
  isHeld: flag,
  note: v.optional(v.string()),
  notifies: flag,
  isRestartable: flag,
  /** Kept after its end: always, after an error, until a time, or for a span. */
  retain: v.optional(v.union([v.picklist(['ALWAYS', 'ERROR']), v.object({ until: time }), v.object({ span: time })])),
  /** Zero is INFINITE. */
  cpuLimit: v.optional(time),
  workingSet: v.optional(WORKING_SET),
  /** False for none. Left out, it is in SYS$LOGIN under the job's name. */
  log: v.optional(v.union([v.object({ spec: v.string(), path: v.string() }), v.literal(false)])),
  keepsLog: flag,
  /** The queue that prints the log. */
  logQueue: v.optional(v.string()),
  /** PRINT/JOB_COUNT. */
  jobCopies: v.optional(count),

  phase: v.picklist(['waiting', 'executing', 'retained']),
  /** Numbers the attempts to run it. Each has a run file, and is started at most once. */
  run: count,
  restarts: v.optional(count),
  restartValue: v.optional(v.string()),
  abort: v.optional(ABORT),
  isSuspended: flag,
  /** What Slurm was last known to hold for this run. */
  slurm: v.optional(v.object({ id: v.string(), isHeld: flag, reason: v.optional(v.string()) })),
  outcome: v.optional(OUTCOME),
});

export type Queue = v.InferOutput<typeof QUEUE>;
export type WorkingSet = v.InferOutput<typeof WORKING_SET>;
export type JobFile = v.InferOutput<typeof JOB_FILE>;
export type Ending = v.InferOutput<typeof ENDING>;
export type Outcome = v.InferOutput<typeof OUTCOME>;
export type Abort = v.InferOutput<typeof ABORT>;
export type Entry = v.InferOutput<typeof ENTRY>;

/** In the order that SHOW QUEUE lists them. The names are those of /BY_JOB_STATUS. */
export const JOB_STATES = ['EXECUTING', 'PENDING', 'TIMED_RELEASE', 'HOLDING', 'RETAINED'] as const;

export type JobState = (typeof JOB_STATES)[number];

export function stateOf({ phase, isHeld, after }: Entry): JobState {
  if (phase !== 'waiting') return phase === 'executing' ? 'EXECUTING' : 'RETAINED';
  if (isHeld) return 'HOLDING';
  return after !== undefined && after > Date.now() ? 'TIMED_RELEASE' : 'PENDING';
}

/** What may next happen to an entry by itself, by which the store files it. A dormant one waits for a command. */
export type Prospect = 'ends' | 'starts' | 'expires' | 'dormant';

export function prospectOf({ phase, isHeld, retain }: Entry): Prospect {
  if (phase === 'executing') return 'ends';
  if (phase === 'waiting') return isHeld ? 'dormant' : 'starts';
  return typeof retain === 'object' ? 'expires' : 'dormant';
}

export function inQueueOrder(entries: readonly Entry[]): Entry[] {
  const rankOf = (entry: Entry, state: JobState): number => {
    if (state === 'PENDING') return -entry.priority;
    return (state === 'TIMED_RELEASE' ? entry.after : entry.outcome?.time) ?? 0;
  };
  return JOB_STATES.flatMap((state) =>
    entries
      .filter((entry) => stateOf(entry) === state)
      .sort((first, second) => rankOf(first, state) - rankOf(second, state) || first.number - second.number),
  );
}

export function newQueue(name: string, kind: Queue['kind']): Queue {
  return { name, kind, state: 'stopped', jobLimit: 1, basePriority: 4 };
}

export function blocksOf({ files, jobCopies = 1 }: Entry): number {
  return jobCopies * files.reduce((sum, { blocks, copies = 1 }) => sum + blocks * copies, 0);
}

/** What a queue is doing, in SHOW QUEUE's word. `running` counts its executing jobs. */
export function activityOf(queue: Queue, running: number): 'idle' | 'available' | 'busy' | 'paused' | 'stopped' {
  if (queue.state === 'paused') return 'paused';
  if (running === 0) return queue.state === 'stopped' ? 'stopped' : 'idle';
  return running < queue.jobLimit || queue.partition !== undefined ? 'available' : 'busy';
}

export function keepsLog(entry: Entry): boolean {
  return entry.keepsLog ?? entry.logQueue === undefined;
}

/** The name of the log file where none was given: the job's, if that will do for a file. */
export function logNameOf({ name, files }: Entry): string {
  return /^[\w$-]+$/.test(name) ? name : fileNameOf(files[0]?.spec ?? '');
}

/** The name alone, out of a full specification. */
export function fileNameOf(spec: string): string {
  return /^(?:\^.|[^\]])*\]((?:\^.|[^.])*)/.exec(spec.replace('.][', '.'))?.[1] ?? '';
}

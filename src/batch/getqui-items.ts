/** What F$GETQUI can tell of a queue, a job, a file and the queue manager. */

import { formatProtection } from '../files/protection.ts';
import { currentOwner, formatOwner, groupName, nodeName, userName } from '../process/identity.ts';
import { always, each, type Items, unanswered } from '../process/information/items.ts';
import { hex } from '../system/bytes.ts';
import { lazy } from '../system/lazy.ts';
import { formatDelta, formatTime, fromHostTime } from '../system/time.ts';
import { truth } from '../system/values.ts';
import {
  activityOf,
  blocksOf,
  type Entry,
  type JobFile,
  type JobState,
  keepsLog,
  type Queue,
  stateOf,
  WORKING_SET_LIMITS,
  type WorkingSet,
} from './model.ts';
import { ownerOf, protectionOf } from './profile.ts';
import { progressOf } from './run-file.ts';
import { executingIn } from './scheduling.ts';
import type { Store } from './store.ts';

export interface QueueSubject {
  readonly store: Store;
  readonly queue: Queue;
}

export interface JobSubject extends QueueSubject {
  readonly entry: Entry;
}

export interface FileSubject extends JobSubject {
  readonly file: JobFile;
}

type Test<Subject> = (subject: Subject) => unknown;

/** Items that answer TRUE or FALSE. */
function flags<Subject>(tests: Record<string, Test<Subject>>): Items<Subject> {
  const answers = Object.entries(tests).map(([name, test]) => [name, (of: Subject) => truth(Boolean(test(of)))]);
  return Object.fromEntries(answers);
}

/** The same for the bits of a longword, each with its number, and an item for the longword itself. */
function bits<Subject>(whole: string, tests: Record<string, [bit: number, test: Test<Subject>]>): Items<Subject> {
  return {
    ...flags(Object.fromEntries(Object.entries(tests).map(([name, [, test]]) => [name, test]))),
    [whole]: (subject) => Object.values(tests).reduce((sum, [bit, test]) => sum | (test(subject) ? 1 << bit : 0), 0),
  };
}

/** Each limit of a working set, and the flag that says whether it was given. */
function workingSetItems<Subject>(prefix: string, of: (subject: Subject) => WorkingSet | undefined): Items<Subject> {
  const items = WORKING_SET_LIMITS.map((limit) => ({
    [limit]: (subject: Subject) => of(subject)?.[limit] ?? 0,
    ...flags<Subject>({ [`${prefix}_${limit}`]: (subject) => of(subject)?.[limit] }),
  }));
  return Object.assign({}, ...items);
}

function never(names: string): Items<unknown> {
  return each(names, () => 'FALSE');
}

function timeOf(time: number): string {
  return formatTime(fromHostTime(time));
}

export const queueItems = lazy((): Items<QueueSubject> => {
  const activity = ({ store, queue }: QueueSubject): string => activityOf(queue, executingIn(store, queue).length);
  const inState = ({ store, queue }: QueueSubject, state: JobState): Entry[] =>
    store.entriesOf(queue).filter((entry) => stateOf(entry) === state);
  const counts = ['EXECUTING', 'PENDING', 'HOLDING', 'TIMED_RELEASE', 'RETAINED'] as const;
  return {
    ...unanswered('QUEUE_FLAGS'),
    ...each('AUTOSTART_ON CHARACTERISTICS JOB_RESET_MODULES', () => ''),
    ...each('LIBRARY_SPECIFICATION PROCESSOR', () => ''),
    ...each('JOB_SIZE_MAXIMUM JOB_SIZE_MINIMUM', () => 0),
    ...workingSetItems('QUEUE', ({ queue }: QueueSubject) => queue.workingSet),
    ...each('FORM_NAME FORM_STOCK DEFAULT_FORM_NAME DEFAULT_FORM_STOCK', ({ queue }: QueueSubject) =>
      queue.kind === 'printer' ? 'DEFAULT' : '',
    ),
    ...never(`QUEUE_ACL_SPECIFIED QUEUE_ALIGNING QUEUE_AUTOSTART QUEUE_AUTOSTART_INACTIVE QUEUE_DISABLED QUEUE_FILE_BURST
      QUEUE_FILE_BURST_ONE QUEUE_FILE_FLAG QUEUE_FILE_FLAG_ONE QUEUE_FILE_PAGINATE QUEUE_FILE_TRAILER
      QUEUE_FILE_TRAILER_ONE QUEUE_GENERIC_SELECTION QUEUE_JOB_BURST QUEUE_JOB_FLAG QUEUE_JOB_SIZE_SCHED
      QUEUE_JOB_TRAILER QUEUE_LOWERCASE QUEUE_PAUSING QUEUE_RECORD_BLOCKING QUEUE_REMOTE QUEUE_RESETTING QUEUE_RESUMING
      QUEUE_SERVER QUEUE_STALLED QUEUE_STARTING QUEUE_STOPPING QUEUE_SWAP QUEUE_TERMINAL QUEUE_UNAVAILABLE
      SECURITY_INACCESSIBLE`),
    ...always({ MANAGER_NAME: 'SYS$QUEUE_MANAGER' }),
    PROTECTION: ({ queue }) => formatProtection(protectionOf(queue)),
    ...Object.fromEntries(
      counts.map((state) => [`${state}_JOB_COUNT`, (of: QueueSubject) => inState(of, state).length]),
    ),
    PENDING_JOB_BLOCK_COUNT: (of) =>
      of.queue.kind === 'printer' ? inState(of, 'PENDING').reduce((sum, entry) => sum + blocksOf(entry), 0) : 0,
    QUEUE_NAME: ({ queue }) => queue.name,
    ASSIGNED_QUEUE_NAME: ({ queue }) => (queue.isLogical ? `${queue.targets}` : ''),
    GENERIC_TARGET: ({ queue }) => (queue.isLogical ? '' : `${queue.targets ?? ''}`),
    QUEUE_DESCRIPTION: ({ queue }) => queue.description ?? '',
    BASE_PRIORITY: ({ queue }) => queue.basePriority,
    JOB_LIMIT: ({ queue }) => (queue.partition === undefined ? queue.jobLimit : 0),
    CPU_DEFAULT: ({ queue }) => formatDelta(queue.cpuDefault ?? 0),
    CPU_LIMIT: ({ queue }) => formatDelta(queue.cpuMaximum ?? 0),
    DEVICE_NAME: ({ queue }) => queue.printer ?? '',
    OWNER_UIC: ({ queue }) => ownerOf(queue),
    SCSNODE_NAME: ({ queue }) => (queue.hasNode ? nodeName() : ''),
    ...flags<QueueSubject>({
      QUEUE_BATCH: ({ queue }) => queue.kind === 'batch',
      QUEUE_GENERIC: ({ queue }) => queue.targets && !queue.isLogical,
      QUEUE_PRINTER: ({ queue }) => queue.kind === 'printer',
      QUEUE_CPU_DEFAULT: ({ queue }) => queue.cpuDefault !== undefined,
      QUEUE_CPU_LIMIT: ({ queue }) => queue.cpuMaximum !== undefined,
      QUEUE_RETAIN_ALL: ({ queue }) => queue.retain === 'ALL',
      QUEUE_RETAIN_ERROR: ({ queue }) => queue.retain === 'ERROR',
    }),
    ...bits<QueueSubject>('QUEUE_STATUS', {
      QUEUE_IDLE: [1, (of) => activity(of) === 'idle'],
      QUEUE_PAUSED: [4, (of) => activity(of) === 'paused'],
      QUEUE_STOPPED: [12, (of) => activity(of) === 'stopped'],
      QUEUE_CLOSED: [15, ({ queue }) => queue.isClosed],
      QUEUE_BUSY: [16, (of) => activity(of) === 'busy'],
      QUEUE_AVAILABLE: [18, (of) => activity(of) === 'available'],
      QUEUE_STOP_PENDING: [21, (of) => of.queue.state === 'stopped' && activity(of) !== 'stopped'],
    }),
  };
});

export const jobItems = lazy((): Items<JobSubject> => {
  const is = (state: JobState) => (of: JobSubject) => stateOf(of.entry) === state;
  const parameter = (index: number) => (of: JobSubject) => of.entry.parameters[index] ?? '';
  return {
    ...unanswered('INTERVENING_BLOCKS INTERVENING_JOBS'),
    ...each('CHARACTERISTICS CLI OPERATOR_REQUEST PROCESSOR REQUEUE_QUEUE_NAME', () => ''),
    COMPLETED_BLOCKS: () => 0,
    ...workingSetItems('JOB', ({ entry }: JobSubject) => entry.workingSet),
    ...each('FORM_NAME FORM_STOCK', ({ queue }: JobSubject) => (queue.kind === 'printer' ? 'DEFAULT' : '')),
    ...never(`JOB_FILE_BURST JOB_FILE_BURST_ONE JOB_FILE_FLAG JOB_FILE_FLAG_ONE JOB_FILE_PAGINATE JOB_FILE_TRAILER
      JOB_FILE_TRAILER_ONE JOB_INACCESSIBLE JOB_LOWERCASE JOB_REFUSED JOB_STALLED JOB_STARTING
      PEND_CHAR_MISMATCH PEND_JOB_SIZE_MAX PEND_JOB_SIZE_MIN PEND_LOWERCASE_MISMATCH PEND_NO_ACCESS
      PEND_STOCK_MISMATCH`),
    ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7].map((index) => [`PARAMETER_${index + 1}`, parameter(index)])),
    ACCOUNT_NAME: () => groupName(currentOwner().gid).slice(0, 8),
    AFTER_TIME: ({ entry }) => timeOf(entry.after ?? entry.submitted),
    CHECKPOINT_DATA: ({ store, entry }) => progressOf(store, entry).restartValue ?? entry.restartValue ?? '',
    CONDITION_VECTOR: ({ entry }) => (entry.outcome?.status ?? 0) | 0,
    CPU_LIMIT: ({ entry }) => formatDelta(entry.cpuLimit ?? 0),
    ENTRY_NUMBER: ({ entry }) => entry.number,
    FILE_COUNT: ({ entry }) => entry.files.length,
    JOB_COMPLETION_QUEUE: ({ entry }) => (entry.outcome ? entry.queue : ''),
    JOB_COMPLETION_TIME: ({ entry }) => (entry.outcome ? timeOf(entry.outcome.time) : ''),
    JOB_COPIES: ({ entry }) => entry.jobCopies ?? 1,
    JOB_COPIES_DONE: ({ entry }) => (entry.outcome ? (entry.jobCopies ?? 1) : 0),
    JOB_NAME: ({ entry }) => entry.name,
    JOB_PID: ({ store, entry }) => {
      const { pid } = progressOf(store, entry);
      return pid === undefined ? '' : hex(pid);
    },
    JOB_RETENTION_TIME: ({ entry: { retain } }) => {
      if (typeof retain !== 'object') return '';
      return 'until' in retain ? timeOf(retain.until) : formatDelta(retain.span);
    },
    JOB_SIZE: ({ entry, queue }) => (queue.kind === 'printer' ? blocksOf(entry) : 0),
    LOG_QUEUE: ({ entry }) => entry.logQueue ?? '',
    LOG_SPECIFICATION: ({ entry }) => (entry.log ? entry.log.spec : ''),
    NOTE: ({ entry }) => entry.note ?? '',
    PRIORITY: ({ entry }) => entry.priority,
    QUEUE_NAME: ({ entry }) => entry.queue,
    RESTART_QUEUE_NAME: ({ entry }) => (entry.isRestartable ? entry.queue : ''),
    SUBMISSION_TIME: ({ entry }) => timeOf(entry.submitted),
    UIC: () => formatOwner(currentOwner()),
    USERNAME: () => userName(),
    ...flags<JobSubject>({
      JOB_ERROR_RETENTION: ({ entry }) => entry.retain === 'ERROR',
      JOB_RETENTION: ({ entry }) => entry.retain === 'ALWAYS',
    }),
    ...bits<JobSubject>('JOB_FLAGS', {
      JOB_CPU_LIMIT: [0, ({ entry }) => entry.cpuLimit !== undefined],
      JOB_LOG_DELETE: [10, ({ entry }) => !keepsLog(entry)],
      JOB_LOG_NULL: [11, ({ entry }) => entry.log === false],
      JOB_LOG_SPOOL: [12, ({ entry }) => entry.logQueue !== undefined],
      JOB_NOTIFY: [14, ({ entry }) => entry.notifies],
      JOB_RESTART: [15, ({ entry }) => entry.isRestartable],
    }),
    ...bits<JobSubject>('JOB_STATUS', {
      JOB_ABORTING: [0, ({ entry }) => entry.abort],
      JOB_EXECUTING: [1, is('EXECUTING')],
      JOB_HOLDING: [2, is('HOLDING')],
      JOB_REQUEUE: [5, ({ entry }) => entry.abort?.requeuesTo],
      JOB_RESTARTING: [6, ({ entry }) => entry.restarts],
      JOB_RETAINED: [7, is('RETAINED')],
      JOB_TIMED_RELEASE: [9, is('TIMED_RELEASE')],
      JOB_SUSPENDED: [10, ({ entry }) => entry.isSuspended],
      JOB_PENDING: [11, is('PENDING')],
    }),
    ...bits<JobSubject>('PENDING_JOB_REASON', {
      PEND_QUEUE_BUSY: [5, (of) => is('PENDING')(of) && of.queue.state === 'started'],
      PEND_QUEUE_STATE: [6, (of) => is('PENDING')(of) && of.queue.state !== 'started'],
    }),
  };
});

export const entryItems = lazy((): Items<JobSubject> => ({ ...queueItems(), ...jobItems() }));

export const fileItems = lazy(
  (): Items<FileSubject> => ({
    ...unanswered('FILE_FLAGS FILE_IDENTIFICATION FILE_DID FILE_DEVICE'),
    ...never('FILE_BURST FILE_CHECKPOINTED FILE_FLAG FILE_PAGINATE FILE_TRAILER'),
    FILE_SETUP_MODULES: () => '',
    FILE_SPECIFICATION: ({ file }) => `_${file.spec}`,
    FILE_COPIES: ({ file }) => file.copies ?? 1,
    FILE_COPIES_DONE: ({ file, entry }) => (entry.outcome ? (file.copies ?? 1) : 0),
    FIRST_PAGE: ({ file }) => file.pages?.first ?? 0,
    LAST_PAGE: ({ file }) => file.pages?.last ?? 0,
    ...flags<FileSubject>({
      FILE_DELETE: ({ file }) => file.deletes,
      FILE_DOUBLE_SPACE: ({ file }) => file.isDoubleSpaced,
      FILE_PAGE_HEADER: ({ file }) => file.hasHeader,
      FILE_PASSALL: ({ file }) => file.passesAll,
    }),
    ...bits<FileSubject>('FILE_STATUS', {
      FILE_EXECUTING: [
        1,
        ({ store, entry, file }) =>
          entry.phase === 'executing' && entry.files[progressOf(store, entry).file ?? 0] === file,
      ],
    }),
  }),
);

export const managerItems = lazy(
  (): Items<unknown> => ({
    ...unanswered('MANAGER_STATUS QUEUE_DIRECTORY'),
    ...never('MANAGER_FAILOVER MANAGER_START_PENDING MANAGER_STARTING MANAGER_STOPPED MANAGER_STOPPING'),
    ...always({ MANAGER_NAME: 'SYS$QUEUE_MANAGER', MANAGER_NODES: '*', MANAGER_RUNNING: 'TRUE' }),
    SCSNODE_NAME: nodeName,
  }),
);

/** The one form there is. */
export const formItems = lazy(
  (): Items<unknown> => ({
    ...unanswered('FORM_FLAGS'),
    ...never('FORM_SHEET_FEED FORM_TRUNCATE FORM_WRAP'),
    ...each('FORM_NUMBER FORM_MARGIN_LEFT FORM_MARGIN_RIGHT FORM_MARGIN_TOP', () => 0),
    ...each('FORM_SETUP_MODULES PAGE_SETUP_MODULES', () => ''),
    ...always({ FORM_NAME: 'DEFAULT', FORM_STOCK: 'DEFAULT', FORM_DESCRIPTION: 'System-defined default' }),
    ...always({ FORM_LENGTH: 66, FORM_WIDTH: 132, FORM_MARGIN_BOTTOM: 6 }),
  }),
);

/**
 * F$GETQUI. A wildcard search leaves a context in the process, so that each call gives the next match and an empty
 * string ends the list. Contexts nest: the jobs that DISPLAY_JOB walks are those of the queue last displayed, and
 * DISPLAY_FILE walks the files of the job last displayed. FREEZE_CONTEXT asks about the same object again.
 */

import { CLI } from '../generated/messages/cli.ts';
import { userName } from '../process/identity.ts';
import type { Items } from '../process/information/items.ts';
import { type Process, perProcess } from '../process/process.ts';
import { trim, upcase } from '../system/bytes.ts';
import { parseInteger, toText, type Value } from '../system/values.ts';
import { hasWildcard, matchesWildcard } from '../system/wildcard.ts';
import { entryItems, fileItems, formItems, jobItems, managerItems, queueItems } from './getqui-items.ts';
import { currentEntryNumber } from './job.ts';
import { type Entry, inQueueOrder, JOB_STATES, type Queue, stateOf } from './model.ts';
import { lookAtQueues, matchQueues, translateQueueName } from './queues.ts';
import { progressOf } from './run-file.ts';
import type { Store } from './store.ts';

/** The arguments of F$GETQUI. */
interface QueueQuestion {
  readonly function: string;
  readonly item: string | undefined;
  readonly object: Value | undefined;
  readonly flags: string | undefined;
}

const KINDS = ['BATCH', 'PRINTER', 'SYMBIONT', 'SERVER', 'TERMINAL'];
const FLAGS = [
  ...KINDS,
  ...JOB_STATES.map((state) => `${state}_JOBS`),
  'ALL_JOBS',
  'FREEZE_CONTEXT',
  'GENERIC',
  'THIS_JOB',
  'WILDCARD',
];

/** A search in progress: what it found when it began, and how far it has come. */
interface Walk<Key> {
  readonly keys: readonly Key[];
  index: number;
}

interface Context {
  /** The function and the object that began the outermost search. */
  subject?: string | undefined;
  names?: Walk<string> | undefined;
  jobs?: Walk<number> | undefined;
  files?: Walk<number> | undefined;
}

const contextOf = perProcess((): Context => ({}));

interface Request {
  readonly process: Process;
  readonly store: Store;
  readonly context: Context;
  readonly object: string;
  readonly flags: ReadonlySet<string>;
}

export function answerQueueQuestion(process: Process, question: QueueQuestion): Value {
  const name = upcase(trim(question.function)) || 'CANCEL_OPERATION';
  const flags = new Set(
    upcase(question.flags ?? '')
      .split(',')
      .map(trim)
      .filter(Boolean),
  );
  for (const flag of flags) if (!FLAGS.includes(flag)) throw CLI.IVKEYW.at(flag);
  const object = trim(toText(question.object ?? ''));
  const request = { process, store: lookAtQueues(), context: contextOf(process), object, flags };
  const { store, context } = request;
  const answer = <Subject>(items: Items<Subject>, find: () => Subject | undefined): Value => {
    const item = upcase(trim(question.item ?? ''));
    if (item !== '' && !Object.hasOwn(items, item))
      throw isAnyItem(item) ? CLI.UNSUPITEM.at(item) : CLI.IVKEYW.at(item);
    if (item !== '' && !items[item]) throw CLI.UNSUPITEM.at(item);
    const subject = find();
    return subject === undefined ? '' : (items[item]?.(subject) ?? '');
  };
  const aboutJob = (entry: Entry | undefined) => entry && { store, entry, queue: store.queueOf(entry) };
  switch (name) {
    case 'CANCEL_OPERATION':
      cancel(context);
      return '';
    case 'DISPLAY_QUEUE':
      return answer(queueItems(), () => {
        const queue = nextQueue(request);
        return queue && { store, queue };
      });
    case 'DISPLAY_ENTRY':
      return answer(entryItems(), () => aboutJob(nextEntry(request)));
    case 'DISPLAY_JOB':
      return answer(jobItems(), () => aboutJob(nextJob(request)));
    case 'DISPLAY_FILE':
      return answer(fileItems(), () => {
        const job = aboutJob(flags.has('THIS_JOB') ? thisJob(request) : store.entries.get(current(context.jobs) ?? 0));
        const file = job?.entry.files[nextFile(request, job.entry) ?? -1];
        return job && file && { ...job, file };
      });
    case 'DISPLAY_MANAGER':
      return answer(managerItems(), () => nextOf(request, name, ['SYS$QUEUE_MANAGER']));
    case 'DISPLAY_FORM':
      return answer(formItems(), () => (object === '0' ? 'DEFAULT' : nextOf(request, name, ['DEFAULT'])));
    case 'DISPLAY_CHARACTERISTIC':
      return '';
    case 'TRANSLATE_QUEUE':
      return store.queues.get(translateQueueName(process, object))?.name ?? '';
    default:
      throw CLI.IVKEYW.at(name);
  }
}

function isAnyItem(name: string): boolean {
  return [queueItems, jobItems, fileItems, managerItems, formItems].some((items) => Object.hasOwn(items(), name));
}

function cancel(context: Context): void {
  context.subject = context.names = context.jobs = context.files = undefined;
}

function current<Key>(walk: Walk<Key> | undefined): Key | undefined {
  return walk?.keys[walk.index];
}

/** Moves on, past what has gone since the search began, unless the context is frozen. */
function advance<Key>(
  walk: Walk<Key>,
  { flags }: Request,
  exists: (key: Key) => boolean = () => true,
): Key | undefined {
  if (flags.has('FREEZE_CONTEXT') && walk.index >= 0) return current(walk);
  do walk.index++;
  while (walk.index < walk.keys.length && !exists(walk.keys[walk.index] as Key));
  return current(walk);
}

/** A search by name. One without wildcards leaves no context, and does not disturb one. */
function nextName(request: Request, subject: string, matches: () => string[], exists?: (name: string) => boolean) {
  const { context, flags, object } = request;
  const goesOn = context.names && context.subject?.startsWith(subject);
  if (goesOn && flags.has('FREEZE_CONTEXT')) return advance(context.names as Walk<string>, request);
  if (object === '' && !goesOn) throw CLI.ARGREQ;
  if (object !== '' && !hasWildcard(object) && !flags.has('WILDCARD')) return matches()[0];
  if (!context.names || (object !== '' && context.subject !== `${subject} ${object}`)) {
    context.subject = `${subject} ${object}`;
    context.names = { keys: matches(), index: -1 };
  }
  context.jobs = context.files = undefined;
  const name = advance(context.names, request, exists);
  if (name === undefined) cancel(context);
  return name;
}

function nextOf(request: Request, subject: string, names: string[]): string | undefined {
  return nextName(request, subject, () => names.filter((name) => matchesWildcard(name, upcase(request.object))));
}

function nextQueue(request: Request): Queue | undefined {
  const { store, process, object, flags } = request;
  if (flags.has('THIS_JOB')) return store.queues.get(thisJob(request)?.queue ?? '');
  const matches = (): string[] =>
    matchQueues(store, process, object)
      .filter((queue) => isOfKind(queue, flags))
      .map(({ name }) => name);
  return store.queues.get(nextName(request, 'DISPLAY_QUEUE', matches, (name) => store.queues.has(name)) ?? '');
}

function nextJob(request: Request): Entry | undefined {
  const { store, context, flags } = request;
  if (flags.has('THIS_JOB')) return thisJob(request);
  const queue = context.subject?.startsWith('DISPLAY_QUEUE') && store.queues.get(current(context.names) ?? '');
  if (!queue) return undefined;
  return walkJobs(request, () => inQueueOrder(store.entriesOf(queue)));
}

/** By number, or through all the jobs of a name. */
function nextEntry(request: Request): Entry | undefined {
  const { store, context, flags, object } = request;
  if (flags.has('THIS_JOB')) return thisJob(request);
  const number = parseInteger(object);
  const goesOn = context.jobs && context.subject?.startsWith('DISPLAY_ENTRY');
  if (number !== undefined && !flags.has('WILDCARD')) return store.entries.get(number);
  const subject = `DISPLAY_ENTRY ${object}`;
  const isMeant = (entry: Entry): boolean =>
    number === undefined
      ? matchesWildcard(upcase(entry.name), upcase(object || '*')) || upcase(object) === userName()
      : entry.number === number;
  const matches = (): Entry[] =>
    [...store.entries.values()].filter((entry) => isMeant(entry) && isOfKind(store.queueOf(entry), flags));
  const isSearch =
    flags.has('WILDCARD') || hasWildcard(object) || object === '' || (goesOn && flags.has('FREEZE_CONTEXT'));
  if (!isSearch) return matches().find((entry) => isInState(entry, flags));
  if (!goesOn || (object !== '' && context.subject !== subject && !flags.has('FREEZE_CONTEXT'))) {
    cancel(context);
    context.subject = subject;
  }
  return walkJobs(request, matches);
}

function walkJobs(request: Request, candidates: () => Entry[]): Entry | undefined {
  const { store, context, flags } = request;
  context.jobs ??= { keys: candidates().flatMap((entry) => (isInState(entry, flags) ? entry.number : [])), index: -1 };
  if (!flags.has('FREEZE_CONTEXT')) context.files = undefined;
  const number = advance(context.jobs, request, (each) => store.entries.has(each));
  if (number === undefined) context.jobs = undefined;
  return store.entries.get(number ?? 0);
}

function nextFile(request: Request, { files }: Entry): number | undefined {
  const { context, flags } = request;
  if (flags.has('THIS_JOB')) return progressOf(request.store, thisJob(request) as Entry).file ?? 0;
  context.files ??= { keys: [...files.keys()], index: -1 };
  const index = advance(context.files, request);
  if (index === undefined) context.files = undefined;
  return index;
}

function thisJob({ store, process }: Request): Entry | undefined {
  const entry = store.entries.get(currentEntryNumber(process) ?? 0);
  // On Slurm a job may ask before the queue manager has seen it start.
  return entry && { ...entry, phase: 'executing' };
}

function isOfKind({ kind, targets, isLogical }: Queue, flags: ReadonlySet<string>): boolean {
  if (flags.has('GENERIC') && (!targets || isLogical)) return false;
  if (!KINDS.some((flag) => flags.has(flag))) return true;
  return kind === 'batch' ? flags.has('BATCH') : flags.has('PRINTER') || flags.has('SYMBIONT');
}

function isInState(entry: Entry, flags: ReadonlySet<string>): boolean {
  return !JOB_STATES.some((state) => flags.has(`${state}_JOBS`)) || flags.has(`${stateOf(entry)}_JOBS`);
}

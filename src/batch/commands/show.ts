/** SHOW QUEUE and SHOW ENTRY. */
import type { Command } from '../../cld/command.ts';
import { JBC } from '../../generated/messages/jbc.ts';
import { QUEMAN } from '../../generated/messages/queman.ts';
import { SS } from '../../generated/messages/ss.ts';
import { nodeName, userName } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { type Status, shown } from '../../system/condition.ts';
import { parseInteger } from '../../system/values.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { withListing } from '../../utility/listing.ts';
import { writeLines } from '../../utility/report.ts';
import { type Entry, inQueueOrder, JOB_STATES, type Queue, stateOf } from '../model.ts';
import { lookAtQueues, matchQueues } from '../queues.ts';
import type { Store } from '../store.ts';
import { consultSlurm } from './carry-out.ts';
import { entryLines, heading, placeText, queueLines, type Style } from './display.ts';

export const showQueue: Utility = async (command, process) => {
  if (command.has('MANAGERS')) return show(command, process, (style) => managerLines(process, style));
  const select = (store: Store): Queue[] =>
    matchQueues(store, process, command.value('QUEUE_NAME') ?? '*').filter((queue) => isOfKind(command, queue));
  const fault = await consultSlurm(process, select(lookAtQueues()));
  const store = lookAtQueues();
  const queues = select(store);
  if (queues.length === 0) throw JBC.NOSUCHQUE;
  const describe = (queue: Queue, style: Style): string[] => {
    const entries = inQueueOrder(store.entriesOf(queue).filter((entry) => isInState(command, entry)));
    const lines = queueLines(store, queue, style);
    if (command.has('SUMMARY')) return [...lines, '', `    Job summary:  ${summary(entries)}`];
    if (entries.length === 0) return lines;
    const jobs = entries.map((entry) => entryLines(store, entry, style, false));
    const isSpaced = style.detail === 'FULL' || style.detail === 'FILES';
    return [...lines, '', ...heading(queue.kind === 'printer'), ...(isSpaced ? spaced(jobs) : jobs.flat())];
  };
  const status = await show(command, process, (style) => spaced(queues.map((queue) => describe(queue, style))));
  return fault ?? status;
};

export const showEntry: Utility = async (command, process) => {
  const wanted = command.values('ENTRY');
  const isOwn = matchesWildcard(userName(), upcase(command.value('USER_NAME') ?? '*'));
  const select = (store: Store): Entry[][] => {
    const candidates = [...(isOwn ? store.entries.values() : [])]
      .filter((entry) => isOfKind(command, store.queueOf(entry)) && isInState(command, entry))
      .sort((first, second) => first.number - second.number);
    return (wanted.length > 0 ? wanted : ['*']).map((word) => {
      const number = parseInteger(word);
      return candidates.filter((entry) => entry.number === number || (!number && matchesWildcard(entry.name, word)));
    });
  };
  const before = lookAtQueues();
  const queues = select(before).flatMap((entries) => entries.map((entry) => before.queueOf(entry)));
  const fault = await consultSlurm(process, queues);
  const store = lookAtQueues();
  const groups = select(store);
  const entries = [...new Set(groups.flat())];
  const isLacking = groups.some((group) => group.length === 0);
  const status = await show(command, process, (style) => [
    ...(entries.length > 0 ? heading(true) : []),
    ...spaced(entries.map((entry) => entryLines(store, entry, style, true))),
    ...(isLacking ? [''] : []),
  ]);
  if (isLacking) throw JBC.NOSUCHENT;
  return fault ?? status;
};

async function show(command: Command, process: Process, linesIn: (style: Style) => string[]): Promise<Status> {
  const detail = (['FULL', 'FILES', 'BRIEF'] as const).find((label) => command.has(label)) ?? 'normal';
  await withListing(command, process, 'SHOW.LIS', QUEMAN, (listing) =>
    writeLines(process, listing, linesIn({ detail, width: listing.width })),
  );
  return shown(SS.NORMAL.status);
}

/** The manager starts whenever it is needed, so to a procedure it is always running. */
function managerLines(process: Process, { detail }: Style): string[] {
  const line = `Queue manager SYS$QUEUE_MANAGER, running, on ${nodeName()}::`;
  const place = placeText(process, lookAtQueues().folder);
  if (detail !== 'FULL') return [line];
  return [`Master file:  ${place}QUEUES.LOG;`, '', line, '  /ON=(*)', `  Database location:  ${place}`];
}

function isOfKind(command: Command, { kind, targets, isLogical }: Queue): boolean {
  if (command.has('GENERIC') && (!targets || isLogical)) return false;
  if (!command.has('BATCH') && !command.has('DEVICE')) return true;
  if (kind === 'batch') return command.has('BATCH');
  const types = command.values('DEVICE');
  return command.has('DEVICE') && (types.length === 0 || types.includes('PRINTER'));
}

function isInState(command: Command, entry: Entry): boolean {
  const states = command.values('BY_JOB_STATUS');
  return states.length === 0 || states.includes(stateOf(entry));
}

function summary(entries: readonly Entry[]): string {
  const counts = JOB_STATES.flatMap((state) => {
    const count = entries.filter((entry) => stateOf(entry) === state).length;
    return count > 0 ? `${count} ${state.toLowerCase().replace('_', ' ')}` : [];
  });
  return counts.join(', ') || 'queue is empty';
}

function spaced(groups: readonly string[][]): string[] {
  return groups.flatMap((lines, index) => (index > 0 ? ['', ...lines] : lines));
}

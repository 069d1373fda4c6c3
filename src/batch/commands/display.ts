/** How queues and jobs are shown. The layout is that of the VAX V7.1 recordings in tucats/govax, testdata/bat98. */

import { nodeName, userName } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { succeeded } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import { DAY, formatClock, formatDelta, formatTime, fromHostTime } from '../../system/time.ts';
import { activityOf, blocksOf, type Entry, type JobFile, keepsLog, type Queue, stateOf } from '../model.ts';
import { ownerOf, protectionCode, workingSetQualifiers } from '../profile.ts';
import { progressOf } from '../run-file.ts';
import { executingIn } from '../scheduling.ts';
import type { Store } from '../store.ts';
import { conditionOf } from './waiting.ts';

const INDENT = ' '.repeat(9);
const NAME_WIDTH = 15;

export interface Style {
  readonly detail: 'BRIEF' | 'normal' | 'FILES' | 'FULL';
  readonly width: number;
}

/** A host time stamp as `d-MMM-yyyy hh:mm:ss.cc`. */
export function timeText(time: number): string {
  return formatTime(fromHostTime(time)).trimStart();
}

/** A host folder as a device and directory. */
export function placeText({ files }: Process, folder: string): string {
  return files.formatPlace(files.parse(quoted(`${folder}/`)).spec);
}

export function heading(hasBlocks: boolean): string[] {
  return [
    `  Entry  Jobname         Username     ${hasBlocks ? 'Blocks' : '      '}  Status`,
    `  -----  -------         --------     ${hasBlocks ? '------' : '      '}  ------`,
  ];
}

export function queueLines(store: Store, queue: Queue, { detail, width }: Style): string[] {
  const running = executingIn(store, queue).length;
  const isBatch = queue.kind === 'batch';
  const { targets, isLogical } = queue;
  const title = isLogical ? 'Logical' : targets ? `Generic ${queue.kind}` : isBatch ? 'Batch' : 'Printer';
  const facts = [
    `${title} queue ${queue.name}`,
    (!targets || queue.state !== 'started') && activityOf(queue, running),
    isLogical && `assigned to ${targets}`,
    queue.state === 'stopped' && running > 0 && 'stop pending',
    queue.isClosed && 'closed',
    !targets && queue.hasNode && `on ${nodeName()}::${queue.printer ?? ''}`,
    !targets && !isBatch && 'mounted form DEFAULT',
  ];
  const attributes = [
    `/BASE_PRIORITY=${queue.basePriority}`,
    queue.cpuDefault !== undefined && `/CPUDEFAULT=${cpuText(queue.cpuDefault)}`,
    queue.cpuMaximum !== undefined && `/CPUMAXIMUM=${cpuText(queue.cpuMaximum)}`,
    !isBatch && '/DEFAULT=(FEED,FORM=DEFAULT)',
    targets && !isLogical && `/GENERIC${targets.length > 0 ? `=(${targets})` : ''}`,
    isBatch && !targets && queue.partition === undefined && `/JOB_LIMIT=${queue.jobLimit}`,
    `/OWNER=${ownerOf(queue)}`,
    queue.partition !== undefined && `/PARTITION=${quoted(queue.partition)}`,
    `/PROTECTION=${protectionCode(queue)}`,
    queue.retain && (queue.retain === 'ALL' ? '/RETAIN' : '/RETAIN=ERROR'),
    ...workingSetQualifiers(queue.workingSet),
  ];
  return [
    facts.filter(Boolean).join(', '),
    ...(queue.description && detail !== 'BRIEF' ? [`  <${queue.description}>`] : []),
    ...(detail === 'FULL' ? wrap('  ', attributes, width) : []),
  ];
}

/** SHOW ENTRY names each job's queue; SHOW QUEUE has it above. */
export function entryLines(store: Store, entry: Entry, { detail, width }: Style, namesQueue: boolean): string[] {
  const queue = store.queueOf(entry);
  const { outcome, slurm } = entry;
  const isFull = detail === 'FULL';
  const start = `${`${entry.number}`.padStart(7)}  ${entry.name.padEnd(NAME_WIDTH)}`;
  const blocks = queue.kind === 'printer' ? `${blocksOf(entry)}` : '';
  const rest = ` ${userName().padEnd(12)} ${blocks.padStart(6)}  ${statusText(entry, queue, isFull)}`;
  const lines = entry.name.length > NAME_WIDTH ? [start, INDENT + ' '.repeat(NAME_WIDTH) + rest] : [start + rest];
  if (outcome && !succeeded(outcome.status))
    lines.push(
      ...conditionOf(outcome)
        .format()
        .map((line) => `       ${line}`),
    );
  if (namesQueue) {
    const activity = activityOf(queue, executingIn(store, queue).length);
    lines.push(`${INDENT}On ${activity} ${queue.kind} queue ${queue.name}`);
  }
  if (isFull) lines.push(...wrap(INDENT, [`Submitted ${timeText(entry.submitted)}`, ...settings(entry, queue)], width));
  if (isFull && slurm) lines.push(`${INDENT}Slurm job ${slurm.id}`);
  if (isFull || detail === 'FILES') {
    const current = entry.phase === 'executing' ? (progressOf(store, entry).file ?? 0) : undefined;
    const activity = queue.kind === 'batch' ? ' (executing)' : ' (printing)';
    lines.push(
      ...entry.files.map((file, index) => `${INDENT}File: ${fileText(file)}${index === current ? activity : ''}`),
    );
  }
  if (outcome) lines.push(`${INDENT}Completed ${timeText(outcome.time)} on queue ${queue.name}`);
  return lines;
}

function statusText(entry: Entry, queue: Queue, isFull: boolean): string {
  switch (stateOf(entry)) {
    case 'EXECUTING':
      if (entry.abort || entry.isSuspended) return entry.abort ? 'Aborting' : 'Suspended';
      return queue.kind === 'batch' ? 'Executing' : 'Printing';
    case 'HOLDING':
      return 'Holding';
    case 'TIMED_RELEASE':
      return `Holding until ${timeText(entry.after ?? 0)}`;
    case 'RETAINED':
      return `Retained on ${succeeded(entry.outcome?.status ?? 0) ? 'completion' : 'error'}`;
    case 'PENDING':
      return isFull ? `Pending (${pendingReason(entry, queue)})` : 'Pending';
  }
}

function pendingReason({ slurm }: Entry, { state, partition }: Queue): string {
  if (state !== 'started') return `queue ${state}`;
  return partition === undefined ? 'queue busy' : `Slurm: ${slurm?.reason ?? 'None'}`;
}

function settings(entry: Entry, { kind }: Queue): (string | false | undefined)[] {
  const { log, logQueue, retain, parameters } = entry;
  const isBatch = kind === 'batch';
  return [
    entry.cpuLimit !== undefined && `/CPU=${cpuText(entry.cpuLimit)}`,
    !isBatch && '/FORM=DEFAULT',
    (entry.jobCopies ?? 1) > 1 && `/JOB_COUNT=${entry.jobCopies}`,
    isBatch && keepsLog(entry) && '/KEEP',
    log === false ? '/NOLOG' : log && `/LOG=${log.spec}`,
    entry.note !== undefined && `/NOTE=${quoted(entry.note)}`,
    entry.notifies && '/NOTIFY',
    parameters.length > 0 && `/PARAM=(${parameters.map(quoted).join()})`,
    isBatch && (logQueue === undefined ? '/NOPRINT' : `/PRINTER=${logQueue}`),
    `/PRIORITY=${entry.priority}`,
    isBatch ? entry.isRestartable && `/RESTART=${entry.queue}` : !entry.isRestartable && '/NORESTART',
    retain && `/RETAIN=${retentionText(retain)}`,
    ...workingSetQualifiers(entry.workingSet),
  ];
}

function retentionText(retain: NonNullable<Entry['retain']>): string {
  if (typeof retain === 'string') return retain;
  return `UNTIL=${quoted('until' in retain ? timeText(retain.until).slice(0, -6) : `+${cpuText(retain.span)}`)}`;
}

function fileText({ spec, copies = 1, deletes, hasHeader, pages, passesAll, isDoubleSpaced }: JobFile): string {
  const words = [
    `_${spec}`,
    copies > 1 && `/COPIES=${copies}`,
    deletes && '/DELETE',
    hasHeader && '/HEADER',
    pages && `/PAGES=(${pages.first},${pages.last ?? '""'})`,
    passesAll && '/PASSALL',
    isDoubleSpaced && '/SPACE',
  ];
  return words.filter(Boolean).join(' ');
}

function cpuText(span: number): string {
  if (span === 0) return 'INFINITE';
  return (span < DAY ? formatClock(span) : formatDelta(span).trimStart().replace(' ', '-')).slice(0, -3);
}

/** As on VMS, a line that is broken keeps the blank at its end. */
function wrap(indent: string, words: readonly (string | false | undefined)[], width: number): string[] {
  const lines = [indent];
  for (const word of words) {
    if (!word) continue;
    const line = lines.pop() as string;
    if (line !== indent && line.length + word.length >= width) lines.push(line, `${indent}${word} `);
    else lines.push(`${line}${word} `);
  }
  return [...lines.slice(0, -1), (lines.at(-1) as string).trimEnd()];
}

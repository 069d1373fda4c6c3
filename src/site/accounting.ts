/** A record of each batch job that has ended, and the ACCOUNTING command that lists them. */
import { appendFileSync, closeSync, fstatSync, openSync } from 'node:fs';
import * as v from 'valibot';
import type { Command } from '../cld/command.ts';
import { fileStatus } from '../files/status.ts';
import { CLI } from '../generated/messages/cli.ts';
import { nodeName, userName } from '../process/identity.ts';
import { blocks } from '../process/information/items.ts';
import { ownEntry } from '../process/information/process-table.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { openRecords } from '../rms/open.ts';
import { hex } from '../system/bytes.ts';
import { native, stateFolder } from '../system/host.ts';
import { withFileLock } from '../system/lock.ts';
import { messageFor } from '../system/messages/catalog.ts';
import { parseStored } from '../system/stored-json.ts';
import { formatDelta, formatTime, fromHostTime } from '../system/time.ts';
import { cell, report } from '../verbs/system/report.ts';

const MARK = 'dcl accounting, format 1';
const RECORD = v.object({
  ...v.entriesFromList(['user', 'queue', 'job'], v.string()),
  ...v.entriesFromList(
    ['entry', 'pid', 'status', 'start', 'finish', 'cpuTime', 'pageFaults', 'bufferedIo', 'directIo', 'peakSize'],
    v.number(),
  ),
});

type JobRecord = v.InferOutput<typeof RECORD>;

function filePath(): string {
  return `${stateFolder()}/accounting.log`;
}

export function recordJob(process: Process, job: Pick<JobRecord, 'queue' | 'job' | 'entry' | 'status'>): void {
  const { facts } = ownEntry(process);
  const record: JobRecord = {
    ...job,
    user: userName(),
    pid: process.pid,
    start: process.loginTime,
    finish: Date.now(),
    cpuTime: facts.cpuTime,
    pageFaults: facts.pageFaults,
    bufferedIo: facts.io?.buffered ?? 0,
    directIo: facts.io?.direct ?? 0,
    peakSize: facts.memory('VmHWM'),
  };
  const descriptor = openSync(native(filePath()), 'a', 0o600);
  try {
    // The line feed comes first, so that a line which a kill has torn spoils no other.
    withFileLock(descriptor, () =>
      appendFileSync(descriptor, `${fstatSync(descriptor).size ? '' : MARK}\n${JSON.stringify(record)}`, 'latin1'),
    );
  } finally {
    closeSync(descriptor);
  }
}

function* records(): Iterable<JobRecord> {
  if (!fileStatus(filePath())?.size) return;
  const file = openRecords({ path: filePath() });
  try {
    if (file.read() !== MARK) throw CLI.FORMAT.with(filePath());
    for (let line = file.read(); line !== null; line = file.read()) {
      const record = parseStored(RECORD, line);
      if (record) yield record;
    }
  } finally {
    file.close();
  }
}

/** A list that begins with a hyphen names those to leave out. */
function isChosen(command: Command, record: JobRecord): boolean {
  const { user, queue, job, entry, status, finish } = record;
  const fields = {
    USER: user,
    QUEUE: queue,
    JOB: job,
    ENTRY: `${entry}`,
    STATUS: hex(status),
    TYPE: 'PROCESS',
    PROCESS: 'BATCH',
  };
  const time = fromHostTime(finish);
  if (time < (command.time('SINCE') ?? time) || time >= (command.time('BEFORE') ?? time + 1)) return false;
  return Object.entries(fields).every(([label, value]) => {
    const listed = command
      .values(label)
      .map((each) => (label === 'STATUS' && each !== '-' ? each.padStart(8, '0') : each));
    return listed.length === 0 || listed.includes(value) !== (listed[0] === '-');
  });
}

const timeText = (hostTime: number): string => formatTime(fromHostTime(hostTime));

function* fullLines(record: JobRecord): Iterable<string> {
  const pair = (left: string, one: string, right: string, other: string): string =>
    `${left.padEnd(19)}${one.padEnd(18)}${right.padEnd(19)}${other}`;
  const figures = (left: string, one: number, right: string, other: number): string =>
    `${cell(left, one, 29).padEnd(37)}${cell(right, other, 29)}`;
  yield* ['', 'BATCH Process Termination', '-------------------------'];
  yield pair('Username:', record.user, 'Start time:', timeText(record.start));
  yield pair('Process ID:', hex(record.pid), 'Finish time:', timeText(record.finish));
  yield pair('Queue entry:', `${record.entry}`, 'Elapsed time:', formatDelta(record.finish - record.start));
  yield pair('Final status code:', hex(record.status), 'Processor time:', formatDelta(record.cpuTime));
  yield `Queue name:        ${record.queue}`;
  yield `Job name:          ${record.job}`;
  yield `Final status text: ${messageFor(record.status).formatLine()}`;
  yield figures('Page faults:', record.pageFaults, 'Direct IO:', record.directIo);
  yield figures('Peak working set:', blocks(record.peakSize), 'Buffered IO:', record.bufferedIo);
}

export const accounting: Utility = report(function* (command) {
  if (!command.has('FULL'))
    yield* ['     Date / Time      Type     Subtype     Username      ID     Source   Status', '-'.repeat(80)];
  for (const record of records()) {
    if (!isChosen(command, record)) continue;
    const { finish, user, pid, status } = record;
    if (command.has('FULL')) yield* fullLines(record);
    else
      yield `${timeText(finish).slice(0, -3)} PROCESS BATCH       ${user.padEnd(12)} ${hex(pid)} ${nodeName().padEnd(8)} ${hex(status)}`;
  }
});

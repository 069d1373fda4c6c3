/** SHOW SYSTEM, SHOW USERS, SHOW CPU and SHOW TIME. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { formatOwner, nodeName, parseOwner } from '../../process/identity.ts';
import { allProcesses, ownEntry, type ProcessEntry } from '../../process/information/process-table.ts';
import { requireThisNode, VMS_VERSION } from '../../process/information/system-items.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { hex, upcase } from '../../system/bytes.ts';
import { processorName, processors, uptime } from '../../system/facts/machine.ts';
import { formatDelta, formatTime, now } from '../../system/time.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { identification, report } from './report.ts';

type Test = (entry: ProcessEntry) => boolean;

const KINDS: Record<string, Test> = {
  BATCH: ({ mode }) => mode === 'BATCH',
  INTERACTIVE: ({ member, mode }) => (member?.mode ?? mode) === 'INTERACTIVE',
  NETWORK: () => false,
  OTHER: ({ member, mode }) => (member?.mode ?? mode) === 'OTHER',
  SUBPROCESS: ({ isSubprocess }) => isSubprocess,
};

/** Any of the kinds that are named, or all if none is; but none of those that are negated. */
function ofChosenKind(command: Command): Test {
  const flagged = (flag: boolean): Test[] =>
    Object.entries(KINDS).flatMap(([name, test]) => (command.defines(name) && command.flag(name) === flag ? test : []));
  const wanted = flagged(true);
  const unwanted = flagged(false);
  return (entry) =>
    (wanted.length === 0 || wanted.some((test) => test(entry))) && !unwanted.some((test) => test(entry));
}

function matchesAny(text: string, patterns: string[]): boolean {
  return patterns.length === 0 || patterns.some((pattern) => matchesWildcard(upcase(text), upcase(pattern)));
}

function selectedProcesses(command: Command, process: Process): ProcessEntry[] {
  const pid = identification(command);
  const owner = command.has('OWNER_UIC') ? ownerIn(command, process) : undefined;
  const names = command.values('PROCESS');
  const states = command.values('STATE');
  return allProcesses(process)
    .filter(ofChosenKind(command))
    .filter((entry) => pid === undefined || entry.pid === (pid || process.pid))
    .filter((entry) => !owner || (entry.owner.uid === owner.uid && entry.owner.gid === owner.gid))
    .filter((entry) => matchesAny(entry.name, names) && matchesAny(entry.state, states));
}

function ownerIn(command: Command, process: Process): ProcessEntry['owner'] {
  const uic = command.value('OWNER_UIC');
  return uic === undefined ? ownEntry(process).owner : parseOwner(uic);
}

export const showSystem: Utility = report(function* (command, process) {
  for (const node of command.values('NODE')) requireThisNode(node);
  const entries = selectedProcesses(command, process);
  const listsProcesses = command.flag('PROCESS') !== false && !command.has('GRAND_TOTAL');
  if (command.has('HEADING')) {
    const up = formatDelta(uptime()).slice(0, -3).trimStart().padStart(11);
    yield `OpenVMS ${VMS_VERSION}  on node ${nodeName()}  ${formatTime(now())}  Uptime ${up}`;
    if (listsProcesses) yield '  Pid    Process Name    State  Pri      I/O       CPU       Page flts  Pages';
  }
  if (command.has('GRAND_TOTAL')) yield `Grand total of ${entries.length} process${entries.length === 1 ? '' : 'es'}.`;
  for (const entry of listsProcesses ? entries : []) {
    yield processRow(entry);
    if (command.has('FULL')) {
      const size = `${Math.round(entry.facts.memory('VmRSS') / 1024)}Kb`;
      yield `         ${formatOwner(entry.owner).padEnd(56)} ${size.padStart(13)}`;
    }
    if (command.has('IMAGE') && entry.imageName) yield `         ${entry.imageName}`;
  }
});

/** A figure too wide for its column keeps a blank before it, and is given in thousands, millions and so on. */
function column(count: number | undefined, width: number): string {
  let text = `${count ?? ''}`;
  for (let power = 1; text.length >= width; power++)
    text = `${Math.round((count ?? 0) / 1000 ** power)}${' KMGTP'[power]}`;
  return text.padStart(width);
}

function processRow(entry: ProcessEntry): string {
  const { io, cpuTime, pageFaults, residentPages } = entry.facts;
  const kind = entry.isSubprocess ? 'S' : entry.mode === 'BATCH' ? 'B' : '';
  return [
    `${hex(entry.pid)} ${entry.name.padEnd(15)} ${entry.state.padEnd(5)}`,
    column(entry.priority, 5),
    column(io && io.buffered + io.direct, 9),
    formatDelta(cpuTime),
    column(pageFaults, 10),
    column(residentPages, 7),
    kind.padStart(3),
  ].join('');
}

/** This job, the batch jobs, and one process for each other terminal: the one that leads its session. */
function logins(process: Process): ProcessEntry[] {
  const ownTerminal = ownEntry(process).facts.terminal;
  return allProcesses(process).filter((entry) => {
    if (entry.member) return entry.member.mode !== 'OTHER';
    const { terminal, leadsSession } = entry.facts;
    return entry.mode === 'BATCH' || (leadsSession && terminal !== 0 && terminal !== ownTerminal);
  });
}

export const showUsers: Utility = report(function* (command, process) {
  for (const node of command.values('NODE')) requireThisNode(node);
  // A name is taken as the start of one.
  const patterns = command.values('USERS').map((name) => `${name}*`);
  const entries = logins(process)
    .filter(ofChosenKind(command))
    .filter(({ userName }) => matchesAny(userName, patterns));
  const users = [...new Set(entries.map(({ userName }) => userName))].sort();
  const isFull = command.has('FULL');
  if (command.has('HEADING')) {
    yield `      OpenVMS User Processes at ${formatTime(now())}`;
    yield `    Total number of users = ${users.length},  number of processes = ${entries.length}`;
    yield '';
    yield isFull
      ? ' Username  Node   Process Name    PID     Terminal'
      : ' Username  Node     Interactive  Subprocess   Batch';
  }
  for (const user of users) {
    const own = entries.filter(({ userName }) => userName === user);
    const start = ` ${user.padEnd(10)} ${nodeName().padEnd(6)}`;
    yield* isFull ? own.map((entry) => start + loginRow(entry, nodeName().length === 6)) : [start + counts(own)];
  }
});

function loginRow({ name, pid, terminal, member, mode }: ProcessEntry, needsBlank: boolean): string {
  const place = member?.parent ? `(subprocess of ${hex(member.parent.pid)})` : mode === 'BATCH' ? '(Batch)' : terminal;
  return `${`${needsBlank ? ' ' : ''}${name}`.padEnd(13)} ${hex(pid)}  ${place}`;
}

function counts(entries: ProcessEntry[]): string {
  const masters = entries.filter(({ isSubprocess }) => !isSubprocess);
  const batch = masters.filter(({ mode }) => mode === 'BATCH').length;
  const cell = (count: number, width: number): string => `${count || ''}`.padStart(width);
  return (cell(masters.length - batch, 11) + cell(entries.length - masters.length, 12) + cell(batch, 8)).trimEnd();
}

export const showCpu: Utility = report(() => {
  const set = (label: string, numbers: number[]): string => `   ${label.padEnd(21)}${numbers.join(',')}`;
  return [
    '',
    `System: ${nodeName()}, ${processorName()}`,
    '',
    'CPU ownership sets:',
    set('Active', processors('online')),
    set('Configure', processors('present')),
    '',
    'CPU state sets:',
    set('Potential', processors('possible')),
  ];
});

export const showTime: Utility = (_, process) => {
  process.print(`  ${formatTime(now()).slice(0, -3)}`);
  return CLI.NORMAL.status;
};

/**
 * The system's processes: those of this job, and all the host's others under their own PIDs.
 *
 * The processes of a job live in one Node, so they share its figures for time, memory and I/O. A host process is
 * interactive if it has a terminal and detached if not, and is never a subprocess.
 */

import { TERMINAL_NAME } from '../../files/names/spec.ts';
import { SS } from '../../generated/messages/ss.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { HostProcess, hostPids } from '../../system/facts/host-process.ts';
import { host } from '../../system/host.ts';
import { quoted } from '../../system/quoting.ts';
import { fromHostTime, type Time } from '../../system/time.ts';
import { currentOwner, type Owner, userName } from '../identity.ts';
import { MAXIMUM_PROCESS_NAME } from '../job/job.ts';
import { PRIVILEGES, privilegesOf } from '../privileges.ts';
import type { Process } from '../process.ts';

export const DEFAULT_PRIORITY = 4;
export const HIGHEST_PRIORITY = 15;

/** The niceness for each of VMS's base priorities from 0 to 15. */
export const NICENESS = [19, 15, 10, 5, 0, -2, -4, -6, -8, -10, -12, -14, -16, -18, -19, -20];

const STATES: Record<string, string> = { R: 'COM', D: 'MWAIT', T: 'SUSP', t: 'SUSP' };

/** One process, as another sees it at one moment. */
export class ProcessEntry {
  private look: HostProcess | undefined;

  /** `member` is given for a process of this job. */
  constructor(
    readonly viewer: Process,
    readonly member: Process | undefined,
    look?: HostProcess,
  ) {
    this.look = look;
  }

  get facts(): HostProcess {
    this.look ??= HostProcess.find(host.pid);
    if (!this.look) throw SS.NONEXPR;
    return this.look;
  }

  get pid(): number {
    return this.member?.pid ?? this.facts.pid;
  }

  /** A host process chooses its own name, which must not be able to drive the terminal. */
  get name(): string {
    return this.member?.name ?? this.facts.name.slice(0, MAXIMUM_PROCESS_NAME).replace(/[^ -~\x80-\xff]/g, '?');
  }

  get owner(): Owner {
    return this.member ? currentOwner() : this.facts.owner;
  }

  get userName(): string {
    return userName(this.owner.uid);
  }

  get mode(): Process['mode'] {
    if (this.member) return this.member.shownMode;
    if (this.facts.terminal) return 'INTERACTIVE';
    return /^BATCH_\d+$/.test(this.facts.name) ? 'BATCH' : 'OTHER';
  }

  get isSubprocess(): boolean {
    return this.member?.parent !== undefined;
  }

  get state(): string {
    const { member } = this;
    if (member === this.viewer) return 'CUR';
    if (member) return member.interrupts.isSuspended ? 'SUSP' : member.subprocesses.size > 0 ? 'HIB' : 'LEF';
    return STATES[this.facts.state] ?? (this.facts.terminal ? 'LEF' : 'HIB');
  }

  get priority(): number {
    const { nice } = this.facts;
    // Any niceness at all counts as a step away from the default.
    return nice > 0 ? NICENESS.findLastIndex((each) => each >= nice) : NICENESS.findIndex((each) => each <= nice);
  }

  /** With its colon; empty for a process that has none, as a subprocess never does. */
  get terminal(): string {
    if (this.member) return this.member.mode === 'INTERACTIVE' && !this.isSubprocess ? `${TERMINAL_NAME}:` : '';
    return terminalNamed(this.facts.terminal);
  }

  get loginTime(): Time {
    return fromHostTime(this.member?.loginTime ?? this.facts.started);
  }

  /** Empty within DCL, and where the host will not say. */
  get imageName(): string {
    return this.member?.imageName ?? this.specOf(this.facts.path('exe'));
  }

  get defaultDirectory(): string | undefined {
    if (this.member) return this.member.files.defaultText;
    const path = this.facts.path('cwd');
    return path && this.specOf(`${path}/`).replace(/\.;$/, '');
  }

  get privileges(): string[] {
    const held = this.member && privilegesOf(this.member);
    return held ? PRIVILEGES.filter((name) => held.has(name)) : this.authorizedPrivileges;
  }

  get authorizedPrivileges(): string[] {
    return this.member || this.owner.uid === 0 ? PRIVILEGES : ['TMPMBX', 'NETMBX'];
  }

  private specOf(path: string | undefined): string {
    const { files } = this.viewer;
    return path?.startsWith('/') ? files.format(files.parse(quoted(path)).spec) : '';
  }
}

/** By the host's device number; empty for none. */
export function terminalNamed(device: number): string {
  const isPseudo = ((device >> 8) & 0xfff) >= 136;
  return device === 0 ? '' : `${isPseudo ? 'PTA' : 'TTA'}${(device & 0xff) | ((device >>> 12) & 0xfff00)}:`;
}

export function ownEntry(process: Process): ProcessEntry {
  return new ProcessEntry(process, process);
}

/** Every PID, in order. */
export function allPids({ job }: Process): number[] {
  return [...new Set([...hostPids(), ...job.processes.map(({ pid }) => pid)])].sort((a, b) => a - b);
}

export function entryFor(viewer: Process, pid: number): ProcessEntry | undefined {
  const member = pid === 0 ? viewer : viewer.job.find(pid);
  if (member) return new ProcessEntry(viewer, member);
  const look = HostProcess.find(pid);
  return look && new ProcessEntry(viewer, undefined, look);
}

export function allProcesses(viewer: Process): ProcessEntry[] {
  return allPids(viewer).flatMap((pid) => entryFor(viewer, pid) ?? []);
}

/** As on VMS, names are sought only among the processes of one's own group. This job's come first. */
export function namesakes(viewer: Process, name: string): ProcessEntry[] {
  const member = viewer.job.find(name);
  if (member) return [new ProcessEntry(viewer, member)];
  const { gid } = currentOwner();
  return allProcesses(viewer).filter((entry) => upcase(entry.name) === upcase(name) && entry.owner.gid === gid);
}

/** A PID is written in hexadecimal. Nothing at all, like 0, means the process that asks. */
export function parsePid(text: string): number | undefined {
  const digits = /^(?:%X)?([\dA-F]{0,8})$/i.exec(trim(text))?.[1];
  return digits === undefined ? undefined : Number.parseInt(digits || '0', 16);
}

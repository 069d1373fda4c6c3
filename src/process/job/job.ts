/**
 * A job: the process that `dcl` starts with and all its subprocesses, which live in the same Node and share a terminal.
 *
 * One process is attached to the terminal. While it waits for subprocesses (a SPAWN, the segments of a pipeline), they
 * have the terminal through it, and so on down. Any other process is in the background.
 */
import { SS } from '../../generated/messages/ss.ts';
import type { Attention } from '../../terminal/terminal.ts';
import { userName } from '../identity.ts';
import type { Process } from '../process.ts';

export const MAXIMUM_PROCESS_NAME = 15;

/** Linux's PIDs lie below this. A subprocess's is a multiple of it, plus the PID of the Node that it lives in. */
export const HOST_PID_LIMIT = 1 << 22;
export const MAXIMUM_SUBPROCESSES = 511;

export class Job {
  private attached: Process;
  private readonly members = new Map<number, Process>();
  /** The subprocesses that their owners are waiting for. */
  private readonly awaited = new Set<Process>();
  /** The SPAWN and ATTACH commands that wait for the terminal. After Ctrl/Y a process may have two. */
  private readonly lenders: { process: Process; wake: () => void }[] = [];
  private serial = 0;

  constructor(readonly master: Process) {
    this.attached = master;
    this.add(master);
  }

  /** The live processes, oldest first. */
  get processes(): Process[] {
    return [...this.members.values()];
  }

  /** By PID, or by exact name. */
  find(wanted: number | string): Process | undefined {
    return typeof wanted === 'number' ? this.members.get(wanted) : this.processes.find(({ name }) => name === wanted);
  }

  subprocessesOf(owner: Process): Process[] {
    return this.processes.filter(({ parent }) => parent === owner);
  }

  /** Throws unless a process may take this name. */
  checkName(name: string): void {
    if (name === '' || name.length > MAXIMUM_PROCESS_NAME) throw SS.IVLOGNAM;
    if (this.find(name)) throw SS.DUPLNAM;
  }

  /** The user's name and the lowest number that is free: SMITH_1. */
  newName(): string {
    const user = userName();
    const taken = new Set(this.processes.map(({ name }) => name));
    for (let number = 1; ; number++) {
      const name = `${user.slice(0, MAXIMUM_PROCESS_NAME - `_${number}`.length)}_${number}`;
      if (!taken.has(name)) return name;
    }
  }

  get isFull(): boolean {
    return this.members.size > MAXIMUM_SUBPROCESSES;
  }

  /** For a job that is not full. PIDs are used in turn, so that one is not soon seen again. */
  newPid(): number {
    for (;;) {
      this.serial = (this.serial % MAXIMUM_SUBPROCESSES) + 1;
      const pid = this.serial * HOST_PID_LIMIT + this.master.pid;
      if (!this.members.has(pid)) return pid;
    }
  }

  add(process: Process): void {
    this.members.set(process.pid, process);
  }

  /** If the process had the terminal to itself, its owner gets it back. */
  remove(process: Process): void {
    this.members.delete(process.pid);
    this.awaited.delete(process);
    if (this.attached === process && process.parent) this.attach(process.parent);
  }

  hasTerminal(process: Process): boolean {
    if (process === this.attached) return true;
    return process.parent !== undefined && this.awaited.has(process) && this.hasTerminal(process.parent);
  }

  /** Says whether a subprocess's owner is waiting for it. */
  setAwaited(process: Process, isAwaited: boolean): void {
    if (isAwaited && this.members.has(process.pid)) this.awaited.add(process);
    else this.awaited.delete(process);
  }

  /** Gives a process the terminal, which ends its SPAWN or ATTACH command. */
  attach(process: Process): void {
    this.attached = process;
    this.lenders.findLast((lender) => lender.process === process)?.wake();
  }

  /** Runs `wait`, giving it a promise that settles when the terminal is next attached to the process. */
  async lendTerminal<Result>(process: Process, wait: (returned: Promise<void>) => Promise<Result>): Promise<Result> {
    const lender = { process, wake() {} };
    const returned = new Promise<void>((resolve) => {
      lender.wake = resolve;
    });
    this.lenders.push(lender);
    try {
      return await wait(returned);
    } finally {
      this.lenders.splice(this.lenders.indexOf(lender), 1);
    }
  }

  /** ATTACH: gives the terminal to another process, and waits until it comes back. */
  passTerminal(from: Process, to: Process): Promise<void> {
    return this.lendTerminal(from, (returned) => {
      this.attach(to);
      return from.interrupts.waitFor(returned);
    });
  }

  isWaitingForTerminal(process: Process): boolean {
    return this.lenders.some((lender) => lender.process === process);
  }

  /** A hang-up ends the whole job. A key goes to the attached process, unless one that it waits for has a use for it. */
  raise(attention: Attention): boolean {
    if (attention === 'HANGUP') {
      for (const { interrupts } of this.processes) interrupts.raise(attention);
      return true;
    }
    const takers = [...this.awaited].filter((process) => this.hasTerminal(process) && takes(process, attention));
    return (takers.at(-1) ?? this.attached).interrupts.raise(attention);
  }
}

function takes({ interrupts, cli }: Process, attention: Attention): boolean {
  if (interrupts.isSuspended) return false;
  if (attention === 'CONTROL_T' || (attention === 'CONTROL_C' && interrupts.onControlC)) return true;
  return !interrupts.controlY || cli.takesControlY;
}

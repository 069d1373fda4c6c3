import type { CommandTable } from '../cld/table.ts';
import { fileCondition } from '../files/host-errors.ts';
import { FileSystem } from '../files/names/file-system.ts';
import { CLI } from '../generated/messages/cli.ts';
import { flushAllWriters } from '../rms/writer.ts';
import { hex } from '../system/bytes.ts';
import {
  ALL_PARTS,
  type Condition,
  type MessageFile,
  type MessageParts,
  type Status,
  SUCCESS,
  severityOf,
  shown,
  succeeded,
} from '../system/condition.ts';
import { bootTime } from '../system/facts/machine.ts';
import { host } from '../system/host.ts';
import type { LogicalNames } from '../system/logicals/names.ts';
import { ensuring, type Waitable } from '../system/streams.ts';
import { Symbols } from '../system/symbols.ts';
import { fromHostTime, type Time } from '../system/time.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { userName } from './identity.ts';
import { Interrupts } from './interrupts.ts';
import { Job } from './job/job.ts';
import type { Subprocess } from './job/subprocess.ts';
import { Streams } from './streams/streams.ts';

/** What a command level shows of itself, to F$ENVIRONMENT and the like. */
export interface CommandLevel {
  /** The full specification of the procedure; empty at the prompt. */
  readonly procedureName: string;
  /** SET ON, and the lowest severity that the ON action covers. */
  readonly checksStatus: boolean;
  readonly onSeverity: number;
  onControlY: string | undefined;
  /** Counts the GOTO and EXIT commands that the level has run. */
  readonly transfers: number;
}

/** DCL, as a utility sees it. */
export interface CommandInterpreter {
  readonly level: CommandLevel;
  /** Whether Ctrl/Y leads somewhere in this process: to an ON CONTROL_Y, or to a prompt of its own. */
  readonly takesControlY: boolean;
  /** Runs a command to its end, a procedure too, as if it had been typed. Returns $STATUS. */
  execute(command: string): Promise<Status>;
  /** The same for any work: DCL prints a condition that it throws, and runs a procedure that it starts. */
  perform(work: () => Waitable<Status>): Promise<Status>;
  /** For use within `perform`: starts a command whose apostrophes have been substituted already. */
  run(command: string): Waitable<Status>;
  /** Reads and runs commands from SYS$INPUT until it ends or the process logs out. */
  converse(): Promise<Status>;
  /** Gives a new process an interpreter of its own. */
  startIn(process: Process): CommandInterpreter;
}

export interface ProcessOptions {
  terminal: Terminal;
  logicals: LogicalNames;
  commandTable: CommandTable;
  /** The owner, for a subprocess. */
  parent?: Process;
  pid?: number;
}

/** One VMS process: all that a command can see or change. Several may live in one host process. */
export class Process {
  readonly terminal: Terminal;
  readonly logicals: LogicalNames;
  readonly commandTable: CommandTable;
  readonly parent: Process | undefined;
  readonly pid: number;
  readonly job: Job;
  readonly symbols = new Symbols();
  readonly interrupts = new Interrupts();
  /** Those that are alive. They end when this process does. */
  readonly subprocesses = new Set<Subprocess>();
  readonly files: FileSystem;
  readonly streams: Streams;
  /** Set by the interpreter when it starts. */
  cli!: CommandInterpreter;

  status: Status = CLI.NORMAL.status;
  mode: 'INTERACTIVE' | 'BATCH' | 'OTHER' = 'INTERACTIVE';
  /** Set for a command or procedure that the host has started with no terminal anywhere, as cron does. */
  isUnattended = false;
  /** Set for a login that may run only its procedure, and for the subprocesses that this starts. */
  isCaptive = false;
  /** The levels that do not count: 1 in a batch job, whose procedure is at depth 0. */
  baseDepth = 0;
  messageParts: MessageParts = { ...ALL_PARTS };
  /** From SET MESSAGE. */
  messageFile: MessageFile | undefined;
  readonly verify = { procedure: false, image: false, prefix: '' };
  prompt = '$ ';
  /** The last warning or error that was printed, for HELP/MESSAGE. */
  lastFailure: Condition | undefined;
  /** The image that is running; empty within DCL. */
  imageName = '';
  /** LIB$DO_COMMAND: what DCL is to run when the image has ended. */
  chainedCommand: string | undefined;
  /** Set by LOGOUT or a hang-up: no more commands are run. */
  isLoggedOut = false;
  /** Whether the line that LOGOUT prints has been written. */
  hasSignedOff = false;
  /** A host time stamp. */
  readonly loginTime = Date.now();
  private givenName: string | undefined;
  private readonly exitHandlers: (() => Waitable<void>)[] = [];

  constructor({ terminal, logicals, commandTable, parent, pid = host.pid }: ProcessOptions) {
    this.terminal = terminal;
    this.logicals = logicals;
    this.commandTable = commandTable;
    this.parent = parent;
    this.pid = pid;
    this.job = parent?.job ?? new Job(this);
    this.files = new FileSystem(logicals);
    this.streams = new Streams(this);
    this.symbols.reserve('$STATUS', () => `%X${hex(this.status)}`);
    this.symbols.reserve('$SEVERITY', () => `${severityOf(this.status)}`);
    this.symbols.set('$RESTART', 'FALSE', 'global');
  }

  get name(): string {
    return this.givenName ?? userName().slice(0, 15);
  }

  set name(name: string) {
    this.givenName = name;
  }

  /** What F$MODE says. An unattended process still reads its standard input as SYS$COMMAND. */
  get shownMode(): Process['mode'] {
    return this.mode === 'INTERACTIVE' && this.job.master.isUnattended ? 'OTHER' : this.mode;
  }

  get isInImage(): boolean {
    return this.imageName !== '';
  }

  /** The time that one of the keywords BOOT, JOB_LOGIN and LOGIN stands for. */
  timeOfEvent(word: string): Time | undefined {
    if (word === 'BOOT') return fromHostTime(bootTime());
    if (word === 'JOB_LOGIN') return fromHostTime(this.job.master.loginTime);
    return word === 'LOGIN' ? fromHostTime(this.loginTime) : undefined;
  }

  /** Writes a line to SYS$OUTPUT. */
  print(line = ''): void {
    this.streams.output.put(line);
  }

  /**
   * Prints a message, and returns its status marked as shown. On VMS a message goes to SYS$OUTPUT, and all but a
   * success to SYS$ERROR too if that is another file. While both are the terminal, failures use standard error.
   * The lines of a `preface`, such as a compiler's excerpt of the source, go wherever the message does.
   */
  signal(condition: Condition, preface: readonly string[] = []): Status {
    if (!succeeded(condition.status)) this.lastFailure = condition;
    const message = condition.format(this.messageParts);
    const lines = message.length > 0 ? [...preface, ...message] : message;
    const { output, error } = this.streams;
    const isOneFile = output === error || (output.isTerminal && error.isTerminal);
    const single = isOneFile && !succeeded(condition.status) ? error : output;
    for (const stream of isOneFile || severityOf(condition.status) === SUCCESS ? [single] : [output, error]) {
      try {
        for (const line of lines) stream.put(line);
      } catch (thrown) {
        // The failure may be that very file's, and must still be heard.
        const all = [...(isOneFile ? lines : []), ...fileCondition(thrown).format(this.messageParts)];
        for (const line of all) this.streams.terminal.error.put(line);
      }
    }
    return shown(condition.result);
  }

  /** Runs a utility as an image: with the user-mode logical names, which end when it does. */
  runImage<Result>(name: string, run: () => Waitable<Result>): Waitable<Result> {
    const { imageName, interrupts } = this;
    const start = (): Waitable<Result> => {
      this.streams.openUserFiles();
      return run();
    };
    this.imageName = name;
    flushAllWriters();
    return ensuring(start, () => {
      this.imageName = imageName;
      interrupts.onControlC = undefined;
      interrupts.progress = undefined;
      interrupts.failWith(undefined);
      this.logicals.runDown();
      this.streams.closeRedirections();
    });
  }

  /** User-mode names that no image has used end when a procedure starts or exits. */
  dropUserNames(): void {
    if (!this.isInImage) this.logicals.runDown();
  }

  /** Registers something to be done when the process ends. The last registered is done first. */
  onExit(handler: () => Waitable<void>): void {
    this.exitHandlers.push(handler);
  }

  /** Ends the process. A file that cannot be finished makes its status a failure. */
  async runDown(): Promise<void> {
    await Promise.all([...this.subprocesses].map((subprocess) => subprocess.stop()));
    for (const handler of [() => this.streams.closeRedirections(true), ...this.exitHandlers.splice(0)].reverse()) {
      try {
        await handler();
      } catch (thrown) {
        this.status = this.signal(fileCondition(thrown));
      }
    }
  }
}

/** The parts of a process's context that SPAWN can be told not to copy. */
export type Heritage = 'symbols' | 'logicalNames' | 'keypad';

export interface Inheritance<State> {
  /** Makes a subprocess's state from its owner's. */
  copy(state: State, subprocess: Process): State;
  /** `keypad`, for state that SPAWN/NOKEYPAD leaves behind. */
  partOf?: Heritage;
}

const bequests: ((owner: Process, subprocess: Process, withheld: readonly Heritage[]) => void)[] = [];

/**
 * State that a feature keeps for each process, made on first use: `const streams = perProcess(() => new Map())`.
 * A subprocess starts afresh, unless `inheritance` is given.
 */
export function perProcess<State>(
  create: (process: Process) => State,
  inheritance?: Inheritance<State>,
): (process: Process) => State {
  const states = new WeakMap<Process, State>();
  if (inheritance) {
    bequests.push((owner, subprocess, withheld) => {
      if (!states.has(owner) || withheld.some((part) => part === inheritance.partOf)) return;
      states.set(subprocess, inheritance.copy(states.get(owner) as State, subprocess));
    });
  }
  return (process) => {
    if (!states.has(process)) states.set(process, create(process));
    return states.get(process) as State;
  };
}

/** Copies all the `perProcess` state that is inherited. */
export function inheritState(owner: Process, subprocess: Process, withheld: readonly Heritage[]): void {
  for (const bequeath of bequests) bequeath(owner, subprocess, withheld);
}

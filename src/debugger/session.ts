/** One debugging session: its settings, the program if there is one, and what the commands remember. */
import type { FileEntry } from '../files/entry.ts';
import { DEBUG } from '../generated/messages/debug.ts';
import type { Invocation } from '../image/invocation.ts';
import type { Process } from '../process/process.ts';
import type { Condition } from '../system/condition.ts';
import { NULL_DEVICE, type RecordInput, type Waitable } from '../system/streams.ts';
import { Console } from './console.ts';
import { Eventpoints } from './eventpoints.ts';
import type { Motion, Stop } from './gdb/gdb.ts';
import type { Operand } from './language/operand.ts';
import type { Dialect, PathStep } from './language/syntax.ts';
import { descriptorInput, Feeder } from './program/input.ts';
import { Program } from './program/program.ts';
import { ScreenMode } from './screen/screen-mode.ts';
import { Settings } from './settings.ts';
import { Sources } from './sources.ts';

/** What DEFINE, DECLARE or FOR has given a name. */
export interface Definition {
  readonly kind: 'ADDRESS' | 'VALUE' | 'COMMAND';
  readonly operand?: Operand;
  readonly command?: string;
}

/** A command procedure's parameters, and the definitions that its local ones hide. */
export interface Parameters {
  readonly count: number;
  readonly undeclared: string[];
  readonly hidden: Map<string, Definition | undefined>;
}

/** Milliseconds before a running program is first looked at, by when most steps are over, and at most between looks. */
const FIRST_PAUSE = 8;
const LONGEST_PAUSE = 32;

/** The result, or undefined if it has not come in time. */
function within<Result>(milliseconds: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), milliseconds);
    work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

export class Session {
  readonly settings = new Settings();
  readonly console: Console;
  readonly sources = new Sources(this);
  readonly eventpoints = new Eventpoints(this);
  readonly screen: ScreenMode;
  readonly definitions = new Map<string, Definition>();
  program: Program | undefined;
  /** What RERUN runs. */
  lastRun: { image: FileEntry; invocation: Invocation } | undefined;
  /** SET SCOPE's list. Without one, names are sought from the call that `currentScope` numbers. */
  scopes: readonly (readonly PathStep[])[] | undefined;
  currentScope = 0;
  lastPlace: Operand | undefined;
  lastValue: Operand | undefined;
  /** The one that the program is stopped at. */
  exception: Condition | undefined;
  parameters: Parameters | undefined;
  /** How many are in progress. */
  loops = 0;
  /** Runs a line of commands. The interpreter sets it. */
  execute!: (line: string) => Promise<void>;
  private abortion = new AbortController();
  private feeder: Feeder | undefined;
  private isRunning = false;

  constructor(
    readonly process: Process,
    readonly isKept: boolean,
  ) {
    this.console = new Console(this);
    this.screen = new ScreenMode(this);
  }

  get dialect(): Dialect {
    return { isFortran: this.settings.isFortran, radix: this.settings.radix.input };
  }

  get isAborted(): boolean {
    return this.abortion.signal.aborted;
  }

  needProgram(): Program {
    if (!this.program) throw DEBUG.NOPROCESSES;
    return this.program;
  }

  /** Makes Ctrl/C end the next command, rather than the session. */
  armControlC(): void {
    if (this.isAborted) this.abortion = new AbortController();
    this.process.interrupts.onControlC = () => {
      this.abortion.abort(DEBUG.ABORTED);
      if (this.isRunning) this.program?.interrupt();
    };
  }

  async checkpoint(): Promise<void> {
    await this.process.interrupts.checkpoint();
    if (this.isAborted) throw DEBUG.ABORTED;
  }

  /** A wait that Ctrl/C ends, and that Ctrl/Y suspends. */
  async untilAborted<Result>(start: (signal: AbortSignal) => Waitable<Result>): Promise<Result> {
    return this.process.interrupts.wait((signal) => start(AbortSignal.any([signal, this.abortion.signal])));
  }

  async start(image: FileEntry, invocation: Invocation): Promise<Program> {
    await this.endProgram();
    this.console.flush();
    this.program = await Program.start(this.process, image, invocation, this.programInput());
    this.lastRun = { image, invocation };
    return this.program;
  }

  async endProgram(): Promise<void> {
    await this.program?.kill();
    this.feeder?.close();
    this.program = this.feeder = this.lastPlace = this.lastValue = this.exception = undefined;
    this.currentScope = 0;
    this.eventpoints.forget();
    this.sources.forget();
    this.sources.last = undefined;
  }

  /** Lets the program run to its next stop, with the terminal if it is to have it. */
  async letRun(motion: Motion): Promise<Stop> {
    const { process, screen } = this;
    const program = this.needProgram();
    await screen.beforeRun(program);
    if (this.isAborted) throw DEBUG.ABORTED;
    this.console.flush();
    const run = (): Promise<Stop> => this.attend(program, program.resume(motion));
    const lends = process.terminal.interactive && process.job.hasTerminal(process) && !screen.isOn;
    process.terminal.settings.interruptsPrograms = true;
    this.isRunning = true;
    try {
      return await (lends ? process.terminal.lend(run) : run());
    } finally {
      this.isRunning = false;
      screen.collectOutput();
    }
  }

  /** Waits for a stop, and meanwhile sees to the program's input and output where they pass through us. */
  private async attend(program: Program, stopping: Promise<Stop>): Promise<Stop> {
    const early = await within(FIRST_PAUSE, stopping);
    if (early) return early;
    const { feeder, screen } = this;
    const wait = <Result>(work: Promise<Result>) =>
      this.process.interrupts.waitFor(work, { pause: () => program.interrupt() });
    if (!feeder && !screen.isOn) return wait(stopping);
    for (let pause = 1; ; ) {
      const stop = await wait(within(pause, stopping));
      if (stop) return stop;
      const wasBusy = (await screen.serve(program)) || (await feeder?.serve(program.pid));
      pause = wasBusy ? 1 : Math.min(2 * pause, LONGEST_PAUSE);
    }
  }

  private programInput(): RecordInput {
    const { streams, terminal, job } = this.process;
    const { input } = streams;
    if (input.isTerminal && !job.hasTerminal(this.process)) return NULL_DEVICE;
    if (input.isTerminal && terminal.interactive) return descriptorInput(0);
    if (input !== this.console.input && !input.isTerminal) return input;
    this.feeder = new Feeder(() => input.read());
    return descriptorInput(this.feeder.descriptor);
  }
}

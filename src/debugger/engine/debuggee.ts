/** A process under the debugger's control: its program, its eventpoints, and letting it run. */

import type { FileEntry } from '../../files/entry.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import type { Invocation } from '../../image/invocation.ts';
import type { Process } from '../../process/process.ts';
import { NULL_DEVICE, type RecordInput } from '../../system/streams.ts';
import { Eventpoints } from './eventpoints.ts';
import type { Halt } from './events.ts';
import type { Motion, Stop } from './gdb/gdb.ts';
import { descriptorInput, Feeder } from './program/input.ts';
import { startProgram } from './program/launch.ts';
import type { Program } from './program/program.ts';
import { View } from './view.ts';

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

export class Debuggee extends View {
  readonly eventpoints: Eventpoints = new Eventpoints(this);
  /** The process's name. */
  name = this.common.process.name;
  /** What RERUN runs. */
  lastRun: { image: FileEntry; invocation: Invocation } | undefined;
  /** Why it last stopped. Undefined while a request to run it is under way. */
  halt: Halt | undefined = { reason: 'entry' };
  /** Set by `interrupt`, until the request that it ends is over. */
  isInterrupted = false;
  /** A request to run it that nobody may be waiting for. It never fails. */
  activity: Promise<void> | undefined;
  /** While commands are read, the program is not given the terminal. */
  isInBackground = false;
  private feeder: Feeder | undefined;

  async start(image: FileEntry, invocation: Invocation, owner = this.common.process): Promise<Program> {
    await this.endProgram();
    const program = await startProgram(owner, image, invocation, this.programInput(owner));
    this.adopt(program);
    this.lastRun = { image, invocation };
    return program;
  }

  adopt(program: Program): void {
    this.program = program;
    this.lastRun = undefined;
    this.halt = { reason: 'entry' };
    this.sources.imageTime = program.target.image?.status.mtimeMs ?? Infinity;
  }

  /** Ends the program, unless it has been left to go on by itself. */
  async endProgram(): Promise<void> {
    const { program } = this;
    if (this.activity) this.interrupt();
    if (program?.isMoving) await this.activity;
    await program?.kill();
    this.feeder?.close();
    this.program = this.feeder = this.lastPlace = this.lastValue = this.exception = undefined;
    this.currentScope = 0;
    this.eventpoints.forget();
    this.sources.forget();
    this.sources.last = undefined;
    if (program) this.emit({ kind: 'released' });
  }

  /** Ends a GO or a STEP that is under way, with the reason `interrupt`. */
  interrupt(): void {
    if (this.halt || this.isInterrupted) return;
    this.isInterrupted = true;
    this.program?.interrupt();
  }

  /** Lets the program run to its next stop, with the terminal if it is to have it. */
  async letRun(motion: Motion): Promise<Stop> {
    const { process, frontEnd } = this.common;
    const program = this.needProgram();
    await frontEnd.beforeRun(program);
    if (this.common.isAborted) throw DEBUG.ABORTED;
    const run = (): Promise<Stop> => this.attend(program, program.resume(motion));
    const isOurs = !this.isInBackground && program.target.origin !== 'remote' && process.job.hasTerminal(process);
    const lends = isOurs && process.terminal.interactive && !frontEnd.keepsTerminal();
    process.terminal.settings.interruptsPrograms = true;
    try {
      return await (lends ? process.terminal.lend(run) : run());
    } finally {
      frontEnd.afterRun();
    }
  }

  /** Waits for a stop, and meanwhile sees to the program's input and output where they pass through us. */
  private async attend(program: Program, stopping: Promise<Stop>): Promise<Stop> {
    if (this.isInterrupted) program.interrupt();
    const early = await within(FIRST_PAUSE, stopping);
    if (early) return early;
    const { process, frontEnd } = this.common;
    const wait = <Result>(work: Promise<Result>) =>
      process.interrupts.waitFor(work, { pause: () => program.interrupt() });
    if (this.isInBackground) return stopping;
    if (!this.feeder && !frontEnd.keepsTerminal()) return wait(stopping);
    for (let pause = 1; ; ) {
      const stop = await wait(within(pause, stopping));
      if (stop) return stop;
      const wasBusy = (await frontEnd.serve(program)) || (await this.feeder?.serve(program));
      pause = wasBusy ? 1 : Math.min(2 * pause, LONGEST_PAUSE);
    }
  }

  private programInput(process: Process): RecordInput {
    const { frontEnd } = this.common;
    const { input } = process.streams;
    if (input.isTerminal && !process.job.hasTerminal(process)) return NULL_DEVICE;
    if (input.isTerminal && process.terminal.interactive) return descriptorInput(0);
    if (!frontEnd.readsFrom(input) && !input.isTerminal) return input;
    this.feeder = new Feeder(() => input.read());
    return descriptorInput(this.feeder.descriptor);
  }
}

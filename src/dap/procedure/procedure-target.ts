/**
 * Debugs a command procedure. Each line is wrapped as it is compiled, so the interpreter's loop has no test for a
 * debugger. A stop is a line whose promise has not settled.
 */
import { readProcedure, startProcedure } from '../../dcl/calls.ts';
import { conditionOf, type Interpreter } from '../../dcl/interpreter.ts';
import { blockWordOf } from '../../dcl/outline.ts';
import type { Line, Operation, Procedure } from '../../dcl/procedure.ts';
import { readCommand } from '../../dcl/reader.ts';
import type { FileEntry } from '../../files/entry.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { Unwind } from '../../process/interrupts.ts';
import { UNCHANGED } from '../../process/utility.ts';
import { flushAllWriters } from '../../rms/writer.ts';
import type { Status } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import { isTrue } from '../../system/values.ts';
import {
  type Breakpoint,
  FIRST_THREAD,
  type Frame,
  type Listener,
  type Motion,
  type Placement,
  realPath,
  type Stop,
  type StopReason,
  type Target,
  type Thread,
} from '../target.ts';
import { evaluateText, framesOf } from './frames.ts';
import { isStoppable, placeInProcedure } from './listing.ts';

const MAXIMUM_PARAMETERS = 8;

export class ProcedureTarget implements Target {
  private readonly spec: string;
  /** By real path, and then by record. */
  private readonly breakpoints = new Map<string, Map<number, Breakpoint[]>>();
  private readonly realPaths = new WeakMap<Procedure, string>();
  /** It is to stop at the next command that is no deeper than this. */
  private goal: { depth: number; reason: StopReason } | undefined;
  /** While it is stopped: lets it go on, or ends it. */
  private hold: { release(): void; unwind(unwind: Unwind): void } | undefined;
  private running: Promise<void> | undefined;

  constructor(
    private readonly interpreter: Interpreter,
    file: FileEntry,
    private readonly parameters: readonly string[],
    private readonly listener: Listener,
  ) {
    if (parameters.length > MAXIMUM_PARAMETERS) throw CLI.DEFOVF;
    this.spec = quoted(file.path);
    // What is no procedure fails the launch.
    readProcedure(this.spec, interpreter);
    interpreter.wrapLine = (line, procedure, index) => this.wrap(line, procedure, index);
  }

  get isStopped(): boolean {
    return this.hold !== undefined;
  }

  setBreakpoints(path: string, breakpoints: readonly Breakpoint[]): Placement[] {
    const placements = placeInProcedure(this.interpreter.process, path, breakpoints);
    const byRecord = new Map<number, Breakpoint[]>();
    for (const [at, breakpoint] of breakpoints.entries()) {
      const placement = placements[at] as Placement;
      if ('line' in placement)
        byRecord.set(placement.line - 1, [...(byRecord.get(placement.line - 1) ?? []), breakpoint]);
    }
    this.breakpoints.set(realPath(path), byRecord);
    return placements;
  }

  start(stopsOnEntry: boolean): void {
    if (stopsOnEntry) this.goal = { depth: Infinity, reason: 'entry' };
    this.running = this.run();
  }

  resume(motion: Motion): void {
    const { depth, hold } = this;
    const depths = { continue: undefined, stepIn: Infinity, next: depth, stepOut: depth - 1 };
    const wanted = depths[motion];
    this.goal = wanted === undefined ? undefined : { depth: wanted, reason: 'step' };
    this.hold = undefined;
    hold?.release();
  }

  pause(): void {
    this.goal = { depth: Infinity, reason: 'pause' };
  }

  threads(): Thread[] {
    return [{ id: FIRST_THREAD, name: 'DCL' }];
  }

  frames(): Frame[] {
    return framesOf(this.interpreter);
  }

  /** The command runs at the stopped level, and leaves $STATUS as it was. Its output is the procedure's. */
  async command(line: string): Promise<string> {
    const { interpreter } = this;
    const { process, level } = interpreter;
    const { status } = process;
    const { next } = level;
    try {
      await interpreter.execute(line);
    } catch (thrown) {
      if (!(thrown instanceof Unwind)) throw thrown;
      this.abandon(thrown);
      return '';
    }
    flushAllWriters();
    if (interpreter.level === level) process.status = status;
    if (interpreter.level !== level || level.next !== next) {
      // After GOTO or EXIT it stops again, at the command that they lead to.
      this.listener.continued();
      this.resume('stepIn');
    }
    return '';
  }

  async close(): Promise<void> {
    this.interpreter.process.job.raise('HANGUP');
    this.abandon(new Unwind('logout'));
    await this.running;
  }

  private abandon(unwind: Unwind): void {
    this.hold?.unwind(unwind);
    this.hold = undefined;
  }

  private async run(): Promise<void> {
    const { interpreter } = this;
    await interpreter.perform(() => startProcedure(interpreter, this.spec, this.parameters));
    await interpreter.process.runDown();
    this.listener.ended(interpreter.process.status);
  }

  /** Counts command levels and open GOSUBs alike. */
  private get depth(): number {
    const { outerLevels, level } = this.interpreter;
    return outerLevels.reduce((sum, { returns }) => sum + 1 + returns.length, level.returns.length);
  }

  private wrap(line: Line, procedure: Procedure, index: number): Line {
    const { interpreter } = this;
    const { text } = readCommand(procedure.records, index);
    if (!procedure.path || !isStoppable(text)) return line;
    const path = this.realPaths.get(procedure) ?? realPath(procedure.path);
    this.realPaths.set(procedure, path);
    const isBranch = ['THEN', 'ELSE'].includes(blockWordOf(text) ?? '');
    const proceed: Operation = () => (interpreter.process.verify.procedure ? line.echoed() : line.run());
    const run: Operation = () => {
      // Nothing stops within a command from the console, or at a branch that is only being passed over.
      const mayStop = !this.hold && (!isBranch || interpreter.level.entersBranch);
      const stop = mayStop && this.reasonToStop(path, index);
      return stop ? this.stopBefore(proceed, stop) : proceed();
    };
    return { run, echoed: run, next: line.next };
  }

  private reasonToStop(path: string, index: number): Stop | undefined {
    const { goal } = this;
    const here = this.breakpoints.get(path)?.get(index);
    const hit = goal?.reason === 'entry' ? undefined : here?.find((each) => this.holds(each));
    if (hit) return { reason: 'breakpoint', thread: FIRST_THREAD, breakpoint: hit.id };
    return goal && this.depth <= goal.depth ? { reason: goal.reason, thread: FIRST_THREAD } : undefined;
  }

  /** A condition that cannot be evaluated counts as true, as at `DBG>`. */
  private holds({ condition }: Breakpoint): boolean {
    try {
      return condition === undefined || isTrue(evaluateText(this.interpreter, condition));
    } catch (thrown) {
      for (const line of conditionOf(thrown).format()) this.listener.say(line);
      return true;
    }
  }

  private async stopBefore(proceed: Operation, stop: Stop): Promise<Status> {
    const { level } = this.interpreter;
    const { current, next } = level;
    // So an image that is run from the console does not take the data lines of the command that is still to come.
    level.next = current;
    flushAllWriters();
    await new Promise<void>((release, unwind) => {
      this.hold = { release, unwind };
      this.listener.stopped(stop);
    });
    if (this.interpreter.level !== level || level.next !== current) return UNCHANGED;
    Object.assign(level, { current, next });
    return proceed();
  }
}

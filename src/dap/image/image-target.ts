/** Debugs an image, as a client of the debugger's engine. */
import { conditionOf } from '../../dcl/interpreter.ts';
import { Leave } from '../../debugger/command/handlers/handler.ts';
import { Interpreter } from '../../debugger/command/interpreter.ts';
import { isTrue } from '../../debugger/engine/expressions/evaluate.ts';
import {
  type DebugEvent,
  type Debuggee,
  type Eventpoint,
  go,
  type Halt,
  lineTrigger,
  runProgram,
  selectThread,
  setEventpoint,
  step,
  stepOut,
  threadsOf,
} from '../../debugger/engine/index.ts';
import type { FileEntry } from '../../files/entry.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { SS } from '../../generated/messages/ss.ts';
import { findTool } from '../../process/host/tools.ts';
import type { Process } from '../../process/process.ts';
import { quoted } from '../../system/quoting.ts';
import {
  type Breakpoint,
  FIRST_THREAD,
  type Frame,
  type Listener,
  type Motion,
  type Placement,
  realPath,
  type StopReason,
  type Target,
  type Thread,
} from '../target.ts';
import { ThreadView } from './frames.ts';

const REASONS: Record<Exclude<Halt['reason'], 'ended'>, StopReason> = {
  entry: 'entry',
  step: 'step',
  returned: 'step',
  interrupt: 'pause',
  breakpoint: 'breakpoint',
  watchpoint: 'data breakpoint',
  exception: 'exception',
};

/** These need a terminal, or a program other than the one that was launched. */
const REFUSED_COMMANDS = /^(SPAWN|ATTACH|EDIT|RUN|RERUN|CONNECT|DISCONNECT)$/;

/** Unquoted, an argument would lose its case. */
function commandWord(argument: string): string {
  return /^[a-z\d_$.:=/+-]+$/.test(argument) ? argument : quoted(argument);
}

export class ImageTarget implements Target {
  private readonly commands: Interpreter;
  private readonly debuggee: Debuggee;
  /** The editor's breakpoints. Those that were set in the console are not among them. */
  private readonly points = new Map<Eventpoint, { path: string; id: number }>();
  private knownThreads: Thread[] = [{ id: FIRST_THREAD, name: `%TASK ${FIRST_THREAD}` }];
  /** The work that is letting the program run. It never fails. */
  private running: Promise<void> | undefined;
  private motion: Motion | undefined;
  /** Set while the program is interrupted only so that its breakpoints can be changed. */
  private isQuiet = false;
  private onRunning: (() => void) | undefined;
  /** The answer to the command in the console, while one is being gathered. */
  private answer: string[] | undefined;

  constructor(
    process: Process,
    private readonly listener: Listener,
  ) {
    findTool('gdb');
    this.commands = new Interpreter(process, true);
    this.commands.console.diversion = (line) => (this.answer ? this.answer.push(line) : listener.say(line));
    this.commands.vet = (name) => {
      if (REFUSED_COMMANDS.test(name)) throw DEBUG.UNSUPPORTED.with(name, 'the debugger is being run by an editor');
    };
    this.debuggee = this.commands.engine.visible;
    this.commands.engine.subscribe((event) => this.hear(event));
  }

  get isStopped(): boolean {
    return !this.running;
  }

  /** Brings the program as far as its main routine. */
  async load(image: FileEntry, args: readonly string[]): Promise<void> {
    const { debuggee } = this;
    // The editor shows the source itself.
    debuggee.settings.step.source = false;
    this.answer = [];
    try {
      await runProgram(debuggee, image, { commandLine: args.map(commandWord).join(' ') });
      if (debuggee.eventpoints.all.some(({ isInitial }) => isInitial)) await go(debuggee);
    } catch (thrown) {
      await this.commands.close();
      throw thrown;
    }
    for (const line of this.takeAnswer()) if (/^%(?!DEBUG-I-NOTATMAIN)/.test(line)) this.listener.say(line);
  }

  async setBreakpoints(path: string, breakpoints: readonly Breakpoint[]): Promise<Placement[]> {
    const { running, debuggee } = this;
    if (!running) return this.replaceBreakpoints(path, breakpoints);
    this.isQuiet = true;
    debuggee.interrupt();
    await running;
    try {
      return await this.replaceBreakpoints(path, breakpoints);
    } finally {
      this.isQuiet = false;
      if (debuggee.halt?.reason === 'interrupt' && this.motion === 'continue') this.resume('continue', undefined);
      else await this.report();
    }
  }

  start(stopsOnEntry: boolean): void {
    this.drive('continue', async () => {
      if (stopsOnEntry || this.debuggee.halt?.reason !== 'entry') return;
      const point = await this.breakpointHere();
      if (point) this.debuggee.halt = { reason: 'breakpoint', point };
      else await go(this.debuggee);
    });
  }

  resume(motion: Motion, thread: number | undefined): void {
    const { debuggee } = this;
    this.drive(motion, async () => {
      if (motion === 'continue') return go(debuggee);
      if (thread && thread !== debuggee.needProgram().gdb.visibleThread) await selectThread(debuggee, thread);
      if (motion === 'stepOut') return stepOut(debuggee);
      return step(debuggee, 1, { unit: 'LINE', into: motion === 'stepIn', source: false, silent: true });
    });
  }

  pause(): void {
    this.debuggee.interrupt();
  }

  async threads(): Promise<Thread[]> {
    if (this.isStopped && this.debuggee.program?.state === 'stopped') {
      const threads = await this.watched(() => threadsOf(this.debuggee));
      this.knownThreads = threads.map(({ number }) => ({ id: number, name: `%TASK ${number}` }));
    }
    return this.knownThreads;
  }

  frames(thread: number | undefined): Promise<Frame[]> {
    return this.watched(() => new ThreadView(this.debuggee, thread).frames());
  }

  /** A command that lets the program run is answered at once, so that the editor can pause it. */
  async command(line: string): Promise<string> {
    const { commands } = this;
    this.answer = [];
    const hasRun = new Promise<boolean>((resolve) => (this.onRunning = () => resolve(true)));
    const work = commands
      .guarded(() => commands.execute(line))
      .catch(async (thrown) => {
        if (!(thrown instanceof Leave)) throw thrown;
        await commands.close();
      });
    const runs = await Promise.race([hasRun, work.then(() => false)]);
    const answer = this.takeAnswer().join('\n');
    if (runs) {
      this.listener.continued();
      this.drive(undefined, () => work);
    } else if (this.debuggee.program?.state !== 'stopped') {
      setImmediate(() => void this.report());
    }
    return answer;
  }

  async close(): Promise<void> {
    this.isQuiet = true;
    if (this.running) this.commands.engine.abort();
    await this.running;
    await this.commands.close();
  }

  private hear(event: DebugEvent): void {
    if (event.kind === 'running') this.onRunning?.();
  }

  private takeAnswer(): string[] {
    const { answer = [] } = this;
    this.answer = this.onRunning = undefined;
    return answer;
  }

  private drive(motion: Motion | undefined, work: () => Promise<unknown>): void {
    this.motion = motion;
    this.running = work()
      .catch((thrown) => this.complain(thrown))
      .then(() => {
        this.running = undefined;
        return this.isQuiet ? undefined : this.report();
      });
  }

  private complain(thrown: unknown): void {
    this.commands.console.signal(conditionOf(thrown));
  }

  /** gdb may die while the program is stopped, and the next request is then the one to find that out. */
  private async watched<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (thrown) {
      if (conditionOf(thrown).is(DEBUG.ENGINELOST)) {
        this.complain(thrown);
        this.listener.ended(DEBUG.ENGINELOST.status);
      }
      throw thrown;
    }
  }

  private async report(): Promise<void> {
    const { program, halt = { reason: 'interrupt' } } = this.debuggee;
    if (halt.reason === 'ended' || program?.state !== 'stopped') {
      await this.commands.close().catch((thrown) => this.complain(thrown));
      const unfinished = program ? SS.ABORT : SS.NORMAL;
      this.listener.ended(halt.reason === 'ended' ? halt.status : unfinished.status);
      return;
    }
    this.listener.stopped({
      reason: REASONS[halt.reason],
      thread: program.gdb.visibleThread,
      breakpoint: 'point' in halt ? this.points.get(halt.point)?.id : undefined,
      text: halt.reason === 'exception' ? halt.condition.formatLine() : undefined,
    });
  }

  /** GO would pass over one that is on the main routine's first line, where the program stands. */
  private async breakpointHere(): Promise<Eventpoint | undefined> {
    const { pc } = this.debuggee.needProgram();
    const point = [...this.points.keys()].find(({ place, isActive }) => isActive && place === pc);
    return !point?.when || (await isTrue(this.debuggee, point.when.condition)) ? point : undefined;
  }

  private async replaceBreakpoints(path: string, breakpoints: readonly Breakpoint[]): Promise<Placement[]> {
    const { debuggee, points } = this;
    for (const [point, owner] of points) {
      if (owner.path !== path) continue;
      points.delete(point);
      if (debuggee.program?.state === 'stopped') await debuggee.eventpoints.remove(point);
    }
    const file = this.compiledName(path);
    const placements: Placement[] = [];
    for (const { id, line, condition } of breakpoints) {
      try {
        const trigger = lineTrigger(debuggee, file, line);
        points.set(await setEventpoint(debuggee, 'break', trigger, { when: condition, isSilent: true }), { path, id });
        placements.push({ line: trigger.line.number });
      } catch (thrown) {
        placements.push({ fault: conditionOf(thrown).formatLine() });
      }
    }
    return placements;
  }

  /** The path by which the image knows a source file. */
  private compiledName(path: string): string {
    const modules = this.debuggee.program?.symbols.modules ?? [];
    const files = new Set(modules.flatMap(({ lines }) => lines.map(({ file }) => file)));
    const wanted = realPath(path);
    return [...files].find((file) => realPath(file) === wanted) ?? path;
  }
}

/**
 * Runs commands. The levels of procedures are a stack here, not in JavaScript, and the inner loop is synchronous: it
 * leaves for the event loop only when a command has to wait, or when its time slice is over.
 */
import { fileCondition } from '../files/host-errors.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { Unwind } from '../process/interrupts.ts';
import type { CommandInterpreter, Process } from '../process/process.ts';
import { UNCHANGED, type Utilities, type Utility } from '../process/utility.ts';
import { fromUnicode } from '../system/bytes.ts';
import { Condition, ERROR, type Status, severityOf, shown, succeeded, wasShown, worse } from '../system/condition.ts';
import { remembering } from '../system/lazy.ts';
import { MemoryWatch } from '../system/memory-watch.ts';
import { messageFor } from '../system/messages/catalog.ts';
import { catching, then, type Waitable } from '../system/streams.ts';
import type { Cell } from '../system/symbols.ts';
import type { Value } from '../system/values.ts';
import { Context } from './context.ts';
import { DataLines } from './data-lines.ts';
import { compileValue } from './expression.ts';
import { Level } from './level.ts';
import { compileLine } from './line.ts';
import type { Line, Operation, Procedure } from './procedure.ts';
import { MAXIMUM_COMMAND, readCommand, withoutComment } from './reader.ts';
import { compileStatement } from './statement.ts';
import { substitute } from './substitution.ts';
import { parseExpression } from './syntax.ts';

const MAXIMUM_LEVELS = 32;
const LINES_BETWEEN_CHECKPOINTS = 256;

const memory = new MemoryWatch();

/** The state of a prompt that Ctrl/Y has opened over a running command. */
export interface Interruption {
  readonly level: Level;
  /** The command being run at that prompt. */
  command: string;
  isResumed: boolean;
}

export class Interpreter implements CommandInterpreter {
  level = new Level(undefined);
  readonly outerLevels: Level[] = [];
  /** For text that is made at run time. */
  readonly transient: Context;
  /** Whether level 0 reads commands, so that there is a prompt to come back to. */
  hasPrompt = false;
  interruption: Interruption | undefined;
  /** A debugger's chance to put its own line in the place of each that is compiled. */
  wrapLine: ((line: Line, procedure: Procedure, index: number) => Line) | undefined;

  /** The depth of the level that the innermost `perform` was called from. Its ON actions are not that call's business. */
  private base = 0;
  private performing = 0;
  private linesLeft = LINES_BETWEEN_CHECKPOINTS;
  private readonly readsTerminal: boolean;
  private readonly parameters: Cell[];
  private readonly loaded = new Map<string, Utility>();
  private readonly commands = remembering((text) => compileStatement(withoutComment(text), this.transient));
  private readonly translatedCommands = remembering((text) =>
    compileStatement(withoutComment(text), this.transient, false),
  );
  private readonly expressions = remembering((text) => compileValue(parseExpression(text), this.transient));

  constructor(
    readonly process: Process,
    private readonly utilities: Utilities,
  ) {
    process.cli = this;
    this.transient = new Context(this, false);
    this.parameters = [1, 2, 3, 4, 5, 6, 7, 8].map((number) => process.symbols.pin(`P${number}`));
    const self = this;
    const outermost = process.streams.input;
    this.readsTerminal = outermost.isTerminal === true;
    process.streams.bind('SYS$INPUT', {
      get isLevelsOwn() {
        return self.level.procedure !== undefined;
      },
      get input() {
        return self.level.procedure ? self.dataLines(self.level.procedure) : outermost;
      },
    });
    process.interrupts.onControlY = async () => (await import('./prompt/prompt.ts')).interrupt(this);
    process.interrupts.onControlT = async () => (await import('./prompt/status-line.ts')).showStatusLine(process);
  }

  startIn(process: Process): Interpreter {
    return new Interpreter(process, this.utilities);
  }

  async converse(): Promise<Status> {
    return (await import('./prompt/prompt.ts')).converse(this);
  }

  execute(command: string): Promise<Status> {
    return this.perform(() => {
      const { lead, text } = readCommand([command], 0);
      return this.run(substitute(lead.replace(/^\s*\$/, '') + text, this.transient));
    });
  }

  /** Whether a person is typing the commands just now. */
  get isConversing(): boolean {
    return this.hasPrompt && !this.level.procedure && this.process.terminal.interactive;
  }

  get takesControlY(): boolean {
    const isTyped = this.hasPrompt && this.readsTerminal;
    return isTyped || [...this.outerLevels, this.level].some((level) => level.onControlY !== undefined);
  }

  /** Runs an operation, and any procedure that it starts, to the end. Returns $STATUS. */
  async perform(operation: Operation): Promise<Status> {
    const outerBase = this.base;
    this.base = this.outerLevels.length;
    this.performing++;
    try {
      for (let next: Operation | undefined = operation; next || this.outerLevels.length > this.base; ) {
        try {
          const waiting = this.runSlice(next);
          const result: Status = waiting ? await waiting : UNCHANGED;
          next = result === UNCHANGED ? undefined : () => result;
        } catch (thrown) {
          next = this.recover(thrown);
        }
      }
      return this.process.status;
    } finally {
      this.performing--;
      this.base = outerBase;
    }
  }

  /** Runs a command whose substitution is done. */
  run(text: string, translatesVerb = true): Waitable<Status> {
    if (text.length > MAXIMUM_COMMAND) throw CLI.BUFOVF;
    const operation = translatesVerb ? this.commands(text) : this.translatedCommands(text);
    return operation();
  }

  evaluate(expression: string): Value {
    return this.expressions(expression)();
  }

  /** A utility is loaded on first use. */
  withUtility(name: string, use: (utility: Utility) => Waitable<Status>): Waitable<Status> {
    const utility = this.loaded.get(name);
    if (utility) return use(utility);
    const load = this.utilities[name];
    if (!load) throw CLI.INVROUT;
    return load().then((found) => {
      this.loaded.set(name, found);
      return use(found);
    });
  }

  runImage(name: string, run: () => Waitable<Status>): Waitable<Status> {
    this.abandonInterrupted();
    const { process, level } = this;
    // The message is printed while the image's own SYS$ERROR is still in force.
    const guarded = (): Waitable<Status> => catching(run, (thrown) => process.signal(conditionOf(thrown)));
    // Data lines belong to the outermost image.
    const procedure = process.isInImage ? undefined : level.procedure;
    const skipData = (): boolean => procedure !== undefined && this.dataLines(procedure).skipRest();
    const ended = catching(
      () => then(process.runImage(name, guarded), (status) => this.announce(status)),
      (thrown) => {
        skipData();
        throw thrown;
      },
    );
    return then(ended, (status) => this.afterImage(status, skipData));
  }

  /** Passes over the data lines that the image has left, and runs the command that it may have asked for. */
  private afterImage(status: Status, skipData: () => boolean): Waitable<Status> {
    const { process } = this;
    const { chainedCommand } = process;
    process.chainedCommand = undefined;
    if (chainedCommand !== undefined && succeeded(status)) {
      skipData();
      return then(this.run(chainedCommand), (result) => (result === UNCHANGED ? status : result));
    }
    if (!skipData()) return status;
    process.signal(CLI.SKPDAT);
    return worse(status, CLI.SKPDAT.status);
  }

  /** Prints the message of a failure that nobody has shown yet. */
  announce(status: Status): Status {
    if (!succeeded(status) && !wasShown(status)) this.process.signal(messageFor(status, this.process.messageFile));
    return status;
  }

  enterLevel(level: Level, parameters: readonly string[] = [], output?: string): void {
    const { symbols, streams } = this.process;
    if (level.procedure && symbols.depth + 1 >= MAXIMUM_LEVELS) throw CLI.STKOVF;
    if (level.procedure) this.process.dropUserNames();
    streams.enterLevel();
    this.outerLevels.push(this.level);
    this.level = level;
    // The prompt that Ctrl/Y opens works on the symbols of the level that it interrupted.
    if (!level.procedure) {
      for (const subprocess of this.process.subprocesses) subprocess.process.symbols.settle();
      return;
    }
    symbols.enterLevel(this.parameters, parameters);
    try {
      if (output !== undefined) level.restoreOutput = streams.captureOutput(output);
    } catch (thrown) {
      this.leaveLevel();
      throw thrown;
    }
  }

  leaveLevel(): void {
    const { level, process } = this;
    const outer = this.outerLevels.pop();
    if (!outer) return;
    this.level = outer;
    if (level.procedure) process.symbols.leaveLevel();
    try {
      if (level.procedure) process.dropUserNames();
      process.streams.leaveLevel();
    } finally {
      level.restoreOutput?.();
    }
  }

  /** EXIT. At a prompt there is no level to leave, but an interrupted command ends. */
  exit(): void {
    this.level.transfers++;
    if (this.level.procedure) this.leaveLevel();
    else if (this.level === this.interruption?.level) throw new Unwind('stop');
  }

  /** CONTINUE. */
  resume(): Status {
    if (this.level === this.interruption?.level) this.interruption.isResumed = true;
    return UNCHANGED;
  }

  /** An image or a procedure takes the place of the one that Ctrl/Y interrupted. */
  abandonInterrupted(): void {
    if (this.level === this.interruption?.level) throw new Unwind('stop', this.interruption.command);
  }

  /** Runs lines until one has to be waited for, or the procedure is over. */
  private runSlice(first: Operation | undefined): Promise<Status> | undefined {
    const { process, outerLevels, base } = this;
    const { verify } = process;
    let result = first ? first() : UNCHANGED;
    for (;;) {
      if (typeof result !== 'number') return result;
      if (result !== UNCHANGED) process.status = result;
      if (outerLevels.length <= base) return undefined;
      if ((result & 1) === 0) {
        result = this.takeOnAction(result);
        continue;
      }
      if (--this.linesLeft <= 0) {
        this.linesLeft = LINES_BETWEEN_CHECKPOINTS;
        const pause = process.interrupts.checkpoint();
        if (pause) return pause.then(() => this.checkMemory());
      }
      const { level } = this;
      const line = level.lines[level.next] ?? this.compileNext();
      level.current = level.next;
      level.next = line.next;
      result = verify.procedure ? line.echoed() : line.run();
    }
  }

  /** All procedures end, whatever their ON actions: one that went on would take the shell down. */
  private checkMemory(): Status {
    if (!memory.isExhausted(performance.now())) return UNCHANGED;
    this.process.status = this.process.signal(SS.INSFMEM);
    throw new Unwind('stop');
  }

  private compileNext(): Line {
    const { next } = this.level;
    const procedure = this.level.procedure as Procedure;
    const compiled = compileLine(this, procedure, next);
    const line = this.wrapLine?.(compiled, procedure, next) ?? compiled;
    procedure.offer(next, line);
    return line;
  }

  /** An ON action is used once; after that, and by default, an error ends the level. */
  private takeOnAction(status: Status): Waitable<Status> {
    const { level } = this;
    if (!level.checksStatus || severityOf(status) < level.onSeverity) return UNCHANGED;
    const { onAction } = level;
    level.onAction = undefined;
    level.onSeverity = ERROR;
    if (onAction !== undefined) return this.run(onAction);
    this.leaveLevel();
    return shown(status);
  }

  /** Below a level with an ON CONTROL_Y, one that has none just exits: the outer action is not run. */
  private takeControlYAction(): Waitable<Status> {
    const { onControlY } = this.level;
    if (onControlY !== undefined) return this.run(onControlY);
    this.leaveLevel();
    return shown(this.process.status);
  }

  /** What to do after a command has thrown. */
  private recover(thrown: unknown): Operation | undefined {
    if (thrown instanceof Unwind) return this.unwind(thrown);
    const condition = conditionOf(thrown);
    if (condition.is(SS.HANGUP)) {
      this.process.status = this.process.signal(condition);
      return this.unwind(new Unwind('logout'));
    }
    this.process.signal(condition);
    return () => condition.result;
  }

  private unwind(unwind: Unwind): Operation | undefined {
    const { reason, nextCommand } = unwind;
    if (reason === 'action' && this.outerLevels.length > this.base) return () => this.takeControlYAction();
    while (this.outerLevels.length > this.base) {
      try {
        this.leaveLevel();
      } catch (thrown) {
        // The level's log could not be finished, which is no reason to stay in the levels outside it.
        this.process.status = this.process.signal(conditionOf(thrown));
      }
    }
    if (this.performing > 1) throw unwind;
    if (reason === 'logout') this.process.isLoggedOut = true;
    if (this.process.interrupts.isHungUp) this.process.status = shown(SS.HANGUP.status);
    return nextCommand === undefined ? undefined : () => this.run(nextCommand);
  }

  private dataLines({ records }: Procedure): DataLines {
    this.level.input ??= new DataLines(this.process, this.level, records);
    return this.level.input;
  }
}

/** Whatever was thrown, as something to tell the user. No one ever sees a JavaScript stack. */
export function conditionOf(thrown: unknown): Condition {
  if (thrown instanceof Condition) return thrown;
  if (!(thrown instanceof Error)) throw thrown;
  if (thrown instanceof RangeError) return /call stack/.test(thrown.message) ? CLI.COMPLX : SS.INSFMEM;
  return 'syscall' in thrown ? fileCondition(thrown) : CLI.INTERNAL.with(fromUnicode(thrown.message));
}

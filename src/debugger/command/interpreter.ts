/** Reads the debugger's commands, from the user or from a procedure, and hands each to its handler. */

import type { Command } from '../../cld/command.ts';
import { Scanner } from '../../cld/scanner.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { asCondition } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Debuggee } from '../engine/debuggee.ts';
import { Engine } from '../engine/engine.ts';
import { readContinued, splitCommands, splitList } from '../engine/expressions/syntax.ts';
import { runTogether } from '../engine/processes.ts';
import { ScreenMode } from '../screen/screen-mode.ts';
import { Console } from './console.ts';
import { Leave } from './handlers/handler.ts';
import { HANDLERS } from './handlers/index.ts';
import { handlerNameOf, parseDebuggerCommand } from './parser.ts';
import { ProcessSets } from './process-sets.ts';
import { report } from './reports.ts';
import type { Session } from './session.ts';
import { CommandSettings } from './settings.ts';

/** Of procedures, DO clauses and defined commands within one another. */
const MAXIMUM_NESTING = 500;
const LONGEST_COMMAND = 4096;

/** As in `2,3> GO`. */
const PROCESS_PREFIX = /^\s*([\w$%*]+(?:\s*,\s*[\w$%*]+)*)>\s*/;
/** These run in all their processes at once, and those below in each in turn. The rest are carried out once. */
const RUNNING_COMMANDS = /^(GO|STEP)$/;
const PROCESS_COMMANDS =
  /^(CALL|EXAMINE|DEPOSIT|EVALUATE|DUMP|SYMBOLIZE|\w+ (BREAK|TRACE|WATCH|ALL|SCOPE|CALLS|STACK|HEAP\w*|EXIT_HANDLERS))$/;

interface CommandScope {
  readonly targets: readonly Debuggee[] | undefined;
  readonly isClause: boolean;
}

export class Interpreter {
  readonly settings = new CommandSettings();
  readonly engine: Engine;
  readonly console: Console;
  readonly screen: ScreenMode;
  /** May throw, for a client in which some commands have no meaning. It is given a handler's name. */
  vet: ((name: string) => void) | undefined;
  private readonly processSets: ProcessSets;
  /** Whether a program has stopped since the last prompt. */
  private hasRun = false;
  /** A command is often given many times over. */
  private last: { text: string; command: Command } | undefined;
  private readonly nesting = { lines: 0, loops: 0 };

  constructor(
    readonly process: Process,
    private readonly isKept: boolean,
  ) {
    const engine = new Engine(process, this.settings);
    const screen = new ScreenMode(engine, {
      isInteractive: () => console.isInteractive,
      execute: (line) => this.execute(line, [engine.visible]),
      log: () => (this.settings.output.SCREEN_LOG ? (line) => console.record(line) : undefined),
    });
    const console: Console = new Console(engine, this.settings, screen);
    this.engine = engine;
    this.screen = screen;
    this.console = console;
    const printer = { console, settings: this.settings, sources: engine.sources };
    this.processSets = new ProcessSets(engine);
    engine.subscribe((event, number) => {
      const isSeveral = engine.processes.length > 1;
      const namesItself = event.kind === 'eventpoint' && event.description.includes('%PROCESS_NUMBER');
      console.speaker = isSeveral && !namesItself ? number : undefined;
      report(printer, event);
      if (event.kind !== 'stopped') return;
      this.hasRun = true;
      if (isSeveral && event.halt.reason === 'ended' && engine.predefined.has('TERMINATING'))
        console.print('predefined trace on termination');
    });
    engine.frontEnd = {
      perform: (command, number) =>
        this.execute(
          command,
          engine.processes.filter((each) => each.number === number),
          true,
        ),
      readsFrom: (input) => input === console.input,
      keepsTerminal: () => screen.isOn,
      async beforeRun(program) {
        await screen.beforeRun(program);
        console.flush();
      },
      serve: (program) => screen.serve(program),
      afterRun: () => screen.collectOutput(),
      release: (program) => screen.release(program),
    };
  }

  /** Until EXIT, QUIT, or the end of the input. */
  async converse(): Promise<void> {
    for (let isOver = false; !isOver; ) {
      await this.guarded(async () => {
        await this.screen.update();
        if (this.hasRun && this.engine.monitored.size > 0) await this.showMonitored();
        this.hasRun = false;
        const line = await this.console.readCommand(this.processSets.prompt);
        isOver = line === null;
        await this.execute(line ?? 'EXIT');
      });
    }
  }

  /** Runs a line for a client with a console of its own, and gives what it printed. `isOver` follows EXIT or QUIT. */
  async capture(line: string): Promise<{ lines: string[]; isOver: boolean }> {
    const { diversion } = this.console;
    const lines: string[] = [];
    this.console.diversion = (text) => lines.push(text);
    try {
      await this.guarded(() => this.execute(line));
      return { lines, isOver: false };
    } catch (thrown) {
      if (thrown instanceof Leave) return { lines, isOver: true };
      throw thrown;
    } finally {
      this.console.diversion = diversion;
    }
  }

  /** Reports a failure, which ends the work but not the session. */
  async guarded(work: () => Promise<unknown>): Promise<void> {
    this.console.armControlC();
    try {
      await work();
    } catch (thrown) {
      const condition = fileCondition(thrown);
      if (condition.is(SS.HANGUP)) throw condition;
      this.console.speaker = undefined;
      this.console.signal(condition);
    }
  }

  /**
   * Runs a line of commands, for the processes that SET PROCESS chose unless others are given. `isClause` is set for the
   * DO clause of an eventpoint, whose process is in the middle of a request.
   */
  async execute(line: string, given?: readonly Debuggee[], isClause = false): Promise<void> {
    if (this.nesting.lines >= MAXIMUM_NESTING) throw DEBUG.TOODEEP.with(MAXIMUM_NESTING);
    this.nesting.lines++;
    try {
      const [prefix = '', list] = PROCESS_PREFIX.exec(line) ?? [];
      const scope = { targets: list ? this.processSets.parse(list) : given, isClause };
      const commands = splitCommands(line.slice(prefix.length), this.settings.language);
      for (const [index, text] of commands.entries()) {
        await this.engine.checkpoint();
        await this.perform(trim(text), scope, /^\s*WAIT?\s*$/i.test(commands[index + 1] ?? ''));
      }
    } finally {
      this.nesting.lines--;
    }
  }

  async close(): Promise<void> {
    await this.engine.close();
    this.screen.close();
    this.console.close();
    this.process.terminal.settings.abortKey = undefined;
  }

  private async showMonitored(): Promise<void> {
    const { visible } = this.engine;
    if (visible.halt && visible.program?.state === 'stopped') await this.execute('MONITOR', [visible]);
  }

  private perform(given: string, scope: CommandScope, isAwaited: boolean): Waitable<unknown> {
    const { engine, processSets, settings } = this;
    if (given.length > LONGEST_COMMAND) throw DEBUG.TOOLARGE.with('the command', LONGEST_COMMAND);
    if (given.startsWith('@')) return this.runProcedure(given.slice(1), scope);
    const [word = ''] = /^[\w$]*/.exec(given) ?? [];
    const defined = engine.definitions.get(upcase(word))?.command;
    if (defined !== undefined) return this.execute(defined + given.slice(word.length), scope.targets, scope.isClause);
    const targets = scope.targets ?? processSets.current;
    const main = targets.includes(engine.visible) ? engine.visible : (targets[0] ?? engine.visible);
    const text = processSets.withSuffixes(given, main);
    if (this.last?.text !== text) this.last = { text, command: parseDebuggerCommand(text) };
    const { command } = this.last;
    const name = handlerNameOf(command);
    this.vet?.(name);
    const parameters = (command.defines('TEXT') && command.value('TEXT')) || '';
    const handle = (debuggee: Debuggee) =>
      HANDLERS[name]?.(this.sessionFor(debuggee, targets, scope), command, parameters);
    if (!scope.isClause) this.console.speaker = undefined;
    if (RUNNING_COMMANDS.test(name) && !scope.isClause && (targets.length > 1 || !settings.waits)) {
      const alive = targets.filter(({ program }) => program?.state === 'stopped');
      const together = { waits: settings.waits, interrupts: settings.waits && settings.modes.INTERRUPT && !isAwaited };
      if (alive.length > 0) return runTogether(alive, together, handle);
    }
    return targets.length > 1 && PROCESS_COMMANDS.test(name) ? this.inEach(targets, handle) : handle(main);
  }

  /** A failure in one process, such as a name that it lacks, does not keep a command from the others. */
  private async inEach(targets: readonly Debuggee[], handle: (debuggee: Debuggee) => Waitable<unknown>): Promise<void> {
    for (const debuggee of targets) {
      this.console.speaker = debuggee.number;
      try {
        await handle(debuggee);
      } catch (thrown) {
        if (asCondition(thrown).is(DEBUG.ABORTED)) throw thrown;
        this.console.signal(asCondition(thrown));
      }
    }
  }

  private sessionFor(debuggee: Debuggee, targets: readonly Debuggee[], scope: CommandScope): Session {
    const { engine, process, settings, console, screen, isKept, nesting, processSets } = this;
    const { sources, definitions } = engine;
    const execute = (line: string, given = scope.targets): Promise<void> => this.execute(line, given, scope.isClause);
    return {
      engine,
      debuggee,
      targets,
      isClause: scope.isClause,
      processSets,
      process,
      settings,
      sources,
      definitions,
      console,
      screen,
      isKept,
      nesting,
      execute,
    };
  }

  /** `@file parameters`. A command that fails does not end a procedure, and EXIT ends only the procedure. */
  private async runProcedure(text: string, { targets, isClause }: CommandScope): Promise<void> {
    const { engine, console, settings, process } = this;
    const { parameters: outer, definitions } = engine;
    const scanner = new Scanner(text);
    const name = process.streams.parse(scanner.token(''), { default: settings.atSign }, DEBUG.UNAOPEN);
    const input = process.streams.openInput(name, DEBUG.UNAOPEN);
    const undeclared = splitList(scanner.rest());
    const parameters = { count: undeclared.length, undeclared, hidden: new Map() };
    const announce = (what: string): void => {
      if (settings.output.VERIFY) console.signal(DEBUG.VERIFYICF.with(what, upcase(trim(text))));
    };
    const read = () => readContinued(() => input.read(), settings.language);
    engine.parameters = parameters;
    announce('entering');
    try {
      for (let line = await read(); line !== null; line = await read()) {
        if (settings.output.VERIFY) console.print(` ${line}`);
        await this.execute(line, targets, isClause).catch((thrown) => {
          const condition = fileCondition(thrown);
          if (condition.is(DEBUG.ABORTED) || condition.is(DEBUG.TOODEEP)) throw condition;
          console.signal(condition);
        });
      }
    } catch (thrown) {
      if (!(thrown instanceof Leave && thrown.what === 'procedure')) throw thrown;
    } finally {
      input.close();
      engine.parameters = outer;
      for (const [key, definition] of parameters.hidden) {
        if (definition) definitions.set(key, definition);
        else definitions.delete(key);
      }
    }
    announce('exiting');
  }
}

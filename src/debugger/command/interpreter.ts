/** Reads the debugger's commands, from the user or from a procedure, and hands each to its handler. */

import type { Command } from '../../cld/command.ts';
import { Scanner } from '../../cld/scanner.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Debuggee } from '../engine/debuggee.ts';
import { Engine } from '../engine/engine.ts';
import { readContinued, splitCommands, splitList } from '../engine/expressions/syntax.ts';
import { ScreenMode } from '../screen/screen-mode.ts';
import { Console } from './console.ts';
import { Leave } from './handlers/handler.ts';
import { HANDLERS } from './handlers/index.ts';
import { handlerNameOf, parseDebuggerCommand } from './parser.ts';
import { report } from './reports.ts';
import type { Session } from './session.ts';
import { CommandSettings } from './settings.ts';

/** Of procedures, DO clauses and defined commands within one another. */
const MAXIMUM_NESTING = 500;
const LONGEST_COMMAND = 4096;

export class Interpreter {
  readonly settings = new CommandSettings();
  readonly engine: Engine;
  readonly console: Console;
  readonly screen: ScreenMode;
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
      execute: (line) => this.execute(line, engine.visible),
      log: () => (this.settings.output.SCREEN_LOG ? (line) => console.record(line) : undefined),
    });
    const console: Console = new Console(engine, this.settings, screen);
    this.engine = engine;
    this.screen = screen;
    this.console = console;
    const printer = { console, settings: this.settings, sources: engine.sources };
    engine.subscribe((event, number) =>
      report(printer, event, engine.processes.length > 1 ? ` in %PROCESS_NUMBER ${number}` : ''),
    );
    engine.frontEnd = {
      perform: (command, number) =>
        this.execute(
          command,
          engine.processes.find((each) => each.number === number),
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
        const line = await this.console.readCommand();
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
      this.console.signal(condition);
    }
  }

  /** Runs a line of commands, in the visible process unless another is given. */
  async execute(line: string, debuggee?: Debuggee): Promise<void> {
    if (this.nesting.lines >= MAXIMUM_NESTING) throw DEBUG.TOODEEP.with(MAXIMUM_NESTING);
    this.nesting.lines++;
    try {
      for (const text of splitCommands(line, this.settings.language)) {
        await this.engine.checkpoint();
        await this.perform(trim(text), debuggee);
      }
    } finally {
      this.nesting.lines--;
    }
  }

  async close(): Promise<void> {
    await this.engine.close();
    this.screen.close();
    this.console.close();
  }

  private perform(text: string, debuggee: Debuggee | undefined): Waitable<unknown> {
    if (text.length > LONGEST_COMMAND) throw DEBUG.TOOLARGE.with('the command', LONGEST_COMMAND);
    if (text.startsWith('@')) return this.runProcedure(text.slice(1), debuggee);
    const [word = ''] = /^[\w$]*/.exec(text) ?? [];
    const defined = this.engine.definitions.get(upcase(word))?.command;
    if (defined !== undefined) return this.execute(defined + text.slice(word.length), debuggee);
    if (this.last?.text !== text) this.last = { text, command: parseDebuggerCommand(text) };
    const { command } = this.last;
    const parameters = (command.defines('TEXT') && command.value('TEXT')) || '';
    return HANDLERS[handlerNameOf(command)]?.(this.sessionFor(debuggee), command, parameters);
  }

  private sessionFor(given: Debuggee | undefined): Session {
    const { engine, process, settings, console, screen, isKept, nesting } = this;
    const { sources, definitions, visible } = engine;
    const execute = (line: string): Promise<void> => this.execute(line, given);
    return {
      engine,
      debuggee: given ?? visible,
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
  private async runProcedure(text: string, debuggee: Debuggee | undefined): Promise<void> {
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
        await this.execute(line, debuggee).catch((thrown) => {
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

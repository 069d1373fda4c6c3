/** Reads the debugger's commands, from the user or from a procedure, and hands each to its handler. */
import { Scanner } from '../cld/scanner.ts';
import { fileCondition } from '../files/host-errors.ts';
import { DEBUG } from '../generated/messages/debug.ts';
import { SS } from '../generated/messages/ss.ts';
import { trim, upcase } from '../system/bytes.ts';
import type { Waitable } from '../system/streams.ts';
import { handlerNameOf, parseDebuggerCommand } from './command-parser.ts';
import { Leave } from './commands/handler.ts';
import { HANDLERS } from './commands/index.ts';
import { readContinued, splitCommands, splitList } from './language/syntax.ts';
import type { Session } from './session.ts';

/** Of procedures, DO clauses and defined commands within one another. */
const MAXIMUM_NESTING = 500;
const LONGEST_COMMAND = 4096;

export class Interpreter {
  /** A command is often given many times over. */
  private last: { text: string; run: () => Waitable<void> } | undefined;
  private nesting = 0;

  constructor(private readonly session: Session) {
    session.execute = (line) => this.execute(line);
  }

  /** Until EXIT, QUIT, or the end of the input. */
  async converse(): Promise<void> {
    const { session } = this;
    for (let isOver = false; !isOver; ) {
      await this.guarded(async () => {
        await session.screen.update();
        const line = await session.console.readCommand();
        isOver = line === null;
        await this.execute(line ?? 'EXIT');
      });
    }
  }

  /** Reports a failure, which ends the work but not the session. */
  async guarded(work: () => Promise<void>): Promise<void> {
    this.session.armControlC();
    try {
      await work();
    } catch (thrown) {
      const condition = fileCondition(thrown);
      if (condition.is(SS.HANGUP)) throw condition;
      this.session.console.signal(condition);
    }
  }

  private async execute(line: string): Promise<void> {
    const { session } = this;
    if (this.nesting >= MAXIMUM_NESTING) throw DEBUG.TOODEEP.with(MAXIMUM_NESTING);
    this.nesting++;
    try {
      for (const text of splitCommands(line, session.settings.isFortran)) {
        await session.checkpoint();
        await this.perform(trim(text));
      }
    } finally {
      this.nesting--;
    }
  }

  private perform(text: string): Waitable<void> {
    const { session } = this;
    if (text.length > LONGEST_COMMAND) throw DEBUG.TOOLARGE.with('the command', LONGEST_COMMAND);
    if (text.startsWith('@')) return this.runProcedure(text.slice(1));
    const [word = ''] = /^[\w$]*/.exec(text) ?? [];
    const defined = session.definitions.get(upcase(word))?.command;
    if (defined !== undefined) return this.execute(defined + text.slice(word.length));
    if (this.last?.text !== text) this.last = { text, run: this.compile(text) };
    return this.last.run();
  }

  /** `@file parameters`. A command that fails does not end a procedure, and EXIT ends only the procedure. */
  private async runProcedure(text: string): Promise<void> {
    const { session } = this;
    const { console, settings, process, parameters: outer, definitions } = session;
    const scanner = new Scanner(text);
    const name = process.streams.parse(scanner.token(''), { default: settings.atSign }, DEBUG.UNAOPEN);
    const input = process.streams.openInput(name, DEBUG.UNAOPEN);
    const undeclared = splitList(scanner.rest());
    const parameters = { count: undeclared.length, undeclared, hidden: new Map() };
    const announce = (what: string): void => {
      if (settings.output.VERIFY) console.signal(DEBUG.VERIFYICF.with(what, upcase(trim(text))));
    };
    const read = () => readContinued(() => input.read(), settings.isFortran);
    session.parameters = parameters;
    announce('entering');
    try {
      for (let line = await read(); line !== null; line = await read()) {
        if (settings.output.VERIFY) console.print(` ${line}`);
        await this.execute(line).catch((thrown) => {
          const condition = fileCondition(thrown);
          if (condition.is(DEBUG.ABORTED) || condition.is(DEBUG.TOODEEP)) throw condition;
          console.signal(condition);
        });
      }
    } catch (thrown) {
      if (!(thrown instanceof Leave && thrown.what === 'procedure')) throw thrown;
    } finally {
      input.close();
      session.parameters = outer;
      for (const [key, definition] of parameters.hidden) {
        if (definition) definitions.set(key, definition);
        else definitions.delete(key);
      }
    }
    announce('exiting');
  }

  private compile(text: string): () => Waitable<void> {
    const command = parseDebuggerCommand(text);
    const parameters = (command.defines('TEXT') && command.value('TEXT')) || '';
    const handler = HANDLERS[handlerNameOf(command)];
    return () => handler?.(this.session, command, parameters);
  }
}

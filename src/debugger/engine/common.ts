/** What all the processes of a debugging session have in common. */

import { DEBUG } from '../../generated/messages/debug.ts';
import type { Process } from '../../process/process.ts';
import type { RecordInput, Waitable } from '../../system/streams.ts';
import type { DebugEvent, Subscriber } from './events.ts';
import type { Operand } from './expressions/operand.ts';
import type { Expression } from './expressions/syntax.ts';
import type { Program } from './program/program.ts';
import { Settings } from './settings.ts';
import { Sources } from './sources.ts';

/** What DEFINE, DECLARE or FOR has given a name. */
export interface Definition {
  readonly kind: 'ADDRESS' | 'VALUE' | 'COMMAND';
  readonly operand?: Operand;
  readonly command?: string;
}

/** A command procedure's parameters, and the definitions that its local ones hide. */
export interface ProcedureParameters {
  readonly count: number;
  readonly undeclared: string[];
  readonly hidden: Map<string, Definition | undefined>;
}

/** What the engine asks of the client that has the terminal, and that knows the command language. */
export interface FrontEnd {
  /** Carries out a command of a DO clause, in the process with that number. */
  perform(command: string, process: number): Promise<void>;
  /** Whether commands come from this input, so that a program must be given it a line at a time. */
  readsFrom(input: RecordInput): boolean;
  /** Whether it keeps the terminal while a program runs, and serves the program itself. */
  keepsTerminal(): boolean;
  beforeRun(program: Program): Waitable<void>;
  /** Called many times a second while it keeps the terminal. Returns whether the program has written or read. */
  serve(program: Program): Waitable<boolean>;
  afterRun(): void;
  /** Before a program is left to go on by itself. */
  release(program: Program): Waitable<void>;
}

const NO_FRONT_END: FrontEnd = {
  perform: () => Promise.reject(DEBUG.UNSUPPORTED.with('DO', 'there is no command interface')),
  readsFrom: () => false,
  keepsTerminal: () => false,
  beforeRun() {},
  serve: () => false,
  afterRun() {},
  release() {},
};

export class Common {
  readonly definitions = new Map<string, Definition>();
  /** What MONITOR has named, by its text. */
  readonly monitored = new Map<string, Expression>();
  readonly sources: Sources;
  frontEnd = NO_FRONT_END;
  /** Those of the innermost command procedure. */
  parameters: ProcedureParameters | undefined;
  protected abortion = new AbortController();
  private readonly subscribers = new Set<Subscriber>();

  constructor(
    readonly process: Process,
    readonly settings = new Settings(),
  ) {
    this.sources = new Sources(process, (condition) => this.emit({ kind: 'message', condition }, 0));
  }

  get isAborted(): boolean {
    return this.abortion.signal.aborted;
  }

  /** The result ends the subscription. */
  subscribe(subscriber: Subscriber): () => void {
    this.subscribers.add(subscriber);
    return () => this.subscribers.delete(subscriber);
  }

  emit(event: DebugEvent, process: number): void {
    for (const subscriber of this.subscribers) subscriber(event, process);
  }

  async checkpoint(): Promise<void> {
    await this.process.interrupts.checkpoint();
    if (this.isAborted) throw DEBUG.ABORTED;
  }

  /** A wait that an abort ends, and that Ctrl/Y suspends. */
  async untilAborted<Result>(start: (signal: AbortSignal) => Waitable<Result>): Promise<Result> {
    return this.process.interrupts.wait((signal) => start(AbortSignal.any([signal, this.abortion.signal])));
  }
}

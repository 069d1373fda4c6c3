/** The run-time library's side of one run of an image: it answers the image's calls, and tidies up after it. */
import { fileCondition } from '../files/host-errors.ts';
import { forgetSpellings } from '../files/names/spellings.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Activation } from '../image/activation.ts';
import type { Reply } from '../image/channel.ts';
import { Unwind } from '../process/interrupts.ts';
import type { Process } from '../process/process.ts';
import { flushAllWriters } from '../rms/writer.ts';
import { lowercase } from '../system/bytes.ts';
import { Condition, type Status, succeeded, wasShown } from '../system/condition.ts';
import { then, type Waitable } from '../system/streams.ts';
import { Call, type Step } from './call.ts';
import { imageMessage } from './image-messages.ts';
import type { Outcome, Routine, Routines } from './routine.ts';
import { INTERNAL_ROUTINES, ROUTINES } from './routines/index.ts';
import type { RunTime } from './run-time.ts';

function byEntryName(routines: Routines): Map<string, Routine> {
  return new Map(Object.entries(routines).map(([name, routine]) => [lowercase(name), routine]));
}

const KNOWN = byEntryName({ ...ROUTINES, ...INTERNAL_ROUTINES });

const GONE = new Unwind('stop');

/** A call that waits for the image, and the way to its next reply. */
interface Exchange {
  resume?: (answer: readonly string[]) => void;
  abandon?: (reason: Unwind) => void;
  reply?: (reply: Reply) => void;
  /** A reply that was ready before anyone waited for it. */
  early?: Reply;
}

export class ImageContext implements RunTime {
  readonly process: Process;
  /** Takes the messages that the image signals, in place of the process. */
  onSignal: ((condition: Condition) => void) | undefined;
  private readonly routines: Map<string, Routine>;
  private readonly waiting = new Map<number, Exchange>();
  private readonly states = new Map<unknown, unknown>();
  private readonly exitHandlers: (() => Waitable<unknown>)[] = [];
  private readonly shellWork = new Set<Promise<unknown>>();
  private serial = 0;
  private isOver = false;

  constructor(
    readonly activation: Activation,
    extra: Routines = {},
  ) {
    this.process = activation.process;
    this.routines = new Map([...KNOWN, ...byEntryName(extra)]);
  }

  /** What a family of routines keeps for as long as the image runs. `create` is also its key. */
  state<State>(create: (image: ImageContext) => State): State {
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as State;
  }

  onRunDown(handler: () => Waitable<unknown>): void {
    this.exitHandlers.push(handler);
  }

  call(fields: readonly string[], isFortran: boolean, addressSize: 4 | 8): Waitable<Reply> {
    const exchange: Exchange = {};
    const call = new Call(this, isFortran, addressSize, fields, (asker, step) => this.suspend(exchange, asker, step));
    const status = this.perform(call);
    if (typeof status === 'number') return [status, ...call.steps];
    void status.then((result) => send(exchange, [result, ...call.steps]));
    return nextReply(exchange);
  }

  resume([serial, ...answer]: readonly string[]): Waitable<Reply> {
    const exchange = this.waiting.get(Number(serial));
    if (!exchange) throw SS.BADPARAM;
    this.waiting.delete(Number(serial));
    exchange.resume?.(answer);
    return nextReply(exchange);
  }

  async runDown(): Promise<void> {
    await this.abandonCalls();
    for (const handler of this.exitHandlers.splice(0).reverse()) {
      try {
        await handler();
      } catch (thrown) {
        this.process.signal(fileCondition(thrown));
      }
    }
  }

  /** Only the image knows its own messages, so a failure that has one is shown before the image is gone. */
  announce(status: Status): Status {
    const message = succeeded(status) || wasShown(status) ? undefined : imageMessage(this, status);
    return message ? this.process.signal(message) : status;
  }

  /** For routines that look at files, which the image may have changed behind the shell's back. */
  refreshFiles(): void {
    forgetSpellings();
    flushAllWriters();
  }

  /** Runs work of the shell's that writes to the image's streams, or needs the terminal that the image has been lent. */
  async inShell<Result>(call: Call, work: () => Promise<Result>): Promise<Result> {
    const { terminal, streams, interrupts, job } = this.process;
    await call.flush();
    this.refreshFiles();
    const { onControlC } = interrupts;
    const giveBack = job.hasTerminal(this.process) ? terminal.setAside() : undefined;
    interrupts.onControlC = undefined;
    const working = work();
    this.shellWork.add(working);
    try {
      return await working;
    } finally {
      this.shellWork.delete(working);
      interrupts.onControlC = onControlC;
      streams.output.flush();
      streams.error.flush();
      flushAllWriters();
      giveBack?.();
      await terminal.lend(async () => {});
    }
  }

  /** An image may end within a call, as when an XLATE routine crashes. The editor or subprocess must then end too. */
  private async abandonCalls(): Promise<void> {
    const { interrupts } = this.process;
    this.isOver = true;
    for (const exchange of this.waiting.values()) exchange.abandon?.(GONE);
    if (this.shellWork.size === 0) return;
    interrupts.failWith(GONE);
    await Promise.allSettled(this.shellWork);
    interrupts.failWith(undefined);
  }

  private perform(call: Call): Waitable<Status> {
    const routine = this.routines.get(call.name);
    if (!routine) return SS.IVSSRQ.status;
    try {
      const args = call.reading(() => routine.parameters.map((parameter, index) => parameter.take(call, index)));
      const outcome = then(args, (taken) => routine.run(call, ...taken));
      return outcome instanceof Promise ? outcome.then(statusOf, statusOfThrown) : statusOf(outcome);
    } catch (thrown) {
      return statusOfThrown(thrown);
    }
  }

  private suspend(exchange: Exchange, call: Call, step: Step): Promise<readonly string[]> {
    if (this.isOver) return Promise.reject(GONE);
    this.serial = (this.serial % 0x7fffffff) + 1;
    this.waiting.set(this.serial, exchange);
    send(exchange, [this.serial, ...call.steps.splice(0), ...step]);
    return new Promise((resolve, reject) => {
      exchange.resume = resolve;
      exchange.abandon = reject;
    });
  }
}

function send(exchange: Exchange, reply: Reply): void {
  if (exchange.reply) exchange.reply(reply);
  else exchange.early = reply;
  exchange.reply = undefined;
}

function nextReply(exchange: Exchange): Waitable<Reply> {
  const { early } = exchange;
  exchange.early = undefined;
  return (
    early ??
    new Promise((resolve) => {
      exchange.reply = resolve;
    })
  );
}

function statusOf(outcome: Outcome): Status {
  return outcome instanceof Condition ? outcome.result : (outcome ?? SS.NORMAL.status) >>> 0;
}

/** Whatever an image passes, it gets a status and the shell lives on. */
function statusOfThrown(thrown: unknown): Status {
  if (thrown instanceof Unwind) return SS.ABORT.status;
  try {
    return fileCondition(thrown).result;
  } catch {
    return SS.BADPARAM.status;
  }
}

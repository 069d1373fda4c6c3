/** The run-time library's side of one run of an image: it answers the image's calls, and tidies up after it. */
import { fileCondition } from '../files/host-errors.ts';
import { forgetSpellings } from '../files/names/spellings.ts';
import { SS } from '../generated/messages/ss.ts';
import { families } from '../generated/services/families.ts';
import type { Activation } from '../image/activation.ts';
import type { Reply } from '../image/channel.ts';
import { Unwind } from '../process/interrupts.ts';
import type { Process } from '../process/process.ts';
import { flushAllWriters } from '../rms/writer.ts';
import { lowercase } from '../system/bytes.ts';
import { type Condition, type Status, succeeded, wasShown } from '../system/condition.ts';
import { then, type Waitable } from '../system/streams.ts';
import { Call } from './call.ts';
import { Conversation, GONE } from './conversation.ts';
import { Deliveries } from './deliveries.ts';
import { imageMessage } from './image-messages.ts';
import { CallFlag, ORDERS } from './protocol.ts';
import { type Routine, type Routines, statusOf } from './routine.ts';
import type { RunTime } from './run-time.ts';

function byEntryName(routines: Routines): Map<string, Routine> {
  return new Map(Object.entries(routines).map(([name, routine]) => [lowercase(name), routine]));
}

const LOADERS = new Map(families.flatMap(([names, load]) => names.split(' ').map((name) => [name, load])));

export class ImageContext implements RunTime {
  readonly process: Process;
  readonly deliveries: Deliveries;
  /** Takes the messages that the image signals, in place of the process. */
  onSignal: ((condition: Condition) => void) | undefined;
  private readonly routines: Map<string, Routine>;
  private readonly states = new Map<unknown, unknown>();
  private readonly exitHandlers: (() => Waitable<unknown>)[] = [];
  private readonly shellWork = new Set<Promise<unknown>>();

  constructor(
    readonly activation: Activation,
    extra: Routines = {},
  ) {
    this.process = activation.process;
    this.routines = byEntryName(extra);
    this.deliveries = new Deliveries(activation);
  }

  /** What a family of routines keeps for as long as the image runs. `create` is also its key. */
  state<State>(create: (image: ImageContext) => State): State {
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as State;
  }

  /** The handler runs however the image ends, even if it is killed. The last to be given runs first. */
  onRunDown(handler: () => Waitable<unknown>): void {
    this.exitHandlers.push(handler);
  }

  call(fields: readonly string[], flags: number): Waitable<Reply> {
    const conversation = new Conversation(this.deliveries, flags);
    if (flags & CallFlag.LISTENING) this.deliveries.isListening = true;
    void then(this.perform(new Call(this, conversation, fields)), (status) => conversation.end(status));
    return conversation.reply();
  }

  resume([number, ...answer]: readonly string[]): Waitable<Reply> {
    const conversation = this.deliveries.find(Number(number));
    if (!conversation) throw SS.BADPARAM;
    return conversation.reply(answer);
  }

  /** The image's answer to the doorbell is a call of nothing, with whose end comes all that is due. */
  deliver(): Waitable<Reply> {
    const conversation = new Conversation(this.deliveries, CallFlag.LISTENING);
    this.deliveries.isRinging = false;
    conversation.end(SS.NORMAL.status);
    return conversation.reply();
  }

  forceExit(status: Status): boolean {
    this.deliveries.order(ORDERS.EXIT(status >>> 0, ''));
    return this.deliveries.isListening;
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
    this.deliveries.runDown();
    if (this.shellWork.size === 0) return;
    interrupts.failWith(GONE);
    await Promise.allSettled(this.shellWork);
    interrupts.failWith(undefined);
  }

  private perform(call: Call): Waitable<Status> {
    const routine = this.routines.get(call.name);
    if (!routine) return this.load(call);
    try {
      const args = call.reading(() => routine.parameters.map((parameter, index) => parameter.take(call, index)));
      const outcome = then(args, (taken) => routine.run(call, ...taken));
      return outcome instanceof Promise ? outcome.then(statusOf, statusOfThrown) : statusOf(outcome);
    } catch (thrown) {
      return statusOfThrown(thrown);
    }
  }

  private async load(call: Call): Promise<Status> {
    for (const [name, routine] of byEntryName((await LOADERS.get(call.name)?.()) ?? {}))
      this.routines.set(name, routine);
    return this.routines.has(call.name) && !this.deliveries.isOver ? this.perform(call) : SS.IVSSRQ.status;
  }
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

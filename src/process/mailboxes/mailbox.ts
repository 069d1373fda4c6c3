/** A mailbox, as the processes of this shell use it. A change by another shell is noticed through a watch on its file. */
import { type FSWatcher, watch } from 'node:fs';
import { fileCondition } from '../../files/host-errors.ts';
import { SS } from '../../generated/messages/ss.ts';
import { host, native } from '../../system/host.ts';
import { dropDeadChannels, MailboxFile, type Shape, type State, storedNames } from './store.ts';

/** Milliseconds between looks while something waits. They find a shell that was killed, and serve if no watch can be had. */
const LOOK_INTERVAL = { watched: 1000, unwatched: 20 };

export interface Access {
  readonly reads: boolean;
  readonly writes: boolean;
}

export interface Message {
  /** Null is an end of file. */
  readonly text: string | null;
  /** Of its writer. */
  readonly pid: number;
}

/** A request that is tried at each change. `attempt` runs under the lock, and gives undefined to go on waiting. */
interface Waiter {
  attempt(state: State): unknown;
  resolve(result: unknown): void;
  reject(reason: unknown): void;
}

const known = new Map<string, Mailbox>();

export function roomIn({ quota, messages }: State): number {
  return messages.reduce((room, { text }) => room - (text?.length || 1), quota);
}

/** Gives the message's number, or undefined if there is no room. An empty mailbox takes any one message. */
export function post(state: State, message: Message, isAwaited: boolean): number | undefined {
  if (state.messages.length > 0 && roomIn(state) < (message.text?.length || 1)) return undefined;
  state.messages.push({ id: ++state.serial, pid: message.pid, text: message.text, isAwaited });
  return state.serial;
}

export function collect(state: State, reader: number): Message | undefined {
  const message = state.messages.shift();
  if (message?.isAwaited) state.receipts.push({ id: message.id, pid: reader });
  return message;
}

export class Mailbox {
  /** Called when the mailbox is found to be gone. */
  onDelete: (() => void) | undefined;
  private readonly waiters = new Set<Waiter>();
  private watcher: FSWatcher | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isWatching = false;

  private constructor(
    readonly name: string,
    private readonly file: MailboxFile,
  ) {}

  static find(name: string): Mailbox | undefined {
    const file = known.has(name) ? undefined : MailboxFile.open(name);
    if (file) known.set(name, new Mailbox(name, file));
    try {
      known.get(name)?.change(dropDeadChannels);
    } catch (thrown) {
      if (thrown !== SS.NOSUCHDEV) throw thrown;
    }
    return known.get(name);
  }

  static all(): Mailbox[] {
    return storedNames().flatMap((name) => Mailbox.find(name) ?? []);
  }

  /** Its first channel is number 0. */
  static create(shape: Shape, access: Access): Mailbox {
    const mailbox = Mailbox.find(MailboxFile.create(shape, access));
    if (!mailbox) throw SS.NOSUCHDEV;
    return mailbox;
  }

  /** Gives the channel's number. */
  assign({ reads, writes }: Access): number {
    return this.change((state) => {
      state.channels.push({ id: ++state.serial, shell: host.pid, reads, writes });
      return state.serial;
    });
  }

  deassign(id: number): void {
    if (this.file.isDeleted) return;
    this.change((state) => {
      dropDeadChannels(state);
      state.channels = state.channels.filter((channel) => channel.id !== id);
    });
  }

  /** Runs `work` under the lock, and then whatever waiting requests can go on. */
  change<Result>(work: (state: State) => Result): Result {
    try {
      return this.file.change((state) => {
        const result = work(state);
        this.serveWaiters(state);
        return result;
      });
    } finally {
      if (this.file.isDeleted) this.forget();
      else this.keepWatch();
    }
  }

  /** Settles when `attempt` gives something other than undefined. Requests are tried in the order of their making. */
  when<Result>(attempt: (state: State) => Result | undefined, signal?: AbortSignal): Promise<Result> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const abort = (): void => {
        this.waiters.delete(waiter);
        this.keepWatch();
        reject(signal?.reason);
      };
      const waiter: Waiter = {
        attempt,
        reject,
        resolve(result) {
          signal?.removeEventListener('abort', abort);
          resolve(result as Result);
        },
      };
      this.waiters.add(waiter);
      this.change(() => {});
      if (this.waiters.has(waiter)) signal?.addEventListener('abort', abort);
    });
  }

  /** A read that finds nothing is counted, which is what a write-attention AST waits for. */
  read(reader: number, signal?: AbortSignal): Promise<Message> {
    let isCounted = false;
    return this.when((state) => {
      const message = collect(state, reader);
      if (!message && !isCounted) state.starved++;
      isCounted = true;
      return message;
    }, signal);
  }

  private serveWaiters(state: State): void {
    // One request's progress, such as a write, may be what an earlier one waits for.
    for (let before = ''; before !== `${state.serial} ${state.messages.length} ${state.starved}`; ) {
      before = `${state.serial} ${state.messages.length} ${state.starved}`;
      for (const waiter of this.waiters) {
        const result = waiter.attempt(state);
        if (result === undefined) continue;
        this.waiters.delete(waiter);
        waiter.resolve(result);
      }
    }
  }

  private keepWatch(): void {
    if (this.waiters.size === 0) {
      this.timer?.unref();
      return;
    }
    if (!this.isWatching) this.startWatching();
    this.timer?.ref();
  }

  private startWatching(): void {
    this.isWatching = true;
    try {
      this.watcher = watch(native(this.file.path), { persistent: false }, () => this.look(() => {}));
    } catch {
      // The host limits how many programs may watch files.
    }
    this.timer = setInterval(() => this.look(dropDeadChannels), LOOK_INTERVAL[this.watcher ? 'watched' : 'unwatched']);
    setImmediate(() => this.look(() => {}));
  }

  private look(work: (state: State) => void): void {
    try {
      if (this.waiters.size > 0) this.change(work);
    } catch (thrown) {
      this.failWaiters(fileCondition(thrown));
    }
  }

  private failWaiters(reason: unknown): void {
    for (const waiter of this.waiters) waiter.reject(reason);
    this.waiters.clear();
    this.timer?.unref();
  }

  private forget(): void {
    if (known.get(this.name) !== this) return;
    known.delete(this.name);
    this.failWaiters(SS.NOSUCHDEV);
    this.watcher?.close();
    clearInterval(this.timer);
    this.file.close();
    this.onDelete?.();
  }
}

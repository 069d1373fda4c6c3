/**
 * How a command waits, and how Ctrl/Y reaches it.
 *
 * A key is only noticed when Node's event loop turns, so long work calls `checkpoint` now and then, and anything that
 * waits goes through `wait`. Either may then run DCL's handler: if that returns (the user typed CONTINUE) the work
 * goes on, and if it throws an Unwind, `finally` clauses tidy up on the way out.
 */

import { setMaxListeners } from 'node:events';
import { flushAllWriters } from '../rms/writer.ts';
import type { Condition } from '../system/condition.ts';
import { timerDelay } from '../system/delay.ts';
import type { Waitable } from '../system/streams.ts';
import type { Attention } from '../terminal/terminal.ts';

/** Abandons the command in progress. It is no Condition, so `catch` clauses pass it on. */
export class Unwind {
  constructor(
    /** `action`: to an ON CONTROL_Y. `stop`: to command level 0. `logout`: out of the process. */
    readonly reason: 'action' | 'stop' | 'logout',
    /** After `stop`, a command that was typed in place of CONTINUE. */
    readonly nextCommand?: string,
  ) {}
}

/** Milliseconds of work between turns of the event loop. */
const SLICE = 10;

export class Interrupts {
  /** SET CONTROL=Y and SET CONTROL=T. */
  controlY = true;
  controlT = true;
  /** DCL's answer to Ctrl/Y. */
  onControlY: () => Promise<void> = async () => {};
  onControlT: () => void = () => {};
  /** Set by a utility that takes Ctrl/C for itself; otherwise Ctrl/C acts as Ctrl/Y. */
  onControlC: (() => void) | undefined;
  /** Set by a utility with long work, for Ctrl/T to print. */
  progress: (() => string) | undefined;
  /** Set where the process writes to a pipe: what to wait for while that is full. */
  backlog: (() => Promise<void> | undefined) | undefined;

  private pending: 'CONTROL_Y' | 'HANGUP' | undefined;
  /** Serves every wait until an interrupt uses it up. */
  private controller: AbortController | undefined;
  private readonly outcomes = new WeakMap<AbortSignal, Promise<void>>();
  private sliceEnd = 0;
  private failure: Condition | Unwind | undefined;
  private suspension: { over: Promise<void>; end: () => void } | undefined;

  get isHungUp(): boolean {
    return this.pending === 'HANGUP';
  }

  get isSuspended(): boolean {
    return this.suspension !== undefined;
  }

  /** Holds the process at its wait or its next checkpoint, until `resume`. */
  suspend(): void {
    if (this.suspension || this.isHungUp) return;
    let end = (): void => {};
    const over = new Promise<void>((resolve) => {
      end = resolve;
    });
    this.suspension = { over, end };
    this.cancelWaits();
  }

  /** STOP/IMAGE: makes the wait or the next checkpoint throw. Undefined takes that back. */
  failWith(condition: Condition | Unwind | undefined): void {
    this.failure = condition;
    if (condition) this.cancelWaits();
  }

  resume(): void {
    this.suspension?.end();
    this.suspension = undefined;
  }

  /** Returns false if SET NOCONTROL=Y made it come to nothing. */
  raise(attention: Attention): boolean {
    if (attention === 'CONTROL_T') {
      if (this.controlT) this.onControlT();
    } else if (attention === 'CONTROL_C' && this.onControlC) {
      this.onControlC();
    } else if (attention === 'HANGUP' || (this.controlY && !this.pending)) {
      this.pending = attention === 'HANGUP' ? attention : 'CONTROL_Y';
      if (attention === 'HANGUP') this.resume();
      this.cancelWaits();
    } else {
      return this.controlY;
    }
    return true;
  }

  /** Cheap enough to call for each file or block. Gives a promise only when it is time for the event loop to turn. */
  checkpoint(): Promise<void> | undefined {
    if (this.pending || this.suspension || this.failure) return this.deliver();
    const backlog = this.backlog?.();
    if (backlog) return this.waitFor(backlog).then(() => this.checkpoint());
    const now = Date.now();
    this.sliceEnd ||= now + SLICE;
    return now < this.sliceEnd ? undefined : this.turn();
  }

  /** Waits for something that `signal` can cancel. After a CONTINUE, `start` is called again. */
  wait<Result>(start: (signal: AbortSignal) => Waitable<Result>): Waitable<Result> {
    if (this.pending || this.suspension || this.failure) return this.deliver().then(() => this.wait(start));
    if (!this.controller) {
      this.controller = new AbortController();
      // A command may wait for many things at once, as LINK does for the library's sources.
      setMaxListeners(0, this.controller.signal);
    }
    const { signal } = this.controller;
    const result = start(signal);
    if (!(result instanceof Promise)) return result;
    flushAllWriters();
    return result.catch((thrown) =>
      signal.aborted ? this.afterCancel(signal).then(() => this.wait(start)) : Promise.reject(thrown),
    );
  }

  /** Waits for work that goes on by itself. `pause` and `resume` bracket the time spent at an interrupt's prompt. */
  async waitFor<Result>(work: Promise<Result>, { pause = () => {}, resume = () => {} } = {}): Promise<Result> {
    let isPaused = this.pending !== undefined || this.isSuspended;
    if (isPaused) pause();
    return this.wait((signal) => {
      if (isPaused) resume();
      return new Promise<Result>((resolve, reject) => {
        const interrupt = (): void => {
          isPaused = true;
          pause();
          reject(signal.reason);
        };
        signal.addEventListener('abort', interrupt);
        work.finally(() => signal.removeEventListener('abort', interrupt)).then(resolve, reject);
      });
    });
  }

  /** Sleeps; Ctrl/Y and CONTINUE do not move the end. */
  async sleep(milliseconds: number): Promise<void> {
    const end = Date.now() + milliseconds;
    const { setTimeout } = await import('node:timers/promises');
    while (Date.now() < end) await this.wait((signal) => setTimeout(timerDelay(end - Date.now()), 0, { signal }));
  }

  /** An image and the editor that it has called both wait. One interrupt cancels both waits, and its outcome is theirs. */
  private afterCancel(signal: AbortSignal): Promise<void> {
    const outcome = this.outcomes.get(signal) ?? this.deliver();
    this.outcomes.set(signal, outcome);
    return outcome;
  }

  private cancelWaits(): void {
    const { controller } = this;
    this.controller = undefined;
    controller?.abort(new Unwind('stop'));
  }

  private async turn(): Promise<void> {
    flushAllWriters();
    await new Promise(setImmediate);
    this.sliceEnd = Date.now() + SLICE;
    await this.deliver();
  }

  private async deliver(): Promise<void> {
    while (this.suspension) await this.suspension.over;
    if (this.pending === 'HANGUP') throw new Unwind('logout');
    if (this.failure) throw this.failure;
    if (!this.pending) return;
    this.pending = undefined;
    await this.onControlY();
  }
}

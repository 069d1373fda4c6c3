import { RMS } from '../generated/messages/rms.ts';
import { timerDelay } from '../system/delay.ts';
import type { WaitOptions } from './terminal.ts';

/** A read that has to wait. */
export interface Reader {
  /** Takes what input there is. Returns whether the read is over. */
  advance(): boolean;
  fail(reason: unknown): void;
  /** Starts the time-out afresh. */
  touch(): void;
}

/** The reads that wait for one terminal. The latest has the input, as a subprocess's prompt has over its parent's. */
export class Readers {
  private readonly waiting: Reader[] = [];

  /** `onChange` is called when a read has begun or ended. */
  constructor(private readonly onChange: () => void) {}

  get current(): Reader | undefined {
    return this.waiting.at(-1);
  }

  /** Settles when `attempt` gives something other than undefined. `onEnd` is called first, however the read ends. */
  wait<Result>(attempt: () => Result | undefined, options: WaitOptions, onEnd?: () => void): Promise<Result> {
    const { timeout, signal } = options;
    return new Promise((resolve, reject) => {
      const end = (): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        this.waiting.splice(this.waiting.indexOf(reader), 1);
        onEnd?.();
        this.onChange();
      };
      const reader: Reader = {
        advance: () => {
          try {
            const result = attempt();
            if (!this.waiting.includes(reader)) return true;
            if (result === undefined) return false;
            end();
            resolve(result);
          } catch (error) {
            reader.fail(error);
          }
          return true;
        },
        fail: (reason) => {
          if (!this.waiting.includes(reader)) return;
          end();
          reject(reason);
        },
        touch: () => void timer?.refresh(),
      };
      const abort = (): void => reader.fail(signal?.reason);
      const timer = timeout === undefined ? undefined : setTimeout(() => reader.fail(RMS.TMO), timerDelay(timeout));
      this.waiting.push(reader);
      signal?.addEventListener('abort', abort);
      if (signal?.aborted) abort();
      else this.onChange();
    });
  }

  failAll(reason: unknown): void {
    while (this.current) this.current.fail(reason);
  }
}

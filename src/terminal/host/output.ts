import { RMS } from '../../generated/messages/rms.ts';
import { errorCode } from '../../system/host.ts';
import { forDisplay } from '../characters.ts';
import { isTerminal, writeAll } from './descriptors.ts';

const BUFFER_SIZE = 32_768;

/** Standard output and standard error, kept in order with each other. */
export class Output {
  readonly toTerminal = isTerminal(1);
  private pending = '';
  private flushDue = false;
  private lost = false;

  /** `onLoss` is called once, when standard output takes no more. What is written after that is dropped. */
  constructor(private readonly onLoss: () => void) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length > BUFFER_SIZE) this.flush();
    else if (!this.flushDue) this.flushSoon();
  }

  writeError(text: string): void {
    this.flush();
    if (this.lost) return;
    try {
      writeAll(2, isTerminal(2) ? forDisplay(text) : text);
    } catch {
      // There is nowhere left to say so.
    }
  }

  flush(): void {
    const text = this.pending;
    this.pending = '';
    if (text === '' || this.lost) return;
    try {
      writeAll(1, this.toTerminal ? forDisplay(text) : text);
    } catch (error) {
      // A reader that has left, as `head` does, is no fault. A full disk is.
      if (errorCode(error) === 'ENOSPC') this.writeError(`${RMS.FUL.formatLine()}\n`);
      this.lost = true;
      this.onLoss();
    }
  }

  private flushSoon(): void {
    this.flushDue = true;
    setImmediate(() => {
      this.flushDue = false;
      this.flush();
    });
  }
}

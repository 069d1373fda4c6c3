/**
 * Input that the program shares with the debugger: data lines, piped commands, or the PROMPT display. The C library
 * would read all that it could get, the debugger's next commands included. So the program reads a pipe, which is given
 * one line each time that the program is seen to be waiting for it.
 */

import { closeSync, readdirSync, writeSync } from 'node:fs';
import { unlessFailing } from '../../../files/host-errors.ts';
import { procFile } from '../../../system/facts/host-process.ts';
import type { RecordInput, Waitable } from '../../../system/streams.ts';
import { openPipe } from '../../../terminal/host/descriptors.ts';
import type { Program } from './program.ts';

/** So much always fits into an empty pipe. */
const PORTION = 4096;

/** An input that is a host descriptor and nothing more. */
export function descriptorInput(descriptor: number): RecordInput {
  return { read: () => null, lend: (run) => run(descriptor), close() {} };
}

export class Feeder {
  private readonly pipe = openPipe();
  private unwritten = '';
  private isEnded = false;

  constructor(private readonly nextLine: () => Waitable<string | null>) {}

  get descriptor(): number {
    return this.pipe.readEnd;
  }

  /** Returns whether the program was waiting. */
  async serve({ target: { pid }, gdb }: Program): Promise<boolean> {
    if (!pid) return false;
    const threads = unlessFailing(() => readdirSync(`/proc/${pid}/task`)) ?? [];
    if (
      this.isEnded ||
      !threads.some((id) => procFile(pid, `task/${id}/syscall`).startsWith(gdb.architecture.readingInput))
    )
      return false;
    if (this.unwritten === '') {
      const line = await this.nextLine();
      if (line === null) return this.end();
      this.unwritten = `${line}\n`;
    }
    writeSync(this.pipe.writeEnd, this.unwritten.slice(0, PORTION), null, 'latin1');
    this.unwritten = this.unwritten.slice(PORTION);
    return true;
  }

  close(): void {
    this.end();
    closeSync(this.pipe.readEnd);
  }

  private end(): true {
    if (!this.isEnded) closeSync(this.pipe.writeEnd);
    this.isEnded = true;
    return true;
  }
}

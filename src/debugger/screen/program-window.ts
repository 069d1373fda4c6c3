/** In screen mode the program's terminal is the PROMPT display: its standard streams are led through pipes to us. */

import { closeSync, constants, openSync, readSync } from 'node:fs';
import { unlessFailing } from '../../files/host-errors.ts';
import { host } from '../../system/host.ts';
import type { Waitable } from '../../system/streams.ts';
import { openPipe } from '../../terminal/host/descriptors.ts';
import { callQuietly } from '../engine/program/calls.ts';
import { Feeder } from '../engine/program/input.ts';
import type { Program } from '../engine/program/program.ts';

export class ProgramWindow {
  readonly feeder: Feeder;
  private readonly pipe = openPipe();
  private readonly reader = openSync(`/proc/self/fd/${this.pipe.readEnd}`, constants.O_RDONLY | constants.O_NONBLOCK);
  private readonly buffer = Buffer.allocUnsafe(1 << 16);

  constructor(
    readonly program: Program,
    nextLine: () => Waitable<string | null>,
  ) {
    this.feeder = new Feeder(nextLine);
  }

  connect(): Promise<void> {
    return this.redirect([this.feeder.descriptor, this.pipe.writeEnd, this.pipe.writeEnd]);
  }

  /** Gives the program the terminal again. */
  disconnect(): Promise<void> {
    return this.redirect([-1, -1, -1]);
  }

  /** What the program has written since the last call. */
  read(): string {
    return this.buffer.toString('latin1', 0, unlessFailing(() => readSync(this.reader, this.buffer)) ?? 0);
  }

  close(): void {
    this.feeder.close();
    for (const descriptor of [this.reader, this.pipe.readEnd, this.pipe.writeEnd]) closeSync(descriptor);
  }

  private async redirect(descriptors: readonly number[]): Promise<void> {
    for (const [stream, descriptor] of descriptors.entries()) {
      await callQuietly(this.program, 'dcl$debug_redirect', stream, host.pid, descriptor);
    }
  }
}

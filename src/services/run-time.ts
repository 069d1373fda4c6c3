/** Where an image's calls of the run-time library go. The routines load at the first such call. */

import type { Activation } from '../image/activation.ts';
import type { Reply, Service } from '../image/channel.ts';
import type { Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import { CallFlag } from './protocol.ts';

export interface RunTime {
  call(fields: readonly string[], flags: number): Waitable<Reply>;
  deliver(): Waitable<Reply>;
  resume(fields: readonly string[]): Waitable<Reply>;
  announce(status: Status): Status;
  /** Returns false if the image cannot be reached between its calls. */
  forceExit(status: Status): boolean;
  runDown(): Promise<void>;
}

const running = new WeakMap<Activation, RunTime>();

export function runTimeOf(activation: Activation): RunTime | undefined {
  return running.get(activation);
}

export function attachRunTime(activation: Activation, runTime: RunTime): void {
  running.set(activation, runTime);
}

export function runTimeServices(activation: Activation): Record<string, Service> {
  const service =
    (serve: (runTime: RunTime, fields: readonly string[]) => Waitable<Reply>): Service =>
    (fields) => {
      const runTime = running.get(activation);
      return runTime ? serve(runTime, fields) : open(activation).then((opened) => serve(opened, fields));
    };
  return {
    INVOKE: service((runTime, fields) => runTime.call(fields.slice(1), Number(fields[0]))),
    RESUME: service((runTime, fields) => runTime.resume(fields)),
    DELIVER: service((runTime) => runTime.deliver()),
    // An image of the first release says nothing of its buffered output.
    CALL: service((runTime, fields) => runTime.call(fields, CallFlag.BUFFERED)),
    FORTRAN: service((runTime, fields) => runTime.call(fields, CallFlag.BUFFERED | CallFlag.FORTRAN)),
  };
}

async function open(activation: Activation): Promise<RunTime> {
  const { ImageContext } = await import('./image.ts');
  // Another thread's first call may have come meanwhile.
  const runTime = running.get(activation) ?? new ImageContext(activation);
  attachRunTime(activation, runTime);
  return runTime;
}

/** Runs an image, and then closes whatever its calls left open. */
export async function withRunTime(activation: Activation, run: () => Promise<Status>): Promise<Status> {
  try {
    const status = await run();
    // Without a call there is no run time yet, but a status from a message file may still need one.
    const hasOwnMessage = (status & 0x18000001) === 0x08000000;
    const runTime = running.get(activation) ?? (hasOwnMessage ? await open(activation) : undefined);
    return runTime?.announce(status) ?? status;
  } finally {
    await running.get(activation)?.runDown();
  }
}

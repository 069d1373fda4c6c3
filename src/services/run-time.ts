/** Where an image's calls of the run-time library go. The routines load at the first such call. */

import type { Activation } from '../image/activation.ts';
import type { Reply, Service } from '../image/channel.ts';
import type { Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';

export interface RunTime {
  call(fields: readonly string[], isFortran: boolean, addressSize: 4 | 8): Waitable<Reply>;
  resume(fields: readonly string[]): Waitable<Reply>;
  announce(status: Status): Status;
  runDown(): Promise<void>;
}

const running = new WeakMap<Activation, RunTime>();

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
    CALL: service((runTime, fields) => runTime.call(fields, false, 8)),
    FORTRAN: service((runTime, fields) => runTime.call(fields, true, 8)),
    CALL32: service((runTime, fields) => runTime.call(fields, false, 4)),
    FORTRAN32: service((runTime, fields) => runTime.call(fields, true, 4)),
    RESUME: service((runTime, fields) => runTime.resume(fields)),
  };
}

async function open(activation: Activation): Promise<RunTime> {
  const runTime = new (await import('./image.ts')).ImageContext(activation);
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

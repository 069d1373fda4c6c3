/** What a process that RUN creates is to do. It is plain data, since a detached process gets it on its command line. */

import * as v from 'valibot';
import { findImage } from '../image/invocation.ts';
import { hibernation, woken } from '../process/hibernation.ts';
import { reportTermination } from '../process/mailboxes/termination.ts';
import type { Process } from '../process/process.ts';
import { callOf } from '../process/streams/command-files.ts';
import { type Status, succeeded } from '../system/condition.ts';
import { homeFolder } from '../system/host.ts';
import { quoted } from '../system/quoting.ts';
import { activateImage } from './run.ts';

export const PLAN = v.object({
  /** The host path of the image. There is none for LOGINOUT, which runs DCL. */
  image: v.optional(v.string()),
  /** For LOGINOUT, the host path of a procedure. Without one it reads commands from SYS$INPUT. */
  procedure: v.optional(v.string()),
  /** /AUTHORIZE: log in first. */
  logsIn: v.boolean(),
  /** When to start, as a host time stamp, and the milliseconds from each start of an image to the next. */
  start: v.number(),
  interval: v.optional(v.number()),
  /** Whether to wait for a wake-up first. */
  hibernates: v.optional(v.boolean()),
  /** The termination mailbox. */
  mailbox: v.optional(v.string()),
});

export type Plan = v.InferOutput<typeof PLAN>;

/** Runs within `perform`. */
export async function carryOut(plan: Plan, process: Process): Promise<Status> {
  process.mode = 'OTHER';
  const { mailbox } = plan;
  if (mailbox) process.onExit(() => reportTermination(process, mailbox));
  if (plan.hibernates) {
    await process.interrupts.waitFor(woken(process));
    hibernation(process).isWakePending = false;
  }
  await process.interrupts.sleep(plan.start - Date.now());
  if (plan.image === undefined) return logIn(plan, process);
  const image = findImage(process, quoted(plan.image));
  for (const { start, interval } = plan; ; ) {
    const status = await process.runImage(image.fileName, () => activateImage(process, image, { commandLine: '' }));
    if (!interval || !succeeded(status)) return status;
    await process.interrupts.sleep(interval - ((Date.now() - start) % interval));
  }
}

/** As in a batch job, the log shows the commands and ends with the accounts. */
async function logIn({ procedure, logsIn }: Plan, process: Process): Promise<Status> {
  const { cli, files } = process;
  process.verify.procedure = process.verify.image = true;
  if (logsIn) {
    files.setHostDefault(homeFolder());
    if (files.parse('SYS$LOGIN:LOGIN.COM').first()) await cli.execute('@SYS$LOGIN:LOGIN.COM');
  }
  if (!process.isLoggedOut)
    await (procedure === undefined ? cli.converse() : cli.perform(() => cli.run(callOf(procedure))));
  if (!process.hasSignedOff) (await import('../process/job/sign-off.ts')).signOff(process, true);
  return process.status;
}

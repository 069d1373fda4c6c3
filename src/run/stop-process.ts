/** STOP of another process: one of this job, a detached one, or any of the host's by its PID. */

import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { Unwind } from '../process/interrupts.ts';
import { HOST_PID_LIMIT } from '../process/job/job.ts';
import { Subprocess } from '../process/job/subprocess.ts';
import type { Process } from '../process/process.ts';
import { isAlive, signalAll } from '../system/host-tree.ts';
import { signalProcess } from '../verbs/processes/target.ts';
import { findDetached } from './detached.ts';

/** Milliseconds that a host process gets to tidy up before it is killed. */
const TIME_TO_END = 3000;

export async function stopProcess(process: Process, target: number | string, isImageOnly: boolean): Promise<void> {
  const member = process.job.find(target);
  if (member) return isImageOnly ? stopImage(member, process) : stopMember(member, process);
  const pid = typeof target === 'string' ? findDetached(target) : target;
  if (pid === undefined || pid >= HOST_PID_LIMIT || !isAlive(pid)) throw SS.NONEXPR;
  if (isImageOnly) throw CLI.UNSUPQUAL.with('/IMAGE for a process of another job');
  return stopHostProcess(pid, process);
}

function stopImage(member: Process, process: Process): void {
  if (member === process) throw new Unwind('stop');
  if (member.isInImage) member.interrupts.failWith(SS.FORCEDEXIT);
}

/** The process that gives the command may be among those that go, so its wait must be one that can end. */
async function stopMember(member: Process, { interrupts, job }: Process): Promise<void> {
  const subprocess = Subprocess.of(member);
  if (!subprocess) job.raise('HANGUP');
  await interrupts.waitFor<unknown>(subprocess?.stop() ?? Promise.resolve());
}

async function stopHostProcess(pid: number, { interrupts }: Process): Promise<void> {
  signalProcess(pid, 'SIGTERM');
  signalAll([pid], 'SIGCONT');
  for (const end = Date.now() + TIME_TO_END; isAlive(pid) && Date.now() < end; ) await interrupts.sleep(5);
  if (isAlive(pid)) signalAll([pid], 'SIGKILL');
}

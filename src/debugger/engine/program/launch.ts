/**
 * A program is started by the image activator, as RUN starts any image, and waits in
 * its run-time library until gdb has attached to it. So starting a program, Ctrl/Y with DEBUG, and CONNECT differ only
 * in who started it.
 */

import type { FileEntry } from '../../../files/entry.ts';
import { unlessFailing } from '../../../files/host-errors.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { type Activation, runningImages } from '../../../image/activation.ts';
import { inspectImage } from '../../../image/header.ts';
import type { Invocation } from '../../../image/invocation.ts';
import type { Process } from '../../../process/process.ts';
import { activate } from '../../../services/activation.ts';
import type { Condition } from '../../../system/condition.ts';
import type { RecordInput } from '../../../system/streams.ts';
import { Gdb } from '../gdb/gdb.ts';
import { HostTarget } from './host-target.ts';
import { Program } from './program.ts';
import type { Target } from './target.ts';

export async function startProgram(
  process: Process,
  image: FileEntry,
  invocation: Invocation,
  input: RecordInput,
): Promise<Program> {
  if (!unlessFailing(() => inspectImage(image.path).header)) throw DEBUG.NOTLINKED.with(`${image}`);
  const gdb = new Gdb();
  let release = (): void => {};
  let isWaiting = (): void => {};
  const waiting = new Promise<void>((resolve) => (isWaiting = resolve));
  const hold = (): Promise<void> => {
    isWaiting();
    return new Promise((resolve) => (release = resolve));
  };
  // The program is waiting for the shell's reply, and is stopped before it has that.
  const signal = (condition: Condition): void => {
    program.signalled = condition;
    program.interrupt();
  };
  const finished = activate(process, image, { ...invocation, supervisor: { input, hold, signal } });
  try {
    await Promise.race([waiting, finished.then(() => Promise.reject(DEBUG.NOTLINKED.with(`${image}`)))]);
  } catch (thrown) {
    await gdb.connection.close();
    throw thrown;
  }
  const [pid, activation] = [...runningImages(process)].at(-1) as [number, Activation];
  const program: Program = new Program(gdb, new HostTarget(pid, activation, finished));
  try {
    await program.attach();
    release();
    await program.runUntilReady('go');
    return program;
  } catch (thrown) {
    await program.kill();
    throw thrown;
  }
}

/** Takes over what is running already, or what Ctrl/Y has stopped. */
export async function connectProgram(target: Target): Promise<Program> {
  const program = new Program(new Gdb(), target);
  try {
    await program.attach();
    return program;
  } catch (thrown) {
    await program.gdb.connection.close();
    throw thrown;
  }
}

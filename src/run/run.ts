/** RUN and MCR, and the start of any program that a command names. */

import type { FileEntry } from '../files/entry.ts';
import { readHeader } from '../image/activation.ts';
import type { ImageHeader } from '../image/header.ts';
import { findImage, type Invocation } from '../image/invocation.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { activate } from '../services/activation.ts';
import { Condition, type Status } from '../system/condition.ts';

/** Runs a program to its end, under the debugger if it or RUN asks for that. The caller is within `process.runImage`. */
export async function activateImage(process: Process, image: FileEntry, invocation: Invocation): Promise<Status> {
  process.imageName = `${image}`;
  const header = readHeader(image);
  const { command } = invocation;
  const wantsDebugger = (command?.verb === 'RUN' ? command.flag('DEBUG') : undefined) ?? header?.debug;
  if (!wantsDebugger)
    return header ? runUndebugged(process, image, invocation, header) : activate(process, image, invocation, header);
  return (await import('../debugger/debug.ts')).debugImage(process, image, invocation);
}

/** An image that signals SS$_DEBUG spends the rest of its life in a debugging session, which then gives the status. */
async function runUndebugged(
  process: Process,
  image: FileEntry,
  invocation: Invocation,
  header: ImageHeader,
): Promise<Status> {
  let session: Promise<Status> | undefined;
  const summonDebugger = async (commands: string): Promise<void> => {
    if (session) return;
    const { debugSummoned } = await import('../debugger/debug.ts');
    await new Promise<void>((release) => {
      session = debugSummoned(process, commands, release);
      session.then(
        () => release(),
        () => release(),
      );
    });
  };
  try {
    const status = await activate(process, image, { ...invocation, summonDebugger }, header);
    return session ?? status;
  } catch (thrown) {
    // The session ends the image by killing it, which is no failure.
    if (session && thrown instanceof Condition) return session;
    throw thrown;
  }
}

/** Runs `image arguments`, the form that MCR and a foreign command share. */
export function runForeignCommand(process: Process, text: string): Promise<Status> {
  // A slash begins a qualifier, unless the image is given by its host path.
  const [, image = '', commandLine = ''] = /^[ \t]*(\.{0,2}\/[^ \t]*|(?:"[^"]*"?|[^ \t/])*)(.*)$/s.exec(text) ?? [];
  return activateImage(process, findImage(process, image, 'SYS$SYSTEM:'), { commandLine });
}

export const run: Utility = (command, process) =>
  activateImage(process, findImage(process, command.required('IMAGE')), { commandLine: '', command });

export const mcr: Utility = (command, process) => runForeignCommand(process, command.required('COMMAND'));

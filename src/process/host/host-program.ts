/** Runs a host program on the process's standard streams. Its arguments go as an argv, never through a shell. */

import { closeSync } from 'node:fs';
import type { Duplex } from 'node:stream';
import { forgetSpellings } from '../../files/names/spellings.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Status } from '../../system/condition.ts';
import { homeFolder } from '../../system/host.ts';
import { type HostExit, spawn } from '../../system/spawn.ts';
import { NULL_DEVICE, type RecordInput, type RecordOutput } from '../../system/streams.ts';
import { isBroken } from '../../terminal/host/descriptors.ts';
import type { Process } from '../process.ts';
import { cannotActivate } from './cannot-activate.ts';
import { ProgramControl } from './job-control.ts';

export interface HostProgram {
  readonly path: string;
  readonly args: readonly string[];
  readonly environment?: Readonly<Record<string, string>>;
  /** In place of SYS$INPUT, SYS$OUTPUT and SYS$ERROR. */
  readonly input?: RecordInput;
  readonly output?: RecordOutput;
  readonly error?: RecordOutput;
  /** Is given our end of a socket that the program has as descriptor 3. */
  readonly channel?: (socket: Duplex) => void;
  readonly onStart?: (pid: number) => void;
  /** Set where the caller goes on meanwhile, and so sees to the terminal, to Ctrl/Y and to ending the program. */
  readonly isSupervised?: boolean;
}

/** Undefined stands for the null device. */
type Descriptor = number | undefined;
type Step = (descriptor: Descriptor) => Promise<HostExit>;

/** Most programs need no pipe, and node:net is slow to load. */
const hostPipes = () => import('./host-pipes.ts');

/** What the C library of VMS makes of exit code n: this plus 8n. */
const POSIX_EXIT = 0x1035a002;

export function statusOfExit({ code, signal }: HostExit): Status {
  if (signal === 'SIGINT') return SS.CONTROLC.status;
  if (code === undefined) throw SS.ABORT.because(CLI.HOSTERR.with(`program ended by ${signal}`));
  return code === 0 ? SS.NORMAL.status : POSIX_EXIT + 8 * code;
}

/** Ctrl/Y stops the program, CONTINUE lets it go on, and abandoning it kills it. */
export async function runHostProgram(process: Process, program: HostProgram): Promise<HostExit> {
  const { streams, job, terminal } = process;
  const isBackground = !job.hasTerminal(process);
  const { input: given = streams.input, output = streams.output, error = streams.error } = program;
  const input = isBackground && given.isTerminal ? NULL_DEVICE : given;
  const run = (): Promise<HostExit> =>
    withSource(input, (stdin) =>
      withDestination(process, output, (stdout) => {
        const start: Step = (stderr) => supervise(process, program, [stdin, stdout, stderr], isBackground);
        return error === output ? start(stdout) : withDestination(process, error, start);
      }),
    );
  // A tool that a utility runs, as CC runs gcc, has no use for the terminal, so every control key goes on working.
  const isTool = program.input && program.output && !input.isTerminal && !output.isTerminal;
  try {
    const lent = (): Promise<HostExit> => (input.isTerminal ? run() : terminal.lend(run));
    const exit = await (isTool || isBackground || program.isSupervised ? run() : atTerminal(process, lent));
    // In `dcl ... | head` it may be a program, rather than DCL, that finds the reader gone.
    if (exit.code !== 0 && output.isTerminal && isBroken(1)) {
      job.raise('HANGUP');
      await process.interrupts.checkpoint();
    }
    return exit;
  } finally {
    forgetSpellings();
  }
}

/** The host gives Ctrl/C to the program itself. It counts as Ctrl/Y only if the program does not survive it. */
async function atTerminal(process: Process, run: () => Promise<HostExit>): Promise<HostExit> {
  const { terminal, interrupts, job } = process;
  if (!terminal.interactive) return run();
  const { onControlC } = interrupts;
  terminal.settings.interruptsPrograms = interrupts.controlY;
  interrupts.onControlC = () => {};
  let exit: HostExit;
  try {
    exit = await run();
  } finally {
    interrupts.onControlC = onControlC;
  }
  if (exit.signal === 'SIGINT' && !interrupts.isSuspended) {
    if (onControlC) onControlC();
    else job.raise('CONTROL_Y');
    await interrupts.checkpoint();
  }
  return exit;
}

async function withSource(input: RecordInput, run: Step): Promise<HostExit> {
  if (input === NULL_DEVICE) return run(undefined);
  return input.lend?.(run) ?? (await hostPipes()).feedProgram(input, run);
}

async function withDestination({ interrupts }: Process, output: RecordOutput, run: Step): Promise<HostExit> {
  output.flush();
  if (output === NULL_DEVICE) return run(undefined);
  const { descriptor } = output;
  return descriptor === undefined ? (await hostPipes()).lendOutput(output, interrupts, run) : run(descriptor);
}

/** A program in the background gets a session of its own, out of the reach of Ctrl/C. */
async function supervise(
  process: Process,
  program: HostProgram,
  streams: readonly Descriptor[],
  isBackground: boolean,
): Promise<HostExit> {
  const { path, args } = program;
  if (args.some((argument) => argument.includes('\0'))) throw SS.BADPARAM;
  const folder = process.files.defaultFolder()?.path ?? homeFolder();
  const channel = program.channel && (await hostPipes()).openChannel();
  const child = spawn({
    argv: [path, ...args],
    folder,
    environment: { PWD: folder, ...program.environment },
    descriptors: channel ? [...streams, channel.farEnd] : streams,
    leads: isBackground ? 'session' : undefined,
  });
  if (channel) closeSync(channel.farEnd);
  if (typeof child === 'string') {
    channel?.socket.destroy();
    throw cannotActivate(path, CLI.HOSTERR.with(child));
  }
  const control = new ProgramControl(child.pid);
  try {
    if (channel) program.channel?.(channel.socket);
    program.onStart?.(child.pid);
    // The last that a program says on its channel may come after the news of its end.
    const ended = channel ? channel.closed.then(() => child.ended) : child.ended;
    const atInterrupt = { pause: () => control.pause(), resume: () => control.resume() };
    return await (program.isSupervised ? ended : process.interrupts.waitFor(ended, atInterrupt));
  } finally {
    if (!child.hasEnded) await control.end();
    control.release();
  }
}

/** Runs an image that LINK made as VMS would, with the services to answer it. Any other program is left to the host. */

import type { FileEntry } from '../files/entry.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { type Activation, readHeader, runningImages } from '../image/activation.ts';
import { type Service, serveChannel } from '../image/channel.ts';
import { checkExecutable, type Invocation, splitArguments } from '../image/invocation.ts';
import { findShareables } from '../image/shareables.ts';
import { readFault, reportFault } from '../image/traceback.ts';
import { type HostProgram, runHostProgram, statusOfExit } from '../process/host/host-program.ts';
import { Scratch } from '../process/host/scratch.ts';
import type { Process } from '../process/process.ts';
import { lowercase } from '../system/bytes.ts';
import type { Status } from '../system/condition.ts';
import { environment } from '../system/host.ts';
import { runTimeServices, withRunTime } from './run-time.ts';

/** What an image may ask of the shell. */
function servicesFor(activation: Activation): Map<string, Service> {
  const services: Record<string, Service> = {
    ...runTimeServices(activation),
    EXIT([value]) {
      activation.exitValue = Number(value) >>> 0;
      return [SS.NORMAL.status];
    },
    async DEBUG() {
      await activation.invocation.supervisor?.hold();
      return [SS.NORMAL.status];
    },
    FAULT(fields) {
      activation.fault = readFault(fields);
      return [SS.NORMAL.status];
    },
  };
  return new Map(Object.entries(services));
}

/** Runs a program to its end, without the debugger. */
export async function activate(
  process: Process,
  entry: FileEntry,
  invocation: Invocation,
  header = readHeader(entry),
): Promise<Status> {
  process.imageName = `${entry}`;
  if (header && !header.hasTransferAddress) throw CLI.NOTFR;
  checkExecutable(entry);
  if (!header) {
    const args = splitArguments(invocation.commandLine);
    return statusOfExit(await runHostProgram(process, { path: entry.path, args }));
  }
  const activation = { process, image: { entry, header }, shareables: findShareables(process, header), invocation };
  return activation.shareables.size === 0 ? run(activation) : Scratch.use((scratch) => run(activation, scratch));
}

/** What makes a host program an image of this process. Its shareable images need `scratch`. */
export function connectionOf(activation: Activation, scratch?: Scratch): Pick<HostProgram, 'environment' | 'channel'> {
  const folder = scratch?.links(new Map([...activation.shareables].map(([name, { entry }]) => [name, entry.path])));
  return {
    environment: {
      ...(folder && { LD_LIBRARY_PATH: [folder, environment('LD_LIBRARY_PATH') ?? []].flat().join(':') }),
      ...(activation.invocation.supervisor && { DCL_DEBUG: '1' }),
      DCL_CHANNEL: '3',
      DCL_IMAGE: lowercase(`${activation.image.entry}`),
      GFORTRAN_UNBUFFERED_PRECONNECTED: 'y',
    },
    channel: (socket) => serveChannel(socket, servicesFor(activation)),
  };
}

/** DCL puts what is not quoted in upper case, and the C library then puts it in lower. */
function argumentsOf({ process, invocation }: Activation): string[] {
  const { commandLine } = invocation;
  if (process.files.extended) return splitArguments(commandLine);
  return splitArguments(
    commandLine.replace(/"[^"]*"?|[^"]+/g, (part) => (part.startsWith('"') ? part : lowercase(part))),
  );
}

function run(activation: Activation, scratch?: Scratch): Promise<Status> {
  return withRunTime(activation, () => runProgram(activation, scratch));
}

async function runProgram(activation: Activation, scratch?: Scratch): Promise<Status> {
  const { process, image } = activation;
  const { supervisor } = activation.invocation;
  let pid = 0;
  const exit = await runHostProgram(process, {
    path: image.entry.path,
    args: argumentsOf(activation),
    ...connectionOf(activation, scratch),
    ...(supervisor && { input: supervisor.input, isSupervised: true }),
    onStart(started) {
      pid = started;
      activation.pid = pid;
      runningImages(process).set(pid, activation);
    },
  }).finally(() => runningImages(process).delete(pid));
  const { fault, exitValue } = activation;
  if (fault && !supervisor) return reportFault(activation, fault);
  return exitValue === undefined || exit.signal ? statusOfExit(exit) : exitValue || SS.NORMAL.status;
}

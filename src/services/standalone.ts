/** `dcl --image-context`: the shell that an image starts for itself when it was run from outside one. */

import { readFileSync, readlinkSync } from 'node:fs';
import { Socket } from 'node:net';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Activation } from '../image/activation.ts';
import { serveChannel } from '../image/channel.ts';
import { inspectImage } from '../image/header.ts';
import type { Process } from '../process/process.ts';
import { fromUnicode } from '../system/bytes.ts';
import type { Status } from '../system/condition.ts';
import { host } from '../system/host.ts';
import { quoted } from '../system/quoting.ts';
import { runTimeServices, withRunTime } from './run-time.ts';

const CHANNEL = 3;

/** The host's arguments, as they would have been typed to DCL. */
function commandLineOf(pid: number): string {
  const args = readFileSync(`/proc/${pid}/cmdline`, 'latin1').split('\0').slice(1, -1);
  return args.map((word) => (/^[^ \t!]+$/.test(word) ? word : quoted(word))).join(' ');
}

export async function serveImage(process: Process): Promise<Status> {
  const entry = process.files.parse(fromUnicode(readlinkSync(`/proc/${host.ppid}/exe`))).first();
  const header = entry && inspectImage(entry.path).header;
  if (!entry || !header) throw CLI.USAGE.with('--image-context is only for images made by LINK to use');
  const invocation = { commandLine: commandLineOf(host.ppid) };
  const activation: Activation = {
    process,
    image: { entry, header },
    shareables: new Map(),
    invocation,
    pid: host.ppid,
  };
  const serve = async (): Promise<Status> => {
    const socket = new Socket({ fd: CHANNEL, readable: true, writable: true });
    serveChannel(socket, new Map(Object.entries(runTimeServices(activation))));
    await new Promise((resolve) => socket.on('close', resolve));
    return SS.NORMAL.status;
  };
  // Ctrl/C is the image's to act on, and this shell ends with it.
  process.interrupts.controlY = false;
  await process.runImage(`${entry}`, () => withRunTime(activation, () => process.terminal.lend(serve)));
  const { chainedCommand } = process;
  process.chainedCommand = undefined;
  return chainedCommand === undefined ? SS.NORMAL.status : process.cli.execute(chainedCommand);
}

/**
 * Detached processes. Each is a Node of its own, in a session of its own, so that it outlives its creator:
 *
 *     dcl --detached '{"home":"/home/ann/.local/state/dcl","name":"SERVER","plan":{...}}'
 *
 * The creator opens its files and hands them over as descriptors 0 to 2. Its name is the host's name for it too, and the
 * processes that share a DCL_HOME find each other through /proc.
 */

import type { ChildProcess } from 'node:child_process';
import { closeSync } from 'node:fs';
import * as v from 'valibot';
import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { SS } from '../generated/messages/ss.ts';
import { WAKE_SIGNAL, wake } from '../process/hibernation.ts';
import type { Process } from '../process/process.ts';
import { isRecordStream } from '../rms/stream.ts';
import { RecordWriter } from '../rms/writer.ts';
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import { HostProcess, hostPids } from '../system/facts/host-process.ts';
import { homeFolder, host, productFolder, stateFolder } from '../system/host.ts';
import { nameHostProcess } from '../system/host-tree.ts';
import { parseStored } from '../system/stored-json.ts';
import { NULL_DEVICE, type RecordInput, type RecordOutput } from '../system/streams.ts';
import { carryOut, PLAN, type Plan } from './plan.ts';

/** The new process closes this descriptor once it has its name. */
const READY = 3;

const ORDERS = v.object({ home: v.string(), name: v.optional(v.string()), hasErrorFile: v.boolean(), plan: PLAN });

export interface DetachedOptions {
  readonly name: string | undefined;
  readonly input: RecordInput;
  readonly output: RecordOutput;
  readonly error: RecordOutput;
}

/** Returns the PID. */
export async function startDetached(creator: Process, plan: Plan, options: DetachedOptions): Promise<number> {
  const { name, input, output, error } = options;
  const orders: v.InferOutput<typeof ORDERS> = { home: stateFolder(), name, hasErrorFile: error !== output, plan };
  const outputs = [output, error].map(descriptorOf);
  const { detachProgram } = await import('../system/execa.ts');
  const start = async (source: number | 'ignore'): Promise<number> => {
    const args = [`${productFolder()}/bin/dcl`, '--detached', JSON.stringify(orders)];
    const child = detachProgram(host.execPath, args.map(toUnicode), {
      folder: toUnicode(creator.files.defaultFolder()?.path ?? homeFolder()),
      environment: { ...host.env, DCL_HOME: toUnicode(orders.home) },
      descriptors: [source, ...outputs, 'pipe'],
    });
    if (child.pid === undefined) throw CLI.HOSTERR.with(fromUnicode((await child).originalMessage ?? ''));
    await new Promise((resolve) => (child as ChildProcess).stdio[READY]?.on('close', resolve));
    child.unref();
    return child.pid;
  };
  if (input === NULL_DEVICE) return start('ignore');
  // The terminal and pipes belong to the creator's job.
  if (!isRecordStream(input)) throw RMS.DEV;
  return start(input.hostFile);
}

function descriptorOf(output: RecordOutput): number | 'ignore' {
  if (output === NULL_DEVICE) return 'ignore';
  if (output.descriptor === undefined) throw RMS.DEV;
  output.flush();
  return output.descriptor;
}

/** The new process's side. */
export async function serveDetached(process: Process, text: string): Promise<void> {
  const orders = parseStored(ORDERS, text);
  if (!orders) throw CLI.USAGE.with('--detached is for RUN/DETACHED to use');
  const { name, hasErrorFile, plan } = orders;
  if (name !== undefined) {
    process.name = name;
    nameHostProcess(name);
  }
  host.on(WAKE_SIGNAL, () => wake(process));
  // A signal's handler does not keep Node alive, and the process may be waiting for nothing else.
  const vigil = setInterval(() => {}, 2 ** 30);
  process.onExit(() => clearInterval(vigil));
  closeSync(READY);
  const output = new RecordWriter(1);
  const error = hasErrorFile ? new RecordWriter(2) : output;
  process.streams.bind('SYS$OUTPUT', { output });
  process.streams.bind('SYS$ERROR', { output: error });
  process.onExit(() => [output, error].forEach((file) => void file.flush()));
  await process.cli.perform(() => carryOut(plan, process));
}

/** The PID of the detached process or batch job that has this name. */
export function findDetached(name: string): number | undefined {
  return hostPids().find((pid) => {
    const candidate = HostProcess.find(pid);
    if (candidate?.name !== name) return false;
    const [, , option, orders = ''] = candidate.commandLine;
    if (option === '--job') return orders.startsWith(`${stateFolder()}/`);
    return option === '--detached' && parseStored(ORDERS, orders)?.home === stateFolder();
  });
}

export function checkDetachedName(name: string): void {
  if (findDetached(name) !== undefined) throw SS.DUPLNAM;
}

/** SPAWN and ATTACH. */

import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { SubprocessOptions } from '../../process/job/subprocess.ts';
import type { Heritage, Process } from '../../process/process.ts';
import { CommandFiles, callOf } from '../../process/streams/command-files.ts';
import type { Utility } from '../../process/utility.ts';
import type { Condition, Status } from '../../system/condition.ts';
import { succeeded, wasShown } from '../../system/condition.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import { NULL_DEVICE } from '../../system/streams.ts';
import { broadcast } from '../../terminal/terminal.ts';
import { targetOf } from './target.ts';

const HERITAGE: Record<string, Heritage> = { SYMBOLS: 'symbols', LOGICAL_NAMES: 'logicalNames', KEYPAD: 'keypad' };

/** What /NOSYMBOLS and its like keep from a subprocess. */
export function withheldBy(command: Command): Heritage[] {
  return Object.entries(HERITAGE).flatMap(([label, part]) =>
    command.defines(label) && !command.has(label) ? [part] : [],
  );
}

export const spawn: Utility = async (command, process) => {
  const log = (message: Condition): void => void (command.has('LOG') && process.signal(message));
  const cli = command.value('CLI') ?? 'DCL';
  if (cli !== 'DCL') throw CLI.UNSUPQUAL.with(`/CLI=${cli}`);
  const waits = command.has('WAIT');
  if (command.has('NOTIFY') && (waits || process.mode !== 'INTERACTIVE')) throw CLI.NOTIFY;
  const subprocess = CommandFiles.start(process, waits, (files) => optionsOf(command, process, files));
  const { name } = subprocess.process;
  log(CLI.SPAWNED.with(name));
  if (!waits) {
    if (command.has('NOTIFY')) void subprocess.ended.then(() => notify(process, name));
    return SS.NORMAL.status;
  }
  log(CLI.ATTACHED.with(name));
  const status = (await subprocess.wait()) ?? SS.NORMAL.status;
  log(CLI.RETURNED.with(process.name));
  // The owner prints the message again, as it would for an image that ended so.
  if (!succeeded(status) && !wasShown(status)) process.signal(messageFor(status, process.messageFile));
  return status;
};

function optionsOf(command: Command, { job }: Process, files: CommandFiles): SubprocessOptions {
  const [text, input, output, name] = ['COMMAND', 'INPUT', 'OUTPUT', 'PROCESS'].map((label) => command.value(label));
  if (name !== undefined) job.checkName(name);
  return {
    ...(input === undefined ? { command: text } : commandsIn(input, text, files)),
    output: output === undefined ? undefined : files.output(output),
    name,
    prompt: command.has('PROMPT') ? (command.value('PROMPT') ?? '$ ') : undefined,
    withheld: withheldBy(command),
    isTrusted: command.has('TRUSTED'),
  };
}

/** With /INPUT, the command on the SPAWN line comes first. */
function commandsIn(spec: string, first: string | undefined, files: CommandFiles): SubprocessOptions {
  const procedure = files.procedure(spec);
  if (procedure === undefined) return { command: first, converses: true, input: files.input(spec, '.COM') };
  const command = async (process: Process): Promise<Status> => {
    if (first !== undefined) await process.cli.execute(first);
    return process.isLoggedOut ? process.status : process.cli.run(callOf(procedure));
  };
  return { command, input: NULL_DEVICE };
}

function notify({ terminal, job }: Process, name: string): void {
  if (job.master.isLoggedOut) return;
  broadcast(terminal, `${terminal.interactive ? '\x07' : ''}Subprocess ${name} has completed`);
}

export const attach: Utility = async (command, process) => {
  const { job } = process;
  const target = job.find(targetOf(command) ?? process.pid);
  if (!target) throw SS.NONEXPR;
  if (target === process || !job.hasTerminal(process)) throw CLI.REFUSED;
  if (command.has('LOG') && !job.isWaitingForTerminal(target)) process.signal(CLI.ATTACHED.with(target.name));
  await job.passTerminal(process, target);
  if (command.has('LOG')) process.signal(CLI.RETURNED.with(process.name));
  return SS.NORMAL.status;
};

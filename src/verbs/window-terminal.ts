/** CREATE/TERMINAL, and ALLOCATE and DEALLOCATE of the terminals that it makes. */

import { DISK } from '../files/names/spec.ts';
import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { createTerminal, windowHostFor } from '../process/host/terminal-window.ts';
import { nodeName } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { allocatedTerminals, type WindowTerminal, windowTerminal } from '../process/streams/window-terminals.ts';
import type { Utility } from '../process/utility.ts';
import { productFolder, stateFolder } from '../system/host.ts';
import { SUPERVISOR } from '../system/logicals/table.ts';

function defineDevice({ logicals }: Process, name: string, { name: device }: WindowTerminal, table?: string): void {
  logicals.define({ name: name.replace(/:$/, ''), mode: SUPERVISOR, equivalences: [{ text: `_${device}:` }] }, table);
}

export const createWindowTerminal: Utility = async (command, process) => {
  const attributes = {
    title: command.value('WINDOW_ATTRIBUTES.TITLE'),
    rows: command.integer('WINDOW_ATTRIBUTES.ROWS'),
    columns: command.integer('WINDOW_ATTRIBUTES.COLUMNS'),
  };
  const line = command.value('COMMAND');
  if (command.flag('PROCESS') !== false) {
    if (command.has('DEFINE_LOGICAL')) throw CLI.UNSUPQUAL.with('/DEFINE_LOGICAL without /NOPROCESS');
    const shell = [`${productFolder()}/bin/dcl`, ...(line ? ['-c', line] : [])];
    await windowHostFor(process)(
      ['env', '-C', process.files.hostDefault(), `DCL_HOME=${stateFolder()}`, ...shell],
      attributes,
    );
    return SS.NORMAL.status;
  }
  if (line) throw CLI.CONFLICT.at('NOPROCESS');
  const terminal = await createTerminal(process, attributes);
  let table: string | undefined;
  for (const item of command.values('DEFINE_LOGICAL')) {
    const [, named] = /^TAB\w*[=:](.+)$/.exec(item) ?? [];
    if (named) table = named;
    else defineDevice(process, item, terminal, table);
  }
  return SS.NORMAL.status;
};

function terminalNamed(process: Process, given: string): WindowTerminal {
  const { device = '' } = process.files.parse(`${given.replace(/:$/, '')}:`).spec;
  const terminal = windowTerminal(process, device);
  if (!terminal) throw device === DISK ? SS.DEVMOUNT : SS.NOSUCHDEV;
  return terminal;
}

export const allocate: Utility = (command, process) => {
  const terminal = terminalNamed(process, command.required('DEVICE'));
  const name = command.value('LOGICAL_NAME');
  terminal.isAllocated = true;
  if (name) defineDevice(process, name, terminal);
  if (command.has('LOG')) process.signal(CLI.ALLOC.with(`_${nodeName()}$${terminal.name}:`));
  return SS.NORMAL.status;
};

export const deallocate: Utility = (command, process) => {
  const device = command.value('DEVICE');
  if (!device && !command.has('ALL')) throw CLI.INSFPRM;
  const chosen = device ? [terminalNamed(process, device)] : allocatedTerminals(process);
  if (chosen.some(({ isAllocated }) => !isAllocated)) throw SS.DEVNOTALLOC;
  for (const terminal of chosen) terminal.close();
  return SS.NORMAL.status;
};

/** What the SHOW commands for processes and the system have in common. */
import type { Command } from '../../cld/command.ts';
import { SHOW } from '../../generated/messages/show.ts';
import { SS } from '../../generated/messages/ss.ts';
import { entryFor, namesakes, ownEntry, type ProcessEntry, parsePid } from '../../process/information/process-table.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { shown } from '../../system/condition.ts';
import { withListing } from '../../utility/listing.ts';
import { targetOf } from '../processes/target.ts';

export const DONE = shown(SS.NORMAL.status);

/** A command that writes some lines to /OUTPUT or /PAGE. They are all made first, so that a failure leaves no file. */
export function report(describe: (command: Command, process: Process) => Iterable<string>): Utility {
  return (command, process) => {
    const text = [...describe(command, process)].map((line) => `${line}\n`).join('');
    return withListing(command, process, 'SHOW.LIS', SHOW, async (listing) => {
      await listing.write(text);
      return DONE;
    });
  };
}

export function identification(command: Command): number | undefined {
  const text = command.value('IDENTIFICATION');
  const pid = text === undefined ? undefined : parsePid(text);
  if (text !== undefined && pid === undefined) throw SHOW.INVQUAVAL.with(text, 'IDENTIFICATION');
  return pid;
}

/** The process that a name or /IDENTIFICATION picks, or else one's own. */
export function chosenProcess(command: Command, process: Process): ProcessEntry {
  const target = targetOf(command);
  if (target === undefined) return ownEntry(process);
  const entry = typeof target === 'number' ? entryFor(process, target) : namesakes(process, target)[0];
  if (!entry) throw SS.NONEXPR;
  return entry;
}

/** A label, and a value that ends at the given width. A figure that the host withholds is left blank. */
export function cell(label: string, value: string | number | undefined, width: number): string {
  return label + ` ${value ?? ''}`.padStart(width - label.length);
}

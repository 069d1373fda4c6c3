/** What SEARCH, SORT, DIFFERENCES, DUMP and CHECKSUM share in presenting their results. */

import { fileCondition } from '../files/host-errors.ts';
import type { Process } from '../process/process.ts';
import { type Condition, FATAL, severityOf } from '../system/condition.ts';
import { host } from '../system/host.ts';
import type { RecordOutput } from '../system/streams.ts';
import type { Delta } from '../system/time.ts';
import { isTerminal } from '../terminal/host/descriptors.ts';
import type { Listing } from './listing.ts';
import type { Selection } from './selection.ts';

/** Whether a person sees this output, rather than a log or a pipe that stands in the terminal's place. */
export function isScreen(output: RecordOutput): boolean {
  return output.isTerminal === true && isTerminal(output.descriptor ?? 1);
}

/** Runs work on a file. A fault of the file system is thrown as the cause of `message`; the utility's own pass by. */
export async function blaming<Result>(
  message: Condition,
  file: { toString(): string },
  work: () => Promise<Result> | Result,
): Promise<Result> {
  try {
    return await work();
  } catch (thrown) {
    const cause = fileCondition(thrown);
    throw cause.facility === 'RMS' ? message.with(`${file}`).because(cause) : cause;
  }
}

/** After each file: whether the listing has failed, or its reader wants no more. */
export function isOver(selection: Selection, listing: Listing): boolean {
  if (listing.dismissed === 'file') listing.dismissed = undefined;
  return listing.dismissed !== undefined || severityOf(selection.status ?? 0) === FATAL;
}

/** A qualifier's value, refused if it is too small. */
export function atLeast(least: number, value: number | undefined, messages: { BADVALUE: Condition }) {
  if (value !== undefined && value < least) throw messages.BADVALUE.with(`${value}`);
  return value;
}

/** Writes many lines in large pieces, hearing Ctrl/Y between them. */
export async function writeLines({ interrupts }: Process, listing: Listing, lines: Iterable<string>) {
  let text = '';
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < 1 << 15) continue;
    await listing.write(text);
    if (listing.dismissed) return;
    text = '';
    await interrupts.checkpoint();
  }
  if (text !== '' && !listing.dismissed) await listing.write(text);
}

export interface Usage {
  /** Blocks that the host really read from or wrote to a disk. */
  directIo: number;
  /** The host counts no buffered I/O; these are the times that it had to wait. */
  bufferedIo: number;
  pageFaults: number;
  cpuTime: Delta;
  elapsedTime: Delta;
}

/** Starts counting for /STATISTICS. The result tells what has been used since. */
export function measureUsage(): () => Usage {
  const before = host.resourceUsage();
  const started = Date.now();
  return () => {
    const after = host.resourceUsage();
    const used = (...items: (keyof NodeJS.ResourceUsage)[]): number =>
      items.reduce((sum, item) => sum + after[item] - before[item], 0);
    return {
      directIo: used('fsRead', 'fsWrite'),
      bufferedIo: used('voluntaryContextSwitches'),
      pageFaults: used('minorPageFault', 'majorPageFault'),
      cpuTime: Math.floor(used('userCPUTime', 'systemCPUTime') / 1000),
      elapsedTime: Math.max(0, Date.now() - started),
    };
  };
}

/** The displays of a job, and how a logical name leads to one. This is all that loads where there is none. */
import type { Process } from '../process/process.ts';
import { trim, upcase } from '../system/bytes.ts';
import { MAXIMUM_DEPTH } from '../system/logicals/names.ts';
import type { Display } from './display.ts';

export const DEFAULT_DISPLAY = 'DECW$DISPLAY';

const displays = new WeakMap<Process['job'], Map<string, Display>>();

/** By their device names, such as WSA1. */
export function displaysOf({ job }: Process): Map<string, Display> {
  const known = displays.get(job) ?? new Map();
  displays.set(job, known);
  return known;
}

/** The display that a device name or a logical name stands for. */
export function namedDisplay(process: Process, given: string): Display | undefined {
  let name: string | undefined = given;
  for (let depth = 0; name !== undefined && depth < MAXIMUM_DEPTH; depth++) {
    const bare: string = upcase(trim(name)).replace(/^_|:$/g, '');
    const display = displaysOf(process).get(bare);
    if (display) return display;
    name = bare ? process.logicals.value(bare) : undefined;
  }
  return undefined;
}

/**
 * Where a utility is to show its windows: its own logical name comes before DECW$DISPLAY, and a blank means nowhere.
 * The name of an X server, such as "WSNAME::0", leads to the job's newest display if it has one.
 */
export function findDisplay(process: Process, ownName = DEFAULT_DISPLAY): Display | undefined {
  const value = trim(process.logicals.value(ownName) ?? process.logicals.value(DEFAULT_DISPLAY) ?? '');
  return value ? (namedDisplay(process, value) ?? [...displaysOf(process).values()].at(-1)) : undefined;
}

/**
 * Finds how the host spells a name, without reading the folder each time. Lower-case names are asked for directly;
 * the rest (`Makefile`, `LOGIN.COM;3`) are remembered from one reading, which holds while the folder is unchanged.
 */
import { lowercase, upcase } from '../../system/bytes.ts';
import { fileStatus, LONGEST_TICK, linkStatus, namesIn } from '../status.ts';
import { storedNames } from '../versions/history.ts';
import { refuseIfWriteLocked } from '../write-lock.ts';
import { joinPath, splitVersionSuffix } from './names.ts';

interface Reading {
  /** By the lower-case name without its version. */
  readonly oddNames: Map<string, Set<string>>;
  changedAt: number;
  /** Our own changes renew `changedAt` and could hide another program's, so a reading also grows old. */
  readonly expires: number;
  readonly started: number;
}

/** The least milliseconds for which a reading is used. */
export const READING_LIFE = 200;

const MAXIMUM_FOLDERS = 256;
const readings = new Map<string, Reading>();

let changes = 0;

/** Grows with each change that this program makes, or that a host program may have made for it. */
export function changesSoFar(): number {
  return changes;
}

function changeTime(folder: string): number {
  return fileStatus(folder)?.ctimeMs ?? -1;
}

function remember({ oddNames }: Reading, name: string): void {
  const key = lowercase(splitVersionSuffix(name)?.[0] ?? name);
  if (key !== name) oddNames.set(key, (oddNames.get(key) ?? new Set<string>()).add(name));
}

function read(folder: string, changedAt: number): Reading {
  const started = Date.now();
  const names = namesIn(folder);
  // The more a reading costs, the longer it lasts: work on a large folder then stays linear.
  const reading = {
    oddNames: new Map(),
    changedAt,
    started,
    expires: Date.now() + READING_LIFE + 50 * (Date.now() - started),
  };
  for (const name of [...names, ...storedNames(folder)]) remember(reading, name);
  if (readings.size >= MAXIMUM_FOLDERS) readings.clear();
  readings.set(folder, reading);
  return reading;
}

/** Host names that may be `name`, in another case or with a version after it. Some may be gone. */
export function oddSpellings(folder: string, name: string): readonly string[] {
  const known = readings.get(folder);
  const changedAt = changeTime(folder);
  const reading = known?.changedAt === changedAt && Date.now() < known.expires ? known : read(folder, changedAt);
  return [...(reading.oddNames.get(lowercase(name)) ?? [])].sort();
}

/** On a file system that is blind to case, such as exFAT, the spelling that a name has there, unless it is lower case. */
export function caseBlindSpelling(folder: string, name: string, odd: readonly string[]): string | undefined {
  const lower = lowercase(name);
  const own = odd.find((spelling) => lowercase(spelling) === lower);
  if (own === undefined || !linkStatus(joinPath(folder, lower))) return undefined;
  // Only such a file system answers to a spelling that it does not list.
  const unlisted = [upcase(lower), lower.replace(/[a-z]/, upcase)].find((spelling) => !odd.includes(spelling));
  const isBlind = unlisted ? linkStatus(joinPath(folder, unlisted)) : !namesIn(folder).includes(lower);
  return isBlind && linkStatus(joinPath(folder, own)) ? own : undefined;
}

/** Runs a change of our own to a folder, keeping what is known of it. `newName` is a name that it may add. */
export function changingFolder<Result>(folder: string, newName: string, change: () => Result): Result {
  refuseIfWriteLocked(folder);
  if (readings.get(folder)?.changedAt !== changeTime(folder)) readings.delete(folder);
  changes++;
  const result = change();
  // The change itself may have had the folder read.
  const known = readings.get(folder);
  if (known) {
    remember(known, newName);
    known.changedAt = changeTime(folder);
  }
  return result;
}

/** For after a host program has run: its changes may fall within the same tick of the clock as a folder's last one. */
export function forgetSpellings(): void {
  changes++;
  for (const [folder, { started, changedAt }] of readings) {
    if (started - changedAt <= LONGEST_TICK) readings.delete(folder);
  }
}

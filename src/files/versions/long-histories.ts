/**
 * Remembers the versions of names that have many, or each new one would read all before it. A list holds while its
 * folder has the same dates. Two changes within one tick of the host's clock could leave those as they were, so a list
 * is kept only if the folder's date is in the past, and a writer that knows the list puts it there.
 */
import { type Stats, utimesSync } from 'node:fs';
import { native } from '../../system/host.ts';
import { unlessFailing } from '../host-errors.ts';
import { LONGEST_TICK, linkStatus } from '../status.ts';
import type { Version } from './versions.ts';

/** A history with fewer versions is quicker to read again. */
export const LONG_HISTORY = 64;
const MAXIMUM_HISTORIES = 16;
const YEAR = 365 * 86_400_000;

const histories = new Map<string, { status: Stats; versions: readonly Version[] }>();

/** What `read` gives for a history's folder, whose status was taken beforehand. The result is the caller's to change. */
export function recallHistory(path: string, status: Stats, read: () => Version[]): Version[] {
  const known = histories.get(path);
  const isUnchanged = (['ino', 'mtimeMs', 'ctimeMs'] as const).every((fact) => known?.status[fact] === status[fact]);
  if (known && isUnchanged) return known.versions.slice();
  const versions = read();
  keep(path, status, versions.slice());
  return versions;
}

/** After a change, while the lock is still held. The date is random, so that no two changes leave the same. */
export function rememberHistory(path: string, versions: readonly Version[]): void {
  const past = new Date(Date.now() - 2 * LONGEST_TICK - Math.random() * YEAR);
  unlessFailing(() => utimesSync(native(path), past, past));
  const status = linkStatus(path);
  if (status) keep(path, status, versions);
}

function keep(path: string, status: Stats, versions: readonly Version[]): void {
  histories.delete(path);
  if (versions.length < LONG_HISTORY || status.mtimeMs > Date.now() - LONGEST_TICK) return;
  if (histories.size >= MAXIMUM_HISTORIES) histories.clear();
  histories.set(path, { status, versions });
}

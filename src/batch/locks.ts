/** Locks on plain files, which work across a shared file system too. The kernel drops one when its holder dies. */
import { closeSync, openSync } from 'node:fs';
import { CLI } from '../generated/messages/cli.ts';
import { native } from '../system/host.ts';
import { errno, libc } from '../system/libc.ts';

const flock = libc<[number, number]>('int flock(int, int)');
const LOCK_EX = 2;
const LOCK_NB = 4;
const EINTR = 4;
const EWOULDBLOCK = 11;

export const PRIVATE = 0o600;

/** False if another holds it and `waits` is not set. Closing the descriptor lets it go. */
export function lock(descriptor: number, waits: boolean): boolean {
  while (flock(descriptor, LOCK_EX | (waits ? 0 : LOCK_NB)) < 0) {
    const cause = errno();
    if (cause === EWOULDBLOCK) return false;
    if (cause !== EINTR) throw CLI.HOSTERR.with('the file system of DCL_HOME cannot lock files');
  }
  return true;
}

/** Opens a lock file, and gives its descriptor if the lock was free. */
export function tryLockFile(path: string): number | undefined {
  const descriptor = openSync(native(path), 'a', PRIVATE);
  if (lock(descriptor, false)) return descriptor;
  closeSync(descriptor);
  return undefined;
}

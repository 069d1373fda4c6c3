/**
 * Turns at a folder or a file. The kernel drops a lock when its holder dies.
 *
 * On a local disk both are flock. On NFS a folder's flock binds one client only, and a file's is a lock on all its
 * bytes, which would collide with those of files/sharing.ts. So a network file system gets a lock on a single byte: of
 * the file, or of a lock file that is in the folder for as long as the turn lasts.
 */
import { closeSync, constants, fchmodSync, fstatSync, lstatSync, openSync, statfsSync, unlinkSync } from 'node:fs';
import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { errorCode, native } from './host.ts';
import { errno, libc } from './libc.ts';

export const LOCK_FILE = '.dcl-lock';

const flock = libc<[number, number]>('int flock(int, int)');
const fcntl = libc<[number, number, Buffer]>('int fcntl(int, int, _Inout_ void *)');
const usleep = libc<[number]>('int usleep(unsigned int)');
const LOCK_EX = 2;
const LOCK_UN = 8;
const F_OFD_SETLKW = 38;
const F_RDLCK = 0;
const F_WRLCK = 1;
const F_UNLCK = 2;
const EINTR = 4;
const EBADF = 9;
const ESTALE = 116;
/** EINVAL, ENOSYS and ENOTSUP: the file system has no locks at all, and is used without. */
const WITHOUT_LOCKS = [22, 38, 95];

/** Just below the bytes that say how a file is open. */
const TURN_BYTE = (1n << 62n) - 2n;

const NETWORK_TYPES = Object.values({
  nfs: 0x6969,
  cifs: 0xff534d42,
  smb2: 0xfe534d42,
  fuse: 0x65735546,
  plan9: 0x01021997,
  afs: 0x6b414653,
  ceph: 0x00c36400,
  lustre: 0x0bd00bd0,
  gpfs: 0x47504653,
  beegfs: 0x19830326,
  gfs2: 0x01161970,
  ocfs2: 0x7461636f,
});
const networkDevices = new Map<number, boolean>();
const held = new Set<string>();

/** Whether other machines may be at the same file. */
export function isOnNetwork(descriptor: number): boolean {
  const { dev } = fstatSync(descriptor);
  const known =
    networkDevices.get(dev) ??
    NETWORK_TYPES.includes(attempt(() => statfsSync(`/proc/self/fd/${descriptor}`).type) ?? 0);
  networkDevices.set(dev, known);
  return known;
}

/** Throws RMS$_ENQ for the errno of a lock that could not be had. */
export function checkLock(cause: number): void {
  if (cause === 0 || WITHOUT_LOCKS.includes(cause)) return;
  throw RMS.ENQ.because(CLI.HOSTERR.with(`the file system refused a lock (errno ${cause})`));
}

/** An NFS client trusts what it remembers of a folder's names until the folder is opened. */
export function refreshFolder(folder: string): void {
  attempt(() => closeSync(openSync(native(folder), constants.O_RDONLY | constants.O_DIRECTORY)));
}

/** Is given each step that adds the lock file to the folder or takes it away. */
type Changing = <Result>(step: () => Result) => Result;

/** Runs `action` while no other dcl holds the same folder, and tells it whether that is on a network. Calls may nest. */
export function withFolderLock<Result>(
  folder: string,
  action: (isRemote: boolean) => Result,
  changing: Changing = (step) => step(),
): Result {
  const descriptor = openSync(native(folder), 'r');
  const isOutermost = !held.has(folder);
  let lockFile: number | undefined;
  try {
    const isRemote = isOnNetwork(descriptor);
    if (!isOutermost) return action(isRemote);
    held.add(folder);
    const cause = waitFor(() => flock(descriptor, LOCK_EX));
    if (isRemote) lockFile = takeLockFile(folder, changing);
    else checkLock(cause);
    return action(isRemote);
  } finally {
    if (isOutermost) held.delete(folder);
    if (lockFile !== undefined) dropLockFile(folder, lockFile, changing);
    closeSync(descriptor);
  }
}

/** The same for a file that is open. On a network, those who can only read may have their turns together. No nesting. */
export function withFileLock<Result>(
  descriptor: number,
  action: () => Result,
  isRemote = isOnNetwork(descriptor),
): Result {
  const cause = isRemote ? lockTurnByte(descriptor, F_WRLCK) : waitFor(() => flock(descriptor, LOCK_EX));
  checkLock(isRemote && cause === EBADF ? lockTurnByte(descriptor, F_RDLCK) : cause);
  try {
    return action();
  } finally {
    if (isRemote) lockTurnByte(descriptor, F_UNLCK);
    else flock(descriptor, LOCK_UN);
  }
}

/** Gives the call's errno, or 0. */
function waitFor(call: () => number): number {
  while (call() < 0) {
    const cause = errno();
    if (cause !== EINTR) return cause;
  }
  return 0;
}

function lockTurnByte(descriptor: number, type: number): number {
  const request = Buffer.alloc(32);
  request.writeInt16LE(type, 0);
  request.writeBigInt64LE(TURN_BYTE, 8);
  request.writeBigInt64LE(1n, 16);
  return waitFor(() => fcntl(descriptor, F_OFD_SETLKW, request));
}

/** A holder removes the file before it lets go, so whoever was waiting for that one starts again. */
function takeLockFile(folder: string, changing: Changing): number | undefined {
  const path = native(`${folder}/${LOCK_FILE}`);
  for (;;) {
    const descriptor = changing(() => openLockFile(path));
    if (descriptor === undefined) return undefined;
    const cause = lockTurnByte(descriptor, F_WRLCK);
    refreshFolder(folder);
    if (cause === 0 && attempt(() => lstatSync(path).ino === fstatSync(descriptor).ino)) return descriptor;
    if (WITHOUT_LOCKS.includes(cause)) return descriptor;
    closeSync(descriptor);
    if (cause !== ESTALE) checkLock(cause);
  }
}

/** Undefined where none can be made: in a folder that is not ours to change, or on a full disk, where DELETE must work. */
function openLockFile(path: string | Buffer): number | undefined {
  for (let refusals = 0; ; ) {
    try {
      const descriptor = openSync(path, 'wx');
      attempt(() => fchmodSync(descriptor, 0o666));
      return descriptor;
    } catch (error) {
      if (['EACCES', 'EPERM', 'EROFS', 'ENOSPC', 'EDQUOT'].includes(errorCode(error) ?? '')) return undefined;
      if (errorCode(error) !== 'EEXIST') throw error;
    }
    try {
      return openSync(path, constants.O_RDWR | constants.O_NOFOLLOW);
    } catch (error) {
      // It may be gone again, or so new that its maker has not yet opened it to other users.
      const isGone = ['ENOENT', 'ESTALE'].includes(errorCode(error) ?? '');
      if (!isGone && (errorCode(error) !== 'EACCES' || ++refusals > 100)) throw error;
      usleep(isGone ? 100 : 10_000);
    }
  }
}

function dropLockFile(folder: string, descriptor: number, changing: Changing): void {
  changing(() => {
    attempt(() => unlinkSync(native(`${folder}/${LOCK_FILE}`)));
    attempt(() => closeSync(descriptor));
  });
}

function attempt<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch {
    return undefined;
  }
}

/**
 * Keeps a file from being deleted or replaced while it is open for writing: the host would allow that, and what was
 * written afterwards would go nowhere.
 *
 * Our own writers are known by their locks (sharing.ts), which reach other hosts and containers. Any other program is
 * known by the kernel's refusal of a read lease, which only a file's owner can ask for, and only on a local disk.
 */
import { closeSync, constants, openSync, type Stats, statfsSync } from 'node:fs';
import { RMS } from '../generated/messages/rms.ts';
import { native } from '../system/host.ts';
import { errno, libc } from '../system/libc.ts';
import { unlessFailing } from './host-errors.ts';
import { excludeWriters } from './sharing.ts';
import { linkStatus } from './status.ts';

const fcntl = libc<[number, number, number]>('int fcntl(int, int, int)');
const F_SETSIG = 10;
const F_SETLEASE = 1024;
const F_RDLCK = 0;
const SIGURG = 23;
const EAGAIN = 11;

/** A network file system refuses leases for reasons of its own, so only these are asked. */
const LOCAL_TYPES = Object.values({
  ext4: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  tmpfs: 0x01021994,
  overlay: 0x794c7630,
});
const localDevices = new Map<number, boolean>();

function isLocal(path: string, { dev }: Stats): boolean {
  const known = localDevices.get(dev) ?? LOCAL_TYPES.includes(unlessFailing(() => statfsSync(native(path)).type) ?? 0);
  localDevices.set(dev, known);
  return known;
}

/** Whether the lease was granted; undefined if the kernel will not say. A program that opens the file waits for it. */
function takeLease(descriptor: number): boolean | undefined {
  // The holder is sent a signal then, and the usual one would end it.
  if (fcntl(descriptor, F_SETSIG, SIGURG) < 0) return undefined;
  if (fcntl(descriptor, F_SETLEASE, F_RDLCK) === 0) return true;
  return errno() === EAGAIN ? false : undefined;
}

/** The files that a change is about to destroy. No writer can start on one until `release`. */
export class WriterBar {
  private readonly descriptors: number[] = [];

  /** Returns false if the file is open for writing. A symbolic link or a device has nothing to lose. */
  add(path: string, { asksHost = true } = {}): boolean {
    const status = linkStatus(path);
    if (!status?.isFile()) return true;
    const open = (access: number): number | undefined =>
      unlessFailing(() => openSync(native(path), access | constants.O_NOFOLLOW | constants.O_NONBLOCK));
    const readable = open(constants.O_RDONLY);
    const descriptor = readable ?? open(constants.O_WRONLY);
    if (descriptor === undefined) return true;
    this.descriptors.push(descriptor);
    const mayLease = asksHost && readable !== undefined && isLocal(path, status);
    return (mayLease ? takeLease(descriptor) : undefined) ?? excludeWriters(descriptor);
  }

  release(): void {
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}

/** Throws RMS$_FLK if the file is open for writing. `action` must not open it for writing itself. */
export function withoutWriters<Result>(path: string, action: () => Result): Result {
  const bar = new WriterBar();
  try {
    if (!bar.add(path)) throw RMS.FLK;
    return action();
  } finally {
    bar.release();
  }
}

/** With `asksHost` off, only the shell's own writers count. */
export function isBeingWritten(path: string, options?: { asksHost: boolean }): boolean {
  const bar = new WriterBar();
  try {
    return !bar.add(path, options);
  } finally {
    bar.release();
  }
}

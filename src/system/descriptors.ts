/** Host descriptors: whole reads and writes, and what Node cannot do with one. */
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { native } from './host.ts';
import { libc } from './libc.ts';

const fcntl = libc<[number, number, number]>('int fcntl(int, int, int)');
const F_GETFL = 3;
const F_SETFL = 4;
const F_DUPFD_CLOEXEC = 1030;
const O_APPEND = 0o2000;
const O_NONBLOCK = 0o4000;

/** Another descriptor for the same open file, which programs do not inherit. */
export function duplicate(descriptor: number): number {
  return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

/** Node, ours or a parent, leaves a pipe non-blocking once it has made a stream of it. Few programs cope with that. */
export function makeBlocking(descriptor: number): void {
  const flags = fcntl(descriptor, F_GETFL, 0);
  if (flags > 0 && flags & O_NONBLOCK) fcntl(descriptor, F_SETFL, flags & ~O_NONBLOCK);
}

/** While a descriptor appends, every write goes to the end of the file, even one that names a position. */
export function setAppending(descriptor: number, appends: boolean): void {
  const flags = fcntl(descriptor, F_GETFL, 0);
  fcntl(descriptor, F_SETFL, appends ? flags | O_APPEND : flags & ~O_APPEND);
}

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(descriptor, bytes, done);
}

export function writeAt(descriptor: number, position: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; )
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
}

export function readAt(
  descriptor: number,
  position: number,
  length: number,
  bytes: Buffer = Buffer.allocUnsafe(length),
): Buffer {
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

/** A file's first bytes. */
export function readStart(path: string, length: number): Buffer {
  const descriptor = openSync(native(path), 'r');
  try {
    return readAt(descriptor, 0, length);
  } finally {
    closeSync(descriptor);
  }
}

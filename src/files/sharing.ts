/**
 * RMS's file sharing, between all shells. Each opener holds advisory locks on bytes far past the end of the file: one
 * for what it does, and one for what it denies to others. The kernel drops them when the file is closed.
 */

import { fstatSync } from 'node:fs';
import { RMS } from '../generated/messages/rms.ts';
import { errno, libc } from '../system/libc.ts';
import { checkLock } from '../system/lock.ts';

const fcntl = libc<[number, number, Buffer]>('int fcntl(int, int, _Inout_ void *)');
const F_OFD_GETLK = 36;
const F_OFD_SETLK = 37;
const F_RDLCK = 0;
const F_WRLCK = 1;
const F_UNLCK = 2;
const ENOLCK = 37;

const FIRST_BYTE = 1n << 62n;
const CREATES = -1n;
const READS = 0n;
const WRITES = 1n;
const DENIES_READING = 2n;
const DENIES_WRITING = 3n;
const request = Buffer.alloc(32);

/** What others may do meanwhile. */
export type Share = 'NONE' | 'READ' | 'WRITE';

/**
 * Returns the type of lock that the kernel answers with. A file system without locks has no conflicts. One whose locks
 * are out of order is reported to those who would change something.
 */
function lock(descriptor: number, command: number, type: number, byte: bigint, isVital = false): number {
  request.fill(0);
  request.writeInt16LE(type, 0);
  request.writeBigInt64LE(FIRST_BYTE + byte, 8);
  request.writeBigInt64LE(1n, 16);
  if (fcntl(descriptor, command, request) === 0) return request.readInt16LE(0);
  if (isVital && errno() === ENOLCK) checkLock(ENOLCK);
  return F_UNLCK;
}

function isHeldByAnother(descriptor: number, byte: bigint): boolean {
  return lock(descriptor, F_OFD_GETLK, F_WRLCK, byte) !== F_UNLCK;
}

/** Throws RMS$_FLK if another opener is in the way. The descriptor must be open for reading. */
export function claimFile(descriptor: number, writes: boolean, share: Share): void {
  const claims: [mine: bigint, rival: bigint][] = [writes ? [WRITES, DENIES_WRITING] : [READS, DENIES_READING]];
  if (share !== 'WRITE') claims.push([DENIES_WRITING, WRITES]);
  if (share === 'NONE') claims.push([DENIES_READING, READS]);
  for (const [mine] of claims) lock(descriptor, F_OFD_SETLK, F_RDLCK, mine, writes);
  if (claims.some(([, rival]) => isHeldByAnother(descriptor, rival))) throw RMS.FLK;
  // It may have been deleted between the opening and the claim.
  if (writes && fstatSync(descriptor).nlink === 0) throw RMS.FNF;
}

/** Marks a file that is being made. That keeps it from being deleted, and stands in the way of no opener. */
export function markAsCreating(descriptor: number): void {
  lock(descriptor, F_OFD_SETLK, F_RDLCK, CREATES);
}

/** Refuses the file to writers until the descriptor is closed. Returns false if it has one already. */
export function excludeWriters(descriptor: number): boolean {
  lock(descriptor, F_OFD_SETLK, F_RDLCK, DENIES_WRITING);
  return !isHeldByAnother(descriptor, WRITES) && !isHeldByAnother(descriptor, CREATES);
}

/** A record's lock is on a byte above those, chosen by a 52-bit hash of its id. */
function recordByte(id: string): bigint {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let at = 0; at < id.length; at++) {
    low = Math.imul(low ^ id.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ id.charCodeAt(at), 0x85ebca6b);
  }
  return BigInt(4 + (high >>> 12) * 2 ** 32 + (low >>> 0));
}

/** Returns false if another opener holds the record. */
export function lockRecord(descriptor: number, id: string): boolean {
  const byte = recordByte(id);
  // A file that is open for reading can take only shared locks, so rivals are looked for afterwards.
  lock(descriptor, F_OFD_SETLK, F_RDLCK, byte, true);
  if (!isHeldByAnother(descriptor, byte)) return true;
  unlockRecord(descriptor, id);
  return false;
}

export function unlockRecord(descriptor: number, id: string): void {
  lock(descriptor, F_OFD_SETLK, F_UNLCK, recordByte(id));
}

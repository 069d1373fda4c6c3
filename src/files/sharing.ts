/**
 * RMS's file sharing, between all shells. Each opener holds advisory locks on bytes far past the end of the file: one
 * for what it does, and one for what it denies to others. The kernel drops them when the file is closed.
 */

import { RMS } from '../generated/messages/rms.ts';
import { libc } from '../system/libc.ts';

const fcntl = libc<[number, number, Buffer]>('int fcntl(int, int, _Inout_ void *)');
const F_OFD_GETLK = 36;
const F_OFD_SETLK = 37;
const [F_RDLCK, F_WRLCK, F_UNLCK] = [0, 1, 2];

const FIRST_BYTE = 1n << 62n;
const [READS, WRITES, DENIES_READING, DENIES_WRITING] = [0n, 1n, 2n, 3n];

/** What others may do meanwhile. */
export type Share = 'NONE' | 'READ' | 'WRITE';

/** Returns the type of lock that the kernel answers with. A file system without locks has no conflicts. */
function lock(descriptor: number, command: number, type: number, byte: bigint): number {
  const request = Buffer.alloc(32);
  request.writeInt16LE(type, 0);
  request.writeBigInt64LE(FIRST_BYTE + byte, 8);
  request.writeBigInt64LE(1n, 16);
  return fcntl(descriptor, command, request) < 0 ? F_UNLCK : request.readInt16LE(0);
}

/** Throws RMS$_FLK if another opener is in the way. The descriptor must be open for reading. */
export function claimFile(descriptor: number, writes: boolean, share: Share): void {
  const claims: [mine: bigint, rival: bigint][] = [writes ? [WRITES, DENIES_WRITING] : [READS, DENIES_READING]];
  if (share !== 'WRITE') claims.push([DENIES_WRITING, WRITES]);
  if (share === 'NONE') claims.push([DENIES_READING, READS]);
  for (const [mine] of claims) lock(descriptor, F_OFD_SETLK, F_RDLCK, mine);
  if (claims.some(([, rival]) => lock(descriptor, F_OFD_GETLK, F_WRLCK, rival) !== F_UNLCK)) throw RMS.FLK;
}

/** A record's lock is on a byte above those, chosen by a 52-bit hash of its id. */
function recordByte(id: string): bigint {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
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
  lock(descriptor, F_OFD_SETLK, F_RDLCK, byte);
  if (lock(descriptor, F_OFD_GETLK, F_WRLCK, byte) === F_UNLCK) return true;
  unlockRecord(descriptor, id);
  return false;
}

export function unlockRecord(descriptor: number, id: string): void {
  lock(descriptor, F_OFD_SETLK, F_UNLCK, recordByte(id));
}

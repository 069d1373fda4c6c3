/**
 * Which shells of a DCL_HOME are alive. Each holds a lock on one numbered file, in which it writes a token. The kernel
 * drops that lock however the shell ends, so all that bears its token is then known to be free.
 */
import { closeSync, ftruncateSync, openSync, readFileSync, writeSync } from 'node:fs';
import { SS } from '../../generated/messages/ss.ts';
import { errorCode, makeFolders, native, stateFolder } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { libc } from '../../system/libc.ts';
import type { ImageContext } from '../image.ts';

const flock = libc<[number, number]>('int flock(int, int)');
const TRY_SHARED = 1 | 4;
const TRY_EXCLUSIVE = 2 | 4;

export const SLOTS = 4096;

/** One run of an image: its shell's slot and token, and a serial number, with dots between. */
export type Holder = string;

export const sharingFolder = lazy(() => {
  const folder = `${stateFolder()}/sharing`;
  makeFolders(folder, 0o700);
  return folder;
});

function slotPath(slot: number | string): string | Buffer {
  return native(`${sharingFolder()}/shell-${slot}`);
}

export function randomToken(): string {
  return Math.floor(Math.random() * 2 ** 48).toString(16);
}

/** The descriptor stays open for as long as the shell lives. */
export const thisShell = lazy(() => {
  for (let slot = 1; slot < SLOTS; slot++) {
    const descriptor = openSync(slotPath(slot), 'a', 0o600);
    if (flock(descriptor, TRY_EXCLUSIVE) === 0) {
      const token = randomToken();
      ftruncateSync(descriptor);
      writeSync(descriptor, token);
      return { slot, token };
    }
    closeSync(descriptor);
  }
  throw SS.EXQUOTA;
});

let images = 0;
const newHolder = (): Holder => `${thisShell().slot}.${thisShell().token}.${++images}`;

export function holderOf(image: ImageContext): Holder {
  return image.state(newHolder);
}

/** An image that has ended in a shell that lives has already given up all that it held. */
export function isAlive(holder: Holder): boolean {
  const [slot, token] = holder.split('.');
  if (token === thisShell().token) return true;
  let descriptor: number;
  try {
    descriptor = openSync(slotPath(Number(slot)), 'r');
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return false;
    throw error;
  }
  try {
    return flock(descriptor, TRY_SHARED) < 0 && readFileSync(descriptor, 'latin1') === token;
  } finally {
    closeSync(descriptor);
  }
}

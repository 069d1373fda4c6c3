/** Tells whether what was read from some host files or folders still holds, for the price of a stat of each. */
import type { Stats } from 'node:fs';
import { fileStatus, LONGEST_TICK } from '../status.ts';

/** Milliseconds that cover a tick of the kernel's clock. */
const FINE_TICK = 20;

/** What was changed within the present tick of its file system's clock could change again under the same time stamp. */
export function isSettled({ ctimeMs }: Stats): boolean {
  return Date.now() - ctimeMs > (ctimeMs % 10 === 0 ? LONGEST_TICK : FINE_TICK);
}

export function isUnchanged(before: Stats | undefined, now: Stats | undefined): boolean {
  if (!before || !now) return before === now;
  return before.ctimeMs === now.ctimeMs && before.ino === now.ino && before.dev === now.dev && before.size === now.size;
}

export class Watch {
  /** False if a change might go unnoticed, so that nothing may be kept. */
  isReliable = true;
  private readonly seen: { path: string; status: Stats | undefined }[] = [];

  /** Call it before reading from the path. Tells whether anything is there. */
  add(path: string): boolean {
    const status = fileStatus(path);
    this.seen.push({ path, status });
    if (status && !isSettled(status)) this.isReliable = false;
    return status !== undefined;
  }

  get holds(): boolean {
    return this.isReliable && this.seen.every(({ path, status }) => isUnchanged(status, fileStatus(path)));
  }
}

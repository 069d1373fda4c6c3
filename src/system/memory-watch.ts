/** Node cannot survive running out of memory, so a runaway program must be stopped a little before that. */
import { host } from './host.ts';

const MILLISECONDS_BETWEEN_LOOKS = 20;
/** A process as small as this is spared the loading of node:v8. */
const SURELY_FITS = 128 * 2 ** 20;

/** Shares of the heap: what may be used, and what more after each alarm, so that the buffers can still be written. */
const ALLOWED = 0.7;
const RESERVE = 0.1;

export class MemoryWatch {
  hasRunOut = false;
  private allowed = ALLOWED;
  private lookedAt = 0;

  isExhausted(now: number): boolean {
    if (now - this.lookedAt < MILLISECONDS_BETWEEN_LOOKS) return false;
    this.lookedAt = now;
    if (host.memoryUsage.rss() < SURELY_FITS) return false;
    const heap = host.getBuiltinModule('node:v8').getHeapStatistics();
    const used = heap.used_heap_size / heap.heap_size_limit;
    this.allowed = Math.min(this.allowed, Math.max(used + RESERVE, ALLOWED));
    if (used <= this.allowed) return false;
    this.allowed = used + RESERVE;
    this.hasRunOut = true;
    return true;
  }
}

/** About 25 days. Node takes a longer delay for one millisecond. */
const LONGEST_DELAY = 2 ** 31 - 1;

/** A delay that was worked out from a time, as one that Node's timers take. They warn the user of any other. */
export function timerDelay(milliseconds: number): number {
  return Math.min(Math.max(milliseconds, 0), LONGEST_DELAY);
}

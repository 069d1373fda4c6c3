import { now, type Time, toHostTime } from '../system/time.ts';

/**
 * The host time stamp at which something that is due at a clock time is to happen. When summer time ends an hour comes
 * twice, and a time that has yet to come the second time round must not be taken for one that is past.
 */
export function deadlineOf(time: Time): number {
  const first = toHostTime(time);
  const ahead = time - now();
  return ahead > 0 && first < Date.now() ? Date.now() + ahead : first;
}

/** Times, which programs hold as quadwords. */

import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { BASE_TIME, DAY, formatClock, formatDelta, formatTime, now, parseDelta, parseTime } from '../../system/time.ts';
import { bytesOf } from '../call.ts';
import {
  ADDRESS,
  byAddress,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  QUADWORD,
  QUADWORD_RESULT,
  RESULT,
  type Routines,
  routine,
  STRING,
  TICKS_PER_MILLISECOND,
  ticksOf,
  timeOf,
  VALUE,
  WORD_RESULT,
} from '../routine.ts';

const LATEST = ticksOf(Date.UTC(10000, 0, 1));
const LONGEST = BigInt(10_000 * DAY) * TICKS_PER_MILLISECOND;
const MAXIMUM_WAIT = 100_000;

const FLOAT = byAddress('r', (call, address) => Buffer.from(call.read(address, 4), 'latin1').readFloatLE(), {
  type: 'float',
});

export function present(): bigint {
  return ticksOf(now());
}

function spanOf(ticks: bigint): number {
  return Number(-ticks / TICKS_PER_MILLISECOND);
}

function checked(ticks: bigint): bigint {
  if (ticks >= LATEST || ticks <= -LONGEST) throw SS.IVTIME;
  return ticks;
}

export function timeText(ticks: bigint, isClockOnly: boolean): string {
  const isDelta = checked(ticks) < 0n;
  const time = isDelta ? spanOf(ticks) : timeOf(ticks);
  return isClockOnly ? formatClock(time) : isDelta ? formatDelta(time) : formatTime(time);
}

/** A delta time has a blank after its days. In an absolute one, each field that is left out is the present's. */
function parseTicks(given: string): bigint {
  const text = trim(given);
  const [, date = '', clock = ''] = /^(\d*-[A-Z]*(?:-\d*)?)(?:[ :] *(.*))?$/.exec(text) ?? [];
  if (date === '') {
    const delta = /^\d*( +[\d:. ]*)?$|:/.test(text) ? parseDelta(text.replace(/^(\d+)(?: +|$)/, '$1-')) : undefined;
    if (delta === undefined || text === '') throw SS.IVTIME;
    return -BigInt(delta) * TICKS_PER_MILLISECOND;
  }
  const fields = clock.split(/[:.]/);
  const [hours, minutes, seconds, fraction] = formatClock(now())
    .split(/[:.]/)
    .map((field, index) => fields[index] || field);
  const time = fields.length > 4 ? undefined : parseTime(`${date} ${hours}:${minutes}:${seconds}.${fraction}`);
  if (time === undefined) throw SS.IVTIME;
  return ticksOf(time);
}

function fieldsOf(ticks: bigint): number[] {
  const isDelta = checked(ticks) < 0n;
  const date = new Date(isDelta ? spanOf(ticks) : timeOf(ticks));
  const days = isDelta
    ? [0, 0, Math.floor(spanOf(ticks) / DAY)]
    : [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return [...days, ...formatClock(date.getTime()).split(/[:.]/).map(Number)];
}

export const TIME_ROUTINES: Routines = {
  SYS$GETTIM: routine('timadr, [flags]', 'Gives the present time.', [QUADWORD_RESULT, VALUE], (_, result) =>
    result(present()),
  ),

  SYS$ASCTIM: routine(
    'timlen, timbuf, timadr, [cvtflg]',
    'Makes text of a time.',
    [optional(WORD_RESULT), RESULT, optional(QUADWORD), VALUE],
    (_, length, result, ticks, flag) => result.set(timeText(ticks ?? present(), !!(flag & 1)), length),
  ),

  LIB$SYS_ASCTIM: routine(
    'resultant_length, time_string, user_time, flags',
    'Makes text of a time, in a string of any class.',
    [optional(WORD_RESULT), RESULT, optional(QUADWORD), optional(LONGWORD)],
    (_, length, result, ticks, flag = 0) => result.set(timeText(ticks || present(), !!(flag & 1)), length),
  ),

  SYS$BINTIM: routine('timbuf, timadr', 'Makes a time of text.', [STRING, QUADWORD_RESULT], (_, text, result) =>
    result(parseTicks(text)),
  ),

  SYS$NUMTIM: routine(
    'timbuf, timadr',
    'Splits a time into seven words, from the year to the hundredths.',
    [ADDRESS, optional(QUADWORD)],
    (call, buffer, ticks = present()) => {
      const words = fieldsOf(ticks).map((field) => bytesOf(field, 2));
      call.store(buffer, words.join(''));
    },
  ),

  LIB$DATE_TIME: routine('date_time_string', 'Gives the present date and time as text.', [RESULT], (_, result) =>
    result.set(formatTime(now())),
  ),

  LIB$CONVERT_DATE_STRING: routine(
    'date_string, date_time',
    'Makes an absolute time of text.',
    [STRING, QUADWORD_RESULT],
    (_, text, result) => {
      const time = parseTime(upcase(text));
      if (time === undefined) throw LIB.IVTIME;
      result(ticksOf(time));
    },
  ),

  LIB$DAY: routine(
    'number_of_days, user_time, day_time',
    'Gives the number of days since 17 November 1858.',
    [LONGWORD_RESULT, optional(QUADWORD), optional(LONGWORD_RESULT)],
    (_, days, ticks, hundredths) => {
      const elapsed = timeOf(ticks ?? present()) - BASE_TIME;
      days(Math.trunc(elapsed / DAY));
      hundredths?.(Math.floor(Math.abs(elapsed % DAY) / 10));
    },
  ),

  LIB$DAY_OF_WEEK: routine(
    'user_time, day_number',
    'Gives the day of the week, with 1 for Monday.',
    [optional(QUADWORD), LONGWORD_RESULT],
    (_, ticks, day) => {
      const days = Math.trunc((timeOf(checked(ticks ?? present())) - BASE_TIME) / DAY);
      day(new Date(BASE_TIME + days * DAY).getUTCDay() || 7);
    },
  ),

  LIB$ADD_TIMES: routine(
    'time1, time2, resultant_time',
    'Adds two times, of which at least one is a delta time.',
    [QUADWORD, QUADWORD, QUADWORD_RESULT],
    (_, first, second, result) => {
      if (first >= 0n && second >= 0n) throw LIB.ONEDELTIM;
      result(first < 0n && second < 0n ? first + second : first < 0n ? second - first : first - second);
      return LIB.NORMAL;
    },
  ),

  LIB$SUB_TIMES: routine(
    'time1, time2, resultant_time',
    'Subtracts the second time from the first.',
    [QUADWORD, QUADWORD, QUADWORD_RESULT],
    (_, first, second, result) => {
      if (first < 0n && second >= 0n) throw LIB.INVARGORD;
      const difference = (first < 0n ? -first : first) - (second < 0n ? -second : second);
      if (difference < 0n) throw LIB.NEGTIM;
      // No delta time is zero, which would read as an absolute one.
      result(first >= 0n && second < 0n ? difference : -difference || -1n);
      return LIB.NORMAL;
    },
  ),

  LIB$WAIT: routine(
    'seconds, [flags], [float_type]',
    'Waits for a number of seconds. ASTs run meanwhile.',
    [FLOAT, ADDRESS, ADDRESS],
    async (call, seconds) => {
      if (!(seconds >= 0 && seconds <= MAXIMUM_WAIT)) throw LIB.INVARG;
      // The timer must not keep the shell alive if the image is killed.
      await call.waitFor(new Promise((resolve) => setTimeout(resolve, seconds * 1000).unref()));
    },
  ),
};

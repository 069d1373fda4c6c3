/** Lexical functions of dates and times. */

import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { lazy } from '../../system/lazy.ts';
import {
  DAY,
  deltaFields,
  formatClock,
  formatDelta,
  formatTime,
  MONTHS,
  now,
  parseTime,
  type Time,
  twoDigits,
} from '../../system/time.ts';
import { keyword, type Lexicals, lexical } from './lexical.ts';

export const TIME_LEXICALS: Lexicals = {
  F$TIME: lexical([], () => formatTime(now())),
  F$CVTIME: lexical(['string?', 'string?', 'string?'], (_, text = '', format = 'COMPARISON', field = 'DATETIME') =>
    keyword(formats(), format)(text, field),
  ),
  F$DELTA_TIME: lexical(['string', 'string', 'string?'], (process, start, end, format = 'ASCTIM') => {
    const timeOf = (text: string): Time => process.timeOfEvent(upcase(trim(text))) ?? absoluteTime(text);
    const delta = timeOf(end) - timeOf(start);
    const hasHyphen = keyword({ ASCTIM: false, DCL: true }, format);
    if (delta < 0 || delta >= 10_000 * DAY) throw SS.IVTIME;
    return hasHyphen ? `${Math.floor(delta / DAY)}-${formatClock(delta)}` : formatDelta(delta);
  }),
};

/** Each format's way to give one field of a time. */
const formats = lazy((): Record<string, (text: string, field: string) => string> => {
  const absolute = dateFields(
    (date) => `${date.getUTCDate()}`,
    (date) => MONTHS[date.getUTCMonth()] ?? '',
    (day, month, year) => `${day}-${month}-${year}`,
  );
  const comparison = dateFields(
    (date) => twoDigits(date.getUTCDate()),
    (date) => twoDigits(date.getUTCMonth() + 1),
    (day, month, year) => `${year}-${month}-${day}`,
  );
  return {
    ABSOLUTE: (text, field) => keyword(absolute, field)(new Date(absoluteTime(text))),
    COMPARISON: (text, field) => keyword(comparison, field)(new Date(absoluteTime(text))),
    DELTA: deltaField,
  };
});

function absoluteTime(text: string): Time {
  const time = text === '' ? now() : parseTime(text);
  if (time === undefined) throw CLI.IVATIME.at(upcase(trim(text)));
  return time;
}

const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];

type Field = (date: Date) => string;

function dateFields(
  day: Field,
  month: Field,
  join: (day: string, month: string, year: number) => string,
): Record<string, Field> {
  const wholeDate: Field = (date) => join(day(date), month(date), date.getUTCFullYear());
  const ofYear = (date: Date, unit: number): number =>
    Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0)) / unit);
  return {
    DATETIME: (date) => `${wholeDate(date)} ${formatClock(date.getTime())}`,
    DATE: wholeDate,
    TIME: (date) => formatClock(date.getTime()),
    DAY: day,
    MONTH: month,
    YEAR: (date) => `${date.getUTCFullYear()}`,
    HOUR: (date) => twoDigits(date.getUTCHours()),
    MINUTE: (date) => twoDigits(date.getUTCMinutes()),
    SECOND: (date) => twoDigits(date.getUTCSeconds()),
    HUNDREDTH: (date) => twoDigits(date.getUTCMilliseconds() / 10),
    WEEKDAY: (date) => WEEKDAYS[date.getUTCDay()] ?? '',
    DAYOFYEAR: (date) => `${ofYear(date, DAY) + 1}`,
    HOUROFYEAR: (date) => `${ofYear(date, 3_600_000)}`,
    MINUTEOFYEAR: (date) => `${ofYear(date, 60_000)}`,
    SECONDOFYEAR: (date) => `${ofYear(date, 1000)}`,
  };
}

/** VMS checks a delta time but does not reformat it: `0-3:4` comes back as `0 3:4:00.00`. */
function deltaField(text: string, field: string): string {
  const written = deltaFields(text);
  if (!written) throw CLI.IVDTIME.at(upcase(trim(text)));
  const [days = '', hours = '', minutes = '', seconds = '', fraction = ''] = written.map(
    (digits, index) => digits || (index < 2 ? '0' : '00'),
  );
  const clock = `${hours}:${minutes}:${seconds}.${fraction}`;
  const whole = { DATETIME: `${days} ${clock}`, DATE: days, TIME: clock };
  return keyword({ ...whole, DAY: days, HOUR: hours, MINUTE: minutes, SECOND: seconds, HUNDREDTH: fraction }, field);
}

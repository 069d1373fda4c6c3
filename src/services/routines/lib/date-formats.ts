/** Dates in a format of the program's choosing, such as `|!WC, !DD !MAC !Y4|!HH2:!M0 !MIU|`. */
import { LIB } from '../../../generated/messages/lib.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { lowercase, upcase } from '../../../system/bytes.ts';
import type { Call } from '../../call.ts';
import { DATE_COMPONENTS as COMPONENTS, DATE_FLAGS } from '../../definitions/library.ts';
import {
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  QUADWORD,
  RESULT,
  type Routines,
  routine,
  STRING,
  ticksOf,
  timeOf,
  VARIABLE,
  type Variable,
  WORD_RESULT,
} from '../../routine.ts';
import { Handles } from '../files.ts';
import { present } from '../times.ts';

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
const STANDARD = new Map([
  [COMPONENTS.OUTPUT_FORMAT, ['!DB-!MAAU-!Y4', '!H04:!M0:!S0.!C2']],
  [COMPONENTS.MONTH_NAME, MONTHS],
  [COMPONENTS.MONTH_NAME_ABB, MONTHS.map((name) => name.slice(0, 3))],
  [COMPONENTS.WEEKDAY_NAME, WEEKDAYS],
  [COMPONENTS.WEEKDAY_NAME_ABB, WEEKDAYS.map((name) => name.slice(0, 3))],
  [COMPONENTS.MERIDIEM_INDICATOR, ['Am', 'Pm']],
]);
const MNEMONIC = /!(?:(MAA|MA|WA|W|MI)([ULC])|[YZ][1-4]|C[1-7]|H[0BH][24]|MN[0BM]|D[0BD]|M[0BM]|S[0BS])/g;
const CLOCK_MNEMONIC = /!(?:[HSC]|M[0BMI])/;
const BOTH = DATE_FLAGS.TIME_FIELDS | DATE_FLAGS.DATE_FIELDS;

/** The elements of each component that the program has given. */
type Context = ReadonlyMap<number, string[]>;

const contexts = (): Handles<Map<number, string[]>> => new Handles();

function contextOf({ image }: Call, variable: Variable | undefined): Map<number, string[]> {
  if (!variable) return new Map();
  const handle = variable.value || image.state(contexts).add(new Map());
  const context = image.state(contexts).get(handle);
  if (!context) throw LIB.INVARG;
  variable.set(handle);
  return context;
}

/** A number's last letter is 0 for a leading zero, B for a blank, and otherwise the field's own. */
function numberFor(mnemonic: string, date: Date, ticks: bigint): string {
  const padded = (number: number, fill = mnemonic.at(-1)): string =>
    `${number}`.padStart(2, fill === '0' ? '0' : fill === 'B' ? ' ' : '');
  const [letter, digits] = [mnemonic[1], Number(mnemonic.at(-1))];
  if (letter === 'Y' || letter === 'Z') return `${date.getUTCFullYear()}`.slice(-digits);
  if (letter === 'C') return `${ticks}`.padStart(7, '0').slice(-7).slice(0, digits);
  if (letter === 'H') return padded(digits === 4 ? date.getUTCHours() : date.getUTCHours() % 12 || 12, mnemonic[2]);
  if (letter === 'D') return padded(date.getUTCDate());
  if (letter === 'S') return padded(date.getUTCSeconds());
  return padded(mnemonic[2] === 'N' ? date.getUTCMonth() + 1 : date.getUTCMinutes());
}

/** Names that the program gave keep their own case. With `isLongest`, each is the longest of its kind. */
function format(context: Context, ticks: bigint, flags: number, isLongest = false): string {
  const date = new Date(timeOf(ticks));
  const weekday = (date.getUTCDay() + 6) % 7;
  const names: Record<string, [component: number, index: number]> = {
    MA: [COMPONENTS.MONTH_NAME, date.getUTCMonth()],
    MAA: [COMPONENTS.MONTH_NAME_ABB, date.getUTCMonth()],
    W: [COMPONENTS.WEEKDAY_NAME, weekday],
    WA: [COMPONENTS.WEEKDAY_NAME_ABB, weekday],
    MI: [COMPONENTS.MERIDIEM_INDICATOR, Math.floor(date.getUTCHours() / 12)],
  };
  const elements = (component: number): string[] => context.get(component) ?? STANDARD.get(component) ?? [];
  const expand = (mnemonic: string, kind = '', letterCase = ''): string => {
    const [component, index] = names[kind] ?? [];
    if (component === undefined) return numberFor(mnemonic, date, ticks);
    const all = elements(component);
    const name = (isLongest ? all.toSorted((first, second) => second.length - first.length)[0] : all[index ?? 0]) ?? '';
    if (context.has(component) || letterCase === 'C') return name;
    return letterCase === 'U' ? upcase(name) : lowercase(name);
  };
  return elements(COMPONENTS.OUTPUT_FORMAT)
    .filter((part) => part && flags & (CLOCK_MNEMONIC.test(part) ? DATE_FLAGS.TIME_FIELDS : DATE_FLAGS.DATE_FIELDS))
    .map((part) => part.replace(MNEMONIC, expand))
    .join(' ');
}

export const DATE_FORMAT_ROUTINES: Routines = {
  LIB$INIT_DATE_TIME_CONTEXT: routine(
    'user_context, component, init_string',
    'Sets the format of dates, or the names in them.',
    [VARIABLE, LONGWORD, STRING],
    (call, variable, component, text) => {
      const context = contextOf(call, variable);
      if (!Object.values(COMPONENTS).includes(component)) throw LIB.ILLCOMPONENT;
      if (text === '' || text[0] !== text.at(-1)) throw LIB.ILLINISTR;
      const elements = text.split(text.charAt(0)).slice(1, -1);
      const needed = component === COMPONENTS.OUTPUT_FORMAT ? 0 : (STANDARD.get(component)?.length ?? 0);
      if (elements.length < needed) throw LIB.NUMELEMENTS;
      context.set(component, elements);
    },
  ),

  LIB$FREE_DATE_TIME_CONTEXT: routine(
    'user_context',
    'Frees a context for dates.',
    [optional(VARIABLE)],
    ({ image }, variable) => {
      image.state(contexts).delete(variable?.value ?? 0);
      variable?.set(0);
    },
  ),

  LIB$FORMAT_DATE_TIME: routine(
    'date_string, date, user_context, date_length, flags',
    'Makes text of a time, in the format of a context.',
    [RESULT, optional(QUADWORD), optional(VARIABLE), optional(WORD_RESULT), optional(LONGWORD)],
    (call, result, ticks = present(), variable, length, flags = BOTH) => {
      if (ticks < 0n) throw LIB.ABSTIMREQ;
      const context = contextOf(call, variable);
      const status = result.set(format(context, ticks, flags), length);
      const [language = 'ENGLISH'] = context.get(COMPONENTS.LANGUAGE) ?? [];
      return status === SS.NORMAL && upcase(language) !== 'ENGLISH' ? LIB.ENGLUSED : status;
    },
  ),

  LIB$GET_MAXIMUM_DATE_LENGTH: routine(
    'date_length, user_context, flags',
    'Gives the length of the longest date in the format of a context.',
    [LONGWORD_RESULT, optional(VARIABLE), optional(LONGWORD)],
    (call, length, variable, flags = BOTH) =>
      length(format(contextOf(call, variable), ticksOf(Date.UTC(2000, 11, 31, 23, 59, 59)), flags, true).length),
  ),
};

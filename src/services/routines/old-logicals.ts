/** The services for logical names from before VMS V4, which know a table by its number. */
import { SS } from '../../generated/messages/ss.ts';
import { USER } from '../../system/logicals/table.ts';
import type { Call } from '../call.ts';
import {
  BYTE,
  BYTE_RESULT,
  type NumberResult,
  type Outcome,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  type StringResult,
  VALUE,
  WORD_RESULT,
} from '../routine.ts';

const TABLES = ['LNM$SYSTEM', 'LNM$GROUP', 'LNM$PROCESS'];
const SEARCH_ORDER = [
  ['LNM$PROCESS', 2],
  ['LNM$JOB', 2],
  ['LNM$GROUP', 1],
  ['LNM$SYSTEM', 0],
] as const;
const LONGEST_NAME = 255;
const TRANSLATION = [STRING, optional(WORD_RESULT), RESULT, optional(BYTE_RESULT), optional(BYTE_RESULT)] as const;

function checked(name: string): string {
  if (name === '' || name.length > LONGEST_NAME) throw SS.IVLOGNAM;
  return name;
}

function tableNumbered(number: number): string {
  const table = TABLES[number & 0xff];
  if (!table) throw SS.IVLOGTAB;
  return table;
}

/** A name that has no translation is its own. `skipped` has a bit for each table that is not to be searched. */
function translate(
  { process }: Call,
  name: string,
  length: NumberResult | undefined,
  result: StringResult,
  tableFound?: NumberResult,
  mode?: NumberResult,
  skipped = 0,
): Outcome {
  const give = (text: string, status: Outcome): Outcome =>
    result.set(text, length) === SS.NORMAL ? status : SS.RESULTOVF;
  checked(name);
  for (const [table, number] of SEARCH_ORDER) {
    const logical =
      (skipped >> number) & 1 ? undefined : process.logicals.translate(name, { table, caseSensitive: true })?.logical;
    if (!logical) continue;
    tableFound?.(number);
    mode?.(logical.mode);
    return give(logical.equivalences[0]?.text ?? '', SS.NORMAL);
  }
  return give(name.replace(/^_/, ''), SS.NOTRAN);
}

export const OLD_LOGICAL_ROUTINES: Routines = {
  SYS$TRNLOG: routine(
    'lognam, rsllen, rslbuf, table, acmode, [dsbmsk]',
    'Translates a logical name.',
    [...TRANSLATION, VALUE],
    translate,
  ),
  LIB$SYS_TRNLOG: routine(
    'logical_name, resultant_length, resultant_string, table, access_mode, disable_mask',
    'Translates a logical name.',
    [...TRANSLATION, optional(BYTE)],
    translate,
  ),
  SYS$CRELOG: routine(
    '[tblflg], lognam, eqlnam, [acmode]',
    'Creates a logical name.',
    [VALUE, STRING, STRING, VALUE],
    ({ process }, table, name, text) => {
      const logical = { name: checked(name), mode: USER, equivalences: [{ text: checked(text) }] };
      return process.logicals.define(logical, tableNumbered(table)) ? SS.SUPERSEDE : SS.NORMAL;
    },
  ),
  SYS$DELLOG: routine(
    '[tblflg], lognam, [acmode]',
    'Deletes a logical name.',
    [VALUE, STRING, VALUE],
    ({ process }, table, name) =>
      process.logicals.deassign(checked(name), USER, tableNumbered(table)).length > 0 ? SS.NORMAL : SS.NOLOGNAM,
  ),
};

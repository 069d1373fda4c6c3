/** $GETJPI and LIB$GETJPI: what F$GETJPI knows, in the forms that a program takes. */

import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import { uicOf } from '../../process/identity.ts';
import { processItems } from '../../process/information/process-items.ts';
import type { ProcessEntry } from '../../process/information/process-table.ts';
import { PRIVILEGES } from '../../process/privileges.ts';
import { toText } from '../../system/values.ts';
import { bytesOf } from '../call.ts';
import { chosenProcess } from '../chosen-process.ts';
import { andWait, Completion } from '../completion.ts';
import { JPI_ITEMS, JPI_MODES, SCHEDULING_STATES } from '../definitions/processes.ts';
import {
  ADDRESS,
  answerItem,
  ITEMS,
  LONGWORD,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  STRING,
  ticksOf,
  USER_VALUE,
  VALUE,
  VARIABLE,
  WORD_RESULT,
} from '../routine.ts';

/** A number as a program gets it, or else a string; and the text that LIB$GETJPI makes of it. */
interface Fact {
  readonly bytes: string;
  readonly text: string;
  readonly isNumber: boolean;
}

const ITEM_NAMES = new Map(Object.entries(JPI_ITEMS).map(([name, code]) => [code, name]));

function privilegeMask(list: string): bigint {
  return list.split(',').reduce((mask, name) => (name ? mask | (1n << BigInt(PRIVILEGES.indexOf(name))) : mask), 0n);
}

/** For the items that F$GETJPI gives as text, and $GETJPI as a number. */
function binaryValue(name: string, text: string, entry: ProcessEntry): number | bigint | undefined {
  if (/^(PID|MASTER_PID|OWNER)$/.test(name)) return Number.parseInt(text || '0', 16);
  if (name.endsWith('PRIV')) return privilegeMask(text);
  if (name === 'UIC') return uicOf(entry.owner);
  if (name === 'MODE') return JPI_MODES[entry.mode];
  if (name === 'STATE') return SCHEDULING_STATES.indexOf(text) + 1;
  return name === 'LOGINTIM' ? ticksOf(entry.loginTime) : undefined;
}

function factOf(entry: ProcessEntry, code: number): Fact {
  const name = ITEM_NAMES.get(code) ?? '';
  const value = processItems()[name]?.(entry);
  if (value === undefined) throw SS.BADPARAM;
  const text = toText(value);
  const number = typeof value === 'number' ? value : binaryValue(name, text, entry);
  if (number === undefined) return { bytes: text, text, isNumber: false };
  return { bytes: bytesOf(number, typeof number === 'bigint' ? 8 : 4), text, isNumber: true };
}

const getJobInformation = routine(
  '[efn], pidadr, prcnam, itmlst, [iosb], [astadr], [astprm]',
  'Gives facts about a process.',
  [VALUE, optional(VARIABLE), optional(STRING), ITEMS, ADDRESS, PROCEDURE, USER_VALUE],
  (call, efn, pid, name, items, iosb, astadr, astprm) => {
    const entry = chosenProcess(call.process, pid, name);
    for (const item of items) answerItem(call, item, factOf(entry, item.code).bytes);
    new Completion(call, { efn, iosb, astadr, astprm }).complete();
  },
);

export const JOB_INFORMATION_ROUTINES: Routines = {
  SYS$GETJPIW: andWait(getJobInformation, 'Gives facts about a process, and returns when it has them.'),
  SYS$GETJPI: getJobInformation,

  LIB$GETJPI: routine(
    'item_code, process_id, process_name, [resultant_value], resultant_string, resultant_length',
    'Gives one fact about a process, as a number or as text.',
    [LONGWORD, optional(VARIABLE), optional(STRING), ADDRESS, optional(RESULT), optional(WORD_RESULT)],
    (call, code, pid, name, value, result, length) => {
      const { bytes, text, isNumber } = factOf(chosenProcess(call.process, pid, name), code & 0xffff);
      if (!result && !(value && isNumber)) throw LIB.INVARG;
      if (value && isNumber) call.store(value, bytes);
      return result?.set(text, length);
    },
  ),
};

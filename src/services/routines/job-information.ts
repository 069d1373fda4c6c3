/** $GETJPI and LIB$GETJPI: what F$GETJPI knows, in the forms that a program takes. */

import { LIB } from '../../generated/messages/lib.ts';
import { SS } from '../../generated/messages/ss.ts';
import { uicOf } from '../../process/identity.ts';
import { processItems } from '../../process/information/process-items.ts';
import { entryFor, namesakes, ownEntry, type ProcessEntry } from '../../process/information/process-table.ts';
import { PRIVILEGES } from '../../process/privileges.ts';
import type { Process } from '../../process/process.ts';
import { toText } from '../../system/values.ts';
import { bytesOf } from '../call.ts';
import { JPI_ITEMS, JPI_MODES, SCHEDULING_STATES } from '../definitions/processes.ts';
import {
  ADDRESS,
  answerItem,
  ITEMS,
  LONGWORD,
  optional,
  QUADWORD_RESULT,
  RESULT,
  type Routines,
  routine,
  STRING,
  ticksOf,
  VALUE,
  VARIABLE,
  WORD_RESULT,
} from '../routine.ts';
import { setEventFlag } from './event-flags.ts';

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

function chosenProcess(
  process: Process,
  pid: ReturnType<typeof VARIABLE.take> | undefined,
  name?: string,
): ProcessEntry {
  const byName = (): ProcessEntry | undefined => (name === undefined ? ownEntry(process) : namesakes(process, name)[0]);
  const entry = pid?.value ? entryFor(process, pid.value) : byName();
  if (!entry) throw SS.NONEXPR;
  if (pid?.value === 0) pid.set(entry.pid);
  return entry;
}

const getJobInformation = routine(
  [VALUE, optional(VARIABLE), optional(STRING), ITEMS, optional(QUADWORD_RESULT), ADDRESS, ADDRESS],
  async (call, eventFlag, pid, name, items, statusBlock, ast, parameter) => {
    const entry = chosenProcess(call.process, pid, name);
    for (const item of items) answerItem(call, item, factOf(entry, item.code).bytes);
    statusBlock?.(SS.NORMAL.status);
    setEventFlag(call, eventFlag);
    await call.deliverAst(ast, parameter);
  },
);

export const JOB_INFORMATION_ROUTINES: Routines = {
  SYS$GETJPIW: getJobInformation,
  SYS$GETJPI: getJobInformation,

  LIB$GETJPI: routine(
    [LONGWORD, optional(VARIABLE), optional(STRING), ADDRESS, optional(RESULT), optional(WORD_RESULT)],
    (call, code, pid, name, value, result, length) => {
      const { bytes, text, isNumber } = factOf(chosenProcess(call.process, pid, name), code & 0xffff);
      if (!result && !(value && isNumber)) throw LIB.INVARG;
      if (value && isNumber) call.store(value, bytes);
      return result?.set(text, length);
    },
  ),
};

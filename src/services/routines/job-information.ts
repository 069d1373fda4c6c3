/** $GETJPI and LIB$GETJPI: what F$GETJPI knows, in the forms that a program takes. */

import { SS } from '../../generated/messages/ss.ts';
import { uicOf } from '../../process/identity.ts';
import { processItems } from '../../process/information/process-items.ts';
import { ProcessScan } from '../../process/information/process-scan.ts';
import type { ProcessEntry } from '../../process/information/process-table.ts';
import type { Call } from '../call.ts';
import { chosenProcess } from '../chosen-process.ts';
import { andWait, Completion } from '../completion.ts';
import { JPI_ITEMS, JPI_MODES, SCHEDULING_STATES } from '../definitions/processes.ts';
import { type Fact, factOf, giveFact, privilegeMask } from '../facts.ts';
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
  type Variable,
  WORD_RESULT,
} from '../routine.ts';

const ITEM_NAMES = new Map(Object.entries(JPI_ITEMS).map(([name, code]) => [code, name]));

/** For the items that F$GETJPI gives as text, and $GETJPI as a number. */
function binaryValue(name: string, text: string, entry: ProcessEntry): number | bigint | undefined {
  if (/^(PID|MASTER_PID|OWNER)$/.test(name)) return Number.parseInt(text || '0', 16);
  if (name.endsWith('PRIV')) return privilegeMask(text.split(','));
  if (name === 'UIC') return uicOf(entry.owner);
  if (name === 'MODE') return JPI_MODES[entry.mode];
  if (name === 'STATE') return SCHEDULING_STATES.indexOf(text) + 1;
  return name === 'LOGINTIM' ? ticksOf(entry.loginTime) : undefined;
}

function processFact(entry: ProcessEntry, code: number): Fact {
  const name = ITEM_NAMES.get(code) ?? '';
  const value = processItems()[name]?.(entry);
  if (value === undefined) throw SS.BADPARAM;
  return factOf(value, typeof value === 'number' ? value : binaryValue(name, value, entry));
}

/** A PID of -1 starts a search of all processes, and is replaced by a context: these bits, and the search's number. */
const SEARCH = 0xffff0000;
const CONTROL_FLAGS = 0xfffe;
const searches = (): ProcessScan[] => [];

function nextProcess({ process, image }: Call, pid: Variable | undefined, name?: string): ProcessEntry {
  if (!pid || pid.value < SEARCH) return chosenProcess(process, pid, name);
  const scans = image.state(searches);
  const number = pid.value === 0xffffffff ? (scans.push(new ProcessScan()) - 1) % 0xffff : pid.value - SEARCH;
  pid.set(SEARCH + number);
  const entry = scans.findLast((_, place) => place % 0xffff === number)?.next(process);
  if (!entry) throw SS.NOMOREPROC;
  return entry;
}

const getJobInformation = routine(
  '[efn], pidadr, prcnam, itmlst, [iosb], [astadr], [astprm]',
  'Gives facts about a process.',
  [VALUE, optional(VARIABLE), optional(STRING), ITEMS, ADDRESS, PROCEDURE, USER_VALUE],
  (call, efn, pid, name, items, iosb, astadr, astprm) => {
    const entry = nextProcess(call, pid, name);
    for (const item of items.filter(({ code }) => code !== CONTROL_FLAGS))
      answerItem(call, item, processFact(entry, item.code).bytes);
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
      return giveFact(call, processFact(nextProcess(call, pid, name), code & 0xffff), value, result, length);
    },
  ),
};

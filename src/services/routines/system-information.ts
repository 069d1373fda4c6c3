/** $GETSYI and LIB$GETSYI: what F$GETSYI knows, in the forms that a program takes. */
import { SS } from '../../generated/messages/ss.ts';
import { requireThisNode, systemItems } from '../../process/information/system-items.ts';
import type { Process } from '../../process/process.ts';
import { bootTime } from '../../system/facts/machine.ts';
import { fromHostTime } from '../../system/time.ts';
import { andWait, Completion } from '../completion.ts';
import { namesByValue } from '../definition.ts';
import { SYI_ITEMS } from '../definitions/system.ts';
import { type Fact, factOf, giveFact, truthOf } from '../facts.ts';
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

const ITEM_NAMES = namesByValue(SYI_ITEMS);
/** A cluster id of -1 starts a search of all nodes, and this marks that the only one has been given. */
const WILDCARD = 0xffffffff;
const SEARCHED = 0xffff0001;

function systemFact(process: Process, code: number): Fact {
  const name = ITEM_NAMES.get(code & 0xffff) ?? '';
  const value = systemItems()[name]?.(process);
  if (value === undefined) throw SS.BADPARAM;
  if (name === 'BOOTTIME') return factOf(value, ticksOf(fromHostTime(bootTime())));
  return factOf(value, name === 'NODE_CSID' ? 0 : truthOf(value));
}

function chooseNode(id: Variable | undefined, name = ''): void {
  if (id?.value === SEARCHED) throw SS.NOMORENODE;
  if (id?.value === WILDCARD) id.set(SEARCHED);
  else if (id?.value) throw SS.NOSUCHNODE;
  else requireThisNode(name);
}

const getSystemInformation = routine(
  '[efn], csidadr, nodename, itmlst, [iosb], [astadr], [astprm]',
  'Gives facts about the system.',
  [VALUE, optional(VARIABLE), optional(STRING), ITEMS, ADDRESS, PROCEDURE, USER_VALUE],
  (call, efn, id, name, items, iosb, astadr, astprm) => {
    chooseNode(id, name);
    for (const item of items) answerItem(call, item, systemFact(call.process, item.code).bytes);
    new Completion(call, { efn, iosb, astadr, astprm }).complete();
  },
);

export const SYSTEM_INFORMATION_ROUTINES: Routines = {
  SYS$GETSYI: getSystemInformation,
  SYS$GETSYIW: andWait(getSystemInformation, 'Gives facts about the system, and returns when it has them.'),
  LIB$GETSYI: routine(
    'item_code, [resultant_value], resultant_string, resultant_length, cluster_system_id, node_name',
    'Gives one fact about the system, as a number or as text.',
    [LONGWORD, ADDRESS, optional(RESULT), optional(WORD_RESULT), optional(VARIABLE), optional(STRING)],
    (call, code, value, result, length, id, name) => {
      chooseNode(id, name);
      return giveFact(call, systemFact(call.process, code), value, result, length);
    },
  ),
};

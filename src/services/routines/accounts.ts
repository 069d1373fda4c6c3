/** The host's users and groups, as accounts and rights identifiers. */
import { DISK, formatDirectory, hostDirectory } from '../../files/names/spec.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { groupName, identifierName, identifierValue, uicOf } from '../../process/identity.ts';
import { DEFAULT_PRIORITY } from '../../process/information/process-table.ts';
import { PRIVILEGES } from '../../process/privileges.ts';
import { type Account, groupsOfUser, users } from '../../system/accounts.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { host } from '../../system/host.ts';
import { bytesOf } from '../call.ts';
import { namesByValue } from '../definition.ts';
import { UAI_FLAGS, UAI_ITEMS } from '../definitions/security.ts';
import { privilegeMask } from '../facts.ts';
import {
  ADDRESS,
  answerItem,
  ITEMS,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  VALUE,
  VARIABLE,
  type Variable,
  WORD_RESULT,
} from '../routine.ts';

const ITEM_NAMES = namesByValue(UAI_ITEMS);
const WILDCARD = 0xffffffff;
const WHOLE_GROUP = 0xffff;
const PASSWORD_ITEMS = /^(PWD2?|SALT|ENCRYPT2?)$/;

function counted(text: string, size: number): string {
  const kept = text.slice(0, size - 1);
  return (bytesOf(kept.length, 1) + kept).padEnd(size);
}

/** What the host does not record, such as a quota or the last login, is zero: no limit, or never. */
function accountItem({ name, id, gid, details }: Account, code: number): string {
  const item = ITEM_NAMES.get(code);
  if (item === undefined) throw SS.BADPARAM;
  if (PASSWORD_ITEMS.test(item)) throw SS.NOSYSPRV;
  const [owner = '', home = '/', shell = ''] = details;
  const privileges = bytesOf(privilegeMask(id === 0 || id === host.geteuid?.() ? PRIVILEGES : ['TMPMBX', 'NETMBX']), 8);
  const values: Record<string, string> = {
    USERNAME: upcase(name).padEnd(32),
    UIC: bytesOf(uicOf({ uid: id, gid }), 4),
    MEM: bytesOf(id, 2),
    GRP: bytesOf(gid, 2),
    ACCOUNT: groupName(gid).padEnd(32),
    OWNER: counted(owner.replace(/,.*/, ''), 32),
    DEFDEV: counted(`${DISK}:`, 32),
    DEFDIR: counted(upcase(formatDirectory(hostDirectory(home).names)), 64),
    LGICMD: counted('LOGIN', 64),
    DEFCLI: counted('DCL', 32),
    CLITABLES: counted('DCLTABLES', 32),
    PRIV: privileges,
    DEF_PRIV: privileges,
    PRI: bytesOf(DEFAULT_PRIORITY, 4),
    FLAGS: bytesOf(/(nologin|false)$/.test(shell) ? UAI_FLAGS.DISACNT : 0, 4),
    USER_DATA: '',
  };
  return values[item] ?? bytesOf(0n, 8);
}

/** The next of a list, by a context that counts. */
function nextOf(list: readonly number[], context: Variable | undefined): number {
  const place = context?.value ?? 0;
  const found = list[place];
  context?.set(found === undefined ? 0 : place + 1);
  if (found === undefined) throw SS.NOSUCHID;
  return found;
}

export const ACCOUNT_ROUTINES: Routines = {
  SYS$GETUAI: routine(
    '[nullarg], [contxt], usrnam, itmlst, [iosb], [astadr], [astprm]',
    "Gives facts about one of the host's accounts.",
    [VALUE, ADDRESS, STRING, ITEMS, ADDRESS, ADDRESS, VALUE],
    (call, _flag, _context, name, items) => {
      const account = users.find(trim(name));
      if (!account) throw RMS.RNF;
      for (const item of items) answerItem(call, item, accountItem(account, item.code));
    },
  ),

  SYS$ASCTOID: routine(
    'name, id, attrib',
    'Gives the value of an identifier.',
    [STRING, optional(LONGWORD_RESULT), optional(LONGWORD_RESULT)],
    (_, name, id, attributes) => {
      if (!/^(?!\d+$)[\w$.-]{1,31}$/.test(trim(name))) throw SS.IVIDENT;
      const value = identifierValue(trim(name));
      if (value === undefined) throw SS.NOSUCHID;
      id?.(value);
      attributes?.(0);
    },
  ),

  SYS$IDTOASC: routine(
    'id, namlen, nambuf, resid, attrib, contxt',
    "Gives the name of an identifier; or with an id of -1, of each user's in turn.",
    [
      VALUE,
      optional(WORD_RESULT),
      optional(RESULT),
      optional(LONGWORD_RESULT),
      optional(LONGWORD_RESULT),
      optional(VARIABLE),
    ],
    (_, given, length, result, found, attributes, context) => {
      const everyone = (): number[] =>
        users
          .all()
          .flatMap(({ name }) => identifierValue(name) ?? [])
          .filter(identifierName);
      const id = given === WILDCARD ? nextOf(everyone(), context) : given;
      const name = identifierName(id);
      if (name === undefined) throw SS.NOSUCHID;
      found?.(id);
      attributes?.(0);
      return result?.set(name, length);
    },
  ),

  SYS$FIND_HELD: routine(
    'holder, id, attrib, contxt',
    "Gives the next identifier that a user holds. They are the user's groups.",
    [LONGWORD, optional(LONGWORD_RESULT), optional(LONGWORD_RESULT), optional(VARIABLE)],
    (_, holder, id, attributes, context) => {
      const user = users.find(identifierName(holder) ?? '');
      const held = user ? groupsOfUser(user.id).map((gid) => uicOf({ uid: WHOLE_GROUP, gid })) : [];
      const next = nextOf(held, context);
      id?.(next);
      attributes?.(0);
    },
  ),

  SYS$FINISH_RDB: routine('contxt', 'Ends a search of the identifiers.', [VARIABLE], (_, context) => context.set(0)),
};

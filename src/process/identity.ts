/**
 * Who and where the user is, in VMS's terms.
 *
 * A UIC is [gid,uid], in octal, and the host's user and group names are its identifiers. A group that bears its user's
 * own name has no identifier, since no two may be alike: ann:ann is [ANN], and ann:staff is [STAFF,ANN].
 */

import { CLI } from '../generated/messages/cli.ts';
import { SS } from '../generated/messages/ss.ts';
import { groups, users } from '../system/accounts.ts';
import { trim, upcase } from '../system/bytes.ts';
import { environment, host } from '../system/host.ts';
import { lazy } from '../system/lazy.ts';

/** The owner of a file or a process. A file's `Stats` is one. */
export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

/** The member number of a group's own identifier. */
const WHOLE_GROUP = 0xffff;
const HIGHEST_ID = 2 ** 32 - 2;

/** The host's name up to its first dot, as the six letters and digits that a node name may have. */
export const nodeName = lazy((): string => {
  const name = upcase(host.getBuiltinModule('node:os').hostname()).replace(/\..*|[^A-Z\d]/g, '');
  return name.slice(0, 6) || 'LINUX';
});

export function currentOwner(): Owner {
  return { uid: host.geteuid?.() ?? 0, gid: host.getegid?.() ?? 0 };
}

export function userName(uid = currentOwner().uid): string {
  return upcase(users.find(uid)?.name ?? (uid === currentOwner().uid ? environment('USER') : undefined) ?? `${uid}`);
}

export function groupName(gid: number): string {
  return upcase(groups.find(gid)?.name ?? `${gid}`);
}

/** `[STAFF,ANN]` or `[ANN]`; the numbers where the user has no name. */
export function formatOwner(owner: Owner): string {
  const user = users.find(owner.uid)?.name;
  if (user === undefined) return formatNumericOwner(owner);
  const group = groups.find(owner.gid)?.name ?? user;
  return upcase(group === user ? `[${user}]` : `[${group},${user}]`);
}

/** `[1750,1750]` */
export function formatNumericOwner({ uid, gid }: Owner): string {
  return `[${gid.toString(8)},${uid.toString(8)}]`;
}

/** The UIC as a longword, which has room for the low 16 bits of each number. */
export function uicOf({ uid, gid }: Owner): number {
  return (gid << 16) | (uid & 0xffff);
}

function ownerOf(uic: number): Owner {
  const own = currentOwner();
  return (uic | 0) === uicOf(own) ? own : { uid: uic & 0xffff, gid: uic >>> 16 };
}

/** `[group,member]` in octal or by name, `[user]`, or a bare user name. A user alone brings the primary group. */
export function parseOwner(text: string): Owner {
  const inner = /^[[<](.*)[\]>]$/.exec(trim(text))?.[1] ?? text;
  const [member = '', group, extra] = inner.split(',').map(trim).reverse();
  if (extra !== undefined || [member, group].some((part) => part !== undefined && !/^[\w$.@-]+$/.test(part))) {
    throw CLI.INVUIC.at(upcase(text));
  }
  const user = users.find(member);
  const uid = user?.id ?? octal(member, text);
  const gid = group === undefined ? user?.gid : (groups.find(group)?.id ?? octal(group, text));
  if (gid === undefined) throw CLI.INVUIC.at(upcase(text));
  return { uid, gid };
}

function octal(word: string, uic: string): number {
  if (!/^\d+$/.test(word)) throw SS.NOSUCHID;
  const number = Number.parseInt(word, 8);
  if (/[89]/.test(word) || number > HIGHEST_ID) throw CLI.INVUIC.at(upcase(uic));
  return number;
}

/** The identifiers that say how a process came to be. */
const ENVIRONMENTAL = ['BATCH', 'DIALUP', 'INTERACTIVE', 'LOCAL', 'NETWORK', 'REMOTE'];
const FIRST_ENVIRONMENTAL = 0x80000001 | 0;

export function identifierValue(name: string): number | undefined {
  const index = ENVIRONMENTAL.indexOf(upcase(name));
  if (index >= 0) return FIRST_ENVIRONMENTAL + index;
  const user = users.find(name);
  if (user) return uicOf({ uid: user.id, gid: user.gid });
  const group = groups.find(name);
  return group && uicOf({ uid: WHOLE_GROUP, gid: group.id });
}

export function identifierName(value: number): string | undefined {
  const environmental = ENVIRONMENTAL[(value | 0) - FIRST_ENVIRONMENTAL];
  if (environmental) return environmental;
  const { uid, gid } = ownerOf(value);
  const account = uid === WHOLE_GROUP ? groups.find(gid) : users.find(uid);
  const isMatch = account && (account.gid === gid || uicOf(currentOwner()) === (value | 0));
  return isMatch ? upcase(account.name) : undefined;
}

/** As FAO's !%I has it: a UIC in brackets, any other identifier by its name or in hexadecimal. */
export function formatIdentifier(value: number): string {
  if (value >= 0 && value < 2 ** 31) return formatOwner(ownerOf(value));
  return identifierName(value) ?? `%X${(value >>> 0).toString(16).toUpperCase()}`;
}

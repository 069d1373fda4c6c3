/**
 * The host's POSIX ACLs, read and written as the extended attributes that hold them.
 *
 * While a file has one, the group bits of its mode are a mask over all the named entries, and no longer what its group
 * may do. So a mode must not be copied or set without this module.
 */
import { chmodSync, type Stats } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Condition } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import { errno, libc } from '../../system/libc.ts';

/** Permissions are rwx as three bits. Users and groups are by their numbers. */
export interface HostAcl {
  /** The nine bits for the owner, the file's group and others. */
  readonly mode: number;
  readonly users: ReadonlyMap<number, number>;
  readonly groups: ReadonlyMap<number, number>;
}

/** A directory's `default` ACL is what its new files start with. */
export type AclKind = 'access' | 'default';

const getxattr = libc<[Buffer, string, Buffer, number]>('long getxattr(void *, const char *, _Out_ void *, size_t)');
const setxattr = libc<[Buffer, string, Buffer, number, number]>(
  'int setxattr(void *, const char *, void *, size_t, int)',
);

const VERSION = 2;
const OWNER = 1;
const USER = 2;
const OWN_GROUP = 4;
const GROUP = 8;
const MASK = 16;
const OTHERS = 32;
const ENTRY_SIZE = 8;
const NO_ID = 0xffffffff;
const EPERM = 1;
const EACCES = 13;
const ENOSPC = 28;
const EROFS = 30;
const ENOTSUP = 95;
const EDQUOT = 122;
const REFUSALS: Record<number, Condition> = {
  [EPERM]: SS.NOPRIV,
  [EACCES]: SS.NOPRIV,
  [ENOSPC]: RMS.FUL,
  [EDQUOT]: RMS.FUL,
  [EROFS]: RMS.WLK,
  [ENOTSUP]: SS.NOACLSUPPORT,
};

let scratch: Buffer | undefined;

function cString(path: string): Buffer {
  return Buffer.from(`${path}\0`, 'latin1');
}

export function plainAcl(mode: number): HostAcl {
  return { mode: mode & 0o777, users: new Map(), groups: new Map() };
}

/** With the mask applied. Undefined if there is none. */
export function readHostAcl(path: string, kind: AclKind = 'access'): HostAcl | undefined {
  scratch ??= Buffer.allocUnsafeSlow(1 << 16);
  const size = Number(getxattr(cString(path), `system.posix_acl_${kind}`, scratch, scratch.length));
  if (size <= 0) return undefined;
  const entries: [tag: number, bits: number, id: number][] = [];
  for (let at = 4; at < size; at += ENTRY_SIZE) {
    entries.push([scratch.readUInt16LE(at), scratch.readUInt16LE(at + 2), scratch.readUInt32LE(at + 4)]);
  }
  const bitsOf = (wanted: number): number => entries.find(([tag]) => tag === wanted)?.[1] ?? 7;
  const mask = bitsOf(MASK);
  // Under an empty mask the kernel does not look at the entries at all.
  const named = (wanted: number): Map<number, number> => {
    const map = new Map<number, number>();
    // All whom a container does not map have one id.
    for (const [tag, bits, id] of entries) if (tag === wanted && mask > 0) map.set(id, bits & (map.get(id) ?? mask));
    return map;
  };
  const mode = (bitsOf(OWNER) << 6) | ((bitsOf(OWN_GROUP) & mask) << 3) | bitsOf(OTHERS);
  return { mode, users: named(USER), groups: named(GROUP) };
}

/** An access ACL also sets the file's mode. Undefined takes a default ACL away. */
export function writeHostAcl(path: string, acl: HostAcl | undefined, kind: AclKind = 'access'): void {
  const entries = acl ? entriesOf(acl) : [];
  const bytes = Buffer.alloc(4 + entries.length * ENTRY_SIZE);
  bytes.writeUInt32LE(VERSION);
  for (const [at, [tag, bits, id = NO_ID]] of entries.entries()) {
    bytes.writeUInt32LE(tag | (bits << 16), 4 + at * ENTRY_SIZE);
    bytes.writeUInt32LE(id, 8 + at * ENTRY_SIZE);
  }
  if (setxattr(cString(path), `system.posix_acl_${kind}`, bytes, bytes.length, 0) === 0) return;
  throw REFUSALS[errno()] ?? RMS.WER;
}

function entriesOf({ mode, users, groups }: HostAcl): [tag: number, bits: number, id?: number][] {
  const named = (tag: number, map: HostAcl['users']) =>
    [...map].sort(([a], [b]) => a - b).map(([id, bits]): [number, number, number] => [tag, bits, id]);
  const ownGroup = (mode >> 3) & 7;
  const mask = [...users.values(), ...groups.values()].reduce((all, bits) => all | bits, ownGroup) || 4;
  return [
    [OWNER, (mode >> 6) & 7],
    ...named(USER, users),
    [OWN_GROUP, ownGroup],
    ...named(GROUP, groups),
    ...(users.size + groups.size > 0 ? [[MASK, mask] as [number, number]] : []),
    [OTHERS, mode & 7],
  ];
}

/** The mode, with what the file's group may really do. */
export function trueMode(path: string, { mode }: Stats): number {
  return (mode & ~0o777) | (readHostAcl(path)?.mode ?? mode & 0o777);
}

/** A chmod that leaves the named entries as they are. */
export function setTrueMode(path: string, mode: number): void {
  const acl = readHostAcl(path);
  if (acl) writeHostAcl(path, { ...acl, mode: mode & 0o777 });
  else chmodSync(native(path), mode);
}

/** Gives `path` the ACL of `model`, or takes away one that it had from its directory. Returns whether `model` has one. */
export function copyHostAcl(model: string, path: string, mode: number): boolean {
  const acl = readHostAcl(model);
  if (acl || readHostAcl(path)) writeHostAcl(path, acl ? withoutUnmapped(acl) : plainAcl(mode));
  return acl !== undefined;
}

/** An entry for somebody whom a container does not map cannot be written there. Losing it must not let them do more. */
function withoutUnmapped({ mode, users, groups }: HostAcl): HostAcl {
  const userLimit = users.get(NO_ID) ?? 7;
  const othersLimit = userLimit & (groups.get(NO_ID) ?? 7);
  const mapped = (named: HostAcl['users'], limit: number): Map<number, number> =>
    new Map([...named].filter(([id]) => id !== NO_ID).map(([id, bits]) => [id, bits & limit]));
  return {
    mode: mode & (0o700 | (userLimit << 3) | othersLimit),
    users: mapped(users, 7),
    groups: mapped(groups, userLimit),
  };
}

/** What is left of `acl` when nobody but its owner may do more than under `limit`. */
export function narrowed(acl: HostAcl, limit: HostAcl): HostAcl {
  const unnamed = ({ mode, groups }: HostAcl): number[] => [(mode >> 3) & 7, mode & 7, ...groups.values()];
  // Whoever is not named could be in any of the groups.
  const least = (of: HostAcl): number => unnamed(of).reduce((all, bits) => all & bits);
  const most = unnamed(acl).reduce((all, bits) => all | bits);
  const meet = (own: HostAcl['users'], other: HostAcl['users']): Map<number, number> => {
    const result = new Map([...own].map(([id, bits]) => [id, bits & (other.get(id) ?? least(limit))]));
    for (const [id, bits] of other) if (!own.has(id) && most & ~bits) result.set(id, bits & least(acl));
    return result;
  };
  const mode = acl.mode & (limit.mode | 0o700);
  return { mode, users: meet(acl.users, limit.users), groups: meet(acl.groups, limit.groups) };
}

export function isSameAcl(first: HostAcl | undefined, second: HostAcl | undefined): boolean {
  return `${first && entriesOf(first)}` === `${second && entriesOf(second)}`;
}

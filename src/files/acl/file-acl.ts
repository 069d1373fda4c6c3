/**
 * A file's access control list. What guards the file is its POSIX ACL. The list as it was given is kept with its
 * attributes, and is believed only while it comes to that very ACL: a host tool may have changed either.
 */

import { type Stats, statSync } from 'node:fs';
import * as v from 'valibot';
import { SS } from '../../generated/messages/ss.ts';
import { groupsOfUser } from '../../system/accounts.ts';
import { host, native } from '../../system/host.ts';
import { lazy } from '../../system/lazy.ts';
import { parseStored, wholeNumber } from '../../system/stored-json.ts';
import type { FileEntry } from '../entry.ts';
import { fileStatus } from '../status.ts';
import { folderSetting, setFolderSetting } from '../versions/history.ts';
import { Versions } from '../versions/versions.ts';
import { type HostAcl, isSameAcl, narrowed, plainAcl, readHostAcl, trueMode, writeHostAcl } from './posix.ts';
import {
  type Ace,
  entriesOf,
  isEnforceable,
  isInherited,
  isPropagated,
  type Shortfall,
  type Subject,
  translate,
  translateDefaults,
} from './translation.ts';

export interface FileAcl {
  readonly aces: readonly Ace[];
  readonly shortfalls: ReadonlyMap<Ace, Shortfall>;
  /** The file's protection, before an entry for everyone or for its own group took the place of a part. */
  readonly mode: number;
}

interface Kept {
  readonly aces: readonly Ace[];
  readonly mode: number;
  /** For a directory: the mode for new files that its default ACL was made with. */
  readonly defaultMode: number;
  /** Set where the file system has no ACLs. */
  readonly isUnsupported?: boolean;
}

interface HostAcls {
  readonly access: HostAcl;
  readonly defaults: HostAcl | undefined;
}

const FORMAT = 1;

const keptSchema = lazy((): v.GenericSchema<unknown, Kept> => {
  const id = v.optional(wholeNumber(0, 2 ** 32 - 1));
  const words = v.array(v.string());
  const ace = v.object({
    type: v.string(),
    identifiers: v.array(v.object({ uid: id, gid: id, name: v.optional(v.string()) })),
    options: words,
    access: words,
    protection: v.optional(words),
  });
  return v.object({
    format: v.literal(FORMAT),
    aces: v.array(ace),
    mode: wholeNumber(),
    defaultMode: v.fallback(wholeNumber(), 0),
    isUnsupported: v.optional(v.boolean()),
  });
});

/** Read afresh, since one command may change it twice. */
function keptFor({ isDirectory, path, folder, hostName, version }: FileEntry): Kept | undefined {
  const text = isDirectory ? folderSetting(path, 'acl') : new Versions(folder.path, hostName).attributes(version).ACL;
  return text === undefined ? undefined : parseStored(keptSchema(), `${text}`);
}

function subjectOf({ path, isDirectory }: FileEntry, mode: number): Subject {
  return { status: statSync(native(path)), mode: mode & 0o777, isProgram: isDirectory || (mode & 0o111) !== 0 };
}

function translateAll(entry: FileEntry, { aces, mode, defaultMode }: Kept) {
  const subject = subjectOf(entry, mode);
  const own = translate(aces, subject);
  const defaults = entry.isDirectory ? translateDefaults(aces, subject.status, defaultMode) : undefined;
  const shortfalls = new Map([...own.shortfalls, ...(defaults?.shortfalls ?? [])]);
  const folder = fileStatus(entry.folder.path);
  for (const ace of aces) {
    if (isInherited(ace) && !entry.isDirectory) shortfalls.set(ace, { reason: 'only a directory has defaults' });
    if (isInherited(ace) || (shortfalls.has(ace) && !shortfalls.get(ace)?.isSafe)) continue;
    if (folder && mayDelete(ace, subject, folder))
      shortfalls.set(ace, { reason: 'the directory lets the file be deleted or replaced' });
  }
  return { access: own.acl, defaults: defaults?.acl, shortfalls };
}

/** On the host it is the directory that decides who may delete. */
function mayDelete({ identifiers, access }: Ace, { status }: Subject, folder: Subject['status']): boolean {
  const { uid, gid } = identifiers[0] ?? {};
  if (access.includes('DELETE') || uid === status.uid) return false;
  if (uid === folder.uid) return true;
  const isInGroup = uid === undefined ? (gid ?? folder.gid) === folder.gid : groupsOfUser(uid).includes(folder.gid);
  return (folder.mode & 0o1000) === 0 && (folder.mode & (isInGroup ? 0o020 : 0o002)) !== 0;
}

function inForce({ path, isDirectory }: FileEntry, { mode }: Stats): HostAcls {
  const defaults = isDirectory ? readHostAcl(path, 'default') : undefined;
  return { access: readHostAcl(path) ?? plainAcl(mode), defaults };
}

function noneEnforced(aces: readonly Ace[]): Map<Ace, Shortfall> {
  return new Map(aces.map((ace) => [ace, { reason: 'this file system has no ACLs' }]));
}

export function readAcl(entry: FileEntry): FileAcl {
  const status = fileStatus(entry.path);
  if (!status) return { aces: [], shortfalls: new Map(), mode: 0 };
  const { access, defaults } = inForce(entry, status);
  const kept = keptFor(entry);
  if (kept?.isUnsupported) return { aces: kept.aces, shortfalls: noneEnforced(kept.aces), mode: access.mode };
  for (const candidate of kept ? [kept, { ...kept, mode: access.mode }] : []) {
    const wanted = translateAll(entry, candidate);
    const isInForce = isSameAcl(wanted.access, access) && isSameAcl(wanted.defaults, defaults);
    if (isInForce) return { aces: candidate.aces, shortfalls: wanted.shortfalls, mode: candidate.mode };
  }
  const rest = kept?.aces.filter((ace) => !isEnforceable(ace)) ?? [];
  const aces = [...entriesOf(access), ...entriesOf(defaults, ['DEFAULT']), ...rest];
  const found = { aces, mode: access.mode, defaultMode: defaults?.mode ?? 0 };
  return { ...found, shortfalls: aces.length > 0 ? translateAll(entry, found).shortfalls : new Map() };
}

/** Returns false where the file system has no ACLs. */
function enforce({ path, isDirectory }: FileEntry, { access, defaults }: HostAcls): boolean {
  try {
    writeHostAcl(path, access);
    if (isDirectory) writeHostAcl(path, defaults, 'default');
    return true;
  } catch (thrown) {
    if (thrown === SS.NOACLSUPPORT) return false;
    throw thrown;
  }
}

function keep(entry: FileEntry, kept: Kept): void {
  const ACL = kept.aces.length > 0 ? JSON.stringify({ format: FORMAT, ...kept }) : undefined;
  if (entry.isDirectory) setFolderSetting(entry.path, 'acl', ACL);
  else entry.setAttributes({ ACL });
}

/** `mode` is the file's protection. Afterwards no older version is more open than the newest. */
export function writeAcl(entry: FileEntry, aces: readonly Ace[], mode: number): FileAcl['shortfalls'] {
  const kept = { aces, mode: mode & 0o777, defaultMode: ~host.umask() & 0o777 };
  const before = inForce(entry, statSync(native(entry.path)));
  const wanted = translateAll(entry, kept);
  const isEnforced = enforce(entry, wanted);
  try {
    keep(entry, isEnforced ? kept : { ...kept, isUnsupported: true });
  } catch (thrown) {
    enforce(entry, before);
    throw thrown;
  }
  if (isEnforced && !entry.isDirectory) narrowOlderVersions(entry);
  return isEnforced ? wanted.shortfalls : noneEnforced(aces);
}

function narrowOlderVersions({ folder, hostName }: FileEntry): void {
  Versions.change(folder.path, hostName, ({ list }) => {
    const [newest, ...older] = list.flatMap(({ path }) => {
      const status = fileStatus(path);
      return status ? [{ path, acl: readHostAcl(path) ?? plainAcl(status.mode) }] : [];
    });
    for (const { path, acl } of older) {
      const narrow = narrowed(acl, newest?.acl ?? acl);
      if (!isSameAcl(narrow, acl)) writeHostAcl(path, narrow);
    }
  });
}

/** For a new version, which has had its predecessor's list: drops the entries that are not to be passed on. */
export function settleNewVersion(entry: FileEntry): void {
  const { aces, mode } = readAcl(entry);
  if (aces.length > 0) writeAcl(entry, aces.filter(isPropagated), mode);
}

/** Changes a file's protection, after which its list is in force as before. */
export function keepingAcl(entry: FileEntry, change: () => void): void {
  const { aces } = readAcl(entry);
  change();
  if (aces.length > 0) writeAcl(entry, aces, trueMode(entry.path, statSync(native(entry.path))));
}

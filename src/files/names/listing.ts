/** All that a folder holds, for wildcards. A listing is kept for as long as the folder is unchanged. */
import { readdirSync } from 'node:fs';
import { upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { LOCK_FILE } from '../../system/lock.ts';
import { fileStatus } from '../status.ts';
import { isDraftName, sweepDraft } from '../versions/draft-name.ts';
import { STORE, storedNames, watchStoredNames } from '../versions/history.ts';
import type { Sighting } from '../versions/versions.ts';
import { escapeName, joinPath, splitHostName, splitVersionSuffix } from './names.ts';
import { Watch } from './watch.ts';

export interface Listed {
  /** `NAME.TYPE`, which is what a VMS directory is sorted by. */
  readonly key: string;
  readonly name: string;
  readonly type: string;
  readonly hostName: string;
  /** A directory has none. */
  readonly sighting: Sighting | undefined;
}

const MAXIMUM_KEPT = 8;
const kept = new Map<string, { watch: Watch; listing: readonly Listed[] }>();

/** Those that can fit the escaped pattern of a name, in VMS's order: the ones that begin as it does. */
export function listFolder(path: string, pattern: string): readonly Listed[] {
  const listing = currentListing(path);
  const start = upcase(/^[\w$-]*/.exec(pattern)?.[0] ?? '');
  return start === '' ? listing : listing.slice(firstFrom(listing, start), firstFrom(listing, `${start}\u0100`));
}

function firstFrom(listing: readonly Listed[], key: string): number {
  let first = 0;
  for (let last = listing.length; first < last; ) {
    const middle = (first + last) >> 1;
    if ((listing[middle] as Listed).key < key) first = middle + 1;
    else last = middle;
  }
  return first;
}

function currentListing(path: string): readonly Listed[] {
  const known = kept.get(path);
  if (known?.watch.holds) return known.listing;
  const watch = new Watch();
  const listing = readListing(path, watch);
  if (kept.size >= MAXIMUM_KEPT) kept.clear();
  kept.set(path, { watch, listing });
  return listing;
}

function readListing(path: string, watch: Watch): Listed[] {
  const files = new Map<string, Sighting>();
  const subfolders: string[] = [];
  const sighting = (name: string): Sighting => {
    const known = files.get(name) ?? { hasPlain: false, hasHistory: false, suffixed: [] };
    files.set(name, known);
    return known;
  };
  const leadsToFolder = (link: string): boolean => watch.add(link) && fileStatus(link)?.isDirectory() === true;
  watch.add(path);
  watchStoredNames(path, watch);
  for (const child of readdirSync(native(path), { withFileTypes: true, encoding: 'latin1' })) {
    const { name } = child;
    if (name === LOCK_FILE) continue;
    const stem = splitVersionSuffix(name)?.[0];
    if (name === STORE) for (const stored of storedNames(path)) sighting(stored).hasHistory = true;
    else if (isDraftName(name)) sweepDraft(path, name);
    else if (child.isDirectory()) subfolders.push(name);
    else if (child.isSymbolicLink() && leadsToFolder(joinPath(path, name))) subfolders.push(name);
    else if (stem !== undefined) sighting(stem).suffixed.push(name);
    else sighting(name).hasPlain = true;
  }
  const listing = subfolders.map((name) => listed(name));
  for (const [name, each] of files) listing.push(listed(name, each));
  return listing.sort((a, b) => ((a.key === b.key ? a.hostName < b.hostName : a.key < b.key) ? -1 : 1));
}

function listed(hostName: string, sighting?: Sighting): Listed {
  const [name, type] = sighting ? splitHostName(hostName) : [hostName, 'DIR'];
  return { key: upcase(`${escapeName(name)}.${escapeName(type)}`), name, type, hostName, sighting };
}

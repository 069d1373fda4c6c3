/** Directories of a specification as host folders. */
import { readdirSync } from 'node:fs';
import { RMS } from '../../generated/messages/rms.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { makeFolders, native } from '../../system/host.ts';
import { unlessFailing } from '../host-errors.ts';
import { fileStatus, isSameFile } from '../status.ts';
import { folderVersionLimit, STORE, setFolderVersionLimit } from '../versions/history.ts';
import type { Place } from './expand.ts';
import { escapeDirectoryName, isWild, joinPath, nameMatcher, unescapeName } from './names.ts';
import { DISK, ELLIPSIS } from './spec.ts';
import { changingFolder, oddSpellings } from './spellings.ts';

/** A directory that exists. Its names are spelt as on the host. */
export interface Folder extends Place {
  readonly path: string;
}

export function isWildDirectory(names: readonly string[]): boolean {
  return names.some((name) => name === ELLIPSIS || isWild(name));
}

function isFolder(path: string): boolean {
  return fileStatus(path)?.isDirectory() ?? false;
}

/** The host's spelling of a folder within another: the exact one, else lower case, else any. */
export function findSubfolder(parent: string, name: string): string | undefined {
  const exists = (spelling: string): boolean => isFolder(joinPath(parent, spelling));
  return [name, lowercase(name)].find(exists) ?? oddSpellings(parent, name).find(exists);
}

/** Whether the upper case of a folder's name would lead to another folder. */
export function isShadowed(parent: string, hostName: string): boolean {
  const upper = upcase(hostName);
  if (upper === hostName) return false;
  const found = hostName === lowercase(hostName) ? upper : findSubfolder(parent, upper);
  const rival = found === undefined ? undefined : fileStatus(joinPath(parent, found));
  const own = rival?.isDirectory() ? fileStatus(joinPath(parent, hostName)) : undefined;
  return own !== undefined && !isSameFile(own, rival);
}

function below(folder: Folder, hostName: string): Folder {
  const directory = [...folder.directory, escapeDirectoryName(hostName)];
  return { ...folder, directory, path: joinPath(folder.path, hostName) };
}

function walk(place: Place, step: (parent: string, name: string) => string | undefined): Folder | undefined {
  if (place.node !== undefined) throw RMS.SUPPORT;
  if (place.device !== DISK) throw RMS.DEV;
  const { node, device, concealedAs } = place;
  const written = [...place.root, ...place.directory].map(unescapeName);
  let names = written;
  if (!isFolder(`/${written.join('/')}`)) {
    // Mostly it is only the last name that has been written in another case.
    const parent = written.slice(0, -1);
    names = isFolder(`/${parent.join('/')}`) ? parent : [];
    for (const name of written.slice(names.length)) {
      const spelling = step(`/${names.join('/')}`, name);
      if (spelling === undefined) return undefined;
      names.push(spelling);
    }
  }
  const directory = names.map(escapeDirectoryName);
  const root = directory.splice(0, place.root.length);
  return { node, device, concealedAs, root, directory, path: `/${names.join('/')}` };
}

/** For a directory without wildcards. */
export function findFolder(place: Place): Folder | undefined {
  return walk(place, findSubfolder);
}

/** Makes a directory and those above it. Each new one takes its parent's version limit, and is passed to `onMade`. */
export function makeFolder(place: Place, keepsCase = false, onMade: (path: string) => void = () => {}): Folder {
  if (isWildDirectory(place.directory)) throw RMS.WLD;
  return walk(place, (parent, name) => {
    const existing = findSubfolder(parent, name);
    if (existing !== undefined) return existing;
    const spelling = keepsCase ? name : lowercase(name);
    if (makeSubfolder(parent, spelling)) onMade(joinPath(parent, spelling));
    return spelling;
  }) as Folder;
}

/** Makes a folder of just this spelling, even beside one whose name differs only in case. Tells whether it is new. */
export function makeSubfolder(parent: string, hostName: string): boolean {
  const path = joinPath(parent, hostName);
  if (hostName === STORE) throw RMS.DIR;
  if (isFolder(path)) return false;
  changingFolder(parent, hostName, () => makeFolders(path));
  setFolderVersionLimit(path, folderVersionLimit(parent));
  return true;
}

/** The folders that a directory with or without wildcards names, each before those below it. */
export function* matchFolders(place: Place): Generator<Folder> {
  const firstWild = place.directory.findIndex((name) => isWildDirectory([name]));
  const fixed = firstWild < 0 ? place.directory.length : firstWild;
  const top = findFolder({ ...place, directory: place.directory.slice(0, fixed) });
  if (!top) return;
  const pattern = patternOf(place.directory.slice(fixed));
  yield* descend(top, pattern, advance(pattern));
}

/** Whether a directory fits one that may have wildcards. */
export function matchesDirectory(names: readonly string[], wanted: readonly string[]): boolean {
  const pattern = patternOf(wanted);
  const reached = names.reduce((places, name) => advance(pattern, places, unescapeName(name)), advance(pattern));
  return reached.includes(pattern.length);
}

/** A test for each name of a directory, and undefined for each ellipsis. */
type Pattern = readonly (((name: string) => boolean) | undefined)[];

function patternOf(names: readonly string[]): Pattern {
  return names.map((name) => (name === ELLIPSIS ? undefined : nameMatcher(name)));
}

/** The places in the pattern that a path can have come to, one name further on; with no places given, at its start. */
function advance(pattern: Pattern, reached?: readonly number[], name = ''): number[] {
  const next = new Set(reached ? [] : [0]);
  for (const place of reached?.filter((place) => place < pattern.length) ?? []) {
    if (!pattern[place]) next.add(place);
    else if (pattern[place](name)) next.add(place + 1);
  }
  // An ellipsis may stand for no level at all.
  for (const place of next) if (place < pattern.length && !pattern[place]) next.add(place + 1);
  return [...next];
}

function* descend(folder: Folder, pattern: Pattern, reached: readonly number[]): Generator<Folder> {
  if (reached.includes(pattern.length)) yield folder;
  if (reached.every((place) => place === pattern.length)) return;
  for (const name of subfolderNames(folder.path)) {
    const next = advance(pattern, reached, name);
    if (next.length > 0) yield* descend(below(folder, name), pattern, next);
  }
}

/**
 * One level at a time, so that the first file of a large tree comes at once and Ctrl/Y is heard; a globber would read
 * the whole tree first, and as Unicode. Symbolic links are not followed: a wildcard never leads out of its tree, nor
 * round in a circle.
 */
function subfolderNames(path: string): string[] {
  const children = unlessFailing(() => readdirSync(native(path), { withFileTypes: true, encoding: 'latin1' })) ?? [];
  return children
    .filter((child) => child.isDirectory() && child.name !== STORE)
    .map(({ name }) => ({ name, key: `${upcase(escapeDirectoryName(name))}.DIR` }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ name }) => name);
}

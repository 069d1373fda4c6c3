/** Finds the files in one folder that a name, type and version ask for. */
import { accessSync, constants, readdirSync } from 'node:fs';
import { lowercase, upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { FileEntry, type NameStyle } from '../entry.ts';
import { fileStatus } from '../status.ts';
import { isDraftName, sweepDraft } from '../versions/draft-name.ts';
import { STORE, storedNames } from '../versions/history.ts';
import { type Sighting, Versions } from '../versions/versions.ts';
import type { ExpandedSpec } from './expand.ts';
import { type Folder, findSubfolder, isShadowed } from './folder.ts';
import {
  escapeName,
  isWild,
  joinHostName,
  joinPath,
  nameMatcher,
  splitHostName,
  splitVersionSuffix,
  unescapeName,
} from './names.ts';
import { changesSoFar, oddSpellings } from './spellings.ts';

type Wanted = Pick<ExpandedSpec, 'name' | 'type' | 'version' | 'newHostName' | 'isExact'>;

export function searchFolder(style: NameStyle, folder: Folder, wanted: Wanted): Iterable<FileEntry> {
  return isWild(wanted.name) || isWild(wanted.type)
    ? listMatches(style, folder, wanted)
    : lookUp(style, folder, wanted);
}

/** The versions of the host file that a name means: the exact spelling, else lower case, else any. */
export function findVersions(folder: string, wanted: Omit<Wanted, 'version'>): Versions | undefined {
  const written = joinHostName(unescapeName(wanted.name), unescapeName(wanted.type));
  if (written === '') return undefined;
  const odd = oddSpellings(folder, written).map((spelling) => splitVersionSuffix(spelling)?.[0] ?? spelling);
  const spellings = new Set([...(odd.includes(written) ? [written] : []), lowercase(written), ...odd, written]);
  for (const spelling of wanted.isExact ? [wanted.newHostName] : spellings) {
    const versions = new Versions(folder, spelling);
    if (versions.exist) return versions;
  }
  return undefined;
}

function lookUp(style: NameStyle, folder: Folder, wanted: Wanted): FileEntry[] {
  const mayBeDirectory = upcase(wanted.type) === 'DIR' && wanted.name !== '';
  const subfolder = mayBeDirectory ? findSubfolder(folder.path, unescapeName(wanted.name)) : undefined;
  if (subfolder !== undefined) {
    // A file `x.dir` may stand beside the folder `x`. It is then known by its exact spelling.
    const namesake = findVersions(folder.path, wanted);
    const isMeant = wanted.type !== 'DIR' && namesake?.hostName === `${unescapeName(wanted.name)}.${wanted.type}`;
    if (isMeant)
      return fileEntries(style, folder, namesake, wanted).map((entry) => Object.assign(entry, { showsCase: true }));
    const showsCase = isShadowed(folder.path, subfolder);
    return directoryEntries(style, folder, subfolder, wanted).map((entry) => Object.assign(entry, { showsCase }));
  }
  const versions = findVersions(folder.path, wanted);
  if (!versions) {
    // A folder that may not be searched is not one that lacks the file.
    accessSync(native(folder.path), constants.X_OK);
    return [];
  }
  const { hostName } = versions;
  const hasRival = oddSpellings(folder.path, hostName).some((other) => other !== hostName && !other.includes(';'));
  const showsCase =
    hasRival || (hostName !== lowercase(hostName) && !!fileStatus(joinPath(folder.path, lowercase(hostName))));
  return fileEntries(style, folder, versions, wanted).map((entry) => Object.assign(entry, { showsCase }));
}

function fileEntries(style: NameStyle, folder: Folder, versions: Versions, { version }: Wanted): FileEntry[] {
  return versions.select(version).map((each) => new FileEntry(style, folder, versions.hostName, versions, each));
}

function directoryEntries(style: NameStyle, folder: Folder, hostName: string, { version }: Wanted): FileEntry[] {
  return version === '*' || [0, 1].includes(Number(version)) ? [new FileEntry(style, folder, hostName)] : [];
}

interface Match {
  /** `NAME.TYPE`, which is what a VMS directory is sorted by. */
  readonly key: string;
  readonly hostName: string;
  /** A directory has none. */
  readonly sighting: Sighting | undefined;
}

function* listMatches(style: NameStyle, folder: Folder, wanted: Wanted): Generator<FileEntry> {
  const matchesName = nameMatcher(wanted.name);
  const matchesType = nameMatcher(wanted.type);
  const matches: Match[] = [];
  const consider = (hostName: string, sighting?: Sighting): void => {
    const [name, type] = sighting ? splitHostName(hostName) : [hostName, 'DIR'];
    if (!matchesType(type) || !matchesName(name)) return;
    matches.push({ key: upcase(`${escapeName(name)}.${escapeName(type)}`), hostName, sighting });
  };
  const readAt = changesSoFar();
  const { files, subfolders } = readFolder(folder.path);
  for (const name of subfolders) consider(name);
  for (const [name, sighting] of files) consider(name, sighting);
  matches.sort((a, b) => ((a.key === b.key ? a.hostName < b.hostName : a.key < b.key) ? -1 : 1));
  for (const [index, { key, hostName, sighting }] of matches.entries()) {
    // Files may have come and gone while the caller worked on the ones before.
    const known = sighting && (changesSoFar() === readAt ? sighting : { suffixed: sighting.suffixed });
    const entries = known
      ? fileEntries(style, folder, new Versions(folder.path, hostName, known), wanted)
      : directoryEntries(style, folder, hostName, wanted);
    for (const entry of entries) {
      entry.showsCase = matches[index - 1]?.key === key || matches[index + 1]?.key === key;
      yield entry;
    }
  }
}

function readFolder(path: string): { files: Map<string, Sighting>; subfolders: string[] } {
  const files = new Map<string, Sighting>();
  const subfolders: string[] = [];
  const sighting = (name: string): Sighting => {
    const known = files.get(name) ?? { hasPlain: false, hasHistory: false, suffixed: [] };
    files.set(name, known);
    return known;
  };
  for (const child of readdirSync(native(path), { withFileTypes: true, encoding: 'latin1' })) {
    const { name } = child;
    const stem = splitVersionSuffix(name)?.[0];
    if (name === STORE) for (const stored of storedNames(path)) sighting(stored).hasHistory = true;
    else if (isDraftName(name)) sweepDraft(path, name);
    else if (child.isDirectory()) subfolders.push(name);
    else if (child.isSymbolicLink() && fileStatus(joinPath(path, name))?.isDirectory()) subfolders.push(name);
    else if (stem !== undefined) sighting(stem).suffixed.push(name);
    else sighting(name).hasPlain = true;
  }
  return { files, subfolders };
}

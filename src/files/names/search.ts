/** Finds the files in one folder that a name, type and version ask for. */
import { accessSync, constants } from 'node:fs';
import { lowercase, upcase } from '../../system/bytes.ts';
import { native } from '../../system/host.ts';
import { FileEntry, type NameStyle } from '../entry.ts';
import { fileStatus } from '../status.ts';
import { Versions } from '../versions/versions.ts';
import type { ExpandedSpec } from './expand.ts';
import { type Folder, findSubfolder, isShadowed } from './folder.ts';
import { listFolder } from './listing.ts';
import { isWild, joinHostName, joinPath, nameMatcher, splitVersionSuffix, unescapeName } from './names.ts';
import { caseBlindSpelling, changesSoFar, oddSpellings } from './spellings.ts';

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
  const listed = oddSpellings(folder, written);
  const only = caseBlindSpelling(folder, written, listed);
  if (only !== undefined) {
    const versions = new Versions(folder, only);
    return versions.exist ? versions : undefined;
  }
  const odd = listed.map((spelling) => splitVersionSuffix(spelling)?.[0] ?? spelling);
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
    if (isMeant) return fileEntries(style, folder, namesake, wanted, true);
    const showsCase = isShadowed(folder.path, subfolder);
    return directoryEntries(style, folder, subfolder, wanted).map((entry) => Object.assign(entry, { showsCase }));
  }
  const file = findFile(folder, wanted);
  return file ? fileEntries(style, folder, file.versions, wanted, file.showsCase) : [];
}

/** The file that a name means, and whether it has to be shown in its own case to be told from another. */
export function findFile(folder: Folder, wanted: Wanted): { versions: Versions; showsCase: boolean } | undefined {
  const versions = findVersions(folder.path, wanted);
  if (!versions) {
    // A folder that may not be searched is not one that lacks the file.
    accessSync(native(folder.path), constants.X_OK);
    return undefined;
  }
  const { hostName } = versions;
  const odd = oddSpellings(folder.path, hostName);
  if (caseBlindSpelling(folder.path, hostName, odd)) return { versions, showsCase: false };
  const hasRival = odd.some((other) => other !== hostName && !other.includes(';'));
  const showsCase =
    hasRival || (hostName !== lowercase(hostName) && !!fileStatus(joinPath(folder.path, lowercase(hostName))));
  return { versions, showsCase };
}

export function fileEntries(
  style: NameStyle,
  folder: Folder,
  versions: Versions,
  { version }: Wanted,
  showsCase = false,
): FileEntry[] {
  return versions.select(version).map((each) => {
    const entry = new FileEntry(style, folder, versions.hostName, versions, each);
    entry.showsCase = showsCase;
    return entry;
  });
}

function directoryEntries(style: NameStyle, folder: Folder, hostName: string, { version }: Wanted): FileEntry[] {
  return version === '*' || [0, 1].includes(Number(version)) ? [new FileEntry(style, folder, hostName)] : [];
}

function* listMatches(style: NameStyle, folder: Folder, wanted: Wanted): Generator<FileEntry> {
  const matchesName = nameMatcher(wanted.name);
  const matchesType = nameMatcher(wanted.type);
  const readAt = changesSoFar();
  const matches = listFolder(folder.path, wanted.name).filter(
    ({ name, type }) => matchesType(type) && matchesName(name),
  );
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

/**
 * Which host file a name without wildcards has lately led to. Finding one in any case, with all its versions, takes a
 * dozen system calls; seeing that its folder is unchanged takes one. The versions themselves are always read anew.
 */
import { upcase } from '../../system/bytes.ts';
import type { FileEntry, NameStyle } from '../entry.ts';
import { fileStatus } from '../status.ts';
import { watchStoredNames } from '../versions/history.ts';
import { type Sighting, Versions } from '../versions/versions.ts';
import type { ExpandedSpec } from './expand.ts';
import { type Folder, findFolder, isWildDirectory } from './folder.ts';
import { isWild, joinPath, unescapeName } from './names.ts';
import { fileEntries, findFile } from './search.ts';
import { DISK } from './spec.ts';
import { oddSpellings, READING_LIFE } from './spellings.ts';
import { Watch } from './watch.ts';

interface Memory {
  readonly watch: Watch;
  readonly expires: number;
  readonly folder: Folder;
  /** Undefined if the folder has no such file. */
  readonly file: { hostName: string; showsCase: boolean; sighting: Sighting } | undefined;
}

const MAXIMUM_NAMES = 1000;

/** A name that has been asked for only once has no memory yet: most are never asked for again. */
const memories = new Map<string, Memory | undefined>();

/** The files that a specification names, or undefined if it has to be searched for. */
export function recallFiles(style: NameStyle, spec: ExpandedSpec): FileEntry[] | undefined {
  if (spec.device !== DISK || spec.node !== undefined || spec.isExact) return undefined;
  const key = `${spec.concealedAs}:${spec.root.join('/')}:${spec.directory.join('/')}:${spec.name}:${spec.type}`;
  let memory = memories.get(key);
  if (!memory || Date.now() > memory.expires || !memory.watch.holds) {
    if (memories.size >= MAXIMUM_NAMES) memories.clear();
    memory = memories.has(key) ? memorize(spec) : undefined;
    memories.set(key, memory);
    if (!memory) return undefined;
  }
  const { folder, file } = memory;
  if (!file) return [];
  return fileEntries(style, folder, new Versions(folder.path, file.hostName, file.sighting), spec, file.showsCase);
}

function memorize(spec: ExpandedSpec): Memory | undefined {
  if (isWildDirectory(spec.directory) || isWild(spec.name + spec.type) || upcase(spec.type) === 'DIR') return undefined;
  const folder = findFolder(spec);
  if (!folder) return undefined;
  const watch = new Watch();
  watch.add(folder.path);
  watchOtherSpellings(spec, folder, watch);
  const hasStore = watchStoredNames(folder.path, watch);
  if (!watch.isReliable) return undefined;
  const expires = Date.now() + READING_LIFE;
  const found = findFile(folder, spec);
  if (!found) return { watch, expires, folder, file: undefined };
  const { hostName, plainPath } = found.versions;
  if (!fileStatus(plainPath)?.isFile()) return undefined;
  const sighting: Sighting = { hasPlain: true, suffixed: [...oddSpellings(folder.path, hostName)] };
  if (!hasStore) sighting.hasHistory = false;
  return { watch, expires, folder, file: { hostName, showsCase: found.showsCase, sighting } };
}

/** Where the host spells a directory otherwise than it was written, a folder with a closer spelling may yet be made. */
function watchOtherSpellings(written: ExpandedSpec, folder: Folder, watch: Watch): void {
  const wanted = [...written.root, ...written.directory];
  let parent = '/';
  for (const [index, name] of [...folder.root, ...folder.directory].entries()) {
    if (name !== wanted[index]) watch.add(parent);
    parent = joinPath(parent, unescapeName(name));
  }
}

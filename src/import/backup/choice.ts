/** The qualifiers that choose among the files in a save set. */
import type { Item } from '../../cld/command.ts';
import { isWildDirectory, matchesDirectory } from '../../files/names/folder.ts';
import { escapeDirectoryName, nameMatcher } from '../../files/names/names.ts';
import { absoluteNames, ELLIPSIS } from '../../files/names/spec.ts';
import { parseOwner, uicOf, userName } from '../../process/identity.ts';
import type { Process } from '../../process/process.ts';
import { timeOf } from '../../utility/criteria.ts';
import { formatSavedName, type SavedFile } from '../saved-file.ts';

interface Pattern {
  /** How many directories it names before its first wildcard. */
  readonly depth: number;
  matches(file: SavedFile): boolean;
}

const DATES = { MODIFIED: 'revised', EXPIRED: 'expires', BACKUP: 'backedUp', CREATED: 'created' } as const;

/** Gives undefined for a file that is not wanted, and otherwise how many of its directories /SELECT has named. */
export function chooser(input: Item, process: Process): (file: SavedFile) => number | undefined {
  const selected = input.values('SELECT').map((text) => patternOf(text, process));
  const excluded = input.values('EXCLUDE').map((text) => patternOf(text, process));
  const tests = [...dateTests(input, process), (file: SavedFile) => !excluded.some(({ matches }) => matches(file))];
  if (input.has('BY_OWNER')) {
    const uic = uicOf(parseOwner(input.value('BY_OWNER') ?? userName())) >>> 0;
    tests.push((file) => file.uic === uic);
  }
  return (file) => {
    if (!tests.every((test) => test(file))) return undefined;
    return selected.length === 0 ? 0 : selected.find(({ matches }) => matches(file))?.depth;
  };
}

function dateTests(input: Item, process: Process): ((file: SavedFile) => boolean)[] {
  const [, basis = 'created'] = Object.entries(DATES).find(([label]) => input.has(label)) ?? [];
  const date = (file: SavedFile): number => file[basis] ?? Number.NEGATIVE_INFINITY;
  const limit = (label: string): ((file: SavedFile) => number) => {
    if (input.value(label) === 'BACKUP') return (file) => file.backedUp ?? Number.NEGATIVE_INFINITY;
    const time = timeOf(process, input.value(label));
    return () => time;
  };
  const since = input.has('SINCE') ? limit('SINCE') : undefined;
  const before = input.has('BEFORE') ? limit('BEFORE') : undefined;
  return [(file) => !since || date(file) >= since(file), (file) => !before || date(file) < before(file)];
}

/** What is left out fits anything. A relative directory starts from the default one, as the saved names would. */
function patternOf(text: string, { files }: Process): Pattern {
  const { directory, name = '*', type = '*', version } = files.parseSyntax(text);
  const isAnywhere = !directory || (directory.relative && directory.names[0] === ELLIPSIS);
  const names = isAnywhere ? (directory?.names ?? [ELLIPSIS]) : absoluteNames(directory, files.defaultDirectory);
  const firstWild = names.findIndex((each) => isWildDirectory([each]));
  const matchesName = nameMatcher(name);
  const matchesType = nameMatcher(type);
  const isNewestWanted = version === '' || version === '0';
  let newest = '';
  const matchesVersion = (file: SavedFile): boolean => {
    if (!isNewestWanted) return version === undefined || version === '*' || Number(version) === file.version;
    // The versions of a name are saved together, the newest first.
    const before = newest;
    newest = formatSavedName({ ...file, version: undefined });
    return newest !== before;
  };
  return {
    // Without a directory, VMS leaves out the first.
    depth: directory ? (firstWild < 0 ? names.length : firstWild) : 1,
    matches: (file) =>
      matchesName(file.name) &&
      matchesType(file.type) &&
      matchesDirectory(file.directory.map(escapeDirectoryName), names) &&
      matchesVersion(file),
  };
}

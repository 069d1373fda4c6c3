/** Lexical functions of file specifications. They answer with an empty string where a command would complain. */
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { SpecFields } from '../../files/names/file-system.ts';
import { matchFolders } from '../../files/names/folder.ts';
import type { CommandLevel, Process } from '../../process/process.ts';
import { keyword, keywords, type Lexicals, lexical } from './lexical.ts';

export const FILE_LEXICALS: Lexicals = {
  F$DIRECTORY: lexical([], ({ files }) => files.directoryText),
  F$PARSE: lexical(['string', 'string?', 'string?', 'string?', 'string?'], parse),
  F$SEARCH: lexical(['string', 'integer?'], (process, spec, stream = 0) =>
    orEmpty(() => search(process, spec, stream)),
  ),
};

function orEmpty(find: () => string): string {
  try {
    return find();
  } catch (thrown) {
    fileCondition(thrown);
    return '';
  }
}

const FIELDS: Record<string, keyof SpecFields> = {
  NODE: 'node',
  DEVICE: 'device',
  DIRECTORY: 'directory',
  NAME: 'name',
  TYPE: 'type',
  VERSION: 'version',
};
const PARSE_TYPES = { NO_CONCEAL: 'NO_CONCEAL', SYNTAX_ONLY: 'SYNTAX_ONLY' };

function parse(
  process: Process,
  spec: string,
  defaults?: string,
  related?: string,
  field?: string,
  types?: string,
): string {
  const { files } = process;
  const wanted = field ? keyword(FIELDS, field) : undefined;
  const options = keywords(PARSE_TYPES, types);
  const conceals = !options.includes(PARSE_TYPES.NO_CONCEAL);
  return orEmpty(() => {
    const name = files.parse(spec, { default: defaults, related });
    if (wanted) return files.field(name.spec, wanted, conceals);
    return options.includes(PARSE_TYPES.SYNTAX_ONLY) || placeExists(process, name)
      ? files.format(name.spec, conceals)
      : '';
  });
}

function placeExists(process: Process, name: FileName): boolean {
  if (process.streams.device(name) || name.spec.node !== undefined) return true;
  return name.elements.some((element) => !matchFolders(element).next().done);
}

interface Search {
  readonly spec: string;
  readonly results: Iterator<FileEntry>;
}

/** Each command level has its own streams, so a subroutine's search does not disturb its caller's. */
const searches = new WeakMap<CommandLevel, Map<number, Search>>();

function search(process: Process, spec: string, stream: number): string {
  const streams = searches.get(process.cli.level) ?? new Map<number, Search>();
  searches.set(process.cli.level, streams);
  let current = streams.get(stream);
  streams.delete(stream);
  if (current?.spec !== spec) {
    const name = process.files.parse(spec);
    if (name.spec.file) return '';
    if (process.streams.device(name)) return process.files.format(name.spec);
    // Without a wildcard there is no next file, and the same one is found again.
    const isOnePlace = name.elements.every((each) => each.concealedAs) || name.elements.length === 1;
    if (!name.isWild && isOnePlace) return `${name.first() ?? ''}`;
    current = { spec, results: name.search() };
  }
  const { done, value } = current.results.next();
  if (done) return '';
  streams.set(stream, current);
  return `${value}`;
}

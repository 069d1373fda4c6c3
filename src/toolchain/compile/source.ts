/** Source text, from a file or from a module of a text library. */

import type { FileEntry } from '../../files/entry.ts';
import type { FileDefaults } from '../../files/names/file-system.ts';
import { joinPath } from '../../files/names/names.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Process } from '../../process/process.ts';
import { CONTROL_Z, detectFormat } from '../../rms/encoding.ts';
import type { TextLibrary } from '../../rms/library.ts';
import { openRecords } from '../../rms/open.ts';
import { upcase } from '../../system/bytes.ts';
import { attempt, MAXIMUM_TEXT, readBytes } from '../../utility/whole-files.ts';

const LINE_FEED = 0x0a;

export interface Source {
  /** For messages. */
  readonly name: string;
  readonly entry?: FileEntry;
  readonly text: string;
  /** Whether the host's compiler can read the file as it is stored. */
  readonly isClean: boolean;
}

/** Those that plus signs join into one unit. */
export type Sources = readonly [Source, ...Source[]];

export function readSource(entry: FileEntry): Source {
  const bytes = readBytes(entry, MAXIMUM_TEXT);
  const { encoding, markLength, lineEnd } = detectFormat(bytes.subarray(0, 1 << 16), bytes.length <= 1 << 16);
  const hasLines = lineEnd === '\n' && !bytes.includes(CONTROL_Z) && (bytes.at(-1) ?? LINE_FEED) === LINE_FEED;
  const isPlain = entry.attributes.FRAMING !== 'COUNTED' && encoding === 'bytes' && markLength === 0 && hasLines;
  // An older version is kept under a name that says nothing in debugging data.
  const isClean = isPlain && entry.path === joinPath(entry.folder.path, entry.hostName);
  return { name: `${entry}`, entry, text: isPlain ? bytes.toString('latin1') : decode(entry), isClean };
}

/** Undefined for a file that cannot be read, which is left to the host's compiler. */
export function readIncluded(entry: FileEntry): Source | undefined {
  return attempt(() => readSource(entry));
}

function decode(entry: FileEntry): string {
  const reader = openRecords(entry);
  try {
    let text = '';
    for (let block = reader.readBlock(); block !== null; block = reader.readBlock()) text += block;
    // A file that was copied by whole blocks ends in nulls.
    let end = text.length;
    while (text[end - 1] === '\0' || text[end - 1] === '\n') end--;
    return text.includes('\0', end) ? `${text.slice(0, end)}\n` : text;
  } finally {
    reader.close();
  }
}

/** What the compiler is told that a source is called. */
export function pathOf({ entry, name }: Source): string {
  return entry ? joinPath(entry.folder.path, entry.hostName) : name;
}

/** A line that tells the compiler where the next one came from. */
export function lineMarker(line: number, source: Source): string {
  const escaped = pathOf(source).replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n');
  return `# ${line} "${escaped}"\n`;
}

/** Writes the text to be compiled in place of a source. Gives the compiler's options, by which debugging data names the source. */
export function standIn(scratch: Scratch, source: Source, text: string): string[] {
  const root = `${scratch.folder}/unit`;
  const path = pathOf(source).replace(/^\/|[^ -~]/g, (found) => (found === '/' ? '' : '_'));
  return [`-ffile-prefix-map=${root}=`, scratch.writeAt(`${root}/${path}`, text)];
}

export function findModule(libraries: readonly TextLibrary[], name: string): Source | undefined {
  const module = libraries.flatMap(({ modules }) => modules).find((each) => upcase(each.name) === upcase(name));
  return module && { name: `module ${module.name}`, text: `${module.records.join('\n')}\n`, isClean: false };
}

/** The file that an include line may mean; undefined whatever is wrong with it. */
export function findIncluded({ files }: Process, spec: string, defaults?: FileDefaults): FileEntry | undefined {
  return attempt(() => {
    const name = files.parse(spec, defaults);
    const entry = name.isWild ? undefined : name.first();
    return entry?.status.isFile() ? entry : undefined;
  });
}

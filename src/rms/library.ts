/**
 * Text, help and macro libraries. The file is a line that names the format, a line of JSON for the directory, and then
 * the modules' records, one after another. docs/formats.md describes it.
 */

import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Time } from '../system/time.ts';

const SIGNATURE = 'dcl library, format ';
const HEADER = `${SIGNATURE}1\n`;
const TYPES = ['TEXT', 'HELP', 'MACRO'] as const;

interface LibraryModule {
  readonly name: string;
  readonly inserted: Time;
  readonly records: readonly string[];
}

export interface TextLibrary {
  readonly type: (typeof TYPES)[number];
  readonly created: Time;
  readonly revised: Time;
  readonly modules: readonly LibraryModule[];
}

type Directory = Omit<TextLibrary, 'modules'> & { modules: [name: string, inserted: Time, count: number][] };

export function isTextLibrary(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;
}

/** `name` is for the message, if the bytes are not a whole library of this format. */
export function decodeLibrary(bytes: Buffer, name: string): TextLibrary {
  const [header, directoryLine = '', ...records] = bytes.toString('latin1').split('\n');
  const directory = `${header}\n` === HEADER ? parseDirectory(directoryLine) : undefined;
  let next = 0;
  const modules = directory?.modules.map(([name, inserted, count]) => {
    next += count;
    return { name, inserted, records: records.slice(next - count, next) };
  });
  if (!directory || !modules || next !== records.length - 1) throw CLI.FORMAT.with(name);
  return { ...directory, modules };
}

/** Undefined if it is damaged. */
function parseDirectory(line: string): Directory | undefined {
  const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
  try {
    const { type, created, revised, modules }: Directory = JSON.parse(line);
    const isSound =
      TYPES.includes(type) &&
      [created, revised].every(isCount) &&
      modules.every(([name, inserted, count]) => typeof name === 'string' && isCount(inserted) && isCount(count));
    return isSound ? { type, created, revised, modules } : undefined;
  } catch {
    return undefined;
  }
}

/** The modules are stored in the order of their names. */
export function encodeLibrary({ type, created, revised, modules }: TextLibrary): Buffer {
  const sorted = modules.toSorted((a, b) => (upcase(a.name) < upcase(b.name) ? -1 : 1));
  const directory: Directory = {
    type,
    created,
    revised,
    modules: sorted.map(({ name, inserted, records }) => [name, inserted, records.length]),
  };
  const lines = [JSON.stringify(directory), ...sorted.flatMap(({ records }) => records)];
  return Buffer.from(`${HEADER}${lines.join('\n')}\n`, 'latin1');
}

/** The modules of a help source: each starts at a key of level 1. Comment lines are dropped. */
export function helpModules(source: readonly string[]): { name: string; records: string[] }[] {
  const modules: { name: string; records: string[] }[] = [];
  for (const record of source) {
    const name = /^1[ \t]+([^ \t]+)/.exec(record)?.[1];
    if (name !== undefined) modules.push({ name, records: [] });
    if (!record.startsWith('!')) modules.at(-1)?.records.push(record);
  }
  return modules;
}

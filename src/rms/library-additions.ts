/** Adds modules at the end of one of our text, help or macro libraries, at a cost that does not grow with the library. */
import { closeSync, fstatSync, ftruncateSync, openSync, readFileSync, type Stats, writeSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import { isBeingWritten } from '../files/writers.ts';
import { RMS } from '../generated/messages/rms.ts';
import { upcase } from '../system/bytes.ts';
import { readAt, readStart } from '../system/descriptors.ts';
import { native } from '../system/host.ts';
import {
  decodeStoredLibrary,
  encodeModule,
  firstLine,
  type StoredLibrary,
  type StoredModule,
  statedLength,
} from './library.ts';

/** A library's directory. */
interface Outline {
  readonly type: StoredLibrary['type'];
  /** By their names in upper case. */
  readonly modules: Map<string, { name: string; size: number }>;
  /** How much of the file its modules take, without those that have been replaced. */
  used: number;
  length: number;
  /** Tells whether the file is still the same. */
  stamp: string;
}

/** A procedure inserts into one library again and again. */
let remembered: Outline | undefined;

function stampOf({ dev, ino, size, ctimeMs }: Stats, length: number | undefined): string {
  return `${dev} ${ino} ${size} ${ctimeMs} ${length}`;
}

function spaceFor(module: StoredModule): number {
  return encodeModule(module).reduce((sum, part) => sum + part.length, 0);
}

/** Undefined for a library that has to be written anew: one of another format, or one that is mostly replaced modules. */
function outlineOf(descriptor: number, name: string): Outline | undefined {
  const status = fstatSync(descriptor);
  const length = statedLength(readAt(descriptor, 0, firstLine(0).length));
  // Another name for the same file must keep the library as it was.
  if (length === undefined || status.nlink > 1) return undefined;
  const stamp = stampOf(status, length);
  if (remembered?.stamp !== stamp) {
    const { type, modules } = decodeStoredLibrary(readFileSync(descriptor), name);
    const sizes = modules.map((module) => ({ name: module.name, size: spaceFor(module) }));
    const used = sizes.reduce((sum, { size }) => sum + size, 0);
    remembered = { type, modules: new Map(sizes.map((each) => [upcase(each.name), each])), used, length, stamp };
  }
  return remembered.length <= 2 * remembered.used + 4096 ? remembered : undefined;
}

/** The type of a library that may take additions, from its second line. */
export function typeForAdditions({ path, status }: FileEntry): StoredLibrary['type'] | undefined {
  const start = status.isFile() ? readStart(path, 256) : undefined;
  const type = start && statedLength(start) && /\n\{"type":"(TEXT|HELP|MACRO)"/.exec(start.toString('latin1'))?.[1];
  return (type || undefined) as StoredLibrary['type'] | undefined;
}

/**
 * `choose` is told which names are there, and gives the modules to add. One takes the place of any that has its name.
 * Returns false, without asking, if the library has to be written anew instead.
 */
export function addModules(
  file: FileEntry,
  names: readonly string[],
  choose: (present: ReadonlySet<string>) => StoredModule[],
): boolean {
  return file.change(() => {
    const path = file.pathForUpdate();
    if (isBeingWritten(path)) throw RMS.FLK;
    const descriptor = openSync(native(path), 'r+');
    try {
      const outline = outlineOf(descriptor, `${file}`);
      const present = names.map(upcase).filter((key) => outline?.modules.has(key));
      // In the file, only the very same spelling replaces a module.
      const isRespelt = names.some((name) => (outline?.modules.get(upcase(name))?.name ?? name) !== name);
      if (!outline || isRespelt) return false;
      append(descriptor, outline, choose(new Set(present)));
      return true;
    } finally {
      closeSync(descriptor);
    }
  });
}

function append(descriptor: number, outline: Outline, modules: readonly StoredModule[]): void {
  remembered = undefined;
  let { length } = outline;
  try {
    for (const part of modules.flatMap(encodeModule)) {
      for (let done = 0; done < part.length; )
        done += writeSync(descriptor, part, done, part.length - done, length + done);
      length += part.length;
    }
    writeSync(descriptor, firstLine(length), 0, undefined, 0);
    outline.length = length;
  } finally {
    // Takes off what a full disk or an earlier kill has left unfinished.
    ftruncateSync(descriptor, outline.length);
  }
  for (const module of modules) {
    const size = spaceFor(module);
    outline.used += size - (outline.modules.get(upcase(module.name))?.size ?? 0);
    outline.modules.set(upcase(module.name), { name: module.name, size });
  }
  outline.stamp = stampOf(fstatSync(descriptor), length);
  remembered = outline;
}

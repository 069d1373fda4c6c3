/**
 * Text, help and macro libraries: ours, and those that VMS wrote. Ours is a line that names the format and gives the
 * file's length, a line of JSON for the library, and then each module: a line of JSON and its records. A module is
 * added at the end, and counts once the length says so. docs/formats.md describes it, and format 1.
 */
import * as v from 'valibot';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import { lazy } from '../system/lazy.ts';
import { parseStored, wholeNumber } from '../system/stored-json.ts';
import type { Time } from '../system/time.ts';
import { decodeNativeLibrary, nativeLibraryType } from './native/library.ts';

const SIGNATURE = 'dcl library, format ';
const TYPES = ['TEXT', 'HELP', 'MACRO'] as const;
const LINE_FEED = 10;

interface Library<Module> {
  readonly type: (typeof TYPES)[number];
  readonly created: Time;
  readonly revised: Time;
  readonly modules: readonly Module[];
}

/** Its bytes are its records, each with a line feed. */
export interface StoredModule {
  readonly name: string;
  readonly inserted: Time;
  readonly bytes: Buffer;
}

export type StoredLibrary = Library<StoredModule>;
export type TextLibrary = Library<Omit<StoredModule, 'bytes'> & { readonly records: readonly string[] }>;

const schemas = lazy(() => {
  const module = v.tuple([v.string(), wholeNumber(Number.MIN_SAFE_INTEGER), wholeNumber()]);
  const time = wholeNumber(Number.MIN_SAFE_INTEGER);
  const facts = { type: v.picklist(TYPES), created: time, revised: time };
  return { module, library: v.object(facts), directory: v.object({ ...facts, modules: v.array(module) }) };
});

function isOurs(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, SIGNATURE.length) === SIGNATURE;
}

export function isTextLibrary(bytes: Buffer): boolean {
  return isOurs(bytes) || (nativeLibraryType(bytes) ?? 'OBJECT') !== 'OBJECT';
}

/** It always has the same size, so that it can be written again in place. */
export function firstLine(length: number): Buffer {
  return Buffer.from(`${SIGNATURE}2, ${`${length}`.padStart(12, '0')} bytes\n`);
}

/** Undefined unless the library is of format 2. */
export function statedLength(bytes: Buffer): number | undefined {
  const line = bytes.toString('latin1', 0, firstLine(0).length);
  const digits = /^dcl library, format 2, (\d{12}) bytes\n$/.exec(line)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** `name` is for the message, if the bytes are not a whole library. The modules share those bytes. */
export function decodeStoredLibrary(bytes: Buffer, name: string): StoredLibrary {
  const library = isOurs(bytes) ? decodeOurs(bytes) : decodeNativeLibrary(bytes, name);
  if (!library || library.type === 'OBJECT') throw CLI.FORMAT.with(name);
  return { ...library, type: library.type };
}

/** A module is split into records only when they are wanted. */
export function decodeLibrary(bytes: Buffer, name: string): TextLibrary {
  const library = decodeStoredLibrary(bytes, name);
  const modules = library.modules.map((module) => {
    const split = lazy(() => module.bytes.toString('latin1').split('\n').slice(0, -1));
    return {
      name: module.name,
      inserted: module.inserted,
      get records() {
        return split();
      },
    };
  });
  return { ...library, modules };
}

/** Reads on through some bytes. What is not there is undefined. */
class Scanner {
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  take(count: number): Buffer | undefined {
    this.at += count;
    return this.at <= this.bytes.length ? this.bytes.subarray(this.at - count, this.at) : undefined;
  }

  lines(count: number): Buffer | undefined {
    let end = this.at;
    for (let left = count; left > 0; left--) {
      end = this.bytes.indexOf(LINE_FEED, end) + 1;
      if (end === 0) return undefined;
    }
    return this.take(end - this.at);
  }

  json<Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> | undefined {
    return parseStored(schema, this.lines(1)?.toString('latin1') ?? '');
  }
}

function decodeOurs(bytes: Buffer): StoredLibrary | undefined {
  const length = statedLength(bytes);
  const scanner = new Scanner(bytes.subarray(0, length));
  const header = scanner.lines(1)?.toString('latin1');
  if (length === undefined) return header === `${SIGNATURE}1\n` ? decodeFormat1(scanner) : undefined;
  const library = length <= bytes.length ? scanner.json(schemas().library) : undefined;
  if (!library) return undefined;
  const modules = new Map<string, StoredModule>();
  let { revised } = library;
  while (!scanner.isAtEnd) {
    const [name, inserted = 0, size = 0] = scanner.json(schemas().module) ?? [];
    const bytes = scanner.take(size);
    if (name === undefined || !bytes || (bytes.at(-1) ?? LINE_FEED) !== LINE_FEED) return undefined;
    modules.set(name, { name, inserted, bytes });
    revised = Math.max(revised, inserted);
  }
  return { ...library, revised, modules: inOrder([...modules.values()]) };
}

function decodeFormat1(scanner: Scanner): StoredLibrary | undefined {
  const directory = scanner.json(schemas().directory);
  const modules: StoredModule[] = [];
  for (const [name, inserted, count] of directory?.modules ?? []) {
    const bytes = scanner.lines(count);
    if (!bytes) return undefined;
    modules.push({ name, inserted, bytes });
  }
  return directory && scanner.isAtEnd ? { ...directory, modules } : undefined;
}

function inOrder(modules: readonly StoredModule[]): StoredModule[] {
  return modules.toSorted((a, b) => (upcase(a.name) < upcase(b.name) ? -1 : 1));
}

function jsonLine(value: unknown): Buffer {
  return Buffer.from(`${JSON.stringify(value)}\n`, 'latin1');
}

export function encodeModule({ name, inserted, bytes }: StoredModule): Buffer[] {
  return [jsonLine([name, inserted, bytes.length]), bytes];
}

export function encodeStoredLibrary({ type, created, revised, modules }: StoredLibrary): Buffer {
  const parts = [jsonLine({ type, created, revised }), ...inOrder(modules).flatMap(encodeModule)];
  const length = parts.reduce((sum, part) => sum + part.length, firstLine(0).length);
  return Buffer.concat([firstLine(length), ...parts]);
}

export function encodeLibrary(library: TextLibrary): Buffer {
  const modules = library.modules.map((module) => ({ ...module, bytes: moduleBytes(module.records) }));
  return encodeStoredLibrary({ ...library, modules });
}

export function moduleBytes(records: readonly string[]): Buffer {
  return Buffer.from(records.length > 0 ? `${records.join('\n')}\n` : '', 'latin1');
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

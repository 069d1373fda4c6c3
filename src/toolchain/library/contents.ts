/** One view of all four kinds of library, for the librarian. */
import type { FileEntry } from '../../files/entry.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { Binding } from '../../image/elf/format.ts';
import { describeFile } from '../../image/elf/identify.ts';
import { ObjectModule } from '../../image/module.ts';
import {
  decodeStoredLibrary,
  encodeStoredLibrary,
  helpModules,
  isTextLibrary,
  moduleBytes,
} from '../../rms/library.ts';
import { decodeNativeLibrary, type NativeLibrary, nativeLibraryType } from '../../rms/native/library.ts';
import { trimEnd, upcase } from '../../system/bytes.ts';
import { now, type Time } from '../../system/time.ts';
import { decodeArchive, encodeArchive, type Member, memberOf } from './archive.ts';

/** The default types of each kind of library, and of the files that go into it. */
export const FILE_TYPES = {
  OBJECT: { library: 'OLB', input: 'OBJ' },
  TEXT: { library: 'TLB', input: 'TXT' },
  HELP: { library: 'HLB', input: 'HLP' },
  MACRO: { library: 'MLB', input: 'MAR' },
};

export type LibraryType = keyof typeof FILE_TYPES;

/** The bytes of a module that is not an object are its records, each with a line feed. */
export interface Module extends Member {
  /** Of a module on its way in: the global names that no other module may have. */
  readonly strongSymbols?: readonly string[];
  /** Of an object from VMS, whose bytes are not read. */
  readonly ident?: string;
}

export interface Contents {
  readonly type: LibraryType;
  readonly created: Time;
  readonly revised: Time;
  /** For a library that VMS wrote. Its objects, if it has them, can only be listed. */
  readonly native?: NativeLibrary;
  /** By name, in upper case. */
  readonly modules: Map<string, Module>;
}

function textModule(name: string, bytes: Buffer, inserted = now()): Module {
  return { name, inserted, bytes, symbols: [], isSelective: false };
}

function recordsOf(text: string): string[] {
  return text.split('\n').slice(0, -1);
}

/** A host archive may have several members of one name, and none must be lost. */
function byName(modules: readonly Module[]): Map<string, Module> {
  const named = new Map<string, Module>();
  for (const module of modules) {
    let { name } = module;
    for (let copy = 2; named.has(upcase(name)); copy++) name = `${module.name}_${copy}`;
    named.set(upcase(name), { ...module, name });
  }
  return named;
}

export function decodeContents(bytes: Buffer, file: FileEntry): Contents {
  const native = nativeLibraryType(bytes) && decodeNativeLibrary(bytes, `${file}`);
  if (native)
    return { ...native, native, modules: byName(native.modules.map((module) => ({ ...module, isSelective: false }))) };
  if (isTextLibrary(bytes)) {
    const library = decodeStoredLibrary(bytes, `${file}`);
    return {
      ...library,
      modules: byName(library.modules.map(({ name, bytes, inserted }) => textModule(name, bytes, inserted))),
    };
  }
  const { created, members } = decodeArchive(bytes);
  return { type: 'OBJECT', created, revised: file.revised, modules: byName(members) };
}

export function encodeContents({ type, created, revised, modules }: Contents): Buffer {
  const members = [...modules.values()];
  if (type === 'OBJECT') return encodeArchive({ created, members });
  return encodeStoredLibrary({ type, created, revised, modules: members });
}

/** Every Fortran main program has a `main`, where on VMS it has only its own name. */
function strongSymbolsOf({ definitions, header }: ObjectModule): string[] {
  const names = definitions.filter(({ binding }) => binding === Binding.GLOBAL).map(({ name }) => name);
  return names.filter((name) => name !== 'main' || header.language !== 'FORTRAN');
}

/** The modules in an input file. `name` is for one that does not name itself. */
export function modulesIn(type: LibraryType, source: Buffer | string, name: string, squeezes: boolean): Module[] {
  if (typeof source !== 'string') {
    return ObjectModule.readAll(source, `${name}.OBJ`).map((object) => ({
      ...memberOf(object, now()),
      strongSymbols: strongSymbolsOf(object),
    }));
  }
  if (type === 'TEXT') return [textModule(name, Buffer.from(source, 'latin1'))];
  if (source.includes('\0')) throw TOOL.CONTENT.with(describeFile(Buffer.from(source, 'latin1')));
  const modules = type === 'HELP' ? helpModules(recordsOf(source)) : macroModules(recordsOf(source), squeezes);
  return modules.map((module) => textModule(module.name, moduleBytes(module.records)));
}

/** Each outermost .MACRO is a module. Squeezing drops comments and trailing blanks. */
function macroModules(source: readonly string[], squeezes: boolean): { name: string; records: string[] }[] {
  const modules: { name: string; records: string[] }[] = [];
  let depth = 0;
  for (const record of source) {
    const name = /^\s*\.MACRO\s+([\w$.]+)/i.exec(record)?.[1];
    if (name && depth++ === 0) modules.push({ name: upcase(name), records: [] });
    // The text of these directives is written as a comment.
    const isMessage = /^\s*\.(ERROR|WARN|PRINT)\b/i.test(record);
    const text = squeezes && !isMessage ? trimEnd(record.replace(/;[^;]*$/, '')) : record;
    if (depth > 0 && (text !== '' || !squeezes)) modules.at(-1)?.records.push(text);
    if (depth > 0 && /^\s*\.ENDM\b/i.test(record)) depth--;
  }
  return modules;
}

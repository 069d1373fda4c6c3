/** A library as a program has it open. It is held in memory, and what has changed is written when it is closed. */
import { closeSync, openSync, readFileSync } from 'node:fs';
import type { FileEntry } from '../../../files/entry.ts';
import type { FileName } from '../../../files/names/file-name.ts';
import type { FileSystem } from '../../../files/names/file-system.ts';
import { claimFile } from '../../../files/sharing.ts';
import { LBR } from '../../../generated/messages/lbr.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { decodeStoredLibrary, encodeStoredLibrary, isTextLibrary, moduleBytes } from '../../../rms/library.ts';
import { upcase } from '../../../system/bytes.ts';
import { asCondition } from '../../../system/condition.ts';
import { writeAll } from '../../../system/descriptors.ts';
import { native } from '../../../system/host.ts';
import { now, type Time } from '../../../system/time.ts';
import { decodeArchive } from '../../../toolchain/library/archive.ts';
import { LIBRARY_TYPES } from '../../definitions/utilities.ts';

const TEXT_TYPES = { TEXT: LIBRARY_TYPES.TXT, HELP: LIBRARY_TYPES.HLP, MACRO: LIBRARY_TYPES.MLB };
const OBJECT_RECORD_SIZE = 512;

export interface Module {
  readonly inserted: Time;
  /** As it is stored, until its records are wanted. */
  contents: Buffer | string[];
}

/** By its name in upper case. A module is known by its place among the modules, from 1. */
type Index = Map<string, { readonly name: string; readonly module: number }>;

function textType(code: number): keyof typeof TEXT_TYPES | undefined {
  return (Object.keys(TEXT_TYPES) as (keyof typeof TEXT_TYPES)[]).find((name) => TEXT_TYPES[name] === code);
}

export class OpenLibrary {
  readonly modules: (Module | undefined)[] = [];
  /** An object library has a second, of global symbols. */
  readonly indexes: Index[] = [new Map()];
  created = now();
  revised = this.created;
  isChanged = false;
  private entry: FileEntry | undefined;
  /** Keeps other writers out. */
  private claim: number | undefined;

  private constructor(
    private readonly files: FileSystem,
    private readonly name: FileName,
    public type: number,
  ) {}

  static create(files: FileSystem, name: FileName, type: number): OpenLibrary {
    if (!textType(type)) throw LBR.ILLTYP;
    const library = new OpenLibrary(files, name, type);
    library.write();
    library.hold();
    return library;
  }

  static open(files: FileSystem, name: FileName, writes: boolean): OpenLibrary {
    const library = new OpenLibrary(files, name, LIBRARY_TYPES.OBJ);
    library.entry = name.find();
    if (!library.entry.status.isFile()) throw LBR.ILLFMT;
    if (writes) library.hold();
    try {
      library.load(readFileSync(native(library.entry.path)));
      if (writes && !textType(library.type)) throw LBR.ILLOP;
    } catch (thrown) {
      library.release();
      throw thrown;
    }
    return library;
  }

  get resultant(): string {
    return `${this.entry}`;
  }

  moduleAt(number: number): Module {
    const module = this.modules[number - 1];
    if (!module) throw LBR.INVRFA;
    return module;
  }

  /** An object module is an ELF file, and comes in blocks. */
  recordsOf(module: Module): string[] {
    if (Array.isArray(module.contents)) return module.contents;
    const text = module.contents.toString('latin1');
    const blocks = new RegExp(`.{1,${OBJECT_RECORD_SIZE}}`, 'gs');
    module.contents = textType(this.type) ? text.split('\n').slice(0, -1) : (text.match(blocks) ?? []);
    return module.contents;
  }

  keysOf(number: number): string[] {
    return this.indexes.flatMap((index) =>
      [...index.values()].filter(({ module }) => module === number).map(({ name }) => name),
    );
  }

  close(): void {
    this.release();
    if (this.isChanged) this.write();
  }

  private hold(): void {
    this.claim = openSync(native((this.entry as FileEntry).path), 'r+');
    try {
      claimFile(this.claim, true, 'READ');
    } catch (thrown) {
      this.release();
      throw thrown;
    }
  }

  private release(): void {
    if (this.claim !== undefined) closeSync(this.claim);
    this.claim = undefined;
  }

  private load(bytes: Buffer): void {
    const add = (name: string, inserted: Time, contents: Buffer): void => {
      this.indexes[0]?.set(upcase(name), { name, module: this.modules.push({ inserted, contents }) });
    };
    try {
      if (isTextLibrary(bytes)) {
        const { type, created, revised, modules } = decodeStoredLibrary(bytes, this.resultant);
        Object.assign(this, { type: TEXT_TYPES[type], created, revised });
        for (const module of modules) add(module.name, module.inserted, module.bytes);
        return;
      }
      const { created, members } = decodeArchive(bytes);
      const symbols: Index = new Map();
      Object.assign(this, { created, revised: this.entry?.revised });
      for (const member of members) {
        add(member.name, member.inserted, member.bytes);
        for (const name of member.symbols) symbols.set(upcase(name), { name, module: this.modules.length });
      }
      this.indexes.push(symbols);
    } catch (thrown) {
      asCondition(thrown);
      throw LBR.ILLFMT;
    }
  }

  /** The library keeps its version. A module that no key leads to is left out. */
  private write(): void {
    const { entry, name, created } = this;
    const type = textType(this.type);
    if (!type) throw RMS.FAC;
    const modules = [...(this.indexes[0]?.values() ?? [])].map((key) => {
      const { inserted, contents } = this.moduleAt(key.module);
      return { name: key.name, inserted, bytes: Array.isArray(contents) ? moduleBytes(contents) : contents };
    });
    const draft = entry ? this.files.parse(`${entry}`).create({ supersedes: true }) : name.create();
    try {
      writeAll(draft.descriptor, encodeStoredLibrary({ type, created, revised: now(), modules }));
      this.entry = draft.commit();
    } finally {
      draft.discard();
    }
  }
}

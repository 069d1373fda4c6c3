/** An object module: an ELF object, with the facts that VMS keeps in a module header. */

import * as v from 'valibot';
import { TOOL } from '../generated/messages/tool.ts';
import { upcase } from '../system/bytes.ts';
import { parseStored } from '../system/stored-json.ts';
import { BASE_TIME, type Time } from '../system/time.ts';
import { alignUp, COMMON, type ElfSymbol, FileType, SectionFlag, UNDEFINED } from './elf/format.ts';
import { describeFile } from './elf/identify.ts';
import { Elf, findNote } from './elf/reader.ts';
import { type NewSection, noteSection } from './elf/writer.ts';

export interface ModuleHeader {
  readonly name: string;
  readonly ident: string;
  /** The name of its source file, without folder or type, by which a traceback finds it. */
  readonly source?: string;
  readonly language?: 'C' | 'C++' | 'FORTRAN' | 'MACRO' | 'PASCAL';
  readonly created?: Time;
  /** /NAMES=AS_IS: global names that differ only in case are different, and are shown as they are. */
  readonly keepsCase?: boolean;
  /** Those that keep their case by `#pragma names as_is`, where the others do not. */
  readonly keptNames?: readonly string[];
  /** Its `main` returns nothing, so what is left in the register is no status. */
  readonly hasVoidMain?: boolean;
  /** /MAIN=POSIX_EXIT: its exit values are the host's, and no VMS statuses. */
  readonly hasPosixExit?: boolean;
  /** MACRO's .TRANSFER: the names that a shareable image offers, whatever its options say. */
  readonly universals?: readonly string[];
  /** In a shareable image library, it stands for the image of its name. */
  readonly isShareableStub?: boolean;
  readonly hadWarnings?: boolean;
}

const FORMAT = 1;
const SECTION = '.note.dcl.module';
const OWNER = 'DCL module';
/** gcc puts these routines in each 32-bit object, and the host's linker keeps one of each. */
const PC_THUNK = '__x86.get_pc_thunk.';

export function headerSection(header: ModuleHeader): NewSection {
  return noteSection(SECTION, SectionFlag.EXCLUDE, OWNER, JSON.stringify({ format: FORMAT, ...header }));
}

/** A time in a note, which must be one that can be shown as a date. */
export const NOTE_TIME = v.pipe(v.number(), v.minValue(BASE_TIME), v.ltValue(Date.UTC(10_000, 0)));

const HEADER = v.looseObject({
  format: v.literal(FORMAT),
  name: v.string(),
  ident: v.string(),
  source: v.optional(v.string()),
  language: v.optional(v.string()),
  created: v.optional(NOTE_TIME),
  universals: v.optional(v.array(v.string())),
  keptNames: v.optional(v.array(v.string())),
});

/** Reads a note of ours, which is JSON with the version of its format. Its flags count only as set or not, unchecked. */
export function decodeNote<Note>(schema: v.GenericSchema, text: string): Note {
  const note = parseStored(schema, text);
  if (!note) throw TOOL.CONTENT.with('damaged, or in a format that this version cannot read');
  return note as Note;
}

/** A host path's file name without its type, in upper case. */
export function moduleNameOf(path: string): string {
  return upcase(path.slice(path.lastIndexOf('/') + 1).replace(/\.[^.]*$/, ''));
}

export class ObjectModule {
  readonly elf: Elf;
  readonly header: ModuleHeader;
  readonly symbols: readonly ElfSymbol[];

  /** An object that a host tool made has no header, and is named after its source or else `fileName`. */
  constructor(bytes: Buffer, fileName: string) {
    const elf = new Elf(bytes);
    if (elf.type !== FileType.OBJECT) throw TOOL.CONTENT.with(describeFile(bytes));
    const section = elf.section(SECTION);
    const note = section && findNote(elf.contents(section), OWNER);
    this.elf = elf;
    this.symbols = elf.globals().filter(({ name }) => !name.startsWith(PC_THUNK));
    this.header = note
      ? decodeNote<ModuleHeader>(HEADER, note)
      : { name: moduleNameOf(elf.sourceName() || fileName), ident: '', keepsCase: true };
  }

  /** The modules of an object file: several, if LIBRARY/EXTRACT or COPY put them end to end. */
  static readAll(bytes: Buffer, fileName: string): ObjectModule[] {
    const modules: ObjectModule[] = [];
    let start = 0;
    do {
      const module = new ObjectModule(bytes.subarray(start), fileName);
      modules.push(module);
      start += module.elf.size;
      // A file that has been on VMS is filled up to a whole block.
      const blockEnd = Math.min(alignUp(start, 512), bytes.length);
      while (start < blockEnd && bytes[start] === 0) start++;
    } while (start < bytes.length);
    return modules;
  }

  get name(): string {
    return this.header.name;
  }

  get bytes(): Buffer {
    return this.elf.bytes.subarray(0, this.elf.size);
  }

  /** The names that make a library give up this module. Common storage does not. */
  get definitions(): ElfSymbol[] {
    return this.symbols.filter(({ section }) => section !== UNDEFINED && section !== COMMON);
  }

  /** The compiler, from the mark that gcc leaves. */
  get creator(): string {
    const comment = this.elf.section('.comment');
    const version = comment && /GCC: .*\) ([\d.]+)/.exec(this.elf.text(comment))?.[1];
    const { language } = this.header;
    return version ? `GNU ${language === 'FORTRAN' ? 'Fortran' : (language ?? 'C')} ${version}` : '';
  }

  keepsCaseOf(name: string): boolean {
    return this.header.keepsCase || (this.header.keptNames?.includes(name) ?? false);
  }

  /** A global name as messages and maps show it. */
  shown(name: string): string {
    return this.keepsCaseOf(name) ? name : upcase(name);
  }
}

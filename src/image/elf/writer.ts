/**
 * Changes and makes ELF objects. A change moves nothing: longer string tables and a new section table are added at the
 * end of the file, and the headers are pointed at them.
 */
import {
  alignUp,
  Binding,
  FileType,
  HEADER_SIZE,
  SECTION_SIZE,
  type Section,
  SectionType,
  SYMBOL_SIZE,
} from './format.ts';
import { HOST_MACHINE } from './identify.ts';
import type { Elf } from './reader.ts';

export interface NewSection {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly alignment: number;
  /** A size alone, for a section that takes no room in the file. */
  readonly contents: Buffer | number;
  readonly link?: number;
  readonly info?: number;
  readonly entrySize?: number;
}

export interface NewSymbol {
  readonly name: string;
  readonly type: number;
  /** ABSOLUTE, or the place of its section in the list, counting from 1. */
  readonly section: number;
  readonly value: bigint;
  readonly size?: number;
}

export type SectionChange = Partial<Pick<Section, 'name' | 'flags' | 'alignment'>>;

export interface ObjectChanges {
  /** By the symbol's number. */
  readonly names?: ReadonlyMap<number, string>;
  /** Symbols whose definitions become references. */
  readonly withdrawn?: readonly number[];
  /** By the section's number. */
  readonly sections?: ReadonlyMap<number, SectionChange>;
  readonly added?: NewSection;
}

class StringTable {
  constructor(private text = '\0') {}

  add(name: string): number {
    const start = this.text.length;
    this.text += `${name}\0`;
    return start;
  }

  get bytes(): Buffer {
    return Buffer.from(this.text, 'latin1');
  }
}

/** A file that grows by aligned parts. */
class Parts {
  private readonly parts: Buffer[];
  private size: number;

  constructor(readonly start: Buffer) {
    this.parts = [start];
    this.size = start.length;
  }

  add(part: Buffer): number {
    const offset = alignUp(this.size, 8);
    this.parts.push(Buffer.alloc(offset - this.size), part);
    this.size = offset + part.length;
    return offset;
  }

  /** Adds a section's contents, and points its header at them. */
  place(header: Buffer, contents: Buffer | number): void {
    header.writeBigUInt64LE(BigInt(typeof contents === 'number' ? this.size : this.add(contents)), 24);
    header.writeBigUInt64LE(BigInt(typeof contents === 'number' ? contents : contents.length), 32);
  }

  finish(headers: readonly Buffer[]): Buffer {
    this.start.writeBigUInt64LE(BigInt(this.add(Buffer.concat(headers))), 40);
    this.start.writeUInt16LE(headers.length, 60);
    return Buffer.concat(this.parts);
  }
}

function changeHeader(header: Buffer, { name, flags, alignment }: SectionChange, names: StringTable): void {
  if (name !== undefined) header.writeUInt32LE(names.add(name), 0);
  if (flags !== undefined) header.writeUInt32LE(flags >>> 0, 8);
  if (alignment !== undefined) header.writeBigUInt64LE(BigInt(alignment), 48);
}

function addSection(file: Parts, section: NewSection, names: StringTable): Buffer {
  const header = Buffer.alloc(SECTION_SIZE);
  changeHeader(header, section, names);
  header.writeUInt32LE(section.type, 4);
  header.writeUInt32LE(section.link ?? 0, 40);
  header.writeUInt32LE(section.info ?? 0, 44);
  header.writeUInt32LE(section.entrySize ?? 0, 56);
  file.place(header, section.contents);
  return header;
}

export function changeObject(elf: Elf, { names, withdrawn = [], sections, added }: ObjectChanges): Buffer {
  const file = new Parts(Buffer.from(elf.bytes.subarray(0, elf.size)));
  const headers: Buffer[] = elf.sections.map(({ index }) => {
    const at = elf.sectionTable + index * SECTION_SIZE;
    return Buffer.from(elf.bytes.subarray(at, at + SECTION_SIZE));
  });
  const sectionNames = new StringTable(elf.text(elf.sectionNames));
  // Some assemblers keep both kinds of name in one table.
  const tables = new Map([[elf.sectionNames.index, sectionNames]]);
  const symbols = elf.sectionOfType(SectionType.SYMTAB);
  if (symbols && names?.size) {
    const table = tables.get(symbols.link) ?? new StringTable(elf.text(elf.sections[symbols.link] as Section));
    tables.set(symbols.link, table);
    for (const [index, name] of names) file.start.writeUInt32LE(table.add(name), symbols.offset + index * SYMBOL_SIZE);
  }
  for (const index of symbols ? withdrawn : []) {
    const at = (symbols as Section).offset + index * SYMBOL_SIZE;
    file.start.fill(0, at + 6, at + SYMBOL_SIZE);
  }
  for (const [index, change] of sections ?? []) changeHeader(headers[index] as Buffer, change, sectionNames);
  if (added) headers.push(addSection(file, added, sectionNames));
  for (const [index, table] of tables) file.place(headers[index] as Buffer, table.bytes);
  return file.finish(headers);
}

/** An object of the given sections and global symbols. */
export function makeObject(sections: readonly NewSection[], symbols: readonly NewSymbol[]): Buffer {
  const file = new Parts(Buffer.alloc(HEADER_SIZE));
  const names = new StringTable();
  const namesIndex = sections.length + 3;
  file.start.write('\x7fELF\x02\x01\x01', 'latin1');
  file.start.writeUInt16LE(FileType.OBJECT, 16);
  file.start.writeUInt16LE(HOST_MACHINE, 18);
  file.start.writeUInt32LE(1, 20);
  file.start.writeUInt16LE(HEADER_SIZE, 52);
  file.start.writeUInt16LE(SECTION_SIZE, 58);
  file.start.writeUInt16LE(namesIndex, 62);
  const table = Buffer.concat([Buffer.alloc(SYMBOL_SIZE), ...symbols.map((symbol) => encodeSymbol(symbol, names))]);
  const plain = { flags: 0, alignment: 1, contents: 0 };
  const headers = [
    ...sections,
    // Without this one the host's linker would make the stack executable.
    { ...plain, name: '.note.GNU-stack', type: SectionType.PROGBITS },
    {
      ...plain,
      name: '.symtab',
      type: SectionType.SYMTAB,
      contents: table,
      link: namesIndex,
      info: 1,
      entrySize: SYMBOL_SIZE,
    },
    { ...plain, name: '.strtab', type: SectionType.STRTAB },
  ].map((section) => addSection(file, section, names));
  file.place(headers.at(-1) as Buffer, names.bytes);
  return file.finish([Buffer.alloc(SECTION_SIZE), ...headers]);
}

function encodeSymbol({ name, type, section, value, size = 0 }: NewSymbol, names: StringTable): Buffer {
  const entry = Buffer.alloc(SYMBOL_SIZE);
  entry.writeUInt32LE(names.add(name), 0);
  entry.writeUInt8((Binding.GLOBAL << 4) | type, 4);
  entry.writeUInt16LE(section, 6);
  entry.writeBigUInt64LE(BigInt.asUintN(64, value), 8);
  entry.writeBigUInt64LE(BigInt(size), 16);
  return entry;
}

/** A section that holds one note. */
export function noteSection(name: string, flags: number, owner: string, text: string): NewSection {
  const start = alignUp(12 + owner.length + 1, 4);
  const contents = Buffer.alloc(alignUp(start + text.length, 4));
  contents.writeUInt32LE(owner.length + 1, 0);
  contents.writeUInt32LE(text.length, 4);
  contents.write(owner, 12, 'latin1');
  contents.write(text, start, 'latin1');
  return { name, type: SectionType.NOTE, flags, alignment: 4, contents };
}

/**
 * Changes and makes ELF objects. A change moves nothing: longer string tables and a new section table are added at the
 * end of the file, and the headers are pointed at them.
 */

import type { Target } from '../target.ts';
import { alignUp, Binding, FileType, type Section, SectionType } from './format.ts';
import { type Layout, layoutFor, writeWord } from './layout.ts';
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

  constructor(
    readonly layout: Layout,
    readonly start: Buffer,
  ) {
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
    const { layout } = this;
    writeWord(layout, header, typeof contents === 'number' ? this.size : this.add(contents), layout.section.offset);
    writeWord(layout, header, typeof contents === 'number' ? contents : contents.length, layout.section.size);
  }

  finish(headers: readonly Buffer[]): Buffer {
    const { layout, start } = this;
    writeWord(layout, start, this.add(Buffer.concat(headers)), layout.header.sectionTable);
    start.writeUInt16LE(headers.length, layout.header.sectionCount);
    return Buffer.concat(this.parts);
  }
}

function changeHeader(
  layout: Layout,
  header: Buffer,
  { name, flags, alignment }: SectionChange,
  names: StringTable,
): void {
  if (name !== undefined) header.writeUInt32LE(names.add(name), 0);
  if (flags !== undefined) header.writeUInt32LE(flags >>> 0, 8);
  if (alignment !== undefined) writeWord(layout, header, alignment, layout.section.alignment);
}

function addSection(file: Parts, section: NewSection, names: StringTable): Buffer {
  const { layout } = file;
  const header = Buffer.alloc(layout.section.bytes);
  changeHeader(layout, header, section, names);
  header.writeUInt32LE(section.type, 4);
  header.writeUInt32LE(section.link ?? 0, layout.section.link);
  header.writeUInt32LE(section.info ?? 0, layout.section.info);
  header.writeUInt32LE(section.entrySize ?? 0, layout.section.entrySize);
  file.place(header, section.contents);
  return header;
}

export function changeObject(elf: Elf, { names, withdrawn = [], sections, added }: ObjectChanges): Buffer {
  const { layout } = elf;
  const file = new Parts(layout, Buffer.from(elf.bytes.subarray(0, elf.size)));
  const headers: Buffer[] = elf.sections.map(({ index }) => {
    const at = elf.sectionTable + index * layout.section.bytes;
    return Buffer.from(elf.bytes.subarray(at, at + layout.section.bytes));
  });
  const sectionNames = new StringTable(elf.text(elf.sectionNames));
  // Some assemblers keep both kinds of name in one table.
  const tables = new Map([[elf.sectionNames.index, sectionNames]]);
  const symbols = elf.sectionOfType(SectionType.SYMTAB);
  if (symbols && names?.size) {
    const table = tables.get(symbols.link) ?? new StringTable(elf.text(elf.sections[symbols.link] as Section));
    tables.set(symbols.link, table);
    for (const [index, name] of names)
      file.start.writeUInt32LE(table.add(name), symbols.offset + index * layout.symbol.bytes);
  }
  for (const index of symbols ? withdrawn : []) {
    const at = (symbols as Section).offset + index * layout.symbol.bytes;
    file.start.writeUInt16LE(0, at + layout.symbol.section);
    writeWord(layout, file.start, 0, at + layout.symbol.value);
    writeWord(layout, file.start, 0, at + layout.symbol.size);
  }
  for (const [index, change] of sections ?? []) changeHeader(layout, headers[index] as Buffer, change, sectionNames);
  if (added) headers.push(addSection(file, added, sectionNames));
  for (const [index, table] of tables) file.place(headers[index] as Buffer, table.bytes);
  return file.finish(headers);
}

/** An object of the given sections and global symbols. */
export function makeObject(target: Target, sections: readonly NewSection[], symbols: readonly NewSymbol[]): Buffer {
  const layout = layoutFor(target);
  const { header } = layout;
  const file = new Parts(layout, Buffer.alloc(header.bytes));
  const names = new StringTable();
  const namesIndex = sections.length + 3;
  file.start.write('\x7fELF', 'latin1');
  file.start.set([layout.class, 1, 1], 4);
  file.start.writeUInt16LE(FileType.OBJECT, 16);
  file.start.writeUInt16LE(target.machine, 18);
  file.start.writeUInt32LE(1, 20);
  file.start.writeUInt16LE(header.bytes, header.ownSize);
  file.start.writeUInt16LE(layout.section.bytes, header.sectionSize);
  file.start.writeUInt16LE(namesIndex, header.sectionNames);
  const table = Buffer.concat([
    Buffer.alloc(layout.symbol.bytes),
    ...symbols.map((symbol) => encodeSymbol(layout, symbol, names)),
  ]);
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
      entrySize: layout.symbol.bytes,
    },
    { ...plain, name: '.strtab', type: SectionType.STRTAB },
  ].map((section) => addSection(file, section, names));
  file.place(headers.at(-1) as Buffer, names.bytes);
  return file.finish([Buffer.alloc(layout.section.bytes), ...headers]);
}

function encodeSymbol(layout: Layout, { name, type, section, value, size = 0 }: NewSymbol, names: StringTable): Buffer {
  const entry = Buffer.alloc(layout.symbol.bytes);
  entry.writeUInt32LE(names.add(name), 0);
  entry.writeUInt8((Binding.GLOBAL << 4) | type, layout.symbol.info);
  entry.writeUInt16LE(section, layout.symbol.section);
  writeWord(layout, entry, value, layout.symbol.value);
  writeWord(layout, entry, size, layout.symbol.size);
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

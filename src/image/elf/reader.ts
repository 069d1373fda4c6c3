/** Reads ELF objects and images. Damage of any kind is thrown as a condition that says what the file is. */

import { TOOL } from '../../generated/messages/tool.ts';
import type { Condition } from '../../system/condition.ts';
import type { Target } from '../target.ts';
import {
  alignUp,
  Binding,
  type ElfSymbol,
  type Section,
  SectionType,
  type Segment,
  SymbolType,
  UNDEFINED,
} from './format.ts';
import { describeFile, targetOf } from './identify.ts';
import { type Layout, layoutOf, readWord } from './layout.ts';

export interface Relocation {
  readonly section: Section;
  readonly offset: number;
  readonly symbol: number;
  readonly isCall: boolean;
}

/** R_X86_64_PLT32, which is also R_386_PLT32, R_AARCH64_JUMP26 and R_AARCH64_CALL26. */
const CALLS = [4, 282, 283];
const HIDDEN_VERSION = 0x8000;

function damaged(): Condition {
  return TOOL.CONTENT.with('an ELF file that is truncated or damaged');
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function stringAt(table: string, start: number): string {
  const end = table.indexOf('\0', start);
  if (end < 0) throw damaged();
  return table.slice(start, end);
}

/** The program headers, for which the start of a file is enough. Those beyond `bytes` are left out. */
export function readSegments(bytes: Buffer): Segment[] {
  const view = viewOf(bytes);
  const layout = layoutOf(bytes);
  const { header, segment } = layout;
  const start = readWord(layout, view, header.segmentTable);
  const end = Math.min(start + view.getUint16(header.segmentCount, true) * segment.bytes, bytes.length);
  const segments: Segment[] = [];
  for (let at = start; at + segment.bytes <= end; at += segment.bytes) {
    segments.push({
      type: view.getUint32(at, true),
      flags: view.getUint32(at + segment.flags, true),
      offset: readWord(layout, view, at + segment.offset),
      address: readWord(layout, view, at + segment.address),
      fileSize: readWord(layout, view, at + segment.fileSize),
      memorySize: readWord(layout, view, at + segment.memorySize),
    });
  }
  return segments;
}

/** Throws if an image of this size is cut short, going by its start. The host's linker puts the section table last. */
export function checkLength(start: Buffer, size: number): void {
  const view = viewOf(start);
  const layout = layoutOf(start);
  const tableSize = view.getUint16(layout.header.sectionCount, true) * layout.section.bytes;
  if (readWord(layout, view, layout.header.sectionTable) + tableSize > size) throw damaged();
}

/** The text of the note with this owner, among notes that follow one another. */
export function findNote(notes: Buffer, owner: string): string | undefined {
  for (let at = 0; at + 12 <= notes.length; ) {
    const nameEnd = at + 12 + notes.readUInt32LE(at);
    const start = alignUp(nameEnd, 4);
    const end = start + notes.readUInt32LE(at + 4);
    if (end > notes.length) return undefined;
    if (notes.toString('latin1', at + 12, nameEnd) === `${owner}\0`) return notes.toString('latin1', start, end);
    at = alignUp(end, 4);
  }
  return undefined;
}

/** Sections are decoded only when they are asked for: a large link reads thousands of objects, and needs few of each. */
export class Elf {
  readonly target: Target;
  readonly layout: Layout;
  readonly type: number;
  readonly sectionTable: number;
  /** Where the last of its parts ends. Something else may follow. */
  readonly size: number;
  private readonly view: DataView;
  private readonly count: number;
  private readonly names: string;
  private decoded: Section[] | undefined;

  constructor(readonly bytes: Buffer) {
    const target = targetOf(bytes);
    if (!target) throw TOOL.CONTENT.with(describeFile(bytes));
    this.target = target;
    this.layout = layoutOf(bytes);
    const { header, section } = this.layout;
    const view = viewOf(bytes);
    this.view = view;
    this.type = view.getUint16(16, true);
    this.sectionTable = this.word(header.sectionTable);
    this.count = view.getUint16(header.sectionCount, true);
    const tableEnd = this.sectionTable + this.count * section.bytes;
    if (tableEnd > bytes.length || this.sectionTable < header.bytes) throw damaged();
    this.names = this.stringTable(view.getUint16(header.sectionNames, true));
    let size = tableEnd;
    for (let at = this.sectionTable; at < tableEnd; at += section.bytes) {
      const end =
        view.getUint32(at + 4, true) === SectionType.NOBITS
          ? 0
          : this.word(at + section.offset) + this.word(at + section.size);
      if (end > size) size = end;
    }
    if (size > bytes.length) throw damaged();
    this.size = size;
  }

  get sections(): readonly Section[] {
    this.decoded ??= Array.from({ length: this.count }, (_, index) => this.sectionAt(index));
    return this.decoded;
  }

  get sectionNames(): Section {
    return this.sectionAt(this.view.getUint16(this.layout.header.sectionNames, true));
  }

  section(name: string): Section | undefined {
    const { view, names, sectionTable } = this;
    // One name may be stored as the tail of another, or more than once.
    for (let start = names.indexOf(`${name}\0`); start >= 0; start = names.indexOf(`${name}\0`, start + 1)) {
      for (let index = 0; index < this.count; index++) {
        if (view.getUint32(sectionTable + index * this.layout.section.bytes, true) === start)
          return this.sectionAt(index);
      }
    }
    return undefined;
  }

  sectionOfType(type: number): Section | undefined {
    for (let index = this.count - 1; index > 0; index--) {
      if (this.view.getUint32(this.sectionTable + index * this.layout.section.bytes + 4, true) === type)
        return this.sectionAt(index);
    }
    return undefined;
  }

  contents({ offset, size }: Section): Buffer {
    return this.bytes.subarray(offset, offset + size);
  }

  text({ offset, size }: Pick<Section, 'offset' | 'size'>): string {
    if (offset + size > this.bytes.length) throw damaged();
    return this.bytes.toString('latin1', offset, offset + size);
  }

  /** The symbols that other modules can see or must supply. */
  globals(): ElfSymbol[] {
    return this.symbols(SectionType.SYMTAB, (info) => info >> 4 !== Binding.LOCAL);
  }

  /** With those that are local to a module, or that the linker made local to the image. */
  allSymbols(): ElfSymbol[] {
    return this.symbols(SectionType.SYMTAB, () => true);
  }

  /** The name that the compiler was given. */
  sourceName(): string | undefined {
    return this.symbols(SectionType.SYMTAB, (info) => (info & 15) === SymbolType.FILE)[0]?.name;
  }

  /** What a shared object offers to a new link: not the versions that it keeps for old programs. */
  exports(): ElfSymbol[] {
    const versions = this.sectionOfType(SectionType.VERSYM);
    const isOld = (index: number): boolean =>
      !!versions &&
      2 * index + 2 <= versions.size &&
      this.view.getUint16(versions.offset + 2 * index, true) >= HIDDEN_VERSION;
    return this.symbols(SectionType.DYNSYM, (info) => info >> 4 !== Binding.LOCAL).filter(
      ({ section, index }) => section !== UNDEFINED && !isOld(index),
    );
  }

  *relocations(): Generator<Relocation> {
    const { view } = this;
    const { word } = this.layout;
    for (const { type, info, offset, size } of this.sections) {
      const section = this.sections[info];
      if ((type !== SectionType.RELA && type !== SectionType.REL) || !section) continue;
      const step = (type === SectionType.RELA ? 3 : 2) * word;
      for (let at = offset; at + step <= offset + size; at += step) {
        const low = view.getUint32(at + word, true);
        const [kind, symbol] = word === 4 ? [low & 0xff, low >>> 8] : [low, view.getUint32(at + 12, true)];
        yield { section, offset: this.word(at), symbol, isCall: CALLS.includes(kind) };
      }
    }
  }

  private word(at: number): number {
    return readWord(this.layout, this.view, at);
  }

  private symbols(tableType: number, isWanted: (info: number) => boolean): ElfSymbol[] {
    const { view } = this;
    const table = this.sectionOfType(tableType);
    if (!table) return [];
    const names = this.stringTable(table.link);
    const { symbol, word } = this.layout;
    const symbols: ElfSymbol[] = [];
    for (let index = 1; (index + 1) * symbol.bytes <= table.size; index++) {
      const at = table.offset + index * symbol.bytes;
      const info = view.getUint8(at + symbol.info);
      if (!isWanted(info)) continue;
      symbols.push({
        index,
        name: stringAt(names, view.getUint32(at, true)),
        binding: info >> 4,
        type: info & 15,
        section: view.getUint16(at + symbol.section, true),
        value: word === 4 ? BigInt(this.word(at + symbol.value)) : view.getBigUint64(at + symbol.value, true),
        size: this.word(at + symbol.size),
      });
    }
    return symbols;
  }

  private stringTable(index: number): string {
    if (index >= this.count) throw damaged();
    const { section } = this.layout;
    const at = this.sectionTable + index * section.bytes;
    return this.text({ offset: this.word(at + section.offset), size: this.word(at + section.size) });
  }

  private sectionAt(index: number): Section {
    const { view, names } = this;
    const { section } = this.layout;
    const at = this.sectionTable + index * section.bytes;
    return {
      index,
      name: stringAt(names, view.getUint32(at, true)),
      type: view.getUint32(at + 4, true),
      flags: view.getUint32(at + 8, true),
      address: this.word(at + section.address),
      offset: this.word(at + section.offset),
      size: this.word(at + section.size),
      link: view.getUint32(at + section.link, true),
      info: view.getUint32(at + section.info, true),
      alignment: Math.max(this.word(at + section.alignment), 1),
    };
  }
}

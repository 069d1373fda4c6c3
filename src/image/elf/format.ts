/** The numbers of little-endian ELF that the toolchain uses. */

/** Of the larger class. No file of the other is as short as this. */
export const HEADER_SIZE = 64;

export const FileType = { OBJECT: 1, EXECUTABLE: 2, SHARED: 3 } as const;

export const SectionType = {
  PROGBITS: 1,
  SYMTAB: 2,
  STRTAB: 3,
  RELA: 4,
  NOTE: 7,
  NOBITS: 8,
  REL: 9,
  DYNSYM: 11,
  GROUP: 17,
  VERSYM: 0x6fffffff,
} as const;

export const SectionFlag = { WRITE: 1, ALLOC: 2, EXECUTE: 4, MERGE: 0x10, STRINGS: 0x20, EXCLUDE: 0x80000000 } as const;

/** What a symbol has in place of a section number. */
export const UNDEFINED = 0;
export const ABSOLUTE = 0xfff1;
export const COMMON = 0xfff2;

export const Binding = { LOCAL: 0, GLOBAL: 1, WEAK: 2 } as const;
export const SymbolType = { NONE: 0, DATA: 1, ROUTINE: 2, FILE: 4 } as const;
export const SegmentType = { LOAD: 1, DYNAMIC: 2, NOTE: 4 } as const;
export const SegmentFlag = { EXECUTE: 1, WRITE: 2 } as const;

export interface Section {
  readonly index: number;
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly alignment: number;
}

export interface ElfSymbol {
  readonly index: number;
  readonly name: string;
  readonly binding: number;
  readonly type: number;
  /** A section's number, UNDEFINED, ABSOLUTE or COMMON. */
  readonly section: number;
  /** For a common symbol, its alignment. */
  readonly value: bigint;
  readonly size: number;
}

export interface Segment {
  readonly type: number;
  readonly flags: number;
  readonly offset: number;
  readonly address: number;
  readonly fileSize: number;
  readonly memorySize: number;
}

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

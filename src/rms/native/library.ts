/**
 * A library that VMS's librarian wrote. Its first block says where its indexes are: trees of blocks that lead from
 * names to modules. A module is a header and then variable-length records, in a chain of blocks.
 */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { BASE_TIME, type Time } from '../../system/time.ts';
import { MAXIMUM_VARIABLE } from '../encoding.ts';
import { DataReduction } from './data-reduction.ts';
import { readTime } from './time.ts';

export interface NativeModule {
  readonly name: string;
  readonly inserted: Time;
  /** Of an object: its version, and the global symbols that lead to it. */
  readonly ident: string;
  readonly symbols: string[];
  /** Of text: its records, each with a line feed. */
  readonly bytes: Buffer;
}

export interface NativeLibrary {
  readonly type: 'TEXT' | 'HELP' | 'MACRO' | 'OBJECT';
  /** As a listing names its kind. */
  readonly title: string;
  readonly creator: string;
  readonly format: string;
  readonly longestKey: number;
  readonly created: Time;
  readonly revised: Time;
  readonly modules: NativeModule[];
}

/** A place in the library: a block, from 1, and a byte in it. */
interface Place {
  readonly block: number;
  readonly offset: number;
}

/** Offsets in the first block. */
const Field = {
  TYPE: 0,
  INDEXES: 1,
  SANITY: 4,
  MAJOR: 8,
  MINOR: 10,
  CREATOR: 12,
  CREATED: 44,
  REVISED: 52,
  REDUCTION: 140,
  INDEX: 196,
};
export const SANITY_IDS = [123454321, 233579905, 233579907, 233579909, 233579911, 319232342];
const TEXT_TYPES: Record<number, NativeLibrary['type']> = { 2: 'MACRO', 3: 'HELP', 4: 'TEXT' };
const OBJECT_TITLES: Record<number, string> = {
  1: 'OBJECT',
  5: 'SHAREABLE IMAGE SYMBOL TABLE',
  7: 'ALPHA OBJECT',
  8: 'ALPHA SHAREABLE IMAGE SYMBOL TABLE',
  9: 'ELF OBJECT',
  10: 'ELF SHAREABLE IMAGE SYMBOL TABLE',
};
const FIRST_ELF_FORMAT = 4;
const VARIABLE_KEYS = 4;
const LEADS_TO_INDEX = 0xffff;
const KeyFlag = { LIST: 4, LONG: 8 };
const DATA_START = 6;
const MODULE_ID = 0xad;
const END_OF_MODULE = Buffer.of(0x77, 0, 0x77);
const DEEPEST_INDEX = 32;

/** Undefined for any other file. */
export function nativeLibraryType(bytes: Buffer): NativeLibrary['type'] | undefined {
  if (bytes.length < BLOCK_SIZE || !SANITY_IDS.includes(bytes.readUInt32LE(Field.SANITY))) return undefined;
  const code = bytes.readUInt8(Field.TYPE);
  return TEXT_TYPES[code] ?? (code in OBJECT_TITLES ? 'OBJECT' : undefined);
}

/** `name` is for the message, if the library is damaged. */
export function decodeNativeLibrary(bytes: Buffer, name: string): NativeLibrary {
  try {
    return new LibraryReader(bytes).read();
  } catch (thrown) {
    // A Buffer refuses so any offset that lies outside it.
    throw thrown instanceof RangeError ? CLI.FORMAT.with(name) : thrown;
  }
}

class LibraryReader {
  private readonly isElf: boolean;
  private readonly reduction: DataReduction | undefined;
  /** How much more may be read. Nothing is read twice in a sound library, so this ends any cycle. */
  private allowance: number;

  constructor(private readonly bytes: Buffer) {
    this.isElf = bytes.readUInt16LE(Field.MAJOR) >= FIRST_ELF_FORMAT;
    this.allowance = 4 * bytes.length;
    const map = bytes.readUInt32LE(Field.REDUCTION);
    this.reduction = map > 0 ? new DataReduction(bytes.subarray((map - 1) * BLOCK_SIZE + 4)) : undefined;
  }

  read(): NativeLibrary {
    const { bytes } = this;
    const type = nativeLibraryType(bytes) ?? 'OBJECT';
    const byPlace = new Map<string, NativeModule>();
    const keyOf = ({ block, offset }: Place): string => `${block},${offset}`;
    const modules = [...this.index(0)].map(([name, place]) => {
      // Several names may lead to one module.
      const known = byPlace.get(keyOf(place));
      const module = known ? { ...known, name } : this.module(name, place, type !== 'OBJECT');
      byPlace.set(keyOf(place), known ?? module);
      return module;
    });
    const hasSymbols = type === 'OBJECT' && bytes.readUInt8(Field.INDEXES) > 1;
    for (const [symbol, place] of hasSymbols ? this.index(1) : []) byPlace.get(keyOf(place))?.symbols.push(symbol);
    return {
      type,
      title: OBJECT_TITLES[bytes.readUInt8(Field.TYPE)] ?? type,
      creator: countedAt(bytes, Field.CREATOR),
      format: `${bytes.readUInt16LE(Field.MAJOR)}.${bytes.readUInt16LE(Field.MINOR)}`,
      longestKey: bytes.readUInt16LE(Field.INDEX + 2) - (this.isElf ? 0 : 1),
      created: readTime(bytes, Field.CREATED) ?? BASE_TIME,
      revised: readTime(bytes, Field.REVISED) ?? BASE_TIME,
      modules,
    };
  }

  private block(number: number): Buffer {
    const block = this.bytes.subarray((number - 1) * BLOCK_SIZE, number * BLOCK_SIZE);
    if (number < 1 || block.length < BLOCK_SIZE) throw new RangeError('no such block');
    return block;
  }

  private spend(count: number): void {
    this.allowance -= count;
    if (this.allowance < 0) throw new RangeError('a cycle');
  }

  private index(number: number): Iterable<[key: string, place: Place]> {
    const descriptor = this.bytes.subarray(Field.INDEX + 8 * number);
    const fixedSize = descriptor.readUInt16LE(0) & VARIABLE_KEYS ? undefined : descriptor.readUInt16LE(2);
    const root = descriptor.readUInt32LE(4);
    return root === 0 ? [] : this.entries(root, fixedSize, 0);
  }

  private *entries(number: number, fixedSize: number | undefined, depth: number): Generator<[string, Place]> {
    if (depth > DEEPEST_INDEX) throw new RangeError('a cycle');
    const block = this.block(number);
    const end = 12 + block.readUInt16LE(0);
    this.spend(end);
    for (let at = 12; at < end; ) {
      const place = placeAt(block, at);
      const start = at + (this.isElf ? 9 : 7);
      const length = this.isElf ? block.readUInt16LE(at + 6) : block.readUInt8(at + 6);
      const flags = this.isElf ? block.readUInt8(at + 8) : 0;
      at = fixedSize === undefined ? start + length : at + 6 + fixedSize;
      if (place.offset === LEADS_TO_INDEX) {
        yield* this.entries(place.block, fixedSize, depth + 1);
        continue;
      }
      const key =
        flags & KeyFlag.LONG
          ? this.longKey(placeAt(block, start + 2))
          : block.toString('latin1', start, start + length);
      for (const each of flags & KeyFlag.LIST ? this.listed(place) : [place]) yield [key, each];
    }
  }

  /** On I64 a long name lies outside the index, in pieces. */
  private longKey(first: Place): string {
    let key = '';
    for (let place = first; place.block !== 0; ) {
      const piece = this.block(place.block).subarray(place.offset);
      key += piece.toString('latin1', 8, 8 + piece.readUInt16LE(0));
      this.spend(8 + piece.readUInt16LE(0));
      place = placeAt(piece, 2);
    }
    return key;
  }

  /** On I64 several modules may define a symbol. They are in four lists, by the kind of definition. */
  private *listed(heads: Place): Generator<Place> {
    for (const list of [0, 6, 12, 18]) {
      for (let place = placeAt(this.block(heads.block), heads.offset + list); place.block !== 0; ) {
        const link = this.block(place.block).subarray(place.offset);
        this.spend(12);
        yield placeAt(link, 6);
        place = placeAt(link, 0);
      }
    }
  }

  private module(name: string, place: Place, hasText: boolean): NativeModule {
    const records = this.records(place);
    const header: Buffer = this.isElf ? this.block(place.block).subarray(place.offset) : records.next().value;
    if (header?.[1] !== MODULE_ID && !this.isElf) throw new RangeError('no module header');
    let text = '';
    for (const record of hasText ? records : [])
      text += `${(this.reduction?.expand(record) ?? record).toString('latin1')}\n`;
    return {
      name,
      inserted: readTime(header, 8) ?? BASE_TIME,
      ident: hasText || header.length < 18 ? '' : countedAt(header, 17),
      symbols: [],
      bytes: Buffer.from(text, 'latin1'),
    };
  }

  private *records(start: Place): Generator<Buffer> {
    let block = this.block(start.block);
    let at = start.offset;
    const take = (count: number): Buffer => {
      const bytes = Buffer.allocUnsafe(count);
      this.spend(count);
      for (let done = 0; done < count; ) {
        if (at >= BLOCK_SIZE) [block, at] = [this.block(block.readUInt32LE(2)), DATA_START];
        const copied = block.copy(bytes, done, at);
        at += copied;
        done += copied;
      }
      return bytes;
    };
    for (;;) {
      const length = take(2).readUInt16LE();
      if (length > MAXIMUM_VARIABLE) throw new RangeError('no record');
      const record = take(length);
      if (record.equals(END_OF_MODULE)) return;
      yield record;
      take(length & 1);
    }
  }
}

function placeAt(bytes: Buffer, at: number): Place {
  return { block: bytes.readUInt32LE(at), offset: bytes.readUInt16LE(at + 4) };
}

function countedAt(bytes: Buffer, at: number): string {
  return bytes.toString('latin1', at + 1, at + 1 + bytes.readUInt8(at));
}

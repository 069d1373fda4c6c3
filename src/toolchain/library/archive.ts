/**
 * Object libraries are the host's `ar` archives, so that nm and gcc read ours and LINK reads theirs. What VMS keeps
 * besides goes in fields that archives have anyway: the library's creation is the date of its index, a module's
 * insertion is its member's date, and /SELECTIVE_SEARCH is the member's sticky bit.
 */

import { TOOL } from '../../generated/messages/tool.ts';
import { ARCHIVE_MAGIC, describeFile, isArchive } from '../../image/elf/identify.ts';
import { moduleNameOf, ObjectModule } from '../../image/module.ts';
import { fromHostTime, type Time, toHostTime } from '../../system/time.ts';

export interface Member {
  readonly name: string;
  readonly inserted: Time;
  readonly bytes: Buffer;
  /** Its entries in the library's index of global names. */
  readonly symbols: readonly string[];
  readonly isSelective: boolean;
}

export interface Archive {
  readonly created: Time;
  readonly members: readonly Member[];
}

const HEADER_SIZE = 60;
const INDEX = '/';
const LONG_NAMES = '//';
const PLAIN_MODE = '644';
const SELECTIVE_MODE = '1644';

interface Part {
  readonly name: string;
  readonly offset: number;
  readonly date: Time;
  readonly mode: string;
  readonly bytes: Buffer;
}

function damaged(): never {
  throw TOOL.CONTENT.with('an object library that is truncated or damaged');
}

function* partsOf(bytes: Buffer): Generator<Part> {
  for (let offset = ARCHIVE_MAGIC.length; offset < bytes.length; ) {
    const header = bytes.toString('latin1', offset, offset + HEADER_SIZE);
    const end = offset + HEADER_SIZE + Number(header.slice(48, 58));
    if (!/^.{48}\d[\d ]{9}`\n$/s.test(header) || !(end <= bytes.length)) damaged();
    yield {
      name: header.slice(0, 16).trimEnd(),
      offset,
      date: fromHostTime(1000 * (Number(header.slice(16, 28)) || 0)),
      mode: header.slice(40, 48).trimEnd(),
      bytes: bytes.subarray(offset + HEADER_SIZE, end),
    };
    offset = end + (end & 1);
  }
}

/** The names in an index, by the offset of their member. */
function readIndex(index: Buffer): Map<number, string[]> {
  const count = index.length >= 4 ? index.readUInt32BE(0) : damaged();
  const names = index.toString('latin1', 4 + 4 * count).split('\0', count);
  if (names.length < count || 4 + 4 * count > index.length) damaged();
  const symbols = new Map<number, string[]>();
  for (const [number, name] of names.entries()) {
    const offset = index.readUInt32BE(4 + 4 * number);
    if (!symbols.get(offset)?.push(name)) symbols.set(offset, [name]);
  }
  return symbols;
}

export function decodeArchive(bytes: Buffer): Archive {
  if (!isArchive(bytes)) throw TOOL.CONTENT.with(describeFile(bytes));
  const parts = [...partsOf(bytes)];
  const indexPart = parts.find(({ name }) => name === INDEX);
  const index = indexPart && readIndex(indexPart.bytes);
  const offsets = new Set(parts.map(({ offset }) => offset));
  for (const offset of index?.keys() ?? []) if (!offsets.has(offset)) damaged();
  const longNames = parts.find(({ name }) => name === LONG_NAMES)?.bytes.toString('latin1') ?? '';
  const members = parts
    .filter(({ name }) => !/^\/(\D|$)/.test(name))
    .map(({ name: field, offset, date, mode, bytes }): Member => {
      const start = Number(field.slice(1));
      const name = field.startsWith('/')
        ? longNames.slice(start, longNames.indexOf('/\n', start))
        : field.replace(/\/$/, '');
      const symbols = index
        ? (index.get(offset) ?? [])
        : new ObjectModule(bytes, name).definitions.map((each) => each.name);
      return { name: moduleNameOf(name), inserted: date, bytes, symbols, isSelective: mode === SELECTIVE_MODE };
    });
  return { created: indexPart?.date ?? fromHostTime(0), members };
}

function encodePart(name: string, date: Time, mode: string, bytes: Buffer): Buffer[] {
  const seconds = `${Math.floor(toHostTime(date) / 1000)}`;
  const header = `${name.padEnd(16)}${seconds.padEnd(12)}0     0     ${mode.padEnd(8)}${`${bytes.length}`.padEnd(10)}\`\n`;
  return [Buffer.from(header, 'latin1'), bytes, Buffer.alloc(bytes.length & 1, '\n')];
}

function sizeOf(parts: readonly Buffer[]): number {
  return parts.reduce((size, part) => size + part.length, 0);
}

export function encodeArchive({ created, members }: Archive): Buffer {
  let longNames = '';
  const bodies = members.map(({ name, inserted, isSelective, bytes }) => {
    const isLong = name.length > 13;
    const field = isLong ? `/${longNames.length}` : `${name}.o/`;
    if (isLong) longNames += `${name}.o/\n`;
    return encodePart(field, inserted, isSelective ? SELECTIVE_MODE : PLAIN_MODE, bytes);
  });
  const namesPart = longNames ? encodePart(LONG_NAMES, created, '0', Buffer.from(longNames, 'latin1')) : [];
  const symbols = members.flatMap((member) => member.symbols);
  const strings = Buffer.from(symbols.map((name) => `${name}\0`).join(''), 'latin1');
  const index = Buffer.concat([Buffer.alloc(4 + 4 * symbols.length), strings]);
  const indexPart = encodePart(INDEX, created, '0', index);
  let offset = ARCHIVE_MAGIC.length + sizeOf(indexPart) + sizeOf(namesPart);
  let at = index.writeUInt32BE(symbols.length, 0);
  for (const [number, member] of members.entries()) {
    for (const _ of member.symbols) at = index.writeUInt32BE(offset, at);
    offset += sizeOf(bodies[number] as Buffer[]);
  }
  return Buffer.concat([Buffer.from(ARCHIVE_MAGIC), ...indexPart, ...namesPart, ...bodies.flat()]);
}

export function memberOf(module: ObjectModule, inserted: Time, isSelective = false): Member {
  const { name, bytes, definitions } = module;
  return { name, inserted, bytes, symbols: definitions.map((symbol) => symbol.name), isSelective };
}

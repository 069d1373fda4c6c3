/** A file as VMS described it, whether it now lies in a save set, an archive or a disk image. */
import { BLOCK_SIZE } from '../files/entry.ts';
import { escapeName, unescapeName } from '../files/names/names.ts';
import type { Protection } from '../files/protection.ts';
import type { Organization, RecordFormat } from '../files/versions/attributes.ts';
import { IMPORT } from '../generated/messages/import.ts';
import type { Condition } from '../system/condition.ts';
import type { Time } from '../system/time.ts';

/** Without escapes. */
export interface SavedName {
  readonly directory: readonly string[];
  readonly name: string;
  readonly type: string;
  /** An archive need not have one. */
  readonly version: number | undefined;
}

export interface SavedFile extends SavedName {
  /** Its name is in upper case because it was so on a host, and not because VMS keeps names so. */
  readonly keepsCase?: boolean;
  /** Undefined for a file that was archived without them. */
  readonly records: RecordAttributes | undefined;
  readonly characteristics: number;
  /** Four bits for each category, which deny access. */
  readonly protection?: number | undefined;
  readonly uic?: number | undefined;
  readonly fileId?: readonly number[];
  readonly revisions?: number | undefined;
  readonly versionLimit?: number | undefined;
  readonly created?: Time | undefined;
  readonly revised?: Time | undefined;
  readonly expires?: Time | undefined;
  readonly backedUp?: Time | undefined;
}

/** A piece may be overwritten as soon as the next is asked for. */
export type Pieces = Iterable<Buffer> | AsyncIterable<Buffer>;

export interface Member {
  readonly file: SavedFile;
  /** Its blocks, up to the end of the file. Throws a condition where the rest is lost. Only once, before the next member. */
  contents(): Pieces;
}

/** A save set, an archive or a disk. A condition among the members tells of damage, or of its repair. */
export interface Container {
  members(): Iterable<Member | Condition> | AsyncIterable<Member | Condition>;
}

export const Characteristic = { NOBACKUP: 0x2, BEST_TRY: 0x20, CONTIGUOUS: 0x80, DIRECTORY: 0x2000, ERASE: 0x20000 };

export function isDirectory(file: SavedFile): boolean {
  return (file.characteristics & Characteristic.DIRECTORY) !== 0;
}

/** The record attributes area of a file header. */
export interface RecordAttributes {
  readonly organization: Organization;
  readonly format: RecordFormat;
  /** FTN, CR, PRN, or empty. */
  readonly carriage: string;
  readonly spansBlocks: boolean;
  /** The size of fixed-length records, and the longest of others. */
  readonly recordSize: number;
  readonly maximumSize: number;
  readonly controlSize: number;
  readonly bucketSize: number;
  readonly extension: number;
  readonly globalBuffers: number;
  readonly allocatedBlocks: number;
  /** In bytes. */
  readonly size: number;
}

export const RECORD_ATTRIBUTES_SIZE = 32;
const ORGANIZATIONS = ['SEQ', 'REL', 'IDX'] as const;
const FORMATS = ['UDF', 'FIX', 'VAR', 'VFC', 'STM', 'STMLF', 'STMCR'] as const;
const CARRIAGE_CONTROLS = ['FTN', 'CR', 'PRN'];
const NO_SPAN = 8;

/** The two block numbers have their high word first, as on the PDP-11. */
export function decodeRecordAttributes(area: Buffer): RecordAttributes {
  const bytes = Buffer.concat([area], RECORD_ATTRIBUTES_SIZE);
  const blockNumber = (offset: number): number => bytes.readUInt16LE(offset) * 0x10000 + bytes.readUInt16LE(offset + 2);
  const organization = ORGANIZATIONS[bytes.readUInt8(0) >> 4] ?? 'SEQ';
  const format = FORMATS[bytes.readUInt8(0) & 15] ?? 'UDF';
  const flags = bytes.readUInt8(1);
  const allocatedBlocks = blockNumber(4);
  const endBlock = blockNumber(8);
  const unmarkedSize = organization === 'SEQ' ? 0 : allocatedBlocks * BLOCK_SIZE;
  return {
    organization,
    format,
    carriage: CARRIAGE_CONTROLS.find((_, bit) => flags & (1 << bit)) ?? '',
    spansBlocks: !(flags & NO_SPAN),
    recordSize: bytes.readUInt16LE(2),
    maximumSize: bytes.readUInt16LE(16),
    controlSize: format === 'VFC' ? bytes.readUInt8(15) || 2 : 0,
    bucketSize: bytes.readUInt8(14),
    extension: bytes.readUInt16LE(18),
    globalBuffers: bytes.readUInt16LE(20),
    allocatedBlocks,
    size: endBlock > 0 ? (endBlock - 1) * BLOCK_SIZE + bytes.readUInt16LE(12) : unmarkedSize,
  };
}

export function encodeRecordAttributes(records: RecordAttributes): Buffer {
  const bytes = Buffer.alloc(RECORD_ATTRIBUTES_SIZE);
  const carriage = CARRIAGE_CONTROLS.indexOf(records.carriage);
  const endBlock = Math.floor(records.size / BLOCK_SIZE) + 1;
  bytes[0] = (ORGANIZATIONS.indexOf(records.organization) << 4) | FORMATS.indexOf(records.format);
  bytes[1] = (carriage < 0 ? 0 : 1 << carriage) | (records.spansBlocks ? 0 : NO_SPAN);
  bytes[14] = records.bucketSize;
  bytes[15] = records.controlSize;
  const words = [
    [2, records.recordSize],
    [4, records.allocatedBlocks >>> 16],
    [6, records.allocatedBlocks],
    [8, endBlock >>> 16],
    [10, endBlock],
    [12, records.size % BLOCK_SIZE],
    [16, records.maximumSize],
    [18, records.extension],
    [20, records.globalBuffers],
  ] as const;
  for (const [offset, value] of words) bytes.writeUInt16LE(value & 0xffff, offset);
  return bytes;
}

export function blocksIn(size: number): number {
  return Math.ceil(size / BLOCK_SIZE);
}

const ACCESSES = [...'RWED'];

export function decodeProtection(mask: number): Protection {
  return [0, 4, 8, 12].map((shift) => ACCESSES.filter((_, bit) => !(mask & (1 << (shift + bit)))).join(''));
}

export function encodeProtection(protection: Protection): number {
  const denials = protection.flatMap((access) => ACCESSES.map((letter) => !access.includes(letter)));
  return denials.reduce((mask, isDenied, bit) => mask | (Number(isDenied) << bit), 0);
}

/** `NAME.TYPE`, without escapes. The last dot begins the type. */
export function splitName(text: string): Pick<SavedName, 'name' | 'type'> {
  const dot = text.lastIndexOf('.');
  return dot < 0 ? { name: text, type: '' } : { name: text.slice(0, dot), type: text.slice(dot + 1) };
}

/** `[A.B]NAME.TYPE;1`, with the escapes of ODS-5. */
export function parseSavedName(text: string): SavedName {
  const [, path = '', rest = '', version] = /^(?:[[<]((?:\^.|[^\]>^])*)[\]>])?(.*?)(?:;(\d*))?$/s.exec(text) ?? [];
  // A directory named by a UIC, [1,4], is the file 001004.DIR.
  const dotted = path.replace(
    /^(\d{1,3}),(\d{1,3})$/,
    (_, group, user) => group.padStart(3, '0') + user.padStart(3, '0'),
  );
  const names = dotted.match(/(?:\^.|[^.])+/gs) ?? [];
  return {
    directory: names.slice(names[0] === '000000' ? 1 : 0).map(unescapeName),
    ...splitName(unescapeName(rest)),
    version: Number(version) || undefined,
  };
}

export function formatSavedName({ directory, name, type, version }: SavedName): string {
  const path = directory.map(escapeName).join('.') || '000000';
  return `[${path}]${escapeName(name)}.${escapeName(type)};${version ?? ''}`;
}

export function lostFile(name: SavedName, cause: Condition): Condition {
  return IMPORT.LOST.with(formatSavedName(name)).because(cause);
}

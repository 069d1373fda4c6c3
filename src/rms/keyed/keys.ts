/** The keys of an indexed file, and their values as strings that sort byte by byte. */
import { RMS } from '../../generated/messages/rms.ts';

export interface Key {
  /** As FDL spells it: STRING, BIN2, INT4, DECIMAL and so on, with a D in front for descending order. */
  readonly type: string;
  readonly segments: readonly (readonly [position: number, length: number])[];
  readonly duplicates: boolean;
  readonly changes: boolean;
  /** With NULL_KEY: a record whose key is this byte throughout stays out of the index. */
  readonly nullByte?: number | undefined;
}

export const LARGEST_KEY = 255;

export function keySize({ segments }: Pick<Key, 'segments'>): number {
  return segments.reduce((sum, [, length]) => sum + length, 0);
}

/** How long a record must be to hold the key. */
export function keyEnd({ segments }: Pick<Key, 'segments'>): number {
  return segments.reduce((end, [position, length]) => Math.max(end, position + length), 0);
}

function isDescending({ type }: Key): boolean {
  return type.startsWith('D') && type !== 'DECIMAL';
}

export function isStringKey({ type }: Key): boolean {
  return type.endsWith('STRING');
}

/** A record's value of a key, sortable; undefined if the record is too short or the value is null. */
export function keyOf(key: Key, record: string): string | undefined {
  if (record.length < keyEnd(key)) return undefined;
  let value = '';
  for (const [position, length] of key.segments) value += record.slice(position, position + length);
  const sorted = sortable(key, value);
  if (key.nullByte === undefined) return sorted;
  const nothing = String.fromCharCode(isStringKey(key) ? key.nullByte : 0).repeat(value.length);
  return sorted === sortable(key, nothing) ? undefined : sorted;
}

/** What to seek for a key that a reader gave. A relative file has no `key`, and takes a longword. */
export function searchValue(key: Key | undefined, text: string): string {
  const size = key ? keySize(key) : 4;
  const fits = key && isStringKey(key) ? text !== '' && text.length <= size : text.length === size;
  if (!fits) throw RMS.KSZ;
  return key ? sortable(key, text) : [...text].reverse().join('');
}

export function sortable(key: Key, value: string): string {
  if (key.type === 'STRING') return value;
  const bytes = Buffer.from(value, 'latin1');
  if (/BIN|INT/.test(key.type)) bytes.reverse();
  if (key.type.includes('INT')) bytes[0] = (bytes[0] ?? 0) ^ 0x80;
  const ascending = key.type.endsWith('DECIMAL') ? sortableDecimal(bytes) : bytes;
  return (isDescending(key) ? inverted(ascending) : ascending).toString('latin1');
}

/** A packed decimal's sign is its last nibble, of which B and D mean minus. It moves to a byte in front. */
function sortableDecimal(digits: Buffer): Buffer {
  const last = digits.at(-1) ?? 0;
  digits[digits.length - 1] = last & 0xf0;
  const isNegative = [0xb, 0xd].includes(last & 0xf) && digits.some((byte) => byte !== 0);
  return Buffer.concat([Buffer.of(isNegative ? 0 : 1), isNegative ? inverted(digits) : digits]);
}

function inverted(bytes: Buffer): Buffer {
  return Buffer.from(bytes.map((byte) => ~byte));
}

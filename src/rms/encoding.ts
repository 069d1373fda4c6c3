/** The ways in which people's text files are stored, and how to tell them apart from their first bytes. */
import { isUtf8 } from 'node:buffer';
import { RMS } from '../generated/messages/rms.ts';
import { fromUnicode, toUnicode } from '../system/bytes.ts';

export interface TextFormat {
  /** `variable` is VMS's own: each record is a two-byte length and its bytes, padded to an even size. */
  readonly encoding: 'bytes' | 'utf-16le' | 'utf-16be' | 'variable';
  /** 2 if the variable-length records are VFC, and begin with a printer's controls. */
  readonly controlSize?: number;
  /** The length of the byte-order mark; 0 if there is none. */
  readonly markLength: number;
  readonly lineEnd: '\n' | '\r\n' | '\r';
}

export const PLAIN_TEXT: TextFormat = { encoding: 'bytes', markLength: 0, lineEnd: '\n' };

/** How a file that was created with a record format holds its lines. */
export function formatOfAttributes({ RFM }: { readonly RFM?: unknown }): TextFormat {
  return { ...PLAIN_TEXT, lineEnd: RFM === 'STM' ? '\r\n' : RFM === 'STMCR' ? '\r' : '\n' };
}

export const CONTROL_Z = '\x1a';

/** `head` is the start of a file, 64 KiB or so; `isWhole` says that nothing follows it. */
export function detectFormat(head: Buffer, isWhole: boolean): TextFormat {
  const found = detectEncoding(head, isWhole);
  const { encoding, markLength } = found;
  if (encoding === 'variable') return { ...PLAIN_TEXT, ...found };
  const text = encoding === 'bytes' ? head.toString('latin1') : decodeUtf16(head, encoding);
  const feed = text.indexOf('\n');
  if (feed >= 0) return { encoding, markLength, lineEnd: text[feed - 1] === '\r' ? '\r\n' : '\n' };
  return { encoding, markLength, lineEnd: text.includes('\r') && !text.includes('\0') ? '\r' : '\n' };
}

/** Whether a file holds no text in any format: it has a null byte, or more than a few other odd controls. */
export function isBinary(head: Buffer, { encoding }: TextFormat): boolean {
  if (encoding === 'variable') return false;
  const text = encoding === 'bytes' ? head.toString('latin1') : decodeUtf16(head, encoding);
  const controls = text.match(/[\x01-\x06\x10-\x19\x1c-\x1f]/g)?.length ?? 0;
  // Data may start as UTF-16 does by chance. Halves of pairs then decode as U+FFFD, as may the last unit of any head.
  const isGarbled = encoding !== 'bytes' && text.slice(0, -1).includes(fromUnicode('\ufffd'));
  return text.includes('\0') || controls > text.length / 20 || isGarbled;
}

function detectEncoding(head: Buffer, isWhole: boolean): Omit<TextFormat, 'lineEnd'> {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return { encoding: 'bytes', markLength: 3 };
  if (head[0] === 0xff && head[1] === 0xfe) return { encoding: 'utf-16le', markLength: 2 };
  if (head[0] === 0xfe && head[1] === 0xff) return { encoding: 'utf-16be', markLength: 2 };
  if (!head.includes(0)) return { encoding: 'bytes', markLength: 0 };
  const controlSize = variableControlSize(head, isWhole);
  if (controlSize !== undefined)
    return { encoding: 'variable', markLength: 0, ...(controlSize > 0 && { controlSize }) };
  if (isUnmarkedUtf16(head, 0)) return { encoding: 'utf-16le', markLength: 0 };
  return { encoding: isUnmarkedUtf16(head, 1) ? 'utf-16be' : 'bytes', markLength: 0 };
}

/** Without a mark, UTF-16 is believed only where nearly every unit is an ASCII character. */
function isUnmarkedUtf16(head: Buffer, lowByte: 0 | 1): boolean {
  const units = Math.min(head.length, 2048) >> 1;
  let ascii = 0;
  for (let unit = 0; unit < units; unit++) {
    const low = head[2 * unit + lowByte] ?? 0;
    if (head[2 * unit + 1 - lowByte] === 0 && low >= 9 && low < 127) ascii++;
  }
  return units >= 2 && head.length % 2 === 0 && ascii >= units * 0.9;
}

/** A length of FFFF says that the rest of the 512-byte block is unused. */
export const END_OF_BLOCK = 0xffff;
export const MAXIMUM_VARIABLE = 32_767;
/** A line feed before the record and a carriage return after it, as DCL's WRITE gives on VMS. */
export const PRINT_CONTROL = '\x01\x8d';
/** Each byte is a number of line feeds, or a control character with the high bit set. */
const STARTS_WITH_PRINT_CONTROL = /^[\0-\x1f\x80-\x9f]{2}/;

/** Undefined unless the lengths chain from the first byte to the last, and what lies between them is text. */
function variableControlSize(head: Buffer, isWhole: boolean): number | undefined {
  const { records, used } = splitVariable(head, 0, isWhole);
  const left = head.length - used;
  if (isWhole ? left > 0 : left > 0x8001 || records.length < 4) return undefined;
  const controlSize =
    records.every((record) => STARTS_WITH_PRINT_CONTROL.test(record)) && records.some((record) => record[1] === '\x8d')
      ? 2
      : 0;
  const text = records.map((record) => record.slice(controlSize)).join('');
  const controls = text.match(/[\0-\x06\n\x10-\x19\x1c-\x1f]/g)?.length ?? 0;
  return text.length > 0 && controls <= text.length / 200 ? controlSize : undefined;
}

/** The whole variable-length records in `bytes`, which start at `fileOffset`, and how many bytes they took. */
export function splitVariable(bytes: Buffer, fileOffset: number, isLast: boolean): { records: string[]; used: number } {
  const records: string[] = [];
  let used = 0;
  while (used + 2 <= bytes.length) {
    const length = bytes.readUInt16LE(used);
    const next =
      length === END_OF_BLOCK ? ((fileOffset + used) | 511) + 1 - fileOffset : used + 2 + length + (length & 1);
    const lacksOnlyPadding = isLast && (length === END_OF_BLOCK || used + 2 + length <= bytes.length);
    if (next > bytes.length && !lacksOnlyPadding) break;
    if (length !== END_OF_BLOCK) records.push(bytes.toString('latin1', used + 2, used + 2 + length));
    used = Math.min(next, bytes.length);
  }
  return { records, used };
}

/** UTF-16 as the bytes of the same text in UTF-8. An odd last byte is left out. */
export function decodeUtf16(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): string {
  const units = bytes.subarray(0, bytes.length & ~1);
  return fromUnicode((encoding === 'utf-16be' ? Buffer.from(units).swap16() : units).toString('utf16le'));
}

/** Whole records, each followed by a line feed, as a file of the given format holds them. */
export function encodeText(text: string, { encoding, lineEnd, controlSize }: TextFormat): Buffer {
  const counted = (_line: string, record: string): string =>
    countedRecord(controlSize ? PRINT_CONTROL + record : record);
  if (encoding === 'variable') return Buffer.from(text.replace(/([^\n]*)\n/g, counted), 'latin1');
  const lines = lineEnd === '\n' ? text : text.replaceAll('\n', lineEnd);
  if (encoding === 'bytes') return Buffer.from(lines, 'latin1');
  const units = Buffer.from(isUtf8(Buffer.from(lines, 'latin1')) ? toUnicode(lines) : lines, 'utf16le');
  return encoding === 'utf-16be' ? units.swap16() : units;
}

/** A variable-length record as it lies on VMS. */
export function countedRecord(record: string): string {
  if (record.length > MAXIMUM_VARIABLE) throw RMS.RSZ;
  return `${String.fromCharCode(record.length & 255, record.length >> 8)}${record}${record.length & 1 ? '\0' : ''}`;
}

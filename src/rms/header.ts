/** What a VMS file header would say of a file's records: its stored attributes, over what its bytes show. */

import type { Stats } from 'node:fs';
import { BLOCK_SIZE, type FileEntry } from '../files/entry.ts';
import { fileCondition, unlessFailing } from '../files/host-errors.ts';
import type { Attributes } from '../files/versions/attributes.ts';
import { folderVersionLimit } from '../files/versions/history.ts';
import { readStart } from '../system/descriptors.ts';
import { detectFormat, isBinary, PLAIN_TEXT, type TextFormat } from './encoding.ts';
import { storedFraming } from './framing.ts';
import { builtInStructure, openRecords } from './open.ts';

const HEAD_SIZE = 1 << 16;
/** Larger files are not read just to measure their records. */
const MAXIMUM_MEASURED = 1 << 22;
export const STREAM_FORMATS = { '\n': 'STMLF', '\r\n': 'STM', '\r': 'STMCR' } as const;

/** How a file holds its text; undefined if it is binary. */
export function textFormatOf(path: string): TextFormat | undefined {
  const head = readStart(path, HEAD_SIZE);
  const format = detectFormat(head, head.length < HEAD_SIZE);
  return isBinary(head, format) ? undefined : format;
}

/** ORG, RFM, RAT and MRS always, and whatever else has been stored. */
export function recordAttributes(entry: FileEntry): Attributes {
  if (entry.isDirectory) return { ORG: 'SEQ', RFM: 'VAR', RAT: '', MRS: BLOCK_SIZE };
  const format = entry.status.isFile() ? unlessFailing(() => textFormatOf(entry.path)) : undefined;
  const stored = Object.entries(entry.attributes).filter(([, value]) => value !== undefined);
  const framing = storedFraming(entry.attributes);
  const shown = attributesShown(framing?.name === 'LINES' ? PLAIN_TEXT : format);
  const built = format || framing ? undefined : builtInAttributes(entry);
  return { ORG: 'SEQ', MRS: 0, ...shown, ...Object.fromEntries(stored), ...built };
}

function attributesShown(format: TextFormat | undefined): Attributes {
  if (!format) return { RFM: 'UDF', RAT: '' };
  if (format.controlSize) return { RFM: 'VFC', RAT: 'PRN', FSZ: format.controlSize };
  return { RFM: format.encoding === 'variable' ? 'VAR' : STREAM_FORMATS[format.lineEnd], RAT: 'CR' };
}

/** What a relative or indexed file says of itself. One that is damaged or unreadable is just so many bytes. */
function builtInAttributes(entry: FileEntry): Attributes | undefined {
  try {
    return entry.status.isFile() ? builtInStructure(entry)?.attributes : undefined;
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  }
}

interface RecordSizes {
  readonly count: number;
  readonly bytes: number;
  readonly longest: number;
}

/** Undefined for a file that is neither text nor framed, or is large. */
export function measureRecords(entry: FileEntry): RecordSizes | undefined {
  const { path, status, attributes } = entry;
  if (!status.isFile() || status.size > MAXIMUM_MEASURED) return undefined;
  if (!unlessFailing(() => textFormatOf(path) ?? storedFraming(attributes))) return undefined;
  const sizes = { count: 0, bytes: 0, longest: 0 };
  const reader = openRecords(entry);
  try {
    for (let record = reader.read(); record !== null; record = reader.read()) {
      sizes.count++;
      sizes.bytes += record.length;
      sizes.longest = Math.max(sizes.longest, record.length);
    }
  } catch (thrown) {
    fileCondition(thrown);
    return undefined;
  } finally {
    reader.close();
  }
  return sizes;
}

/** 0 means unknown, as on VMS. */
export function longestRecord(entry: FileEntry): number {
  const { LRL, RFM, MRS, ORG } = recordAttributes(entry);
  return Number(
    LRL ?? (RFM === 'FIX' || ORG === 'REL' ? MRS : ORG === 'SEQ' ? measureRecords(entry)?.longest : 0) ?? 0,
  );
}

/** A file's own limit, or the one that a directory gives its new files; 0 if there is none. */
export function versionLimit(entry: FileEntry): number {
  return entry.versions?.limit ?? folderVersionLimit(entry.path);
}

/** A file number has 24 bits, which are the inode's lowest. Its others and the host's device make the sequence number. */
export function formatFileId({ ino, dev }: Stats): string {
  return `(${ino % 2 ** 24},${(dev + Math.floor(ino / 2 ** 24)) % 2 ** 16},0)`;
}

/**
 * How records lie in the bytes of a sequential file. Host text has no framing: its reader takes it as people save it.
 * A framing that we choose is stored among the file's attributes before the first byte that depends on it is written.
 */
import type { Attributes } from '../files/versions/attributes.ts';
import { readAt } from '../system/descriptors.ts';
import { detectFormat, formatOfAttributes, isBinary, PRINT_CONTROL, splitVariable } from './encoding.ts';

export type Framing =
  /** Each record is followed by `end`, and every other byte is its own. */
  | { readonly name: 'LINES'; readonly end: string }
  /** `size` bytes, and then `end`: a line feed, or as on VMS what fills them to an even size. */
  | { readonly name: 'FIXED' | 'FIXED_LINES'; readonly size: number; readonly end: string }
  /** As on VMS: a length of two bytes, a control field, the record, and padding. Lines come before byte `from`. */
  | { readonly name: 'COUNTED'; readonly from: number; readonly controlSize: number }
  /** Nothing marks where a record ends. */
  | { readonly name: 'BYTES' };

/** A regular file. `head` is a little of its start. */
interface Bytes {
  readonly descriptor: number;
  readonly size: number;
  readonly head: Buffer;
}

const SAMPLE_SIZE = 1 << 16;
const LINE_FEED = 10;

/** 0 unless the records have one size. */
export function fixedSize({ RFM, MRS, LRL }: Attributes): number {
  return RFM === 'FIX' ? Math.max(MRS || LRL || 0, 0) : 0;
}

export function controlSize({ RFM, FSZ }: Attributes): number {
  return RFM === 'VFC' ? FSZ || 2 : 0;
}

/** The control field of a VFC record that is held as a line, or was put without one. */
export function usualControl(attributes: Attributes): string {
  const size = controlSize(attributes);
  return (attributes.RAT === 'PRN' ? PRINT_CONTROL : '').padEnd(size, '\0').slice(0, size);
}

/** Undefined if there is none, or SET FILE/ATTRIBUTES has since given the file a format that it does not serve. */
export function storedFraming(attributes: Attributes): Framing | undefined {
  const { FRAMING: name, RFM, COUNTED_FROM: from = 0 } = attributes;
  const size = fixedSize(attributes);
  switch (name) {
    case 'LINES':
      return size > 0 ? undefined : { name, end: formatOfAttributes(attributes).lineEnd };
    case 'FIXED':
      return size > 0 ? { name, size, end: size & 1 ? '\0' : '' } : undefined;
    case 'FIXED_LINES':
      return size > 0 ? { name, size, end: '\n' } : undefined;
    case 'COUNTED':
      return RFM === 'VAR' || RFM === 'VFC' ? { name, from, controlSize: controlSize(attributes) } : undefined;
    case 'BYTES':
      return RFM === 'UDF' ? { name } : undefined;
    default:
      return undefined;
  }
}

/** The stored framing, unless a host tool has replaced the file. Only one that has none is judged by its bytes. */
export function framingOf(bytes: Bytes, attributes: Attributes): Framing | undefined {
  const stored = storedFraming(attributes);
  if (stored && (bytes.size === 0 ? attributes.COUNTED_FROM === undefined : mayHave(bytes, stored))) return stored;
  if (bytes.size === 0) return undefined;
  return unmarkedFixed(bytes, attributes) ?? unmarkedCounted(bytes, attributes);
}

/** A last record that a kill has torn does not count against a framing: only a file that is plainly text does. */
function mayHave(bytes: Bytes, framing: Framing): boolean {
  const { size } = bytes;
  switch (framing.name) {
    case 'LINES':
      return endsWith(bytes, framing.end) || !isText(bytes);
    case 'FIXED':
      return size % (framing.size + framing.end.length) === 0 || !isText(bytes);
    case 'FIXED_LINES':
      return hasLineEnds(bytes, framing.size, SAMPLE_SIZE) && (size % (framing.size + 1) === 0 || !isText(bytes));
    case 'COUNTED':
      return size >= framing.from && (!isText(bytes) || isChain(bytes, framing.from));
    case 'BYTES':
      return true;
  }
}

/** Format 1 of the attributes had no FRAMING, and SET FILE/ATTRIBUTES gives none. Such records may be lines, or not. */
function unmarkedFixed(bytes: Bytes, attributes: Attributes): Framing | undefined {
  const size = fixedSize(attributes);
  if (size === 0) return undefined;
  const mayBePacked = bytes.size % (size + (size & 1)) === 0;
  // Where both would fit, one record that lacks its line feed decides, however late it comes.
  if (bytes.size % (size + 1) === 0 && hasLineEnds(bytes, size, mayBePacked ? bytes.size : SAMPLE_SIZE))
    return storedFraming({ ...attributes, FRAMING: 'FIXED_LINES' });
  return mayBePacked ? storedFraming({ ...attributes, FRAMING: 'FIXED' }) : undefined;
}

/** A file that was copied raw from VMS. Its records must be text, unless its attributes say what it is. */
function unmarkedCounted(bytes: Bytes, attributes: Attributes): Framing | undefined {
  const { descriptor, size, head } = bytes;
  if (!head.includes(0)) return undefined;
  const sample = readAt(descriptor, 0, SAMPLE_SIZE);
  const format = detectFormat(sample, size <= SAMPLE_SIZE);
  const isDeclared = attributes.RFM === 'VAR' || attributes.RFM === 'VFC';
  if (format.encoding !== 'variable' && !(isDeclared && isChain(bytes, 0))) return undefined;
  return { name: 'COUNTED', from: 0, controlSize: controlSize(attributes) || (format.controlSize ?? 0) };
}

/** Whether lengths lead from a byte to the very end of the file. */
function isChain({ descriptor, size }: Bytes, from: number): boolean {
  for (let offset = from; offset < size; ) {
    const chunk = readAt(descriptor, offset, 2 * SAMPLE_SIZE);
    const { used } = splitVariable(chunk, offset, offset + chunk.length >= size);
    if (used === 0) return false;
    offset += used;
  }
  return true;
}

function hasLineEnds({ descriptor, size }: Bytes, recordSize: number, limit: number): boolean {
  const stride = recordSize + 1;
  const step = stride * Math.ceil(SAMPLE_SIZE / stride);
  for (let offset = 0; offset < Math.min(size, limit); offset += step) {
    const chunk = readAt(descriptor, offset, step);
    for (let at = recordSize; at < chunk.length; at += stride) if (chunk[at] !== LINE_FEED) return false;
  }
  return true;
}

function endsWith({ descriptor, size }: Bytes, end: string): boolean {
  return readAt(descriptor, Math.max(size - end.length, 0), end.length).toString('latin1') === end;
}

function isText(bytes: Bytes): boolean {
  const sample = readAt(bytes.descriptor, 0, SAMPLE_SIZE);
  const format = detectFormat(sample, bytes.size <= SAMPLE_SIZE);
  return format.encoding === 'bytes' && !isBinary(sample, format) && endsWith(bytes, '\n');
}

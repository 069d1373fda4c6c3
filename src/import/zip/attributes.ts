/** The VMS attributes that ZIP "-V" puts in an entry's extra fields, in PKWARE's form or Info-ZIP's. */
import { inflateRawSync } from 'node:zlib';
import { readTime } from '../../rms/native/time.ts';
import { decodeRecordAttributes, RECORD_ATTRIBUTES_SIZE, type SavedFile, type SavedName } from '../saved-file.ts';

export type VmsFacts = Omit<SavedFile, keyof SavedName>;

const PKWARE = 0x000c;
const INFO_ZIP = 0x4d49;
/** The codes of the ACP's attributes, which PKWARE's form holds as they are. */
const Attribute = {
  UCHAR: 3,
  RECATTR: 4,
  REVISIONS: 13,
  CREDATE: 17,
  REVDATE: 18,
  EXPDATE: 19,
  BAKDATE: 20,
  UIC: 21,
  FPRO: 22,
};
/** Longer than any of the RMS control blocks that Info-ZIP's form holds. */
const LARGEST_BLOCK = 1024;

/** Each has a tag and a length of two bytes. */
function fieldsIn(bytes: Buffer): [tag: number, data: Buffer][] {
  const fields: [number, Buffer][] = [];
  for (let at = 0; at + 4 <= bytes.length; ) {
    const end = at + 4 + bytes.readUInt16LE(at + 2);
    fields.push([bytes.readUInt16LE(at), bytes.subarray(at + 4, end)]);
    at = end;
  }
  return fields;
}

/** Undefined for an entry that has none. */
export function vmsFacts(extra: Buffer): VmsFacts | undefined {
  const fields = fieldsIn(extra);
  const pkware = fields.find(([tag]) => tag === PKWARE)?.[1];
  if (pkware) return fromAcpAttributes(new Map(fieldsIn(pkware.subarray(4))));
  const blocks = fields.filter(([tag, data]) => tag === INFO_ZIP && data.length >= 12).map(([, data]) => data);
  return fromControlBlocks(new Map(blocks.map((data) => [data.toString('latin1', 0, 4), expand(data)])));
}

function fromAcpAttributes(attributes: Map<number, Buffer>): VmsFacts | undefined {
  const records = attributes.get(Attribute.RECATTR);
  const number = (code: number): number | undefined => {
    const bytes = attributes.get(code);
    return bytes && Buffer.concat([bytes], 4).readUInt32LE();
  };
  return (
    records && {
      records: decodeRecordAttributes(records),
      characteristics: number(Attribute.UCHAR) ?? 0,
      protection: number(Attribute.FPRO),
      uic: number(Attribute.UIC),
      revisions: number(Attribute.REVISIONS),
      created: readTime(attributes.get(Attribute.CREDATE)),
      revised: readTime(attributes.get(Attribute.REVDATE)),
      expires: readTime(attributes.get(Attribute.EXPDATE)),
      backedUp: readTime(attributes.get(Attribute.BAKDATE)),
    }
  );
}

function fromControlBlocks(blocks: Map<string, Buffer | undefined>): VmsFacts | undefined {
  const [fab, header, dates, protection] = ['VFAB', 'VFHC', 'VDAT', 'VPRO'].map((id) => blocks.get(id));
  if (!fab) return undefined;
  // From its ninth byte a XABFHC is a file header's record attributes, but with the words of block numbers in order.
  const area = Buffer.concat([header?.subarray(8) ?? Buffer.alloc(0)], RECORD_ATTRIBUTES_SIZE);
  area.subarray(4, 12).swap32().swap16();
  area[0] = fab.readUInt8(29) | fab.readUInt8(31);
  area[1] = fab.readUInt8(30);
  fab.copy(area, 14, 62, 64);
  fab.copy(area, 16, 54, 56);
  const records = decodeRecordAttributes(area);
  return {
    records: header ? records : { ...records, size: Number.POSITIVE_INFINITY },
    characteristics: 0,
    protection: protection?.readUInt16LE(8),
    uic: protection?.readUInt32LE(12),
    revisions: dates?.readUInt16LE(8),
    revised: readTime(dates, 12),
    created: readTime(dates, 20),
    expires: readTime(dates, 28),
    backedUp: readTime(dates, 36),
  };
}

/** A control block is stored, deflated, or has each null byte shortened to a bit. */
function expand(field: Buffer): Buffer | undefined {
  const data = field.subarray(12);
  const method = field.readUInt8(4) & 7;
  if (method === 1) return expandNulls(data);
  try {
    return Buffer.concat(
      [method === 0 ? data : inflateRawSync(data, { maxOutputLength: LARGEST_BLOCK })],
      LARGEST_BLOCK,
    );
  } catch {
    return undefined;
  }
}

function expandNulls(data: Buffer): Buffer {
  const block = Buffer.alloc(LARGEST_BLOCK);
  for (let at = 0, bit = 0; at < block.length && bit < 8 * data.length; at++) {
    const bits = ((data[bit >> 3] ?? 0) | ((data[(bit >> 3) + 1] ?? 0) << 8)) >> (bit & 7);
    if (bits & 1) block[at] = bits >> 1;
    bit += bits & 1 ? 9 : 1;
  }
  return block;
}

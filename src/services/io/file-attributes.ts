/** The attribute list of a $QIO on the disk, which reads and writes a file's header. */
import { utimesSync } from 'node:fs';
import type { FileEntry } from '../../files/entry.ts';
import { EXECUTE_BITS } from '../../files/protection.ts';
import { parseAttributes } from '../../files/versions/attributes.ts';
import { SS } from '../../generated/messages/ss.ts';
import { native } from '../../system/host.ts';
import { formatTime, type Time, toHostTime } from '../../system/time.ts';
import { type Address, bytesOf, type Call, numberAt } from '../call.ts';
import { ATR, ATTRIBUTES, FILE_CHARACTERISTICS } from '../definitions/disks.ts';
import { RAT, RECORD_FORMATS } from '../definitions/rms.ts';
import { ticksOf, timeOf } from '../routine.ts';
import { characteristicsOf, headerFields, protectionOf, protectionWord } from '../routines/rms/xabs.ts';

const MOST_ATTRIBUTES = 30;
const LARGEST_ATTRIBUTE = 4096;

interface Attribute {
  read(entry: FileEntry): string;
  write?(entry: FileEntry, bytes: string): void;
}

export interface ListItem {
  readonly attribute: Attribute;
  readonly address: Address;
  /** What the program's buffer holds. */
  readonly bytes: string;
}

const word = (value: number): string => bytesOf(value, 2);
/** A block number in a header has its high word first. */
const inverted = (value: number): string => word(value >>> 16) + word(value & 0xffff);
const quadword = (time: Time | undefined): string => bytesOf(time === undefined ? 0n : ticksOf(time), 8);
const counted = (text: string): string => word(text.length) + text;

function timeIn(bytes: string): Time | undefined {
  const ticks = Buffer.from(bytes, 'latin1').readBigInt64LE();
  return ticks > 0n ? timeOf(ticks) : undefined;
}

function storedDate(item: 'CDT' | 'EDT' | 'BDT'): Attribute {
  return {
    read: (entry) => quadword(item === 'CDT' ? entry.created : entry.storedTime(item)),
    write(entry, bytes) {
      const time = timeIn(bytes);
      entry.setAttributes({ [item]: time === undefined ? undefined : formatTime(time) });
    },
  };
}

const RECORD_ATTRIBUTES: Attribute = {
  read(entry) {
    const { rfo, atr, lrl, hbk, ebk, ffb, bkz, hsz, mrz, dxq, gbc } = headerFields(entry);
    const sizes = word(lrl) + inverted(hbk) + inverted(ebk) + word(ffb);
    return String.fromCharCode(rfo, atr) + sizes + String.fromCharCode(bkz, hsz) + [mrz, dxq, gbc].map(word).join('');
  },
  write(entry, bytes) {
    const RFM = RECORD_FORMATS[bytes.charCodeAt(0)];
    if (!RFM) throw SS.BADATTRIB;
    const control = (['FTN', 'CR', 'PRN'] as const).find((each) => bytes.charCodeAt(1) & RAT[each]) ?? '';
    const MRS = numberAt(bytes, 16, 2) || (RFM === 'FIX' ? numberAt(bytes, 2, 2) : 0);
    entry.setAttributes(parseAttributes({ RFM, RAT: control, MRS, FSZ: bytes.charCodeAt(15) }));
  },
};

/** What no file has here reads as zeros. */
const ABSENT: Attribute = { read: () => '' };

const BY_NAME: Record<string, Attribute> = {
  RECATTR: RECORD_ATTRIBUTES,
  UCHAR: {
    read: (entry) => bytesOf(characteristicsOf(entry), 4),
    write(entry, bytes) {
      const flag = (mask: number) => (numberAt(bytes, 0, 4) & mask ? 'TRUE' : undefined);
      entry.setAttributes({ NOBACKUP: flag(FILE_CHARACTERISTICS.NOBACKUP), ERASE: flag(FILE_CHARACTERISTICS.ERASE) });
    },
  },
  CREDATE: storedDate('CDT'),
  EXPDATE: storedDate('EDT'),
  BAKDATE: storedDate('BDT'),
  REVDATE: {
    read: (entry) => quadword(entry.revised),
    write(entry, bytes) {
      const time = timeIn(bytes);
      if (time !== undefined) utimesSync(native(entry.currentPath), new Date(), new Date(toHostTime(time)));
    },
  },
  // Only its first word, the count of revisions.
  ASCDATES: {
    read: (entry) => word(entry.attributes.RVN ?? 1),
    write: (entry, bytes) => entry.setAttributes({ RVN: numberAt(bytes, 0, 2) }),
  },
  FPRO: {
    read: (entry) => word(protectionWord(entry.protection)),
    write: (entry, bytes) => entry.protect(protectionOf(numberAt(bytes, 0, 2)), !!(entry.mode & EXECUTE_BITS)),
  },
  UIC: { read: ({ status }) => word(status.uid) + word(status.gid) },
  ASCNAME: { read: (entry) => entry.fileName.padEnd(LARGEST_ATTRIBUTE) },
  FILE_SPEC: { read: (entry) => counted(`${entry}`) },
  STATBLK: { read: (entry) => inverted(0) + inverted(entry.allocatedBlocks) },
  RPRO: ABSENT,
  JOURNAL: ABSENT,
  ACLLENGTH: ABSENT,
  READACL: ABSENT,
};
const BY_CODE = new Map(Object.entries(BY_NAME).map(([name, attribute]) => [ATTRIBUTES[name], attribute]));

/** For use within `call.reading`. */
export function readAttributeList(call: Call, list: Address): ListItem[] {
  const items: ListItem[] = [];
  for (let at = list; at !== 0 && call.number(at, 4) !== 0; at += ATR.on(call.target).size) {
    const [size, attribute] = [call.number(at, 2), BY_CODE.get(call.number(at + 2, 2))];
    if (!attribute || size > LARGEST_ATTRIBUTE || items.length === MOST_ATTRIBUTES) throw SS.BADATTRIB;
    const address = call.number(at + ATR.field(call.target, 'addr').offset, call.addressSize);
    items.push({ attribute, address, bytes: call.read(address, size) });
  }
  return items;
}

function presentValue(entry: FileEntry, { attribute, bytes }: ListItem): string {
  return attribute.read(entry).padEnd(bytes.length, '\0');
}

export function giveAttributes(call: Call, entry: FileEntry, items: readonly ListItem[]): void {
  for (const item of items) call.store(item.address, presentValue(entry, item).slice(0, item.bytes.length));
}

/** Programs write back all that they read, so only what differs counts as a change. */
export function changeAttributes(entry: FileEntry, items: readonly ListItem[]): void {
  const changed = items.filter((item) => !presentValue(entry, item).startsWith(item.bytes));
  if (changed.some(({ attribute }) => !attribute.write)) throw SS.NOPRIV;
  for (const { attribute, bytes } of changed) {
    attribute.write?.(entry, bytes + attribute.read(entry).slice(bytes.length));
  }
}

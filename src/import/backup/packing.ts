/** A host file as VMS would have it: the reverse of `unpacking.ts`. */

import { fstatSync } from 'node:fs';
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { splitHostName, unescapeName } from '../../files/names/names.ts';
import type { Attributes } from '../../files/versions/attributes.ts';
import { uicOf } from '../../process/identity.ts';
import { countedRecord } from '../../rms/encoding.ts';
import { controlSize, usualControl } from '../../rms/framing.ts';
import { recordAttributes, STREAM_FORMATS, textFormatOf, versionLimit } from '../../rms/header.ts';
import { isRecordFile } from '../../rms/keyed/record-file.ts';
import { openRecords } from '../../rms/open.ts';
import type { RecordStream } from '../../rms/stream.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { filePieces, PIECE_SIZE } from '../pieces.ts';
import {
  blocksIn,
  Characteristic,
  encodeProtection,
  type RecordAttributes,
  type SavedFile,
  type SavedName,
} from '../saved-file.ts';

/** A directory's one block says that it has no entries: its files bring their own. */
const EMPTY_DIRECTORY = Buffer.concat([Buffer.of(0xff, 0xff)], BLOCK_SIZE);

export interface Packed {
  readonly file: SavedFile;
  contents(): Iterable<Buffer>;
  close(): void;
}

export function pack(entry: FileEntry): Packed {
  if (entry.isDirectory) {
    const records = { ...describeRecords(recordAttributes(entry), BLOCK_SIZE), spansBlocks: false };
    return { file: describe(entry, records), contents: () => [EMPTY_DIRECTORY], close() {} };
  }
  const stream = openRecords(entry, { stopsAtPresentEnd: true });
  try {
    const attributes = attributesToSave(entry, stream);
    const close = (): void => stream.close();
    if (liesAsOnVms(attributes, stream)) {
      const { size } = fstatSync(stream.hostFile);
      const contents = (): Iterable<Buffer> => filePieces(stream.hostFile, 0, size);
      return { file: describe(entry, describeRecords(attributes, size)), contents, close };
    }
    // The header comes first, and has the size.
    let size = 0;
    let longest = 0;
    for (const record of packedRecords(stream, attributes)) {
      size += record.length;
      longest = Math.max(longest, record.charCodeAt(0) + 256 * record.charCodeAt(1) - controlSize(attributes));
    }
    const records = describeRecords({ ...attributes, LRL: longest }, size);
    return { file: describe(entry, records), contents: () => gathered(packedRecords(stream, attributes)), close };
  } catch (thrown) {
    stream.close();
    throw thrown;
  }
}

function attributesToSave(entry: FileEntry, stream: RecordStream): Attributes {
  // VMS could not read our relative and indexed files, so it is not told that they are such.
  if (stream.isKeyed && isRecordFile(stream.hostFile)) return { RFM: 'UDF' };
  const attributes = recordAttributes(entry);
  const { RFM = 'UDF' } = attributes;
  if (stream.isKeyed || stream.framing) return attributes;
  const text = textFormatOf(entry.path);
  // The bytes count for more than an attribute that they no longer agree with.
  if (!text && RFM !== 'FIX' && !RFM.startsWith('STM')) return { ...attributes, RFM: 'UDF' };
  return text && (RFM.startsWith('STM') || RFM === 'FIX')
    ? { ...attributes, RFM: STREAM_FORMATS[text.lineEnd] }
    : attributes;
}

function liesAsOnVms({ RFM }: Attributes, { isKeyed, framing }: RecordStream): boolean {
  if (isKeyed) return true;
  if (RFM === 'FIX') return framing?.name !== 'FIXED_LINES';
  return (RFM !== 'VAR' && RFM !== 'VFC') || (framing?.name === 'COUNTED' && framing.from === 0);
}

function* packedRecords(stream: RecordStream, attributes: Attributes): Generator<string> {
  stream.rewind();
  for (let record = stream.read(); record !== null; record = stream.read()) {
    if (attributes.RFM === 'FIX') yield record.length & 1 ? `${record}\0` : record;
    else yield countedRecord((stream.control || usualControl(attributes)) + record);
  }
}

function* gathered(records: Iterable<string>): Generator<Buffer> {
  let text = '';
  for (const record of records) {
    text += record;
    if (text.length < PIECE_SIZE) continue;
    yield Buffer.from(text, 'latin1');
    text = '';
  }
  yield Buffer.from(text, 'latin1');
}

function describeRecords(attributes: Attributes, size: number): RecordAttributes {
  const { ORG = 'SEQ', RFM = 'UDF', RAT = '', MRS = 0, LRL = 0, BKS = 0, DEQ = 0, GBC = 0 } = attributes;
  return {
    organization: ORG,
    format: RFM,
    carriage: RAT,
    spansBlocks: true,
    recordSize: RFM === 'FIX' ? MRS || LRL : LRL,
    maximumSize: MRS,
    controlSize: controlSize(attributes),
    bucketSize: BKS,
    extension: DEQ,
    globalBuffers: GBC,
    allocatedBlocks: blocksIn(size),
    size,
  };
}

/** A name in lower case is saved in upper case, as VMS has its names. */
function savedSpelling(name: string): string {
  return name === lowercase(name) ? upcase(name) : name;
}

export function savedNameOf({ hostName, isDirectory, folder, version }: FileEntry): SavedName {
  const spelling = savedSpelling(hostName);
  const [name, type] = isDirectory ? [spelling, 'DIR'] : splitHostName(spelling);
  return { directory: folder.directory.map((each) => savedSpelling(unescapeName(each))), name, type, version };
}

function describe(entry: FileEntry, records: RecordAttributes): SavedFile {
  const { hostName, attributes, status, isDirectory } = entry;
  return {
    ...savedNameOf(entry),
    keepsCase: hostName !== lowercase(hostName),
    records,
    characteristics:
      (isDirectory ? Characteristic.DIRECTORY | Characteristic.CONTIGUOUS : 0) |
      (attributes.NOBACKUP ? Characteristic.NOBACKUP : 0) |
      (attributes.ERASE ? Characteristic.ERASE : 0),
    protection: encodeProtection(entry.protection),
    uic: uicOf(status),
    fileId: [status.ino % 0x1000000, status.dev % 0x10000, 0],
    revisions: attributes.RVN,
    versionLimit: versionLimit(entry),
    created: entry.created,
    revised: entry.revised,
    expires: entry.storedTime('EDT'),
    backedUp: entry.storedTime('BDT'),
  };
}

/** F$FILE_ATTRIBUTES and F$FID_TO_NAME. */
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { MAXIMUM_VERSION } from '../../files/names/names.ts';
import { DISK, hostDirectory } from '../../files/names/spec.ts';
import { formatProtection } from '../../files/protection.ts';
import { fileStatus } from '../../files/status.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { formatOwner } from '../../process/identity.ts';
import { type Process, perProcess } from '../../process/process.ts';
import { formatFileId, longestRecord, measureRecords, recordAttributes, versionLimit } from '../../rms/header.ts';
import { flushAllWriters } from '../../rms/writer.ts';
import { upcase } from '../../system/bytes.ts';
import { BASE_TIME, formatTime } from '../../system/time.ts';
import { truth, type Value } from '../../system/values.ts';
import { keyword, type Lexicals, lexical } from './lexical.ts';

export const FILE_ATTRIBUTE_LEXICALS: Lexicals = {
  F$FILE_ATTRIBUTES: lexical(['string', 'string'], fileAttribute),
  F$FID_TO_NAME: lexical(['string', 'string'], nameOfFileId),
};

type Item = (entry: FileEntry, process: Process) => Value;

/** The same answer, or the same way to one, for each of several items. */
function items<Name extends string>(
  names: readonly Name[],
  find: (entry: FileEntry, name: Name) => Value,
): Record<string, Item> {
  return Object.fromEntries(names.map((name) => [name, (entry) => find(entry, name)]));
}

const ITEMS: Record<string, Item> = {
  // Journals, shelving, placement and data checks do not exist here.
  ...items('AI BI RU JOURNAL_FILE LOCKED CBT PRESHELVED SHELVABLE SHELVED RCK WCK'.split(' '), () => 'FALSE'),
  ...items(['BKS', 'DEQ', 'FSZ', 'MRN', 'NOA', 'NOK', 'PVN'], (entry, name) => recordAttributes(entry)[name] ?? 0),
  ...items(['GBC', 'GBC32'], (entry) => recordAttributes(entry).GBC ?? 0),
  ...items(['ERASE', 'NOBACKUP'], (entry, name) => entry.attributes[name] ?? 'FALSE'),
  ...items(['BDT', 'EDT'], (entry, name) => formatTime(entry.storedTime(name) ?? BASE_TIME)),
  ...items(['MRS', 'ORG', 'RAT', 'RFM'], (entry, name) => recordAttributes(entry)[name] ?? ''),
  ALQ: (entry) => entry.allocatedBlocks,
  BLS: (entry) => (recordAttributes(entry).ORG === 'SEQ' ? BLOCK_SIZE : 0),
  CDT: (entry) => formatTime(entry.created),
  CTG: (entry) => truth(entry.isDirectory),
  DID: ({ folder }, process) => rememberedId(process, folder.path, `${folder.path}/..`),
  DIRECTORY: (entry) => truth(entry.isDirectory),
  DVI: () => `_${DISK}`,
  EOF: (entry) => entry.usedBlocks,
  FFB: (entry) => entry.status.size % BLOCK_SIZE,
  FID: ({ path, folder }, process) => rememberedId(process, path, folder.path),
  FILE_LENGTH_HINT(entry) {
    const { count = -1, bytes = -1 } = measureRecords(entry) ?? {};
    return `(${count},${bytes})`;
  },
  GBCFLAGS: () => 'NONE',
  GRP: (entry) => entry.status.gid,
  KNOWN: (entry) =>
    truth((require('../../site/known-images.ts') as typeof import('../../site/known-images.ts')).isKnown(entry)),
  LRL: (entry) => (entry.isDirectory ? BLOCK_SIZE : longestRecord(entry)),
  MBM: (entry) => entry.status.uid,
  MOVE: () => 'TRUE',
  PRO: (entry) => formatProtection(entry.protection),
  RDT: (entry) => formatTime(entry.revised),
  RVN: (entry) => entry.attributes.RVN ?? 1,
  STORED_SEMANTICS: () => '',
  UIC: (entry) => formatOwner(entry.status),
  VERLIMIT: (entry) => versionLimit(entry) || MAXIMUM_VERSION,
};

/** DCL asks the file system rather than RMS, so its messages are SYSTEM's. */
export function fileAttribute(process: Process, spec: string, item: string): Value {
  const find = keyword(ITEMS, item);
  flushAllWriters();
  try {
    return find(process.files.parse(spec).find(), process);
  } catch (thrown) {
    const cause = fileCondition(thrown);
    const isMissing = cause.is(RMS.FNF) || cause.is(RMS.DNF);
    throw (isMissing ? SS.NOSUCHFILE : cause.is(RMS.PRV) ? SS.NOPRIV : cause).at(upcase(spec));
  }
}

const MAXIMUM_REMEMBERED = 10_000;
const MAXIMUM_EXAMINED = 100_000;

/** The host cannot find a file by its inode, so the folder of each ID that is given out is kept. */
const homes = perProcess(() => new Map<string, string>());

function rememberedId(process: Process, path: string, folder: string): string {
  const status = fileStatus(path);
  if (!status) throw RMS.FNF;
  const id = formatFileId(status);
  const known = homes(process);
  if (known.size >= MAXIMUM_REMEMBERED) known.clear();
  known.set(id, folder);
  return id;
}

/** Looks where the file was when its ID was asked for, and then in the default directory's tree. */
function nameOfFileId(process: Process, device: string, fileId: string): string {
  const { files } = process;
  if (files.parse(device.replace(/:?$/, ':')).spec.device !== DISK) throw SS.NOSUCHDEV;
  const numbers = /^\(?(\d+),(\d+),(\d+)\)?$/.exec(fileId.replace(/[ \t]/g, ''));
  if (!numbers) throw SS.BADPARAM.at(fileId);
  const id = `(${numbers.slice(1).map(Number)})`;
  const home = homes(process).get(id);
  const everything = { name: '*', type: '*', version: '*' };
  const places =
    home === undefined ? [] : [files.parse({ ...everything, device: DISK, directory: hostDirectory(home) })];
  for (const name of [...places, files.parse('[...]', { default: everything })]) {
    const entry = findById(name, id);
    if (entry) return `${entry}`;
  }
  throw SS.NOSUCHFILE;
}

function findById(name: FileName, id: string): FileEntry | undefined {
  let examined = 0;
  try {
    for (const entry of name.search()) {
      if (!entry.isSymbolicLink && formatFileId(entry.status) === id) return entry;
      if (++examined >= MAXIMUM_EXAMINED) break;
    }
  } catch (thrown) {
    fileCondition(thrown);
  }
  return undefined;
}

/** DUMP/HEADER: those fields of a VMS file header that a host file has an answer for. */
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { formatProtection } from '../../files/protection.ts';
import { fileStatus } from '../../files/status.ts';
import { formatOwner } from '../../process/identity.ts';
import { formatFileId, longestRecord, recordAttributes } from '../../rms/header.ts';
import { formatTime, type Time } from '../../system/time.ts';

const RECORD_TYPES = {
  UDF: 'Undefined',
  FIX: 'Fixed',
  VAR: 'Variable',
  VFC: 'VFC',
  STM: 'CR/LF-terminated stream',
  STMLF: 'LF-terminated stream',
  STMCR: 'CR-terminated stream',
};
const ORGANIZATIONS = { SEQ: 'Sequential', REL: 'Relative', IDX: 'Indexed' };
const CARRIAGE_CONTROLS: Record<string, string> = {
  CR: 'Implied carriage control',
  FTN: 'Fortran carriage control',
  PRN: 'Print file carriage control',
};
const NONE = '<none specified>';

function fields(indent: number, values: Record<string, string | number>): string[] {
  return Object.entries(values).map(([label, value]) => `${' '.repeat(indent)}${label}:`.padEnd(42) + value);
}

export function headerLines(entry: FileEntry): string[] {
  const { RFM = 'STMLF', ORG = 'SEQ', RAT = '', BKS = 0, FSZ = 0, MRS = 0, DEQ = 0, GBC = 0 } = recordAttributes(entry);
  const { status } = entry;
  const parent = fileStatus(entry.folder.path || '/');
  const date = (time: Time | undefined): string => (time === undefined ? NONE : formatTime(time));
  return [
    '',
    '                             File Header',
    '',
    'Header area',
    ...fields(4, { 'File identification': formatFileId(status) }),
    '    VAX-11 RMS attributes',
    ...fields(8, {
      'Record type': RECORD_TYPES[RFM],
      'File organization': ORGANIZATIONS[ORG],
      'Record attributes': CARRIAGE_CONTROLS[RAT] ?? NONE,
      'Record size': entry.isDirectory ? BLOCK_SIZE : longestRecord(entry),
      'Highest block': entry.allocatedBlocks,
      'End of file block': Math.floor(status.size / BLOCK_SIZE) + 1,
      'End of file byte': status.size % BLOCK_SIZE,
      'Bucket size': BKS,
      'Fixed control area size': FSZ,
      'Maximum record size': MRS,
      'Default extension size': DEQ,
      'Global buffer count': GBC,
    }),
    ...fields(4, {
      'File owner UIC': formatOwner(status),
      'File protection': formatProtection(entry.protection),
      ...(parent && { 'Back link file identification': formatFileId(parent) }),
    }),
    '',
    'Identification area',
    ...fields(4, {
      'File name': entry.fileName,
      'Revision number': entry.attributes.RVN ?? 1,
      'Creation date': date(entry.created),
      'Revision date': date(entry.revised),
      'Expiration date': date(entry.storedTime('EDT')),
      'Backup date': date(entry.storedTime('BDT')),
    }),
  ];
}

/** DIRECTORY/FULL, as V8.4 lays it out for an ODS-5 disk. */

import { readlinkSync } from 'node:fs';
import type { Command } from '../../../cld/command.ts';
import type { FileEntry } from '../../../files/entry.ts';
import { CATEGORIES } from '../../../files/protection.ts';
import type { Attributes } from '../../../files/versions/attributes.ts';
import { formatOwner } from '../../../process/identity.ts';
import { formatFileId, longestRecord, recordAttributes, versionLimit } from '../../../rms/header.ts';
import { fao } from '../../../system/fao.ts';
import { native } from '../../../system/host.ts';
import { displayWidth } from '../../../terminal/characters.ts';
import { aclLines } from '../../acl/text.ts';
import { type Appearance, formatDate, nameField, padded } from './brief.ts';

const RIGHT_COLUMN = 30;
const DATE_COLUMN = 12;
const VALUE_COLUMN = 20;

const STREAMS: Record<string, string> = { STM: 'Stream', STMLF: 'Stream_LF', STMCR: 'Stream_CR' };
const CARRIAGE_CONTROLS: Record<string, string> = {
  CR: 'Carriage return carriage control',
  FTN: 'Fortran carriage control',
  PRN: 'Print file carriage control',
  BLK: 'Non-spanned',
};

export class FullLayout implements Appearance {
  private readonly name: (entry: FileEntry) => string;

  constructor(
    command: Command,
    private readonly width: number,
  ) {
    this.name = nameField(command);
  }

  add(entry: FileEntry, isFirstOfDirectory: boolean): string {
    const { status } = entry;
    const name = this.name(entry);
    const attributes = recordAttributes(entry);
    const dated = (label: string, text: string): string => label.padEnd(DATE_COLUMN) + text;
    const labelled = (label: string, text: string): string => label.padEnd(VALUE_COLUMN) + text;
    const isLong = displayWidth(name) >= RIGHT_COLUMN;
    const size = `Size:${`${entry.usedBlocks}`.padStart(13)}/${entry.allocatedBlocks}`;
    const lines = [
      ...(isFirstOfDirectory ? [] : ['']),
      ...(isLong ? [name] : []),
      `${padded(isLong ? '' : name, RIGHT_COLUMN)}File ID:  ${formatFileId(status).padEnd(22)}`,
      `${size.padEnd(RIGHT_COLUMN)}Owner:    ${formatOwner(status)}`,
      dated('Created:', formatDate(entry, 'CREATED')),
      dated('Modified:', `${formatDate(entry, 'MODIFIED')} (${entry.attributes.RVN ?? 1})`),
      dated('Expires:', formatDate(entry, 'EXPIRED')),
      dated('Backup:', formatDate(entry, 'BACKUP')),
      dated('Effective:', '<None specified>'),
      dated('Recording:', '<None specified>'),
      dated('Accessed:', formatDate(entry, 'ACCESSED')),
      dated('Attr Mod:', formatDate(entry, 'ATTRIBUTES')),
      dated('Data Mod:', formatDate(entry, 'DATA_MODIFIED')),
      dated('Linkcount:', `${entry.isDirectory ? 1 : status.nlink}`),
      labelled('File organization:', organization(attributes)),
      ...(Number(attributes.NOA) > 1 ? [`${' '.repeat(29)}In ${attributes.NOA} areas`] : []),
      ...(entry.isSymbolicLink ? [labelled('  Link Contents:', readlinkSync(native(entry.path), 'latin1'))] : []),
      labelled('Shelved state:', 'Online '),
      labelled('Caching attribute:', 'Writethrough'),
      labelled('File attributes:', this.wrapped(fileAttributes(entry, attributes))),
      labelled('Record format:', recordFormat(entry, attributes)),
      labelled('Record attributes:', CARRIAGE_CONTROLS[`${attributes.RAT}`] ?? 'None'),
      labelled('RMS attributes:', 'None'),
      labelled('Journaling enabled:', 'None'),
      labelled(
        'File protection:',
        entry.protection.map((access, index) => `${CATEGORIES[index]}:${access}`).join(', '),
      ),
      labelled('Access Cntrl List:', aclLines(entry, VALUE_COLUMN).join('\n').trimStart() || 'None'),
      labelled('Client attributes:', 'None'),
    ];
    return `${lines.join('\n')}\n`;
  }

  endRow(): string {
    return '';
  }

  private wrapped([first = '', ...rest]: string[]): string {
    const rows = [first];
    for (const phrase of rest) {
      const longer = `${rows.at(-1)}, ${phrase}`;
      if (VALUE_COLUMN + longer.length > this.width) rows.push(phrase);
      else rows[rows.length - 1] = longer;
    }
    return rows.join(`\n${' '.repeat(VALUE_COLUMN)}`);
  }
}

function organization({ ORG, NOK = 0, PVN = 3, MRN = 0 }: Attributes): string {
  if (ORG === 'IDX') return fao('Indexed, Prolog: !UL, Using !UL key!%S', [PVN, NOK]);
  return ORG === 'REL' ? `Relative, maximum record number: ${MRN || 2 ** 31 - 1}` : 'Sequential';
}

function fileAttributes(entry: FileEntry, { ORG, DEQ = 0, BKS = 0, GBC = 0, NOBACKUP, ERASE }: Attributes): string[] {
  const limit = versionLimit(entry);
  const kind = entry.isDirectory ? 'Default version limit' : 'Version limit';
  return [
    `Allocation: ${entry.allocatedBlocks}`,
    `Extend: ${DEQ}`,
    ORG !== 'SEQ' && `${ORG === 'IDX' ? 'Maximum bucket' : 'Bucket'} size: ${BKS}`,
    `Global buffer count: ${GBC}`,
    limit > 0 ? `${kind}: ${limit}` : `No ${kind.toLowerCase()}`,
    NOBACKUP !== undefined && 'Backups disabled',
    ERASE !== undefined && 'Erase on delete',
    entry.isDirectory && 'Directory file',
  ].filter((phrase) => phrase !== false);
}

function recordFormat(entry: FileEntry, { RFM = 'UDF', MRS = 0, FSZ = 2 }: Attributes): string {
  const longest = longestRecord(entry);
  if (RFM === 'FIX') return `Fixed length ${MRS || longest} byte records`;
  const kind = { ...STREAMS, VAR: 'Variable length', VFC: `VFC, ${FSZ} byte header` }[RFM as string] ?? 'Undefined';
  return fao('!AS, maximum !UL byte!%S, longest !UL byte!%S', [kind, MRS, longest]);
}

/** The report of ANALYZE/RMS_FILE/CHECK, /SUMMARY and /STATISTICS. RMS's block numbers have no counterpart here. */
import type { FileEntry } from '../../../files/entry.ts';
import { CATEGORIES } from '../../../files/protection.ts';
import { formatOwner } from '../../../process/identity.ts';
import type { Definition, Section } from '../../../rms/fdl/definition.ts';
import { formatFileId } from '../../../rms/header.ts';
import { type Key, keyEnd, keySize } from '../../../rms/keyed/keys.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { hex, lowercase } from '../../../system/bytes.ts';
import { formatTime, type Time } from '../../../system/time.ts';
import type { Survey } from './survey.ts';

const FORMAT_NAMES: Record<string, string> = {
  VFC: 'variable-with-fixed-control',
  STREAM_CR: 'stream-CR',
  STREAM_LF: 'stream-LF',
};
const CARRIAGE_NAMES: Record<string, string> = { CR: 'carriage-return', FTN: 'fortran', PRN: 'print' };
const INTEGER_NAMES: Record<string, string> = { 2: 'word', 4: 'longword', 8: 'quadword' };

export interface Subject {
  readonly entry: FileEntry;
  readonly layout: FileStructure;
  readonly survey: Survey;
  readonly definition: Definition;
}

function part(title: string, lines: (string | false)[], gap = ['']): string[] {
  return [...gap, title, '', ...lines.filter((line) => line !== false).map((line) => `\t${line}`)];
}

export function reportLines(subject: Subject, hasStatistics: boolean): string[] {
  const { survey, layout } = subject;
  const { errorCount } = survey;
  return [
    ...header(subject.entry),
    ...attributes(subject),
    ...prolog(subject),
    ...layout.keys.flatMap((key, number) => [
      ...keyDescriptor(key, subject.definition.peek('KEY', number)),
      ...(hasStatistics ? keyStatistics(subject, number) : []),
    ]),
    ...survey.errors.map((error) => `***  ${error}`),
    '',
    '',
    `The analysis uncovered ${errorCount || 'NO'} error${errorCount === 1 ? '' : 's'}.`,
  ];
}

function header(entry: FileEntry): string[] {
  const date = (time: Time | undefined, none = ''): string =>
    time === undefined ? none : formatTime(time).padStart(23);
  const lines = [
    `File Spec: ${entry}`,
    `File ID: ${formatFileId(entry.status)}`,
    `Owner UIC: ${formatOwner(entry.status)}`,
    `Protection:  ${entry.protection.map((access, at) => `${CATEGORIES[at]}: ${access}`).join(', ')}`,
    `Creation Date:   ${date(entry.created)}`,
    `Revision Date:   ${date(entry.revised)}, Number: ${entry.attributes.RVN ?? 1}`,
    `Expiration Date: ${date(entry.storedTime('EDT'), 'none specified')}`,
    `Backup Date:     ${date(entry.storedTime('BDT'), 'none posted')}`,
    'Contiguity Options:  none',
    'Performance Options: none',
    'Reliability Options: none',
    'Journaling Enabled:  none',
  ];
  return part('FILE HEADER', lines, []);
}

function attributes({ entry, layout, survey, definition }: Subject): string[] {
  const { ORG, RFM, RAT, MRS, FSZ, DEQ = 0, BKS, GBC = 0 } = layout.attributes;
  const format = definition.peek('RECORD').word('FORMAT') ?? '';
  const isSequential = ORG === 'SEQ';
  const { size } = entry.status;
  const hint = (count: number): string => (survey.isCounted ? `${count}` : '-1 (invalid)');
  const lines = [
    `File Organization: ${lowercase(definition.peek('FILE').word('ORGANIZATION') ?? '')}`,
    `Record Format: ${FORMAT_NAMES[format] ?? lowercase(format)}`,
    `Record Attributes:  ${CARRIAGE_NAMES[`${RAT}`] ?? ''} `,
    `Maximum Record Size: ${MRS}`,
    (isSequential || RFM === 'FIX') && `Longest Record: ${RFM === 'FIX' ? MRS : survey.longest}`,
    RFM === 'VFC' && `Fixed Control Size: ${FSZ ?? 2}`,
    `Blocks Allocated: ${entry.allocatedBlocks}, Default Extend Size: ${DEQ}`,
    isSequential
      ? `End-of-File VBN: ${Math.floor(size / 512) + 1}, Offset: %X'${hex(size % 512, 4)}'`
      : `Bucket Size: ${BKS}`,
    'File Monitoring: disabled',
    isSequential && `File Length Hint (Record Count):    ${hint(survey.records)}`,
    isSequential && `File Length Hint (Data Byte Count): ${hint(survey.bytes)}`,
    `Global Buffer Count  pre-V8.3: ${`${GBC}`.padStart(10)}`,
    'Global Buffer Count post-V8.3:          0',
    'Global Buffer Flags post-V8.3:       none',
  ];
  return part('RMS FILE ATTRIBUTES', lines, ['', '']);
}

function prolog({ layout, definition }: Subject): string[] {
  const { ORG, MRN, NOA, PVN = 1 } = layout.attributes;
  if (ORG === 'SEQ') return [];
  const extent = ORG === 'REL' ? `Maximum Record Number: ${MRN}` : `Number of Areas: ${NOA}`;
  const areas = definition
    .all('AREA')
    .flatMap((area) =>
      part(`AREA DESCRIPTOR #${area.number}`, [
        `Bucket Size: ${area.integer('BUCKET_SIZE')}`,
        `Default Extend Quantity: ${area.integer('EXTENSION')}`,
        `Total Allocation: ${area.integer('ALLOCATION')}`,
      ]),
    );
  return [...part('FIXED PROLOG', [extent, `Prolog Version: ${PVN}`], ['', '']), ...areas];
}

function keyDescriptor(key: Key, section: Section): string[] {
  const isPrimary = section.number === 0;
  const flag = (bit: number, name: string, attribute: string): string =>
    `\t(${bit})  KEY$V_${name.padEnd(11)}${Number(section.flag(attribute) ?? false)}`;
  const columns = (field: 0 | 1): string => key.segments.map((segment) => `${segment[field]}`.padStart(6)).join('');
  const [index, level, data] = ['INDEX_AREA', 'LEVEL1_INDEX_AREA', 'DATA_AREA'].map((name) => section.integer(name));
  return part(`KEY DESCRIPTOR #${section.number}`, [
    `Index Area: ${index}, Level 1 Index Area: ${level}, Data Area: ${data}`,
    'Key Flags:',
    flag(0, 'DUPKEYS', 'DUPLICATES'),
    !isPrimary && flag(1, 'CHGKEYS', 'CHANGES'),
    !isPrimary && flag(2, 'NULKEYS', 'NULL_KEY'),
    flag(3, 'IDX_COMPR', 'INDEX_COMPRESSION'),
    flag(6, 'KEY_COMPR', 'DATA_KEY_COMPRESSION'),
    isPrimary && flag(7, 'REC_COMPR', 'DATA_RECORD_COMPRESSION'),
    `Key Segments: ${key.segments.length}`,
    key.nullByte !== undefined && `Null Character: %X'${hex(key.nullByte, 2)}'`,
    `Key Size: ${keySize(key)}`,
    `Minimum Record Size: ${keyEnd(key)}`,
    `Segment Positions:  ${columns(0)}`,
    `Segment Sizes:      ${columns(1)}`,
    `Data Type: ${typeName(key.type)}`,
    `Name: "${section.word('NAME')}"`,
  ]);
}

function typeName(type: string): string {
  const [, descending, kind = '', size = ''] = /^(D?)(STRING|DECIMAL|BIN|INT)(\d?)$/.exec(type) ?? [];
  const integer = `${kind === 'BIN' ? 'unsigned' : 'signed'} ${INTEGER_NAMES[size]}`;
  return (descending ? 'descending ' : '') + (size ? integer : kind === 'STRING' ? 'string' : 'packed decimal');
}

function keyStatistics({ survey, definition }: Subject, number: number): string[] {
  const analysis = definition.peek('ANALYSIS_OF_KEY', number);
  const row = (label: string, name: string, unit = ''): string | false =>
    analysis.values.has(name) && `${label}:`.padEnd(36) + `${analysis.integer(name)}`.padStart(10) + unit;
  return part(`STATISTICS FOR KEY #${number}`, [
    survey.indexes[number]?.entries === 0 && 'This index is uninitialized - there are no records.',
    row('Count of Data Records', 'DATA_RECORD_COUNT'),
    row('Mean Length of Data Record', 'MEAN_DATA_LENGTH'),
    row('Mean Data Key Compression', 'DATA_KEY_COMPRESSION', '%'),
    row('Mean Data Record Compression', 'DATA_RECORD_COMPRESSION', '%'),
    row('Mean Length of Index Entry', 'MEAN_INDEX_LENGTH'),
    row('Mean Duplicates per SIDR', 'DUPLICATES_PER_SIDR'),
  ]);
}

/** BACKUP/LIST. */
import { CATEGORIES } from '../../files/protection.ts';
import { readTime } from '../../rms/native/time.ts';
import { hex } from '../../system/bytes.ts';
import { formatTime, type Time } from '../../system/time.ts';
import { type Items, SummaryItem } from '../save-set/format.ts';
import {
  blocksIn,
  Characteristic,
  decodeProtection,
  formatSavedName,
  type RecordAttributes,
  type SavedFile,
} from '../saved-file.ts';

export const LISTING_HEADING = 'Listing of save set(s)\n\n';
const SYSTEMS: Record<number, string> = { 1024: 'OpenVMS VAX', 2048: 'OpenVMS Alpha', 4096: 'OpenVMS I64' };
const ORGANIZATIONS = { SEQ: 'Sequential', REL: 'Relative', IDX: 'Indexed' };
const CARRIAGE_CONTROLS: Record<string, string> = { CR: 'Carriage return', FTN: 'Fortran', PRN: 'Print file format' };
const INDENT = ' '.repeat(22);

function formatUic(uic = 0): string {
  const octal = (value: number): string => value.toString(8).padStart(6, '0');
  return `[${octal(uic >>> 16)},${octal(uic & 0xffff)}]`;
}

function minuteOf(time: Time | undefined, otherwise = '<None specified>'): string {
  return time === undefined ? otherwise : formatTime(time).slice(0, 17);
}

export function formatSummary(summary: Items): string {
  const date = readTime(summary.bytes(SummaryItem.DATE));
  const system = SYSTEMS[summary.number(SummaryItem.SYSTEM) ?? 0] ?? 'OpenVMS';
  const cpu = summary.number(SummaryItem.CPU);
  const rows = {
    'Save set': summary.text(SummaryItem.NAME),
    'Written by': summary.text(SummaryItem.USER),
    UIC: formatUic(summary.number(SummaryItem.UIC)),
    Date: date && formatTime(date),
    Command: summary.text(SummaryItem.COMMAND),
    'Operating system': `${system} version ${summary.text(SummaryItem.SYSTEM_VERSION) ?? ''}`,
    'BACKUP version': summary.text(SummaryItem.BACKUP_VERSION),
    'CPU ID register': cpu === undefined ? undefined : hex(cpu),
    'Node name': summary.text(SummaryItem.NODE),
    'Written on': summary.text(SummaryItem.DRIVE),
    'Block size': summary.number(SummaryItem.BLOCK_SIZE),
    'Group size': summary.number(SummaryItem.GROUP_SIZE),
    'Buffer count': summary.number(SummaryItem.BUFFERS),
  };
  const lines = Object.entries(rows).map(([label, value]) => (value ? `${`${label}:`.padEnd(19)}${value}\n` : ''));
  return `${lines.join('')}\n`;
}

export function usedBlocks(file: SavedFile): number {
  return blocksIn(file.records?.size ?? 0);
}

/** A name that fills its column has a line to itself. */
function nameColumn(file: SavedFile, width: number): string {
  const name = formatSavedName(file);
  return name.length < width ? name.padEnd(width) : `${name}\n${' '.repeat(width)}`;
}

export function formatBrief(file: SavedFile): string {
  return `${nameColumn(file, 52)}${`${usedBlocks(file)}`.padStart(9)}  ${minuteOf(file.created)}\n`;
}

export function formatFull(file: SavedFile): string {
  const records = file.records as RecordAttributes;
  const size = `Size: ${`${usedBlocks(file)}`.padStart(7)}/${records.allocatedBlocks}`;
  const access = decodeProtection(file.protection ?? 0).map((letters, index) => `${CATEGORIES[index]}:${letters}`);
  const bucket = records.bucketSize > 0 ? `, maximum bucket size = ${records.bucketSize}` : '';
  const contiguous = file.characteristics & Characteristic.CONTIGUOUS ? ', Contiguous' : '';
  const bestTry = file.characteristics & Characteristic.BEST_TRY ? ', Contiguous-best-try' : '';
  const attributes = [CARRIAGE_CONTROLS[records.carriage], records.spansBlocks ? undefined : 'Non-spanned'];
  const lines = [
    `${nameColumn(file, INDENT.length)}${size.padEnd(24)}Created: ${minuteOf(file.created)}`,
    `${INDENT}Owner: ${formatUic(file.uic)}  Revised: ${minuteOf(file.revised)} (${file.revisions ?? 0})`,
    `${INDENT}${`File ID: (${file.fileId})`.padEnd(23)} Expires: ${minuteOf(file.expires)}`,
    `${INDENT}${' '.repeat(24)}Backup:  ${minuteOf(file.backedUp, '<No backup done>')}`,
    `  File protection:    ${access.join(', ')}`,
    `  File organization:  ${ORGANIZATIONS[records.organization]}`,
    `  File attributes:    Allocation = ${records.allocatedBlocks}, Extend = ${records.extension}${bucket}`,
    `${INDENT}Global Buffer Count = ${records.globalBuffers}${contiguous}${bestTry}`,
    `  Record format:      ${describeFormat(records)}`,
    `  Record attributes:  ${attributes.filter(Boolean).join(', ') || 'None'}`,
  ];
  return `${lines.join('\n')}\n\n`;
}

function describeFormat({ format, maximumSize, recordSize, controlSize }: RecordAttributes): string {
  if (format === 'FIX') return `Fixed length ${maximumSize || recordSize} byte records`;
  const names = {
    UDF: 'Undefined',
    VAR: 'Variable length',
    VFC: `VFC, ${controlSize} byte header`,
    STM: 'Stream',
    STMLF: 'Stream_LF',
    STMCR: 'Stream_CR',
  };
  return names[format] + (maximumSize > 0 ? `, maximum ${maximumSize} bytes` : '');
}

export function formatTotal(files: number, blocks: number): string {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
  return `\nTotal of ${counted(files, 'file')}, ${counted(blocks, 'block')}\nEnd of save set\n\n`;
}

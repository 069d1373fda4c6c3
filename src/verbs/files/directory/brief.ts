/** DIRECTORY's usual form: names in columns, or a line for each file with the facts that were asked for. */

import type { Command } from '../../../cld/command.ts';
import { BLOCK_SIZE, type FileEntry } from '../../../files/entry.ts';
import { formatOwner } from '../../../process/identity.ts';
import { formatFileId } from '../../../rms/header.ts';
import { formatTime } from '../../../system/time.ts';
import { formatSize } from '../../../system/units.ts';
import { displayWidth } from '../../../terminal/characters.ts';
import { DATES } from '../../../utility/criteria.ts';
import { aclLines } from '../../acl/text.ts';

/** Both methods give the lines that are now complete. */
export interface Appearance {
  add(entry: FileEntry, isFirstOfDirectory: boolean): string;
  endRow(): string;
}

type Field = (entry: FileEntry) => string;

const NAME_WIDTH = 19;
const SIZE_WIDTH = 10;
const OWNER_WIDTH = 31;
const FILE_ID_WIDTH = 22;
const DATE_WIDTH = 23;
const PROTECTION_WIDTH = 21;
/** Between columns that hold more than a name. */
const WIDE_GAP = 7;

export function sizesShown(command: Command): 'USED' | 'ALLOCATION' | 'ALL' | undefined {
  if (command.has('FULL') || command.has('SIZE.ALL')) return 'ALL';
  if (command.has('SIZE.ALLOCATION')) return command.has('SIZE.USED') ? 'ALL' : 'ALLOCATION';
  return command.has('SIZE') ? 'USED' : undefined;
}

export function formatBytes(blocks: number): string {
  return formatSize(blocks * BLOCK_SIZE);
}

export function formatDate(entry: FileEntry, keyword: string): string {
  const time = DATES[keyword]?.(entry);
  if (time !== undefined) return formatTime(time);
  return keyword === 'BACKUP' ? '<No backup recorded>' : '<None specified>';
}

/** Pads by what the screen shows, since a name in UTF-8 has more bytes than columns. */
export function padded(text: string, width: number): string {
  return text + ' '.repeat(Math.max(width - displayWidth(text), 0));
}

/** The name with the parts that /NOHEADING and /SELECT=FILE ask for. */
export function nameField(command: Command): Field {
  const parts = ['NODE', 'DEVICE', 'DIRECTORY', 'NAME', 'TYPE', 'VERSION'];
  const flags = parts.map((part) => command.flag(`SELECT.FILE.${part}`));
  if (flags.every((flag) => flag === undefined)) return command.has('HEADING') ? (entry) => entry.fileName : String;
  const isShown = flags.map((flag, index) => flag ?? (!flags.includes(true) && (index > 2 || !command.has('HEADING'))));
  return (entry) => {
    const [, device = '', directory = ''] = /^(.*?:)(.*)$/s.exec(entry.folderName) ?? [];
    const [, ...file] = /^(.*)(\.(?:\^.|[^.^])*)(;\d+)$/s.exec(entry.fileName) ?? [];
    return ['', device, directory, ...file].filter((_, index) => isShown[index]).join('');
  };
}

/** What follows the name, each with the width that it takes. */
function fieldsOf(command: Command, inBytes: boolean): [Field, number][] {
  const fields: [Field, number][] = [];
  const addPadded = (field: Field, width: number) => fields.push([(entry) => field(entry).padEnd(width), width]);
  if (command.has('FILE_ID')) addPadded((entry) => formatFileId(entry.status), FILE_ID_WIDTH);
  const sizes = sizesShown(command);
  const width = command.integer('WIDTH.SIZE') ?? SIZE_WIDTH;
  const inUnits = inBytes ? formatBytes : String;
  const size: Field = (entry) =>
    inUnits(sizes === 'ALLOCATION' ? entry.allocatedBlocks : entry.usedBlocks).padStart(width);
  if (sizes === 'ALL') addPadded((entry) => `${size(entry)}/${inUnits(entry.allocatedBlocks)}`, 2 * width + 1);
  else if (sizes) addPadded(size, width);
  const asksFor = (keyword: string): boolean => command.has(`DATE.${keyword}`) || command.has(`TIME.${keyword}`);
  const dates = Object.keys(DATES).filter((keyword) => asksFor('ALL') || asksFor(keyword));
  for (const keyword of dates) addPadded((entry) => formatDate(entry, keyword), DATE_WIDTH);
  const isSecurity = command.has('SECURITY');
  const ownerWidth = command.integer('WIDTH.OWNER') ?? OWNER_WIDTH;
  if (isSecurity || command.has('OWNER')) addPadded((entry) => cut(formatOwner(entry.status), ownerWidth), ownerWidth);
  if (isSecurity || command.has('PROTECTION')) fields.push([(entry) => `(${entry.protection})`, PROTECTION_WIDTH]);
  return fields;
}

function cut(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}|` : text;
}

export class BriefLayout implements Appearance {
  private readonly name: Field;
  private readonly fields: Field[];
  private readonly nameWidth: number;
  private readonly columns: number;
  private readonly gap: number;
  /** From the start of one column to the next. */
  private readonly stride: number;
  private readonly showsAcl: boolean;
  private row = '';
  private columnsUsed = 0;

  constructor(command: Command, displayWidth: number, inBytes: boolean) {
    const fields = fieldsOf(command, inBytes);
    const isPlain = fields.length === 0 && command.has('HEADING') && !command.has('ACL');
    this.showsAcl = command.has('ACL') || command.has('SECURITY');
    this.name = nameField(command);
    this.fields = fields.map(([field]) => field);
    this.nameWidth = command.integer('WIDTH.FILENAME') ?? NAME_WIDTH;
    this.gap = fields.length === 0 ? 1 : WIDE_GAP;
    this.stride = fields.reduce((sum, [, width]) => sum + 2 + width, this.nameWidth + this.gap);
    const wanted = command.has('HEADING') ? (command.integer('COLUMNS') ?? (isPlain ? 4 : 1)) : 1;
    this.columns = Math.max(Math.min(wanted, Math.floor((displayWidth + this.gap) / this.stride)), 1);
  }

  add(entry: FileEntry): string {
    const text = this.addName(entry);
    const entries = this.showsAcl ? aclLines(entry) : [];
    return entries.length > 0 ? `${text}${this.endRow()}${entries.join('\n')}\n` : text;
  }

  /** A long name takes several columns if it is alone, a line of its own if there is one column, and else is cut. */
  private addName(entry: FileEntry): string {
    const { nameWidth, columns, stride } = this;
    const facts = this.fields.map((field) => `  ${field(entry)}`).join('');
    const name = facts !== '' && columns > 1 ? cut(this.name(entry), nameWidth) : this.name(entry);
    const width = displayWidth(name);
    if (facts !== '' && width > nameWidth) return `${name}\n${' '.repeat(nameWidth)}${facts}\n`;
    const span = facts === '' ? Math.floor(width / stride) + 1 : 1;
    const before = this.columnsUsed + span > columns ? this.endRow() : '';
    const cell = padded(name, nameWidth) + facts;
    this.columnsUsed += span;
    this.row += this.columnsUsed < columns ? padded(cell, span * stride) : cell;
    return before + (this.columnsUsed < columns ? '' : this.endRow());
  }

  endRow(): string {
    const { row } = this;
    this.row = '';
    this.columnsUsed = 0;
    return row && `${row}\n`;
  }
}

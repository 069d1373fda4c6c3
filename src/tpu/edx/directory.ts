/**
 * EDX's directory listing, a line to a call. The first call brings the command; each reply's code says how to show its
 * line, and is the low word of the next request.
 */
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import { EDX } from '../../generated/messages/edx.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { Process } from '../../process/process.ts';
import { groupBy } from '../../system/group-by.ts';
import { formatTime } from '../../system/time.ts';
import { toText } from '../../system/values.ts';
import { decodeText } from '../../text/characters.ts';
import { parseEdxCommand } from './commands.ts';
import type { Reply, Report, Requests } from './reply.ts';

const FAMILY = 0x30000;
const START = 1;
const LINE = 2;
const TITLE = 3;
const HEADING = 4;
const FAILED = 7;
const NO_FILES = 8;
const LAST_LINE = 9;
const LAST_FILES = 11;
const TOTAL = 12;
const TAB = 20;
const WIDTH = 80;
const SIZE_COLUMN = 19;
const DATE_COLUMN = 29;

type Line = [code: number, text: string];

interface Columns {
  readonly size: boolean;
  readonly date: boolean;
}

function nameLines(entries: readonly FileEntry[]): string[] {
  const lines = [''];
  for (const { fileName } of entries) {
    const line = lines.pop() as string;
    const filled = line === '' ? '' : line.padEnd((Math.floor(line.length / TAB) + 1) * TAB);
    lines.push(...(filled && filled.length + fileName.length > WIDTH ? [line, fileName] : [filled + fileName]));
  }
  return lines;
}

function factLines(entry: FileEntry, { size, date }: Columns): string[] {
  const { fileName } = entry;
  const blocks = (size ? `${entry.usedBlocks}` : '').padStart(8).padEnd(DATE_COLUMN - SIZE_COLUMN);
  const facts = (blocks + (date ? formatTime(entry.created).slice(0, 17) : '')).trimEnd();
  return fileName.length < SIZE_COLUMN
    ? [fileName.padEnd(SIZE_COLUMN) + facts]
    : [fileName, ''.padEnd(SIZE_COLUMN) + facts];
}

function totals(entries: readonly FileEntry[], { size }: Columns): string {
  const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? '' : 's'}`;
  const blocks = entries.reduce((sum, entry) => sum + (size ? entry.usedBlocks : 0), 0);
  return `${counted(entries.length, 'file')}${size ? `, ${counted(blocks, 'block')}` : ''}.`;
}

function listing(title: string, entries: readonly FileEntry[], columns: Columns): Line[] {
  const folders = groupBy(entries, (entry) => entry.folderName);
  const parts = [...folders].flatMap(([folder, own]): Line[] => {
    const lines = columns.size || columns.date ? own.flatMap((entry) => factLines(entry, columns)) : nameLines(own);
    return [
      [HEADING, `Directory ${folder}`],
      ...lines.map((line, index): Line => [index === lines.length - 1 ? LAST_FILES : LINE, line]),
      [folders.size > 1 ? TOTAL : LAST_LINE, `Total of ${totals(own, columns)}`],
    ];
  });
  const grandTotal: Line = [LAST_LINE, `Grand total of ${folders.size} directories, ${totals(entries, columns)}`];
  return [[TITLE, title], ...parts, ...(folders.size > 1 ? [grandTotal] : [])];
}

export function directoryRequests({ files, symbols }: Process, report: Report): Requests {
  /** Backwards. */
  let lines: Line[] = [];
  const next = (): Reply => {
    const line = lines.pop();
    if (!line) throw EDX.SEQUENCE;
    return [line[0], decodeText(line[1])];
  };
  const start = (text: string): Reply => {
    lines = [];
    try {
      const command = parseEdxCommand(text);
      // The user's own DIR symbol says what a listing has by default.
      const habit = toText(symbols.get('DIR') ?? '');
      const columns = {
        size: command.flag('SIZE') ?? /\/SI/i.test(habit),
        date: command.flag('DATE') ?? /\/DA/i.test(habit),
      };
      const name = files.parse(command.value('FILES') ?? '', { default: '*.*;*' });
      lines = listing(`${name}`, [...name.search()], columns).reverse();
      return next();
    } catch (thrown) {
      const failure = fileCondition(thrown);
      if (failure.is(RMS.FNF)) return NO_FILES;
      report(failure);
      return FAILED;
    }
  };
  return Object.fromEntries(
    Array.from({ length: TOTAL + 1 }, (_, code) => [FAMILY + code, code <= START ? start : next]),
  );
}

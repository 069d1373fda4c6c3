/** RUNOFF, RUNOFF/CONTENTS and RUNOFF/INDEX. */
import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, type Status, worse } from '../../system/condition.ts';
import { now } from '../../system/time.ts';
import { attempt, nameOf, outputName, readText } from '../../utility/whole-files.ts';
import { writeLines } from '../../utility/write-lines.ts';
import { Document } from './document.ts';
import { contentsSource, decodeEntries, type Entry, encodeEntries, indexSource } from './intermediate.ts';
import { Reader } from './reader.ts';

const MAXIMUM_REQUIRES = 10;
const MAXIMUM_SHIFT = 150;
const HELP_WIDTH = 72;
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

/** The type of the output, by that of the source. Any other gives .MEM. */
const OUTPUT_TYPES: Record<string, string> = {
  RNB: 'BLB',
  RNC: 'CCO',
  RND: 'DOC',
  RNE: 'ERR',
  RNH: 'HLP',
  RNL: 'PLM',
  RNM: 'MAN',
  RNP: 'OPR',
  RNS: 'STD',
  RNT: 'MEC',
  RNX: 'MEX',
};

async function recordsOf(process: Process, name: FileName): Promise<string[]> {
  return (await readText(process, name, RUNOFF.OPENIN))
    .replace(/[\0\r\f]/g, '')
    .split('\n')
    .slice(0, -1);
}

function write(
  command: Command,
  process: Process,
  label: string,
  source: FileName,
  type: string,
  lines: string[],
): void {
  const name = outputName(process, command.value(label), type, nameOf(source), RUNOFF.OPENOUT);
  const written = writeLines(process, name, lines, RUNOFF.OPENOUT);
  if (command.has('LOG')) process.signal(RUNOFF.CREATED.with(written));
}

function substitutes(): Record<string, string> {
  const [YEAR = '', month, DAY = '', HOURS = '', MINUTES = '', SECONDS = ''] = new Date(now())
    .toISOString()
    .split(/\D/);
  const MONTH = MONTHS[Number(month) - 1] ?? '';
  const DATE = `${DAY} ${MONTH.slice(0, 3)} ${YEAR.slice(2)}`;
  return { DATE, TIME: `${HOURS}:${MINUTES}:${SECONDS}`, YEAR, MONTH, DAY, HOURS, MINUTES, SECONDS };
}

function newDocument(command: Command, type: string): Document {
  const distance = (label: string): number => {
    const value = command.has(label) ? (command.integer(label) ?? 0) : 0;
    if (value < 0 || value > MAXIMUM_SHIFT) throw RUNOFF.INM.with(`${value}`);
    return value;
  };
  const document = new Document({
    shift: distance('RIGHT'),
    drop: distance('DOWN'),
    underline: command.value('UNDERLINE_CHARACTER')?.charAt(0) || '_',
    backspaces: command.has('BACKSPACE'),
  });
  if (!command.has('BOLD')) document.flags.disabled.add('BOLDING');
  if (!command.has('UNDERLINE_CHARACTER')) document.flags.disabled.add('UNDERLINING');
  for (const [name, value] of Object.entries(substitutes())) document.flags.substitutes.set(name, value);
  if (type === 'RNH') {
    Object.assign(document.pages, { isPaging: false, width: HELP_WIDTH });
    document.settings.right = HELP_WIDTH;
  }
  return document;
}

async function format(command: Command, process: Process, source: FileName): Promise<Status> {
  const type = upcase(source.spec.type);
  const document = newDocument(command, type);
  const variants = command.values('VARIANT').flatMap((names) => upcase(names).split(/[\s,"]+/));
  const reader = new Reader(document, new Set(variants));
  let status = SS.NORMAL.status;

  const read = async (name: FileName, depth: number): Promise<void> => {
    for (const [index, record] of (await recordsOf(process, name)).entries()) {
      const report = (fault: Condition): void => {
        const place = RUNOFF.ATLINE.with(document.pages.label, index + 1, `${attempt(() => name.first()) ?? name}`);
        status = worse(status, process.signal(fault.cause ? fault : fault.because(place)));
      };
      const fault = reader.read(record);
      if (fault) report(fault);
      if (index % 256 === 0) await process.interrupts.checkpoint();
      const { required } = document;
      if (required === undefined) continue;
      document.required = undefined;
      if (depth >= MAXIMUM_REQUIRES) throw RUNOFF.RTD.with(required);
      const file = attempt(() => process.files.parse(required, { default: '.RNO' }));
      if (file && attempt(() => file.first())) await read(file, depth + 1);
      else report(RUNOFF.COR.with(required));
    }
  };

  await read(source, 0);
  document.filler.break();
  document.pages.end();
  if (command.has('OUTPUT'))
    write(command, process, 'OUTPUT', source, OUTPUT_TYPES[type] ?? 'MEM', document.pages.lines);
  if (command.has('INTERMEDIATE'))
    write(command, process, 'INTERMEDIATE', source, 'BRN', encodeEntries(document.entries));
  return status;
}

function sourcesOf(command: Command, process: Process, type: string): FileName[] {
  return command.values('FILES').map((spec) => process.streams.parse(spec, { default: type }, RUNOFF.OPENIN));
}

export const runoff: Utility = async (command, process) => {
  let status = SS.NORMAL.status;
  for (const source of sourcesOf(command, process, '.RNO'))
    status = worse(status, await format(command, process, source));
  return status;
};

/** All the intermediate files make one source, which is named after the first. */
async function derive(
  command: Command,
  process: Process,
  type: string,
  make: (entries: Entry[]) => string[],
): Promise<Status> {
  const sources = sourcesOf(command, process, '.BRN');
  let entries: Entry[] = [];
  for (const source of sources) {
    const more = decodeEntries(await recordsOf(process, source));
    if (!more) throw RUNOFF.NOTBRN.with(`${source}`);
    entries = entries.concat(more);
  }
  if (sources[0] && command.has('OUTPUT')) write(command, process, 'OUTPUT', sources[0], type, make(entries));
  return SS.NORMAL.status;
}

export const runoffContents: Utility = (command, process) =>
  derive(command, process, 'RNT', (entries) =>
    contentsSource(entries, {
      deepest: command.integer('DEEPEST_HEADER') ?? 6,
      showsNumbers: command.has('SECTION_NUMBERS'),
      pagedLevel: command.integer('PAGE_NUMBERS.LEVEL') ?? 6,
    }),
  );

export const runoffIndex: Utility = (command, process) => derive(command, process, 'RNX', indexSource);

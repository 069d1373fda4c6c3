/** EDIT/SUM, the SUMSLP batch editor. */
import type { Item } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import type { FileName } from '../../files/names/file-name.ts';
import type { FileSpec } from '../../files/names/spec.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SUM } from '../../generated/messages/sum.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { asCondition, type Condition, ERROR, INFORMATIONAL, shown } from '../../system/condition.ts';
import { type RecordOutput, readAllRecords } from '../../system/streams.ts';
import { formatTime, now, type Time } from '../../system/time.ts';
import { writeLines } from '../../utility/write-lines.ts';
import { applyEdits, type ResultLine, reachOf } from './merge.ts';
import { type Edit, parseScript, type Remark } from './script.ts';

const PAGE_LINES = 57;
const MARGIN = 16;

export const editSum: Utility = async (command, process) => {
  const item = command.items('INPUT')[0] as Item;
  const name = process.streams.parse(item.text, {}, SUM.OPENIN);
  const entry = process.streams.device(name) ? undefined : opening(name, () => name.find());
  const related = entry ? { ...process.files.parseSyntax(`${entry}`), ...entry.nameAndType } : undefined;
  const original = await readOriginal(process, name);
  const edits = (await readScripts(item, process, related)).flat();
  // VMS drops such an edit without a word, or copies the original a second time.
  const strays = edits.filter((edit) => reachOf(edit) > original.length);
  if (strays.length > 0) return strays.map((edit) => reportStray(process, edit))[0] as number;

  const outputName = (label: string, type?: string): FileName | undefined =>
    item.has(label)
      ? process.streams.parse(item.value(label) ?? '', { default: type, related }, SUM.OPENOUT)
      : undefined;
  const output = outputName('OUTPUT');
  const listName = outputName('LISTING', '.LIS');
  const listing = listName && new Listing(process.streams.openOutput(listName, SUM.OPENOUT), `${entry ?? name}`, entry);
  const lines: string[] = [];
  try {
    for (const event of applyEdits(original, edits)) {
      if ('text' in event) {
        lines.push(event.text);
        listing?.addLine(event);
      } else {
        for (const line of remarkLines(event, process)) (listing ?? process.streams.output).put(line);
      }
    }
  } finally {
    listing?.close();
  }
  if (output) writeLines(process, output, lines, SUM.OPENOUT);
  return shown(RMS.NORMAL.status);
};

/** As on VMS, the message for a missing file is only informational, and RMS's status is what is left. */
function opening<Result>(name: FileName, step: () => Result): Result {
  try {
    return explainFailure(SUM.OPENIN, name, step);
  } catch (thrown) {
    const failure = asCondition(thrown);
    const cause = failure.cause as Condition;
    throw failure.as(cause.is(RMS.FNF) ? INFORMATIONAL : ERROR).leaving(cause.status);
  }
}

async function readOriginal({ streams }: Process, name: FileName): Promise<string[]> {
  const input = streams.openInput(name, SUM.OPENIN);
  try {
    return await readAllRecords(input);
  } finally {
    input.close();
  }
}

/** Each name takes what it lacks from the one before, but for the type. A missing file is passed over. */
async function readScripts(item: Item, process: Process, input: FileSpec | undefined): Promise<Edit[][]> {
  const { streams } = process;
  const scripts: Edit[][] = [];
  const given = item.values('UPDATE');
  let related: FileSpec | string | undefined = input;
  for (const spec of given.length === 0 && item.has('UPDATE') ? [''] : given) {
    const name: FileName = streams.parse(spec, { default: '.UPD', related }, SUM.OPENIN);
    let title = `${spec}:.;`;
    try {
      if (!streams.device(name)) {
        related = `${name}`;
        title = `${opening(name, () => name.find())}`;
      }
    } catch (thrown) {
      if (!asCondition(thrown).cause?.is(RMS.FNF)) throw thrown;
      process.signal(asCondition(thrown));
      continue;
    }
    scripts.push(parseScript(await readUpdate(process, name), title));
  }
  return scripts;
}

/** Reads no further than the terminator: what follows it on SYS$INPUT is not ours. */
async function readUpdate({ streams }: Process, name: FileName): Promise<string[]> {
  const input = streams.openInput(name, SUM.OPENIN);
  const records: string[] = [];
  try {
    while (!records.at(-1)?.startsWith('/')) {
      const record = await explainFailure(SUM.READERR, name, () => input.read());
      if (record === null) break;
      records.push(record);
    }
    return records;
  } finally {
    input.close();
  }
}

function remarkLines({ condition, origins }: Remark, { messageParts }: Process): string[] {
  return [...condition.format(messageParts), ...origins.map(({ command, file }) => `${command}    ${file}`)];
}

function reportStray(process: Process, { command, file, line }: Edit): number {
  const status = process.signal(SUM.PASTEND);
  process.print(`${command}    ${file}, line ${line}`);
  return status;
}

class Listing {
  private count = 0;
  private readonly started = now();

  constructor(
    private readonly output: RecordOutput,
    private readonly title: string,
    private readonly entry: FileEntry | undefined,
  ) {}

  addLine({ text, label, margin }: ResultLine): void {
    this.put(`${margin.slice(0, MARGIN).padEnd(MARGIN)}${label.padStart(7)} ${text}`);
  }

  put(line: string): void {
    if (this.count % PAGE_LINES === 0) this.heading();
    this.count++;
    this.output.put(line);
  }

  close(): void {
    if (this.count === 0) this.heading();
    this.output.close();
  }

  private heading(): void {
    const dated = (time: Time, text: string): string => `${formatTime(time).slice(0, -3).padStart(80)}    ${text}`;
    const page = `${this.count / PAGE_LINES + 1}`.padStart(5);
    this.output.put(`\f${dated(this.started, `${'VAX-11 SUMSLP V01.00'.padEnd(36)}Page${page}`)}`);
    this.output.put(dated(this.entry?.created ?? this.started, this.title.padEnd(45)));
    this.output.put('');
  }
}

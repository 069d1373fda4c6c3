/** DIFFERENCES: finds the two files, compares them, and lists the result. */
import type { Command } from '../../cld/command.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { DIF } from '../../generated/messages/dif.ts';
import { DIFF } from '../../generated/messages/diff.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { blocksOf, recordsIn } from '../../rms/blocks.ts';
import { host } from '../../system/host.ts';
import { withListing } from '../../utility/listing.ts';
import { blaming, writeLines } from '../../utility/report.ts';
import { Input } from '../../utility/selection.ts';
import { findSections } from './comparison.ts';
import { echoChangeBar, echoQualifiers, type Options, readOptions } from './options.ts';
import { type Comparison, Presentation } from './presentation.ts';
import { commentPattern, Text } from './text.ts';

/** About what a record costs in memory besides its bytes, with its share of the sections. */
const RECORD_OVERHEAD = 100;
/** Files below this size need no look at how much memory there is. */
const SURELY_FITS = 1 << 26;

export const differences: Utility = async (command, process) => {
  const options = readOptions(command, process);
  const [masterInput, revisionInput] = findInputs(command, process);
  const master = await load(process, masterInput, options);
  const revision = await load(process, revisionInput, options);
  const comparison = await compare(process, master, revision, options);

  const isToFile = command.has('OUTPUT') || command.has('SLP');
  const spec = isToFile ? (command.value('OUTPUT') ?? '') : 'SYS$OUTPUT';
  const name = process.streams.parse(spec, { default: '.DIF', related: masterInput.entry?.nameAndType }, DIFF.OPENOUT);
  await withListing(command, process, name, DIFF, async (listing) => {
    const layout = new Presentation(comparison, options, options.width ?? listing.width);
    if (command.has('SLP')) return writeLines(process, listing, layout.slp());
    const { changeBars, merged } = options;
    const outputName = `${(name.isOnDisk && name.first()) || name}`;
    const echoed = { ...options, merged: merged && comparison.isAborted ? 0 : merged };
    const trailer = layout.trailer([
      ['DIFFERENCES ', ...echoQualifiers(command, echoed, outputName)],
      [master.name, ...echoChangeBar(changeBars.master)],
      [revision.name, ...echoChangeBar(changeBars.revision)],
    ]);
    for (const lines of [layout.lines(), trailer]) await writeLines(process, listing, lines);
  });
  if (comparison.isAborted) return DIF.MAXDIF.status;
  return (comparison.sections.length > 0 ? DIF.FILAREDIF : DIF.SAMEFILE).status;
};

/** The second file takes what it lacks from the first. If it is left out, it is the first's next lower version. */
function findInputs(command: Command, process: Process): [master: Input, revision: Input] {
  const { streams } = process;
  const inputFor = (name: FileName): Input => {
    const entry = streams.device(name) ? undefined : explainFailure(DIFF.OPENIN, name, () => name.find());
    return new Input(process, undefined, name, entry);
  };
  const name = streams.parse(command.required('MASTER_FILE'), {}, DIFF.OPENIN);
  if (name.isWild) throw DIFF.NOWILD;
  const master = inputFor(name);
  const { entry } = master;
  const second = command.value('REVISION_FILE');
  if (second !== undefined) {
    const related = entry && { ...process.files.parseSyntax(entry.folderName), ...entry.nameAndType };
    return [master, inputFor(streams.parse(second, { related }, DIFF.OPENIN))];
  }
  const older = entry?.predecessor;
  if (!older) throw DIF.NOLOWVER.with(`${master}`);
  return [master, new Input(process, undefined, name, older)];
}

async function load({ interrupts }: Process, input: Input, options: Options): Promise<Text> {
  const { ignored: keywords, headerLength, delimiters } = options;
  const comment = keywords.has('COMMENTS')
    ? commentPattern(delimiters, input.entry?.nameAndType.type ?? '')
    : undefined;
  const text = new Text(`${input}`, { keywords, headerLength, comment });
  const copies = keywords.size > 0 ? 2 : 1;
  interrupts.progress = () => `Reading ${input}: ${text.records.length} records`;
  await blaming(DIFF.READERR, input, async () => {
    let bytes = 0;
    checkRoom(input, input.entry?.status.size ?? 0);
    for await (const block of blocksOf(input.open(DIFF.OPENIN))) {
      for (const record of recordsIn(block)) text.add(record);
      bytes += block.length;
      checkRoom(input, copies * (bytes + text.records.length * RECORD_OVERHEAD));
      await interrupts.checkpoint();
    }
  });
  return text;
}

/** Both files are held in memory, and each may have a third of Node's heap. */
function checkRoom(input: Input, needed: number): void {
  if (needed < SURELY_FITS || needed < host.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit / 3) return;
  throw DIFF.READERR.with(`${input}`).because(SS.INSFMEM);
}

async function compare({ interrupts }: Process, master: Text, revision: Text, options: Options): Promise<Comparison> {
  const comparison: Comparison = { master, revision, sections: [], records: 0, isAborted: false };
  const { sections } = comparison;
  interrupts.progress = () => `Comparing ${master.name}: ${sections.length} difference sections found`;
  for (const section of findSections(master.compared, revision.compared, options)) {
    const pause = interrupts.checkpoint();
    if (pause) await pause;
    if (!section) continue;
    const spans = [section.master, section.revision];
    const length = Math.max(...spans.map(({ start, end }) => end - start));
    const room = options.maximum - comparison.records;
    sections.push(section);
    comparison.records += Math.min(length, room);
    if (length < room) continue;
    // VMS stops while it is still reading ahead, and lists all that it has read of both files.
    for (const span of spans) span.end = span.start + room;
    comparison.isAborted = true;
    break;
  }
  return comparison;
}

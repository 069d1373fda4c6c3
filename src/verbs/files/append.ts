import type { Command } from '../../cld/command.ts';
import type { FileEntry } from '../../files/entry.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { FileName } from '../../files/names/file-name.ts';
import { parseProtection } from '../../files/protection.ts';
import { claimFile } from '../../files/sharing.ts';
import { fileStatus, isSameFile } from '../../files/status.ts';
import { APPEND } from '../../generated/messages/append.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import type { Utility } from '../../process/utility.ts';
import { openRecords } from '../../rms/open.ts';
import { Selection } from '../../utility/selection.ts';
import { inheritFromInput } from './copy.ts';
import { countedIn } from './messages.ts';
import { OutputName } from './output-name.ts';
import { Source } from './transfer.ts';

export const append: Utility = async (command, process) => {
  const outputName = new OutputName(process, command.required('OUTPUT'), APPEND.OPENOUT);
  // The first input completes the output's name, unless wildcards ask for each to do so.
  let sharedName: FileName | undefined;
  const selection = new Selection(command, process, {
    notFound: APPEND.OPENIN,
    question: (input) => `APPEND ${input} to ${sharedName ?? outputName.for(input)} ?`,
  });
  for await (const input of selection) {
    const name = sharedName ?? outputName.for(input);
    if (!outputName.isForEach) sharedName = name;
    const isNew = name.isOnDisk && !name.first();
    const step = isNew && command.has('NEW_VERSION') ? startFile : addToFile;
    const run = (work: typeof step) =>
      Source.with(process, input, APPEND, (source) => work(command, process, source, name));
    const isDone = await selection.attempt(APPEND.WRITEERR, name, () =>
      run(step).catch((thrown) => {
        // Another process has made the file meanwhile.
        if (step === startFile && fileCondition(thrown).is(RMS.FEX)) return run(addToFile);
        throw thrown;
      }),
    );
    if (!isDone && sharedName && isNew && step === addToFile) break;
  }
  return selection.status ?? SS.NORMAL.status;
};

async function startFile(command: Command, process: Process, source: Source, name: FileName): Promise<void> {
  const { input } = source;
  const protection = parseProtection(command.values('PROTECTION'));
  const draft = explainFailure(APPEND.OPENOUT, name, () => name.create({ mustBeFirst: true }));
  try {
    if (input.entry?.status.isFile()) inheritFromInput(process, draft, input.entry, false);
    draft.protect(protection);
    claimFile(draft.descriptor, true, 'READ');
    // An input that is no file cannot be read again, so the name is made sure of first.
    const early = input.entry?.status.isFile() ? undefined : draft.commit();
    const { unit, count } = await source.copyTo(draft);
    const entry = early ?? draft.commit();
    process.signal(APPEND.CREATED.with(`${entry}`));
    if (command.has('LOG')) process.signal(countedIn(unit, APPEND).COPIED.with(`${input}`, `${entry}`, count));
  } finally {
    draft.discard();
  }
}

async function addToFile(command: Command, process: Process, source: Source, name: FileName): Promise<void> {
  const { streams } = process;
  const entry = streams.device(name) ? undefined : explainFailure(APPEND.OPENOUT, name, () => name.find());
  const { unit, count } = await (entry
    ? addExclusively(source, entry)
    : source.copyRecords(streams.openOutput(name, APPEND.OPENOUT)));
  if (command.has('LOG'))
    process.signal(countedIn(unit, APPEND).APPENDED.with(`${source.input}`, `${entry ?? name}`, count));
}

/** Nobody else may be writing the file, and it cannot be its own input. */
async function addExclusively(source: Source, entry: FileEntry) {
  const { input } = source;
  if (isSameFile(input.entry?.status, fileStatus(entry.path))) throw APPEND.OPENIN.with(`${input}`).because(RMS.FLK);
  const opening = <Result>(step: () => Result): Result => explainFailure(APPEND.OPENOUT, `${entry}`, step);
  if ((entry.attributes.ORG ?? 'SEQ') !== 'SEQ') throw APPEND.OPENOUT.with(`${entry}`).because(RMS.IOP);
  const target = opening(() => openRecords(entry, { writes: true, share: 'READ', isVariable: true }));
  return source.appendTo(target, entry.currentPath);
}

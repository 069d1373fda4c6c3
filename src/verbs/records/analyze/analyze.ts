/** ANALYZE/RMS_FILE. */

import type { Command } from '../../../cld/command.ts';
import { compress, upcaseUnquoted } from '../../../cld/scanner.ts';
import type { FileEntry } from '../../../files/entry.ts';
import { ANALYZE } from '../../../generated/messages/analyze.ts';
import { ANLRMS } from '../../../generated/messages/anlrms.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Process } from '../../../process/process.ts';
import type { Utility } from '../../../process/utility.ts';
import { layoutOfEntry } from '../../../rms/fdl/structure.ts';
import type { FileStructure } from '../../../rms/keyed/record-file.ts';
import { Condition, type Status, shown, worse } from '../../../system/condition.ts';
import { NULL_DEVICE, type RecordOutput } from '../../../system/streams.ts';
import { formatTime, now } from '../../../system/time.ts';
import { Selection } from '../../../utility/selection.ts';
import { describe } from './describe.ts';
import { reportLines, type Subject } from './report.ts';
import { Survey } from './survey.ts';

const TITLES = { CHECK: 'Check RMS File Integrity', STATISTICS: 'RMS File Statistics', SUMMARY: 'Summary of RMS File' };
const PAGE_LINES = 55;

export const analyzeRmsFile: Utility = async (command, process) => {
  const selection = new Selection(command, process, {
    notFound: ANALYZE.OPENIN,
    default: '.DAT',
    diskOnly: true,
    skipsDirectories: false,
  });
  let status: Status = ANLRMS.OK.status;
  let output: RecordOutput | undefined;
  try {
    for await (const { file } of selection) {
      await selection.attempt(ANALYZE.OPENIN, file, async () => {
        const subject = await examine(process, file);
        const { errorCount } = subject.survey;
        if (command.has('FDL') && errorCount > 0) throw RMS.PLG;
        output ??= openOutput(command, process, file);
        if (command.has('FDL')) {
          for (const line of subject.definition.lines('analysis')) output.put(line);
        } else {
          status = worse(report(command, process, subject, output), status);
        }
      });
      // One definition is all that a file can hold.
      if (command.has('FDL')) break;
    }
  } finally {
    output?.close();
  }
  return selection.status ?? shown(status);
};

async function examine(process: Process, entry: FileEntry): Promise<Subject> {
  const layout = layoutOrBytes(entry);
  const survey = await Survey.of(process, entry, layout);
  return { entry, layout, survey, definition: describe(entry, layout, survey) };
}

/** A file too damaged to describe itself is still reported on. */
function layoutOrBytes(entry: FileEntry): FileStructure {
  try {
    return layoutOfEntry(entry);
  } catch (thrown) {
    if (!(thrown instanceof Condition && (thrown.is(RMS.PLG) || thrown.is(RMS.CHK)))) throw thrown;
    return { attributes: { ORG: 'SEQ', RFM: 'UDF', RAT: '', MRS: 0 }, keys: [], fdl: '' };
  }
}

function openOutput(command: Command, { streams }: Process, { nameAndType }: FileEntry): RecordOutput {
  if (command.flag('OUTPUT') === false) return NULL_DEVICE;
  const spec = command.value('OUTPUT') ?? (command.has('FDL') ? '' : 'SYS$OUTPUT');
  const defaults = { default: command.has('FDL') ? '.FDL' : '.ANL', related: nameAndType };
  return streams.openOutput(streams.parse(spec, defaults, ANALYZE.OPENOUT), ANALYZE.OPENOUT);
}

function report(command: Command, process: Process, subject: Subject, output: RecordOutput): Status {
  const { entry, survey } = subject;
  const kind = (command.lastOf(Object.keys(TITLES)) ?? 'CHECK') as keyof typeof TITLES;
  for (const [at, line] of reportLines(subject, kind === 'STATISTICS').entries()) {
    if (at % PAGE_LINES === 0) {
      const heading = `${TITLES[kind].padEnd(45)}${formatTime(now()).padStart(23)}   Page ${at / PAGE_LINES + 1}`;
      output.write(`\n${heading}\n${entry}\n\n\n`);
    }
    output.put(line);
  }
  const isAside = command.value('OUTPUT') !== undefined || command.flag('OUTPUT') === false;
  const status = isAside ? process.signal(ANLRMS.ERRORS.with(`${entry}`, survey.errorCount)) : ANLRMS.OK.status;
  output.write(
    `\n\n${command.verb}${command.rest.startsWith('/') ? '' : ' '}${upcaseUnquoted(compress(command.rest))}\n`,
  );
  return survey.errorCount > 0 ? ANLRMS.ERRORCOUNT.status : status;
}

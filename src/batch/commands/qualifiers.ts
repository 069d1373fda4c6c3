/** The qualifiers that describe a job, which SUBMIT, PRINT and SET ENTRY share. */
import type { Command, Entities } from '../../cld/command.ts';
import { joinPath } from '../../files/names/names.ts';
import { NULL_DEVICE_NAME } from '../../files/names/spec.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { deadlineOf } from '../../process/deadline.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { parseDelta } from '../../system/time.ts';
import { parseInteger } from '../../system/values.ts';
import type { Messages } from '../messages.ts';
import { type Entry, type JobFile, logNameOf } from '../model.ts';
import { withWorkingSet } from '../profile.ts';

const MAXIMUM_PARAMETERS = 8;
const MAXIMUM_JOB_NAME = 39;
const MAXIMUM_TEXT = 255;

/** A command's qualifiers, checked. Each method gives undefined for one that was not written, or that the verb lacks. */
export class Qualifiers {
  constructor(
    private readonly command: Entities,
    private readonly messages: Messages,
  ) {}

  flag(label: string): boolean | undefined {
    return this.command.defines(label) ? this.command.flag(label) : undefined;
  }

  text(label: string, longest = MAXIMUM_TEXT): string | undefined {
    const text = this.flag(label) ? this.command.value(label) : undefined;
    if (text !== undefined && text.length > longest) this.refuse(label, text);
    return text;
  }

  number(label: string, least: number, most: number): number | undefined {
    const text = this.text(label);
    if (text === undefined) return undefined;
    const number = parseInteger(text);
    return number !== undefined && number >= least && number <= most ? number : this.refuse(label, text);
  }

  /** Zero for INFINITE, and undefined for NONE too. */
  cpuTime(label: string): number | undefined {
    const text = this.text(label);
    if (text === undefined || text === 'NONE') return undefined;
    return text === 'INFINITE' ? 0 : (parseDelta(text) ?? this.refuse(label, text));
  }

  refuse(label: string, text: string): never {
    throw this.messages.INVQUAVAL.with(text, label);
  }
}

/** An entry with the changes that a command asks for. The queue of /PRINTER is left to the caller. */
export function withQualifiers(before: Entry, command: Command, process: Process, messages: Messages): Entry {
  const given = new Qualifiers(command, messages);
  const entry = { ...before };
  const name = given.text('NAME', MAXIMUM_JOB_NAME);
  if (name !== undefined && !/^[ -~\x80-\xff]+$/.test(name)) given.refuse('NAME', name);
  entry.name = name ?? entry.name;
  entry.priority = given.number('PRIORITY', 0, 255) ?? entry.priority;
  entry.jobCopies = given.number('JOB_COUNT', 1, 255) ?? entry.jobCopies;
  entry.isHeld = given.flag('HOLD') ?? entry.isHeld;
  entry.notifies = given.flag('NOTIFY') ?? entry.notifies;
  entry.isRestartable = given.flag('RESTART') ?? entry.isRestartable;
  entry.keepsLog = given.flag('KEEP') ?? entry.keepsLog;
  entry.workingSet = withWorkingSet(entry.workingSet, command);
  if (given.flag('NOTE') !== undefined) entry.note = given.text('NOTE');
  if (given.flag('CPUTIME') !== undefined) entry.cpuLimit = given.cpuTime('CPUTIME');
  if (given.flag('AFTER') !== undefined) entry.after = hostTime(command, 'AFTER');
  if (given.flag('RETAIN') !== undefined) entry.retain = retention(command);
  if (given.flag('PARAMETERS') !== undefined) {
    entry.parameters = command.values('PARAMETERS');
    const bad = entry.parameters.find((text, index) => index >= MAXIMUM_PARAMETERS || text.length > MAXIMUM_TEXT);
    if (bad !== undefined) given.refuse('PARAMETERS', bad);
  }
  const logs = given.flag('LOG_FILE');
  const logSpec = logs && command.value('LOG_FILE');
  if (logs !== undefined) entry.log = logs && (logSpec ? logFile(logSpec, entry, process, messages) : undefined);
  return entry;
}

/** The qualifiers that may follow one file. */
export function withFileQualifiers(file: JobFile, item: Entities, messages: Messages): JobFile {
  const given = new Qualifiers(item, messages);
  return {
    ...file,
    deletes: given.flag('DELETE') ?? file.deletes,
    copies: given.number('COPIES', 1, 255) ?? file.copies,
    hasHeader: given.flag('HEADER') ?? file.hasHeader,
    isDoubleSpaced: given.flag('SPACE') ?? file.isDoubleSpaced,
    passesAll: given.flag('PASSALL') ?? file.passesAll,
    pages: given.flag('PAGES') ? pageRange(item.values('PAGES'), given) : file.pages,
  };
}

/** `last`, `(first,last)` or `(first,"")`. */
function pageRange(values: string[], given: Qualifiers): JobFile['pages'] {
  const [last, first = 1] = values.map((text) => (text === '' ? undefined : (parseInteger(text) ?? 0))).reverse();
  if (values.length > 2 || first < 1 || (last ?? first) < first) given.refuse('PAGES', values.join());
  return { first, last };
}

function hostTime(command: Command, label: string): number | undefined {
  const time = command.time(label);
  return time === undefined ? undefined : deadlineOf(time);
}

function retention(command: Command): Entry['retain'] {
  const word = command.value('RETAIN');
  if (word !== 'UNTIL') return word === 'ALWAYS' || word === 'ERROR' ? word : undefined;
  const typed = command.parsedValues('RETAIN.UNTIL')[0]?.typed.replaceAll('"', '') ?? '';
  // A time with nothing but a delta counts from the job's end.
  const span = typed.startsWith('+') ? parseDelta(typed) : undefined;
  return span === undefined ? { until: hostTime(command, 'RETAIN.UNTIL') ?? 0 } : { span };
}

/** The job will not have its submitter's logical names, so they are translated now. */
function logFile(spec: string, entry: Entry, { files, streams }: Process, { OPENOUT }: Messages): Entry['log'] {
  const name = streams.parse(spec, { default: `SYS$LOGIN:${logNameOf(entry)}.LOG` }, OPENOUT);
  if (name.spec.device === NULL_DEVICE_NAME) return false;
  return explainFailure(OPENOUT, name, () => {
    if (streams.device(name)) throw RMS.DEV;
    const { folder, hostName } = name.destination();
    return { spec: files.format(name.spec, false), path: joinPath(folder.path, hostName) };
  });
}

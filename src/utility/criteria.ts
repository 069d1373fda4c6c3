/** The qualifiers that choose among the files found: by date, by owner and by name. */
import type { Entities } from '../cld/command.ts';
import type { FileEntry } from '../files/entry.ts';
import { matchesDirectory } from '../files/names/folder.ts';
import { nameMatcher, unescapeName } from '../files/names/names.ts';
import { absoluteNames } from '../files/names/spec.ts';
import { CLI } from '../generated/messages/cli.ts';
import { currentOwner, parseOwner } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { fromHostTime, parseTime, type Time } from '../system/time.ts';

export type FileTest = (entry: FileEntry) => boolean;

/** The dates of a file, by the qualifiers and keywords that name them. */
export const DATES: Record<string, (entry: FileEntry) => Time | undefined> = {
  CREATED: (entry) => entry.created,
  MODIFIED: (entry) => entry.revised,
  EXPIRED: (entry) => entry.storedTime('EDT'),
  BACKUP: (entry) => entry.storedTime('BDT'),
  ACCESSED: (entry) => fromHostTime(entry.status.atimeMs),
  ATTRIBUTES: (entry) => fromHostTime(entry.status.ctimeMs),
  DATA_MODIFIED: (entry) => entry.revised,
};

/** Whether a verb defines a qualifier and the command has it. */
export function isGiven(qualifiers: Entities, label: string): boolean {
  return qualifiers.defines(label) && qualifiers.has(label);
}

export function criteria(qualifiers: Entities, process: Process): FileTest {
  const tests: FileTest[] = [];
  if (isGiven(qualifiers, 'EXCLUDE')) {
    const patterns = qualifiers.values('EXCLUDE').map((spec) => specTest(spec, process));
    tests.push((entry) => !patterns.some((matches) => matches(entry)));
  }
  const basis = ['MODIFIED', 'EXPIRED', 'BACKUP'].find((label) => namesDate(qualifiers, label)) ?? 'CREATED';
  // A date that was never set is earlier than any.
  const date = (entry: FileEntry): Time => DATES[basis]?.(entry) ?? Number.NEGATIVE_INFINITY;
  if (isGiven(qualifiers, 'SINCE') && qualifiers.value('SINCE') === 'BACKUP') {
    tests.push((entry) => date(entry) > (entry.storedTime('BDT') ?? Number.NEGATIVE_INFINITY));
  } else if (isGiven(qualifiers, 'SINCE')) {
    const since = timeOf(process, qualifiers.value('SINCE'));
    tests.push((entry) => date(entry) >= since);
  }
  if (isGiven(qualifiers, 'BEFORE')) {
    const before = timeOf(process, qualifiers.value('BEFORE'));
    tests.push((entry) => date(entry) < before);
  }
  if (isGiven(qualifiers, 'BY_OWNER')) {
    tests.push(ownerTest(qualifiers.value('BY_OWNER')));
  }
  return (entry) => tests.every((test) => test(entry));
}

/** SET FILE has a /BACKUP with another meaning, under a label of its own. */
function namesDate(qualifiers: Entities, label: string): boolean {
  return isGiven(qualifiers, label) && qualifiers.written(label)?.definition.label === undefined;
}

/** A user's files whatever their group, or with `[group,*]` a whole group's. */
function ownerTest(uic: string | undefined): FileTest {
  if (uic === undefined || !/,\*[\]>]$/.test(uic)) {
    const { uid } = uic === undefined ? currentOwner() : parseOwner(uic);
    return (entry) => entry.status.uid === uid;
  }
  const gid = uic[1] === '*' ? undefined : parseOwner(uic.replace('*', '0')).gid;
  return (entry) => gid === undefined || entry.status.gid === gid;
}

export function timeOf(process: Process, text = 'TODAY'): Time {
  const time = process.timeOfEvent(text) ?? parseTime(text);
  if (time === undefined) throw CLI.IVATIME.at(text);
  return time;
}

/** Whether a file fits a specification in which every field that is left out fits anything. */
function specTest(text: string, { files }: Process): FileTest {
  const { directory, name = '*', type = '*', version } = files.parseSyntax(text);
  const place = directory && absoluteNames(directory, files.defaultDirectory);
  const matchesName = nameMatcher(name);
  const matchesType = nameMatcher(type);
  return (entry) => {
    const own = entry.nameAndType;
    if (!matchesName(unescapeName(own.name)) || !matchesType(unescapeName(own.type))) return false;
    if (place && !matchesDirectory(entry.folder.directory, place)) return false;
    if (!version || version === '*' || !entry.versions) return true;
    return entry.versions.select(version)[0]?.number === entry.version;
  };
}

/** What /ACL and its fellow qualifiers do to a file's list, for each SET command that has them. */
import type { Command } from '../../cld/command.ts';
import { readAcl, writeAcl } from '../../files/acl/file-acl.ts';
import { type Ace, isPropagated } from '../../files/acl/translation.ts';
import { FileEntry } from '../../files/entry.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SET } from '../../generated/messages/set.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { type Condition, INFORMATIONAL } from '../../system/condition.ts';
import { parseAces } from './parse.ts';
import { aceIdentity, formatAce } from './text.ts';

interface Reporter {
  report(condition: Condition): void;
}

/** The file of /LIKE. */
export function modelOf(command: Command, process: Process): FileEntry | undefined {
  if (!command.defines('LIKE') || !command.has('LIKE')) return undefined;
  const name = process.streams.parse(command.required('LIKE.NAME'), {}, SET.READERR);
  return explainFailure(SET.READERR, name, () => name.find());
}

/** Undefined if the command asks for no change. A faulty entry is thrown before any file is touched. */
export function aclChange(command: Command, process: Process): ((file: FileEntry, to: Reporter) => void) | undefined {
  const has = (label: string): boolean => command.defines(label) && command.has(label);
  const acesOf = (label: string): Ace[] => (has(label) ? command.values(label).flatMap(parseAces) : []);
  if (!['ACL', 'DEFAULT', 'DELETE', 'LIKE', 'NEW'].some(has)) return undefined;
  const given = acesOf('ACL');
  const replacements = acesOf('REPLACE');
  const [after] = acesOf('AFTER');
  if (given.length === 0 && (has('REPLACE') || has('AFTER'))) throw CLI.VALREQ.at('ACL');
  const model = modelOf(command, process);
  const clearsAll = has('NEW') || has('DELETE.ALL');
  const clears = has('LIKE') || has('DEFAULT') || (has('DELETE') && given.length === 0);
  return (file, reporter) => {
    const { aces, mode } = readAcl(file);
    let list = aces.filter(({ options }) => !clearsAll && (!clears || options.includes('PROTECTED')));
    const placeOf = (wanted: Ace): number => {
      const at = list.findIndex((ace) => aceIdentity(ace) === aceIdentity(wanted));
      if (at < 0) throw SET.NOSUCHACE.with(`${file}`, formatAce(wanted));
      return at;
    };
    const insert = (added: readonly Ace[], at: number): void => {
      const identities = new Set(added.map(aceIdentity));
      const kept = (part: Ace[]): Ace[] => part.filter((ace) => !identities.has(aceIdentity(ace)));
      list = [...kept(list.slice(0, at)), ...added, ...kept(list.slice(at))];
    };
    if (model) insert(readAcl(model).aces.filter(isPropagated), list.length);
    if (has('DEFAULT')) insert(inheritance(file, process), list.length);
    if (has('REPLACE') || (has('DELETE') && !clearsAll)) {
      const places = given.map(placeOf);
      list = list.filter((_, at) => !places.includes(at));
      insert(replacements, Math.min(...places));
    } else {
      insert(given, after ? placeOf(after) + 1 : 0);
    }
    applyAcl(file, list, mode, reporter);
  };
}

/** What a file would get if it were made in its directory now. */
function inheritance({ folder, isDirectory }: FileEntry, { files }: Process): Ace[] {
  const { aces } = readAcl(new FileEntry(files, folder, '.'));
  if (isDirectory) return aces.filter(isPropagated);
  const defaults = aces.filter(({ options }) => options.includes('DEFAULT'));
  return defaults.map((ace) => ({ ...ace, options: ace.options.filter((option) => option !== 'DEFAULT') }));
}

/** Sets the list, and tells of each entry that the host will not enforce in full. */
export function applyAcl(file: FileEntry, aces: readonly Ace[], mode: number, reporter: Reporter): void {
  for (const [ace, { reason, isSafe }] of writeAcl(file, aces, mode)) {
    const message = SET.NOTENFORCED.with(`${file}`, formatAce(ace), reason);
    reporter.report(isSafe ? message.as(INFORMATIONAL) : message);
  }
  const isNarrowed = readAcl(file).aces.map(formatAce).join() !== aces.map(formatAce).join();
  if (isNarrowed) reporter.report(SET.NARROWED.with(`${file}`));
}

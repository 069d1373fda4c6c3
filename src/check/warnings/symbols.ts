/** Warnings about symbols: those that have no value, and those whose value is not taken. */
import { FILE_TYPES, typeOf } from '../../cld/definition.ts';
import type { Site } from '../../dcl/substitution.ts';
import { upcase } from '../../system/bytes.ts';
import { spanAt } from '../../system/span.ts';
import { type Name, namesIn } from '../model/names.ts';
import type { ProcedureCommand } from '../model/procedure.ts';
import type { Statement } from '../model/statement.ts';
import { isOneSlipApart } from '../spelling.ts';
import type { Subject } from './rule.ts';

const PARAMETER = /^P[1-8]$/;

/** With more unknown symbols than this, a procedure evidently runs among the symbols of another. */
const MOST_UNSET = 2;
const MOST_COMPARISONS = 1_000_000;

export function findUnsetSymbols(subject: Subject): void {
  const { model, symbols, warn } = subject;
  const firstUses = new Map<string, [ProcedureCommand, Name]>();
  for (const command of model.commands) {
    for (const use of namesIn(command.analysis)) {
      const { role, name } = use;
      // A name with a dollar sign is the system's, or a product's.
      if (role !== 'symbol' || symbols.assigned.has(name) || PARAMETER.test(name) || name.includes('$')) continue;
      if (firstUses.has(name) || symbols.mayBeSet(name) || isVerb(use, command)) continue;
      if (command.analysis.faults.length === 0) firstUses.set(name, [command, use]);
    }
  }
  if (firstUses.size === 0) return;
  const standsAlone =
    firstUses.size <= MOST_UNSET &&
    !model.commands.some(({ analysis }) => analysis.sites.some((site) => isOptional(site, subject))) &&
    !model.commands.some(({ analysis }) => analysis.statements.some((each) => involvesOthers(each, subject)));
  const unread = [...symbols.assigned.keys()].filter((name) => !symbols.read.has(name));
  const seeksSlips = firstUses.size * unread.length <= MOST_COMPARISONS;
  for (const [name, [command, use]] of firstUses) {
    const meant = seeksSlips && name.length > 3 ? unread.find((each) => isSlipOf(name, each)) : undefined;
    if (meant) warn(command, use, `symbol ${name} is never set, but ${meant} is`);
    else if (standsAlone) warn(command, use, `symbol ${name} is never set`);
  }
}

/** Whether it starts something that may set symbols, or uses a file that a caller must have opened. */
function involvesOthers({ syntax, firstWord, command }: Statement, { symbols }: Subject): boolean {
  if (syntax.kind === 'procedure' || firstWord === 'variable' || firstWord === 'stranger') return true;
  if (command?.verb !== 'READ' && command?.verb !== 'WRITE') return command?.verb === 'RUN';
  const channel = command.required('LOGICAL_NAME').replace(/:$/, '');
  return !channel.startsWith('SYS$') && !symbols.logicalNames.has(channel);
}

/** Names that differ by a digit are a series, and no slip. */
function isSlipOf(a: string, b: string): boolean {
  return isOneSlipApart(a, b) && a.replace(/\d/g, '') !== b.replace(/\d/g, '');
}

/** An unknown verb has a warning of its own. */
function isVerb({ start }: Name, { analysis }: ProcedureCommand): boolean {
  return analysis.statements.some(
    ({ syntax, place }) => syntax.kind === 'command' && place(syntax.nameSpan).start === start,
  );
}

/** `'name'` is the usual way to read a symbol that a caller may or may not have set. */
function isOptional({ isCall, source }: Site, { symbols }: Subject): boolean {
  const name = upcase(source);
  return !isCall && name !== '' && !symbols.assigned.has(name) && !PARAMETER.test(name) && !name.includes('$');
}

export function findMissingApostrophes(subject: Subject): void {
  for (const command of subject.model.commands) {
    if (command.analysis.faults.length > 0) continue;
    if (command.entry.text.includes("'")) findSingleApostrophes(command, subject);
    findBareFileNames(command, subject);
  }
}

/** `"Copying 'file'"`, where the quotes call for `''file'`. */
function findSingleApostrophes(command: ProcedureCommand, { symbols, warn }: Subject): void {
  const { analysis, entry } = command;
  // Text that is assigned, or written to a file, is often a command whose substitutions are meant for later.
  const last = analysis.statements.at(-1);
  const channel = last?.command?.verb === 'WRITE' ? last.command.value('LOGICAL_NAME') : undefined;
  if (last?.syntax.kind === 'assignment' || (channel && !/^SYS\$(OUTPUT|ERROR)/.test(channel))) return;
  if (/"[ \t]*\$/.test(entry.text)) return;
  let isQuoted = false;
  for (const { 0: found, 1: word, index } of entry.text.matchAll(/"|(?<!')'([\w$]+)'(?!')/g)) {
    if (found === '"') isQuoted = !isQuoted;
    if (!word || !isQuoted || analysis.sites.some(({ start, end }) => start <= index && index < end)) continue;
    const name = upcase(word);
    if ((symbols.assigned.get(name) ?? entry.index) < entry.index || PARAMETER.test(name)) {
      warn(command, spanAt(index, found.length), `within quotes, ${name} is substituted only as ''${word}'`);
    }
  }
}

/** `DELETE file`, where the symbol FILE is set and nothing else reads it. */
function findBareFileNames(command: ProcedureCommand, { model, symbols, warn }: Subject): void {
  for (const { command: parsed, place } of command.analysis.statements) {
    for (const { definition, values } of parsed?.parts.parameters ?? []) {
      if (!FILE_TYPES.includes(typeOf(definition))) continue;
      for (const value of values) {
        const name = upcase(value.typed);
        const isUnread = symbols.assigned.has(name) && !symbols.read.has(name) && !model.globals.has(name);
        if ((isUnread || PARAMETER.test(name)) && !symbols.logicalNames.has(name) && !symbols.makesLogicalNames) {
          warn(command, place(value), `${name} is taken for a file's name; the symbol's value is '${value.typed}'`);
        }
      }
    }
  }
}

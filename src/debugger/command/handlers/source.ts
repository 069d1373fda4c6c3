/** TYPE, SEARCH and EDIT, and where source files are sought. */

import { parseCommandLine } from '../../../cld/parser.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { currentLine, currentModule, findModule } from '../../engine/expressions/names.ts';
import { splitList, unquoted } from '../../engine/expressions/syntax.ts';
import { named } from '../../engine/program/symbols.ts';
import type { SourcePosition } from '../../engine/sources.ts';
import { printSource } from '../reports.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handler.ts';
import { runDcl } from './outside.ts';

const LINE_RANGE = /^(?:([\w$]+)\\)?(?:%LINE\s*)?(\d{1,9})(?:\s*:\s*(\d{1,9}))?(?![\w$])/i;

/** `[module\]first[:last]`, at the start of the text. */
async function parseRange(session: Session, text: string) {
  const [whole, name, first, last] = LINE_RANGE.exec(text) ?? [];
  if (!whole) return undefined;
  const module = name ? findModule(session.debuggee.needProgram(), name) : await currentModule(session.debuggee);
  const start: SourcePosition = { module, file: module.file, number: Number(first) };
  return { start, last: last ? Number(last) : undefined, rest: trim(text.slice(whole.length)) };
}

/** The line after the one that was last shown. */
async function nextLine(session: Session): Promise<SourcePosition> {
  const { last } = session.sources;
  if (last) return { ...last, number: last.number + 1 };
  const module = await currentModule(session.debuggee);
  return { module, file: module.file, number: 1 };
}

/** In screen mode the lines come into view in the source display. */
export function showLines(session: Session, start: SourcePosition, last: number): void {
  const { sources, console, screen } = session;
  const { length } = sources.open(start).lines;
  const first = Math.max(start.number, 1);
  if (first > length || last < start.number) throw DEBUG.NOLINXXX.with(start.number, start.module.name);
  if (screen.showSource({ ...start, number: first })) return;
  console.print(`module ${start.module.name}`);
  for (let number = first; number <= Math.min(last, length); number++) printSource(session, { ...start, number });
}

async function searchRange(session: Session, text: string) {
  const range = await parseRange(session, text);
  if (range) return range;
  const [, word = '', rest = ''] = /^([\w$]*)\s*(.*)$/s.exec(text) ?? [];
  const [module] = named(session.debuggee.needProgram().symbols.modules, word, ({ name }) => name);
  if (module) return { start: { module, file: module.file, number: 1 }, last: undefined, rest };
  return { start: await nextLine(session), last: undefined, rest: text };
}

function contains(line: string, wanted: string, asIdentifier: boolean): boolean {
  for (let at = line.indexOf(wanted); at >= 0; at = line.indexOf(wanted, at + 1)) {
    if (!asIdentifier || !/[\w$]/.test(line.charAt(at - 1) + line.charAt(at + wanted.length))) return true;
  }
  return false;
}

async function editPosition(session: Session, text: string): Promise<SourcePosition> {
  const range = await parseRange(session, text);
  if (text && (!range || range.rest)) throw DEBUG.SYNTAX.with(text);
  const position = range?.start ?? session.screen.sourcePosition ?? (await currentLine(session.debuggee));
  return position ?? nextLine(session);
}

export const SOURCE: Handlers = {
  async TYPE(session, _, text) {
    if (text === '') {
      const start = await nextLine(session);
      return showLines(session, start, start.number);
    }
    // A module's name holds for the numbers after it.
    let prefix = '';
    for (const item of splitList(text)) {
      prefix = /^[\w$]+\\/.exec(item)?.[0] ?? prefix;
      const range = await parseRange(session, item.includes('\\') ? item : prefix + item);
      if (!range || range.rest) throw DEBUG.SYNTAX.with(range?.rest || item);
      showLines(session, range.start, range.last ?? range.start.number);
    }
  },

  /** A string without quotes matches in either case. */
  async SEARCH(session, command, text) {
    const { sources, console } = session;
    const { search } = session.settings;
    const { start, last, rest } = await searchRange(session, trim(text));
    search.text = rest || search.text;
    const wanted = unquoted(search.text);
    if (wanted === '') throw DEBUG.NOSEARCH;
    const fold = wanted === search.text ? upcase : (line: string): string => line;
    const chooses = (yes: string, no: string, otherwise: boolean): boolean =>
      (command.lastOf([yes, no]) ?? (otherwise ? yes : no)) === yes;
    const asIdentifier = chooses('IDENTIFIER', 'STRING', search.identifier);
    const numbers = sources.open(start).lines.flatMap((line, index) => {
      const isInRange = index + 1 >= start.number && index < (last ?? Infinity);
      return isInRange && contains(fold(line), fold(wanted), asIdentifier) ? index + 1 : [];
    });
    if (numbers.length === 0) throw DEBUG.NOMATCH;
    console.print(`module ${start.module.name}`);
    for (const number of chooses('ALL', 'NEXT', search.all) ? numbers : numbers.slice(0, 1))
      printSource(session, { ...start, number });
  },

  async EDIT(session, command, text) {
    const { process, sources, screen } = session;
    const { kind, command: given, startsAtLine } = session.settings.editor;
    const position = await editPosition(session, trim(text));
    const file = `${sources.open(position).entry}`.replace(/;\d+$/, '');
    const start = startsAtLine ? `/START_POSITION=(${position.number},1)` : '';
    if (kind === 'SPAWNed') {
      await runDcl(session, `SPAWN/NOLOG ${given}${start} ${file}`);
    } else {
      const qualifiers = given.replace(/^\w*(\/(EDT|TPU)\b)?/i, '');
      const parsed = (verb: string) => parseCommandLine(process.commandTable, `${verb}${qualifiers} ${file}`);
      screen.suspend();
      if (kind === 'CALLABLE_TPU') {
        await (await import('../../../tpu/edit-tpu.ts')).editTpu(parsed(`EDIT/TPU${start}`), process);
      } else {
        const [{ edtOptions }, { runEdt }] = await Promise.all([
          import('../../../edt/edit.ts'),
          import('../../../edt/session.ts'),
        ]);
        await runEdt(process, { ...edtOptions(parsed('EDIT/EDT')), input: file, line: position.number });
      }
      session.console.armControlC();
    }
    sources.forget();
    if (command.has('EXIT')) await session.execute('EXIT');
  },

  'SET SOURCE'(session, command) {
    const { sources, process } = session;
    const name = command.value('MODULE');
    const directories = command.values('DIRECTORIES');
    for (const directory of directories) process.files.parse(directory);
    sources.directories.set(name ? findModule(session.debuggee.needProgram(), name).name : '', directories);
    sources.forget();
    session.screen.isStale = true;
  },

  'CANCEL SOURCE'({ sources }, command) {
    sources.directories.delete(command.value('MODULE') ?? '');
    sources.forget();
  },

  'SHOW SOURCE'({ sources, console }) {
    if (sources.directories.size === 0) console.print('no source directory search list in effect');
    for (const [module, directories] of sources.directories) {
      console.print(`source directory search list for ${module || 'all modules'}:`);
      for (const directory of directories) console.print(`        ${upcase(directory)}`);
    }
  },
};

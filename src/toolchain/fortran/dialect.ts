/**
 * The I/O statements of DEC Fortran that gfortran lacks:
 *
 *     ACCEPT *, N                      READ   *, N
 *     OPEN (1, NAME=F, TYPE='OLD')     OPEN (1, FILE=F, STATUS='OLD')
 *     ENCODE (N, 10, BUFFER) X         WRITE  (2000000000+(N), 10, REC=%LOC(BUFFER)) X
 *
 * The buffer may be of any type, and so cannot be an internal file. src/services/syslib/services/fortran.c makes it one.
 */
import { upcase } from '../../system/bytes.ts';
import type { Statement } from './statement.ts';

const BUFFER_UNITS = 2_000_000_000;

/** DEC's names for specifiers. Those with no other name only tune how RMS stores a file, and are left out. */
const SPECIFIERS: Record<string, Record<string, string>> = {
  OPEN: {
    NAME: 'FILE',
    TYPE: 'STATUS',
    RECORDSIZE: 'RECL',
    BLOCKSIZE: '',
    BUFFERCOUNT: '',
    EXTENDSIZE: '',
    INITIALSIZE: '',
    NOSPANBLOCKS: '',
  },
  CLOSE: { DISP: 'STATUS', DISPOSE: 'STATUS' },
};

/** Where the keyword is, after any label and logical IF. */
function keywordPlace(statement: Statement): number {
  const { code } = statement;
  const [lead = '', condition] = /^[\s\d]*(if\s*\()?/i.exec(code) ?? [];
  const start = condition ? (statement.separators(lead.length - 1).at(-1) ?? code.length) + 1 : lead.length;
  return start + code.slice(start).search(/\S|$/);
}

function renameSpecifiers(statement: Statement, names: Record<string, string>, bounds: readonly number[]): void {
  for (const [index, end] of bounds.slice(1).entries()) {
    const before = bounds[index] as number;
    const [, blanks = '', word = ''] = /^(\s*)(\w+)\s*(?:=|$)/.exec(statement.code.slice(before + 1, end)) ?? [];
    const name = names[upcase(word)];
    if (name && statement.code.slice(before, end).includes('='))
      statement.replace(before + 1 + blanks.length, word.length, name);
    // Its comma goes with it.
    else if (name === '' && index > 0) statement.replace(before, end - before);
  }
}

function transferInMemory(statement: Statement, [open, afterSize, afterFormat, afterBuffer]: readonly number[]): void {
  statement.addAfter(open as number, `${BUFFER_UNITS}+(`);
  statement.addBefore(afterSize as number, ')');
  statement.addAfter(afterFormat as number, 'REC=%LOC(');
  statement.addBefore(afterBuffer as number, ')');
}

export function rewordDialect(statement: Statement): void {
  const { code } = statement;
  const start = keywordPlace(statement);
  const rest = code.slice(start);
  if (/^accept(?:\s*[*"]|\s*\d+\s*(?:,|$))/i.test(rest)) statement.replace(start, 'ACCEPT'.length, 'READ');
  const [lead, word = ''] = /^(open|close|encode|decode)\s*\(/i.exec(rest) ?? [];
  if (!lead) return;
  const open = start + lead.length - 1;
  const bounds = [open, ...statement.separators(open)];
  const keyword = upcase(word);
  // An array may have any of these names.
  if (/^\)\s*(?:\([^()]*:[^()]*\)\s*)?=/.test(code.slice(bounds.at(-1)))) return;
  const specifiers = SPECIFIERS[keyword];
  if (specifiers) renameSpecifiers(statement, specifiers, bounds);
  else if (bounds.length > 3) {
    statement.replace(start, word.length, keyword === 'ENCODE' ? 'WRITE' : 'READ');
    transferInMemory(statement, bounds);
  }
}

/** Lexical functions of strings and integers. */

import { CLI } from '../../generated/messages/cli.ts';
import { isBlank, lowercase, upcase } from '../../system/bytes.ts';
import { remembering } from '../../system/lazy.ts';
import { parseInteger, truth } from '../../system/values.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { keyword, type Lexicals, lexical } from './lexical.ts';
import { isProcessContext } from './processes.ts';

export const STRING_LEXICALS: Lexicals = {
  F$LENGTH: lexical(['string'], (_, text) => text.length),
  F$STRING: lexical(['string'], (_, text) => text),
  F$INTEGER: lexical(['integer'], (_, integer) => integer),
  // Both numbers count as unsigned, so a negative length takes all that is left.
  F$EXTRACT: lexical(['integer', 'integer', 'string'], (_, start, length, text) =>
    start < 0 ? '' : text.slice(start, length < 0 ? undefined : start + length),
  ),
  F$LOCATE: lexical(['string', 'string'], (_, wanted, text) => {
    const at = text.indexOf(wanted);
    return at < 0 ? text.length : at;
  }),
  F$ELEMENT: lexical(['integer', 'string', 'string'], (_, number, delimiter, text) => element(number, delimiter, text)),
  F$EDIT: lexical(['string', 'string'], (_, text, list) => edit(text, editsIn(list))),
  F$MATCH_WILD: lexical(['string', 'string'], (_, text, pattern) => truth(matchesWildcard(text, pattern))),
  F$CVUI: lexical(['integer', 'integer', 'string'], (_, start, count, text) => bitField(start, count, text)),
  F$CVSI: lexical(
    ['integer', 'integer', 'string'],
    (_, start, count, text) => (bitField(start, count, text) << (32 - count)) >> (32 - count),
  ),
  F$TYPE: lexical(['symbol'], (process, name) => {
    const value = process.symbols.get(name);
    if (value === undefined) return '';
    if (typeof value === 'number' || parseInteger(value) !== undefined) return 'INTEGER';
    return isProcessContext(process, value) ? 'PROCESS_CONTEXT' : 'STRING';
  }),
};

function element(number: number, delimiter: string, text: string): string {
  if (number < 0) throw CLI.INVRANGE;
  if (delimiter.length !== 1) throw delimiter === '' ? CLI.ARGREQ : CLI.STRTOOLNG.at(delimiter);
  let start = 0;
  for (let passed = 0; passed < number; passed++) {
    start = text.indexOf(delimiter, start) + 1;
    if (start === 0) return delimiter;
  }
  const end = text.indexOf(delimiter, start);
  return text.slice(start, end < 0 ? undefined : end);
}

const EDITS = { COLLAPSE: 1, COMPRESS: 2, LOWERCASE: 4, TRIM: 8, UNCOMMENT: 16, UPCASE: 32 };
const editsIn = remembering((list) => list.split(',').reduce((edits, word) => edits | keyword(EDITS, word), 0));

/** Text within quotation marks is left alone. */
function edit(text: string, edits: number): string {
  if (!text.includes('"')) return editUnquoted(text, edits, true, true);
  const pieces = text.split('"');
  const edited: string[] = [];
  for (const [index, piece] of pieces.entries()) {
    const isQuoted = index % 2 === 1;
    const isLast = index === pieces.length - 1 || (!isQuoted && (edits & EDITS.UNCOMMENT) !== 0 && piece.includes('!'));
    edited.push(isQuoted ? piece : editUnquoted(piece, edits, index === 0, isLast));
    if (isLast) break;
  }
  return edited.join('"');
}

function editUnquoted(text: string, edits: number, isFirst: boolean, isLast: boolean): string {
  let start = 0;
  let end = edits & EDITS.UNCOMMENT && text.includes('!') ? text.indexOf('!') : text.length;
  if (edits & EDITS.TRIM) {
    while (isFirst && start < end && isBlank(text.charCodeAt(start))) start++;
    while (isLast && end > start && isBlank(text.charCodeAt(end - 1))) end--;
  }
  let result = text.slice(start, end);
  if (edits & EDITS.COLLAPSE) result = result.replace(/[ \t]+/g, '');
  else if (edits & EDITS.COMPRESS) result = result.replace(/ [ \t]+|\t[ \t]*/g, ' ');
  if (edits & EDITS.UPCASE) return upcase(result);
  return edits & EDITS.LOWERCASE ? lowercase(result) : result;
}

/** Bits count from the low end of the first character. */
function bitField(start: number, count: number, text: string): number {
  if (start < 0 || count < 0 || count > 32 || start + count > text.length * 8) throw CLI.INVRANGE;
  let field = 0;
  for (let bit = 0; bit < count; bit++)
    field |= ((text.charCodeAt((start + bit) >> 3) >> ((start + bit) & 7)) & 1) << bit;
  return field;
}

/** Reads statements: joins their lines, and applies the grammar. */
import * as grammar from '../../../generated/toolchain/macro/parse/grammar.ts';
import type { Source } from '../../compile/source.ts';
import { Fault, type Ident, type Place } from '../faults.ts';
import type { Rules } from './syntax.ts';

export const LONGEST_STATEMENT = 16_384;

export interface Line {
  readonly text: string;
  /** For a line of an expansion, the place of the outermost call. */
  readonly place: Place;
}

const COMPLAINTS: Partial<Record<keyof Rules, Ident>> = {
  Operands: 'OPRNDSYNX',
  Text: 'UNTERMARG',
  Arguments: 'UNTERMARG',
  LeadingArgument: 'UNTERMARG',
  Test: 'ILLIFCOND',
};

export function parse<Rule extends keyof Rules>(startRule: Rule, text: string): Rules[Rule] {
  if (text.length > LONGEST_STATEMENT) throw new Fault('LINTOOLONG');
  try {
    return grammar.parse(text, { startRule });
  } catch (thrown) {
    if (thrown instanceof grammar.SyntaxError) throw new Fault(COMPLAINTS[startRule] ?? 'ILLEXPR');
    throw thrown;
  }
}

const TEXT_DIRECTIVE = /\.ASCI[CDIZ]\s/iy;
const CHARACTERS = /\^(?:A|(?![A-Z\d\s#$_]))(\S).*?\1/iy;
const HYPHEN = /-\s*(;|$)/y;

function matchAt(pattern: RegExp, record: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.exec(record)?.[0].length ?? 0;
}

/** Where a hyphen continues the record, or -1. One in a string or a comment does not. */
function hyphenIn(record: string, state: { isText: boolean; depth: number }): number {
  if (!record.includes('-') || record.length > LONGEST_STATEMENT) return -1;
  for (let at = 0; at < record.length; at++) {
    const character = record[at] as string;
    if (character === '-' && matchAt(HYPHEN, record, at)) return at;
    if (character === ';' && state.depth <= 0) break;
    if (character === '<') state.depth++;
    else if (character === '>') state.depth--;
    else if (state.isText && state.depth === 0 && /\S/.test(character)) {
      const close = record.indexOf(character, at + 1);
      if (close >= 0) at = close;
    } else if (character === '^') at += Math.max(matchAt(CHARACTERS, record, at) - 1, 0);
    else if (character === '.' && state.depth === 0 && matchAt(TEXT_DIRECTIVE, record, at)) {
      state.isText = true;
      at += '.ASCII'.length;
    }
  }
  return -1;
}

export function* linesOf(source: Source): Generator<Line> {
  const records = source.text.split('\n');
  for (let index = 0; index < records.length; index++) {
    const place = { source, line: index + 1 };
    const state = { isText: false, depth: 0 };
    let text = '';
    for (; index < records.length; index++) {
      const record = records[index] as string;
      const hyphen = hyphenIn(record, state);
      text += hyphen < 0 ? record : record.slice(0, hyphen);
      if (hyphen < 0) break;
    }
    yield { text, place };
  }
}

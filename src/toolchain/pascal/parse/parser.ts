/** Runs the grammar, and words its failure as VSI Pascal does. */
import { SyntaxError as ParseError, parse } from '../../../generated/toolchain/pascal/parse/grammar.ts';
import { Fault } from '../fault.ts';
import type { Tokens } from './lexer.ts';
import type { CompilationUnit } from './syntax.ts';

/** Of all that could have come next, the first of these is most likely what is missing. */
const EXPECTED = [
  ['PROGRAM', 'SYNPROMOD', 'PROGRAM or MODULE'],
  ['THEN', 'SYNTHEN', 'THEN'],
  ['DO', 'SYNDO', 'DO'],
  [')', 'SYNRPAREN', '")"'],
  [']', 'SYNRBRAC', '"]"'],
  ['UNTIL', 'SYNSEMIUNTIL', '";" or UNTIL'],
  ['END', 'SYNSEMIEND', '";" or END'],
  ['DOWNTO', 'SYNTODOWN', 'TO or DOWNTO'],
  [';', 'SYNSEMI', '";"'],
  ['OF', 'SYNOF', 'OF'],
  ['BEGIN', 'SYNBEGDECL', 'BEGIN or declaration'],
  ['RECORD', 'SYNTYPE', 'type'],
  ['NIL', 'SYNILLEXPR', 'expression'],
  [':', 'SYNCOLON', '":"'],
  [':=', 'SYNASSIGN', '":="'],
  ['=', 'SYNEQL', '"="'],
  ['[', 'SYNLBRAC', '"["'],
  ['.', 'SYNPERIOD', '"."'],
  ['(', 'SYNLPAREN', '"("'],
];

export function parseUnit(tokens: Tokens): CompilationUnit {
  try {
    return parse(tokens.text, {}) as CompilationUnit;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new Fault('NESTOODEE', 'The source is nested too deeply', 0);
    if (!(thrown instanceof ParseError)) throw thrown;
    const { expected, location } = thrown as unknown as {
      expected: { text?: string }[];
      location: { start: { offset: number } };
    };
    const wanted = new Set(expected.map(({ text }) => text?.trim()));
    const [, ident = 'SYNIDENT', what = 'identifier'] = EXPECTED.find(([word]) => wanted.has(word)) ?? [];
    throw new Fault(ident, `Syntax: ${what} expected`, location.start.offset);
  }
}

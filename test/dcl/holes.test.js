import fc from 'fast-check';
import t from 'tap';
import { compileText } from '../../src/dcl/line.ts';
import { substitute } from '../../src/dcl/substitution.ts';
import { SUPERVISOR } from '../../src/system/logicals/table.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';

const statements = ['r = ', 'r := ', "r'a' = ", "'a' = ", "r['b',1] := ", 'WRITE SYS$OUTPUT ', 'IF ', 'say ', ''];
/** Every way to start a verb: by name, by a symbol, as a foreign command, after THEN, and in a procedure's call. */
const verbs = [
  'SHOW SYMBOL |SHOW |DEFINE |DEFINE x |DEFINE/NOLOG x|DEFINE/TRANSLATION=|DEASSIGN |ASSIGN y |TYPE|TYPE |DIRECTORY ',
  'CLOSE |OPEN/READ/ERROR=x f |SET MESSAGE/|DELETE/SYMBOL |PIPE SHOW SYMBOL |PIPE say |MCR |@show |@show|@|calls ',
  "def |def x |unclosed |foreign |foreign|foreign/'a' |program |IF 1 THEN DEFINE x |IF 1 THEN foreign ",
  `'F$EXTRACT(0,7,"foreign")' `,
].flatMap((starts) => starts.split('|'));
const pieces = [
  ...["'a'", "'b'", "'a", "''a'", "''b'", `"''a'"`, `"x''b'y"`, "n'a'", "'a''b'", "%X'a'", ".'a'.", ".EQ'b'"],
  ...["'F$LENGTH(a)'", "F$TYPE(n'b')", "F$LENGTH('a')", "F$'a'(n)", " THEN r = 'b'", " T'a' r = 1", "/'a' "],
  ...['[', ']', '^', "&n'a'", '.', ':', '=', `"CONC''a'"`],
  ...['"', '""', ' ', '+', '-', '*', '(', ')', ',', '1', 'n', ' .EQS. ', '.AND.'],
];
const values = [
  0,
  1,
  7,
  -3,
  '',
  '1',
  '2x',
  'n',
  'N1',
  'S',
  'EQ',
  'HEN',
  'LENGTH',
  'GLOBAL',
  '"',
  'n + 1',
  "'b'",
  'x!y',
  'n.or.n',
  'x:',
  'n-1',
  '[.a]b.c;1',
  'show.com',
  ' ',
];

const SYMBOLS = {
  N: 5,
  N1: 'one',
  SAY: 'WRITE SYS$OUTPUT',
  DEF: 'DEFINE/NOLOG',
  UNCLOSED: 'DEFINE x "',
  FOREIGN: '$TOOLS:ATG_EDT/READ_ONLY',
  PROGRAM: '$ABSENT',
  CALLS: '@SHOW',
};

const line = fc.tuple(
  fc.constantFrom(...statements, ...verbs),
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }),
);
const rounds = fc.array(
  fc.tuple(fc.constantFrom(...values), fc.constantFrom(...values.filter((value) => value !== "'b'"))),
  {
    minLength: 1,
    maxLength: 4,
  },
);

t.test('a line compiled with holes does what its substituted text does', async (t) => {
  const work = new Workspace(t);
  work.write('show.com', '$ WRITE SYS$OUTPUT P1, "|", P2, "|", P3\n');
  const [compiled, textual] = [interpreterIn(work), interpreterIn(work)];

  async function outcome({ interpreter, symbols, takeOutput }, [a, b], operation) {
    for (const { name } of symbols.list('local')) symbols.delete(name, 'local');
    for (const [name, value] of Object.entries({ A: a, B: b, ...SYMBOLS })) symbols.set(name, value);
    interpreter.process.status = 1;
    const status = await interpreter.perform(operation);
    const names = interpreter.process.logicals.deassign(undefined, SUPERVISOR);
    return JSON.stringify([status, takeOutput(), symbols.list('local'), names]);
  }

  const same = fc.asyncProperty(line, rounds, async ([start, rest], rounds) => {
    const text = start + rest.join('');
    const operation = compileText(compiled.interpreter, text);
    const { interpreter } = textual;
    for (const round of rounds) {
      const expected = await outcome(textual, round, () => interpreter.run(substitute(text, interpreter.transient)));
      const actual = await outcome(compiled, round, operation);
      if (actual !== expected || actual.includes('INTERNAL')) throw new Error(`${text}\n${actual}\n${expected}`);
    }
  });
  await t.resolves(fc.assert(same, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 3000) }));
});

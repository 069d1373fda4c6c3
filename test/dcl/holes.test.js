import fc from 'fast-check';
import t from 'tap';
import { compileText } from '../../src/dcl/line.ts';
import { substitute } from '../../src/dcl/substitution.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';

const starts = [
  'r = ',
  'r := ',
  "r'a' = ",
  "'a' = ",
  "r['b',1] := ",
  'WRITE SYS$OUTPUT ',
  'IF ',
  'SHOW SYMBOL ',
  'say ',
  'foreign ',
  "foreign/'a' ",
  'program ',
  'calls ',
  '@',
  'MCR ',
  'PIPE say ',
  'IF 1 THEN foreign ',
  '\'F$EXTRACT(0,7,"foreign")\' ',
  '',
];
const pieces = [
  ...["'a'", "'b'", "'a", "''a'", "''b'", `"''a'"`, `"x''b'y"`, "n'a'", "'a''b'", "%X'a'", ".'a'.", ".EQ'b'"],
  ...["'F$LENGTH(a)'", "F$TYPE(n'b')", "F$LENGTH('a')", "F$'a'(n)", " THEN r = 'b'", " T'a' r = 1", "/'a' "],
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
  ' ',
];

/** Symbols that start a verb, a verb that is a program on VMS, a program and a procedure. */
const verbs = { SAY: 'WRITE SYS$OUTPUT', FOREIGN: '$TOOLS:ATG_EDT/READ_ONLY', PROGRAM: '$ABSENT', CALLS: '@ABSENT' };

const line = fc.tuple(fc.constantFrom(...starts), fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 5 }));
const rounds = fc.array(
  fc.tuple(fc.constantFrom(...values), fc.constantFrom(...values.filter((value) => value !== "'b'"))),
  {
    minLength: 1,
    maxLength: 4,
  },
);

t.test('a line compiled with holes does what its substituted text does', async (t) => {
  const work = new Workspace(t);
  const [compiled, textual] = [interpreterIn(work), interpreterIn(work)];

  async function outcome({ interpreter, symbols, takeOutput }, [a, b], operation) {
    for (const { name } of symbols.list('local')) symbols.delete(name, 'local');
    for (const [name, value] of Object.entries({ A: a, B: b, N: 5, N1: 'one', ...verbs })) symbols.set(name, value);
    interpreter.process.status = 1;
    const status = await interpreter.perform(operation);
    return JSON.stringify([status, takeOutput(), symbols.list('local')]);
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

import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { namesIn } from '../../src/check/model/names.ts';
import { ProcedureModel } from '../../src/check/model/procedure.ts';
import { operandsOf } from '../../src/dcl/syntax.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';

const { interpreter } = interpreterIn(new Workspace(t));

// A phrase is some text, and the nodes that it should give, each as `kind text`.
function phrase(kinds, ...parts) {
  const text = parts.map((part) => part.text ?? part).join('');
  return { text, nodes: [...kinds.map((kind) => `${kind} ${text}`), ...parts.flatMap((part) => part.nodes ?? [])] };
}
const joined = (...parts) => phrase([], ...parts);
const named = (role, text) => phrase([role], text);
const oneOf = (...phrases) => fc.constantFrom(...phrases);
const built = (parts, build) => fc.tuple(...parts).map((values) => build(...values));
const blanks = oneOf('', ' ', ' \t ');

const atom = oneOf(
  phrase(['word'], '12'),
  phrase(['word', 'symbol'], 'Count'),
  phrase(['string'], '"a ""b"" ! c"'),
  phrase(['word'], 'item_', phrase(['site'], "'", named('symbol', 'n'), "'")),
  phrase(['string'], '"<', phrase(['site'], "''", named('symbol', 'name'), "'"), '>"'),
  phrase(
    ['word', 'site'],
    "'",
    phrase(['call'], named('lexical', 'F$LENGTH'), '(', phrase(['word', 'symbol'], 's'), ')'),
    "'",
  ),
  phrase(['ampersand'], '&', named('symbol', 'x')),
);
const { expression } = fc.letrec((tie) => ({
  operand: fc.oneof(
    { maxDepth: 3 },
    atom,
    built([blanks, tie('expression')], (gap, inner) => joined('(', gap, inner, gap, ')')),
    built([blanks, tie('operand')], (gap, inner) => phrase(['unary'], '+', gap, inner)),
    built([blanks, tie('expression')], (gap, inner) =>
      phrase(['call'], named('lexical', 'f$string'), gap, '(', gap, inner, ')'),
    ),
  ),
  expression: fc.oneof(
    tie('operand'),
    built([tie('operand'), blanks, oneOf('+', '*', '.EQS.', '.and.'), tie('operand')], (left, gap, operator, right) =>
      phrase(['binary'], left, gap, operator, gap, right),
    ),
  ),
}));

const value = (text) => phrase(['value'], text);
const qualifier = (word, ...rest) => phrase(['entity'], '/', named('qualifier', word), ...rest);
const keyword = (word) => phrase(['value', 'keyword'], word);
const command = (verb, ...rest) => phrase(['statement'], named('verb', verb), ...rest);
const line = (...parts) => phrase(['entity', 'value'], ...parts);

const simple = fc.oneof(
  built([blanks, expression], (gap, right) => phrase(['statement'], named('assigned', 'total'), gap, '==', gap, right)),
  built([expression, blanks, expression], (first, gap, second) =>
    command('write', ' ', line('SYS$OUTPUT'), ' ', line(first, gap, ',', gap, second)),
  ),
  built([blanks], (gap) =>
    command(
      'DIR',
      gap,
      qualifier('size', gap, '=', gap, keyword('all')),
      gap,
      qualifier('EXCL', '=(', value('a.*'), ',', gap, value('"b c"'), ')'),
      ' ',
      phrase(
        ['entity'],
        value('[x]y.z'),
        gap,
        ',',
        gap,
        phrase(['value'], phrase(['site'], "'", named('symbol', 'f'), "'"), '.lis'),
      ),
    ),
  ),
  oneOf(
    command('GOTO', ' ', line(named('target', 'again'))),
    command(
      'READ',
      qualifier('end', '=', phrase(['value', 'target'], 'again')),
      ' ',
      line('f'),
      ' ',
      line(named('assigned', 'r')),
    ),
  ),
);
const statement = fc.oneof(
  simple,
  built([expression, simple], (test, action) => command('IF', ' ', line(test, ' THEN $ ', action))),
  built([simple], (action) => command('ON', ' ', line('ERROR THEN ', action))),
);

/** Breaks the text anywhere. A break within quotes can have no comment. */
function continued(text, breaks) {
  const cuts = [...new Set(breaks.map(([at]) => at % text.length))].sort((a, b) => a - b);
  const records = cuts.map((cut, index) => {
    const isQuoted = text.slice(0, cut).split('"').length % 2 === 0;
    return `${text.slice(cuts[index - 1] ?? 0, cut)}-${isQuoted ? '' : breaks[index][1]}`;
  });
  records.push(text.slice(cuts.at(-1) ?? 0));
  // In an open string, a record that begins with a dollar sign would be a new command.
  fc.pre(!records.some((record) => /^\s*\$/.test(record)));
  return ['$! first', `$ again : ${records[0]}`, ...records.slice(1)];
}

/** Every node of a command, as its kind and its span in the command's text. */
function* nodesOf(analysis) {
  function* inExpression(node, place) {
    yield [node.kind, place(node)];
    for (const operand of operandsOf(node)) yield* inExpression(operand, place);
  }
  for (const name of namesIn(analysis)) yield [name.role, name];
  for (const site of analysis.sites) yield ['site', site];
  for (const call of analysis.calls) yield* inExpression(call, (span) => span);
  for (const { syntax, place, expressions, command } of analysis.statements) {
    yield ['statement', place(syntax)];
    for (const node of expressions?.nodes ?? []) yield* inExpression(node, place);
    for (const entity of command ? [...command.parts.parameters, ...command.parts.qualifiers] : []) {
      yield ['entity', place(entity)];
      for (const each of entity.values) yield ['value', place(each)];
    }
  }
}

const cutOut = (records, { start, end }) => records[start.line - 1].slice(start.column - 1, end.column - 1);

t.test("each node's span cuts its own text out of a command that is continued anywhere", async (t) => {
  const breaks = fc.array(fc.tuple(fc.nat(), oneOf('', '  ', ' ! Count "it\'s" -')), { maxLength: 8 });
  const holds = fc.property(statement, breaks, ({ text, nodes }, breaks) => {
    const records = continued(text, breaks);
    const model = new ProcedureModel(records, interpreter);
    const command = model.commandAt(records.length);
    const map = model.mapOf(command);
    const found = [...nodesOf(command.analysis)].map(([kind, span]) => {
      const pieces = map.piecesOf(span);
      assert.deepEqual(map.rangeOf(span), { start: pieces[0].start, end: pieces.at(-1).end });
      assert.equal(map.offsetAt(pieces[0].start), span.start);
      return `${kind} ${pieces.map((piece) => cutOut(records, piece)).join('')}`;
    });
    assert.deepEqual(command.analysis.faults, []);
    assert.deepEqual(found.sort(), nodes.toSorted());
    assert.equal(cutOut(records, map.label), 'again');
  });
  t.doesNotThrow(() => fc.assert(holds, { seed: Number(process.env.SEED ?? 1), numRuns: 500 }));
});

t.test('a fault covers what it is about, though the same word stands earlier', async (t) => {
  const faults = {
    'COPY colour b /colour': 'IVQUAL «colour»',
    'COPY/LOG=1 a b': 'NOVALU «LOG»',
    'DIRECTORY big/SIZE=big': 'IVKEYW «big»',
    'DELETE a;1/CREATED/BACKUP': 'CONFLICT «BACKUP»',
    'SHOW TIME time': 'MAXPARM «time»',
    'RENAME a b,c': 'NOLIST «,»',
    'IF x THEN COPY a': 'INSFPRM «COPY a»',
    'IF "PATCH" THEN PATCH x': 'UNSUPVERB «PATCH»',
    "x = \"''long_name' 9z\" + 9z": 'IVCHAR «9z»',
    'x = ".IS." .IS. 2': 'IVOPER «.IS.»',
    'x = 1 + F$EXTRACT(1)': 'ARGREQ «F$EXTRACT(1)»',
    'x = F$LENGTH(a, b)': 'SYMDEL «b»',
    'ON FAULT THEN EXIT': 'ONERR «FAULT»',
    '@job/job': 'IVQUAL «job»',
  };
  for (const [text, expected] of Object.entries(faults)) {
    const [{ entry, analysis }] = new ProcedureModel([`$ ${text}`], interpreter).commands;
    const [{ condition, start, end }] = analysis.faults;
    t.equal(`${condition.ident} «${entry.text.slice(start, end)}»`, expected, text);
    t.equal(start, text.lastIndexOf(text.slice(start, end)));
  }
});

t.test("what an alias brings has the alias's place", async (t) => {
  const records = ['$ cp := COPY/COLOUR', '$ say := WRITE SYS$OUTPUT F$TIME(),', '$ cp a b', '$ IF 1 THEN say x'];
  const [, , copy, say] = new ProcedureModel(records, interpreter).commands;
  t.match(copy.analysis.faults, [{ start: 0, end: 2 }]);
  t.same(
    namesIn(say.analysis).map(({ role, name, start }) => `${start} ${role} ${name}`),
    ['0 verb IF', '10 symbol SAY', '14 symbol X'],
  );
});

t.test('the parser is sound again after a line that is nested too deeply', async (t) => {
  const model = new ProcedureModel([`$ x = ${'('.repeat(30_000)}`, '$ y = 1 + 2'], interpreter);
  t.same(
    model.commands.map(({ analysis }) => analysis.faults.map(({ condition }) => condition.ident)),
    [['COMPLX'], []],
  );
});

t.test('an alias that names itself is followed once', async (t) => {
  const { analysis } = new ProcedureModel(['$ again = "IF more THEN again"', '$ again'], interpreter).commandAt(2);
  t.same(
    analysis.statements.map(({ firstWord }) => firstWord),
    ['alias', 'verb', 'variable'],
  );
  t.same(analysis.faults, []);
});

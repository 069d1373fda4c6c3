import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { keywordsOf, labelOf } from '../../src/cld/definition.ts';
import { HANDLERS } from '../../src/debugger/command/handlers/index.ts';
import { parseDebuggerCommand } from '../../src/debugger/command/parser.ts';
import { parseAs, splitCommands } from '../../src/debugger/engine/expressions/syntax.ts';
import { decode, encode, integerType } from '../../src/debugger/engine/expressions/types.ts';
import { parseRecord, quote } from '../../src/debugger/engine/gdb/connection.ts';
import { C } from '../../src/debugger/engine/languages/c.ts';
import { FORTRAN } from '../../src/debugger/engine/languages/fortran.ts';
import { LANGUAGES } from '../../src/debugger/engine/languages/table.ts';
import { debuggerVerbs } from '../../src/generated/debugger/verbs.ts';
import { parseTopics } from '../../src/help/topics.ts';
import { Condition } from '../../src/system/condition.ts';
import { damaged } from '../support/faults.js';
import { projectRoot } from '../support/workspace.js';

const holds = (t, ...property) => t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 8, numRuns: 500 }));
const bytes = fc.uint8Array().map((array) => Buffer.from(array).toString('latin1'));

t.test("gdb's records", async (t) => {
  t.same(parseRecord('7^done,stack=[frame={level="0",args=[]},frame={level="1"}],names=["a\\tb","\\303\\251"]'), {
    type: '^',
    token: 7,
    name: 'done',
    results: { stack: [{ level: '0', args: [] }, { level: '1' }], names: ['a\tb', '\xc3\xa9'] },
  });
  const stepped = (path) =>
    `*stopped,reason="end-stepping-range",frame={addr="0x10",func="f",args=[],file="a",fullname="${path}",line="4",arch="x"},thread-id="1"`;
  for (const [escaped, fullname] of [
    ['/a.c', '/a.c'],
    ['/\\"a.c', '/"a.c'],
  ]) {
    t.match(parseRecord(stepped(escaped)).results, { frame: { addr: '0x10', fullname, line: '4' }, 'thread-id': '1' });
  }
  t.equal(parseRecord('(gdb) '), undefined);
  holds(t, bytes, (text) => /^"[ -~]*"$/.test(quote(text)) && parseRecord(`^done,a=${quote(text)}`).results.a === text);
});

t.test("gdb's records, damaged, are records or nothing", async (t) => {
  const records = [
    '7^done,stack=[frame={level="0",args=[]}],names=["a\\tb","\\303"]',
    '*stopped,reason="end-stepping-range",frame={addr="0x1",func="f",fullname="/a",line="4",arch="x"},thread-id="1"',
  ];
  const parsed = damaged(records, { count: 100, noise: ['{', '['.repeat(9000), 'a={'.repeat(3000)] }).map(parseRecord);
  t.ok(parsed.every((record) => record === undefined || typeof record.results === 'object'));
});

t.test('any text is a command or a condition', async (t) => {
  const pieces =
    'SET BREAK EXAMINE STEP /AFTER: WHEN DO ( ) [ ] %LINE %HEX x 1 1.5 .EQ. \\ . , : ; = * - " \' ! / &'.split(' ');
  const texts = fc.array(fc.constantFrom(...pieces, ' ')).map((parts) => parts.join(''));
  const rules = fc.constantFrom('Ranges', 'Eventpoint', 'Deposit', 'Call', 'If', 'For', 'Scopes');
  const survives = (parse) => {
    try {
      return parse() !== undefined;
    } catch (thrown) {
      return thrown instanceof Condition;
    }
  };
  holds(t, texts, rules, fc.constantFrom(...LANGUAGES), (text, rule, language) =>
    survives(() => parseAs(rule, text, { rules: language.expressions, radix: 10 })),
  );
  holds(t, texts, (text) => survives(() => parseDebuggerCommand(text)));
  for (const opener of ['(', 'a[', '%HEX(', '(int)']) {
    t.ok(
      survives(() => parseAs('Value', opener.repeat(500), { rules: C.expressions, radix: 10 })),
      `${opener} without end`,
    );
  }
  t.ok(survives(() => parseAs('Loop', `1 DO ${'('.repeat(500)}`, { rules: C.expressions, radix: 10 })));
});

t.test('commands part at semicolons outside quotes and parentheses, and end at a comment', async (t) => {
  t.same(splitCommands('A (B; C); D ";"; E ! F; G', FORTRAN), ['A (B; C)', ' D ";"', ' E ']);
  t.same(splitCommands('EVALUATE !a != b /* why', C), ['EVALUATE !a != b ']);
});

t.test('an integer survives being stored', async (t) => {
  holds(t, fc.constantFrom(1, 2, 4, 8, 16), fc.bigInt(), (size, value) => {
    const type = integerType(size);
    return decode(type, encode(type, value)) === BigInt.asIntN(8 * size, value);
  });
});

t.test('every command that is not refused has a handler, and help that names its qualifiers', async (t) => {
  const help = parseTopics(readFileSync(join(projectRoot, 'procedures/syshlp/dbg$help.hlp'), 'latin1').split('\n'));
  const textOf = (topic) =>
    topic ? [...topic.text, ...topic.children.flatMap((each) => [each.key, textOf(each)])].join('\n') : '';
  const gaps = [];
  for (const verb of Object.values(debuggerVerbs.verbs).filter(({ routine }) => !routine)) {
    const options = (verb.parameters?.[0] && keywordsOf(verb.parameters[0], debuggerVerbs))?.filter(
      ({ support }) => !support,
    );
    const text = textOf(help.children.find(({ key }) => key === verb.name));
    for (const name of options?.map((option) => `${verb.name} ${labelOf(option)}`) ?? [verb.name]) {
      if (!HANDLERS[name] || text === '' || !text.includes(name.split(' ')[1] ?? '')) gaps.push(name);
    }
    const qualifiers = verb.name === 'DEPOSIT' ? [] : (verb.qualifiers ?? []).filter(({ support }) => !support);
    gaps.push(...qualifiers.map(labelOf).filter((name) => !new RegExp(`/(NO)?${name}`).test(text)));
  }
  t.same(gaps, []);
});

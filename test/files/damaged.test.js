// Whatever a specification or a file holds, a command ends in a result or a message.
import { mkdirSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { matchesDirectory } from '../../src/files/names/folder.ts';
import { escapeName, nameMatcher } from '../../src/files/names/names.ts';
import { encodeLibrary } from '../../src/rms/library.ts';
import { Condition } from '../../src/system/condition.ts';
import { damaged } from '../support/faults.js';
import { interpreterIn } from '../support/in-process.js';
import { savedForms } from '../support/variants.js';
import { Workspace } from '../support/workspace.js';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const bytes = (text) => Buffer.from(text, 'latin1');

/** Runs the commands once for each text, in a folder that holds just what `filesFor` gives. */
async function survives(t, texts, filesFor, commands) {
  const work = new Workspace(t);
  const { interpreter, process, takeOutput } = interpreterIn(work);
  process.files.setHostDefault(work.path('in'));
  const failures = [];
  const outcomes = new Set();
  for (const text of texts) {
    rmSync(work.path('in'), { recursive: true, force: true });
    mkdirSync(work.path('in'));
    for (const [name, content] of Object.entries(filesFor(text))) work.write(`in/${name}`, bytes(content));
    for (const command of commands) {
      await interpreter.execute(command);
      const output = takeOutput();
      outcomes.add(output);
      if (output.includes('-F-INTERNAL')) failures.push({ text, command, output });
    }
  }
  t.same(failures.slice(0, 3), []);
  t.ok(outcomes.size > commands.length, 'the damage has an effect');
}

t.test('file specifications', async (t) => {
  const work = new Workspace(t, { 'sub/deep/a b.txt': '', 'a.txt': '' });
  const { interpreter, process } = interpreterIn(work);
  await interpreter.execute('DEFINE LIST [.SUB],[.SUB.DEEP]');
  const sound = [
    'LIST:A*.T%T;-1',
    '[.SUB...]A^_B.TXT;*',
    '<.SUB.DEEP.->*.DIR.1',
    '"sub/deep/a*;1"',
    'N"U P"::D:[R.][A]^U00E9.^3F',
  ];
  const top = process.files.defaultDirectory.join();
  const noise = ['^', '...', '-', ']', '>', '::', '^00', '^2F', '000000', '?', '../', '*.'.repeat(500)];
  const failures = damaged(sound, { count: 150, noise }).filter((text) => {
    try {
      const name = process.files.parse(text, { default: '.DAT', related: 'B.C;3' });
      process.files.parseSyntax(`${name}`);
      // Only the scratch folder is searched.
      if (name.elements.every(({ root, directory }) => [...root, ...directory].join().startsWith(top))) {
        for (const entry of name.search()) process.files.parse(`${entry}`).find();
      }
      return false;
    } catch (thrown) {
      return !(thrown instanceof Condition);
    }
  });
  t.same(failures, []);
});

t.test('wildcards match as regular expressions do', async (t) => {
  const options = { seed: 1, numRuns: 300 * ROUNDS };
  const some = (...units) => fc.array(fc.constantFrom(...units), { maxLength: 6 });
  const literals = ['a', 'B', '*', '%', '?', '^', '.', ' '];
  const units = some(['*', '.*'], ['%', '.'], ['?', '.'], ...literals.map((each) => [escapeName(each), `[_${each}]`]));
  const names = fc.property(units, some(...literals, 'A', 'b'), (pattern, name) => {
    const [written, source] = [0, 1].map((side) => pattern.map((unit) => unit[side]).join(''));
    return nameMatcher(written)(name.join('')) === new RegExp(`^${source}$`, 'i').test(name.join(''));
  });
  t.doesNotThrow(() => fc.assert(names, options));
  const directories = fc.property(some('a', 'b', '*', '...'), some('a', 'b'), (pattern, path) => {
    const source = pattern.map((name) => ({ '*': '.', '...': '.*' })[name] ?? name).join('');
    return matchesDirectory(path, pattern) === new RegExp(`^${source}$`).test(path.join(''));
  });
  t.doesNotThrow(() => fc.assert(directories, options));
});

t.test('the history of a folder', async (t) => {
  const own = {
    RFM: 'FIX',
    MRS: 2,
    LRL: 2,
    ORG: 'SEQ',
    RAT: 'CR',
    EDT: '1-JAN-2030',
    CDT: '1-JAN-2020',
    PRO: 'RWED,RWE,R,',
  };
  const index = (attributes) => JSON.stringify({ newest: 9, limit: 5, attributes: { 9: attributes, 2: attributes } });
  const odd = fc.constantFrom(-2, 1.5, 1e15, 1e300, '-2', '1e9', '', 'constructor', null, [], { toString: 1 });
  const items = fc.dictionary(fc.constantFrom(...Object.keys(own), 'ACL', 'NOK', 'FSZ'), odd, { maxKeys: 2 });
  const wrong = fc.sample(items, { seed: 1, numRuns: 12 * ROUNDS }).map((each) => index({ ...own, ...each }));
  const filesFor = (text) => ({
    'a.txt': 'abcd',
    '.dcl/limit': text.slice(10, 12),
    '.dcl/names/a.txt/2': '',
    '.dcl/names/a.txt/99999999999999999999': '',
    '.dcl/names/a.txt/index': text,
  });
  await survives(t, [...wrong, ...damaged([index(own)], { count: 8, noise: ['-', '}', 'null'] })], filesFor, [
    'DIRECTORY/FULL',
    'TYPE/EXPIRED/BEFORE=1-JAN-2040 A.TXT;*',
    'SORT A.TXT B.TXT',
    'COPY A.TXT,A.TXT A.TXT',
    'SET FILE/PROTECTION=W A.TXT;*',
    'RENAME A.TXT;* C.TXT',
    'PURGE',
  ]);
});

t.test('records', async (t) => {
  const text = 'one\ntwo ! été\n\n\fthree\n';
  const forms = Object.values(savedForms(text)).map((form) => Buffer.from(form).toString('latin1'));
  const texts = damaged([...forms, '\x03\0one\0\x04\0four\x03\0two\0'], {
    count: 15,
    noise: ['\r', '\x1a', '\xd8', '\xff\xff'],
  });
  await survives(t, texts, (each) => ({ 'a.com': each, 'b.com': text }), [
    'TYPE/TAIL=2 A.COM',
    'SEARCH/WINDOW/FORMAT=DUMP/HIGHLIGHT A.COM o',
    'SORT/COLLATING=MULTINATIONAL/KEY=(POS:2,SIZE:3) A.COM SYS$OUTPUT',
    'DIFFERENCES/PARALLEL/MERGED/MODE=(ASCII,HEX)/IGNORE=(COMMENTS,HEADER,PRETTY) A.COM B.COM',
    'DUMP/RECORDS A.COM',
    'APPEND B.COM A.COM',
  ]);
});

const HELP_SOURCE = '1 ONE\n text\n2 Qualifiers\n/LOG\n logs\n3 Deep\n! note\n/ALL=n\n1 TWO\n2 Part\n more\n';
const ASK = (type) => ['...', 'ONE /L', '* *'].map((words) => `HELP/NOPROMPT/LIBRARY=SYS$DISK:[]A.${type} ${words}`);

t.test('help source', async (t) => {
  const texts = damaged([HELP_SOURCE], { count: 15, noise: ['\n9 x', '\n/', '\n2 ', '\n1 ONE\n', '\n2 /Q\n'] });
  await survives(t, texts, (text) => ({ 'a.hlp': text }), [...ASK('HLP'), 'LIBRARY/CREATE/HELP A A', ...ASK('HLB')]);
});

t.test('libraries', async (t) => {
  const modules = [{ name: 'ONE', inserted: 5e12, records: HELP_SOURCE.split('\n') }];
  const sound = encodeLibrary({ type: 'HELP', created: 5e12, revised: 5e12, modules }).toString('latin1');
  const wrong = ['"HELP"', '"ONE"', '5000000000000', '12'].flatMap((part) =>
    ['null', '-1', '9000000000000000'].map((value) => sound.replace(part, value)),
  );
  await survives(t, [...wrong, ...damaged([sound], { count: 15 })], (text) => ({ 'a.hlb': text, 'b.hlp': '1 B\n' }), [
    ASK('HLB')[0],
    'LIBRARY/HELP/LIST/FULL A',
    'LIBRARY/HELP/EXTRACT=*/OUTPUT=NL: A',
    'LIBRARY/HELP A B',
  ]);
});

t.test('sort specifications', async (t) => {
  const sound = [
    '/FIELD=(NAME=A,POS:1,SIZ:2) /FIELD=(NAME=N,POS:3,DIGITS:2,DECIMAL)\n/KEY=(N,DESC) /DATA=A /DATA="-" /PAD=%X20',
    '/FIELD=(NAME=F,POS:1,F_FLOATING) /CONDITION=(NAME=C,TEST=(F GT 5 OR F EQ "1")) /OMIT=(CONDITION=C) /KEY=(IF C THEN 1 ELSE F)',
    '/COLLATING=(SEQUENCE=("A"-"Z","CH"),MODIFICATION=("_" < "A"),IGNORE=("-"),FOLD,TIE_BREAK) /NODUPLICATES',
  ];
  const texts = damaged(sound, { count: 60, noise: ['(A='.repeat(50), '%X', '0', '-1'] });
  await survives(t, texts, (text) => ({ 'a.srt': text, 'a.dat': 'ab12\nx\n\nCH9J\n' }), [
    'SORT/SPECIFICATION=A A SYS$OUTPUT',
  ]);
});

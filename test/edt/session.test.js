import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { examplesOf } from '../support/docs.js';
import { Workspace } from '../support/workspace.js';

const TEXT = 'One two.  Three\n\n\tfour é\n\ffive 😀\nsix\n';

const words = (list) => fc.constantFrom(...list.split(' '));
const joined = (word, separator) => fc.array(word, { maxLength: 5 }).map((list) => list.join(separator));
const lineCommand = fc
  .tuple(
    words('T F D CO M I R RES FILL S/o/00/ S/// NEXT TAB_ADJ_1 SET_TAB SET_WRAP SHOW CLEAR DEF_KEY INC_a.txt % ='),
    joined(words('1 2.5 9 . + -1 : # , TO END BEFORE REST WHOLE SELECT LAST ALL "e" -"o =X =MAIN ;x /DUP:2 /NOT'), ' '),
  )
  .map(([verb, rest]) => `${verb.replaceAll('_', ' ')} ${rest}`);
const nokeypadCommand = joined(
  words(
    '2 - + ( ) D CUT APPEND CHGC FILL TADJ R C W BW EW L BL EL NL BR ER SEN ESEN PAR EPAR BPAGE SR V "o" "" SEL TGSEL ' +
      'SSEL"e" PASTE PASTEKS UNDC UNDW UNDL S/e/E/ SN Iab^Z ^M 10ASC TAB TC ADV BACK DC DL CUTW -V',
  ),
  ' ',
).map((commands) => `CHANGE;${commands} EX`);

t.test('any commands leave numbers that rise, and a journal that recovers the same text', async (t) => {
  const work = new Workspace(t, { 'a.txt': TEXT });
  const sessions = fc.sample(fc.array(fc.oneof(lineCommand, nokeypadCommand), { minLength: 150, maxLength: 150 }), {
    seed: 6,
    numRuns: 25,
  });
  const procedure = sessions.flatMap((commands, index) => [
    `$ EDIT/JOURNAL=${index} A.TXT`,
    // A line of ^Z ends any insertion that the command began.
    ...commands.flatMap((command) => [command, '^Z']),
    `PRINT ${index}.LIS =MAIN`,
    `EXIT/SAVE ${index}.FIRST`,
    `$ EDIT/RECOVER/JOURNAL=${index} A.TXT`,
    `EXIT ${index}.SECOND`,
  ]);
  t.notMatch(await work.run(procedure.join('\n')), /^%DCL|Error:/m);
  for (const index of sessions.keys()) {
    t.equal(work.read(`${index}.second`) ?? 'missing', work.read(`${index}.first`));
    const numbers = [...work.read(`${index}.lis`).matchAll(/^[ \d]{4}\d(\.\d+)? /gm)].map(([field]) => Number(field));
    t.ok(numbers.every((number, line) => line === 0 || number > numbers[line - 1]));
  }
});

t.test('lines crowded into one place push the later numbers up', async (t) => {
  const work = new Workspace(t, { 'a.txt': 'first\nlast\n' });
  const output = await work.run('$ EDIT A.TXT\nCHANGE 2;4(32767(^M -C)) EX\nTYPE END-2:END');
  t.match(output, /\n {4}2\.\d+ +\n {4}2\.\d+ +last\n\[EOB\]/);
});

t.test('lines that are not touched keep their bytes', async (t) => {
  const files = {
    'mixed.txt': ['old\r\nunix\ncaf\xe9 \r\nno end', 'new\r\nunix\ncaf\xe9 \r\nno end'].map((text) =>
      Buffer.from(text, 'latin1'),
    ),
    'wide.txt': ['\ufeffold é\r\nkept\r\n', '\ufeffnew é\r\nkept\r\n'].map((text) => Buffer.from(text, 'utf16le')),
  };
  const work = new Workspace(t, { 'fix.edt': '\ufeffS/old/new/ WHOLE /NOTYPE\r\nEXIT\r\n' });
  for (const [name, [before, after]] of Object.entries(files)) {
    work.write(name, before);
    await work.run(`$ EDIT/COMMAND=FIX ${name}`);
    t.same(readFileSync(work.path(name)), after, name);
  }
});

t.test('a journal of version 1 is recovered, and other files are refused', async (t) => {
  const work = new Workspace(t, {
    'notes.txt': 'first\n',
    'notes.jou': readFileSync(join(import.meta.dirname, 'samples/version-1.jou')),
    'other.jou': 'S/one/J/\n',
  });
  t.match(await work.run('$ EDIT/RECOVER/JOURNAL=OTHER NOTES.TXT'), 'the file is not an EDT journal');
  await work.run('$ EDIT/RECOVER NOTES.TXT\nEXIT');
  t.equal(work.read('notes.txt'), 'FIRST typed\nadded\n');
});

t.test("the examples of EDT's page work", async (t) => {
  const [procedure, definition] = examplesOf('docs/edt.md');
  const work = new Workspace(t, { 'prices.dat': 'tea 10\nmilk 5\ngreen tea 12 a pound\n' });
  t.match(await work.run(`${procedure}$ EDIT PRICES.DAT\n${definition}SHOW KEY GOLD L\n`), /^EXT FIND/m);
  t.equal(work.read('prices.dat'), 'coffee 10\nmilk 5\ngreen coffee \n');
});

t.test('A.C and A.H each have a journal, and each is recovered from its own', async (t) => {
  const work = new Workspace(t, { 'a.c': 'same\n', 'a.h': 'same\n' });
  const change = (qualifiers) => ['C', 'H'].map((type) => `$ EDIT${qualifiers} A.${type}\nS/same/${type}/\n`).join('');
  const recover = '$ EDIT/RECOVER A.C\nEXIT\n$ EDIT/RECOVER A.H\nEXIT\n';
  const journals = () => work.list().filter((name) => name.endsWith('.jou'));
  await work.run(change(''));
  t.same(journals(), ['a.jou', 'a_h.jou']);
  await work.run(recover);
  t.same([work.read('a.c'), work.read('a.h'), journals()], ['C\n', 'H\n', []]);

  await work.run(`$ DELETE A.C;0,A.H;0\n${change('/JOURNAL=A')}${recover}`);
  t.same([work.read('a.c'), work.read('a.h')], ['C\n', 'H\n'], 'also from two versions of A.JOU');
});

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { DEC_KEYS, KeyTable, keyTablePath, loadKeyTable } from '../../src/terminal/keys/key-table.ts';
import { decodeKey } from '../../src/terminal/keys/keys.ts';
import { LineEditor } from '../../src/terminal/line/line-editor.ts';
import { damaged } from '../support/faults.js';
import { keySequence } from '../support/screen.js';
import { savedForms } from '../support/variants.js';
import { Workspace } from '../support/workspace.js';

/** Decodes input that arrives in pieces. */
function decode(pieces, table = new KeyTable()) {
  const keys = [];
  let input = '';
  for (const piece of pieces) {
    input += piece;
    for (let key = decodeKey(input, 0, table); key; key = decodeKey(input, 0, table)) {
      keys.push(key);
      input = input.slice(key.sequence.length);
    }
  }
  return keys;
}

const names = (input, table) => decode([input], table).map((key) => key.name);

t.test('every key of a VT220, whole or byte by byte', async (t) => {
  const all = Object.keys(DEC_KEYS);
  const input = all.map(keySequence).join('');
  t.same(names(input), all);
  t.same(decode([...input]), decode([input]));
});

t.test('every DEC key is on a laptop', async (t) => {
  const typed = Array.from({ length: 95 }, (_, index) => names(`\x1b${String.fromCharCode(32 + index)}`)[0]);
  const missing = Object.keys(DEC_KEYS).filter((name) => !typed.includes(name));
  t.same(missing, ['UP', 'DOWN', 'LEFT', 'RIGHT', 'F6', 'F7', 'F8', 'F9']);
});

t.test('other terminals', async (t) => {
  t.same(names('\x1b[1;2R\x1bO2S\x1b[15;2~\x1b[[A\x1b[11~'), ['F13', 'F14', 'HELP', 'PF1', 'PF1']);
  t.same(names('\x1bOA\x1b[1;5D\x1b[H\x9b6~\x8fP'), ['UP', 'LEFT', 'E1', 'E6', 'PF1']);
  t.same(names('\x1b\x1b[A\x1b\x19\x1bz\x1b[99~\x1b[\x19'), [
    'ESCAPE',
    'UP',
    'CTRL_Y',
    'TEXT',
    'UNKNOWN',
    'UNKNOWN',
    'CTRL_Y',
  ]);
});

t.test("a user's table", async (t) => {
  const table = new KeyTable(`${readFileSync(`${import.meta.dirname}/samples/keys.txt`)}F1 PF9\nBogus DO\n`);
  t.same(names('\x1bOm\x07\x1b/\x1b[57427u\x1bOP', table), ['PF4', 'PF1', 'E1', 'KP5', 'PF1']);
  t.same(table.faults, ['F1 PF9', 'Bogus DO']);
});

const manual = readFileSync(`${import.meta.dirname}/../../docs/terminal.md`, 'utf8');
const EXAMPLE = /^ {4}VERSION 1\n(?:.+\n)+/m.exec(manual)[0];

t.test("the manual's own table, however it was saved", async (t) => {
  process.env.DCL_HOME = new Workspace(t).env.DCL_HOME;
  mkdirSync(process.env.DCL_HOME);
  for (const [form, text] of Object.entries(savedForms(EXAMPLE))) {
    writeFileSync(keyTablePath(), text);
    const table = loadKeyTable();
    t.same([...table.faults, ...names('\x1bOm\x07\x1b[57427u', table)], ['PF4', 'PF1', 'KP5'], form);
  }
});

t.test('damaged keys under a damaged table are all decoded, and leave the cursor within the line', async (t) => {
  const typed = `ab\xc3\xa9\x1b[<0;5;7M\x1b[200~x\r\ny\x1b[201~\x1b[1;5D\x16\x01\n\x7f${Object.keys(DEC_KEYS).map(keySequence).join('')}`;
  const tables = damaged([EXAMPLE], { noise: ['<ESC>', 'Alt+', 'CTRL_', '\t'] });
  const isMishandled = (input, index) => {
    const whole = `${input}zzz\x1b[201~`;
    const keys = decode([whole], new KeyTable(tables[index]));
    const editor = new LineEditor({}, { insert: index % 2 === 0, lineEditing: true });
    const strays = keys.some(
      (key) => editor.press(key) && !(editor.cursor >= 0 && editor.cursor <= editor.text.length),
    );
    return strays || keys.map((key) => key.sequence).join('') !== whole;
  };
  t.same(damaged([typed], { noise: ['\x1b', '\x9b', '\xe2\x82', '~'] }).filter(isMishandled), []);
});

t.test('the manual shows the table', async (t) => {
  for (const [name, labels] of Object.entries(DEC_KEYS)) {
    const row = manual.split('\n').find((line) => new RegExp(`^\\| ${name}\\b`).test(line));
    t.same([...row.matchAll(/`(.+?)`/g)].map((match) => match[1]).sort(), labels.split(' ').sort(), name);
  }
});

t.test('no byte is lost or used twice, whatever arrives', async (t) => {
  const unit = fc.constantFrom(...'\x1b\x1b[[O;<1~AMm\r\x9b\xc3\xa9\xe6\xf0');
  const table = new KeyTable();
  const whole = fc.property(fc.array(fc.string({ unit })), (pieces) => {
    const keys = decode([...pieces, 'zzz'], table);
    return keys.map((key) => key.sequence).join('') === `${pieces.join('')}zzz`;
  });
  t.equal(fc.check(whole, { seed: 1, numRuns: 1000 }).counterexample, null);
});

t.test(
  "kitty's keys, and the mouse reports of X10 (kitty's keyboard protocol; xterm's control sequences)",
  async (t) => {
    t.same(names('\x1b[57378u\x1b[57379;2u\x1b[57404u\x1b[57358u'), ['HELP', 'DO', 'KP5', 'UNKNOWN']);
    const [press, release, after] = decode(['\x1b[M', ' *', '%\x1b[M#*%a']);
    t.same(press.mouse, { action: 'press', button: 1, row: 4, column: 9 });
    t.same([release.mouse.action, after.text], ['release', 'a']);
  },
);

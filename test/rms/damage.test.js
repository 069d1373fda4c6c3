// Indexed files that have been cut short or overwritten.
import { readFileSync, rmSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { damaged } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';
import { samples } from './support.js';

const PAGE = 4096;
const FDL = 'FILE; ORG indexed\nKEY 0; LENGTH 6\nKEY 1; POSITION 4; LENGTH 2; DUPLICATES yes; CHANGES yes\n';
const FIRST = 100_000;

/** Some of its records have pages of their own, and it has a list of free pages. */
async function indexedFile(count, size) {
  const record = (at) => `${FIRST + at}`.padEnd(at % 50 === 1 ? 9000 : size, ' text');
  const lines = Array.from({ length: count }, (_, at) => `${record(at)}\n`);
  const work = new Workspace(t, { 'k.fdl': FDL, 'in.txt': lines.join('') });
  await work.run(`$ CONVERT/FDL=K IN.TXT K.IDX\n$ OPEN/READ/WRITE F K.IDX\n${'$ READ/DELETE F R\n'.repeat(9)}`);
  return readFileSync(work.path('k.idx'));
}

const [small, large] = [await indexedFile(200, 60), await indexedFile(2500, 600)];

const USES = `$ SET NOON
$ OPEN/READ/WRITE/ERROR=UTILITIES F 'P1'
$ WRITE F "100000 new"
$ READ/KEY=100051 F R
$ WRITE/UPDATE F "100051 short"
$ READ/KEY=100100 F R
${'$ READ/DELETE F R\n'.repeat(7)}$ WRITE/SYMBOL F LONG
$ READ/INDEX=1/KEY=50/MATCH=LT F R
$ CLOSE F
$ UTILITIES: ANALYZE/RMS_FILE/STATISTICS/NOOUTPUT 'P1'
$ IF F$FILE(P1, "EOF") .LT. 1000 THEN CONVERT/KEY=1 'P1' NL:
$ WRITE SYS$OUTPUT "survived"`;

/** Gives what was printed, unless each file was survived with VMS's messages alone. */
async function complaints(t, files) {
  const work = new Workspace(t, { 'use.com': USES });
  for (let at = 0; at < files.length; at += 50) {
    const batch = files.slice(at, at + 50).map((make, number) => {
      work.write(`files/f${number}.idx`, make());
      return `$ @USE [.FILES]F${number}.IDX`;
    });
    const output = await work.run(['$ SET NOON', '$ LONG == F$FAO("999999!8000*x")', ...batch].join('\n'));
    const lines = output.trimEnd().split('\n');
    const isSound = lines.every((line) => /^(survived$|[%-](?!DCL-F-INTERNAL))/.test(line));
    if (!isSound || lines.filter((line) => line === 'survived').length !== batch.length) return output;
    rmSync(work.path('files'), { recursive: true });
  }
  return '';
}

/** Where the meta pages, the roots, and the records that are used lie. */
function pagesInUse(file) {
  const roots = [88, 136, PAGE + 88, PAGE + 136].map((offset) => file.readUInt32LE(offset));
  const keys = ['100009', '100051', '100100', '100106', '100112'].map((key) => file.lastIndexOf(`${key} text`));
  return [0, 1, ...roots, ...keys.map((offset) => Math.floor(offset / PAGE))];
}

/** Headers and pointers are at the start of a page, and the first nodes at its end. */
function overwritten(file, count) {
  const page = fc.oneof(fc.constantFrom(...pagesInUse(file)), fc.nat(file.length / PAGE - 1));
  const offset = fc.oneof(fc.nat(40), fc.nat(160), fc.integer({ min: PAGE - 120, max: PAGE - 1 }), fc.nat(PAGE - 1));
  const blot = fc.tuple(page, offset, fc.constantFrom(1, 1, 1, 2, 8, 512), fc.oneof(fc.nat(8), fc.nat(255)));
  return samples(fc.array(blot, { minLength: 1, maxLength: 3 }), count).map((blots) => () => {
    const bytes = Buffer.from(file);
    for (const [number, at, length, byte] of blots)
      bytes
        .subarray(number * PAGE + at)
        .subarray(0, length)
        .fill(byte);
    return bytes;
  });
}

t.test('overwritten pages end in messages', async (t) => {
  t.equal(await complaints(t, overwritten(small, 12)), '');
  t.equal(await complaints(t, overwritten(large, 3)), '', 'in a file too large to be checked whole at first');
});

t.test('a damaged layout ends in messages', async (t) => {
  const text = small.toString('latin1');
  const [layout] = /\{"attributes".*?"\}/.exec(text);
  const layouts = damaged([layout], { count: 5, noise: ['9', '0', '[]', 'null', '-'] });
  const withLayout = (each) => () =>
    Buffer.from(
      text.replaceAll(layout, () => each.padEnd(layout.length).slice(0, layout.length)),
      'latin1',
    );
  t.equal(await complaints(t, layouts.map(withLayout)), '');
});

t.test('what lies away from the damage can be read, but not changed', async (t) => {
  const start = large.lastIndexOf('101000 text');
  const work = new Workspace(t, { 'junk.idx': Buffer.from(large).fill('junk', start, start + 5 * PAGE) });
  const output = await work.run(`$ SET NOON
$ OPEN/READ/WRITE F JUNK.IDX
$ READ/KEY=101000 F R
${'$ READ/KEY=102000 F R\n'.repeat(20)}$ WRITE SYS$OUTPUT F$EXTRACT(0, 11, R)
$ WRITE F "999999"`);
  t.match(output, /^%RMS-F-CHK, .*\n102000 text\n%RMS-F-CHK, .*\n$/);
});

t.test('a file that is cut short gets a message, and can still be copied', async (t) => {
  for (const size of [100, large.length - 100 * PAGE]) {
    const work = new Workspace(t, { 'cut.idx': large.subarray(0, size) });
    const output = await work.run(`$ SET NOON
$ CONVERT CUT.IDX NEW.IDX
$ COPY CUT.IDX SAVED.IDX
$ ANALYZE/RMS_FILE/NOOUTPUT CUT.IDX
$ SHOW SYMBOL $STATUS`);
    t.match(output, /^%CONV-F-.*\n-RMS-F-(CHK|PLG).*\n%ANLRMS-I-ERRORS, .* 1 errors\n.*%X103B88B2"\n$/);
    t.same(work.list(), ['cut.idx', 'saved.idx', 'test.com']);
  }
});

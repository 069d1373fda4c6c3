// A record of any bytes comes back as it was put: from each format, and after each verb that copies.
import { cpSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { openRecords } from '../../src/rms/open.ts';
import { lines } from '../files/support.js';
import { ROUNDS } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

const SEED = Number(process.env.SEED ?? 15);
const TRAPS = ['\n', '\r', '\r\n', '\0', '\x1a', '\xef\xbb\xbf', '\xff\xfe', '\xff\xff', 'text', '\x01\x8d'];
const piece = fc.oneof(fc.constantFrom(...TRAPS), fc.nat(255).map(String.fromCharCode));
const anyRecord = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(''));
const recordLists = fc.sample(fc.array(anyRecord, { minLength: 1, maxLength: 12 }), {
  seed: SEED,
  numRuns: 5 * ROUNDS,
});

const sized = (size) => (record) => record.padEnd(size, '\n').slice(0, size);
const without = (end) => (record) => record.replaceAll(end, '.');
const numbered = (record, index) => String.fromCharCode(index) + record;

/** For each kind of file, its FDL and what makes a record fit it. Only a stream's own terminator cannot be held. */
const KINDS = {
  variable: ['RECORD; FORMAT variable', (record) => record],
  vfc: ['RECORD; FORMAT vfc', (record) => record],
  even: ['RECORD; FORMAT fixed; SIZE 4', sized(4)],
  odd: ['RECORD; FORMAT fixed; SIZE 3', sized(3)],
  stream: ['RECORD; FORMAT stream', without('\r\n')],
  lf: ['RECORD; FORMAT stream_lf', without('\n')],
  cr: ['RECORD; FORMAT stream_cr', without('\r')],
  relative: ['FILE; ORGANIZATION relative; RECORD; SIZE 40', (record) => record],
  indexed: ['FILE; ORGANIZATION indexed; KEY 0; SEG0_LENGTH 1', numbered],
};

function attributesOf(work, name) {
  const index = JSON.parse(work.read(`.dcl/names/${name}/index`) ?? '{}');
  return index.attributes?.[1] ?? {};
}

function withRecords(work, name, use) {
  const stream = openRecords({ path: work.path(name), attributes: attributesOf(work, name) });
  try {
    return use(stream);
  } finally {
    stream.close();
  }
}

function recordsOf(work, name) {
  return withRecords(work, name, (stream) => {
    const records = [];
    for (let record = stream.get(); record !== null; record = stream.get()) records.push(record);
    return records;
  });
}

/** DCL that writes a record, which it builds byte by byte. */
function writing(record) {
  const bytes = [...record].map((byte, at) => `r[${8 * at},8] = ${byte.charCodeAt(0)}`);
  return ['r = ""', ...bytes, 'WRITE out r'];
}

const COPIES = (name, kind) => [
  `COPY ${name}.DAT ${name}.COPY`,
  `BACKUP ${name}.DAT ${name}.BACKUP`,
  `CONVERT ${name}.DAT ${name}.CONVERT`,
  `CONVERT/FDL=VARIABLE ${name}.DAT ${name}.VARIABLE`,
  `CONVERT/FDL=${kind} ${name}.VARIABLE ${name}.BACK`,
  `CREATE/FDL=${kind} ${name}.APPEND`,
  `APPEND ${name}.DAT ${name}.APPEND`,
  `COPY NL:,${name}.DAT ${name}.JOINED`,
  `MERGE/NOCHECK_SEQUENCE ${name}.DAT ${name}.MERGE`,
  `SORT ${name}.DAT ${name}.SORT`,
];

for (const [kind, [, fit]] of Object.entries(KINDS)) {
  t.test(`random records survive in ${kind} files, and through the copying verbs`, async (t) => {
    const work = new Workspace(t, { 'variable.fdl': KINDS.variable[0], [`${kind}.fdl`]: KINDS[kind][0] });
    const files = recordLists.map((records, number) => ({ name: `f${number}`, records: records.map(fit) }));
    const procedure = files.flatMap(({ name, records }) => [
      `CREATE/FDL=${kind} ${name}.DAT`,
      `OPEN/APPEND out ${name}.DAT`,
      ...records.flatMap(writing),
      'CLOSE out',
      ...COPIES(name, kind),
    ]);
    t.equal(await work.run(lines(...procedure)), '');
    for (const { name, records } of files) {
      const types = ['dat', 'copy', 'backup', 'convert', 'variable', 'back', 'append', 'joined', 'merge'];
      const found = Object.fromEntries(types.map((type) => [type, recordsOf(work, `${name}.${type}`)]));
      t.strictSame(found, Object.fromEntries(types.map((type) => [type, records])));
      t.strictSame(recordsOf(work, `${name}.sort`).sort(), records.toSorted());
      const again = withRecords(work, `${name}.dat`, (stream) => {
        const addresses = records.map(() => stream.get() !== null && stream.address);
        return addresses.reverse().map((address) => stream.find({ address }));
      });
      t.strictSame(again.reverse(), records, 'each is found by its address');
    }
  });
}

t.test('plain text needs no attributes, and a record that only looks like something else comes back', async (t) => {
  const work = new Workspace(t);
  const text = lines(
    'OPEN/WRITE out A.TXT',
    'WRITE out "b"',
    'CLOSE out',
    'APPEND A.TXT B.TXT/NEW',
    'SORT A.TXT C.TXT',
  );
  await work.run(`${text}$ CONVERT A.TXT D.TXT\n$ COPY A.TXT,B.TXT E.TXT\n`);
  t.strictSame(work.list(), ['a.txt', 'b.txt', 'c.txt', 'd.txt', 'e.txt', 'test.com']);
  const records = ['\xff\xfeab', 'cd\r', '\0', '\x1a'];
  await work.run(lines('OPEN/WRITE out ODD.TXT', ...records.flatMap(writing), 'CLOSE out'));
  t.equal(work.read('odd.txt', 'latin1'), `${records.join('\n')}\n`);
  t.strictSame(recordsOf(work, 'odd.txt'), records);
  await work.run(lines('OPEN/WRITE out LATE.TXT', ...['a', 'b\r', 'c'].flatMap(writing), 'CLOSE out'));
  t.strictSame(recordsOf(work, 'late.txt'), ['a', 'b\r', 'c']);
  await work.run(lines('OPEN/WRITE out FAO.TXT', 'WRITE out "a"', 'WRITE out F$FAO("b!/c")', 'CLOSE out'));
  t.strictSame(recordsOf(work, 'fao.txt'), ['a', 'b', 'c'], 'a record of several lines is text');
});

t.test('a framed file that a host tool has replaced by text is read as that', async (t) => {
  const work = new Workspace(t, { 'v.fdl': KINDS.variable[0] });
  await work.run(lines('CREATE/FDL=V V.DAT', 'OPEN/APPEND out V.DAT', ...writing('a\nb'), 'CLOSE out'));
  t.equal(work.read('v.dat'), '\x03\0a\nb\0');
  work.write('v.dat', 'one\ntwo\n');
  t.strictSame(recordsOf(work, 'v.dat'), ['one', 'two']);
});

t.test('a reader that shares a file follows it from lines to counted records', async (t) => {
  const work = new Workspace(t, { 'v.fdl': KINDS.variable[0] });
  const show = ['READ in r', 'WRITE SYS$OUTPUT F$LENGTH(r)'];
  const opening = ['CREATE/FDL=V V.DAT', 'OPEN/APPEND/SHARE out V.DAT', 'OPEN/SHARE in V.DAT'];
  const procedure = [...opening, ...writing('text'), ...show, ...writing('a\nb'), ...show];
  t.equal(await work.run(lines(...procedure)), '4\n3\n');
});

t.test('files that were stored without a framing read whole, and can be added to', async (t) => {
  const work = new Workspace(t);
  cpSync(`${import.meta.dirname}/samples/unframed`, work.folder, { recursive: true });
  const metals = ['iron', 'gold', 'zinc', 'lead'];
  const expected = {
    packed: [1, 10, 3, 4, 5].map((number) => `${String.fromCharCode(number)}\0\0\0`),
    padded: ['abc', 'd\nf', 'ghi'],
    stored: ['abc', 'd\nf', 'ghi'],
    lines: metals,
    vfc: metals,
    stream: metals,
    undefined: metals,
  };
  for (const [name, records] of Object.entries(expected)) t.strictSame(recordsOf(work, `${name}.dat`), records, name);
  const adding = ([name, [first]]) => [`OPEN/APPEND out ${name}.DAT`, ...writing(first), 'CLOSE out'];
  t.equal(await work.run(lines(...Object.entries(expected).flatMap(adding))), '');
  for (const [name, records] of Object.entries(expected))
    t.strictSame(recordsOf(work, `${name}.dat`), [...records, records[0]], name);
});

t.test('the sample of each framing is read', async (t) => {
  const work = new Workspace(t);
  cpSync(`${import.meta.dirname}/samples/framed`, work.folder, { recursive: true });
  t.strictSame(recordsOf(work, 'lines.dat'), ['one\r', 'two']);
  t.strictSame(recordsOf(work, 'fixed.dat'), ['a\nb', 'cde']);
  t.strictSame(recordsOf(work, 'fixed_lines.dat'), ['cde', 'a\nb']);
  t.strictSame(recordsOf(work, 'counted.dat'), ['cde', 'a\nb', 'cde']);
  t.strictSame(recordsOf(work, 'bytes.dat'), ['cdea\nb']);
});

t.test('a file copied raw in the VFC format is read, and added to, as its records', async (t) => {
  const raw = Buffer.from('\x05\0\x01\x8done\0\x06\0\0\x8dfour', 'latin1');
  const work = new Workspace(t, { 'a.lis': raw });
  const adding = ['OPEN/APPEND out A.LIS', 'WRITE out "xy"', 'CLOSE out'];
  const output = await work.run(lines('WRITE SYS$OUTPUT F$FILE("A.LIS","RFM")', ...adding, 'TYPE A.LIS'));
  t.equal(output, 'VFC\none\nfour\nxy\n');
  t.equal(work.read('a.lis', 'latin1').slice(raw.length), '\x04\0\x01\x8dxy');
});

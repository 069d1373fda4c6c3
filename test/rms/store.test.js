// Indexed files against a plain model, and against rivals.
import { closeSync, copyFileSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { Cursor } from '../../src/rms/keyed/cursor.ts';
import { sortable } from '../../src/rms/keyed/keys.ts';
import { checkAllPages } from '../../src/rms/keyed/page-check.ts';
import { RecordFile } from '../../src/rms/keyed/record-file.ts';
import { Workspace } from '../support/workspace.js';
import { samples } from './support.js';

const FDL = 'FILE; ORG indexed\nKEY 0; LENGTH 6\nKEY 1; POSITION 5; LENGTH 1; DUPLICATES yes\n';
const compare = (a, b) => Number(a > b) - Number(a < b);

t.test('typed keys sort as their numbers do', async (t) => {
  const integer = (value) => Buffer.from(Int32Array.of(value).buffer).toString('latin1');
  const packed = (value) =>
    Buffer.from(`${Math.abs(value)}`.padStart(11, '0') + (value < 0 ? 'd' : 'c'), 'hex').toString('latin1');
  const kinds = { INT4: integer, DINT4: integer, DECIMAL: packed, DDECIMAL: packed };
  const sorts = (a, b, type) => {
    const [first, second] = [a, b].map((value) => sortable({ type }, kinds[type](value)));
    return compare(first, second) === (/^D[DI]/.test(type) ? compare(b, a) : compare(a, b));
  };
  const property = fc.property(fc.integer(), fc.integer(), fc.constantFrom(...Object.keys(kinds)), sorts);
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});

t.test('after any puts, updates and deletes, each index is in order', async (t) => {
  const work = new Workspace(t);
  const keys = [
    { type: 'STRING', segments: [[0, 1]], duplicates: false, changes: false },
    { type: 'STRING', segments: [[1, 1]], duplicates: true, changes: true },
  ];
  const byte = fc.constantFrom('\0', 'a', '\n', '\xff');
  const step = fc.tuple(fc.constantFrom('put', 'update', 'delete'), byte, fc.oneof(byte, fc.constant('')));
  const agrees = (steps) => {
    const descriptor = openSync(work.path('model.idx'), 'w+');
    const stream = new Cursor(RecordFile.create(descriptor, { attributes: { RFM: 'VAR' }, keys, fdl: '' }));
    let model = [];
    for (const [action, key, rest] of steps) {
      const old = model.find((record) => record[0] === key);
      if (!old) stream.put(key + rest);
      else if (action === 'put') t.throws(() => stream.put(key + rest), { ident: 'DUP' });
      else stream[action](stream.find(key, 'EQ', true) && key + rest);
      if (old && (action === 'put' || (action === 'update' && old === key + rest))) continue;
      model = [...model.filter((record) => record !== old), ...(old && action === 'delete' ? [] : [key + rest])];
    }
    const isRight = keys.every((_, index) => {
      stream.chooseKey(index);
      stream.rewind();
      const wanted = model.filter((record) => record[index]).sort((a, b) => compare(a[index], b[index]));
      return [...wanted, null].every((record) => stream.read() === record);
    });
    stream.file.store.close();
    closeSync(descriptor);
    return isRight;
  };
  t.doesNotThrow(() => fc.assert(fc.property(fc.array(step, { maxLength: 25 }), agrees), { seed: 2, numRuns: 60 }));
});

t.test('record locks keep three shells from losing a count', async (t) => {
  const work = new Workspace(t, {
    'k.fdl': FDL,
    'zero.txt': 'COUNT 0\n',
    'count.com': `$ OPEN/READ/WRITE/SHARE F K.IDX
$ N = 0
$ LOOP: N = N + 1
$ READ/KEY=COUNT/WAIT F R
$ WRITE/UPDATE F "COUNT ", F$INTEGER(R - "COUNT ") + 1
$ WRITE F F$FAO("!AS!5ZL", P1, N)
$ IF N .LT. 150 THEN GOTO LOOP`,
  });
  await work.run('$ CONVERT/FDL=K ZERO.TXT K.IDX');
  const runs = await Promise.all(['1', '2', '3'].map((name) => work.dcl(['count.com', name])));
  t.equal(runs.map(({ output }) => output).join(''), '');
  const lines = (await work.run('$ TYPE K.IDX\n$ ANALYZE/RMS_FILE/NOOUTPUT K.IDX')).trimEnd().split('\n');
  t.equal(lines.length, 452);
  t.match(lines.slice(-2), ['COUNT 450', / 0 errors/]);
});

t.test('a file of format 1 opens, and a later format is refused', async (t) => {
  const work = new Workspace(t);
  const sample = join(import.meta.dirname, 'samples/metals.idx');
  copyFileSync(sample, work.path('metals.idx'));
  work.write('later.idx', Buffer.from(readFileSync(sample, 'latin1').replaceAll('format 1', 'format 2'), 'latin1'));
  const output = await work.run('$ CONVERT/KEY=1 METALS.IDX SYS$OUTPUT\n$ OPEN F LATER.IDX');
  t.match(output, /^FE 26 iron\nSN 50 tin\nAU 79 gold\n%DCL-E-OPENIN.*\n-RMS-F-PLG/);
});

t.test('no sound file is taken for damaged, however its pages have been freed and used again', async (t) => {
  const work = new Workspace(t);
  const step = fc.tuple(fc.nat(400), fc.constantFrom(10, 100, 1500, 5000, 30_000), fc.nat(30));
  const descriptor = openSync(work.path('worn.idx'), 'w+');
  const keys = [{ type: 'STRING', segments: [[0, 3]] }];
  RecordFile.create(descriptor, { attributes: { RFM: 'VAR' }, keys, fdl: '' }).close();
  for (const steps of samples(fc.array(step, { minLength: 30, maxLength: 30 }), 4)) {
    const file = RecordFile.open(descriptor, true, false);
    for (const [first, size, count] of steps) {
      const values = Array.from({ length: count }, (_, at) => `${100 + first + at}`);
      const toggle = (value) =>
        file.store.get(`\x01${value}`) ? file.delete(`\x01${value}`) : file.putKeyed(value.padEnd(size));
      file.change(() => values.forEach(toggle));
    }
    file.store.close();
    t.doesNotThrow(() => checkAllPages(descriptor));
  }
  closeSync(descriptor);
});

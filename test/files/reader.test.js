import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { RecordReader } from '../../src/rms/reader.ts';
import { RecordWriter } from '../../src/rms/writer.ts';
import { fromUnicode } from '../../src/system/bytes.ts';
import { Workspace } from '../support/workspace.js';

const CHUNK = 1 << 16;
const ended = (lines, end) => lines.map((line) => line + end).join('');
const utf16 = (text) => Buffer.from(text, 'utf16le');

function variable(lines) {
  const records = lines.map((line) => Buffer.from(line));
  return Buffer.concat(
    records.flatMap((bytes) => [
      Buffer.from([bytes.length & 255, bytes.length >> 8]),
      bytes,
      Buffer.alloc(bytes.length & 1),
    ]),
  );
}

const FORMATS = {
  LF: (lines) => Buffer.from(ended(lines, '\n')),
  CRLF: (lines) => Buffer.from(ended(lines, '\r\n')),
  CR: (lines) => Buffer.from(ended(lines, '\r')),
  'a byte-order mark': (lines) => Buffer.from(`\ufeff${ended(lines, '\r\n')}`),
  'no last newline': (lines) => Buffer.from(lines.join('\n')),
  'Ctrl/Z': (lines) => Buffer.from(`${ended(lines, '\r\n')}\x1a`),
  'UTF-16': (lines) => utf16(`\ufeff${ended(lines, '\r\n')}`),
  'big-endian UTF-16': (lines) => utf16(`\ufeff${ended(lines, '\n')}`).swap16(),
  'variable-length records': variable,
};

function readAll(path, method = 'read') {
  const reader = RecordReader.open(path);
  let text = '';
  for (let piece = reader[method](); piece !== null; piece = reader[method]())
    text += method === 'read' ? `${piece}\n` : piece;
  reader.close();
  return text;
}

const line = fc.string({ unit: fc.constantFrom('a', ' ', '\t', 'é', '語', '😀'), maxLength: 6 });

for (const [name, encode] of Object.entries(FORMATS)) {
  t.test(`text with ${name} reads the same wherever a chunk ends, and can be added to`, async (t) => {
    const work = new Workspace(t);
    const filler = Array(name.includes('UTF-16') ? 32 : 65).fill('f'.repeat(1000));
    const property = fc.property(fc.array(line, { minLength: 8, maxLength: 12 }), fc.nat(40), (lines, short) => {
      // The random lines start just before the end of the first chunk.
      const gap = (CHUNK - encode([...filler, 'x']).length) / (name.includes('UTF-16') ? 2 : 1) - short;
      const all = [...filler, 'x'.repeat(gap), ...lines, 'last'];
      work.write('text', encode(all));
      const expected = fromUnicode(ended(all, '\n'));
      if (readAll(work.path('text')) !== expected || readAll(work.path('text'), 'readBlock') !== expected) return false;
      const writer = RecordWriter.append(work.path('text'));
      writer.put(fromUnicode('añadido'));
      writer.close();
      return readAll(work.path('text')) === `${expected}${fromUnicode('añadido')}\n`;
    });
    t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 40 }));
  });
}

t.test('odd files', async (t) => {
  const work = new Workspace(t);
  const read = (bytes) => {
    work.write('odd', Buffer.from(bytes, 'latin1'));
    return readAll(work.path('odd'));
  };
  t.equal(read(''), '');
  t.equal(read('\xef\xbb\xbf'), '');
  t.equal(read('caf\xe9\n\n'), 'caf\xe9\n\n', 'DEC MCS stays as it is');
  t.equal(read('a\0b\0\n\0'), 'ab\n', 'UTF-16 without a mark');
  t.equal(read('one\n\x1a\x1a\x1a'), 'one\n', 'padding of Ctrl/Z');
  t.equal(read(`${'x'.repeat(3 * CHUNK)}\ny`).length, 3 * CHUNK + 3, 'a record of several chunks');
  const cut = variable(Array(2000).fill('r'.repeat(50))).subarray(0, -9);
  t.throws(() => read(cut), { ident: 'RER' }, 'a variable-length record that is cut short');
});

t.test('DEC MCS added to UTF-16 keeps its letters', async (t) => {
  const work = new Workspace(t, { wide: utf16('\ufeffone\n') });
  const writer = RecordWriter.append(work.path('wide'));
  writer.put('caf\xe9');
  writer.close();
  t.same(readFileSync(work.path('wide')), utf16('\ufeffone\ncafé\n'));
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { decodeLibrary, encodeLibrary } from '../../src/rms/library.ts';

const sample = readFileSync(new URL('samples/help-1.hlb', import.meta.url));

t.test('format 1 opens', async (t) => {
  t.match(decodeLibrary(sample, 'sample'), {
    type: 'HELP',
    modules: [{ name: 'RAKE', records: ['1 RAKE', '', ' Gathers.'] }],
  });
});

t.test('a library that is cut short anywhere is refused', async (t) => {
  const accepted = [...sample.keys()].filter((length) => {
    try {
      return decodeLibrary(sample.subarray(0, length), 'sample');
    } catch (thrown) {
      return thrown.ident !== 'FORMAT';
    }
  });
  t.same(accepted, []);
});

t.test('what is stored comes back', async (t) => {
  const text = fc.string({ unit: fc.constantFrom(...'a "\\\r\xff\0') });
  const module = fc.record({ name: text, inserted: fc.nat(), records: fc.array(text) }, { noNullPrototype: true });
  const roundTrip = fc.property(fc.uniqueArray(module, { selector: ({ name }) => name }), (modules) => {
    const stored = decodeLibrary(encodeLibrary({ type: 'TEXT', created: 1, revised: 2, modules }), 'library');
    const asSet = (list) => JSON.stringify(list.map((each) => JSON.stringify(each)).sort());
    return asSet(stored.modules) === asSet(modules);
  });
  t.equal(fc.check(roundTrip, { seed: 1, numRuns: 200 }).counterexample, null);
});

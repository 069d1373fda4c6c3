import fc from 'fast-check';
import t from 'tap';
import { HeapMap } from '../../src/debugger/window/heap-map.ts';

t.test('the runs of a map are in order, begin in blocks, and are no more than its cells', async (t) => {
  const trace = { routine: 'MAIN\\main', allocator: 'malloc', calls: [] };
  const spacings = fc.array(fc.tuple(fc.nat(10_000), fc.nat(10_000)), { minLength: 1, maxLength: 200 });
  const holds = (spacing, cells) => {
    let end = 0;
    const blocks = spacing.map(([gap, size]) => {
      end += gap + size + 1;
      return { address: end - size - 1, size, trace };
    });
    const map = new HeapMap({ blocks, routines: [trace] });
    const runs = map.runs(0, map.extent, cells);
    const isSound = ([place], index) =>
      map.places[map.indexAt(place)] <= place &&
      (index === 0 || place >= runs[index - 1][0] + runs[index - 1][1] - 1e-6);
    return runs.length > 0 && runs.length <= cells + 1 && runs.every(isSound);
  };
  t.doesNotThrow(() => fc.assert(fc.property(spacings, fc.integer({ min: 1, max: 500 }), holds), { seed: 1 }));
});

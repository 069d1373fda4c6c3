import fc from 'fast-check';
import t from 'tap';
import { Symbols } from '../../src/system/symbols.ts';

t.test('cells behave as a stack of tables over a global one', async (t) => {
  const step = fc.record({
    action: fc.constantFrom('set', 'set', 'delete', 'enter', 'leave', 'hide'),
    name: fc.constantFrom('A', 'B'),
    table: fc.constantFrom('local', 'global'),
    value: fc.nat(9),
  });
  const agrees = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
    const symbols = new Symbols();
    const kept = symbols.pin('A');
    const globals = new Map();
    const levels = [new Map()];
    const visible = (name) => {
      const inSight = levels.slice(
        Math.max(
          0,
          levels.findLastIndex((level) => level.hidesOuter),
        ),
      );
      return inSight.findLast((level) => level.has(name))?.get(name) ?? globals.get(name);
    };
    return steps.every(({ action, name, table, value }) => {
      const model = table === 'global' ? globals : levels.at(-1);
      const actions = {
        set: () => [symbols.set(name, value, table), model.set(name, value)],
        delete: () => [symbols.delete(name, table), model.delete(name)],
        enter: () => [symbols.enterLevel(), levels.push(new Map())],
        leave: () => levels.length > 1 && [symbols.leaveLevel(), levels.pop()],
        hide: () => [
          Object.assign(symbols.scope('general'), { local: false }),
          Object.assign(levels.at(-1), { hidesOuter: true }),
        ],
      };
      actions[action]();
      return symbols.read(kept) === visible('A') && symbols.get('B') === visible('B');
    });
  });
  t.equal(fc.check(agrees, { seed: 1, numRuns: 500 }).counterexample, null);
});

t.test('borrowed symbols behave as copied ones', async (t) => {
  const names = ['A', 'AB', 'ABC', 'B'];
  const step = fc.record({
    action: fc.constantFrom('set', 'set', 'delete', 'enter'),
    name: fc.constantFrom(...names),
    table: fc.constantFrom('local', 'global'),
    value: fc.nat(9),
    shortest: fc.nat(1),
  });
  const take = (symbols, { action, name, table, value, shortest }) => {
    if (action === 'set') symbols.set(name, value, table, table === 'global' ? shortest : 0);
    else if (action === 'delete') symbols.delete(name, table);
    else symbols.enterLevel();
  };
  const agrees = fc.property(fc.array(step), fc.array(step), (before, after) => {
    const owner = new Symbols();
    for (const each of before) take(owner, each);
    const copier = new Symbols();
    for (const { name, value, table, shortest } of [...owner.list('global'), ...owner.list('visible')])
      copier.set(name, value, table, shortest < name.length ? shortest : 0);
    const borrower = new Symbols();
    borrower.borrow(owner);
    const [copied, borrowed] = [copier, borrower].map((symbols) => {
      for (const each of after) take(symbols, each);
      return JSON.stringify([names.map((name) => symbols.get(name)), symbols.list('global'), symbols.list('visible')]);
    });
    return copied === borrowed;
  });
  t.equal(fc.check(agrees, { seed: 1, numRuns: 1000 }).counterexample, null);
});

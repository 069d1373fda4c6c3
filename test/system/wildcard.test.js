import fc from 'fast-check';
import t from 'tap';
import { matchesWildcard } from '../../src/system/wildcard.ts';

t.test('agrees with a regular expression', async (t) => {
  const text = (alphabet) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 8 });
  const agrees = fc.property(text('ab'), text('ab*%'), (candidate, pattern) => {
    const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('%', '.')}$`);
    return matchesWildcard(candidate, pattern) === expression.test(candidate);
  });
  t.equal(fc.check(agrees, { seed: 1, numRuns: 2000 }).counterexample, null);
});

t.test('and so do long patterns that nearly match everywhere', async (t) => {
  const run = fc.tuple(fc.constantFrom('a', 'a', '%', 'a%'), fc.nat(30)).map(([unit, count]) => unit.repeat(count));
  const rest = fc.array(fc.oneof(run, fc.constantFrom('b', '*', 'b*')), { maxLength: 4 });
  const agrees = fc.property(fc.array(fc.nat(70), { maxLength: 4 }), rest, (runs, parts) => {
    const candidate = [300, ...runs].map((count) => 'a'.repeat(count)).join('b');
    const pattern = `*${'a'.repeat(50)}b${parts.join('')}`;
    const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('%', '.')}$`);
    return matchesWildcard(candidate, pattern) === expression.test(candidate);
  });
  t.equal(fc.check(agrees, { seed: 1, numRuns: 1500 }).counterexample, null);
  t.notOk(matchesWildcard('a'.repeat(1e6), `*${'a'.repeat(5e5)}b*`));
});

t.test('a caret makes a wildcard ordinary', async (t) => {
  t.ok(matchesWildcard('50%', '*^%', true));
  t.notOk(matchesWildcard('500', '*^%', true));
});

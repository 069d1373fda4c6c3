import fc from 'fast-check';

/** Seeded values, of which ROUNDS and SEED give more and others, as in support/faults.js. */
export function samples(arbitrary, count) {
  const { ROUNDS = 1, SEED = 1 } = process.env;
  return fc.sample(fc.noBias(arbitrary), { seed: Number(SEED), numRuns: count * ROUNDS });
}

import { appendFileSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { ChangeLog } from '../../src/system/change-log.ts';

/** A shell whose state is the sum of the numbers in the log. */
function openSum(path, isStamped) {
  const shell = { sum: 0 };
  shell.log = new ChangeLog(
    path,
    { mark: 'sums 1\n', isStamped, isDurable: false, slack: 20 },
    {
      restart() {
        shell.sum = 0;
      },
      take(line) {
        shell.sum += JSON.parse(line);
        return true;
      },
    },
  );
  return shell;
}

for (const isStamped of [false, true]) {
  t.test(`shells agree across rewrites and torn lines, ${isStamped ? 'with' : 'without'} a stamp`, async (t) => {
    const path = `${t.testdir()}/sums.log`;
    const shells = [0, 1, 2].map(() => openSum(path, isStamped));
    let sum = 0;
    const agrees = fc.property(fc.nat(2), fc.nat(1000), fc.boolean(), (index, number, isTorn) => {
      const shell = shells[index];
      shell.log.read();
      const isCurrent = shell.sum === sum;
      sum += number;
      shell.sum += number;
      shell.log.write(number, 1, () => [shell.sum]);
      if (isTorn) appendFileSync(path, '99');
      return isCurrent;
    });
    t.equal(fc.check(agrees, { seed: 1, numRuns: 300 }).counterexample, null);
    t.ok(readFileSync(path, 'latin1').split('\n').length < 30, 'the log stays short');
  });
}

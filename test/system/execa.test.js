import { constants } from 'node:fs';
import t from 'tap';
import { askProgram } from '../../src/system/execa.ts';
import { Workspace } from '../support/workspace.js';

const ask = (script) => askProgram('/bin/sh', ['-c', script], { ONLY: 'this' });

t.test('a program gets just the environment that is given, and its answer comes as bytes', async (t) => {
  t.same(await ask(String.raw`printf '%s\351' "$ONLY$HOME"`), { outcome: 'succeeded', output: 'this\xe9', errors: '' });
});

t.test('a failure always has a reason', async (t) => {
  t.match(await ask('echo refused >&2; exit 1'), { outcome: 'failed', errors: /^refused$/ });
  t.match(await ask('exit 3'), { outcome: 'failed', errors: /exit code 3/ });
  t.equal((await askProgram('/no/such/program', [], {})).outcome, 'not installed');
});

t.test("execa leaves the shell's own pipes blocking", async (t) => {
  const work = new Workspace(t, {
    'flags.com': `$ RUN/DETACHED "/bin/true"
$ OPEN info "/proc/self/fdinfo/0"
$ READ info position
$ READ info flags
$ WRITE SYS$OUTPUT flags
`,
  });
  work.write('launch', `#!/bin/sh\n: | '${work.launcher}' "$@"\n`);
  work.launcher = work.path('launch');
  const [, flags] = /^flags:\t(\d+)$/m.exec((await work.dcl(['flags.com'])).output);
  t.equal(Number.parseInt(flags, 8) & constants.O_NONBLOCK, 0);
});

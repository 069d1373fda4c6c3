import { setTimeout } from 'node:timers/promises';
import { check, run } from 'dcl';
import t from 'tap';
import { Workspace } from '../support/workspace.js';

const work = new Workspace(t, {
  'greet.com': `$ READ/PROMPT="" SYS$COMMAND name
$ WRITE SYS$OUTPUT P1, ", ", name
$ local = 1
$ whom == name
$ count == -2
$ EXIT %X10000012
`,
  'wait.com': "$ OPEN/WRITE f 'P1'\n$ CLOSE f\n$ WAIT 01:00\n",
  'host.com': '$ sh := $/bin/sh\n$ sh -c "touch host.txt; exec sleep 3600"\n',
  'sub/a.com': '$ GOTO nowhere\n',
});
const options = { cwd: work.folder, env: { ...work.env, NODE_OPTIONS: '' } };

t.test('a procedure takes parameters and input, and gives its status, output and global symbols', async (t) => {
  const result = await run({ procedure: 'greet.com', parameters: ['Say "hello"'] }, { ...options, input: 'Zoë\n' });
  const symbols = { COUNT: -2, WHOM: 'Zoë' };
  t.same(result, { status: 0x10000012, succeeded: false, output: 'Say "hello", Zoë\n', errors: '', symbols });
});

t.test('calls disturb neither one another nor the caller', async (t) => {
  const folder = process.cwd();
  const commands = ['SET DEFAULT [.SUB]', 'x == 1', 'SHOW SYMBOL x', 'LOGOUT'];
  const [moved, set, shown] = await Promise.all(commands.map((command) => run(command, options)));
  t.has(moved, { succeeded: true });
  t.same(set.symbols, { X: 1 });
  t.match(shown, { succeeded: false, errors: /^%DCL-W-UNDSYM/ });
  t.equal(process.cwd(), folder);
});

t.test('a signal ends a call', async (t) => {
  await t.rejects(run('WAIT 01:00', { ...options, signal: AbortSignal.abort() }), { name: 'AbortError' });
  for (const name of ['wait', 'host']) {
    const controller = new AbortController();
    const call = run({ procedure: name, parameters: ['wait.txt'] }, { ...options, signal: controller.signal });
    while (work.read(`${name}.txt`) === undefined) await setTimeout(20);
    controller.abort(new Error('enough'));
    await t.rejects(call, { message: 'enough' });
  }
});

t.test('mistakes of the caller', async (t) => {
  await t.rejects(run('EXIT', { cwd: work.path('absent') }), { code: 'ENOENT', path: work.path('absent') });
  await t.rejects(run({}), TypeError);
  t.match(await run({ procedure: '--help' }, options), { succeeded: false, errors: /^%DCL-E-OPENIN/ });
});

t.test('check', async (t) => {
  const diagnostics = [{ line: 1, column: 8, endLine: 1, endColumn: 15, severity: 'error', code: 'USGOTO' }];
  t.has(await check('sub', options), [{ path: 'sub/a.com', diagnostics }]);
});

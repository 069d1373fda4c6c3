import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { Interrupts } from '../../src/process/interrupts.ts';
import { Pipe } from '../../src/process/job/pipe.ts';
import { readAllRecords } from '../../src/system/streams.ts';
import { examplesOf } from '../support/docs.js';
import { underCaps } from '../support/faults.js';
import { dclPath, Workspace } from '../support/workspace.js';

t.test('records come out the same however the text was cut up', async (t) => {
  const pieces = fc.array(fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\r\n', '\xff') }));
  const property = fc.asyncProperty(pieces, fc.nat(3), async (texts, singly) => {
    const pipe = new Pipe();
    const input = pipe.readEnd(new Interrupts());
    const reading = (async () => {
      const first = [];
      while (first.length < singly) first.push(await input.read());
      return [...first.filter((record) => record !== null), ...(await readAllRecords(input))];
    })();
    for (const text of texts) await Promise.resolve(pipe.write(text));
    pipe.close();
    const expected = texts.join('').split(/\r?\n/);
    if (expected.at(-1) === '') expected.pop();
    return JSON.stringify(await reading) === JSON.stringify(expected);
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 300 }));
});

t.test('binary data passes whole between host programs', async (t) => {
  const bytes = Buffer.from(Array.from({ length: 1 << 20 }, (_, index) => (index * index + (index >> 8)) % 251));
  const work = new Workspace(t, { 'in.bin': Buffer.concat([Buffer.from('\xff\xfe\r\n\x1a', 'latin1'), bytes]) });
  t.equal(await work.run('$ CAT := $/bin/cat\n$ PIPE CAT < IN.BIN | CAT | (CAT) > OUT.BIN\n'), '');
  t.ok(work.read('out.bin', 'latin1') === work.read('in.bin', 'latin1'));
});

t.test('a reader that does not read holds back the writers before it', async (t) => {
  const work = new Workspace(t, {
    'flood.com': '$ N = 0\n$ L: WRITE SYS$OUTPUT F$FAO("!1000*x")\n$ N = N + 1\n$ DEFINE/JOB/NOLOG SENT &N\n$ GOTO L\n',
    'idle.com':
      '$ L: SEEN = F$TRNLNM("SENT")\n$ WAIT 0:0:0.1\n$ IF SEEN .EQS. "" .OR. SEEN .NES. F$TRNLNM("SENT") THEN GOTO L\n$ WRITE SYS$OUTPUT SEEN\n',
  });
  const kilobytes = Number(await work.run('$ PIPE @FLOOD | MCR /bin/cat | @IDLE\n'));
  t.ok(kilobytes > 0 && kilobytes < 3000, `${kilobytes} KB were written`);
});

t.test('dcl ... | head ends quietly, whoever is writing', (t) => {
  const work = new Workspace(t, {
    'own.com': '$ SET NOON\n$ L: WRITE SYS$OUTPUT "y"\n$ GOTO L\n',
    'program.com': '$ SET NOON\n$ L: MCR /usr/bin/yes\n$ GOTO L\n',
    'piped.com': '$ SET NOON\n$ L: PIPE @OWN | MCR /bin/cat\n$ GOTO L\n',
    'spawned.com': '$ SET NOON\n$ L: SPAWN/NOLOG @OWN\n$ GOTO L\n',
  });
  for (const file of work.list()) {
    const options = { cwd: work.folder, env: work.env, encoding: 'utf8', timeout: 30_000 };
    const { stdout, stderr, status } = spawnSync(
      'sh',
      ['-c', 'NODE_OPTIONS= "$0" "$1" | head -1', dclPath, file],
      options,
    );
    t.same({ stdout, stderr, status }, { stdout: 'y\n', stderr: '', status: 0 }, file);
  }
  t.end();
});

t.test('a program gets blocking output, though the shell was given none', async (t) => {
  const work = new Workspace(t, { 'touch.cjs': 'process.stdout;' });
  const script = 'NODE_OPTIONS= node -r ./touch.cjs "$0" -c "MCR /bin/grep flags /proc/self/fdinfo/1" | cat';
  const { stdout } = spawnSync('sh', ['-c', script, dclPath], { cwd: work.folder, env: work.env, encoding: 'utf8' });
  t.match(stdout, /^flags:\s+01\n$/);
});

t.test('a record without end is refused', async (t) => {
  const output = underCaps(new Workspace(t), '$ PIPE MCR /bin/cat /dev/zero | READ SYS$PIPE LINE\n');
  t.match(output, /^%RMS-W-RTB, .*\n$/);
});

t.test("the manual's examples run", async (t) => {
  const work = new Workspace(t, {
    'bin/git': '#!/bin/sh\necho 1 fix; echo 2 add; echo 3 Fix\n',
    'data.bin': 'data',
    'nightly.com': '$ WAIT 0:1\n',
  });
  const after = '$ WRITE SYS$OUTPUT F$TRNLNM("STARTED")\n';
  const env = { PATH: `${work.path('bin')}:${work.env.PATH}` };
  const output = await work.run(examplesOf('docs/processes.md').join('') + after, { env });
  t.match(output, /^2\n%RUN-S-PROC_ID, .*\n +\d+-[A-Z]{3}-\d{4} .*\n$/);
  t.equal(gunzipSync(readFileSync(work.path('data.gz'))).toString(), 'data');
  t.equal(work.read('data.bin'), undefined);
});

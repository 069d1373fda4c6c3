// Host FIFOs as procedures and as input files.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import t from 'tap';
import { dclPath, Workspace } from '../support/workspace.js';

const WAITERS = ['@P.COM', 'TYPE P.COM', 'DUMP P.COM', 'OPEN F P.COM\nREAD F R'];

function workspace(t, files) {
  const work = new Workspace(t, files);
  execFileSync('mkfifo', [work.path('p.com')]);
  return work;
}

t.test('a procedure comes through a FIFO, however it was saved', async (t) => {
  const text = '\ufeff$ WRITE SYS$OUTPUT P1\r\n$ WRITE SYS$OUTPUT "é"';
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le')]) {
    const work = workspace(t);
    const [output] = await Promise.all([work.run('$ @P ONE'), writeFile(work.path('p.com'), bytes)]);
    t.equal(output, 'ONE\né\n');
  }
});

t.test('raw variable-length records come through a FIFO', async (t) => {
  const work = workspace(t);
  const [output] = await Promise.all([
    work.run('$ TYPE P.COM'),
    writeFile(work.path('p.com'), '\x03\0one\0\x04\0four'),
  ]);
  t.equal(output, 'one\nfour\n');
});

t.test('an at sign within a command reads a FIFO', async (t) => {
  const work = workspace(t, { 'x.txt': 'found\n' });
  const [output] = await Promise.all([work.run('$ TYPE @P'), writeFile(work.path('p.com'), 'X.TXT\n')]);
  t.equal(output, 'found\n');
});

t.test('READ takes the records of a FIFO one by one', async (t) => {
  const work = workspace(t);
  const reading = work.run(
    '$ OPEN F P.COM\n$ LOOP: READ/END=DONE F R\n$ WRITE SYS$OUTPUT "[", R, "]"\n$ GOTO LOOP\n$ DONE:',
  );
  const [output] = await Promise.all([reading, writeFile(work.path('p.com'), 'one\n\ntwo')]);
  t.equal(output, '[one]\n[]\n[two]\n');
});

t.test('CONVERT opens a FIFO only once', async (t) => {
  const work = workspace(t);
  await Promise.all([work.run('$ CONVERT P.COM X.TXT'), writeFile(work.path('p.com'), 'one\n')]);
  t.equal(work.read('x.txt'), 'one\n');
});

t.test('a wait for a writer ends with SIGTERM or Ctrl/Y', async (t) => {
  const work = workspace(t);
  for (const [signal, command] of [['SIGINT', '@P.COM'], ...WAITERS.map((each) => ['SIGTERM', each])]) {
    work.write('wait.com', `$ WRITE SYS$OUTPUT "ready"\n$ WAIT 0:0:0.01\n${command.replace(/^/gm, '$ ')}\n`);
    const env = { ...process.env, NODE_OPTIONS: '', DCL_HOME: work.path('state') };
    const child = spawn(dclPath, [work.path('wait.com')], {
      cwd: work.path('.'),
      env,
      timeout: 10_000,
      killSignal: 'SIGKILL',
    });
    await once(child.stdout, 'data');
    setTimeout(() => child.kill(signal), 150);
    const [, endedBy] = await once(child, 'exit');
    t.not(endedBy, 'SIGKILL', `${command}, ${signal}`);
  }
});

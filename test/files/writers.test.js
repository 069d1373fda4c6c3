// Other processes at the same file: their writing is not lost, and they do not both create it.
import { once } from 'node:events';
import { closeSync, existsSync, lstatSync, openSync, rmSync, symlinkSync } from 'node:fs';
import t from 'tap';
import { markAsCreating } from '../../src/files/sharing.ts';
import { isBeingWritten } from '../../src/files/writers.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';
import { identsIn, lines, versionsOf } from './support.js';

const REFUSED = '%DELETE-W-FILNOTDEL -RMS-E-FLK';

t.test("another shell's log is known by its lock, until that shell is killed", async (t) => {
  const work = new Workspace(t);
  const shell = work.start([]);
  shell.stdin.write('DEFINE SYS$OUTPUT JOB.LOG\nWRITE SYS$ERROR "ready"\n');
  await once(shell.stdout, 'data');
  t.ok(isBeingWritten(work.path('job.log'), { asksHost: false }));
  t.equal(identsIn(await work.run('$ DELETE JOB.LOG;')), REFUSED);
  shell.kill('SIGKILL');
  await once(shell, 'close');
  t.equal(await work.run('$ DELETE JOB.LOG;'), '');
});

t.test('a host program that writes a file is in the way, and one that reads is not', async (t) => {
  const work = new Workspace(t, { 'read.txt': '', 'written.txt': '' });
  const descriptors = [openSync(work.path('read.txt'), 'r'), openSync(work.path('written.txt'), 'a')];
  t.teardown(() => descriptors.map((each) => closeSync(each)));
  if (!isBeingWritten(work.path('written.txt'))) return t.pass('leases', { skip: 'this file system has none' });
  t.equal(identsIn(await work.run('$ DELETE *.TXT;*')), REFUSED);
  t.notOk(existsSync(work.path('read.txt')));
});

t.test('a draft whose writer is out of sight stays while it is open', async (t) => {
  const work = new Workspace(t);
  const path = work.path('.dcl-draft-0-0-0');
  const descriptor = openSync(path, 'w+');
  markAsCreating(descriptor);
  await work.run('$ DIRECTORY');
  t.ok(existsSync(path));
  closeSync(descriptor);
  await work.run('$ DIRECTORY');
  t.notOk(existsSync(path));
});

t.test('of two APPEND/NEW_VERSION at once, only one creates the file', async (t) => {
  const round = ["APPEND/NEW_VERSION 'P1' OUT'n'.TXT", 'n = n + 1', 'IF n .LT. 60 THEN GOTO next'];
  const meet = ["COPY NL: 'P1'.READY", 'wait: IF F$SEARCH("\'\'P2\'.READY") .EQS. "" THEN GOTO wait'];
  const work = new Workspace(t, { 'race.com': lines(...meet, 'n = 0', 'next:', ...round), a: 'a\n', b: 'b\n' });
  await Promise.all([work.dcl(['race.com', 'A', 'B']), work.dcl(['race.com', 'B', 'A'])]);
  const counts = Array.from({ length: 60 }, (_, n) => versionsOf(work, `out${n}.txt`).length);
  t.same(new Set(counts), new Set([1]));
});

t.test('deleting a version that went through a symbolic link puts the one before back', async (t) => {
  const work = new Workspace(t, { 'real/target.txt': 'one\n', 'real/other.txt': 'precious\n', 'two.txt': 'two\n' });
  const { interpreter } = interpreterIn(work);
  const run = async (...commands) => {
    for (const command of commands) await interpreter.execute(command);
  };
  symlinkSync('real/target.txt', work.path('link.txt'));
  await run('COPY TWO.TXT LINK.TXT', 'COPY NL: LINK.TXT', 'DELETE LINK.TXT;');
  t.equal(work.read('real/target.txt'), 'two\n');
  await run('COPY NL: LINK.TXT', 'DELETE/EXCLUDE=LINK.TXT;1 LINK.TXT;*');
  t.equal(work.read('real/target.txt'), 'one\n');
  t.ok(lstatSync(work.path('link.txt')).isSymbolicLink());
  t.notOk(existsSync(work.path('.dcl')));

  await run('COPY TWO.TXT LINK.TXT');
  rmSync(work.path('link.txt'));
  symlinkSync('real/other.txt', work.path('link.txt'));
  await run('DELETE LINK.TXT;');
  t.equal(work.read('real/other.txt'), 'precious\n', 'but not through a link that was put there since');
});

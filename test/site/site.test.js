import { cpSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { QueueWorkspace } from '../batch/support.js';
import { startSession } from '../support/screen.js';
import { dclPath, Workspace } from '../support/workspace.js';

async function logIn(t, work) {
  const session = startSession(t, dclPath, [], { cwd: work.folder, env: work.env });
  await session.waitFor('$');
  return session;
}

t.test('an operator at one terminal answers a request from another shell', async (t) => {
  const work = new Workspace(t);
  const operator = await logIn(t, work);
  t.match(await work.run('$ REPLY/ALL "Back at noon"'), '1 terminal has been notified');
  await operator.waitFor(/Reply received on .*\nBack at noon/);
  operator.type('REPLY/ENABLE=TAPES\r');
  await operator.waitFor('has been enabled');
  const asking = work.run('$ REQUEST/REPLY/TO=TAPES "Mount the tape"');
  await operator.waitFor(/Request 1, from user .*\nMount the tape/);
  operator.type('REPLY/TO=1 "It is on"\r');
  t.match(await asking, /OPRNOTIF.*\n%OPCOM-S-OPREPLY, It is on\n.*request 1 was completed by operator _\w+\$PTA\d+:/);
});

t.test('MONITOR and SHOW PROCESS/CONTINUOUS draw until they are left', async (t) => {
  const session = await logIn(t, new Workspace(t));
  session.type('MONITOR SYSTEM\r');
  await session.waitFor(/SYSTEM STATISTICS.*Process Count +\d+\.00/s);
  session.press('CTRL_C');
  await session.waitFor(({ text }) => !text.includes('Process Count'));
  session.type('SHOW PROCESS/CONTINUOUS\r');
  await session.waitFor(/State +CUR +Working set +\d+/);
  session.type('E');
  await session.waitFor(({ text }) => !text.includes('Working set'));
  session.type('LOGOUT\r');
  t.equal(await session.exit(), 0);
});

t.test('ACCOUNTING lists a job that has ended', async (t) => {
  const work = new QueueWorkspace(t, { 'job.com': '$ EXIT 44' });
  const output = await work.run(
    `$ SET NOON\n$ SUBMIT/NOIDENTIFY JOB\n$ SYNCHRONIZE/ENTRY='$ENTRY'\n$ ACCOUNTING/JOB=JOB\n$ ACCOUNTING/JOB=("-",JOB)`,
  );
  t.equal(output.match(/PROCESS BATCH .* [01]000002C$/gm).length, 1);
});

t.test('files of format 1 are read', async (t) => {
  const work = new Workspace(t);
  cpSync(join(import.meta.dirname, 'samples'), work.env.DCL_HOME, { recursive: true });
  const output = await work.run('$ INSTALL LIST\n$ ACCOUNTING/FULL\n$ REPLY/STATUS');
  t.match(output, /TOOL;3 +Open\n.*Elapsed time: +0 00:01:00.00.*%SYSTEM-F-ABORT.*Request 4, Mount the tape/s);
});

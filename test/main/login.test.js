// Logging in: the login procedures, captive logins, mail at a terminal, and a real sshd.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { startSession } from '../support/screen.js';
import { dclPath, Workspace } from '../support/workspace.js';

async function site(t, files) {
  const work = new Workspace(t, { 'site.com': '$ SEEN == "site"\n', ...files });
  writeFileSync(join(work.home, 'login.com'), '$ SEEN == SEEN + " user"\n');
  await work.run(`$ DEFINE/SYSTEM SYS$SYLOGIN 'F$SEARCH("SITE.COM")'`);
  return work;
}

const atTerminal = (t, work, program, args) => startSession(t, program, args, { cwd: work.folder, env: work.env });

t.test('--login runs the procedures before a command or a file', async (t) => {
  const work = await site(t, { 'p.com': '$ WRITE SYS$OUTPUT SEEN, P1' });
  t.equal((await work.dcl(['-l', '-c', 'WRITE SYS$OUTPUT SEEN'])).output, 'site user\n');
  t.equal((await work.dcl(['--login', 'p.com', '!'])).output, 'site user!\n');
  t.match((await work.dcl(['p.com'])).output, 'UNDSYM');
});

t.test('the sample LOGIN.COM sets up commands and host programs', async (t) => {
  const input = '@SYS$EXAMPLES:LOGIN\nho\nsay F$DIRECTORY()\necho "From the host"\n';
  t.equal((await new Workspace(t).dcl([], { input })).output, '[HOME]\nFrom the host\n');
});

t.test('a captive login has no way to the prompt', async (t) => {
  const menu = `$ SET NOON
$ WRITE SYS$OUTPUT SEEN, " ", F$ENVIRONMENT("CAPTIVE")
$ SPAWN
$ SPAWN/NOLOG/TRUSTED
$ PIPE SHOW TIME
$ INQUIRE REPLY
$ SHOW SYMBOL REPLY
$ SET CONTROL=Y
$ INQUIRE LAST`;
  const session = atTerminal(t, await site(t, { 'menu.com': menu }), dclPath, ['--captive', 'menu.com']);
  await session.waitFor('REPLY:');
  t.match(session.output, /site TRUE.*CAPTSPAWN.*CAPTINT.*CAPTSPAWN/s);
  session.type("'F$PID(X)'\r");
  await session.waitFor(/REPLY = "F\$PID\(X\)"\nLAST:/);
  session.press('CTRL_Y');
  t.equal(await session.exit(), 4);
});

t.test('new mail is announced, and is answered at MAIL>', async (t) => {
  const work = new Workspace(t, { 'long.txt': 'line\n'.repeat(30) });
  await work.run('$ MAIL LONG SYSTEM');
  const session = atTerminal(t, work, dclPath, []);
  await session.waitFor(/You have 1 new Mail message\.\s+\$/);
  session.type('MAIL\r');
  await session.waitFor('MAIL>');
  session.type('\r');
  await session.waitFor(/Press RETURN for more...\s+MAIL>/);
  session.type('REPLY\r');
  await session.waitFor('Enter your message below');
  session.press('CTRL_C');
  await session.waitFor(/SENDABORT.*\nMAIL>/);
  await work.run('$ MAIL NL: SYSTEM');
  await session.waitFor(/New mail on node \w+ from /);
  t.pass();
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const SSHD = '/usr/sbin/sshd';

t.test(
  'ssh gives the prompt, while scp, sftp, rsync and git work',
  { skip: !existsSync(SSHD) && 'no sshd' },
  async (t) => {
    const work = await site(t, { 'a.txt': 'text\n' });
    const run = (program, ...args) => promisify(execFile)(program, args, { cwd: work.folder, env: work.env });
    for (const key of ['host', 'user']) await run('ssh-keygen', '-qN', '', '-t', 'ed25519', '-f', key);
    const port = await freePort();
    work.write(
      'sshd_config',
      `ListenAddress 127.0.0.1:${port}
HostKey ${work.path('host')}
AuthorizedKeysFile ${work.path('user.pub')}
PasswordAuthentication no
StrictModes no
PidFile none
Subsystem sftp /usr/lib/openssh/sftp-server
SetEnv HOME=${work.home} DCL_HOME=${work.env.DCL_HOME} PATH=${dirname(process.execPath)}:/usr/bin:/bin
ForceCommand ${dclPath}-shell`,
    );
    work.write(
      'ssh_config',
      `HostName 127.0.0.1\nPort ${port}\nIdentityFile ${work.path('user')}\nIdentitiesOnly yes\nIdentityAgent none
StrictHostKeyChecking no\nUserKnownHostsFile /dev/null\nLogLevel ERROR\n`,
    );
    // As root, sshd wants the folder that its service would have made.
    if (process.getuid() === 0) mkdirSync('/run/sshd', { recursive: true });
    const sshd = spawn(SSHD, ['-D', '-e', '-f', work.path('sshd_config')], { stdio: ['ignore', 'ignore', 'pipe'] });
    t.teardown(() => sshd.kill());
    await once(sshd.stderr, 'data');
    const config = ['-F', work.path('ssh_config')];

    const session = atTerminal(t, work, 'ssh', [...config, 'here']);
    await session.waitFor('$');
    session.type('SHOW SYMBOL SEEN\r');
    await session.waitFor('SEEN == "site user"');

    await run('scp', '-O', ...config, 'a.txt', `here:${work.path('scp.txt')}`);
    work.write('sftp.batch', `put a.txt ${work.path('sftp.txt')}\n`);
    await run('sftp', ...config, '-b', 'sftp.batch', 'here');
    await run('rsync', '-e', `ssh ${config.join(' ')}`, 'a.txt', `here:${work.path('rsync.txt')}`);
    for (const tool of ['scp', 'sftp', 'rsync']) t.equal(work.read(`${tool}.txt`), 'text\n', tool);
    await run('git', 'init', '-q', '--bare', 'origin');
    await run(
      'git',
      '-c',
      `core.sshCommand=ssh ${config.join(' ')}`,
      'clone',
      '-q',
      `here:${work.path('origin')}`,
      'copy',
    );
    t.ok(existsSync(work.path('copy/.git')), 'git');
  },
);

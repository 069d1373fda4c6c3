import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, statSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { users } from '../../src/system/accounts.ts';
import { AceFault, scanAces } from '../../src/verbs/acl/parse.ts';
import { formatAce } from '../../src/verbs/acl/text.ts';
import { startDcl } from '../support/screen.js';
import { Workspace } from '../support/workspace.js';

const needsRoot = { skip: process.getuid() !== 0 && 'only root can act as a second user' };

/** A folder that `nobody` can enter, and what that account may do with a file: some of `rw`. */
function shared(t, files) {
  const work = new Workspace(t, files);
  chmodSync(work.root, 0o755);
  const { id: uid, gid } = users.find('nobody');
  const may = (path, probe) => spawnSync('sh', ['-c', probe, path], { uid, gid, cwd: work.folder }).status === 0;
  const access = (path) => (may(path, 'cat "$0"') ? 'r' : '') + (may(path, 'true >> "$0"') ? 'w' : '');
  return { work, access, group: gid.toString(8) };
}

t.test('entries grant and deny to a second user, in every version', needsRoot, async (t) => {
  const { work, access } = shared(t, { 'a.txt': 'one\n' });
  const older = (number) => `.dcl/names/a.txt/${number}`;
  t.equal(
    await work.run('$ COPY A.TXT A.TXT\n$ SET SECURITY/ACL=(ID=NOBODY,ACCESS=NONE) A.TXT\n$ COPY A.TXT A.TXT'),
    '',
  );
  t.same(['a.txt', older(2), older(1)].map(access), ['', '', '']);
  await work.run('$ SET PROTECTION=(G,W:R) A.TXT');
  t.equal(access('a.txt'), '', 'a group without access does not switch the list off');
  await work.run('$ SET SECURITY/ACL=(ID=NOBODY,ACCESS=READ+WRITE)/PROTECTION=W A.TXT\n$ COPY A.TXT A.TXT');
  t.same(['a.txt', older(3), older(1)].map(access), ['rw', 'rw', '']);
  t.equal(await work.run('$ WRITE SYS$OUTPUT F$FILE("A.TXT","PRO")'), 'SYSTEM=RWED, OWNER=RWED, GROUP, WORLD\n');
  await work.run('$ SET SECURITY/ACL/DELETE A.TXT');
  t.same(['a.txt', older(3)].map(access), ['', '']);
  t.equal(statSync(work.path('a.txt')).mode & 0o777, 0o600);
  t.match(await work.run('$ SET SECURITY/ACL=(ID=NOBODY,ACCESS=READ) A.TXT;1'), '%SET-W-NARROWED');
  t.equal(access(older(1)), '');
});

t.test('the first entry that matches decides', needsRoot, async (t) => {
  const { work, access, group } = shared(t, { 'a.txt': '' });
  const set = async (list) => (await work.run(`$ SET ACL/NEW/ACL=(${list}) A.TXT`)) + access('a.txt');
  t.equal(await set(`(ID=[${group},*],ACCESS=READ),(ID=NOBODY,ACCESS=READ+WRITE)`), 'r');
  t.equal(await set('(ID=*,ACCESS=NONE),(ID=NOBODY,ACCESS=READ)'), '');
  t.equal(await set('(ID=NOBODY,ACCESS=WRITE),(ID=*,ACCESS=NONE)'), 'w');
  t.equal(await set('(ID=*,ACCESS=READ+WRITE)'), 'rw');
  t.equal(await set('(ID=DAEMON)'), 'r', 'the protection is as it was once the entry for everyone has gone');
  t.match(await set(`(ID=[${group},*],ACCESS=NONE)`), /^%SET-W-NOTENFORCED.*the file's group.*\n$/s);
});

t.test(
  'a directory gives defaults, BACKUP keeps a list, and NOPROPAGATE ends with its version',
  needsRoot,
  async (t) => {
    const { work, access } = shared(t, { 'a.txt': '' });
    const output = await work.run(`$ CREATE/DIRECTORY [.SUB]
$ SET DIRECTORY/ACL=((DEFAULT_PROTECTION,S:RWED,O:RWED,G,W),(ID=NOBODY,OPTIONS=DEFAULT,ACCESS=READ+WRITE)) [.SUB]
$ CREATE [.SUB]NEW.TXT
$ SET SECURITY/PROTECTION=(G,W)/ACL=(ID=NOBODY,OPTIONS=NOPROPAGATE,ACCESS=READ) A.TXT
$ BACKUP A.TXT SAVED.TXT
$ COPY A.TXT A.TXT
$ SHOW ACL [.SUB]NEW.TXT`);
    t.match(output, /^Object.*\n.*NOBODY\],ACCESS=READ\+WRITE\)\n$/);
    t.same(['sub/new.txt', 'saved.txt', 'a.txt', '.dcl/names/a.txt/1'].map(access), ['rw', 'r', '', '']);
  },
);

t.test("the list that is shown is the host's, whatever host tools have done", async (t) => {
  const work = new Workspace(t, { 'a.txt': '' });
  const host = (program, ...args) => execFileSync(program, [...args, 'a.txt'], { cwd: work.folder, encoding: 'utf8' });
  await work.run('$ SET ACL/ACL=(ID=DAEMON,ACCESS=NONE) A.TXT');
  t.match(host('getfacl'), 'user:daemon:---');
  host('setfacl', '-m', 'u:daemon:rw');
  t.match(await work.run('$ SHOW ACL A.TXT'), '(IDENTIFIER=[DAEMON],ACCESS=READ+WRITE)');
  host('setfacl', '-b');
  t.match(await work.run('$ SHOW ACL A.TXT'), 'ACLEMPTY');
});

t.test('any text is an entry that reads back the same, or a fault with a place', async (t) => {
  const words =
    '(|)|,|=|+|ID=|DAEMON|*|[1,*]|[7777,7777]|[|BATCH|,ACCESS=|,OPTIONS=|READ|DEFAULT|,W:R|AUDIT=SEC| '.split('|');
  const text = fc.tuple(
    fc.constantFrom('(ID=', '(DEFAULT_P', '(', ''),
    fc.array(fc.constantFrom(...words), { maxLength: 5 }),
  );
  const isSound = ([start, rest]) => {
    const source = `${start}${rest.join('')})`;
    try {
      return scanAces(source)
        .map(formatAce)
        .every((shown) => formatAce(scanAces(shown)[0]) === shown);
    } catch (thrown) {
      return thrown instanceof AceFault && thrown.offset <= source.length;
    }
  };
  t.doesNotThrow(() => fc.assert(fc.property(text, isSound), { seed: 5, numRuns: 3000 }));
});

t.test('the editor prompts, refuses a faulty entry, and recovers from a kill', async (t) => {
  const work = new Workspace(t, { 'a.txt': '' });
  const start = (qualifiers) => startDcl(t, ['-c', `EDIT/ACL${qualifiers} A.TXT`], { cwd: work.folder });
  const first = start('');
  await first.waitFor('(IDENTIFIER=');
  first.type('daemon');
  first.press('KP7', 'KP7', 'PERIOD');
  first.type('+');
  first.press('PERIOD', 'PERIOD', 'ENTER');
  await first.waitFor('(IDENTIFIER=DAEMON,OPTIONS=NONE,ACCESS=READ+WRITE)\n(IDENTIFIER=');
  first.type('bin,access=peek\r');
  await first.waitFor('%SYSTEM-F-IVACL');
  t.same(first.cursor, { row: 1, column: 23 });
  first.press('GOLD', 'KP2');
  first.type('read\r');
  await first.waitFor('ACCESS=READ)');
  first.kill();
  await first.exit();
  t.match(await work.run('$ SHOW ACL A.TXT'), 'ACLEMPTY');

  const second = start('/RECOVER');
  await second.waitFor('ACCESS=READ)');
  second.press('PF2');
  await second.waitFor('OVER ACE');
  second.press('RETURN', 'GOLD', 'PF3');
  second.type('bin\r');
  second.press('PF4', 'GOLD', 'KP5', 'GOLD', 'PF4', 'CTRL_Z');
  t.equal(await second.exit(), 0);
  const saved = /\[BIN\],ACCESS=READ\)\n.*\[DAEMON\],ACCESS=READ\+WRITE\)\n$/;
  t.match(await work.run('$ SHOW ACL A.TXT'), saved);
  t.notOk(work.list().includes('a.jou'));

  const third = start('/MODE=NOPROMPT/KEEP=JOURNAL');
  await third.waitFor('[BIN]');
  third.press('PF4', 'PF4');
  await third.waitFor(() => third.line(0) === '');
  third.press('GOLD', 'CTRL_Z');
  t.equal(await third.exit(), 0);
  t.match(await work.run('$ SHOW ACL A.TXT'), saved);
  t.ok(work.list().includes('a.jou'));
});

t.test('a list and a journal of format 1 are read', async (t) => {
  const sample = (name) => readFileSync(`${import.meta.dirname}/samples/${name}`);
  const work = new Workspace(t, { 'sub/.dcl/acl': sample('acl'), 'a.txt': '', 'a.jou': sample('acl.jou') });
  t.match(await work.run('$ SHOW ACL SUB.DIR'), '(AUDIT=SECURITY,ACCESS=WRITE+FAILURE)');
  t.match(await work.run('$ EDIT/ACL/RECOVER A.TXT\n$ SHOW ACL A.TXT'), '(IDENTIFIER=[DAEMON],ACCESS=READ)');
});

t.test("a user's number in a group that the host lacks is not shown as that user", async (t) => {
  t.equal(formatAce(scanAces('(ID=[7777,1],ACCESS=READ)')[0]), '(IDENTIFIER=[7777,1],ACCESS=READ)');
});

// Runs the examples of docs/check.md, lexicals.md and moving.md.
import t from 'tap';
import { examplesOf, textOf } from '../support/docs.js';
import { Workspace } from '../support/workspace.js';

t.test('the reports in check.md', async (t) => {
  const [transcript, , json] = examplesOf('docs/check.md');
  const work = new Workspace(t, {
    'tools/nightly.com': `${'$!\n'.repeat(13)}$ ON ERROR THEN GOTO CLEANUP\n`,
    'tools/tape.com': '$!\n$!\n$ PATCH MKA0:\n',
    'a.com': '$!\n$!\n$ PATCH MKA0:\n',
  });
  for (let n = 0; n < 7; n++) work.write(`tools/${n}.com`, '$ EXIT\n');
  const [command, ...report] = transcript.split('\n');
  t.equal((await work.dcl(command.split(' ').slice(2))).output, report.join('\n'));
  const { output } = await work.dcl(['--check', '--format', 'json', 'a.com']);
  t.same(
    JSON.parse(output, (key, value) => (key === 'message' ? '...' : value)),
    JSON.parse(json),
  );
});

t.test('the free space in lexicals.md', async (t) => {
  t.match(await new Workspace(t).run(examplesOf('docs/lexicals.md')[0]), /^[\d.]+[KMGT]B\n$/);
});

t.test("the disk's name in moving.md lasts to the next shell", async (t) => {
  const work = new Workspace(t);
  t.equal(await work.run(/\$ DEFINE.*/.exec(textOf('docs/moving.md'))[0]), '');
  t.equal(
    await work.run('$ WRITE SYS$OUTPUT F$PARSE("DISK$USER:[ANN]NOTES.TXT",,,, "NO_CONCEAL,SYNTAX_ONLY")'),
    'DKA0:[SRV.VMS.USER.][ANN]NOTES.TXT;\n',
  );
});

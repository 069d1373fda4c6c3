// SYS$EXAMPLES:[.STOCK], with a clerk at each of two terminals.
import t from 'tap';
import { startDcl } from '../support/screen.js';
import { LinkingWorkspace } from './workspace.js';

t.setTimeout(180_000);
const work = new LinkingWorkspace(t, {});
await work.run('$ @SYS$EXAMPLES:[.STOCK]BUILD\n');

async function sitDown(t, desk) {
  const dcl = startDcl(t, [], { cwd: work.folder });
  await dcl.waitFor(/^\$/m);
  dcl.type('RUN STOCK\r');
  await dcl.waitFor(` Desk ${desk} `);
  await dcl.waitFor(/WASHER +Washer, 6 mm +45/);
  return dcl;
}

t.test('two clerks share the file, the locks and the news', async (t) => {
  const first = await sitDown(t, 1);
  const second = await sitDown(t, 2);
  await first.waitFor(() => first.attributes(1, 46).includes('reverse'));

  first.type('\rbolt\r');
  await first.waitFor('How many:');
  second.press('DOWN', 'RETURN');
  second.type('bolt\r');
  await second.waitFor('Another clerk is changing that part.');

  first.type('30\r');
  await second.waitFor('Desk 1 received 30 of BOLT');
  await second.waitFor(/BOLT +Bolt, M6 by 40 +150/);

  second.type('\rbolt\r151\r');
  await second.waitFor('That many cannot be.');
  second.press('DOWN', 'RETURN');
  second.type('pin\rSplit pin\r');
  await first.waitFor(/NUT .*\n.*PIN +Split pin +0/);

  first.type('\rnut\r');
  await first.waitFor(/Code: NUT.*\n.*How many:/);
  first.hangUp();
  await first.exit();
  second.press('UP', 'RETURN');
  second.type('nut\r1\r');
  await second.waitFor(/NUT +Nut, M6 +299/);

  second.press('CTRL_Z');
  await second.waitFor(/^\$$/m);
  second.type('TYPE STOCK.DAT\r');
  await second.waitFor('WASHER');
  t.match(second.text, /BOLT .* 150\nNUT .* 299\nPIN .* 0\nWASHER .* 45/);
});

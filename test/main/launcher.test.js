import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { dclPath, Workspace } from '../support/workspace.js';

t.test('another release of Node gets a code cache of its own, once', async (t) => {
  const work = new Workspace(t, {
    'other-node.cjs': "Object.defineProperty(process, 'version', { value: 'v20.99.0' });",
    launcher: `#!/bin/sh\nexec "${process.execPath}" --require ./other-node.cjs "${dclPath}" "$@"\n`,
  });
  work.launcher = work.path('launcher');
  const folder = work.path('cache/dcl');
  const run = async () => {
    const { output } = await work.dcl(['-c', 'WRITE SYS$OUTPUT 6 * 7'], {
      env: { XDG_CACHE_HOME: work.path('cache') },
    });
    t.equal(output, '42\n');
    return readdirSync(folder).map((name) => [name, statSync(join(folder, name)).ino]);
  };
  const first = await run();
  t.match(first.join(), /core\.js\.v20\.99\.0-/);
  t.same(await run(), first);
});

import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LinkingWorkspace } from './workspace.js';

t.test(
  'an image and an object of the first release still call the shell',
  { skip: process.arch !== 'x64' },
  async (t) => {
    const work = new LinkingWorkspace(t, {});
    for (const name of ['calls-1.exe', 'calls-1.obj'])
      copyFileSync(join(import.meta.dirname, 'samples', name), work.path(name));
    const check = '$ TYPE OLD.TXT\n$ WRITE SYS$OUTPUT ANSWER\n$ DELETE OLD.TXT;*\n$ DELETE/SYMBOL ANSWER\n';
    const output = await work.run(`$ RUN CALLS-1\n${check}$ LINK/EXECUTABLE=NEW CALLS-1\n$ RUN NEW\n${check}`);
    t.equal(output, 'rang\nOLD.TXT\nANSWER\n'.repeat(2));
  },
);

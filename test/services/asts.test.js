import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LinkingWorkspace } from './workspace.js';

const EXPECTED = `declared: ast-1:1 outer ast2:1 9 held ast3:1 1 0
computing: 7
allocating: 30
sleeping: 0
flags: 4 9 564 12 ast4:1 1 12
woken
cancelled: 1 1
third 3
first 3
`;

t.setTimeout(120_000);
for (const target of ['HOST', 'VMS']) {
  t.test(`ASTs, timers, event flags and exit handlers under ${target}`, async (t) => {
    const work = new LinkingWorkspace(t, {
      't.c': readFileSync(join(import.meta.dirname, 'samples/asts.c'), 'latin1'),
    });
    t.equal(await work.run(`$ DEFINE DCL$TARGET ${target}\n$ CC/NOOPTIMIZE T\n$ LINK T\n$ RUN T\n`), EXPECTED);
  });
}

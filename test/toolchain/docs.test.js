// Runs the examples of docs/toolchain.md and docs/runtime.md.
import t from 'tap';
import { LinkingWorkspace } from '../services/workspace.js';
import { examplesOf } from '../support/docs.js';

const [demonstrations] = examplesOf('docs/toolchain.md');
const [answer, session, counter, building] = examplesOf('docs/runtime.md');

t.test('the demonstrations', async (t) => {
  const work = new LinkingWorkspace(t);
  t.notMatch(await work.run(demonstrations, { input: 'quit\n' }), /^%\w+-[WEF]-/m);
  t.ok(work.list().includes('weather.map'));
});

t.test('a program that sets a symbol', async (t) => {
  const work = new LinkingWorkspace(t, { 'answer.c': answer });
  t.equal(await work.run(session.replace(/^[^$].*\n/gm, '')), session.replace(/^\$.*\n/gm, ''));
});

t.test('a routine for CALL_USER', async (t) => {
  const work = new LinkingWorkspace(t, {
    'counter.c': counter,
    'use.tpu': 'MESSAGE (CALL_USER (2, "a"));\nMESSAGE (CALL_USER (3, "b"));\nQUIT;\n',
  });
  t.equal(await work.run(`${building}$ EDIT/TPU/NODISPLAY/NOSECTION/COMMAND=USE`), 'a: 2\nb: 5\n');
});

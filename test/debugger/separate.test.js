/** A second terminal, in a tmux server of the test's own. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { projectRoot } from '../support/workspace.js';
import { buildPrograms } from './support.js';

const work = await buildPrograms(t, 'kernel.c');
const env = { PATH: process.env.PATH, HOME: work.path('.'), DCL_HOME: work.path('state'), LANG: 'C.UTF-8' };
const tmux = (...args) =>
  execFileSync('tmux', ['-S', work.path('tmux'), '-f', '/dev/null', ...args], { env, encoding: 'utf8' });
const type = (pane, line) => tmux('send-keys', '-t', `0.${pane}`, '-l', `${line}\r`);

async function until(look, pattern) {
  for (let tries = 0; tries < 400 && !pattern.test(look()); tries++) await setTimeout(50);
  return pattern.test(look()) || look();
}
const shows = (pane, pattern) => until(() => tmux('capture-pane', '-p', '-t', `0.${pane}`), pattern);
const hasPanes = (count) => until(() => tmux('display', '-p', '#{window_panes}'), new RegExp(`^${count}`));

t.test('SET MODE SEPARATE, and a terminal for DBG$INPUT and DBG$OUTPUT', async (t) => {
  tmux('new-session', '-d', '-x', '100', '-y', '50', '-c', work.path('.'), join(projectRoot, 'bin/dcl'), '--no-login');
  try {
    type(0, 'RUN KERNEL');
    t.equal(await shows(0, /DBG>/), true);
    type(0, 'SET MODE SEPARATE');
    t.equal(await hasPanes(2), true);
    t.equal(await shows(1, /DBG>/), true);
    type(1, 'GO; EVALUATE 6 * 7; WHILE 1 DO (DEPOSIT boots = 1)');
    t.equal(await shows(1, /break at routine.*\n42/s), true);
    tmux('send-keys', '-t', '0.1', 'C-c');
    t.equal(await shows(1, /ABORTED/), true);
    type(1, 'EXIT');
    t.equal(await hasPanes(1), true);

    type(0, 'CREATE/TERMINAL/NOPROCESS/WINDOW=(TITLE="Debugger",ROWS=20)/DEFINE=(TABLE=LNM$JOB,DBG$INPUT,DBG$OUTPUT)');
    type(0, 'ALLOCATE DBG$OUTPUT');
    t.equal(await shows(0, /%DCL-I-ALLOC, _.*\$TWA1: allocated/), true);
    type(0, 'RUN KERNEL');
    t.equal(await shows(1, /INITIAL.*DBG>/s), true);
    type(1, 'QUIT');
    type(0, 'DEALLOCATE DBG$OUTPUT');
    t.equal(await hasPanes(1), true);
  } finally {
    tmux('kill-server');
  }
});

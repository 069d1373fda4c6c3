// Locks, common event flags and global sections, between shells that share only a DCL_HOME.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import t from 'tap';
import { projectRoot } from '../support/workspace.js';
import { LinkingWorkspace } from './workspace.js';

/** Each line of its input is a letter for what to do, a lock's number and a mode. */
const PROGRAM = String.raw`
#include <descrip.h>
#include <iledef.h>
#include <lckdef.h>
#include <lkidef.h>
#include <prtdef.h>
#include <secdef.h>
#include <starlet.h>
#include <stdio.h>
#include <string.h>
static struct { unsigned short status, unused; unsigned id; char value[16]; } locks[4], *lock;
static void blocking(int which) { printf("blocking %d\n", which); }
int main(void)
{
    char action, text[] = "R0", *range[2], before, *anywhere[2] = { 0 };
    $DESCRIPTOR(name, text);
    int which, mode, status, waiting;
    ILE3 items[] = { { 4, LKI$_WAITCOUNT, &waiting }, { 0 } };
    setlinebuf(stdout);
    while (scanf(" %c %d %d", &action, &which, &mode) == 3) {
        lock = locks + which;
        text[1] = '0' + which;
        switch (action) {
        case 'e': status = sys$enq(1, mode, lock, LCK$M_VALBLK, &name, 0, 0, which, which == 1 ? blocking : 0); break;
        case 's': status = sys$enqw(1, mode, lock, 0, &name, locks[0].id); break;
        case 'n': status = sys$enqw(1, mode, lock, LCK$M_NOQUEUE, &name); break;
        case 'c': strcpy(lock->value, "news"); status = sys$enqw(1, mode, lock, LCK$M_CONVERT | LCK$M_VALBLK); break;
        case 'w': sys$synch(1, lock); printf("%X %s\n", lock->status, lock->value); continue;
        case 'd': status = sys$deq(lock->id, 0, 0, mode); break;
        case 'i': sys$getlkiw(0, &lock->id, items); status = waiting; break;
        case 'a': status = sys$ascefc(64, &name); break;
        case 'f': status = mode ? sys$setef(65) : sys$waitfr(65); break;
        case 'p': status = sys$crmpsc(anywhere, range, 0, SEC$M_GBL | SEC$M_PAGFIL | SEC$M_EXPREG, &name, 0, 0, 0, 3); break;
        case 'm': status = sys$mgblsc(anywhere, range, 0, SEC$M_WRT | SEC$M_EXPREG, &name); break;
        case '+': status = *range[1] += mode; break;
        case 'r': sys$setprt(range, 0, 0, PRT$C_UR, &before); status = before; break;
        case 'u': status = sys$deltva(range); break;
        }
        printf("%X\n", status);
    }
    return 1;
}
`;

function start(t, workspace) {
  const shell = spawn(join(projectRoot, 'bin/dcl'), ['run.com'], { cwd: workspace.path(''), env: workspace.env });
  const lines = createInterface({ input: shell.stdout })[Symbol.asyncIterator]();
  const next = async () => (await lines.next()).value;
  t.teardown(() => shell.stdin.destroy());
  return {
    shell,
    next,
    ask(line) {
      shell.stdin.write(`${line}\n`);
      return next();
    },
  };
}

t.setTimeout(240_000);
t.test('two shells share locks, flags and a section, and a killed one frees its locks', async (t) => {
  const run = '$ DEFINE DCL$DEADLOCK_WAIT 1\n$ DEFINE/USER SYS$INPUT SYS$COMMAND\n$ RUN T\n';
  const workspace = new LinkingWorkspace(t, { 't.c': PROGRAM, 'run.com': run, 'make.com': '$ CC T\n$ LINK T\n' });
  t.equal((await workspace.dcl(['make.com'])).output, '');
  const [one, two] = [start(t, workspace), start(t, workspace)];
  const check = async (shell, line, wanted, what) => t.equal(await shell.ask(line), wanted, what ?? line);

  await check(one, 'e 1 5', '1');
  await check(two, 'n 1 3', '9B8', 'SS$_NOTQUEUED');
  await check(two, 'e 1 3', '1');
  t.equal(await one.next(), 'blocking 1');
  await check(one, 'i 1 0', '1', 'one request waits');
  await check(one, 'c 1 3', '1');
  await check(two, 'w 1 0', '1 news', 'the value goes with the conversion downwards');
  await check(two, 'd 1 2', 'E2A', 'SS$_CANCELGRANT');

  await check(one, 'e 0 5', '1');
  await check(one, 's 3 5', '1');
  await check(two, 'n 3 5', '1', 'a root resource is not the sublock of that name');
  await check(one, 'd 0 0', '212C', 'SS$_SUBLOCKS');
  await check(two, 'e 2 5', '1');
  await check(two, 'e 2 5', '1');
  await check(two, 'w 2 0', 'E0A ', 'SS$_DEADLOCK');

  await check(one, 'a 0 0', '1');
  await check(two, 'a 0 0', '1');
  const woken = two.ask('f 0 0');
  await check(one, 'f 0 1', '1');
  t.equal(await woken, '1');

  await check(two, 'm 0 0', '978', 'SS$_NOSUCHSEC');
  await check(one, 'p 0 0', '619', 'SS$_CREATED');
  await check(two, 'p 0 0', '1');
  await check(one, '+ 0 2', '2');
  await check(two, '+ 0 3', '5');
  await check(two, 'r 0 0', '4', 'PRT$C_UW');
  await check(two, 'u 0 0', '1');

  await check(two, 'e 0 5', '1');
  one.shell.kill('SIGKILL');
  await once(one.shell, 'exit');
  await check(two, 'w 0 0', '9F0 ', 'SS$_VALNOTVALID');
  await check(two, 'm 0 0', '978', 'the section went with its last mapping');
});

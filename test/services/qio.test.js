import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { startDcl } from '../support/screen.js';
import { LinkingWorkspace } from './workspace.js';

const sample = (name) => readFileSync(join(import.meta.dirname, 'samples', name), 'latin1');

t.setTimeout(120_000);

t.test('$QIO on a terminal', async (t) => {
  const work = new LinkingWorkspace(t, { 't.c': sample('keys.c') });
  t.equal(await work.run('$ CC/NOOPTIMIZE T\n$ LINK T\n'), '');
  const session = startDcl(t, [], { cwd: work.path('.'), rows: 40 });
  const steps = [
    ['$', 'RUN T\r'],
    ['1>', 'abx\x7fc\r'],
    ['[1 abc 13 1]\n2>', 'q'],
    ['2>[1 Q 0 0]\n3>', 'z\x1b[A'],
    ['3>z[1 z 27 3]\n4>[556  0 0]\n5>', 'ok\x07'],
    ['[1 ok 7 1]\ncancel me', '\x03'],
    ['heard 77\nring me', '\x07'],
    ['heard 7\nown read', 'plain\r'],
    ['got plain\n6>', '\x19'],
    ['Interrupt', 'CONTINUE\r'],
    ['CONTINUE', 'end\r'],
    ['[1 end 13 1]', ''],
  ];
  for (const [shown, typed] of steps) {
    await t.resolves(session.waitFor(shown), shown);
    session.type(typed);
  }
});

t.test('two shells talk through a mailbox', async (t) => {
  const work = new LinkingWorkspace(t, {
    'post.com': '$ wait:\n$ IF F$TRNLNM("BOX") .EQS. "" THEN GOTO wait\n$ COPY SYS$INPUT BOX:\none\ntwo\n',
    't.c': `#include <descrip.h>
#include <iodef.h>
#include <starlet.h>
#include <stdio.h>
int main(void)
{
    $DESCRIPTOR(name, "BOX");
    unsigned short channel, iosb[4];
    char text[8];
    sys$crembx(1, &channel, 8, 3, 0, 0, &name, 0);
    sys$delmbx(channel);
    do {
        sys$qiow(0, channel, IO$_READVBLK, iosb, 0, 0, text, sizeof text, 0, 0, 0, 0);
        printf("%d %.*s\\n", iosb[0], iosb[1], text);
    } while (iosb[0] & 1);
    return 1;
}
`,
  });
  await work.run('$ CC T\n$ LINK T\n');
  const reader = work.run('$ RUN T\n$ WRITE SYS$OUTPUT "<", F$TRNLNM("BOX"), ">"\n');
  const [read] = await Promise.all([reader, work.dcl(['post.com'])]);
  t.equal(read, '1 one\n1 two\n2160 \n<>\n');
});

const EXPECTED = `empty 2160
ast 5
short 1537 abcd
cancelled 44, no channel 316
created 1 woken 1 ended 84 9 1
created 1 woken 1 ended 84 9 1
ast 6
spawned 3
NOTE [A.B] 7a
V8.4
DCL
1 0
TRUE
`;

for (const target of ['HOST', 'VMS']) {
  t.test(`mailboxes, processes and facts under ${target}`, async (t) => {
    const work = new LinkingWorkspace(t, { 't.c': sample('processes.c'), 'child.c': 'int main(void) { return 9; }\n' });
    const build = `$ DEFINE DCL$TARGET ${target}\n$ CC T\n$ LINK T\n$ CC CHILD\n$ LINK CHILD\n`;
    t.equal(await work.run(`${build}$ RUN T\n$ WRITE SYS$OUTPUT F$PRIVILEGE("SYSPRV")\n`), EXPECTED);
  });
}

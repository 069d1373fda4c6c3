// Input that is too large or too deep is refused, and what is only long takes little time.
import { truncateSync } from 'node:fs';
import t from 'tap';
import { LinkingWorkspace } from '../services/workspace.js';
import { underCaps } from '../support/faults.js';

t.test('each limit has its message', async (t) => {
  const work = new LinkingWorkspace(t, {
    'huge.obj': '',
    'huge.c': '',
    'self.for': "      INCLUDE 'SELF'\n",
    'wide.for': "      INCLUDE 'MANY'\n".repeat(100),
    'many.for': `C${'-'.repeat(79)}\n`.repeat(10_000),
    'long.msg': `.LITERAL A=${'('.repeat(2000)}\n${'?\n'.repeat(1000)}`,
  });
  truncateSync(work.path('huge.obj'), 2 ** 30 + 1);
  truncateSync(work.path('huge.c'), 2 ** 26 + 1);
  const commands = ['LINK HUGE', 'LIBRARY/CREATE A HUGE', 'CC HUGE', 'FORTRAN SELF', 'FORTRAN WIDE', 'MESSAGE LONG'];
  const output = underCaps(work, ['SET NOON', ...commands].map((line) => `$ ${line}\n`).join(''));
  t.same(output.match(/\w+-[EF]-(?!OPENIN)\w+/g), [
    ...Array(3).fill('TOOL-F-TOOBIG'),
    ...['F90-F-INCNESDEP', 'F90-F-TOOMUCH', 'MESSAGE-E-TOOLONG'],
    ...Array(49).fill('MESSAGE-E-SYNTAX'),
  ]);
});

t.test('a long string that is never closed', async (t) => {
  const work = new LinkingWorkspace(t, { 'open.c': `#if 0\n"${'\\"'.repeat(200_000)}\n#endif\nint a$b;\n` });
  t.match(underCaps(work, '$ CC/NOWARNINGS OPEN\n$ WRITE SYS$OUTPUT $SEVERITY', { seconds: 10 }), /^1\n$/);
});

t.test('thousands of options and messages', async (t) => {
  const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join('');
  const work = new LinkingWorkspace(t, {
    'many.msg': `.FACILITY M,1\n.SEVERITY ERROR\n${lines(4000, (n) => `N${n} <text>`)}`,
    'many.opt': `MANY\nSYMBOL_VECTOR=(-\n${lines(4000, (n) => `M_N${n}=DATA,-`)}SPARE)\n${lines(20_000, () => 'PSECT=A,WRT')}`,
  });
  const procedure =
    '$ MESSAGE MANY\n$ LINK/SHAREABLE MANY/OPTIONS\n$ SET MESSAGE MANY\n$ WRITE SYS$OUTPUT F$MESSAGE(%X0801FD02)';
  t.equal(underCaps(work, procedure, { seconds: 10 }), '%M-E-N3999, text\n');
});

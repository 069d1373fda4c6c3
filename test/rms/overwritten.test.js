// What host tools do to an indexed or relative file while it is open.
import t from 'tap';
import { Workspace } from '../support/workspace.js';

const FILES = {
  'cut.sh': '(sleep 0.1; truncate -s 0 x.dat) >/dev/null 2>&1 &\n',
  'indexed.fdl': 'FILE; ORG indexed\nKEY 0; LENGTH 4\n',
  'relative.fdl': 'FILE; ORG relative\nRECORD; SIZE 20\n',
  'ours.txt': 'P100 spring\nP200 washer\n',
  'theirs.txt': 'P100 string\nP200 wisher\n',
};
const OVERWRITTEN = /^%RMS-F-RER, .*\n-.*cut short or overwritten while it was open\n/gm;

const procedure = (kind, open, tool) => `$ SET NOON
$ DEFINE/NOLOG DCL$PATH HOST$PATH
$ CONVERT/FDL=${kind} OURS.TXT X.DAT
$ CONVERT/FDL=${kind} THEIRS.TXT Y.DAT
$ ${open} F X.DAT
$ READ F R
$ ${tool}
$ WAIT 0:0:0.01
$ READ F R
$ WRITE SYS$OUTPUT $SEVERITY, " ", R
$ ${open === 'OPEN' ? 'READ F R' : 'WRITE F "P300 nut"'}
$ WRITE SYS$OUTPUT $SEVERITY
$ CLOSE F`;

t.test('each READ and WRITE after it fails with a message', async (t) => {
  for (const [kind, open, tool] of [
    ['INDEXED', 'OPEN', 'truncate -s 0 x.dat'],
    ['INDEXED', 'OPEN/READ/WRITE', 'truncate -s 8192 x.dat'],
    ['INDEXED', 'OPEN/READ/WRITE', 'cp y.dat x.dat'],
    ['INDEXED', 'OPEN/READ/WRITE/SHARE', 'cp ours.txt x.dat'],
    ['RELATIVE', 'OPEN/READ/WRITE/SHARE', 'cp y.dat x.dat'],
    ['RELATIVE', 'OPEN', 'shred x.dat'],
  ]) {
    const output = await new Workspace(t, FILES).run(procedure(kind, open, tool));
    t.equal(output.replace(OVERWRITTEN, '!'), '!4 P100 spring\n!4\n', `${open}, ${tool}`);
  }
});

t.test('a new date is no damage', async (t) => {
  const output = await new Workspace(t, FILES).run(procedure('INDEXED', 'OPEN/READ/WRITE', 'touch x.dat'));
  t.equal(output, '1 P200 washer\n1\n');
});

t.test('DELETE/ERASE under a reader leaves the shell alive', async (t) => {
  const output = await new Workspace(t, FILES).run(procedure('INDEXED', 'OPEN', 'DELETE/ERASE X.DAT;'));
  t.match(output, /(-RMS-E-FLK|%RMS-F-RER).*\n[24]\n$/s);
});

t.test('a file that is cut in the middle of a run of WRITEs', async (t) => {
  const output = await new Workspace(t, FILES).run(`$ DEFINE DCL$PATH HOST$PATH
$ CREATE/FDL=INDEXED X.DAT
$ OPEN/READ/WRITE F X.DAT
$ bash cut.sh
$ N = 0
$ LOOP: N = N + 1
$ WRITE/ERROR=FAILED F F$FAO("!4XL", N)
$ READ/ERROR=FAILED/KEY=0001 F R
$ GOTO LOOP
$ FAILED: WRITE SYS$OUTPUT F$MESSAGE($STATUS, "IDENT")`);
  t.match(output, /^%(RER|CHK)\n$/);
});

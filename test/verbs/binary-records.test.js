// Records that are not lines: those of keyed files, and those of fixed length. They may hold line feeds.
import t from 'tap';
import { identsIn, lines } from '../files/support.js';
import { Workspace } from '../support/workspace.js';

const longwords = (numbers) => Buffer.from(Int32Array.from(numbers).buffer);
const FIX = 'SET FILE/ATTRIBUTES=(RFM:FIX,MRS:4)';

t.test('SORT and MERGE keep fixed-length records as they are, through a work file too', async (t) => {
  const numbers = Array.from({ length: 9000 }, (_, index) => ((index * 7919) % 4000) - 2000);
  const work = new Workspace(t, { 'a.dat': longwords(numbers), 'odd.dat': 'z\nz\0a\na\0' });
  const key = '/KEY=(POSITION:1,SIZE:4,BINARY)';
  const procedure = lines(
    `${FIX} A.DAT`,
    'SET FILE/ATTRIBUTES=(RFM:FIX,MRS:3) ODD.DAT',
    'DEFINE DCL$SORT_MEMORY 64K',
    `SORT${key} A B`,
    `MERGE/NODUPLICATES${key} B,B C`,
    'SORT ODD ODD',
  );
  t.equal(await work.run(procedure), '');
  numbers.sort((a, b) => a - b);
  t.ok(work.read('b.dat', null).equals(longwords(numbers)));
  t.ok(work.read('c.dat', null).equals(longwords(new Set(numbers))));
  t.equal(work.read('odd.dat'), 'a\na\0z\nz\0');
});

t.test("a keyed file's record is one record, whatever it holds", async (t) => {
  const work = new Workspace(t, { 'r.fdl': 'FILE\nORGANIZATION relative\nRECORD\nSIZE 20\n' });
  const procedure = lines(
    'CREATE/FDL=R R.DAT',
    'CREATE/FDL=R COPY.DAT',
    'lf[0,8] = 10',
    'OPEN/APPEND out R.DAT',
    'WRITE out "z", lf, "a"',
    'WRITE out "m"',
    'CLOSE out',
    'APPEND/LOG R.DAT COPY.DAT',
    'SORT COPY.DAT SORTED.DAT',
    'SEARCH/NUMBERS/FORMAT=DUMP/MATCH=NAND SORTED.DAT x',
    'SEARCH/FORMAT=DUMP/MATCH=AND R.DAT z,a',
    'TYPE/TAIL=1 SORTED.DAT',
    'DIFFERENCES/IGNORE=PRETTY/SEPARATED=MASTER R.DAT NL:',
  );
  t.match(await work.run(procedure), /\(2 records\)\n +1\tm\n +2\tz<LF>a\nz<LF>a\nz\na\n.*\n.*\n +1 +z<LF>a\n +2 +m\n/);
});

t.test(
  'COPY and APPEND put no line ends among fixed-length records, and add data that starts as UTF-16 as it is',
  async (t) => {
    const data = Buffer.from([0xff, 0xfe, 0, 0, 1, 0]);
    const work = new Workspace(t, { 'a.dat': 'AAAABBBB', 'b.dat': 'CCCC', 'line.txt': 'DDDD\n', 'data.bin': data });
    const procedure = lines(
      `${FIX} *.DAT`,
      'COPY A.DAT,B C.DAT',
      'APPEND B.DAT C',
      'APPEND LINE.TXT C.DAT',
      'COPY DATA.BIN,DATA TWICE',
    );
    t.equal(identsIn(await work.run(procedure)), '');
    t.equal(work.read('c.dat'), 'AAAABBBBCCCCCCCCDDDD');
    t.same(work.read('twice.bin', null), Buffer.concat([data, data]));
  },
);

import { mkdirSync, statSync, symlinkSync } from 'node:fs';
import t from 'tap';
import { Workspace } from '../support/workspace.js';
import { bytes, diskImage, variable, zipArchive } from './samples.js';

const LINES = Array.from({ length: 40 }, (_, number) => `line ${number} of some text`);
const TEXT = `${LINES.join('\n')}\n`;
const OBJECT = variable('\x08\0\x01\n', '\0\0\0');
const FILES = [
  { name: 'NOTES.TXT', version: 7, data: variable(...LINES) },
  { name: 'NOTES.TXT', version: 3, data: variable('older') },
  { name: 'PRINT.LIS', data: variable('\x01\x8done', '\0\x8dtwo'), format: 3, carriage: 4 },
  { name: 'CARDS.DAT', data: bytes('abc\0def\0'), format: 1, recordSize: 3 },
  { name: 'DOS.TXT', data: bytes('one\r\ntwo\r\n'), format: 4 },
  { name: 'MAIN.OBJ', data: OBJECT, carriage: 0 },
];
const zipped = (form) =>
  zipArchive(
    FILES.map((file) => ({ ...file, name: `sub/${file.name.toLowerCase()};${file.version ?? 1}` })),
    form,
  );
const disk = (level) => diskImage([{ name: 'SUB.DIR', files: FILES }], level);
const SOURCES = { PKWARE: zipped('PKWARE'), 'Info-ZIP': zipped('Info-ZIP'), 'ODS-2': disk(2), 'ODS-5': disk(5) };

const importing = (work) => work.dcl(['--import', 'source', 'out']);

for (const [kind, source] of Object.entries(SOURCES)) {
  t.test(`${kind}: text becomes lines, and versions, dates, protection and attributes are kept`, async (t) => {
    const work = new Workspace(t, { source });
    t.match(await importing(work), {
      code: 0,
      output: /^%IMPORT-S-IMPORTED, 6 files.*\n.*1 file to build again.*\n +\[sub\]main.obj;1\n$/i,
    });
    const texts = ['notes.txt', 'print.lis', 'cards.dat', 'dos.txt'].map((name) => work.read(`out/sub/${name}`));
    t.same(texts, [TEXT, 'one\ntwo\n', 'abc\ndef\n', 'one\ntwo\n']);
    t.same(work.read('out/sub/main.obj', null), OBJECT);
    t.equal(statSync(work.path('out/sub/notes.txt')).mode & 0o777, 0o640);
    const items = ['CDT', 'RDT', 'RFM', 'PRO'].map(
      (item) => `$ WRITE SYS$OUTPUT F$FILE("[.OUT.SUB]NOTES.TXT;7","${item}")\n`,
    );
    t.equal(
      await work.run(`${items.join('')}$ TYPE [.OUT.SUB]NOTES.TXT;3`),
      ' 3-FEB-1995 04:05:06.00\n 4-FEB-1995 04:05:06.00\nVAR\nSYSTEM=RWED, OWNER=RWED, GROUP=R, WORLD\nolder\n',
    );
    t.same(work.read('source', null), source);
  });
}

t.test('a second run fills in what is missing, and overwrites nothing', async (t) => {
  const work = new Workspace(t, {
    source: SOURCES.PKWARE,
    'out/sub/dos.txt': 'mine\n',
    'out/sub/print.lis': 'one\ntwo\n',
  });
  work.write('out/sub/.dcl-draft-4194305-a-0', 'left by a kill');
  t.match(await importing(work), {
    code: 2,
    output: /dos.txt;1 was not recovered\n-IMPORT-E-DIFFERS.*\n.*4 files imported.*\n.*1 file already there/,
  });
  t.equal(work.read('out/sub/dos.txt'), 'mine\n');
  t.same(work.list('out/sub'), ['.dcl', 'cards.dat', 'dos.txt', 'main.obj', 'notes.txt', 'print.lis']);
});

t.test('no name leads out of the folder', async (t) => {
  const names = [
    '../up.txt',
    'a/../../up.txt',
    '/tmp/up.txt',
    '.dcl/format',
    '..',
    'link/up.txt',
    'trap.txt;2',
    'good.txt',
  ];
  const work = new Workspace(t, {
    source: zipArchive(names.map((name) => ({ name, data: variable('x') }))),
    'outside/mine.txt': 'mine\n',
  });
  mkdirSync(work.path('out'));
  symlinkSync('../outside', work.path('out/link'));
  symlinkSync('../outside/mine.txt', work.path('out/trap.txt'));
  const { output, code } = await importing(work);
  t.same([output.match(/BADNAME/g).length, output.match(/SYMLINK/g).length, code], [5, 2, 2]);
  t.same(
    [work.list(), work.list('outside'), work.read('outside/mine.txt')],
    [['out', 'outside', 'source'], ['mine.txt'], 'mine\n'],
  );
  t.equal(work.read('out/good.txt'), 'x\n');
});

t.test('an archive that is cut short gives the files before the cut, and names the one within it', async (t) => {
  const source = SOURCES.PKWARE.subarray(0, SOURCES.PKWARE.indexOf('sub/cards.dat') - 35);
  const work = new Workspace(t, { source });
  t.match(await importing(work), {
    code: 2,
    output: /BADARCHIVE.*\n.*print.lis;1 was not recovered\n.*BADDATA.*\n.*2 files imported/,
  });
  t.same(work.list('out/sub'), ['.dcl', 'notes.txt']);
});

t.test('an entry that is longer than it says is refused', async (t) => {
  const work = new Workspace(t, {
    source: zipArchive([{ name: 'bomb', data: Buffer.alloc(1 << 20), statedSize: 10 }], 'none'),
  });
  t.match(await importing(work), { code: 2, output: /longer than its stated size/ });
  t.same(work.list('out'), []);
});

t.test('on a disk, cycles and sizes that lie are refused', async (t) => {
  const files = [
    { name: 'LOOP.DIR', alias: 11 },
    { name: 'RING.TXT', data: variable(...LINES), isCircular: true },
    { name: 'HUGE.TXT', data: variable('x'), size: 2 ** 31 },
    { name: 'GOOD.TXT', data: variable('x') },
  ];
  const work = new Workspace(t, { source: diskImage([{ name: 'SUB.DIR', files }]) });
  t.match(await importing(work), {
    code: 2,
    output: /LOOP.*\n.*CYCLE.*\n.*RING.*\n.*circle\n.*HUGE.*\n.*larger than.*\n.*1 file imported/,
  });
});

t.test('a file and a directory of one name both arrive', async (t) => {
  const names = ['a', 'a/in.txt', 'b/in.txt', 'b'];
  const work = new Workspace(t, { source: zipArchive(names.map((name) => ({ name, data: variable(name) }))) });
  t.equal((await importing(work)).code, 0);
  t.same(
    ['a', 'a.dir/in.txt', 'b/in.txt', 'b.'].map((name) => work.read(`out/${name}`).trim()),
    names,
  );
});

t.test('any other file is refused, and no folder is made', async (t) => {
  const work = new Workspace(t, { source: TEXT });
  t.match(await importing(work), { code: 4, output: /^%IMPORT-F-UNKNOWN/ });
  t.same(work.list(), ['source']);
});

t.test('a mounted image can be read and not changed (messages and statuses: vmsport mount.log)', async (t) => {
  const files = [...FILES, { name: 'HELLO.COM', data: variable('$ WRITE SYS$OUTPUT F$ENVIRONMENT("PROCEDURE")') }];
  const work = new Workspace(t, { 'old.dsk': diskImage([{ name: 'SUB.DIR', files }]) });
  const output = await work.run(`$ SET NOON
$ LD CONNECT OLD LDA1:
$ DISMOUNT LDA1:
$ MOUNT LDA2: X
$ WRITE SYS$OUTPUT $STATUS
$ MOUNT/NOWRITE LDA1: WRONG
$ MOUNT/NOWRITE LDA1: USERS
$ MOUNT LDA1: USERS
$ WRITE SYS$OUTPUT $STATUS
$ DIRECTORY/NOHEADING/NOTRAILING LDA1:[*]NOTES
$ @DISK$USERS:[SUB]HELLO
$ COPY LDA1:[SUB]NOTES.TXT []
$ BACKUP LDA1:[SUB]CARDS.DAT [.COPY]
$ DELETE LDA1:[SUB]NOTES.TXT;3
$ COPY NOTES.TXT LDA1:[SUB]NEW.TXT
$ OPEN/APPEND F LDA1:[SUB]NOTES.TXT
$ SET FILE/ATTRIBUTES=REVDATE=TODAY LDA1:[SUB]NOTES.TXT
$ CREATE/DIRECTORY LDA1:[NEW]
$ DISMOUNT DISK$USERS
$ SHOW LOGICAL DISK$USERS
$ MOUNT/NOWRITE/OVERRIDE=IDENTIFICATION LDA1:
`);
  const expected = `%SYSTEM-F-DEVNOTMOUNT, device is not mounted
%MOUNT-F-NOSUCHDEV, no such device available
%X1072090C
%MOUNT-F-INCVOLLABEL, incorrect volume label
-MOUNT-I-VOLIDENT, label = 'USERS       ', owner = '            ', format = 'DECFILE11B  '
%MOUNT-I-MOUNTED, USERS mounted on _LDA1:
%MOUNT-F-DEVMOUNT, device is already mounted
%X1072006C
LDA1:[SUB]NOTES.TXT;7
LDA1:[SUB]NOTES.TXT;3
DISK$USERS:[SUB]HELLO.COM;1
`;
  t.equal(output.slice(0, expected.length), expected);
  t.equal(output.match(/-RMS-E-WLK/g).length, 5);
  t.match(output, /NOTRAN.*\n%MOUNT-I-MOUNTED.*\n$/);
  t.same([work.read('notes.txt'), work.read('copy/cards.dat')], [TEXT, 'abc\ndef\n']);
  t.same(work.list('../home/state/mounted.volumes'), []);
});

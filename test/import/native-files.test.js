import t from 'tap';
import { Workspace } from '../support/workspace.js';
import { indexedFile, nativeLibrary, relativeFile } from './samples.js';

const PARTS = [
  'B2AXLE00 long        rod',
  'A1BOLT00 with a thread  ',
  'B2BOLT11 short          ',
  'C3CAM    odd        one ',
  'A1NUT000 for bolts      ',
];
const KINDS = {
  'prolog 3, compressed': { compresses: true },
  'prolog 3, fixed': { isFixed: true },
  'prolog 3, variable': {},
  'prolog 2, fixed': { prolog: 2, isFixed: true },
  'prolog 1, variable': { prolog: 1 },
};
const reads = (...qualifiers) => qualifiers.map((each) => `$ READ${each} F R\n$ WRITE SYS$OUTPUT R\n`).join('');
const lines = (records) => `${records.join('\n')}\n`;

for (const [kind, options] of Object.entries(KINDS)) {
  t.test(`an indexed file is read in order and by each key, and converted: ${kind}`, async (t) => {
    const data = indexedFile(PARTS, options);
    const work = new Workspace(t, { 'parts.dat': data });
    const keyed = [
      '/KEY=CAM',
      '',
      '/KEY=BOLT00/MATCH=GT',
      '/KEY=BOLT11/MATCH=LT',
      '/KEY=D/MATCH=LE',
      '/INDEX=1/KEY=A1',
      '',
      '',
      '/INDEX=1/KEY=C3',
    ];
    const session = (file) => `$ TYPE ${file}\n$ OPEN F ${file}\n${reads(...keyed)}$ CLOSE F\n`;
    const output = await work.run(
      `${session('PARTS.DAT')}$ ANALYZE/RMS_FILE/FDL PARTS.DAT\n$ CONVERT/FDL=PARTS PARTS.DAT NEW.DAT\n${session('NEW.DAT')}$ OPEN/READ/WRITE F NEW.DAT\n$ OPEN/READ/WRITE G PARTS.DAT`,
    );
    const expected = lines([...PARTS, ...[3, 4, 2, 1, 3, 1, 4, 0, 3].map((at) => PARTS[at])]).repeat(2);
    t.equal(output.slice(0, expected.length), expected);
    t.match(output.slice(expected.length), /^%DCL-E-OPEN.*\n-RMS-E-WLK.*\n.*CONVERT it first\n$/);
    t.match(
      work.read('parts.fdl'),
      new RegExp(
        `FORMAT\\s+${options.isFixed ? 'fixed' : 'variable'}.*NAME\\s+"PART".*PROLOG\\s+${options.prolog ?? 3}.*DUPLICATES\\s+yes`,
        's',
      ),
    );
    t.same(work.read('parts.dat', null), data);
  });
}

t.test('a chain of buckets that leads round in a circle is an error, after the records before it', async (t) => {
  const data = indexedFile(PARTS);
  data.writeUInt32LE(7, 7 * 512 + 8);
  const output = await new Workspace(t, { 'parts.dat': data }).run(
    `$ OPEN F PARTS.DAT\n$ AGAIN:\n${reads('')}$ GOTO AGAIN`,
  );
  t.match(output, new RegExp(`^${lines(PARTS.slice(0, 4))}.*RMS-F-CHK`, 's'));
});

t.test('a relative file is read in order and by number', async (t) => {
  const work = new Workspace(t, {
    'a.rel': relativeFile(['one', undefined, null, 'four', 'five', 'six, in the next bucket']),
  });
  const number = '$ N[0,32] = 2\n';
  const output = await work.run(
    `$ TYPE A.REL\n$ WRITE SYS$OUTPUT F$FILE("A.REL","ORG"), F$FILE("A.REL","MRS")\n$ OPEN F A.REL\n${number}${reads('/KEY=&N/MATCH=GE', '')}`,
  );
  t.equal(output, lines(['one', 'four', 'five', 'six, in the next bucket', 'REL97', 'four', 'five']));
});

for (const isReduced of [false, true]) {
  t.test(`libraries serve LIBRARY and HELP${isReduced ? ', data-reduced' : ''}`, async (t) => {
    const long = Array.from({ length: 60 }, (_, number) => `line ${number}`);
    const work = new Workspace(t, {
      'a.tlb': nativeLibrary(4, { FIRST: ['odd', ''], LONG: long }, isReduced),
      'a.hlb': nativeLibrary(3, { RAKE: ['1 RAKE', ' Gathers.', '2 Teeth', ' Twelve.'] }, isReduced),
      'new.txt': 'new\n',
    });
    const output = await work.run(
      '$ LIBRARY/LIST A.TLB\n$ HELP/NOPROMPT/LIBRARY=SYS$DISK:[]A RAKE TEETH\n$ LIBRARY A.TLB NEW\n$ LIBRARY/EXTRACT=*/OUTPUT=ALL.TXT A.TLB',
    );
    t.match(output, /Creation date: +3-FEB-1995 04:05:06 +Creator: {2}Librarian A09-30\n.*\nFIRST\nLONG\n.*Twelve\./s);
    t.equal(work.read('all.txt'), lines(['odd', '', ...long, 'new']));
  });
}

t.test('an object library can only be listed', async (t) => {
  const data = nativeLibrary(1, { MAIN: ['\0'] });
  const work = new Workspace(t, { 'a.olb': data });
  const output = await work.run(
    '$ SET NOON\n$ LIBRARY/LIST/FULL A\n$ LIBRARY/DELETE=MAIN A\n$ LINK A/LIBRARY/INCLUDE=MAIN',
  );
  t.match(output, /\nMAIN +Ident V1.0 +Inserted {2}3-FEB-1995/);
  t.equal(output.match(/must be built again/g).length, 2);
  t.same(work.read('a.olb', null), data);
});

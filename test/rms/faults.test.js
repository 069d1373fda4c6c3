// Each writer of record files, definitions and access control lists, through kills and a disk that takes no more.
import t from 'tap';
import { killings, NEEDS_MOUNT, onSmallDisk } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

const TEXT = Array.from({ length: 300 }, (_, at) => `${100_000 + at} text\n`).join('');
const FILES = {
  'indexed.fdl': 'FILE; ORG indexed\nKEY 0; LENGTH 6\nKEY 1; POSITION 7; LENGTH 3; DUPLICATES yes; CHANGES yes\n',
  'relative.fdl': 'FILE; ORG relative\nRECORD; SIZE 6000\n',
  'plain.fdl': 'FILE; ORG sequential\n',
  'analysis.fdl': 'ANALYSIS_OF_KEY 0; DATA_RECORD_COUNT 1000\n',
  'in.txt': TEXT,
  'in.upd': '-1,1\nfirst\n/\n',
};

const countOf = (text, part) => text.split(part).length - 1;

for (const [kind, key] of [
  ['INDEXED', 'KEY = F$FAO("!6ZL", N)'],
  ['RELATIVE', 'KEY[0,32] = N'],
]) {
  t.test(`a kill loses no WRITE, WRITE/UPDATE or READ/DELETE that had returned: ${kind}`, async (t) => {
    const work = new Workspace(t, {
      ...FILES,
      'fill.com': `$ CREATE/FDL=${kind} K.DAT
$ OPEN/READ/WRITE F K.DAT
$ N = 0
$ LOOP: N = N + 1
$ ${key}
$ RECORD = F$FAO("!6ZL new!#*x", N, N * 700 - N * 700 / 5000 * 5000)
$ WRITE/SYMBOL F RECORD
$ IF N / 3 * 3 .EQ. N
$ THEN READ/DELETE/KEY=&KEY F RECORD
$ ELSE READ/KEY=&KEY F RECORD
$   WRITE/UPDATE F F$FAO("!6ZL old", N)
$ ENDIF
$ WRITE SYS$ERROR "done"
$ GOTO LOOP`,
    });
    for await (const printed of killings(work, ['fill.com'], { times: 1, within: 100 })) {
      const numbers = Array.from({ length: countOf(printed, 'done\n') }, (_, at) => at + 1);
      const kept = numbers.filter((number) => number % 3 > 0).map((number) => `${number}`.padStart(6, '0'));
      const output = await work.run('$ ANALYZE/RMS_FILE/NOOUTPUT K.DAT\n$ TYPE K.DAT\n$ DELETE K.DAT;*');
      const [check, ...records] = output.split('\n');
      t.match(check, / 0 errors/);
      t.same(
        records.slice(0, kept.length),
        kept.map((each) => `${each} old`),
      );
      t.match(records.slice(kept.length).join('\n'), /^(\d+ (old|newx*)\n)?$/, 'and only the next may be there too');
    }
  });
}

const IS_SOUND = ['ANALYZE/RMS_FILE/NOOUTPUT OUT.DAT;*', /%ANLRMS-I-ERRORS, .* 0 errors\n/g];
const TYPE_ALL = 'TYPE/NOHEADER OUT.DAT;*';
const OPTIMIZE = 'EDIT/FDL/NOINTERACTIVE/ANALYSIS=ANALYSIS/OUTPUT=OUT.DAT';

/** What makes a new version, a command that shows every version, and what that shows of a whole one. */
const MAKERS = [
  ['CONVERT/FDL=INDEXED IN.TXT OUT.DAT', TYPE_ALL, TEXT],
  ['CONVERT/FDL=PLAIN IN.TXT OUT.DAT', TYPE_ALL, TEXT],
  ['CREATE/FDL=INDEXED OUT.DAT', ...IS_SOUND],
  [`${OPTIMIZE} INDEXED`, TYPE_ALL, /IDENT.*?KEY 1\n.*?TYPE\t+string\n/gs],
  ['EDIT/SUM/OUTPUT=OUT.DAT IN.TXT/UPDATE', TYPE_ALL, TEXT.replace(/.*/, 'first')],
];

for (const [command, show, whole] of MAKERS) {
  t.test(`a kill leaves only whole versions: ${command}`, async (t) => {
    const loop = `$ LOOP: ${command}\n$ WRITE SYS$ERROR "done"\n$ GOTO LOOP`;
    const work = new Workspace(t, { ...FILES, 'loop.com': loop });
    for await (const printed of killings(work, ['loop.com'], { times: 1, within: 80 })) {
      const output = await work.run(`$ ${command}\n$ ${show}\n$ DELETE OUT.DAT;*`);
      t.equal(output.replaceAll(whole, ''), '');
      t.ok(countOf(output, whole) > countOf(printed, 'done\n'));
    }
  });
}

t.test('a kill during CONVERT/MERGE leaves the records that were there', async (t) => {
  const work = new Workspace(t, {
    ...FILES,
    'more.txt': TEXT.replace(/^1/gm, '2'),
    'loop.com': `$ LOOP: CONVERT/FDL=INDEXED IN.TXT OUT.DAT
$ WRITE SYS$ERROR "begun"
$ CONVERT/MERGE MORE.TXT OUT.DAT
$ GOTO LOOP`,
  });
  for await (const _ of killings(work, ['loop.com'], { times: 1 })) {
    const output = await work.run('$ ANALYZE/RMS_FILE/NOOUTPUT OUT.DAT\n$ TYPE OUT.DAT\n$ DELETE OUT.DAT;*');
    t.match(output, ` 0 errors\n${TEXT}`);
  }
});

const entriesIn = (output) => output.match(/(?<=IDENTIFIER=\[).*(?=\))/g)?.join(' ');

t.test('a kill during SET ACL or EDIT/ACL leaves one list or the other', async (t) => {
  const set = '$ SET ACL/NEW/ACL=(ID=BIN,ACCESS=NONE) IN.TXT';
  const work = new Workspace(t, {
    ...FILES,
    'loop.com': `$ LOOP:\n${set}\n$ WRITE SYS$ERROR "set"\n$ EDIT/ACL IN.TXT\n$ GOTO LOOP`,
  });
  const typing = {
    start(...how) {
      const shell = work.start(...how);
      shell.stdin.on('error', () => {}).end('(ID=DAEMON,ACCESS=READ)\n\x1a'.repeat(2000));
      return shell;
    },
  };
  for await (const _ of killings(typing, ['loop.com'], { times: 1, within: 150 })) {
    const output = await work.run(`$ SHOW ACL IN.TXT\n${set}\n$ SHOW ACL IN.TXT`);
    t.match(entriesIn(output), /^(DAEMON\],ACCESS=READ )?BIN\],ACCESS=NONE BIN\],ACCESS=NONE$/);
    t.equal(work.read('in.txt'), TEXT);
  }
});

const TROUBLES = [
  ['FULL', 'FREE', 'RMS-F-FUL'],
  ['READ_ONLY', 'WRITABLE', 'RMS-E-WLK'],
];
const PREPARE = '$ SET NOON\n$ COPY [-]*.FDL,*.TXT,*.UPD []';
const OUTCOME = '$ IF .NOT. $STATUS THEN WRITE SYS$OUTPUT "failed"';
const failure = (cause) => new RegExp(`^(%.*\\n-|%)${cause}, .*\\nfailed\\n`);

for (const [trouble, remedy, cause] of TROUBLES) {
  t.test(`a new version that cannot be made is reported, and the old one stays: ${trouble}`, NEEDS_MOUNT, async (t) => {
    const tries = MAKERS.map(
      ([command, show]) => `$ ${command}\n$ DISK ${trouble}\n$ ${command}\n${OUTCOME}\n$ DISK ${remedy}
$ ${command}\n$ ${show}\n$ DELETE OUT.DAT;*\n$ WRITE SYS$OUTPUT "next"`,
    );
    const outputs = onSmallDisk(new Workspace(t, FILES), [PREPARE, ...tries].join('\n')).split('next\n');
    for (const [at, [command, , whole]] of MAKERS.entries()) {
      t.match(outputs[at], failure(cause), command);
      t.equal(outputs[at].replace(failure(cause), '').replaceAll(whole, '+'), '++');
    }
  });

  t.test(`a list that cannot be kept is not put in force: ${trouble}`, NEEDS_MOUNT, async (t) => {
    const output = onSmallDisk(
      new Workspace(t, FILES),
      `${PREPARE}\n$ SET ACL/ACL=(ID=*,ACCESS=READ+WRITE) IN.TXT\n$ DISK ${trouble}
$ SET ACL/ACL=(ID=*,ACCESS=NONE) IN.TXT\n${OUTCOME}
$ EDIT/ACL IN.TXT\n${OUTCOME}\n$ DISK ${remedy}
$ SET ACL/ACL=(ID=ROOT,ACCESS=READ+WRITE) IN.TXT\n$ SHOW ACL IN.TXT`,
    );
    t.match(output.replace(failure(cause), ''), failure(cause));
    t.equal(entriesIn(output), 'ROOT],ACCESS=READ+WRITE *,*],ACCESS=READ+WRITE');
  });
}

for (const kind of ['INDEXED', 'RELATIVE']) {
  t.test(`a WRITE that finds no room fails, and works once there is some: ${kind}`, NEEDS_MOUNT, async (t) => {
    const output = onSmallDisk(
      new Workspace(t, FILES),
      `${PREPARE}\n$ CREATE/FDL=${kind} K.DAT\n$ DISK READ_ONLY\n$ OPEN/READ/WRITE F K.DAT\n${OUTCOME}\n$ DISK WRITABLE
$ OPEN/READ/WRITE F K.DAT
$ N = 0
$ LOOP: N = N + 1
$ IF N .EQ. 9 THEN DISK FULL
$ WRITE F F$FAO("!6ZL!900*x", N)
$ IF $STATUS THEN GOTO LOOP
$ DISK FREE
$ WRITE F F$FAO("!6ZL!900*x", N)
$ CLOSE F
$ WRITE SYS$OUTPUT N
$ TYPE K.DAT`,
    );
    t.match(output, failure('RMS-E-WLK'));
    const [message, count, ...records] = output.replace(failure('RMS-E-WLK'), '').trimEnd().split('\n');
    t.match(message, /^%RMS-F-FUL, /);
    t.same(
      records.map(parseFloat),
      Array.from({ length: count }, (_, at) => at + 1),
    );
  });
}

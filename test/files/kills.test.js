// Each writer is killed at random moments. Every run starts with a round that must succeed on what the last one left.
import t from 'tap';
import { Versions } from '../../src/files/versions/versions.ts';
import { decodeLibrary } from '../../src/rms/library.ts';
import { killings } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';
import { lines, versionsOf } from './support.js';

const WHOLE = 'a line of the file\n'.repeat(2000);
const FILES = { 'seed.txt': WHOLE, 'seed.hlp': `1 SEED\n${WHOLE}`, 'first.txt': '1 FIRST\n' };
const THREE = ['one', 'two', 'three'];
const create = (name, texts) => texts.map((text) => `CREATE ${name}\n${text}`);

/** No number is missing, and there is a whole version for each round. */
function hasEveryVersion(work, rounds, isSound = (text) => text === WHOLE) {
  const versions = versionsOf(work, 'a.txt');
  const whole = versions.filter(({ text }) => text === WHOLE);
  return (
    versions[0].number === versions.length && whole.length >= rounds && versions.every(({ text }) => isSound(text))
  );
}

function library(type, source) {
  return {
    before: [`LIBRARY/CREATE/${type} A.LIB FIRST.TXT`],
    round: [`LIBRARY/${type} A.LIB ${source}`],
    holds(work) {
      const { modules } = decodeLibrary(work.read('a.lib', null), 'A.LIB');
      return `${modules.map(({ name }) => name)}` === 'FIRST,SEED' && modules[1].records.length >= 2000;
    },
  };
}

const WRITERS = {
  COPY: { round: ['COPY SEED.TXT,NL: A.TXT'], holds: hasEveryVersion },
  CREATE: { round: ['DEFINE/USER_MODE SYS$INPUT SEED.TXT', 'CREATE A.TXT'], holds: hasEveryVersion },
  BACKUP: { round: ['BACKUP/NEW_VERSION/RECORD SEED.TXT A.TXT'], holds: hasEveryVersion },
  SORT: { round: ['SORT SEED.TXT A.TXT'], holds: hasEveryVersion },
  '/OUTPUT': {
    round: ['TYPE/OUTPUT=A.TXT SEED.TXT'],
    holds: (work, rounds) => hasEveryVersion(work, rounds, (text) => WHOLE.startsWith(text)),
  },
  APPEND: {
    before: create('A.TXT', ['first']),
    round: ['APPEND SEED.TXT A.TXT'],
    holds: (work, rounds) =>
      work.read('a.txt').startsWith('first\n') && work.read('a.txt').split(WHOLE).length > rounds,
  },
  RENAME: {
    before: ['CREATE/DIRECTORY [.B]', ...create('A.TXT', THREE), ...create('[.B]B.TXT', ['four', 'five'])],
    round: ['IF F$SEARCH("A.TXT") .NES. "" THEN RENAME A.TXT;-0 [.B]B', 'RENAME [.B]B.TXT;-0 []A'],
    holds: (work) =>
      new Set([...versionsOf(work, 'a.txt'), ...versionsOf(work, 'b.txt', 'b')].map(({ text }) => text)).size === 5,
  },
  PURGE: {
    round: ['COPY SEED.TXT A.TXT', 'COPY SEED.TXT A.TXT', 'PURGE/ERASE A.TXT'],
    holds(work, rounds) {
      const [newest] = versionsOf(work, 'a.txt');
      return newest.number >= 2 * rounds && work.read('a.txt') === WHOLE;
    },
  },
  DELETE: {
    before: create('A.TXT', THREE),
    round: ['COPY SEED.TXT A.TXT', 'COPY SEED.TXT A.TXT', 'DELETE A.TXT;-1', 'DELETE A.TXT;'],
    holds(work) {
      const others = versionsOf(work, 'a.txt').filter(({ text }) => text !== WHOLE);
      return work.read('a.txt') && `${others.map(({ number, text }) => number + text)}` === '3three\n,2two\n,1one\n';
    },
  },
  'SET FILE': {
    before: [...create('A.TXT;5', ['five']), ...create('A.TXT;9', ['nine']), 'SET FILE/ATTRIBUTES=MRS:80 A.TXT;*'],
    round: [
      'SET FILE/EXPIRATION=TOMORROW/VERSION=9/PROT=W A.TXT;*',
      'SET FILE/NOEXPIRATION/VERSION=0/PROT=W:R A.TXT;*',
    ],
    holds(work) {
      const versions = new Versions(work.folder, 'a.txt');
      return `${versions.list.map(({ number }) => [number, versions.attributes(number).MRS])}` === '9,80,5,80';
    },
  },
  'a text library': library('TEXT', 'SEED.TXT'),
  'a help library': library('HELP', 'SEED.HLP'),
};

for (const [title, { before = [], round, holds }] of Object.entries(WRITERS)) {
  t.test(`${title} loses nothing to a kill`, async (t) => {
    const once =
      before.length > 0
        ? ['IF F$SEARCH("A.*") .EQS. "" .AND. F$SEARCH("B.DIR") .EQS. ""', 'THEN', ...before, 'ENDIF']
        : [];
    const procedure = lines(...once, 'next:', ...round, 'WRITE SYS$OUTPUT "done"', 'GOTO next');
    const work = new Workspace(t, { ...FILES, 'churn.com': procedure });
    let rounds = 0;
    for await (const printed of killings(work, ['churn.com'], { times: 1, within: 30 })) {
      t.match(printed, /^(done\n)+$/);
      rounds += printed.split('\n').length - 1;
      t.ok(holds(work, rounds));
    }
  });
}

import { readFileSync, statSync } from 'node:fs';
import t from 'tap';
import { Workspace } from '../support/workspace.js';
import { bytes, simhTape, variable } from './samples.js';

const BLOCK = 2048;
const BIG = Array.from({ length: 900 }, (_, number) => `line ${number}\n`).join('');
const FILES = { 'a.txt': 'first\n', 'big.txt': BIG, 'z.txt': 'last\n' };

/** With groups of three, its blocks are three of data, one XOR, three more of data, and one XOR. */
async function saveSet(qualifiers) {
  const work = new Workspace(t, FILES);
  await work.run(
    `$ DEFINE/TRANSLATION=CONCEALED HERE 'F$STRING(F$DIRECTORY() - "]")'.]\n$ BACKUP HERE:[000000]*.TXT K.BCK/SAVE_SET/BLOCK_SIZE=${BLOCK}${qualifiers}`,
  );
  return work.read('k.bck', null);
}

const [grouped, ungrouped] = await Promise.all([saveSet('/GROUP_SIZE=3'), saveSet('/GROUP_SIZE=0')]);

function changed(sound, ...offsets) {
  const copy = Buffer.from(sound);
  for (const offset of offsets) copy[offset] ^= 0xff;
  return copy;
}

/** Restores each in a folder of its own, and gives its messages and whether each file is whole. */
async function restoring(t, saveSets) {
  const work = new Workspace(t, Object.fromEntries(saveSets.map((data, at) => [`${at}.bck`, data])));
  const steps = saveSets.map((_, at) => `$ BACKUP ${at}.BCK/SAVE_SET [.OUT${at}]\n$ WRITE SYS$OUTPUT $STATUS, "="\n`);
  const outputs = (await work.run(`$ SET NOON\n${steps.join('')}`)).split('=\n');
  return saveSets.map((_, at) => ({
    output: outputs[at],
    whole: Object.keys(FILES)
      .filter((name) => work.read(`out${at}/${name}`) === FILES[name])
      .join(),
  }));
}

const ALL = Object.keys(FILES).join();

t.test('any one damaged block is rebuilt from its group (the message: govax backup69.log)', async (t) => {
  const offsets = Array.from({ length: grouped.length / BLOCK }, (_, at) => [
    at * BLOCK,
    at * BLOCK + 41,
    at * BLOCK + 700,
  ]).flat();
  for (const result of await restoring(
    t,
    offsets.map((offset) => changed(grouped, offset)),
  ))
    t.match(result, {
      output: /^%BACKUP-I-XORERRS, 1 error recovered by redundancy group in .*\n%X10000001$/,
      whole: ALL,
    });
});

t.test('damage beyond repair fails, names the files, and spares the others', async (t) => {
  const [twice, bare, header, cut, torn] = await restoring(t, [
    changed(grouped, BLOCK + 700, 2 * BLOCK + 700),
    changed(ungrouped, 2 * BLOCK + 700),
    changed(ungrouped, 1100),
    grouped.subarray(0, 2 * BLOCK),
    grouped.subarray(0, 2 * BLOCK + 900),
  ]);
  t.match(twice, {
    output: /VBNMISSING, .*BIG.TXT;1 has missing blocks.*\n.*block 2 of .*\n.*block 3 of /,
    whole: 'a.txt,z.txt',
  });
  t.match(bare, { output: /VBNMISSING.*\n.*BLOCKLOST/, whole: 'a.txt,z.txt' });
  t.match(header, {
    output: /BLOCKLOST.*\n.*A.TXT;1 was not recovered\n.*\n.*BIG.TXT;1 was not recovered/,
    whole: 'z.txt',
  });
  t.match(cut, {
    output: /^%BACKUP-E-VBNMISSING, DKA0:\[WORK.OUT3\]BIG.TXT;1 has missing blocks \d+ through 16\n%X10A3822A$/,
    whole: 'a.txt',
  });
  t.match(torn, { output: /VBNMISSING.*\n.*TRUNCATED/, whole: 'a.txt' });
});

t.test('it is read as a transfer left it: padded, in variable-length records, or on a tape', async (t) => {
  const records = Array.from({ length: Math.ceil(grouped.length / 510) }, (_, at) =>
    grouped.subarray(510 * at, 510 * at + 510),
  );
  const rewritten = bytes(changed(ungrouped.subarray(0, 2 * BLOCK), BLOCK + 700), ungrouped.subarray(BLOCK));
  const forms = [
    bytes(ungrouped, Buffer.alloc(3000)),
    bytes(grouped, 'x'.repeat(3000)),
    variable(...records),
    simhTape([grouped], BLOCK),
    simhTape([rewritten], BLOCK),
  ];
  for (const result of await restoring(t, forms)) t.same(result, { output: '%X10000001', whole: ALL });
});

t.test('a tape may hold several, and --import takes them all', async (t) => {
  const work = new Workspace(t, { 'old.tap': simhTape([grouped, ungrouped], BLOCK) });
  t.match(await work.dcl(['--import', 'old.tap', 'out']), {
    code: 0,
    output: /3 files imported.*\n.*3 files already there/,
  });
  t.equal(work.read('out/big.txt'), BIG);
});

t.test('host files come back byte for byte, with their names and modes', async (t) => {
  const files = {
    README: 'upper\n',
    Makefile: 'mixed\r\n',
    'a b.tar.gz': bytes('\x1f\x8b\0\0\n'),
    'Deep/run': '#!/bin/sh\ntrue',
    empty: '',
  };
  const work = new Workspace(t, Object.fromEntries(Object.entries(files).map(([name, data]) => [`old/${name}`, data])));
  const output = await work.run(
    '$ BACKUP/VERIFY [.OLD...] K.BCK/SAVE_SET\n$ BACKUP/VERIFY K.BCK/SAVE_SET/SELECT=[.OLD...] [.NEW...]',
  );
  t.equal(output, '%BACKUP-I-STARTVERIFY, starting verification pass\n'.repeat(2));
  const state = (top) =>
    Object.keys(files).map((name) => [
      work.read(`${top}/${name}`, 'latin1'),
      statSync(work.path(`${top}/${name}`)).mode,
    ]);
  t.same(state('new'), state('old'));
});

t.test('the sample that an earlier version wrote is restored', async (t) => {
  const [result] = await restoring(t, [readFileSync(new URL('samples/three-files.bck', import.meta.url))]);
  t.same(result, { output: '%X10000001', whole: ALL });
});

// Each reader, over damaged copies of a sound sample, must end by itself and fail only with a VMS condition.
import { closeSync, openSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { findVolume } from '../../src/import/disk/volume.ts';
import { seal } from '../../src/import/save-set/format.ts';
import { findSaveSets } from '../../src/import/save-set/reader.ts';
import { Unpacking } from '../../src/import/unpacking.ts';
import { findArchive } from '../../src/import/zip/archive.ts';
import { decodeLibrary } from '../../src/rms/library.ts';
import { openRecords } from '../../src/rms/open.ts';
import { asCondition } from '../../src/system/condition.ts';
import { Workspace } from '../support/workspace.js';
import {
  bytes,
  damagedCopies,
  diskImage,
  indexedFile,
  nativeLibrary,
  relativeFile,
  simhTape,
  variable,
  word,
  zipArchive,
} from './samples.js';

const COPIES = 150;
const LINES = Array.from({ length: 60 }, (_, number) => `A${number % 3}KEY${100 + number}       line`);
const FILES = [
  { name: 'A.TXT', data: variable(...LINES) },
  { name: 'B.DAT', data: bytes('abc\0def\0'), format: 1, recordSize: 3 },
];
const SAVE_SET = readFileSync(new URL('samples/three-files.bck', import.meta.url));

async function unpack(records, pieces, preference = 'text') {
  const unpacking = new Unpacking(records, preference);
  const copies = [];
  for await (const piece of unpacking.pieces(pieces)) copies.push(Buffer.from(piece));
  return { data: bytes(copies), attributes: unpacking.attributes };
}

/** Gives how many files were read whole. */
const container = (find) => async (path) => {
  const descriptor = openSync(path, 'r');
  let count = 0;
  try {
    for (const each of [find(descriptor, path) ?? []].flat()) {
      for await (const { file, contents } of each.members())
        if (file) await unpack(file.records, contents()).then(() => count++, asCondition);
    }
  } finally {
    closeSync(descriptor);
  }
  return count;
};

function records(path) {
  const stream = openRecords({ path });
  let count = 0;
  try {
    for (const key of stream.isKeyed ? [0, 1] : []) {
      stream.chooseKey(key);
      for (stream.rewind(); stream.read() !== null; ) count++;
      stream.find({ key: stream.structure.keys.length > 0 ? 'ZZ' : '\x09\0\0\0', match: 'LE' });
    }
  } finally {
    stream.close();
  }
  return count;
}

const library = (path) => decodeLibrary(readFileSync(path), path).modules.flatMap((module) => module.records).length;

/** Damage that a checksum would stop never reaches what lies behind it. */
function resealed(copy) {
  for (let at = 0; at + 2048 <= copy.length; at += 2048) seal(copy.subarray(at, at + 2048), true);
}

const resummed = (start, end) => (copy) => {
  for (let at = 512 * start; at + 512 <= Math.min(copy.length, 512 * end); at += 512) {
    let sum = 0;
    for (let offset = 0; offset < 510; offset += 2) sum += copy.readUInt16LE(at + offset);
    word(sum).copy(copy, at + 510);
  }
};

const SAMPLES = {
  'save set': [SAVE_SET, container(findSaveSets), 3],
  'save set, behind its CRCs': [SAVE_SET, container(findSaveSets), 3, resealed],
  tape: [simhTape([SAVE_SET], 2048), container(findSaveSets), 3],
  'PKWARE archive': [zipArchive(FILES), container(findArchive), 2],
  'Info-ZIP archive': [zipArchive(FILES, 'Info-ZIP'), container(findArchive), 2],
  disk: [
    diskImage([{ name: 'SUB.DIR', files: [FILES[1], { name: 'DEEP.DIR', files: [] }] }]),
    container(findVolume),
    3,
    resummed(1, 63),
  ],
  'compressed indexed file': [indexedFile(LINES.slice(0, 9), { compresses: true }), records, 18, resummed(0, 3)],
  'indexed file of prolog 1': [
    indexedFile(LINES.slice(0, 9), { prolog: 1, isFixed: true }),
    records,
    18,
    resummed(0, 3),
  ],
  'relative file': [relativeFile(LINES.slice(0, 7)), records, 14, resummed(0, 1)],
  library: [nativeLibrary(4, { A: ['one'], B: LINES.slice(0, 30) }), library, 31],
  'reduced library': [nativeLibrary(4, { A: ['one'], B: LINES.slice(0, 9) }, true), library, 10],
};

for (const [kind, [sound, read, count, mend]] of Object.entries(SAMPLES)) {
  t.test(kind, async (t) => {
    const work = new Workspace(t, { sample: sound });
    t.equal(await read(work.path('sample')), count);
    const faults = [];
    for (const copy of damagedCopies(sound, COPIES)) {
      mend?.(copy);
      work.write('sample', copy);
      await (async () => read(work.path('sample')))()
        .catch(asCondition)
        .catch((error) => faults.push(error.stack));
    }
    t.same(faults.slice(0, 1), []);
  });
}

t.test('variable-length records come back as they were, whatever they hold and wherever a piece ends', async (t) => {
  const work = new Workspace(t);
  const record = fc.string({ unit: fc.constantFrom(...'abcdefg \r\n\0\x1a\xff'), maxLength: 5 });
  const property = fc.asyncProperty(fc.constantFrom(0, 1, 4099), fc.array(record), async (count, last) => {
    const sent = [...Array(count).fill('x'.repeat(29)), ...last];
    const header = { organization: 'SEQ', format: 'VAR', carriage: 'CR', controlSize: 0 };
    const { data, attributes } = await unpack(header, [variable(...sent)], 'records');
    work.write('file', data);
    const stream = openRecords({ path: work.path('file'), attributes });
    const isSame = sent.every((each) => stream.read() === each) && stream.read() === null;
    stream.close();
    return isSame;
  });
  t.equal((await fc.check(property, { seed: 1, numRuns: 60 })).counterexample, null);
});

// Files as VMS would have written them, put together byte by byte from the descriptions of their formats.
import { crc32, deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { ROUNDS } from '../support/faults.js';

export const bytes = (...parts) => Buffer.concat(parts.flat(9).map((part) => Buffer.from(part, 'latin1')));
export const byte = (...values) => Buffer.from(values);
export const word = (value) => byte(value, value >> 8);
export const long = (value) => bytes(word(value), word(value >>> 16));
const even = (data) => Buffer.concat([data], data.length + (data.length & 1));
const blocks = (data, size = 512) => Buffer.concat([data], Math.ceil(data.length / size) * size);

/** Zeros, but for what `fields` has at its offsets. */
export function structure(size, fields) {
  const result = Buffer.alloc(size);
  for (const [offset, value] of Object.entries(fields)) bytes(value).copy(result, Number(offset));
  return result;
}

function summed(fields) {
  const block = structure(512, fields);
  let sum = 0;
  for (let at = 0; at < 510; at += 2) sum += block.readUInt16LE(at);
  word(sum).copy(block, 510);
  return block;
}

export const variable = (...records) => bytes(records.map((record) => [word(record.length), even(bytes(record))]));

/** 3-FEB-1995 04:05:06, and a day later. */
export const [CREATED, REVISED] = [3, 4].map((day) => {
  const time = Buffer.alloc(8);
  time.writeBigInt64LE(BigInt(Date.UTC(1995, 1, day, 4, 5, 6) - Date.UTC(1858, 10, 17)) * 10_000n);
  return time;
});
/** (S:RWED,O:RWED,G:R,W) */
const PROTECTION = word(0xfe00);

/** `format` is 1 for fixed, 2 for variable, 3 for VFC, 4 for stream; `carriage` 2 for carriage return, 4 for print. */
function recordAttributes({ data, size = data.length, format = 2, carriage = 2, recordSize = 0 }) {
  const end = (size >>> 9) + 1;
  const allocated = Math.ceil(data.length / 512);
  return structure(32, {
    0: byte(format, carriage),
    6: word(allocated),
    8: [word(end >> 16), word(end), word(size & 511)],
    16: word(recordSize),
  });
}

/** Info-ZIP's form shortens each null byte to a bit. */
function controlBlock(id, block) {
  const bits = [...block].flatMap((value) =>
    value ? [1, ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (value >> bit) & 1)] : [0],
  );
  const packed = Buffer.alloc(Math.ceil(bits.length / 8));
  for (const [at, bit] of bits.entries()) packed[at >> 3] |= bit << (at & 7);
  return field(0x4d49, id, word(1), word(block.length), long(0), packed);
}

const field = (tag, ...parts) => bytes(word(tag), word(bytes(parts).length), parts);

const EXTRA_FIELDS = {
  none: () => bytes(),
  PKWARE: (file) =>
    field(12, long(0), field(4, recordAttributes(file)), field(17, CREATED), field(18, REVISED), field(22, PROTECTION)),
  'Info-ZIP': ({ data, format = 2, carriage = 2, recordSize = 0 }) =>
    bytes(
      controlBlock('VFAB', structure(80, { 30: byte(carriage, format), 54: word(recordSize) })),
      controlBlock('VFHC', structure(44, { 16: long((data.length >> 9) + 1), 20: word(data.length & 511) })),
      controlBlock('VDAT', structure(44, { 8: word(1), 12: REVISED, 20: CREATED })),
      controlBlock('VPRO', structure(88, { 8: PROTECTION })),
    ),
};

/** Each file has a `name` and `data`. With attributes its whole last block is stored, as "-V" does. */
export function zipArchive(files, form = 'PKWARE') {
  let [body, directory] = [bytes(), bytes()];
  for (const file of files) {
    const data = form === 'none' ? file.data : blocks(file.data);
    const packed = deflateRawSync(data);
    const extra = EXTRA_FIELDS[form](file);
    const sizes = [long(crc32(data)), long(packed.length), long(file.statedSize ?? data.length)];
    const common = [word(20), word(0), word(8), long(0x1e430000), sizes, word(file.name.length), word(extra.length)];
    directory = bytes(
      directory,
      'PK\x01\x02',
      word(0x214),
      common,
      Buffer.alloc(10),
      long(body.length),
      file.name,
      extra,
    );
    body = bytes(body, 'PK\x03\x04', common, file.name, extra, packed);
  }
  const end = [
    'PK\x05\x06',
    long(0),
    word(files.length),
    word(files.length),
    long(directory.length),
    long(body.length),
    word(0),
  ];
  return blocks(bytes(body, directory, end));
}

/**
 * The volume USERS. A file has a `name`, a `version`, and `data` or else `files` of its own; or it is an `alias` for
 * the file of that number. Each has its first block in one header and the rest in a second.
 */
export function diskImage(files, level = 2) {
  const [FIRST_HEADER, HEADERS] = [3, 60];
  const image = [Buffer.alloc(512), undefined, Buffer.alloc(512), ...Array(HEADERS).fill(Buffer.alloc(512))];
  let lastNumber = 10;
  const id = (number) => bytes(word(number), word(number), word(0));
  const header = (number, start, count, fields) => {
    const map = count > 0 ? [word(0x8000 | (count - 1)), long(start)] : [];
    image[FIRST_HEADER + number - 1] = summed({
      0: byte(40, 100),
      6: byte(1, level),
      8: id(number),
      58: byte(count > 0 ? 3 : 0),
      200: map,
      ...fields,
    });
  };
  const entry = (file) => {
    const record = bytes(
      word(0),
      byte(0, file.name.length),
      even(bytes(file.name)),
      word(file.version ?? 1),
      id(file.alias ?? store(file)),
    );
    return [word(record.length), record];
  };
  function store(file, number = ++lastNumber) {
    const data = file.files ? blocks(bytes(file.files.map(entry), word(0xffff))) : file.data;
    const [start, count] = [image.length, Math.ceil(data.length / 512)];
    for (let at = 0; at < count; at++) image.push(blocks(data.subarray(512 * at, 512 * at + 512)));
    const extension = count > 1 ? ++lastNumber : 0;
    if (extension) header(extension, start + 1, count - 1, { 14: id(file.isCircular ? extension : 0) });
    const facts = {
      14: id(extension),
      20: recordAttributes({ ...file, data }),
      52: long(file.files ? 0x2000 : 0),
      64: PROTECTION,
    };
    header(number, start, Math.min(count, 1), { ...facts, [level === 2 ? 100 : 82]: [word(1), CREATED, REVISED] });
    return number;
  }
  header(1, 0, FIRST_HEADER + HEADERS, {});
  store({ files }, 4);
  image[1] = summed({
    0: long(1),
    12: byte(1, level),
    22: [word(3), long(2)],
    32: [word(1), word(10)],
    472: `${'USERS'.padEnd(24)}DECFILE11B  `,
  });
  return bytes(image);
}

/** Each block is a record, between ANSI labels and tape marks. */
export function simhTape(saveSets, blockSize) {
  const record = (data) => [long(data.length), even(bytes(data)), long(data.length)];
  const label = (text) => record(text.padEnd(80));
  const inRecords = (data) =>
    Array.from({ length: data.length / blockSize }, (_, at) =>
      record(data.subarray(at * blockSize, (at + 1) * blockSize)),
    );
  const files = saveSets.map((data) => [
    label('HDR1'),
    label('HDR2'),
    long(0),
    inRecords(data),
    long(0),
    label('EOF1'),
    label('EOF2'),
    long(0),
  ]);
  return bytes(label('VOL1TAPE'), files, long(0));
}

/** A DCX map of one tree, in which a character's code is as many ones as its place in `alphabet`, and a zero. */
function reduction(alphabet) {
  const nodes = [...alphabet].flatMap((character, at) => [
    character.charCodeAt(0),
    at + 1 < alphabet.length ? at + 1 : 0,
  ]);
  const tree = bytes(
    word(12 + 64 + nodes.length),
    byte(0, 255, 0, 0),
    word(12),
    word(76),
    word(0),
    Buffer.alloc(64, 0x55),
    byte(...nodes),
  );
  const reduce = (text) => {
    const bits =
      [...text].map((character) => `${'1'.repeat(alphabet.indexOf(character))}0`).join('') +
      '1'.repeat(alphabet.length);
    return byte(...bits.match(/.{1,8}/g).map((eight) => Number.parseInt([...eight].reverse().join(''), 2)));
  };
  return { map: blocks(bytes(long(20 + tree.length), structure(20, { 16: word(1), 18: word(20) }), tree)), reduce };
}

/** `type` is 1 for objects, 2 for macros, 3 for help, 4 for text. `modules` has the records of each name. */
export function nativeLibrary(type, modules, isReduced = false) {
  const { map, reduce } = reduction([...new Set(Object.values(modules).flat().join(''))].join(''));
  const firstData = 4 + map.length / 512;
  let data = bytes();
  const keys = Object.entries(modules).map(([name, records]) => {
    const place = [long(firstData + Math.floor(data.length / 506)), word(6 + (data.length % 506))];
    const header = structure(22, { 1: byte(0xad), 8: CREATED, 17: '\x04V1.0' });
    data = bytes(data, variable(header, ...(isReduced ? records.map(reduce) : records), 'w\0w'));
    return [place, byte(name.length), name];
  });
  const chain = Array.from({ length: Math.ceil(data.length / 506) }, (_, at) =>
    blocks(bytes(word(0), long(firstData + at + 1), data.subarray(506 * at, 506 * at + 506))),
  );
  const index = (entries) => structure(512, { 0: word(bytes(entries).length), 12: entries });
  const head = structure(512, {
    0: [byte(type, 1, 0, 0), long(isReduced ? 319232342 : 233579905), long(3), '\x10Librarian A09-30'],
    44: [CREATED, REVISED],
    140: long(isReduced ? 4 : 0),
    196: [word(5), word(32), long(2)],
  });
  return bytes(head, index([long(3), word(0xffff), '\x01Z']), index(keys), map, chain);
}

/**
 * An indexed file whose records have a primary key in bytes 2 to 7, and an alternate one with duplicates in bytes 0
 * and 1. They are given in order. Two go in a bucket, and the second has moved there from the first bucket.
 */
export function indexedFile(records, { prolog = 3, compresses = false, isFixed = false } = {}) {
  const id = prolog === 3 ? word : byte;
  const pairs = Array.from({ length: Math.ceil(records.length / 2) }, (_, at) => records.slice(2 * at, 2 * at + 2));
  const [ROOT, OTHER_ROOT, OTHER_DATA, DATA] = [4, 5, 6, 7];
  const addressOf = (at) =>
    at > 1 && at & 1 ? [id(100 + at), long(DATA)] : [id((at & 1) + 1), long(DATA + (at >> 1))];
  const bucket = (number, level, next, contents, tail = bytes()) =>
    structure(512, {
      2: [word(number), word(14 + bytes(contents).length)],
      8: [long(next ?? 0), byte(level, next ? 0 : 1)],
      14: contents,
      [508 - tail.length]: tail,
    });
  const shortened = (key, before = '') => {
    const shared = [...key].findIndex((character, at) => character !== before[at]);
    const rest = key.slice(shared).replace(/(.)\1+$/, '$1');
    return compresses ? [byte(rest.length, shared), rest] : key;
  };
  const squeezed = (text) =>
    [...text.matchAll(/(.*?)(?:(.)(\2{4,})|$)/gs)]
      .filter(([all]) => all)
      .map(([, start, last = '', run = '']) => [word(start.length + last.length), start, last, byte(run.length)]);
  const dataRecord = (record, at) => {
    const rest = record.slice(0, 2) + record.slice(8);
    const key = shortened(record.slice(2, 8), at & 1 ? records[at - 1].slice(2, 8) : '');
    const body = prolog < 3 ? bytes(record) : bytes(key, compresses ? squeezed(rest) : rest);
    return [byte(2), id((at & 1) + 1), addressOf(at), isFixed && !compresses ? [] : word(body.length), body];
  };
  const forwarding = records.map((_, at) =>
    at > 1 && at & 1 ? [byte(10), id(100 + at), id(2), long(DATA + (at >> 1))] : [],
  );
  const data = pairs.map((pair, at) =>
    bucket(DATA + at, 0, at + 1 < pairs.length ? DATA + at + 1 : undefined, [
      pair.map((record, half) => dataRecord(record, 2 * at + half)),
      at === 0 ? forwarding : [],
    ]),
  );
  const index = (number, entries, shorten) =>
    prolog === 3
      ? bucket(
          number,
          1,
          undefined,
          entries.map(([key], at) => shorten(key, entries[at - 1]?.[0])),
          bytes(entries.map(([, child]) => word(child)).reverse()),
        )
      : bucket(
          number,
          1,
          undefined,
          entries.map(([key, child]) => [byte(0), word(child), key]),
        );
  const values = [...new Set(records.map((record) => record.slice(0, 2)))].sort();
  const references = values.map((value, number) => {
    const body = bytes(
      value,
      records.map((record, at) => (record.startsWith(value) ? [byte(2), addressOf(at)] : [])),
    );
    return [prolog < 3 ? byte(16, number + 1) : [], word(body.length), body];
  });
  const key = (number, flags, root, first, position, size, name) => ({
    0: long(number === 0 ? 2 : 0),
    9: [byte(1, 1, 1), long(root), byte(flags, 0, 1, 0, size, number)],
    28: word(position),
    44: byte(size),
    52: name,
    84: long(first),
  });
  return bytes(
    summed({ ...key(0, compresses ? 0xc8 : 0, ROOT, DATA, 2, 6, 'PART'), 102: byte(3, 1), 116: word(prolog) }),
    summed(key(1, 1, OTHER_ROOT, OTHER_DATA, 0, 2, 'BIN')),
    summed({ 3: byte(1) }),
    index(
      ROOT,
      pairs.map((pair, at) => [at + 1 < pairs.length ? pair.at(-1).slice(2, 8) : '\xff'.repeat(6), DATA + at]),
      shortened,
    ),
    index(OTHER_ROOT, [['\xff\xff', OTHER_DATA]], (text) => text),
    bucket(OTHER_DATA, 0, undefined, references),
    data,
  );
}

/** Variable-length records of up to 97 bytes, five to a bucket. A cell is a record, undefined, or null if deleted. */
export function relativeFile(cells) {
  const cell = (record) =>
    structure(
      100,
      record === undefined ? {} : { 0: record === null ? '\x0c\x01\0x' : [byte(8), word(record.length), record] },
    );
  const buckets = Array.from({ length: Math.ceil(cells.length / 5) }, (_, at) =>
    blocks(bytes(cells.slice(5 * at, 5 * at + 5).map(cell))),
  );
  return bytes(summed({ 104: long(2), 108: long(1000), 112: long(2 + buckets.length), 116: word(1) }), buckets);
}

/** Copies with a few bytes changed, and some cut short too. Most changes fall where there is something to damage. */
export function damagedCopies(sound, count) {
  const used = [...sound.keys()].filter((at) => sound[at] || sound[at + 1] || sound[at - 1]);
  const change = fc.tuple(
    fc.noBias(fc.nat(used.length - 1)),
    fc.oneof(fc.constantFrom(0, 1, 2, 4, 255), fc.noBias(fc.nat(255))),
  );
  const plan = fc.tuple(fc.array(change, { minLength: 1, maxLength: 4 }), fc.noBias(fc.nat(5 * sound.length)));
  return fc.sample(plan, { seed: Number(process.env.SEED ?? 1), numRuns: count * ROUNDS }).map(([changes, length]) => {
    const copy = Buffer.from(sound);
    for (const [at, value] of changes) copy[used[at]] = value;
    return copy.subarray(0, length);
  });
}

// Properties of the toolchain's readers and writers.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { decodeFields, encodeMessage } from '../../src/image/channel.ts';
import { ABSOLUTE } from '../../src/image/elf/format.ts';
import { Elf } from '../../src/image/elf/reader.ts';
import { changeObject, makeObject } from '../../src/image/elf/writer.ts';
import { headerSection, ObjectModule } from '../../src/image/module.ts';
import { HOST_TARGET } from '../../src/image/target.ts';
import { Condition } from '../../src/system/condition.ts';
import { knownMessage } from '../../src/system/messages/catalog.ts';
import { decodeArchive, encodeArchive } from '../../src/toolchain/library/archive.ts';
import { OptionsFile } from '../../src/toolchain/link/options.ts';
import { LinkRequest } from '../../src/toolchain/link/request.ts';
import { projectRoot } from '../support/workspace.js';

const name = fc.stringMatching(/^[A-Z][A-Z0-9_$]{0,30}$/);
const names = fc.uniqueArray(name, { maxLength: 6 });

function holds(title, ...parts) {
  t.test(title, async (t) => t.doesNotThrow(() => fc.assert(fc.property(...parts), { seed: 4, numRuns: 300 })));
}

function objectWith(symbols) {
  const constants = symbols.map((each, index) => ({ name: each, type: 0, section: ABSOLUTE, value: BigInt(index) }));
  return makeObject(HOST_TARGET, [headerSection({ name: 'MADE', ident: 'V1' })], constants);
}

function isReadOrRefused(read) {
  try {
    read();
    return true;
  } catch (thrown) {
    return thrown instanceof Condition;
  }
}

function damaged(bytes) {
  const change = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
  return fc.tuple(fc.array(change, { maxLength: 8 }), fc.option(fc.nat(bytes.length))).map(([changes, length]) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of changes) copy[at] = byte;
    return copy.subarray(0, length ?? undefined);
  });
}

holds('renaming a symbol changes nothing else', names, name, (symbols, newName) => {
  const renamed = changeObject(new Elf(objectWith(['FIRST', ...symbols])), { names: new Map([[1, newName]]) });
  const [module, second] = ObjectModule.readAll(Buffer.concat([renamed, renamed]), '');
  const found = module.symbols.map((symbol) => `${symbol.name}=${symbol.value}`).join();
  return second.name === 'MADE' && found === [newName, ...symbols].map((each, index) => `${each}=${index}`).join();
});

const member = fc.record({
  name,
  inserted: fc.nat().map((seconds) => 1000 * seconds),
  bytes: fc.uint8Array().map((array) => Buffer.from(array)),
  symbols: names,
  isSelective: fc.boolean(),
});

holds('a library gives back what went in', fc.array(member, { maxLength: 5 }), (members) => {
  return JSON.stringify(decodeArchive(encodeArchive({ created: 0, members })).members) === JSON.stringify(members);
});

const object = objectWith(['ONE', 'TWO']);
const members = [{ name: 'A_NAME_OF_SOME_LENGTH', inserted: 0, bytes: Buffer.from('body'), symbols: ['ONE'] }];

holds('a damaged object is read or refused', damaged(object), (bytes) =>
  isReadOrRefused(() => ObjectModule.readAll(bytes, '').map(({ creator, elf }) => [creator, ...elf.relocations()])),
);

holds('a damaged library is read or refused', damaged(encodeArchive({ created: 0, members })), (bytes) =>
  isReadOrRefused(() => decodeArchive(bytes)),
);

const WORDS = [
  'GSMATCH=',
  'SYMBOL=',
  'SYMBOL_VECTOR=(',
  'CLUSTER=',
  'COLLECT=',
  'PSECT=',
  'STACK=',
  'NAME=',
  'LEQUAL',
  'A',
];
const optionsText = fc
  .array(fc.constantFrom(...WORDS, ...',,=()/"!-\n 1', '%X', 'DATA', 'LIB'))
  .map((words) => words.join(''));
const noFiles = {
  logicals: { translate() {} },
  files: { parseSyntax: () => ({}) },
  streams: { parse: () => ({ spec: {} }) },
};

holds('any options file is read or refused', optionsText, (text) =>
  isReadOrRefused(() => new OptionsFile(noFiles, new LinkRequest(), 'X.OPT').read(text)),
);

holds('a message keeps its fields', fc.array(fc.string({ unit: 'binary-ascii' })), (fields) => {
  return JSON.stringify(decodeFields(encodeMessage(fields).subarray(4))) === JSON.stringify(fields);
});

t.test("ssdef.h agrees with the shell's messages", async (t) => {
  const header = readFileSync(join(projectRoot, 'procedures/syslib/ssdef.h'), 'latin1');
  const known = [...header.matchAll(/SS\$_(\w+) (\d+)/g)].map(([, ident, value]) => [
    ident,
    knownMessage(Number(value))?.ident,
  ]);
  const synonyms = ['WASCLR', 'WASSET', 'CONTINUE'];
  t.same(
    known.filter(([ident, found]) => found && found !== ident && !synonyms.includes(ident)),
    [],
  );
});

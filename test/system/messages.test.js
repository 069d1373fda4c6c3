import { readFileSync } from 'node:fs';
import t from 'tap';
import { compileMessages } from '../../src/build/catalog.ts';
import { RMS } from '../../src/generated/messages/rms.ts';
import { TYPE } from '../../src/generated/messages/type.ts';
import { messageFor, systemMessages } from '../../src/system/messages/catalog.ts';

const SHARED = `.FACILITY SYSTEM, 0 /SYSTEM /SHARED /PREFIX=SHR$_
.BASE 531
OPENIN /WARNING <error opening !AS as input>
OPENOUT /WARNING <error opening !AS as output>
.LITERAL STS$K_ERROR = 2
.END`;

const OVEN = `.FACILITY OVEN, 300 /SYSTEM
.LITERAL OVEN$_OPENIN = OVEN$_FACILITY@16 + SHR$_OPENIN + STS$K_ERROR
COLD /ERROR <oven is cold>
`;

function compile(files) {
  // The faults are told in the words of MESSAGE's own file.
  const sources = { 'shr.msg': SHARED, 'message.msg': projectFile('cld/message.msg'), ...files };
  return compileMessages(Object.entries(sources).map(([path, text]) => ({ path, text })));
}

function projectFile(path) {
  return readFileSync(new URL(`../../${path}`, import.meta.url), 'latin1');
}

t.test('a facility has its own messages, and the shared ones that its literals name', async (t) => {
  t.same(Object.fromEntries(compile({ 'oven.msg': OVEN }).tables.get('OVEN')), {
    OPENIN: [0x12c109a, 'OVEN', 'OPENIN', 'error opening !AS as input'],
    COLD: [0x12c800a, 'OVEN', 'COLD', 'oven is cold'],
  });
});

for (const [title, files, message] of [
  ['a name twice', { 'oven.msg': `${OVEN}COLD /INFO <again>` }, 'oven.msg:4: symbol OVEN$_COLD is already defined'],
  [
    'a number twice, whatever the severity',
    { 'oven.msg': `${OVEN}.BASE 1\nHOT /INFO <oven is hot>` },
    'oven.msg:5: OVEN$_HOT has the number of OVEN$_COLD, at oven.msg:3',
  ],
  [
    "another facility's number",
    { 'oven.msg': OVEN, 'hob.msg': '.FACILITY HOB, 300 /SYSTEM\nHOT /INFO <hob is hot>' },
    'hob.msg:2: HOB$_HOT has the number of OVEN$_COLD, at oven.msg:3',
  ],
  [
    'a facility in two files',
    { 'oven.msg': OVEN, 'more.msg': '.FACILITY OVEN, 300 /SYSTEM\n.BASE 9\nHOT /INFO <oven is hot>' },
    'more.msg:1: facility OVEN is already defined, at oven.msg:1',
  ],
  [
    "a literal with another facility's number",
    { 'oven.msg': `${OVEN}.LITERAL OVEN$_OPEN = 301@16 + SHR$_OPENIN` },
    'oven.msg:4: OVEN$_OPEN is neither a message of its facility nor a shared one under its number',
  ],
  ['bad syntax', { 'oven.msg': `${OVEN}HOT /LOUD <hot>` }, 'oven.msg:4: unrecognized or misplaced item "LOUD"'],
]) {
  t.test(`the build refuses ${title}, with the file and line`, async (t) => {
    t.throws(() => compile(files), { message });
  });
}

t.test('the constants, the catalogue and the headers agree', async (t) => {
  t.equal(RMS.FNF.status, 0x18292);
  t.equal(TYPE.OPENIN.formatLine(), '%TYPE-W-OPENIN, error opening !AS as input');
  const header = projectFile('procedures/syslib/rmsdef.h');
  const disagreeing = Object.entries(RMS).filter(
    ([name, condition]) =>
      messageFor(condition.status).formatLine() !== condition.formatLine() ||
      !header.includes(`#define RMS$_${name} ${condition.status}\n`),
  );
  t.same(disagreeing, []);
});

t.test('each explanation belongs to a message', async (t) => {
  const known = new Set(systemMessages().map(({ facility, ident }) => `${facility}-${ident}`));
  const topics = projectFile('procedures/syshlp/messages.hlp').match(/(?<=^1 ).*/gm);
  t.same(
    topics.filter((topic) => !known.has(topic)),
    ['NONAME-NOMSG'],
  );
});

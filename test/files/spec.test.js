import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { parseSpec } from '../../src/files/names/spec.ts';
import { forgetSpellings } from '../../src/files/names/spellings.ts';
import { Condition } from '../../src/system/condition.ts';
import { native } from '../../src/system/host.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';

const bytesOf = (alphabet, options) => fc.string({ unit: fc.constantFrom(...alphabet), ...options });
const ODD = [...'aAbB1 .-;^*%?[]<>:,"\'!&@+=()\\$~_\t\n\xe9\xc3\xa0\x7f', 'dir', '000000', '...'];

// What is shown of a specification, with DKA0:[WORK] as the default.
// biome-ignore format: a table
const EXPANSIONS = [
  ['a', '[WORK]A.;'], ['a.b.3', '[WORK]A.B;3'], ['a.b.c', '[WORK]A^.B.C;'], ['<.x>a;-1', '[WORK.X]A.;-1'],
  ['[-.x]', '[X].;'], ['[.x.-.y]', '[WORK.Y].;'], ['[...]*', '[WORK...]*.;'], ['[000000.x]', '[X].;'],
  ['[x.][y]', '[X.][Y].;'], ['a^ b^_c', '[WORK]A^_B^_C.;'], ['"a b.c"', '[WORK]A^_B.C;'],
  ['"/x/y z/a.tar.gz;2"', '[X.Y^_Z]A^.TAR.GZ;2'], ['"/x/.profile"', '[X].PROFILE;'],
];

t.test('specifications are completed and shown in one form', async (t) => {
  const { files } = interpreterIn(new Workspace(t)).process;
  files.setHostDefault('/work');
  for (const [text, shown] of EXPANSIONS) t.equal(`${files.parse(text)}`, `DKA0:${shown}`, text);
  const faults = {
    '[a': 'DIR',
    '[a..b]': 'DIR',
    '[--]': 'DIR',
    'a;b': 'SYN',
    'a;1;2': 'SYN',
    'a;32768': 'VER',
    'a^2Fb': 'SYN',
  };
  for (const [text, ident] of Object.entries(faults)) t.throws(() => files.parse(text), { ident }, text);
});

t.test('any text parses or is refused with a message', async (t) => {
  let refused = 0;
  const property = fc.property(bytesOf([...ODD, '/', '::', '\0']), (text) => {
    try {
      parseSpec(text, () => '/');
    } catch (thrown) {
      if (!(thrown instanceof Condition)) throw thrown;
      refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  t.ok(refused > 100 && refused < 4900);
});

t.test('every host name is listed, and what is shown can be typed back in a command', async (t) => {
  const work = new Workspace(t);
  const { interpreter, process, takeOutput } = interpreterIn(work);
  const hostName = bytesOf(ODD, { minLength: 1, maxLength: 4 }).filter((name) => !/^\.\.?$|.;[1-9]\d*$/s.test(name));
  const names = (maxLength) => fc.uniqueArray(hostName, { minLength: 1, maxLength });
  let checked = 0;
  const property = fc.asyncProperty(names(3), names(4), fc.boolean(), async (folders, fileNames, extended) => {
    rmSync(work.path('top'), { recursive: true, force: true });
    const paths = folders.flatMap((folder) => fileNames.map((name) => work.path(`top/${folder}/${name}`)));
    for (const folder of folders) mkdirSync(native(work.path(`top/${folder}`)), { recursive: true });
    for (const [index, path] of paths.entries()) writeFileSync(native(path), `${index}\n`);
    forgetSpellings();
    process.files.extended = extended;
    const entries = [...process.files.parse('[.top...]*.*;*').search()];
    if (entries.length !== paths.length + folders.length) throw new Error(`listed ${entries}`);
    for (const entry of entries) {
      if (process.files.parse(`${entry}`).find().path !== entry.path) throw new Error(`${entry} is another file`);
      if (entry.isDirectory) continue;
      await interpreter.execute(`TYPE ${entry}`);
      const output = takeOutput();
      if (output !== `${paths.indexOf(entry.path)}\n`) throw new Error(`TYPE ${entry} gave ${output}`);
      checked++;
    }
  });
  const rivals = [['src', 'SRC', 'Src'], ['makefile', 'Makefile', 'MAKEFILE', 'makeFile'], false];
  await fc.assert(property, { seed: 2, numRuns: 120, examples: [rivals, [['Ab', 'aB'], ['Ab', 'aB'], false]] });
  t.ok(checked > 300);
});

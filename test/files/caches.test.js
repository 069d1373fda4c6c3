import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import t from 'tap';
import { listFolder } from '../../src/files/names/listing.ts';
import { nameMatcher } from '../../src/files/names/names.ts';
import { searchFolder } from '../../src/files/names/search.ts';
import { parseSpec } from '../../src/files/names/spec.ts';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';

const SEED = Number(process.env.SEED ?? 1);
/** Long enough for a folder's time stamp to be trusted, so that what is read from it is kept. */
const SETTLING = 25;

t.test('a plain name and type are parsed as any specification is', (t) => {
  const text = fc.stringMatching(/^[aZ9$_-]{0,3}\.?[aZ9$_-]{0,3}$/);
  // A version takes the text past the short cuts.
  const fields = (text) => JSON.stringify({ ...parseSpec(text), version: undefined });
  const same = fc.property(text, (text) => fields(text) === fields(`${text};1`));
  t.equal(fc.check(same, { seed: SEED, numRuns: 500 }).counterexample, null);
  t.end();
});

t.test("the part of a listing that begins as a pattern does holds all the pattern's matches", (t) => {
  const work = new Workspace(t);
  for (const name of ['a', 'A.b', 'ab.c', 'a b.c', 'a-.c', 'a.b.c', 'a_', 'b;2', 'é.a', 'aé']) work.write(name, '');
  const pattern = fc.string({ unit: fc.constantFrom('a', 'B', '-', '_', '^_', '^.', '^61', '*', '%'), maxLength: 4 });
  const same = fc.property(pattern, (pattern) => {
    const matches = (start) => listFolder(work.folder, start).filter(({ name }) => nameMatcher(pattern)(name));
    return JSON.stringify(matches(pattern)) === JSON.stringify(matches('*'));
  });
  t.equal(fc.check(same, { seed: SEED, numRuns: 500 }).counterexample, null);
  t.end();
});

t.test('whatever another program does to a folder, the next search sees it', async (t) => {
  const work = new Workspace(t);
  const { files } = interpreterIn(work).process;
  const changes = {
    write: (name) => writeFileSync(work.path(name), ''),
    remove: (name) => rmSync(work.path(name), { force: true }),
    addOlder: (name) => {
      mkdirSync(work.path('.dcl/names/a.txt'), { recursive: true });
      writeFileSync(work.path(`.dcl/names/a.txt/${name.length}`), '');
    },
    removeOlder: () => rmSync(work.path('.dcl/names/a.txt'), { force: true, recursive: true }),
  };
  const change = fc.constantFrom('write', ...Object.keys(changes));
  const name = fc.constantFrom('a.txt', 'A.TXT', 'A.txt', 'a.txt;3');
  const describe = (entries) => [...entries].map((entry) => `${entry} ${entry.path}`).sort();
  const found = (spec) => (files.parse(spec).first() ? describe(files.parse(spec).search()) : []);

  for (const [action, hostName] of fc.sample(fc.tuple(change, name), { seed: SEED, numRuns: 40 })) {
    changes[action](hostName);
    // First with all that was kept before the change, and then with what is kept after it.
    for (const pause of [0, SETTLING]) {
      if (pause) await setTimeout(pause);
      const plain = (spec) => describe(searchFolder(files, files.defaultFolder(), files.parse(spec).spec));
      const everyFile = new Set(['a.txt;*', 'A.TXT;*', 'A.txt;*'].flatMap(plain));
      const paths = (lines) => [...new Set([...lines].map((line) => line.split(' ').at(-1)))].sort();
      t.same(paths(found('A*.TXT;*')), paths(everyFile), `wildcard after ${action} ${hostName}`);
      for (const spec of ['A.TXT', 'a.txt;*']) t.same(found(spec), plain(spec), `${spec} after ${action} ${hostName}`);
    }
  }
});

// Damaged Pascal gets diagnostics, and whatever is accepted becomes C that gcc accepts too.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { parseCases } from '../support/cases.js';
import { ROUNDS } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

const [{ sections }] = parseCases(readFileSync(new URL('../cases/pascal.cases', import.meta.url), 'latin1'));
const words = sections[0].text.match(/'[^']*'|[\w$]+|\s+|:=|\.\.|./g);
const places = words.flatMap((word, place) => (word.trim() ? place : []));
const place = fc.constantFrom(...places);

t.test('a program with a word changed never upsets the compiler', async (t) => {
  const work = new Workspace(t);
  const changes = fc.sample(fc.noBias(fc.tuple(place, place)), {
    seed: Number(process.env.SEED ?? 1),
    numRuns: 40 * ROUNDS,
  });
  const commands = changes.map(([changed, other], number) => {
    work.write(`f${number}.pas`, words.with(changed, words[other]).join(''));
    return `$ PASCAL/NOOBJECT/NOOPTIMIZE F${number}`;
  });
  const output = await work.run(['$ SET NOON', ...commands, '$ WRITE SYS$OUTPUT "done"', ''].join('\n'));

  t.match(output, /%PASCAL-E-SYN/);
  t.match(output, /done\n$/);
  t.same(output.match(/^%(?!PASCAL-E-(?!NOTRANS|HOSTCOMP)).*\n.*/gm), null);
});

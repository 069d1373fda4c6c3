/** The engine's place among the debugger's parts. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import t from 'tap';
import { projectRoot } from '../support/workspace.js';

const root = join(projectRoot, 'src/debugger');
const sources = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.ts'));

function importsOf(name) {
  const named = [...readFileSync(join(root, name), 'utf8').matchAll(/from '(\.[^']*)'/g)];
  return named.map(([, path]) => join(dirname(name), path)).filter((path) => sources.includes(path));
}

t.test('the engine knows none of its clients, and no imports go round in a circle', async (t) => {
  const ofEngine = sources.filter((name) => name.startsWith('engine/')).flatMap(importsOf);
  t.same(
    ofEngine.filter((name) => !name.startsWith('engine/')),
    [],
  );
  const left = new Map(sources.map((name) => [name, importsOf(name)]));
  for (let before = 0; before !== left.size; ) {
    before = left.size;
    for (const [name, imports] of left) if (!imports.some((each) => left.has(each))) left.delete(name);
  }
  t.same([...left.keys()], []);
});

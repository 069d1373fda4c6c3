import { mkdirSync, writeFileSync } from 'node:fs';
import t from 'tap';
import { pathsBelow } from '../../src/files/names/tree.ts';

t.test('a walk gives each name as its bytes, UTF-8 or not', async (t) => {
  const folder = `${t.testdir()}/caf\xe9`;
  const native = (name) => Buffer.from(`${folder}/${name}`, 'latin1');
  const names = ['back\\slash.com', 'caf\xc3\xa9.com', 'caf\xe9.com', 'new\nline.com', '\xff/', '\xff/a.com'];
  mkdirSync(native('\xff'), { recursive: true });
  for (const name of [...names, '.hidden']) if (!name.endsWith('/')) writeFileSync(native(name), '');
  t.same(pathsBelow(folder).sort(), names);
});

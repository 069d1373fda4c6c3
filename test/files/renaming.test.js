// RENAME is watched at each step that changes the disk, as a kill would leave it, and the disk is filled at each.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import t from 'tap';
import { interpreterIn } from '../support/in-process.js';
import { Workspace } from '../support/workspace.js';
import { versionsOf } from './support.js';

const NEED_ROOM = ['linkSync', 'mkdirSync', 'writeFileSync', 'copyFileSync'];
let beforeStep;
for (const name of [...NEED_ROOM, 'renameSync', 'unlinkSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    beforeStep?.(name);
    return real(...args);
  };
}
syncBuiltinESMExports();

const BEFORE = 'a9=nine a5=five a4=four b1=other';
const RENAMES = {
  'A.TXT [.SUB]B': 'a5=five a4=four b2=nine b1=other',
  'A.TXT;5 [.SUB]B': 'a9=nine a4=four b2=five b1=other',
  'A.TXT;4 C': 'a9=nine a5=five b1=other c1=four',
  '[.SUB]B.TXT []A.TXT;7': 'a9=nine a7=other a5=five a4=four',
  'A.TXT;4 A.TXT;6': 'a9=nine a6=four a5=five b1=other',
  'A.TXT;4 A.TXT': 'a10=four a9=nine a5=five b1=other',
  'A.TXT;9 A.TXT;2': 'a5=five a4=four a2=nine b1=other',
};

function stateOf(work) {
  const describe = (name, folder) =>
    versionsOf(work, `${name}.txt`, folder).map(({ number, text }) => `${name}${number}=${text}`);
  return [...describe('a'), ...describe('b', 'sub'), ...describe('c')].join(' ');
}

/** Gives what it printed, and the state in the end. */
async function renameWith(t, parameters, watch) {
  const work = new Workspace(t, { four: 'four', five: 'five', nine: 'nine', 'sub/b.txt': 'other' });
  const { interpreter, takeOutput } = interpreterIn(work);
  for (const each of ['FOUR. A.TXT;4', 'FIVE. A.TXT;5', 'NINE. A.TXT;9']) await interpreter.execute(`COPY ${each}`);
  await interpreter.execute('SET FILE/EXPIRATION=TOMORROW A.TXT;*');
  beforeStep = (name) => watch(name, work);
  await interpreter.execute(`RENAME ${parameters}`);
  beforeStep = undefined;
  t.equal(fs.statSync(work.path('a.txt')).nlink, 1);
  return { output: takeOutput(), state: stateOf(work) };
}

for (const [parameters, after] of Object.entries(RENAMES)) {
  t.test(`RENAME ${parameters}`, async (t) => {
    const states = new Set([BEFORE, after]);
    let needs = 0;
    const whole = await renameWith(t, parameters, (name, work) => {
      states.add(stateOf(work));
      if (NEED_ROOM.includes(name)) needs++;
    });
    t.same(whole, { output: '', state: after });
    t.same([...states], [BEFORE, after]);

    for (let allowed = 0; allowed < needs; allowed++) {
      let left = allowed;
      const { output, state } = await renameWith(t, parameters, (name) => {
        if (NEED_ROOM.includes(name) && left-- <= 0) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      });
      t.equal(state, output.includes('RMS-F-FUL') ? BEFORE : after, `full after ${allowed} steps`);
    }
  });
}

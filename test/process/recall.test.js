// The recall file under kills, on a full or read-only disk, and when it is damaged.
import { readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';
import { RecallFile } from '../../src/process/prompt/recall-file.ts';
import { damaged, NEEDS_MOUNT } from '../support/faults.js';
import { atPrompt, enter, startPrompt } from '../support/prompt.js';
import { startSession } from '../support/screen.js';
import { savedForms } from '../support/variants.js';
import { dclPath, Workspace } from '../support/workspace.js';

const SOUND = '! DCL recall 1\nSHOW TIME\nTYPE été.txt\n';

t.test('each command that has run is in the file, whole, whenever the shell is killed', async (t) => {
  const command = (number) => `WRITE SYS$OUTPUT "ran ",${number}`;
  let cwd;
  let next = 0;
  for (let round = 0; round < (process.env.ROUNDS ?? 1); round++) {
    const session = await startPrompt(t, { cwd });
    cwd = session.folder;
    session.type(Array.from({ length: 120 }, (_, index) => `${command(next + index)}\r`).join(''));
    await session.waitFor(({ output }) => output.includes(`ran ${next + ((round * 37) % 100)}\r`));
    session.kill();
    await session.exit();
    const lastRun = Number(session.output.match(/(?<=ran )\d+(?=\r)/g).at(-1));
    const [mark, ...lines] = readFileSync(`${cwd}/.state/recall.txt`, 'latin1').split('\n');
    const first = Number(/\d+/.exec(lines[0]));
    next = first + lines.length - 1;
    t.same([mark, ...lines], ['! DCL recall 1', ...lines.slice(1).map((_, index) => command(first + index)), '']);
    t.ok(next > lastRun && first <= Math.max(next - 254, 0));
  }
});

t.test(
  'the prompt works while DCL_HOME is full or read-only, and recall is kept again after',
  NEEDS_MOUNT,
  async (t) => {
    const script = `unset NODE_OPTIONS; mkdir .state; mount -t tmpfs -o size=16k small .state
    cat /dev/zero > .state/filler 2>/dev/null; exec "$0"`;
    const session = startSession(t, 'unshare', ['-rm', 'sh', '-c', script, dclPath]);
    await atPrompt(session);
    await enter(session, 'WRITE SYS$OUTPUT 6*7', '\n42');
    await enter(session, 'MCR /bin/rm .state/filler');
    await enter(session, 'MCR /bin/mount -o remount,bind,ro .state');
    session.press('UP', 'UP', 'UP', 'RETURN');
    await atPrompt(session, 'ro .state\n$ WRITE SYS$OUTPUT 6*7\n42');
    await enter(session, 'RECALL/ERASE', /%RMS-E-WLK, .*$/);
    await enter(session, 'TYPE ".state/recall.txt"', '"\n! DCL recall 1\nMCR /bin/mount -o remount,bind,ro .state');
    t.equal(session.text.match(/^%/gm).length, 1);
  },
);

t.test('a file that an editor has saved is read and added to', async (t) => {
  const path = new Workspace(t).path('recall.txt');
  for (const [form, text] of Object.entries(savedForms(SOUND))) {
    writeFileSync(path, text);
    new RecallFile(path).add('LOGOUT');
    t.same(new RecallFile(path).load(9), ['SHOW TIME', 'TYPE \xc3\xa9t\xc3\xa9.txt', 'LOGOUT'], form);
  }
});

t.test('a damaged file takes the next command, or is left alone', async (t) => {
  const path = new Workspace(t).path('recall.txt');
  const isMishandled = (text) => {
    writeFileSync(path, text);
    const file = new RecallFile(path);
    file.load(1);
    file.add('LOGOUT');
    return readFileSync(path, 'utf8') !== text && new RecallFile(path).load(1)[0] !== 'LOGOUT';
  };
  t.same(damaged([SOUND], { noise: ['\r', '\x1a', '\n'.repeat(9)] }).filter(isMishandled), []);
});

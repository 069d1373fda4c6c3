// The toolchain's writers when they are killed, and when a disk is full or read-only.
import { chmodSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LinkingWorkspace } from '../services/workspace.js';
import { killings, NEEDS_MOUNT, onSmallDisk } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

const FILES = {
  'hello.c': 'int puts(const char *);\nint main(void) { puts("hello"); }\n',
  'texts.msg': '.FACILITY KILN,77\n.SEVERITY ERROR\nHOT <too hot>\n',
};

t.setTimeout(900_000);

/** Kills a procedure that takes a step again and again, and gives how many steps it had finished. */
async function killWhile(work, step, options) {
  // A killed command leaves its work files behind.
  work.env.TMPDIR = work.root;
  work.write('loop.com', `$ WRITE SYS$OUTPUT "begun"\n$ again:\n$ ${step}\n$ WRITE SYS$OUTPUT "done"\n$ GOTO again`);
  let finished = 0;
  for await (const printed of killings(work, ['loop.com'], { times: 1, ...options })) {
    if (!/^begun\n(done\n)*$/.test(printed)) throw new Error(printed);
    finished += printed.split('done').length - 1;
    options.afterEach?.();
  }
  return finished;
}

/** What a command prints for each version of a file, which it knows as 'file'. */
async function forEachVersion(work, name, command) {
  const output = await work.run(`$ next: file = F$SEARCH("${name};*")
$ IF file .EQS. "" THEN EXIT
$ ${command}
$ GOTO next`);
  return output.split('\n').slice(0, -1);
}

for (const [step, name, within] of [
  ['CC HELLO', 'HELLO', 250],
  ['MESSAGE TEXTS', 'TEXTS', 60],
]) {
  t.test(`a killed ${step} leaves only whole objects`, async (t) => {
    const work = new Workspace(t, FILES);
    const finished = await killWhile(work, step, { within });
    const output = await work.run(`$ ${step}\n$ LIBRARY/CREATE/LOG ALL ${name}.OBJ;*`);
    t.ok(output.match(/^%LIBRAR-S-/gm).length > finished);
    t.notMatch(output, /-[WEF]-/);
  });
}

t.test('a killed LINK leaves only whole images and maps', async (t) => {
  const work = new LinkingWorkspace(t, FILES);
  await work.run('$ CC HELLO\n$ LINK/MAP HELLO');
  const finished = await killWhile(work, 'LINK/MAP HELLO', { within: 400 });
  const runs = await forEachVersion(work, 'HELLO.EXE', "RUN 'file'");
  const ends = await forEachVersion(work, 'HELLO.MAP', "TYPE/TAIL=1 'file'");
  t.ok(runs.length > finished && ends.length > finished);
  t.same(new Set([...runs, ...ends]), new Set(['hello', 'LINK/MAP HELLO']));
});

t.test('a killed LIBRARY loses no module that it had inserted', async (t) => {
  const work = new Workspace(t, FILES);
  await work.run('$ LIBRARY/CREATE ALL');
  const step = `n = F$UNIQUE()
$ OPEN/WRITE source M.MSG
$ WRITE source ".TITLE M", n
$ CLOSE source
$ MESSAGE M
$ LIBRARY/INSERT ALL M
$ PURGE M.*`;
  const finished = await killWhile(work, step, { within: 300 });
  const listing = await work.run('$ LIBRARY/LIST/FULL ALL');
  t.ok(Number(/Number of modules: +(\d+)/.exec(listing)[1]) >= finished);
  t.notMatch(listing, /%/);
});

t.test('the run-time library is compiled again after a kill, or damage to its cache', async (t) => {
  const work = new Workspace(t, FILES);
  const cache = join(work.env.DCL_HOME, 'cache');
  await work.run('$ CC HELLO');
  const afterEach = () => {
    for (const name of readdirSync(cache).filter((each) => each.endsWith('.olb'))) {
      t.ok(statSync(join(cache, name)).size > 10_000, 'what is in the cache is whole');
      rmSync(join(cache, name));
    }
  };
  mkdirSync(cache, { recursive: true });
  await killWhile(work, 'LINK HELLO', { within: 1500, afterEach });
  t.equal(await work.run('$ LINK HELLO\n$ RUN HELLO'), 'hello\n');
  for (const name of readdirSync(cache)) writeFileSync(join(cache, name), '!<arch>\n');
  t.equal(await work.run('$ LINK HELLO\n$ RUN HELLO'), 'hello\n');
});

const COMMANDS = ['CC [-]HELLO', 'MESSAGE [-]TEXTS', 'LIBRARY ALL TEXTS', 'LINK/MAP HELLO', 'LINK/NOEXE/MAP HELLO'];
const EACH_COMMAND = COMMANDS.map((command) => `$ ${command}\n$ IF $STATUS THEN WRITE SYS$OUTPUT "ok"`).join('\n');

t.test('a full or read-only disk is reported, and spoils nothing', NEEDS_MOUNT, async (t) => {
  const output = onSmallDisk(
    new LinkingWorkspace(t, FILES),
    `$ SET NOON
$ LIBRARY/CREATE ALL
${EACH_COMMAND}
$ DISK FULL
${EACH_COMMAND}
$ DISK FREE
$ DISK READ_ONLY
${EACH_COMMAND}
$ DISK WRITABLE
$ RUN HELLO
$ LINK HELLO,ALL/INCLUDE=TEXTS
$ DIRECTORY/COLUMNS=1/NOHEADING/NOTRAILING HELLO.*;*,TEXTS.*;*`,
  );
  const failures = (cause) =>
    ['CC-F', 'MESSAGE-E', 'LIBRAR-F', 'ILINK-F', 'ILINK-F'].flatMap((lead) => [`%${lead}-OPENOUT`, cause]);
  const files = ['HELLO.EXE;2', 'HELLO.EXE;1', 'HELLO.MAP;2', 'HELLO.MAP;1', 'HELLO.OBJ;1', 'TEXTS.OBJ;1'];
  t.same(output.replace(/,.*|DKA0:.*\]/g, '').split('\n'), [
    ...COMMANDS.map(() => 'ok'),
    ...failures('-RMS-F-FUL'),
    ...failures('-RMS-E-WLK'),
    ...['hello', ...files, ''],
  ]);
});

t.test('a full TMPDIR is named, and a read-only one is passed over', NEEDS_MOUNT, async (t) => {
  const work = new LinkingWorkspace(t, FILES);
  const steps = '$ CC HELLO\n$ LINK HELLO\n$ RUN HELLO';
  await work.run(steps);
  work.env.TMPDIR = work.path('disk');
  const output = onSmallDisk(work, `$ SET NOON\n$ SET DEFAULT [-]\n$ DISK FULL\n${steps}\n$ DISK READ_ONLY\n${steps}`);
  const failure = `%TOOL-F-WORKFILE, error writing work files in ${work.path('disk')} - set TMPDIR to use another place
-RMS-F-FUL, device full (insufficient space for allocation)\n`;
  t.equal(output, `${failure}${failure}hello\nhello\n`);
});

t.test('LINK needs no room in DCL_HOME', NEEDS_MOUNT, async (t) => {
  const work = new Workspace(t, FILES);
  const procedure = `$ SET DEFAULT [-]
$ CC HELLO
$ DISK FULL
$ LINK HELLO
$ RUN HELLO
$ DEFINE DCL$PATH HOST$PATH
$ ls -A disk/state/cache`;
  t.equal(onSmallDisk(work, procedure, { holdsState: true }), 'hello\n');
});

t.test('a library that is changed keeps its protection', async (t) => {
  const work = new Workspace(t, FILES);
  await work.run('$ LIBRARY/CREATE/TEXT NOTES');
  chmodSync(work.path('notes.tlb'), 0o664);
  t.equal(await work.run('$ LIBRARY/TEXT NOTES HELLO.C'), '');
  t.equal(statSync(work.path('notes.tlb')).mode & 0o777, 0o664);
});

import { chmodSync, copyFileSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Workspace } from '../support/workspace.js';
import { startEve, top, VERSE } from './eve-session.js';

const files = { 'v.txt': VERSE };
const journals = ({ folder }) => readdirSync(folder).filter((name) => /journal|tjl/.test(name));
t.jobs = 2;

async function crash(session) {
  session.kill();
  await session.exit();
  return { cwd: session.folder };
}

t.test('/RECOVER after a kill, and again after a hang-up', async (t) => {
  const first = await startEve(t, ' V.TXT', { files });
  await first.do('<CTRL_J>[set left margin 3]<CTRL_E>\rand é', top('tide rises', '  and é'));
  const second = await startEve(t, '/RECOVER V.TXT', { ...(await crash(first)), shows: 'Buffer V.TXT recovered.' });
  await second.do('!', top('tide rises', '  and é!'));
  second.hangUp();
  await second.exit();
  const third = await startEve(t, '/RECOVER V.TXT', { cwd: first.folder });
  await third.do('<CTRL_Z>', '4 lines written');
  await third.exit();
  t.equal(third.read('v.txt'), 'tide rises\n  and é!\nthe tide falls\nthe twilight darkens\n');
  t.same(journals(third), []);
});

t.test('a journal starts again at a save, and survives a session that does not use it', async (t) => {
  const first = await startEve(t, ' V.TXT', { files });
  await first.do('[set left margin 3]1\r2[save file]3', top('1', '  23the tide rises'));
  const other = await startEve(t, ' V.TXT', {
    ...(await crash(first)),
    shows: 'has a journal from an unfinished session',
  });
  await other.do('x[quit]\r', () => other.ended);
  const last = await startEve(t, '/RECOVER V.TXT', { cwd: first.folder });
  await last.waitFor(top('1', '  23the tide rises'));
});

t.test('a journal whose file has changed is refused by name, and kept', async (t) => {
  const first = await startEve(t, '/JOURNAL=SAFE V.TXT', { files });
  await first.do('x', top('xthe tide rises'));
  const place = await crash(first);
  writeFileSync(join(first.folder, 'v.txt'), VERSE.toUpperCase());
  const second = await startEve(t, '/RECOVER/JOURNAL=SAFE V.TXT', {
    ...place,
    columns: 200,
    shows: /V\.TXT has changed since journal .*SAFE\.TJL;1/,
  });
  t.equal(await second.exit(), 2);
  t.same(journals(second), ['safe.tjl']);
});

t.test('the journal of a session that is still running is neither offered nor recovered', async (t) => {
  const first = await startEve(t, ' V.TXT', { files });
  await first.do('x', top('xthe tide rises'));
  const second = await startEve(t, ' V.TXT', { cwd: first.folder, shows: '3 lines read' });
  await second.do('[recover buffer all]', /locked by another user/);
  await second.do('[quit]', () => second.ended);
  t.same(journals(first), ['v_txt.tpu$journal']);
});

t.test('RECOVER BUFFER ALL brings back a new file and a buffer without one', async (t) => {
  const first = await startEve(t, ' NEW.TXT');
  await first.do('fresh[buffer notes]loose', top('loose'));
  const second = await startEve(t, '', await crash(first));
  await second.do('[recover buffer all][buffer new.txt]', top('fresh'));
  await second.do('<CTRL_Z>', 'Write Buffer NOTES?');
  await second.do('y\rnotes.txt\r', () => second.ended);
  t.same([second.read('new.txt'), second.read('notes.txt')], ['fresh\n', 'loose\n']);
});

t.test('a failed write keeps the buffer', async (t) => {
  const eve = await startEve(t, ' [.SUB]V.TXT', { files: { 'sub/v.txt': VERSE } });
  renameSync(join(eve.folder, 'sub'), join(eve.folder, 'gone'));
  await eve.do('x<CTRL_Z>', 'Will not exit.  Could not write buffer: V.TXT');
  await eve.do('[write file here.txt]<CTRL_Z>', () => eve.ended);
  t.equal(eve.read('here.txt'), `x${VERSE}`);
});

t.test("a program's keystroke journal is played back", async (t) => {
  const program = `MAP (CREATE_WINDOW (1, 9, OFF), CREATE_BUFFER ("own")); SET (SUCCESS, OFF); SET (INFORMATIONAL, OFF);
    DEFINE_KEY ("COPY_TEXT (READ_LINE ('? ') * 2)", F7); JOURNAL_OPEN ("keys");`;
  const options = { files: { 'own.tpu': program }, shows: '[EOB]' };
  const first = await startEve(t, '/NOSECTION/COMMAND=OWN', options);
  await first.do('a<F7>bc\r', top('abcbc'));
  const second = await startEve(t, '/NOSECTION/COMMAND=OWN/RECOVER', { ...options, ...(await crash(first)) });
  await second.do('d', top('abcbcd'));
});

t.test('a section and a journal of version 1 are read', async (t) => {
  const work = new Workspace(t, { 'notes.txt': 'one\n' });
  const journal = work.path('notes.tjl');
  copyFileSync(`${import.meta.dirname}/samples/version-1.tpu$section`, work.path('old.tpu$section'));
  copyFileSync(`${import.meta.dirname}/samples/version-1.tpu$journal`, journal);
  chmodSync(journal, 0o600);
  const program = 'SET (SUCCESS, OFF); EXECUTE (F9); MESSAGE (STR (RECOVER_BUFFER ("", "notes.tjl"), "/", ON));';
  const output = await work.run(`$ EDIT/TPU/NODISPLAY/SECTION=OLD/COMMAND=SYS$INPUT\n${program} QUIT (OFF);\n`);
  t.equal(output, 'FORWARD 6\none more/  two/\n');
});

t.test('a section of version 2 is read, unless a string in it has been altered', async (t) => {
  const sound = readFileSync(`${import.meta.dirname}/samples/version-2.tpu$section`, 'latin1');
  const work = new Workspace(t, { 'sound.tpu$section': sound, 'altered.tpu$section': sound.replace('hello', 'jello') });
  const run = (name) => work.run(`$ EDIT/TPU/NODISPLAY/SECTION=${name}/COMMAND=SYS$INPUT\ngreet; QUIT;\n`);
  t.equal(await run('SOUND'), 'hello\n');
  t.match(await run('ALTERED'), /^%TPU-.-BADSECTION/);
});

t.test('a write that failed, and was not made good, fails a session without a screen', async (t) => {
  const work = new Workspace(t);
  const severityAfter = async (program) => {
    const start = '$ SET NOON\n$ EDIT/TPU/NODISPLAY/NOSECTION/COMMAND=SYS$INPUT\nb := CREATE_BUFFER ("b");';
    return (await work.run(`${start}\n${program}\n$ WRITE SYS$OUTPUT $SEVERITY`)).at(-2);
  };
  const failing = 'WRITE_FILE (b, "[.nosuch]a.txt");';
  t.equal(await severityAfter(`${failing} QUIT;`), '2');
  t.equal(await severityAfter(`${failing} EXIT;`), '2');
  t.equal(await severityAfter('SAVE ("[.nosuch]a"); QUIT;'), '2');
  t.equal(await severityAfter(`${failing} WRITE_FILE (b, "a.txt"); QUIT;`), '1');
});

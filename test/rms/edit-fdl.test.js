// The figures are those of EDIT/FDL on Alpha V8.4, as published in github.com/mkmik/vmsport, fixtures/edf.

import t from 'tap';
import { parseFdl } from '../../src/rms/fdl/parser.ts';
import { startDcl } from '../support/screen.js';
import { Workspace } from '../support/workspace.js';

const TWO_KEYS = `FILE; ORGANIZATION indexed
RECORD; FORMAT fixed; SIZE 64
KEY 0; SEG0_LENGTH 8
KEY 1; SEG0_LENGTH 10; SEG0_POSITION 8; DUPLICATES yes; CHANGES yes
`;

/** `allocation/bucket size/extension` of each area, or of the file. */
function space(text) {
  const { definition, faults } = parseFdl(text.split('\n'));
  const sections = definition.find('AREA', 0) ? definition.all('AREA') : definition.all('FILE');
  const figures = (section) => ['ALLOCATION', 'BUCKET_SIZE', 'EXTENSION'].map((name) => section.integer(name) ?? '');
  return faults.length > 0 ? faults : sections.map((section) => figures(section).join('/')).join(' ');
}

/** The answers are given with commas for Return. */
async function edit(t, qualifiers, answers, files = {}) {
  const work = new Workspace(t, files);
  const { output } = await work.dcl(['-c', `EDIT/FDL${qualifiers} X`], { input: `${answers.replaceAll(',', '\n')}\n` });
  return { output, text: work.read('x.fdl'), work };
}

t.test('the scripts size a file as VMS does', async (t) => {
  const sequential = '/SCRIPT=SEQUENTIAL';
  const relative = '/SCRIPT=RELATIVE';
  for (const [qualifiers, answers, expected] of [
    [sequential, '777,,No,37,,,,', '59//5'],
    [sequential, '2500,VFC,,120,,300,,,', '596//59'],
    [relative, '5000,Fixed,40,,,,1', '419/2/104'],
    [relative, '3000,,500,2000,,,,1', '11845/63/2961'],
    [relative, '40000,,100,100,,,,7', '8246/7/2065'],
    [relative, '0,Fixed,200,,,,', '6/3/3'],
    ['/SCRIPT=INDEXED/RESPONSES=AUTOMATIC', '1000,64,8', '162/3/39 3/3/3'],
    ['/SCRIPT=INDEXED', ',,,1000,,,,,64,,,,8,,,,,,,BF,80,KL,20,IL,100000,FD,,,,,,,,,', '20007/6/5004 210/6/54'],
  ]) {
    t.equal(space((await edit(t, qualifiers, answers)).text), expected, `${qualifiers} ${answers}`);
  }
});

t.test('the Indexed script plots and suggests as VMS does', async (t) => {
  const { output, text, work } = await edit(
    t,
    '/SCRIPT=INDEXED',
    ',2,,50000,,,,F,100,,,10,,,,,,,FD,,,,,,,,,,,,,,10,,,,,FD,,,,',
  );
  t.equal(space(text), '11253/18/2826 18/18/18 2304/8/600');
  for (const line of [
    '             2|      2 2 2 2 2 2 2 2 2 2 2 2 2 2 2\n',
    ' PV-Prolog Version       3 KT-Key  0 Type     String  EM-Emphasis  Flatter (18)\n',
    'Suggested Bucket Sizes:                 (       3     18     27 )',
    'Processing Used to Search Index:        (      16     11     11 )',
    'Suggested Bucket Sizes:                 (       2      8     17 )',
    'Key  1 Position                 (0-90)[10]      : ',
    'DKA0:[WORK]X.FDL;1  61 lines',
  ]) {
    t.match(output, line);
  }
  t.equal(await work.run('$ CREATE/FDL=X X.IDX\n$ WRITE SYS$OUTPUT F$FILE("X.IDX","NOK")'), '2\n');
});

t.test('a surface plot marks the recommended range', async (t) => {
  const { output } = await edit(t, '/SCRIPT=INDEXED/DISPLAY=FILL', ',,,1000,,,,,,64,,,,8,,,,,,');
  t.match(output, '           100|  2 2\\1 1 1 1 1 1 1 1 1\\1 1 1');
  t.match(output, 'Fill          |  2 2 2\\1 1 1 1 1 1 1 1 1\\1 1 1');
  t.match(output, '            40|  3 2 2 2\\1 1 1 1 1 1 1 1 1\\1 1');
  t.match(output, 'Output not created');
});

t.test('the other surfaces lead to a definition too', async (t) => {
  for (const [display, answers] of Object.entries({
    KEY: ',,,1000,,,,,64,,,,,40,,,,,,,FD,,,,8',
    RECORD: ',,,1000,,,,,,200,,,8,,,,,,,FD,,,,64,',
    INIT: ',,,,5000,,,,,64,,,,8,,,,,,,FD,,,,1000',
    ADD: ',,,1000,,,5000,,,64,,,,8,,,,,,,FD,,,,0',
  })) {
    t.equal(
      space((await edit(t, `/SCRIPT=INDEXED/DISPLAY=${display}`, `${answers},,,,,,`)).text),
      '162/3/39 3/3/3',
      display,
    );
  }
});

t.test('/NOINTERACTIVE optimizes from an analysis', async (t) => {
  const analysis = (cluster, count) => `FILE; CLUSTER_SIZE ${cluster}
ANALYSIS_OF_KEY 0; DATA_KEY_COMPRESSION 49; DATA_RECORD_COMPRESSION 73; DATA_RECORD_COUNT ${count}
ANALYSIS_OF_KEY 1; DATA_KEY_COMPRESSION 56; DATA_RECORD_COUNT 50; DUPLICATES_PER_SIDR 19`;
  const oneKey = TWO_KEYS.replace(/KEY 1.*/, '');
  for (const [definition, cluster, count, expected, qualifiers = ''] of [
    [TWO_KEYS, 16, 1000, '96/2/32 16/2/16 32/1/32'],
    [TWO_KEYS, 16, 1000, '96/2/32 16/2/16 16/1/16 16/1/16', '/GRANULARITY=4'],
    [oneKey, 1, 230_000, '16049/3/4011 132/3/33'],
    [oneKey, 4, 3000, '212/4/52 4/4/4'],
    [oneKey, 7, 100_000, '6881/14/1722 14/14/14'],
    [oneKey, 16, 50_000, '3472/12/864 48/12/48'],
  ]) {
    const files = { 'x.fdl': definition, 'a.fdl': analysis(cluster, count) };
    const { output, text } = await edit(t, `/NOINTERACTIVE/ANALYSIS=A${qualifiers}`, '', files);
    t.equal(output + space(text), expected);
  }
});

t.test('keys are added, touched up and deleted, and the areas stay in order', async (t) => {
  const files = { 'x.fdl': TWO_KEYS };
  const added = await edit(t, '/SCRIPT=ADD_KEY/RESPONSES=AUTOMATIC', '1000,6', files);
  t.equal(space(added.text), '/0/ /0/ 42/1/12');
  t.match(added.text, 'KEY 2');
  const touched = await edit(t, '/SCRIPT=TOUCHUP/RESPONSES=AUTOMATIC', '1000', files);
  t.match(touched.text, /AREA 1.*KEY 0.*INDEX_AREA\t\t1.*KEY 1\n\tCHANGES\t\t\tyes/s);
  const deleted = await edit(t, '/SCRIPT=DELETE_KEY', ',', { 'x.fdl': added.text });
  t.notMatch(deleted.text, /KEY 2|AREA 2/);
});

t.test('a faulty definition is reported and left alone', async (t) => {
  const { output, text } = await edit(t, '', 'EXIT', { 'x.fdl': 'FILE\n  COLOUR red\n' });
  t.match(output, '%FDL-E-UNPRIKW, unrecognized primary keyword in statement 2');
  t.equal(text, 'FILE\n  COLOUR red\n');
});

t.test('the menus, at a terminal', async (t) => {
  const session = startDcl(t, ['-c', 'EDIT/FDL X'], { files: { 'x.fdl': TWO_KEYS } });
  const answer = async (question, text) => {
    await session.waitFor(() => session.line(session.cursor.row).includes(question) && session.cursor.column > 40);
    session.type(text);
  };
  await session.waitFor('Invoke  starts a script');
  const menu = 'Main Editor Function';
  const back = ['Press RETURN or ^Z', '\r'];
  const steps = [
    [[menu, 'add\r'], ['Primary', '\r'], ['FILE Attribute', 'alloc\r'], ['(0-4Giga)', '100\r'], back],
    [[menu, 'mod\r'], ['Primary', 'rec\r'], ['RECORD Attribute', 'size\r'], ['(0-32767)', '72\r'], back],
    [[menu, 'del\r'], ['[RECORD]', 'key 1\r'], ['KEY  1 Attribute', 'cha\r'], ['to continue', '\r'], back],
    [
      [menu, 'inv\r'],
      ['Script Title', 'ind\r'],
      ['Cluster Size', '\x1a'],
    ],
    [
      [menu, 'set\r'],
      ['characteristic', 'out\r'],
    ],
  ];
  for (const [question, text] of steps.flat()) await answer(question, text);
  await session.waitFor(() => session.line(session.cursor.row).trim() === ':');
  session.type('[.NOWHERE]\r');
  await answer(menu, 'exit\r');
  await session.waitFor('-RMS-E-DNF');
  await answer(menu, 'set\rout\r\rhelp\rview\r');
  await session.waitFor('as it would be written');
  session.type('\rview\r');
  await session.waitFor(/KEY 1\n +DUPLICATES +yes/);
  await answer(...back);
  await answer(menu, '\x1a');
  t.equal(await session.exit(), 0);
  t.match(session.text, /X\.FDL;2 {2}17 lines/);
});

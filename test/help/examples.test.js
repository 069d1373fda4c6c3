// Runs each example in HELP, in a folder of its own. It may give no warning or error, and prints what HELP shows.
import { readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { parseTopics } from '../../src/help/topics.ts';
import { QueueWorkspace } from '../batch/support.js';
import { diskImage } from '../import/samples.js';
import { parseCases } from '../support/cases.js';
import { ROUNDS } from '../support/faults.js';
import { projectRoot } from '../support/workspace.js';

const root = parseTopics(readFileSync(join(projectRoot, 'dist/help.hlp'), 'latin1').split('\n'));
const SCENES = parseCases(readFileSync(join(import.meta.dirname, 'scenes.cases'), 'utf8'));
const HOST_PROGRAMS = ['gcc', 'g++', 'gfortran', 'as', 'ld', 'ar', 'objcopy', 'gdb', 'git'];

/** What the examples make up, or need a terminal or patience for, and what is here instead. */
const STAND_INS = [
  [/\b0000[0-9A-F]{4}(?=\/PRIORITY)/, `'F$GETJPI("", "PID")'`],
  [/\b0000[0-9A-F]{4}\b/, "'worker'"],
  [/(?<=ENTRY[ =])12\b/, '1'],
  ['(12,13)', '(1,2)'],
  ['SMITH', userInfo().username],
  [/\[ROOT\]|\[STAFF,ANN\]/, "'F$USER()'"],
  ['DKA0:[HOME.ANN.SRC]', '[]'],
  ['/usr/bin/top', '/bin/true'],
  ['/usr/bin/grep', '/bin/grep'],
  ['EDIT/TPU', 'EDIT/TPU/NODISPLAY'],
  [/\/CONTINUOUS(\/INTERVAL=10)?/, ''],
  [/(?<=\$ MONITOR)(\S*?)(\/ENDING="\+1:00")?(?= )/, '/ENDING="+0:0:0.3"'],
  ['00:00:02.5', '00:00:00.1'],
];

/** These take Ctrl/Y, a second prompt or terminal, a crash or Slurm, and the tests of those things cover them. */
const OUT_OF_REACH = /^ +Interrupt$|ATTACH|\/RECOVER|\/PARTITION|CREATE\/TERMINAL/m;

const ASKS = /\/CONFIRM|READ\/.*SYS\$COMMAND|INQUIRE/;
const SHOWN = /(?<=^\$ (?:WRITE SYS\$OUTPUT|SHOW) .*\n)(?:[^$].*\n)+/gm;

const below = (topic) => [topic, ...topic.children.flatMap(below)];

/** An example is an indented paragraph that starts with a command. What stands right of three blanks is a remark. */
function examplesIn(topic) {
  const text = below(topic).flatMap((each) => [...each.text, '']);
  return [...text.join('\n').matchAll(/^( +)\$ .*\n(?:\1.*\n)*/gm)]
    .map(([lines, indent]) => lines.replaceAll(new RegExp(`^${indent}|(?<=^ +\\$ .*\\S) {3,}[^"\n]*$`, 'gm'), ''))
    .filter((example) => !OUT_OF_REACH.test(example));
}

/** Each folder that an example names, and each file unless a scene has it "absent", with some lines in it. */
function plainFiles(example, absent) {
  const names = example.match(/(?:\[\.\w+\])?[\w*]+\.(?!OBJ|STB|IDX)[A-Z]+\b/g) ?? [];
  const inFolders = (example.match(/\[\.\w+/g) ?? []).map((folder) => `${folder}]${folder.slice(2)}.TXT`);
  const hostName = (spec) => spec.replace('[.', '').replace(']', '/').replaceAll('*', 'some').toLowerCase();
  const text = '000000012222 BOLT main total\n000000021111 disk full: Error -E- in LINK version\n';
  return [...names.filter((name) => !absent.includes(name)), ...inFolders].map((spec) => [hostName(spec), text]);
}

/** The files of an example's folder, with the procedure that sets its scenes and runs it, and a test of its output. */
function stage(example) {
  const scenes = SCENES.filter(({ title }) => new RegExp(title, 'm').test(example));
  const all = (kind) => scenes.flatMap(({ sections }) => sections.filter((section) => section.kind === kind));
  const joined = (kind) => all(kind).reduce((whole, { text }) => whole + text, '');
  const typed = STAND_INS.reduce(
    (text, [madeUp, real]) => text.replace(madeUp, () => real),
    example.replace(SHOWN, ''),
  );
  const setUp = scenes.map(({ procedure }) => procedure).join('');
  const shown = example.match(SHOWN)?.join('') ?? '';
  const isExpected = (message) => shown.includes(message) || joined('output').includes(/-\w-(\w+)/.exec(message)[1]);
  return {
    example,
    files: [
      ...plainFiles(example, joined('absent')),
      ...(example.includes('OLD.DSK') ? [['old.dsk', diskImage([{ name: 'A.TXT', data: Buffer.alloc(0) }])]] : []),
      ...all('file').map(({ name, text }) => [name, text]),
      ['example.com', `$ SET NOON\n${setUp}${typed}${joined('after')}`],
    ],
    isRight: (output) => output?.endsWith(shown) && (output.match(/%[A-Z$]+-[WEF]-\w+.*/g) ?? []).every(isExpected),
  };
}

/** One shell runs the examples, each in a subprocess and a folder of its own. */
async function play(t, examples) {
  const staged = examples.map(stage);
  const files = staged.flatMap(({ files }, index) => files.map(([name, text]) => [`${index}/${name}`, text]));
  const work = new QueueWorkspace(t, Object.fromEntries(files), HOST_PROGRAMS);
  const command = examples.length > 1 ? 'SPAWN/NOLOG @EXAMPLE' : '@EXAMPLE';
  const step = (_, index) =>
    `$ WRITE SYS$OUTPUT "<example>"\n$ SET DEFAULT [.${index}]\n$ ${command}\n$ SET DEFAULT [-]\n`;
  const input = ASKS.test(examples[0]) ? 'YES\n'.repeat(9) : '';
  const printed = await work.run(`$ SET NOON\n${staged.map(step).join('')}`, { input });
  await work.killAll();
  const outputs = printed.split('<example>\n').slice(1);
  const faults = staged.flatMap(({ example, isRight }, index) =>
    isRight(outputs[index]) ? [] : example + outputs[index],
  );
  t.same(faults, []);
}

/** These count on queues that no other example has touched, on being the job's first process, or on typed answers. */
const isLoner = (example) => /^\$ .*(QUEUE|ENTRY|SYNCHRONIZE|PROCESS.*PRIORITY)/m.test(example) || ASKS.test(example);

t.jobs = 2;

for (const topic of root.children) {
  const examples = [...new Set(examplesIn(topic))];
  const others = examples.filter((example) => !isLoner(example));
  if (others.length > 0) t.test(topic.key, (t) => play(t, others));
  // Each takes a shell and a queue manager, so all are run only when more rounds are asked for.
  const loners = examples.filter(isLoner).filter((_, index) => ROUNDS > 1 || index % 3 === 0);
  for (const example of loners) t.test(example.trim(), (t) => play(t, [example]));
}

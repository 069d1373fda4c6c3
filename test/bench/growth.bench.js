// Each job at a usual size and at ten times that. The larger should take at most 12 times the CPU time.
import { rmSync } from 'node:fs';
import { dclPath } from '../support/workspace.js';
import { cpuTime } from './measure.js';

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n + 1));
const loop = (count, line) => `$ i = 0\n$ again: i = i + 1\n$ ${line}\n$ IF i .LT. ${count} THEN GOTO again\n`;
const TPU = '$ EDIT/TPU/NODISPLAY/NOSECTION/NOJOURNAL/COMMAND=JOB.TPU';
const REPLACE = `POSITION (CREATE_BUFFER ("b", "LINE.TXT"));
LOOP found := SEARCH_QUIETLY ("cat", FORWARD); EXITIF found = 0; POSITION (found); ERASE (found); COPY_TEXT ("tiger");
ENDLOOP; QUIT (OFF, 1);`;

const versions = (count) => ({
  'v.txt': 'text\n',
  ...Object.fromEntries(times(count - 1, (n) => [`.dcl/names/v.txt/${n}`, 'text\n'])),
});

/** The usual size, and for a size the procedure, its files, and a procedure to run beforehand. */
const JOBS = {
  'distinct lines': [10_000, (size) => [times(size, (n) => `$ x = ${n} + 1\n`).join('')]],
  'LIBRARY/TEXT/INSERT': [
    100,
    (size) => [`$ LIBRARY/TEXT/CREATE T\n${loop(size, "LIBRARY/TEXT/INSERT T M.TXT/MODULE=M'i'")}`, { 'm.txt': 'a\n' }],
  ],
  'LIBRARY/REPLACE': [
    100,
    (size) => [
      `$ LIBRARY/CREATE O\n${loop(size, "LIBRARY/REPLACE O M'i'")}`,
      Object.fromEntries(times(size, (n) => [`m${n}.msg`, `.LITERAL M${n}\n`])),
      loop(size, "MESSAGE M'i'"),
    ],
  ],
  'SET FILE of all versions': [300, (size) => ['$ SET FILE/EXPIRATION_DATE=1-JAN-2040 V.TXT;*\n', versions(size)]],
  'COPY of all versions': [300, (size) => ['$ COPY V.TXT;* W.TXT;*\n', versions(size)]],
  'F$SEARCH among many files': [
    2000,
    (size) => [loop(200, 'x = F$SEARCH("F123.*")'), Object.fromEntries(times(size, (n) => [`f${n}.txt`, '']))],
  ],
  'PIPE with many symbols': [
    1000,
    (size) => [times(size, (n) => `$ s${n} = ${n}\n`).join('') + loop(200, 'PIPE WRITE SYS$OUTPUT i | TYPE SYS$PIPE')],
  ],
  'TPU replacing in one line': [
    20_000,
    (size) => [`${TPU}\n`, { 'job.tpu': REPLACE, 'line.txt': `${'a cat sat '.repeat(size / 10)}\n` }],
  ],
  "F$MATCH_WILD's worst case": [
    6000,
    (size) => [`$ x = F$MATCH_WILD(F$FAO("!${size}*a"), "*%" + F$FAO("!${size / 2}*a") + "b*")\n`],
  ],
  'empty lines in MESSAGE': [3e6, (size) => ['$ MESSAGE JOB\n', { 'job.msg': '\n'.repeat(size) }]],
  'empty lines in TPU': [3e6, (size) => [`${TPU}\n`, { 'job.tpu': `${'\n'.repeat(size)}QUIT (OFF, 1);\n` }]],
  'empty lines in EVE': [
    3e6,
    (size) => ['$ EDIT/TPU/NODISPLAY/NOJOURNAL/INITIALIZATION=JOB.EVE\n', { 'job.eve': `${'\n'.repeat(size)}QUIT\n` }],
  ],
};

/** `JOB=EVE` runs only the jobs with that in their names. */
export default function bench(work, scale) {
  const timeOf = ([procedure, files = {}, preparation]) => {
    for (const name of work.list()) rmSync(work.path(name), { recursive: true });
    for (const [name, text] of Object.entries({ ...files, 'job.com': procedure })) work.write(name, text);
    if (preparation) {
      work.write('prepare.com', preparation);
      cpuTime(work, [dclPath, 'prepare.com'], { runs: 1 });
    }
    return cpuTime(work, [dclPath, 'job.com'], { runs: 1 });
  };
  for (const [name, [size, make]] of Object.entries(JOBS)) {
    if (!new RegExp(process.env.JOB ?? '').test(name)) continue;
    const [usual, large] = [1, 10].map((factor) => timeOf(make(size * scale * factor)));
    const figures = [usual, large].map((time) => `${time.toFixed(0)} ms`.padStart(10)).join('');
    console.log(`${name.padEnd(34)}${figures}  ${(large / usual).toFixed(1)} times  goal: at most 12`);
  }
}

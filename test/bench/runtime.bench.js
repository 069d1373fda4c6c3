// Calls of the run-time library against bare round trips to Node, and what its compilation adds to a first LINK.
import { rmSync } from 'node:fs';
import { dclPath } from '../support/workspace.js';
import { report, timeOnce, timeSideBySide } from './measure.js';

const CALLER = `#include <descrip.h>
#include <lib$routines.h>
int main(void)
{
    char text[80];
    unsigned short length;
    $DESCRIPTOR(name, "$RESTART");
    $DESCRIPTOR(value, text);
    for (int i = 0; i < COUNT; i++) if (!(lib$get_symbol(&name, &value, &length) & 1)) return 4;
    return 1;
}`;

const PINGER = `#include <unistd.h>
int main(void)
{
    char byte = 0;
    for (int i = 0; i < COUNT; i++) if (write(1, &byte, 1) != 1 || read(0, &byte, 1) != 1) return 1;
    return 0;
}`;

const ECHO = `const child = require('node:child_process').spawn('./pinger');
child.stdout.on('data', (bytes) => child.stdin.write(bytes));`;

function firstLinks(work) {
  work.write('plain.c', 'int main(void) { return 1; }');
  work.write('opens.c', '#include <stdio.h>\nint main(void) { return !fopen("x", "r"); }');
  timeOnce(work, [dclPath, '-c', 'CC PLAIN,OPENS']);
  const before = () => rmSync(`${work.env.DCL_HOME}/cache`, { recursive: true, force: true });
  const links = ['PLAIN', 'OPENS', 'CALLER'].map((name) => [dclPath, '-c', `LINK ${name}`]);
  const [plain, opens, caller] = timeSideBySide(work, links, { before });
  report('first LINK, with fopen', opens, plain, 'plain C', 'under 1 s');
  report('first LINK, with LIB$ routines', caller, plain, 'plain C', 'under 1 s');
}

export default function bench(work, scale) {
  const count = 100_000 * scale;
  work.write('caller.c', CALLER);
  work.write('pinger.c', PINGER);
  work.write('echo.cjs', ECHO);
  timeOnce(work, ['gcc', '-O2', `-DCOUNT=${count}`, '-o', 'pinger', 'pinger.c']);
  for (const command of [`CC/DEFINE=COUNT=${count} CALLER`, 'LINK CALLER']) timeOnce(work, [dclPath, '-c', command]);
  const [ours, bare] = timeSideBySide(
    work,
    [
      [dclPath, '-c', 'RUN CALLER'],
      [process.execPath, 'echo.cjs'],
    ],
    { runs: 5 },
  );
  report(`${count} LIB$GET_SYMBOL calls`, ours, bare, 'round trips', 'within 1.2 times');
  firstLinks(work);
}

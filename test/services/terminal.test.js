// Images that share a real terminal with the shell, and images that are started from outside it.
import { spawnSync } from 'node:child_process';
import t from 'tap';
import { startDcl } from '../support/screen.js';
import { LinkingWorkspace } from './workspace.js';

const DESK = `#include <stdio.h>
#include <stdlib.h>
#include <descrip.h>
#include <edt$routines.h>
#include <lib$routines.h>
#include <tpu$routines.h>
static int xlate(void) { return lib$spawn(); }
int main(void)
{
    struct dsc$descriptor_d line = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, 0 };
    $DESCRIPTOR(prompt, "Desk> ");
    $DESCRIPTOR(file, "NOTE.TXT");
    while (lib$get_input(&line, &prompt) & 1) {
        const char choice = line.dsc$w_length ? *line.dsc$a_pointer : 0;
        if (choice == 'e') edt$edit(&file, 0, 0, 0, 0, 0, 0, xlate);
        if (choice == 't') tpu$edit(&file);
        if (choice == 's') lib$spawn();
        if (choice == 'w') system("@NAP");
        printf("done %c\\n", choice);
    }
    return 1;
}`;

const ALONE = `#include <stdio.h>
#include <stdlib.h>
#include <descrip.h>
#include <lib$routines.h>
int main(void)
{
    struct dsc$descriptor_d text = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, 0 };
    $DESCRIPTOR(name, "WORDS");
    $DESCRIPTOR(command, "SHOW SYMBOL WORDS");
    lib$get_foreign(&text);
    lib$set_symbol(&name, &text);
    lib$get_input(&text);
    lib$put_output(&text);
    fclose(fopen("SYS$DISK:[]OUT.TXT", "w"));
    fclose(fopen("out.txt", "w"));
    system("DIRECTORY/NOHEADING/NOTRAILING OUT.TXT;2");
    lib$do_command(&command);
}`;

t.setTimeout(120_000);
const work = new LinkingWorkspace(t, {
  'desk.c': DESK,
  'alone.c': ALONE,
  'note.txt': 'tide\n',
  'nap.com': '$ WRITE SYS$OUTPUT "napping"\n$ WAIT 1:00\n',
});
await work.run('$ CC DESK,ALONE\n$ LINK DESK\n$ LINK ALONE\n');

async function startDesk(t) {
  const dcl = startDcl(t, [], { cwd: work.folder });
  await dcl.waitFor(/^\$/m);
  dcl.type('RUN DESK\r');
  await dcl.waitFor('Desk>');
  return dcl;
}

t.test('an editor or a subprocess takes the terminal from the image, and gives it back', async (t) => {
  const dcl = await startDesk(t);
  const step = (keys, shows) => {
    dcl.type(keys);
    return dcl.waitFor(shows);
  };
  await step('s\r', /Desk> s\n\$/);
  await step('LOGOUT\r', /done s\nDesk>/);
  await step('t\r', /Buffer: NOTE.TXT/);
  await step('high \x1a', /done t\nDesk>/);
  await step('e\r', /high tide\n\*/);
  await step('CHANGE\r', /\[EOB\]/);
  await step('very \x1a', /^\*/m);
  await step('CHANGE; XLATE^Z EX\r', /EX\n+\$/);
  await step('LOGOUT\r', /logged out[^*]*\*/);
  await step('EXIT\r', /done e\nDesk>/);
  await step('\x1a', /\n\$ ?\n*$/);
  t.equal(work.read('note.txt'), 'very high tide\n');
});

t.test('Ctrl/Y and STOP end the image with the subprocess that it waits for', async (t) => {
  const dcl = await startDesk(t);
  dcl.type('w\r');
  await dcl.waitFor('napping');
  dcl.type('\x19');
  await dcl.waitFor(/Interrupt[^$]*\$/);
  dcl.type('STOP\rWRITE SYS$OUTPUT "left ", F$GETJPI("","PRCCNT")\r');
  await dcl.waitFor(/^left \d/m);
  t.match(dcl.text, /^left 0/m);
});

t.test('Ctrl/Y and STOP end a called editor too, which then takes no more keys', async (t) => {
  const dcl = await startDesk(t);
  dcl.type('t\r');
  await dcl.waitFor('Buffer: NOTE.TXT');
  dcl.type('\x19');
  await dcl.waitFor(/Interrupt[^$]*\$/);
  dcl.type('STOP\rWRITE SYS$OUTPUT 6 * 7\r');
  await dcl.waitFor(/^42/m);
  t.notMatch(dcl.text, /Buffer:/);
});

t.test('an image started from the host has a context of its own', async (t) => {
  const options = { cwd: work.folder, env: work.env, input: 'typed\n', encoding: 'utf8' };
  const { stdout, stderr, status } = spawnSync(work.path('alone.exe'), ['one', 'Two words'], options);
  t.match(stdout, /^typed\n.*OUT.TXT;2\n {2}WORDS = "ONE "Two words""\n$/);
  t.same([stderr, status], ['', 0]);
});

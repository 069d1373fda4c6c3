// SMG$ on a terminal: what is painted, and what keys and ASTs do.
import t from 'tap';
import { startDcl } from '../support/screen.js';
import { LinkingWorkspace } from './workspace.js';

const PANEL = `#include <descrip.h>
#include <smg$routines.h>
#include <smgdef.h>
#include <starlet.h>
#include <stdio.h>
#include <string.h>
#define N(number) &(int){ number }
#define S(text) &(struct dsc$descriptor_s){ strlen(text), DSC$K_DTYPE_T, DSC$K_CLASS_S, text }
static unsigned int board, keyboard, display, table;
static struct dsc$descriptor_d line = { 0, DSC$K_DTYPE_T, DSC$K_CLASS_D, 0 };
static void say(char *word, int status, int code)
{
    char text[80];
    sprintf(text, "%s %d %d [%.*s]", word, status, code, line.dsc$w_length, line.dsc$a_pointer);
    smg$put_line(&display, S(text));
}
static void control(int *block) { say("control", block[1], block[2] & 255); smg$cancel_input(&keyboard); }
static void notice(int argument) { say("notice", smg$get_broadcast_message(&board, &line) & 1, argument); }
int main(void)
{
    unsigned short code;
    int status;
    smg$create_pasteboard(&board, 0, 0, 0, N(SMG$M_KEEP_CONTENTS));
    smg$create_virtual_keyboard(&keyboard);
    smg$create_virtual_display(N(14), N(40), &display, N(SMG$M_BORDER));
    smg$paste_virtual_display(&display, &board, N(5), N(20));
    smg$put_line(&display, S("bold"), 0, N(SMG$M_BOLD));
    status = smg$read_keystroke(&keyboard, &code, 0, N(0));
    say("timed", status, code);
    smg$set_broadcast_trapping(&board, notice, 5);
    sys$brkthruw(0, S("tea"), 0, 4, 0, 0, 0, 0, 0, 0, 0);
    smg$set_out_of_band_asts(&board, N(1 << 16), control, 7);
    smg$create_key_table(&table);
    smg$define_key(&table, S("DEFINE/KEY/TERMINATE PF2 \\" now\\""));
    smg$begin_display_update(&display);
    smg$create_subprocess(&display);
    smg$execute_command(&display, S("$ X = 6"));
    smg$execute_command(&display, S("$ WRITE SYS$OUTPUT X * 7"));
    smg$end_display_update(&display);
    do {
        status = smg$read_composed_line(&keyboard, &table, &line, S("> "), 0, &display, 0, 0, 0, 0, 0, &code);
        say("line", status, code);
    } while (status & 1);
    smg$put_line_wide(&display, S("WIDE"));
    smg$read_keystroke(&keyboard, &code);
    say("key", 1, code);
    return smg$set_physical_cursor(&board, N(22), N(1));
}`;

t.setTimeout(120_000);
const work = new LinkingWorkspace(t, { 'panel.c': PANEL });
await work.run('$ CC PANEL\n$ LINK PANEL\n');

t.test('a display, its keyboard and its ASTs', async (t) => {
  const dcl = startDcl(t, [], { cwd: work.folder, env: { TERM: 'xterm' } });
  await dcl.waitFor(/^\$/m);
  dcl.type('RUN PANEL\r');
  await dcl.waitFor(/timed 556 509.*\n.*notice 1 5 \[tea\].*\n.*│42 .*\n.*│> /);
  t.equal(dcl.line(0), '$ RUN PANEL', 'what was on the screen is kept');
  t.equal(dcl.line(3).trim(), `┌${'─'.repeat(40)}┐`);
  t.same(dcl.attributes(4, 19), ['bold']);
  dcl.type('stp');
  dcl.press('LEFT');
  dcl.type('o\r');
  await dcl.waitFor('line 1 13 [stop]');
  dcl.press('UP', 'PF2');
  await dcl.waitFor('line 1 257 [stop now]');
  dcl.press('CTRL_P');
  await dcl.waitFor(/control 7 16.*\n.*line 44 508/);
  await dcl.waitFor('WIDE');
  t.match(dcl.output, '\x1b#6');
  dcl.press('KP7');
  await dcl.waitFor(/key 1 267[^$]*\n\$$/);
  t.notOk(dcl.terminal.modes.applicationKeypadMode);
});

// Sequential $PUT and $GET against fputs and fgets, and keyed $GET against DCL's READ/KEY.
import { dclPath } from '../support/workspace.js';
import { report, timeOnce, timeSideBySide } from './measure.js';

const PROGRAM = String.raw`#include <rms.h>
#include <starlet.h>
#include <stdio.h>
#include <string.h>
int main(int count, char **arguments)
{
    static char text[80] = "0000000 a record of the usual length, more or less\n";
    const char job = *arguments[1];
    struct FAB fab = cc$rms_fab;
    struct RAB rab = cc$rms_rab;
    FILE *file = job == 'w' || job == 'r' ? fopen("s.dat", arguments[1]) : NULL;
    fab.fab$l_fna = job == 'k' ? "K.DAT" : "S.DAT"; fab.fab$b_fns = 5;
    rab.rab$l_fab = &fab; rab.rab$l_ubf = rab.rab$l_rbf = text; rab.rab$w_usz = sizeof text; rab.rab$w_rsz = strlen(text) - 1;
    if (job == 'k') rab.rab$b_rac = RAB$C_KEY, rab.rab$l_kbf = "KEY", rab.rab$b_ksz = 3;
    if (!file && !((job == 'p' ? sys$create(&fab) : sys$open(&fab)) & sys$connect(&rab) & 1)) return 4;
    for (int i = 0; i < (job == 'k' ? COUNT / 100 : COUNT); i++) {
        if (job == 'w') fputs(text, file);
        else if (job == 'r') fgets(text, sizeof text, file);
        else if (!((job == 'p' ? sys$put(&rab) : sys$get(&rab)) & 1)) return 4;
    }
    return 1;
}`;

export default function bench(work, scale) {
  const count = 2_000_000 * scale;
  const dcl = (command) => [dclPath, '-c', command];
  const job = (letter) => dcl(`MCR SYS$DISK:[]JOBS ${letter}`);
  work.write('jobs.c', PROGRAM);
  work.write('k.fdl', 'FILE; ORGANIZATION indexed; KEY 0; SEG0_LENGTH 3\n');
  work.write('k.txt', 'KEY and its record\n');
  work.write(
    'keys.com',
    `$ OPEN F K.DAT\n$ n = 0\n$ next: READ/KEY="KEY" F line\n$ n = n + 1\n$ IF n .LT. ${count / 100} THEN GOTO next\n`,
  );
  for (const command of [`CC/DEFINE=COUNT=${count} JOBS`, 'LINK JOBS', 'CONVERT/FDL=K K.TXT K.DAT'])
    timeOnce(work, dcl(command));
  const compare = (title, ours, other, name, goal) =>
    report(title, ...timeSideBySide(work, [ours, other], { runs: 3 }), name, goal);
  compare(`${count} sequential $PUTs`, job('p'), job('w'), 'fputs', 'within 3 times');
  compare(`${count} sequential $GETs`, job('g'), job('r'), 'fgets', 'within 3 times');
  compare(`${count / 100} keyed $GETs`, job('k'), dcl('@KEYS'), 'READ/KEY', 'within 4 times');
}

// Damaged definitions, update files, entries and answers, through the commands that read them.
import t from 'tap';
import { damaged, underCaps } from '../support/faults.js';
import { savedForms } from '../support/variants.js';
import { Workspace } from '../support/workspace.js';

const FDL = `TITLE "Parts" ! all of them
FILE; ORGANIZATION indexed; PROTECTION (S:RWED,O:RWED); OWNER [1,4]; BUCKET_SIZE 2
DATE; CREATION "1-MAY-1990 12:00"
RECORD; FORMAT variable; SIZE 80
AREA 0; ALLOCATION 9
KEY 0; SEG0_LENGTH 4; DATA_FILL 70
KEY 1; TYPE dint2; POSITION 5; DUPLICATES yes; NULL_KEY yes; NULL_VALUE 'a'
ANALYSIS_OF_KEY 0; DATA_RECORD_COUNT 500; DATA_KEY_COMPRESSION 40; MEAN_DATA_LENGTH 30
`;
const UPDATE = '-1,2,/;mark/ ; why\n<-new\n\\\n-3\nmore\n-,,/x/\n%\n-4\nlast\n/\n';
const TEXT = 'P200 two\nP100 one\nP400 four\nP300 three\n';

/** Runs `command` for each text, which is in the file `name`. Gives the lines that tell of a fault of ours. */
async function faultsOf(t, texts, command, files = {}) {
  const inputs = texts.map((text, at) => [`in/f${at}.dat`, Buffer.from(text, 'latin1')]);
  const work = new Workspace(t, { 'in.txt': TEXT, ...files, ...Object.fromEntries(inputs) });
  const lines = texts.map((text, at) => `${command(`[.IN]F${at}.DAT`, text)}\n$ WRITE SYS$OUTPUT "survived"`);
  const output = await work.run(['$ SET NOON', ...lines].join('\n'));
  t.equal(output.match(/survived$/gm)?.length, texts.length);
  return output.match(/.*(-F-INTERNAL|undefined\b(?<!FORMAT\t+undefined)|NaN|Infinity).*/g) ?? [];
}

t.test('damaged definitions', async (t) => {
  const command = (name) => `$ CONVERT/FDL=${name} IN.TXT OUT.DAT
$ IF $STATUS THEN ANALYZE/RMS_FILE/STATISTICS OUT.DAT
$ EDIT/FDL/NOINTERACTIVE/ANALYSIS=${name}/OUTPUT=SYS$OUTPUT ${name}
$ PURGE`;
  t.same(await faultsOf(t, damaged([FDL], { count: 15, noise: ['0', '9', ' ', '255', 'KEY 2'] }), command), []);
});

t.test('damaged update files', async (t) => {
  const command = (name) => `$ EDIT/SUM/LISTING=SYS$OUTPUT/OUTPUT=NL: IN.TXT/UPDATE=(${name},SOUND)`;
  const texts = damaged([UPDATE], { count: 30, noise: ['-', '0', '3', '5'] });
  t.same(await faultsOf(t, texts, command, { 'sound.upd': UPDATE }), []);
});

t.test('damaged entries', async (t) => {
  const entries = [
    '((ID=DAEMON+BATCH,OPTIONS=DEFAULT+PROTECTED,ACCESS=READ+WRITE),(ID=[1,*],ACCESS=NONE),(ID=[7,7]))',
    '((DEFAULT_PROTECTION,S:RWED,O:RW,G,W),(AUDIT=SECURITY,ACCESS=READ+FAILURE),(SUBSYSTEM,ID=BIN,ATTR=RESOURCE))',
  ];
  // Without these the rest of the line could name another file, or begin another command.
  const texts = damaged(entries, { count: 30, noise: ['+', ']', '7'.repeat(10)] }).map((text) =>
    text.replace(/[\n'&@!]|-$/g, ''),
  );
  const command = (_, text) => `$ SET ACL IN.TXT/NEW/ACL=${text}\n$ SHOW ACL IN.TXT`;
  t.same(await faultsOf(t, texts, command), []);
});

t.test("damaged answers to EDIT/FDL's questions", async (t) => {
  const dialogues = [
    'invoke|indexed|3|2|fill|1000|rms|no|50|no|50|100|var|64|0|str|yes|4|4|0|0|8|no|3||||KT|int4|2|RF|f|70|FD',
    'invoke|touchup||1||key|500|||||||dec|1|16|0||||KP|3|EM|s|IC|FD',
    'invoke|add_key||line|9|||||dstring|no|6|0|||||RS|9|LM|n|y|FD',
    'invoke|sequential|777|vfc|no|37|2|0||||view|invoke|relative|9|fixed|40||||7|view',
    'add|key 2|seg0_length|3||modify|file|org|rel||delete|area 0|alloc|||add|date|backup|1-may-1990||set|gran|double',
    'invoke|delete_key|||set|responses|auto|invoke|indexed|1000|64|8|view',
  ];
  const noise = ['|', '||', '|?|', '0', '2147483647', '32224'];
  // The defaults see each script to its end, and the help that they then ask for is left by one more.
  const texts = damaged(dialogues, { count: 15, noise }).map((text) =>
    `${text}${'|'.repeat(12)}`.replaceAll('|', '\n'),
  );
  const command = (name) => `$ DEFINE/USER_MODE SYS$INPUT ${name}\n$ EDIT/FDL/OUTPUT=SYS$OUTPUT SOUND`;
  t.same(await faultsOf(t, texts, command, { 'sound.fdl': FDL }), []);
});

t.test('definitions, update files and records may be saved in any form, in a folder of any name', async (t) => {
  const forms = [FDL, UPDATE, TEXT].map((text) => [text, ...Object.values(savedForms(text))]);
  forms[0].push(FDL.replaceAll(' ', '\t').replace('RECORD', '\fRECORD').replace('all', '\xe9'));
  const folder = (at) => `saved é.${at}`;
  const work = new Workspace(t);
  const runs = forms[0].map((_, at) => {
    for (const [kind, name] of ['A.FDL;3', 'a.upd', 'A.TXT'].entries()) {
      work.write(`${folder(at)}/${name}`, forms[kind][at] ?? forms[kind][0]);
    }
    return `$ SET DEFAULT "${work.path(folder(at))}"
$ CONVERT/FDL=A A.TXT A.IDX
$ TYPE A.IDX
$ EDIT/SUM/OUTPUT=SYS$OUTPUT A.TXT/UPDATE
$ WRITE SYS$OUTPUT F$FILE("A.IDX", "CDT")`;
  });
  const output = await work.run(runs.join('\n'), { env: { TZ: 'America/New_York', LC_ALL: 'tr_TR.UTF-8' } });
  const sorted = 'P100 one\nP200 two\nP300 three\nP400 four\n';
  t.match(output, sorted);
  t.equal(output, output.slice(0, output.indexOf('12:00:00.00\n') + 12).repeat(runs.length));
});

t.test('a definition of too many lines or bytes is refused, and one just within is taken', async (t) => {
  const work = new Workspace(t, {
    'lines.fdl': '!\n'.repeat(60_000),
    'bytes.fdl': `${'x'.repeat(30_000)}\n`.repeat(100),
    'most.fdl': `${'!\n'.repeat(49_000)}${FDL}`,
  });
  const output = underCaps(
    work,
    '$ SET NOON\n$ EDIT/FDL/NOINTERACTIVE LINES\n$ CREATE/FDL=BYTES A\n$ EDIT/FDL/OUTPUT=NL: MOST\nVIEW\nQUIT',
  );
  t.match(output, /^(%FDL-F-OPENFDL, .*\n-FDL-F-TOOLARGE, more than 50000 lines or 2097152 bytes\n){2}/);
  t.match(output.slice(-2000), /ANALYSIS_OF_KEY 0/);
});

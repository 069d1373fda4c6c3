import t from 'tap';
import { examplesOf } from '../support/docs.js';
import { underCaps } from '../support/faults.js';
import { Workspace } from '../support/workspace.js';

t.test('the example in docs/records.md', async (t) => {
  const [example] = examplesOf('docs/records.md');
  t.equal(await new Workspace(t).run(`${example}$ TYPE PARTS.IDX`), 'P100 spring 11\n');
});

t.test('the example in docs/acl.md, for a user that every host has', async (t) => {
  const [example] = examplesOf('docs/acl.md');
  const output = await new Workspace(t, { 'pay.dat': '' }).run(example.replace('ANN', 'DAEMON'));
  t.match(output, /\(IDENTIFIER=\[DAEMON\],ACCESS=READ\+WRITE\)\n +\(IDENTIFIER=\[\*,\*\],ACCESS=NONE\)\n/);
  t.notMatch(output, /%\w+-[WEF]-/);
});

t.test('the limits in docs/records.md', async (t) => {
  const definitions = [
    'RECORD; SIZE 32225; KEY 0; LENGTH 1',
    'KEY 255',
    'KEY 0; SEG0_LENGTH 255; SEG1_LENGTH 1; SEG1_POSITION 255',
    `RECORD; SIZE 32224${Array.from({ length: 255 }, (_, at) => `\nKEY ${at}; LENGTH 255`).join('')}`,
  ];
  const commands = definitions.map((text) => `$ CREATE/FDL=SYS$INPUT A.IDX\nFILE; ORG indexed\n${text}\n`);
  const output = underCaps(
    new Workspace(t),
    `$ SET NOON\n${commands.join('')}$ WRITE SYS$OUTPUT F$FILE("A.IDX","NOK")`,
  );
  t.same(output.match(/RMS-F-\w+|FDL-E-VALERR|^\d+$/gm), ['RMS-F-MRS', 'FDL-E-VALERR', 'RMS-F-SIZ', '255']);
});

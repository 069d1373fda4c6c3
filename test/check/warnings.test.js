import t from 'tap';
import { RULES } from '../../src/check/warnings/rules.ts';
import { textOf } from '../support/docs.js';
import { Workspace } from '../support/workspace.js';

/** Each procedure, and the text that each of its diagnostics points at. */
const CASES = [
  ['$ WRITE SYS$OUTPUT total', 'UNSET total'],
  ['$ total = 1\n$ @other\n$ x = totl', 'UNSET totl'],
  ["$ total = 1\n$ x = \"''totl'\"", 'UNSET totl'],
  ['$ @other\n$ x = total'],
  ['$ WRITE link total'],
  ['$! The caller sets TOTAL.\n$ x = total'],
  ['$ IF F$TYPE(total) .NES. "" THEN x = total'],
  ["$ x = \"''total'\" + P1 + $STATUS"],
  ["$ n = 1\n$ item_'n' = 1\n$ x = item_1"],
  ['$ IF P1 .EQ. "QUIT" THEN EXIT', 'NUMCOMPARE .EQ.'],
  ['$ IF ("") .ne. P1 THEN EXIT', 'NUMCOMPARE .ne.'],
  ['$ IF P1 .EQ. "12" .OR. P2 .EQ. "TRUE" .OR. P3 .EQ. "\'\'P4\'" THEN EXIT'],
  ['$ file = P1\n$ WRITE SYS$OUTPUT "Copying \'file\'"', "APOSTROPHE 'file'"],
  ['$ file = P1\n$ TYPE file', 'APOSTROPHE file'],
  ['$ file = P1\n$ DEFINE file a.txt\n$ TYPE file'],
  ['$ WRITE SYS$OUTPUT "Type \'yes\'"\n$ yes = 1'],
  ['$ file = P1\n$ WRITE out "TYPE \'file\'"'],
  ['$ EXIT\n$! note\n$ TYPE a\n$ TYPE b\n$ again: TYPE c', 'UNREACHABLE TYPE a'],
  ['$ IF P1\n$ THEN\n$ EXIT\n$ ELSE\n$ GOTO done\n$ ENDIF\n$ IF P2 THEN EXIT\n$ TYPE a\n$ done: EXIT\n$ EXIT'],
  ['$ OPEN in a.txt\n$ READ in line', 'LEFTOPEN in'],
  ['$ OPEN in a.txt\n$ READ in line\n$ CLOSE IN:'],
  ['$ COPY a b\n$ WRITE SYS$OUTPUT "done"\n$ IF .NOT. $STATUS THEN EXIT', 'STALESTATUS $STATUS'],
  ['$ COPY a b\n$ status = $STATUS\n$ severity = $SEVERITY', 'STALESTATUS $SEVERITY'],
  ['$ SET NOON\n$ ON ERROR THEN EXIT $STATUS + 0\n$ failed: status = $STATUS'],
  ['$ IF P1 THEN GOTO in\n$ IF P2\n$ THEN\n$ in: TYPE a\n$ ENDIF', 'INTOBLOCK in'],
  ['$ IF P2\n$ THEN\n$ GOTO other\n$ ELSE\n$ other: TYPE a\n$ ENDIF', 'INTOBLOCK other'],
  ['$ IF P2\n$ THEN\n$ again:\n$ IF P3\n$ THEN\n$ GOTO again\n$ ENDIF\n$ GOTO out\n$ ENDIF\n$ out:'],
  ['$ x = a ! dcl-check disable=UNSET\n$ x = b', 'UNSET b'],
  ['$! dcl-check disable=unset, NUMCOMPARE\n$!\n$ x = a .EQ. -\n "A"\n$ x = b', 'UNSET b'],
  ['$ x = b\n$ GOTO nowhere\n$! dcl-check disable-file=ALL', 'USGOTO nowhere'],
  // A symbol is not in force before the line that defines it.
  ['$ EDIT/TPU/NODISPLAY a\n$ EDIT := EDIT/EDT\n$ EDIT/NODISPLAY a', 'IVQUAL NODISPLAY'],
];

t.test('each warning, and its near misses', async (t) => {
  const work = new Workspace(t, Object.fromEntries(CASES.map(([text], index) => [`${100 + index}.com`, text])));
  const { files } = JSON.parse((await work.dcl(['--check', '--format', 'json', '.'])).output);
  for (const [index, [text, ...wanted]] of CASES.entries()) {
    const quote = ({ code, line, column, endColumn }) =>
      `${code} ${text.split('\n')[line - 1].slice(column - 1, endColumn - 1)}`;
    t.same(files[index].diagnostics.map(quote), wanted, JSON.stringify(text));
  }
});

t.test('warnings change no exit code, and SARIF has them', async (t) => {
  const work = new Workspace(t, { 'a b.com': '$ x = total\n' });
  const { output, code } = await work.dcl(['--check', '--format', 'sarif', '.']);
  t.equal(code, 0);
  const region = { startLine: 1, startColumn: 7, endLine: 1, endColumn: 12 };
  const locations = [{ physicalLocation: { artifactLocation: { uri: 'a%20b.com' }, region } }];
  t.has(JSON.parse(output), {
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'dcl', rules: [{ id: 'UNSET' }] } },
        results: [{ ruleId: 'UNSET', level: 'warning', locations }],
      },
    ],
  });
});

t.test('each warning is documented', async (t) => {
  for (const code of Object.keys(RULES)) t.match(textOf('docs/check.md'), `| \`${code}\``);
});

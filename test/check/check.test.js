import t from 'tap';
import { Workspace } from '../support/workspace.js';

t.jobs = 2;

/** Checks the files, and gives each diagnostic as `line:column kind code`. */
async function findings(t, files) {
  const { output } = await new Workspace(t, files).dcl(['--check', '--format', 'json', '.']);
  const isFault = ({ kind }) => kind !== 'suspect';
  const brief = ({ line, column, kind, code, severity }) =>
    `${line}:${column} ${kind} ${code}${severity === 'error' ? '' : '?'}`;
  return JSON.parse(output).files.flatMap(({ diagnostics }) => diagnostics.filter(isFault).map(brief));
}

t.test('faults are found at their place, and kept apart from what is lacking', async (t) => {
  const procedure = `$ x = 1 + -
    9z
$ IF x THEN COPY/COLOUR a b
$ ON ERROR THEN GOTO nowhere
$ READ/END=nowhere f line
$ y = "''F$LENGHT(x)'"
$ y = F$GETSYI("NO_SUCH_ITEM")
$ PATCH MUA0:
$ CLOSE/DISPOSITION=PRINT f
$ WRTIE SYS$OUTPUT x
$ CALL absent
$ ENDIF
$ IF x
$ THEN
`;
  t.same(await findings(t, { 'a.com': procedure }), [
    '2:5 syntax IVCHAR',
    '3:18 fault IVQUAL',
    '4:22 fault USGOTO',
    '5:12 fault USGOTO',
    '6:10 fault IVFNAM',
    '7:17 fault IVKEYW',
    '8:3 unsupported UNSUPVERB',
    '9:21 unsupported UNSUPQUAL',
    '10:3 fault IVVERB?',
    '11:8 fault USCALL',
    '12:3 fault INVIFNEST',
    '14:3 fault INVIFNEST',
  ]);
});

t.test('a symbol with one plain value is followed', async (t) => {
  const procedure = '$ sa*yit := write sys$output\n$ say 1 2\n$ tape = "PATCH"\n$ tape MUA0:\n';
  t.same(await findings(t, { 'a.com': procedure }), ['2:9 syntax EXPSYN', '4:3 unsupported UNSUPVERB']);
});

t.test('nothing is said of what only a run can tell', async (t) => {
  const procedure = `$ 'command' whatever
$ x = 1 'operator' 2
$ COPY 'files'
$ COPY/'how' a b
$ GOTO step_'n'
$ DEFINE a &b
$ mytool/fancy
$ patch = "TYPE"
$ IF p1 THEN patch = "SEARCH"
$ patch x
$ TYPE SYS$INPUT
  $ this is ( data
if this is data too
$ CREATE x.com
$ DECK
$ GOTO elsewhere
$ EOD
$ typo
$ reed
`;
  t.same(
    await findings(t, { 'a.com': procedure, 'login.com': '$ typo == "TYPE"\n', 'reed.cld': 'define verb reed\n' }),
    [],
  );
});

t.test('labels belong to their subroutine', async (t) => {
  const procedure =
    '$ outer: CALL s\n$ s: SUBROUTINE\n$ inner: GOTO outer\n$ ENDSUBROUTINE\n$ GOTO inner\n$ GOTO outer\n';
  t.same(await findings(t, { 'a.com': procedure }), ['3:15 fault USGOTO', '5:8 fault USGOTO']);
});

t.test('command definitions', async (t) => {
  const files = {
    'a.cld': 'define verb a\n qualifier b, colour\n',
    'c.cld': 'define verb c\n parameter p1, label=from\n parameter p1, label=to\n',
    'b.cld': '*** banner\ndefine verb b\n qualifier c, syntax=absent\n',
  };
  t.same(await findings(t, files), ['2:15 syntax INVITEM', '3:22 fault UNDEFSYNTAX']);
});

t.test('options files', async (t) => {
  const options =
    '! inputs\nmain, -\n  lib/LIBRARY\nGSMATCH=SOMETIMES,1,0\nPROTECT=YES\nSYS$SHARE:X/SHARE\nunsupported=1\n';
  t.same(await findings(t, { 'a.opt': options }), ['4:1 syntax OPTSYNERR', '5:1 unsupported OPTUNSUP']);
});

t.test('TPU programs', async (t) => {
  const files = { 'a.tpu': 'PROCEDURE p\n  x := 1 + ;\nENDPROCEDURE;\n', 'b.tpu': 'eve_top;\nQUIT;\n' };
  t.same(await findings(t, files), ['2:12 syntax SYNTAXERROR']);
});

t.test('EDT commands, but not the text that they insert', async (t) => {
  const commands = 'DEFINE MACRO tidy\nINSERT =tidy\nany (text\n^Z\ntidy\nSET NUMBERS; SET COLOUR\n';
  t.same(await findings(t, { 'a.edt': commands }), ['6:18 syntax SYNTAX']);
});

t.test('the report ranks what is missing, sets the exit code, and nothing is run', async (t) => {
  const work = new Workspace(t, {
    'good.com': '$ CREATE made.txt\n',
    'sub/ONE.COM;2': '$ PATCH a\r\n$ PATCH b\r\n$ PHONE\r\n',
    'sub/two.com': '$ PHONE\n$ GOTO x\n',
    'notes.txt': '$ (',
  });
  const { output, code } = await work.dcl(['--check', '.']);
  t.match(output, 'sub/ONE.COM;2:3:3: error: the OpenVMS command PHONE is not available on this system [UNSUPVERB]\n');
  t.match(output, /\n1 of 3 files ready \(33%\)\.\n.*: 1 file\.\n.*\n +2 {2}.*PHONE.*\n +1 {2}.*PATCH.*\n$/);
  t.equal(code, 1);
  t.same(await work.dcl(['--check', 'good.com']), { output: '1 of 1 file ready (100%).\n', errors: '', code: 0 });
  t.equal(work.read('made.txt'), undefined);
  t.match(await work.dcl(['--check', 'absent.com']), { output: /^absent.com:1:1: error: .*file not found/, code: 1 });
});

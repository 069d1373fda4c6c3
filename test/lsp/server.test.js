import fc from 'fast-check';
import t from 'tap';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor } from '../support/editor.js';
import { Workspace } from '../support/workspace.js';

const work = new Workspace(t, { 'setup.com': '$ EXIT_CODE == 1\n', 'tools/inner.com': '$ EXIT\n' });
const editor = await Editor.start(work);

const brief = ({ start, end }) => `${start.line}:${start.character}-${end.line}:${end.character}`;
const places = (locations) => locations.map(({ uri, range }) => `${uri.split('/').at(-1)} ${brief(range)}`);
const found = async (name, text) => (await editor.show(name, text)).map(({ code, range }) => `${code} ${brief(range)}`);
const edited = (marked, { changes }) =>
  TextDocument.applyEdits(TextDocument.create('', '', 0, marked.replace('|', '')), changes[editor.uri('a.com')]);

t.test('diagnostics follow the edits, at their exact places', async (t) => {
  t.same(await found('a.com', '$ COPY/COLOUR a -\r\n  b\r\n$ GOTO nowhere\r\n'), [
    'IVQUAL 0:7-0:13',
    'USGOTO 2:7-2:14',
  ]);
  const range = { start: { line: 3, character: 0 }, end: { line: 3, character: 0 } };
  t.equal((await editor.change('a.com', { range, text: '$ nowhere:' })).length, 1);
  t.same(await found('a.com', '$ x = "é😀" + F$LENGHT("")'), ['IVFNAM 0:14-0:22'], 'columns count UTF-16 units');
  t.same(await found('a.com', '$ go := PATCH\n$ go MUA0:'), ['UNSUPVERB 1:2-1:4']);
  t.same(
    await found('a.com', '$ go := TYPE\n$ go MUA0:'),
    [],
    'an unchanged line is judged anew when its alias changes',
  );
});

t.test('each kind of file has its own checker', async (t) => {
  const texts = {
    'a.cld': 'define verb a\n  qualifier b, value(type=none)\n',
    'a.opt': 'a.obj\nNONSENSE=1\n',
    'a.msg': '.FACILITY A,1\n.NONSENSE\n',
    'a.fdl': 'FILE\n  NONSENSE 1\n',
    'a.tpu': 'a := 1;\nb := := 2;\n',
  };
  for (const [name, text] of Object.entries(texts)) t.match(await found(name, text), [/ 1:\d+-1:\d+$/], name);
});

t.test('completion', async (t) => {
  const offers = async (marked, name) =>
    (await editor.askAt('completion', marked, {}, name)).items.map(({ label }) => label);
  t.same(await offers('$ DIRE|'), ['DIRECTORY']);
  t.same(await offers('$ copy/conf|'), ['confirm']);
  t.same(await offers('$ IF 1 THEN SET DEFA|'), ['DEFAULT']);
  t.same(await offers('$ DIRECTORY -\n /SIZE=US|'), ['USED']);
  t.same(await offers('$ dd := DIRECTORY\n$ dd/OWN|'), ['OWNER']);
  t.same(await offers('$ x = F$ELE|'), ['F$ELEMENT']);
  t.same(await offers('$ x = F$GETJPI("", "PRCN|'), ['PRCNAM']);
  t.same(await offers('$ x = "\'\'F$EDIT(P1, "TRIM,UP|'), ['UPCASE']);
  t.same(await offers('$ total = 1\n$ x = TOT|'), ['TOTAL']);
  t.same(await offers("$ total = 1\n$ WRITE SYS$OUTPUT \"''to|"), ['TOTAL']);
  t.same(await offers('$ again:\n$ s: SUBROUTINE\n$ inner:\n$ ENDSUBROUTINE\n$ GOTO |'), ['AGAIN']);
  t.same(await offers('$ again:\n$ s: SUBROUTINE\n$ ENDSUBROUTINE\n$ CALL |'), ['S']);
  t.match(await offers('$ @SET|'), [/^SETUP/]);
  t.same(await offers('$ ! DIRE|'), []);
  t.same(await offers('copy_t|', 'a.tpu'), ['COPY_TEXT']);
});

t.test('hover gives HELP', async (t) => {
  const hover = async (marked) => (await editor.askAt('hover', marked)).contents.value;
  t.match(await hover('$ CO|PY a b'), /^COPY\n\n Makes new files/m);
  t.match(await hover('$ IF 1 THEN COPY/BE|F a b'), /^COPY \/BEFORE$/m);
  t.match(await hover('$ SET DE|F [-]'), /^SET DEFAULT$/m);
  t.match(await hover('$ x = F$ED|I("", "TRIM")'), /Tidies a string/);
  t.match(await hover('$ total = 42\n$ x = to|tal'), /\$ total = 42/);
});

t.test('signatures', async (t) => {
  const active = async (marked) => {
    const { signatures, activeParameter } = await editor.askAt('signatureHelp', marked);
    return signatures[0].label.slice(...signatures[0].parameters[activeParameter].label);
  };
  t.equal(await active('$ x = F$PARSE("a,b", F$TRNLNM("A", "B"),, |'), 'field');
  t.equal(await active('$ x = F$EDIT(|'), 'string');
  t.equal(await active('$ OPEN/READ in |'), 'file');
});

const PROCEDURE = `$ n = 0
$ loop:
$ n = n + 1 ! n
$ IF n .LT. 3
$ THEN
$   WRITE SYS$OUTPUT "n is ''n'"
$   GOTO loop
$ ENDIF
$ CALL work &n
$ @setup &n
$ SHOW SYMBOL n
$ DELETE/SYMBOL n
$ EXIT exit_code
$ work: SUBROUTINE
$ loop: GOTO loop
$ ENDSUBROUTINE
`;
const at = (text) => PROCEDURE.replace(text.replace('|', ''), () => text);

t.test('definitions and references', async (t) => {
  t.same(places(await editor.askAt('definition', at('GOTO l|oop'))), ['a.com 1:2-1:6']);
  t.same(places(await editor.askAt('references', at('loop: GOTO l|oop'))), ['a.com 14:2-14:6', 'a.com 14:13-14:17']);
  t.same(places(await editor.askAt('definition', at('CALL w|ork'))), ['a.com 13:2-13:6']);
  t.same(places(await editor.askAt('definition', at('@s|etup'))), ['setup.com 0:0-0:0']);
  t.same(places(await editor.askAt('references', at('@s|etup'))), ['a.com 9:3-9:8']);
  t.same(places(await editor.askAt('definition', at('EXIT e|xit_code'))), ['setup.com 0:2-0:11']);
  t.same(places(await editor.askAt('definition', '$ @[.TOOLS]IN|NER')), ['inner.com 0:0-0:0']);
  const cld = 'define verb a\n qualifier b, value(type=co|lours)\ndefine type colours\n keyword red\n';
  t.same(places(await editor.askAt('definition', cld, {}, 'a.cld')), ['a.cld 2:12-2:19']);
});

t.test('rename changes every use, or refuses', async (t) => {
  const rename = async (marked, newName) => edited(marked, await editor.askAt('rename', marked, { newName }));
  t.equal(await rename(at('$ |n = 0'), 'count'), PROCEDURE.replace(/(?<!! |")\bn\b/g, 'count'));
  t.equal(await rename(at('CALL w|ork'), 'job'), PROCEDURE.replaceAll('work', 'job'));
  await t.rejects(rename(at('$ |n = 0'), 'exit_code'), /already in use/);
  await t.rejects(rename(at('$ |n = 0'), 'a b'), /is no name/);
  await t.rejects(rename('$ s|a*y := TYPE\n$ sa a', 'show'), /abbreviated/);
  await t.rejects(rename('$ |x = 1\n$ IF/BAD x THEN EXIT', 'y'), /line 2 may use X/);
});

t.test('outline, folding and semantic tokens', async (t) => {
  await editor.show('a.com', PROCEDURE);
  const tree = (symbols) => symbols.map(({ name, children }) => (children?.length ? { [name]: tree(children) } : name));
  t.same(tree(await editor.ask('documentSymbol', 'a.com')), ['N', 'LOOP', { WORK: ['LOOP'] }]);
  const folds = await editor.ask('foldingRange', 'a.com');
  t.same(
    folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`),
    ['3-6', '13-14'],
  );
  await editor.show('a.com', '$ say := TYPE\n$ say/PAGE a\n');
  t.same((await editor.ask('semanticTokens/full', 'a.com')).data, [0, 2, 3, 3, 1, 1, 2, 3, 3, 0, 0, 4, 4, 1, 0]);
  await editor.show('a.tpu', 'PROCEDURE one\n  x := 1;\nENDPROCEDURE;\none;\n');
  t.match(await editor.ask('documentSymbol', 'a.tpu'), [{ name: 'one', range: { end: { line: 2 } } }]);
});

t.test('quick fixes', async (t) => {
  const fixed = async (marked) => edited(marked, (await editor.askAt('codeAction', marked))[0].edit);
  t.equal(await fixed('$ wrtie| sys$output 1'), '$ write sys$output 1');
  t.equal(await fixed('$ COPY/CNOFIRM| a b'), '$ COPY/CONFIRM a b');
  t.equal(await fixed('$ x = F$LENGHT|("")'), '$ x = F$LENGTH("")');
  t.equal(await fixed('$ x = F$GETJPI("","PRCNAME|")'), '$ x = F$GETJPI("","PRCNAM")');
  t.equal(await fixed('$ again: GOTO agian|'), '$ again: GOTO again');
  t.equal(await fixed('$ total = 1\n$ x = totl|'), '$ total = 1\n$ x = total');
  t.equal(await fixed('$ IF p1 .eq. "" |THEN EXIT'), '$ IF p1 .eqs. "" THEN EXIT');
  t.same(await found('a.com', await fixed('$ EXIT\n$ TYPE| a')), [], 'a warning with no remedy can be silenced');
});

t.test('half-typed text gets an answer to every request, and nothing is run', async (t) => {
  const text = `${PROCEDURE}$ CREATE made.txt\n$ x = "''F$SEARCH("*.*")'" + F$GETSYI("VERSION")\n$ @[.é]'p1'/OUT=a`;
  const methods = `completion hover signatureHelp definition references documentSymbol foldingRange codeAction
    semanticTokens/full`.split(/\s+/);
  const place = fc.nat(text.length);
  const typed = fc.string({ unit: fc.constantFrom(...'"\'()/=,:@$&*-![]\n F😀'), maxLength: 4 });
  const name = fc.constantFrom('a.com', 'a.com', 'a.com', 'a.cld', 'a.tpu', 'a.fdl', 'a.msg', 'a.opt', 'a.mms');
  const property = fc.asyncProperty(place, place, typed, name, async (cut, resumed, typed, name) => {
    const marked = `${text.slice(0, cut)}${typed}|${text.slice(Math.max(cut, resumed))}`;
    for (const method of methods) await editor.askAt(method, marked, {}, name);
  });
  await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 40 * (process.env.ROUNDS ?? 1) });
  t.same(editor.complaints, []);
  t.same(work.list(), ['setup.com', 'tools']);
});

t.test('it ends when it is told to', async (t) => t.equal(await editor.stop(), 0));

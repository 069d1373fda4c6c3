// The packed extension: its grammars through VS Code's own tokenizer, and its matchers on real output.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { projectRoot, Workspace } from '../support/workspace.js';

const work = new Workspace(t, { 'Bad.c': 'int main(void) {\n  return x;\n}\n', 'a.com': '$ GOTO nowhere\n' });
execFileSync('npm', ['run', '--silent', 'vsix', work.path('dcl.vsix')], { cwd: projectRoot });
execFileSync('unzip', ['-q', 'dcl.vsix'], { cwd: work.folder });
const packed = (path) => work.read(join('extension', path));
const { main, contributes } = JSON.parse(packed('package.json'));

t.test('all that the manifest names is packed', async (t) => {
  const paths = [
    main,
    ...contributes.grammars.map(({ path }) => path),
    ...contributes.languages.map((each) => each.configuration),
  ];
  t.same(
    paths.filter((path) => !packed(path)),
    [],
  );
  t.same(Object.keys(contributes.debuggers[0].configurationAttributes.launch.properties), [
    'program',
    'args',
    'cwd',
    'stopOnEntry',
  ]);
});

t.test('the grammars', async (t) => {
  await oniguruma.loadWASM(readFileSync(join(projectRoot, 'node_modules/vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async (scope) =>
      JSON.parse(packed(contributes.grammars.find((each) => each.scopeName === scope).path)),
  });
  const colours = async (language, line) => {
    const grammar = await registry.loadGrammar(
      contributes.grammars.find((each) => each.language === language).scopeName,
    );
    return grammar
      .tokenizeLine(line)
      .tokens.filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)} ${scopes.at(-1).split('.')[0]}`);
  };
  t.same(await colours('dcl', `$ top: IF x .EQS. "!''y'" THEN TYPE/PAGE ! z`), [
    ...['top entity', 'IF keyword', '.EQS. keyword', '" string', '! string', "''y' variable", '" string'],
    ...['THEN keyword', '/PAGE entity', '! z comment'],
  ]);
  t.same(await colours('dcl-cld', 'QUALIFIER LOG ! a'), ['QUALIFIER keyword', '! a comment']);
  t.same(await colours('dcl-mms', 'a.exe : $(OBJECTS)'), ['a.exe entity', '$(OBJECTS) variable']);
  t.same(await colours('dcl-tpu', "return copy_text('a')"), ['return keyword', 'copy_text entity', "'a' string"]);
});

t.test('the problem matchers', async (t) => {
  const [compilers, check] = contributes.problemMatchers;
  const fields = ({ regexp, ...groups }, output) => {
    const match = new RegExp(regexp, 'm').exec(output);
    return Object.fromEntries(Object.entries(groups).map(([name, group]) => [name, match?.[group]]));
  };
  const output = await work.run('$ SET PROCESS/PARSE_STYLE=EXTENDED\n$ CC BAD\n');
  t.has(fields(compilers.pattern[0], output), { severity: 'E', code: 'UNDECLARED' });
  t.same(fields(compilers.pattern[1], output), { line: '2', file: 'Bad.c' });
  const report = await work.dcl(['--check', 'a.com']);
  t.has(fields(check.pattern, report.output), { file: 'a.com', line: '1', column: '8', code: 'USGOTO' });
});

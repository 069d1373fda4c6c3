// Packs the product, installs it elsewhere with the network off, and uses it from there.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { textOf } from '../support/docs.js';
import { projectRoot, Workspace } from '../support/workspace.js';

const work = new Workspace(t, {
  'app/package.json': '{ "type": "module" }',
  'app/hello.com': '$ answer == 6 * 7\n$ WRITE SYS$OUTPUT P1\n$ HELP/NOPROMPT COPY/BEFORE\n',
  'app/use.js': `import { run } from 'dcl';\nconsole.log((await run({ procedure: 'hello.com' })).symbols.ANSWER);`,
  'app/use.ts': `import { check, run } from 'dcl';
export const status: number = (await run('EXIT', { input: '' })).status;
export const line: number | undefined = (await check('.'))[0]?.diagnostics[0]?.line;
// @ts-expect-error: the types are real.
await run(1);`,
});
const app = work.path('app');
const installed = join(app, 'node_modules/dcl');
const env = { ...work.env, PATH: `${app}/node_modules/.bin:${process.env.PATH}`, npm_config_offline: 'true' };
const shell = (script, ...args) =>
  execFileSync('bash', ['-c', `unset NODE_OPTIONS; ${script}`, 'bash', ...args], { cwd: app, env, encoding: 'utf8' });

// npm builds whatever it packs, which would pull dist/ from under the other tests. So it packs a copy, without scripts.
const { scripts, ...manifest } = JSON.parse(textOf('package.json'));
work.write('copy/package.json', JSON.stringify(manifest));
for (const name of [...manifest.files, '.gitignore']) {
  cpSync(join(projectRoot, name), work.path(`copy/${name}`), { recursive: true });
}
const packed = shell('npm pack --silent ../copy').trim();

// The dependencies are links to the checkout's, and so there is nothing to fetch.
const linked = Object.keys(manifest.dependencies).map((name) => {
  work.write(`linked/${name}/package.json`, JSON.stringify({ name, version: versionOf(name), main: homeOf(name) }));
  return work.path(`linked/${name}`);
});
shell('npm install --silent --ignore-scripts --no-audit --no-fund "$@"', packed, ...linked);

function homeOf(name) {
  return realpathSync(join(projectRoot, 'node_modules', name));
}

function versionOf(name) {
  return JSON.parse(textOf(`node_modules/${name}/package.json`)).version;
}

t.test('the program runs', async (t) => {
  t.match(shell('dcl hello.com Hello'), /^Hello\n[\s\S]*Takes only files dated before/);
  t.ok(existsSync(join(installed, 'procedures/syslib')), 'what the build made is packed, though git ignores it');
});

t.test('the library loads, with its types', async (t) => {
  t.equal(shell('node use.js'), '42\n');
  const options = '--noEmit --strict --module nodenext --target es2022 --lib es2022,dom --skipLibCheck use.ts';
  t.equal(shell(`"$1" ${options}`, join(projectRoot, 'node_modules/.bin/tsc')), '');
});

t.test('the manual page has every option', async (t) => {
  const page = shell('groff -man -ww -Tascii -P-cbou "$1" 2>&1', join(installed, manifest.man[0]));
  t.notMatch(page, /warning:/);
  for (const option of new Set(shell('dcl --help').match(/--[a-z-]+/g))) t.match(page, option);
});

t.test('bash completes options', async (t) => {
  const script = `source "$1"; shift; COMP_WORDS=(dcl "$@"); COMP_CWORD=$#; _dcl dcl; echo "\${COMPREPLY[*]}"`;
  const offers = (...words) => shell(script, join(installed, 'bin/completion.bash'), ...words).trim();
  t.equal(offers('--ch'), '--check');
  t.equal(offers('--check', '--format', 's'), 'sarif');
  t.equal(offers('hello.com', '--'), '');
});

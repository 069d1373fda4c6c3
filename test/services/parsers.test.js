import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { SourceText } from '../../src/toolchain/c/source-text.ts';
import { MessageCompiler } from '../../src/toolchain/message/compiler.ts';
import { LinkingWorkspace } from './workspace.js';

const shieldDeclarations = (text) => `${new SourceText(text, { hiddenMacros: new Set() }).edits}`;
const SEEDED = { seed: 7, numRuns: 300 };
const textOf = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 25 }).map((parts) => parts.join(''));

t.test('any message source gives messages or faults with a place', async (t) => {
  const source = textOf(
    ...'.FACILITY F,1\n|.SEVERITY ERROR\n|.BASE |.LITERAL |A|=|<|>|"|/FAO=|9|(|)|*|/|^X|!| |\n'.split('|'),
  );
  const isPlaced = (text) => {
    const records = text.split('\n');
    return new MessageCompiler(records).faults.every(({ line, column }) => column <= records[line - 1].length + 1);
  };
  t.doesNotThrow(() => fc.assert(fc.property(source, isPlaced), SEEDED));
});

t.test('only a declaration of a routine is kept from the macro', async (t) => {
  const declarations = [
    'extern int @();',
    'unsigned long other(int), @(void *);',
    '{ int\n@ (); }',
    '@(a) char *a; { }',
  ];
  const others = [
    'x = @(a);',
    'return @(a);',
    'if (x) @(a); else @(b);',
    '#define P(a) int @(a)',
    '/* int @(); */',
    'int n = @(a);',
  ];
  for (const form of declarations)
    t.equal(
      shieldDeclarations(form.replace('@', () => 'lib$len')),
      form.replace('@', () => '(lib$len)'),
    );
  for (const text of others.map((form) => form.replaceAll('@', () => 'lib$len')))
    t.equal(shieldDeclarations(text), text);
});

t.test(
  'objects of format 1 still link, and --check reads message sources',
  { skip: process.arch !== 'x64' },
  async (t) => {
    const work = new LinkingWorkspace(t, {
      'bad.msg': '.FACILITY A,1\n.SEVERITY ERROR\nX <x> /LOUD\n',
      'use.c': `#include <descrip.h>
      globalvalue SAMPLE_HELLO; extern sample_commands;
      int greet() { return lib$signal(SAMPLE_HELLO); }
      int main() { $DESCRIPTOR(line, "GREET"); cli$dcl_parse(&line, &sample_commands); return cli$dispatch(); }`,
    });
    for (const name of ['messages-1.obj', 'commands-1.obj'])
      copyFileSync(join(import.meta.dirname, 'samples', name), work.path(name));
    t.equal(
      await work.run('$ CC/NOWARNINGS USE\n$ LINK USE,MESSAGES-1,COMMANDS-1\n$ RUN USE\n'),
      '%SAMPLE-I-HELLO, hello\n',
    );
    t.match((await work.dcl(['--check', 'bad.msg'])).output, /bad.msg:3:8.*LOUD.*SYNTAX/);
  },
);

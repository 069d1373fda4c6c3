// Where the toolchain meets the host: odd files and names, missing tools, and images run without the shell.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { LinkingWorkspace } from '../services/workspace.js';
import { savedForms } from '../support/variants.js';

const HELLO = '#include <stdio.h>\nint main(void) { puts("hello"); }\n';

function bytes(text) {
  return Buffer.from(text, 'latin1');
}

t.test('a file that is not what it should be is named for what it is, and no output is left', async (t) => {
  const work = new LinkingWorkspace(t, { 'hello.c': HELLO });
  await work.run('$ CC HELLO\n$ LIBRARY/CREATE WHOLE HELLO\n$ LINK HELLO');
  const object = work.read('hello.obj', 'latin1');
  const itanium = bytes(object);
  itanium[7] = 13;
  itanium.writeUInt16LE(50, 18);
  const files = {
    'cut.obj': [bytes(object.slice(0, 700)), 'an ELF file that is truncated or damaged'],
    'empty.obj': ['', 'empty'],
    'words.obj': ['INPUT(hello.obj)\n', 'a text file'],
    'vax.obj': [bytes('\x30\0\0\0\0\0\x08\x05HELLO\x04V1.0'), 'an OpenVMS VAX object'],
    'alpha.obj': [bytes('\x50\0\x08\0\x50\0\0\0\x02\0\0\0\0\0\0\0'), 'an OpenVMS Alpha object'],
    'i64.obj': [itanium, 'an OpenVMS I64 object'],
    'image.obj': [bytes(work.read('hello.exe', 'latin1')), 'an executable image'],
    'cut.olb/library': [bytes(work.read('whole.olb', 'latin1').slice(0, -200)), 'an object library that is truncated'],
  };
  for (const [name, [content]] of Object.entries(files)) work.write(name.split('/')[0], content);
  work.write('short.exe', bytes(work.read('hello.exe', 'latin1').slice(0, 9000)));
  const links = Object.keys(files).map((name) => `$ LINK/MAP/EXECUTABLE=OUT HELLO,${name}`);
  const output = await work.run(
    ['$ SET NOON', ...links, '$ RUN SHORT', '$ COPY HELLO.C .EXE', '$ RUN HELLO'].join('\n'),
  );
  const expected = [...Object.values(files).map(([, words]) => words), 'an ELF file that is truncated', 'a text file'];
  t.match(
    [...output.matchAll(/file is (.*)/g)].map((match) => match[1]),
    expected,
  );
  t.same(
    work.list().filter((name) => /^out|\.map$|draft/.test(name)),
    [],
  );
});

t.test('no file name becomes an option, and a source compiles however it was saved', async (t) => {
  const part = (name) => `int ${name}(void) { return __LINE__; }\n`;
  const work = new LinkingWorkspace(t, {
    '-o main.c':
      '#include <stdio.h>\nint a(void), b(void), c(void);\nint main(void) { printf("%d", a() + b() + c()); }\n',
    "@it's, \\odd/wide.c": Buffer.from(`\ufeff\r\n${part('a')}`, 'utf16le'),
    'café.c': `\r\n${part('b').replace('\n', '\r\n')}\x1a`,
    'records.c': bytes(`\0\0\x20\0${part('c').trim()}`),
    'list.opt': Buffer.from('\ufeffRECORDS\r\n', 'utf16le'),
  });
  const output = await work.run(`$ CC "./-o main.c","./café.c",RECORDS
$ CC/OBJECT="./@it's, \\odd/" "./@it's, \\odd/wide.c"
$ LINK/MAP/EXECUTABLE=SUM "./-o main.obj","./café.obj",LIST/OPTIONS,"./@it's, \\odd/wide.obj"
$ RUN SUM`);
  t.equal(output, '6');
  t.match(work.read('-o main.map'), /^ +WIDE +[\dA-F]{8} /m);
});

t.test('an image runs from the host, with its shareable images and a sensible exit code', async (t) => {
  const work = new LinkingWorkspace(t, {
    'code.c': '#include <stdlib.h>\nint code(char *text) { return *text == 70 ? EXIT_FAILURE : atoi(text); }\n',
    'main.c': 'int code(char *);\nint main(int count, char **words) { return code(words[1]); }\n',
  });
  await work.run(
    '$ CC CODE,MAIN\n$ LINK/SHARE CODE,SYS$INPUT/OPT\nUNIVERSAL=CODE\n$ LINK MAIN,SYS$INPUT/OPT\nCODE/SHARE',
  );
  const run = (...args) => spawnSync(work.path('main.exe'), args, { encoding: 'latin1' });
  t.same(
    ['0', '1', '3', '256', 'F', '44'].map((word) => run(word).status),
    [0, 0, 0, 1, 2, 4],
  );
  t.match(run(), { signal: 'SIGSEGV', stderr: /^%SYSTEM-F-ACCVIO, access violation/ });
});

t.test('a missing program is named with its package', async (t) => {
  const work = new LinkingWorkspace(t, { 'hello.c': HELLO, 'hello.for': '      END\n' });
  const withOnly = (programs, procedure) => {
    const folder = work.path(programs.join('-'));
    mkdirSync(folder);
    symlinkSync(process.execPath, `${folder}/node`);
    for (const name of programs) symlinkSync(`/usr/bin/${name}`, `${folder}/${name}`);
    return work.run(`$ SET NOON\n${procedure}`, { env: { PATH: folder } });
  };
  const missing = (program, name = program) =>
    `%TOOL-F-MISSING, the host program ${program} was not found - install the package ${name}\n`;
  await work.run('$ CC HELLO\n$ LINK HELLO');
  t.equal(
    await withOnly(['sh'], '$ CC HELLO\n$ CXX HELLO\n$ FORTRAN HELLO\n$ LINK HELLO'),
    ['gcc', 'g++', 'gfortran', 'gcc'].map((name) => missing(name)).join(''),
  );
  t.equal(
    await withOnly(['sh', 'gcc'], '$ CC HELLO\n$ LINK HELLO'),
    missing('as', 'binutils') + missing('ld', 'binutils'),
  );
});

t.test('every kind of source gives the same object and map, however it was saved', async (t) => {
  const sources = {
    'a.c': '#include "b.h"\nint line = __LINE__ + \\\n B;\n',
    'b.h': '#define B 1\n',
    'c.for': "      SUBROUTINE C\n\tINCLUDE 'D'\n      END\n",
    'd.for': '      COMMON /BLOCK/ N(3)\n',
    'e.msg': '.FACILITY KILN,77\n.SEVERITY ERROR\nHOT <too hot>\n',
    'f.opt': 'A,C,-\n E ! the messages\nUNIVERSAL=LINE,KILN_HOT\n',
  };
  const forms = Object.keys(savedForms(''));
  const work = new LinkingWorkspace(t, sources);
  for (const [name, text] of Object.entries(sources))
    for (const [index, form] of forms.entries())
      work.write(`${index}/${index % 2 ? `${name.toUpperCase()};3` : name}`, savedForms(text)[form]);
  const build = '$ CC A\n$ FORTRAN C\n$ MESSAGE E\n$ LINK/SHAREABLE=NL:/MAP F/OPTIONS\n';
  t.equal(
    await work.run(build + forms.map((_, index) => `$ SET DEFAULT [${index ? '-' : ''}.${index}]\n${build}`).join('')),
    '',
  );
  const symbols = (map) => work.read(map).match(/\b(LINE|BLOCK|KILN_HOT) +[\dA-F]{8}\S*/g);
  t.ok(symbols('f.map').length >= 3);
  for (const [index, form] of forms.entries()) t.same(symbols(`${index}/f.map`), symbols('f.map'), form);
});

t.test('folders with spaces, dots and accents, and a foreign locale, change nothing', async (t) => {
  const odd = 'mes données v1.2';
  const work = new LinkingWorkspace(t, {
    [`${odd}/part.f90`]: 'module shared\n integer :: n = 4\nend module\n',
    [`${odd}/Main.C`]: '#include "zero.h"\nint main(void) { return ghost() / ZERO; }\n',
    [`${odd}/zero.h`]: '#define ZERO 0\n',
  });
  symlinkSync(work.env.DCL_HOME, work.path(`${odd}/state`));
  const [HOME, TMPDIR, DCL_HOME] = [odd, odd, `${odd}/state`].map((name) => work.path(name));
  const env = { HOME, TMPDIR, DCL_HOME, LANG: 'C.utf8', LC_ALL: 'C.utf8', LANGUAGE: 'fr', TZ: 'Pacific/Chatham' };
  const output = await work.run(
    '$ SET NOON\n$ SET DEFAULT SYS$LOGIN\n$ CC MAIN\n$ FORTRAN PART\n$ LINK/MAP MAIN,PART\n$ RUN MAIN',
    { env },
  );
  t.same(output.match(/(?<=^%\w+-.-)\w+/gm), [
    ...['IMPLICITFUNC', 'INTDIVZERO', 'COMPWARN', 'NUDFSYMS', 'UDFSYM', 'USEUNDEF'],
    ...['CALLUNDEFSYM', 'TRACEBACK', 'END'],
  ]);
  t.match(output, /^MAIN +MAIN +main +2 /m);
  t.match(work.read(`${odd}/main.map`), /^ +SHARED +[\dA-F]{8} /m, "the host linker's map was understood");
});

t.test('files of the first format still link and run', { skip: process.arch !== 'x64' }, async (t) => {
  const names = ['format1.obj', 'format1.olb', 'format1.exe'];
  const sample = (name) => readFileSync(join(import.meta.dirname, 'samples', name));
  const work = new LinkingWorkspace(t, Object.fromEntries(names.map((name) => [name, sample(name)])));
  const output = await work.run(`$ LINK/EXECUTABLE=OLD/MAP FORMAT1,FORMAT1/LIBRARY,SYS$INPUT/OPTIONS
FORMAT1/SHAREABLE
$ DEFINE FORMAT1 SYS$DISK:[]FORMAT1.EXE
$ RUN OLD`);
  t.equal(output, '7\n');
  t.match(work.read('format1.map'), /^SAMPLE +V3\.1 /m);
});

// Whatever MACRO is given, it reports faults of its own, or writes C that gcc takes.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { Assembler } from '../../../src/toolchain/macro/assemble/assembler.ts';
import { Faults } from '../../../src/toolchain/macro/faults.ts';
import { Program } from '../../../src/toolchain/macro/generate/program.ts';
import { OPCODES } from '../../../src/toolchain/macro/opcodes.ts';
import { parseCases } from '../../support/cases.js';
import { projectRoot } from '../../support/workspace.js';

const SEED = Number(process.env.SEED ?? 26);
const ROUNDS = Number(process.env.ROUNDS ?? 1);

function translate(text) {
  const source = { name: 't.mar', text, isClean: false };
  const faults = new Faults();
  const module = new Assembler([source], { add() {}, find() {} }, faults).assemble();
  const c = faults.hasErrors ? undefined : new Program(module, faults, { source, line: 0 }).write();
  return { module, c: faults.hasErrors ? undefined : c, idents: faults.all.map(({ fault }) => fault.ident) };
}

function complaintsOfGcc(c) {
  const header = join(projectRoot, 'src/services/syslib/services/macro/vax.h');
  const options = ['-m32', '-fPIC', '-w', '-include', header, '-c', '-o', '/dev/null', '-x', 'c', '-'];
  return spawnSync('gcc', options, { input: Buffer.from(c, 'latin1'), encoding: 'latin1' }).stderr;
}

t.test('a damaged source gets messages, and never a crash', async (t) => {
  const samples = parseCases(readFileSync(join(projectRoot, 'test/cases/macro.cases'), 'utf8'))
    .flatMap(({ sections }) => sections)
    .filter(({ name }) => name.endsWith('.mar'));
  const pieces = [
    ...`<>()[]#@^,;:='"\\/-+%?$. \n`,
    '.ENDM',
    '.IF ',
    '.IRP ',
    '%LENGTH(',
    'SP',
    '^M<',
    'constructor',
    '1.5',
  ];
  const edit = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...pieces));
  const damage = (text, [place, size, piece]) =>
    text.slice(0, place % text.length) + piece + text.slice((place % text.length) + size);
  const property = fc.property(fc.constantFrom(...samples), fc.array(edit, { maxLength: 4 }), ({ text }, edits) => {
    const { c, idents } = translate(edits.reduce(damage, text));
    return c !== undefined || idents.length > 0;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: SEED, numRuns: 60 * ROUNDS }));
});

t.test('every instruction compiles, with any modes that it allows', async (t) => {
  const modes =
    'R3 AP SP R20 (R1) -(SP) (R2)+ @(R2)+ 4(AP) @DATA(R1)[R2] #5 #1.5 #OUTER*2 @#OUTER G^OUTER DATA 10$'.split(' ');
  const operands = fc.array(fc.constantFrom(...modes), { minLength: 6, maxLength: 6 });
  const tries = fc.sample(operands, { seed: SEED, numRuns: 2000 });
  const routines = [...OPCODES.values()].map(({ name, specifiers }, number) => {
    for (let attempt = number; attempt < tries.length; attempt++) {
      const given = specifiers.map(({ access }, place) => (access === 'b' ? '10$' : tries[attempt][place]));
      const text = `.ENTRY E${number},0\n${name} ${given}\n10$: RET\n`;
      if (translate(`DATA: .BLKO\n${text}`).c) return text;
    }
    return `.ERROR ;${name}\n`;
  });
  const { c, idents } = translate(`DATA: .BLKO\n${routines.join('')}`);
  t.same(idents, []);
  t.equal(complaintsOfGcc(c), '');
});

t.test('odd names and strings stay names and strings', async (t) => {
  const { c } = translate(String.raw`.PSECT .TEXT
$A.B:: .ASCII |"); int x = /* \|
_LP64: .ADDRESS $ONE,.TWO,VAX_C,ODD.ROUTINE
EAX:: .WORD $ONE
.ENTRY VAX_C,0
.ENTRY ODD.ROUTINE,0
DCL_VAX_H: CALLS #0,$ONE
RET`);
  t.equal(complaintsOfGcc(c), '');
});

t.test('the macro language', async (t) => {
  const valueOfX = (text) => translate(text).module.symbols.get('X').value.offset;
  for (const [text, value] of [
    ['X = 1+2*3@1', 18],
    ['X = ^X<10+0A>!^B1\\^O3', 24],
    ['X = ^A/;-/', 0x2d3b],
    ['X = ^C^M<R0,R2,IV>', ~0x4005],
    ['.MACRO M A,B=5,C\n.NARG N\nX = A*B+N\n.ENDM\nM 2,C=1', 11],
    [".MACRO M A,B\nA''B = 7\n.ENDM\nV = 3\nM Y,\\V\nX = Y3", 7],
    ['X = 0\n.IRP V,<1,<2+3>,4>\nX = X*10+<V>\n.ENDR', 154],
    ['X = 0\n.REPEAT 9\nX = X+1\n.IIF EQ X-4, .MEXIT\n.ENDR', 4],
    ['X = %LOCATE(<D>,<ABCDE>)*%LENGTH(<A,B>)+%EXTRACT(1,2,12345)', 32],
    ['.IF DF NONE\n.IF EQ NONE\n.IFF\nX = 1\n.ENDC\n.IFF\nX = 2\n.ENDC', 2],
    ['.NTYPE X,-(R3)[R4]', 0x7344],
    ['$DEFINI S\n$DEF A,.BLKW,3\n$DEF X,.BLKL\n$DEFEND S', 6],
    ['_VIELD F,2,<A,<B,3,M>>\nX = F_M_B', 56],
    ['$DSCDEF\nX = DSC$A_POINTER', 4],
    ['$QIODEF\nX = QIO$_P1', 28],
  ]) {
    t.equal(valueOfX(text), value, text);
  }
});

t.test('what would never end is refused', async (t) => {
  for (const [text, ident] of [
    ['.MACRO M\nM\n.ENDM\nM', 'TOOBIG'],
    ['.MACRO M A\nM A+A\n.ENDM\nM 1', 'TOOBIG'],
    ['.REPEAT 2000000000\n.ENDR', 'TOOBIG'],
    ['.LONG 1[2000000000]', 'TOOBIG'],
    ['.BLKO 2000000000', 'TOOBIG'],
    ['A = B\nB = C\nC = A\n.LONG A', 'EXPOVR32'],
    [`.LONG ${'<'.repeat(16_000)}`, 'EXPOVR32'],
    [`.LONG ${'1'.repeat(100_000)}`, 'LINTOOLONG'],
  ]) {
    t.same(translate(text).idents, [ident], text.slice(0, 30));
  }
});

// Damaged Fortran, given to the lexer, the grammar and the translator. Nothing is compiled or run.
import t from 'tap';
import { UnitReader } from '../../src/toolchain/fortran/parse/units.ts';
import { Program } from '../../src/toolchain/fortran/translate/program.ts';
import { damaged } from '../support/faults.js';

const SOURCE = `\tOPTIONS /EXTEND_SOURCE
\tINTEGER*2 FUNCTION TALLY(S, B, *)
\tIMPLICIT LOGICAL*1 (L), CHARACTER*(4) (C)
\tPARAMETER ESC = "33, MASK = '7F'X
\tPARAMETER (N = 2**3, CSI = CHAR(ESC)//'[')
\tSTRUCTURE /ITEM/
\t  UNION
\t    MAP
\t      INTEGER*2 SIZE /4/, %FILL(2)
\t    END MAP
\t  END UNION
\tEND STRUCTURE
\tRECORD /ITEM/ R(0:N)
\tCHARACTER*(*) S
\tBYTE B(*), T(3) /2*1H!, 'a'/
\tCOMMON /X/ K(2,2) // Y
\tEQUIVALENCE (K(3), J)
\tNAMELIST /G/ J
\tDATA ((K(I,M), I=1,2), M=1,2) /3*0, -1/
\tF(X) = X * 2
\tDO 10 I = 1, N
10\tIF (.NOT. L .AND. B(I) .EQ. '?') CALL P(%VAL(R(I).SIZE),, %DESCR(T), &20)
\tOPEN (1, NAME=S, KEY=(1:4:CHARACTER), SHARED, ERR=20)
\tREAD (1'J, 30, END=20) M, (B(I), I=1,M),
\t1 S(1:2)
30\tFORMAT (Q, <M>A1, 3HA,B, $)
20\tTALLY = IIAND(J, MASK) + F(1)
\tEND
`;

function translated(text, isVms) {
  const reader = new UnitReader({ isFixed: true, margin: 72 }, () => undefined);
  reader.read({ name: 'T', text });
  reader.finish();
  const settings = { isVms, pointerSize: isVms ? 4 : 8, integerSize: 4, realSize: 4, carriageControl: '' };
  const program = new Program(reader.units, settings);
  return { output: program.translate(), faults: [...reader.faults, ...program.faults] };
}

t.test('the sound source has no fault', async (t) => {
  t.same(translated(SOURCE, true).faults, []);
  t.same(translated(SOURCE, false).faults, []);
});

t.test('each fault and each statement of a damaged source has one of its lines', async (t) => {
  const strays = damaged([SOURCE], { count: 120 }).filter((text, index) => {
    const { output, faults } = translated(text, index % 2 === 0);
    const marked = [...output.matchAll(/^# (\d+) /gm)].map(([, line]) => Number(line));
    const lines = [...marked, ...faults.map(({ place }) => place?.line)];
    return !lines.every((line) => line >= 1 && line <= text.split('\n').length);
  });
  t.same(strays, []);
});

t.test('a fault on a continuation line is reported there', async (t) => {
  const [{ ident, place }] = translated('      K = 1 +\n     1  2 ) 3\n      END\n', false).faults;
  t.same([ident, place.line, place.column], ['SYNTAX', 2, 11]);
});

t.test('nesting past all reason is an error', async (t) => {
  const { faults } = translated(`      K =\n${'     1((((((((((\n'.repeat(2000)}      END\n`, false);
  t.equal(faults[0].ident, 'TOOCOMPLEX');
});

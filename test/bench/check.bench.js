// dcl --check over procedures in which no two commands are the same.
import { dclPath } from '../support/workspace.js';
import { report, timeSideBySide } from './measure.js';

export const stanza = (n) => `$!
$! Step ${n}
$ step_${n}:
$ name = F$PARSE(P1, ".D${n}",, "NAME") + "_${n}"
$ IF F$SEARCH(name) .EQS. "" .OR. count .GT. ${n}
$ THEN
$   WRITE SYS$OUTPUT "Step ${n}: no ''name'"
$   GOTO step_${n}
$ ENDIF
$ COPY/LOG 'name'.DAT [.SAVE${n}]
`;

export default function bench(work, scale) {
  const files = 1000 * scale;
  for (let file = 0; file < files; file++) {
    work.write(`tree/p${file}.com`, Array.from({ length: 40 }, (_, n) => stanza(file * 40 + n)).join(''));
  }
  const lines = files * 400;
  report(
    `${lines} lines`,
    ...timeSideBySide(work, [[dclPath, '--check', 'tree']]),
    lines / 100,
    'the goal',
    '100,000 lines a second',
  );
}

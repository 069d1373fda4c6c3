// What one line costs in a loop, for the kinds that real procedures use most. Values differ in every round.
import { dclPath } from '../support/workspace.js';
import { cpuTime } from './measure.js';

/** Lines that stay within DCL. `i` counts the rounds, `file` is a whole specification, and `out` is an open file. */
const WITHIN_DCL = {
  assignment: 'x = i * 2 + 1',
  'string assignment': `x := item 'i'`,
  'IF ... THEN GOTO': 'IF text .EQS. "" THEN GOTO again',
  'block IF': 'IF i .AND. 1\n$ THEN\n$ x = 1\n$ ELSE\n$ x = 2\n$ ENDIF',
  'GOSUB and RETURN': 'GOSUB nothing',
  'CALL and EXIT': `CALL routine 'i' "''text'"`,
  'ON and SET NOON': 'ON ERROR THEN GOTO again\n$ SET NOON',
  WRITE: `WRITE out "line ''i' of ", text`,
  'a verb by a symbol': `say "line ''i'"`,
  'DEFINE and DEASSIGN': `DEFINE/NOLOG place 'file'\n$ DEASSIGN place`,
  'DELETE/SYMBOL': `x'i' = 1\n$ DELETE/SYMBOL x'i'`,
  'SET MESSAGE and F$VERIFY': 'SET MESSAGE/FACILITY/TEXT\n$ x = F$VERIFY(0)',
  F$EDIT: 'x = F$EDIT(text + file, "TRIM,COMPRESS,UPCASE")',
  'F$EXTRACT and F$LOCATE': 'x = F$EXTRACT(0, F$LOCATE("]", file), file)',
  'F$ELEMENT and F$TYPE': 'IF F$TYPE(text) .NES. "" THEN x = F$ELEMENT(1, " ", text)',
  F$FAO: 'x = F$FAO("!AS !5UL", text, i)',
  'F$GETSYI and F$GETJPI': 'x = F$GETSYI("ARCH_NAME") + F$GETJPI("", "PID")',
  F$CVTIME: 'x = F$CVTIME(F$TIME(), "COMPARISON", "DATE")',
};

/** Lines that have to ask the host. */
const WITH_HOST = {
  F$TRNLNM: 'x = F$TRNLNM("SYS$LOGIN")',
  F$PARSE: 'x = F$PARSE(file, ".DAT")',
  F$SEARCH: 'x = F$SEARCH("DATA.TXT")',
  F$ENVIRONMENT: 'x = F$ENVIRONMENT("DEFAULT") + F$ENVIRONMENT("PROCEDURE")',
  F$FILE_ATTRIBUTES: 'x = F$FILE_ATTRIBUTES("DATA.TXT", "RDT")',
  'SET DEFAULT, twice': `SET DEFAULT [.SUB]\n$ SET DEFAULT 'home'`,
  '@': `@inner 'i'`,
  'OPEN, READ and CLOSE': 'OPEN in DATA.TXT\n$ READ in x\n$ CLOSE in',
  TYPE: 'TYPE/OUTPUT=NL: DATA.TXT',
  PURGE: 'PURGE DATA.TXT',
};

const MAKING_FILES = {
  'OPEN/WRITE, CLOSE and DELETE': `OPEN/WRITE new [.SUB]N'i'.TMP\n$ CLOSE new\n$ DELETE [.SUB]N'i'.TMP;*`,
  'COPY and DELETE': `COPY DATA.TXT [.SUB]N'i'.TMP\n$ DELETE [.SUB]N'i'.TMP;*`,
};

const loopOver = (line) => `$ i = 0
$ text = "some words of text"
$ home = F$ENVIRONMENT("DEFAULT")
$ OPEN/WRITE out NL:
$ say := WRITE out
$ again: file = "SYS$DISK:[.SUB]PART''i'.TXT"
$ ${line}
$ i = i + 1
$ IF i .LT. P1 THEN GOTO again
$ EXIT 1
$ nothing: RETURN
$ routine: SUBROUTINE
$ EXIT 1
$ ENDSUBROUTINE
`;

export default function bench(work, scale) {
  work.write('data.txt', 'one line\n');
  work.write('inner.com', '$ EXIT 1\n');
  work.write('sub/other.txt', '');
  const timeOf = (line, rounds) => {
    work.write('loop.com', loopOver(line));
    return cpuTime(work, [dclPath, 'loop.com', `${rounds}`]);
  };
  for (const [lines, rounds] of [
    [WITHIN_DCL, 200_000 * scale],
    [WITH_HOST, 20_000 * scale],
    [MAKING_FILES, 2000 * scale],
  ]) {
    const bareLoop = timeOf('!', rounds);
    for (const [name, line] of Object.entries(lines)) {
      const microseconds = (Math.max(timeOf(line, rounds) - bareLoop, 0) * 1000) / rounds;
      console.log(`${name.padEnd(34)}${microseconds.toFixed(1).padStart(6)} µs of CPU time`);
    }
  }
}

// Loops in DCL beside the same loops in dash, and start-up beside bare Node. All are CPU times.
import assert from 'node:assert/strict';
import { dclPath } from '../support/workspace.js';
import { cpuTime, peakMemory, report, reportMemory, timeOnce } from './measure.js';

const WORKLOADS = {
  arithmetic: {
    goal: 15,
    rounds: 1_000_000,
    dcl: `$ rounds = F$INTEGER(P1)
$ seed = 7
$ odd = 0
$ again:
$   seed = seed * 75 + 74
$   seed = seed - (seed / 65537) * 65537
$   IF (seed .AND. 1) .EQ. 1 THEN odd = odd + 1
$   rounds = rounds - 1
$   IF rounds .GT. 0 THEN GOTO again
$ WRITE SYS$OUTPUT odd`,
    sh: `rounds=$1 seed=7 odd=0
while [ $rounds -gt 0 ]; do
  seed=$((seed * 75 + 74))
  seed=$((seed - (seed / 65537) * 65537))
  if [ $((seed & 1)) -eq 1 ]; then odd=$((odd + 1)); fi
  rounds=$((rounds - 1))
done
echo $odd`,
  },
  substitution: {
    goal: 15,
    rounds: 1_000_000,
    dcl: `$ round = 0
$ total = 0
$ again:
$   slot = round .AND. 255
$   shelf'slot' = "box ''round' in slot ''slot'"
$   GOSUB weigh
$   round = round + 1
$   IF round .LT. P1 THEN GOTO again
$ WRITE SYS$OUTPUT total
$ EXIT
$ weigh: total = total + F$LENGTH(shelf'slot')
$ RETURN`,
    sh: `weigh() { eval "total=\\$((total + \\\${#shelf$slot}))"; }
round=0 total=0
while [ $round -lt $1 ]; do
  slot=$((round & 255))
  eval "shelf$slot=\\"box $round in slot $slot\\""
  weigh
  round=$((round + 1))
done
echo $total`,
  },
  records: {
    goal: 30,
    rounds: 200_000,
    dcl: `$ count = 0
$ OPEN/WRITE parts PARTS.TMP
$ put: WRITE parts "part", count, ";steel;", count * 3, ";in stock"
$ count = count + 1
$ IF count .LT. P1 THEN GOTO put
$ CLOSE parts
$ total = 0
$ OPEN parts PARTS.TMP
$ get: READ/END_OF_FILE=done parts record
$ total = total + F$LENGTH(F$ELEMENT(0, ";", record)) + F$LENGTH(F$ELEMENT(2, ";", record))
$ GOTO get
$ done: CLOSE parts
$ DELETE PARTS.TMP;*
$ WRITE SYS$OUTPUT total`,
    sh: `count=0 total=0
while [ $count -lt $1 ]; do
  echo "part$count;steel;$((count * 3));in stock"
  count=$((count + 1))
done > parts.tmp
while IFS=';' read -r part metal price state; do total=$((total + \${#part} + \${#price})); done < parts.tmp
rm parts.tmp
echo $total`,
  },
  calls: {
    goal: 5,
    rounds: 1_000_000,
    dcl: `$ round = 0
$ total == 0
$ again: CALL weigh 'round' 9 "box ''round'"
$ round = round + 1
$ IF round .LT. P1 THEN GOTO again
$ WRITE SYS$OUTPUT total
$ EXIT
$ weigh: SUBROUTINE
$   IF P1 .GT. P2 THEN total == total + F$LENGTH(P3)
$ ENDSUBROUTINE`,
    sh: `weigh() { if [ $1 -gt $2 ]; then total=$((total + \${#3})); fi; }
round=0 total=0
while [ $round -lt $1 ]; do
  weigh $round 9 "box $round"
  round=$((round + 1))
done
echo $total`,
  },
  commands: {
    goal: 1,
    rounds: 100_000,
    dcl: `$ round = 0
$ total == 0
$ again: DEFINE/NOLOG shelf box'round'.txt
$ @weigh 'round'
$ DEASSIGN shelf
$ round = round + 1
$ IF round .LT. P1 THEN GOTO again
$ WRITE SYS$OUTPUT total`,
    sh: `weigh() { . ./weigh.sh; }
round=0 total=0
while [ $round -lt $1 ]; do
  export SHELF=box$round.txt
  weigh $round
  unset SHELF
  round=$((round + 1))
done
echo $total`,
  },
};

export default function bench(work, scale) {
  work.write('empty.js', '');
  work.write('weigh.com', '$ total == total + F$LENGTH(F$PARSE(F$TRNLNM("SHELF"),,,"NAME") + P1)\n');
  work.write('weigh.sh', `name=\${SHELF%.*}$1; total=$((total + \${#name}))\n`);
  const startUp = (command) => cpuTime(work, command, { runs: 21 });
  report('start-up', startUp([dclPath, '-c', 'EXIT']), startUp(['node', 'empty.js']), 'node', 'within 1.3 times');

  for (const [name, { goal, rounds, dcl, sh }] of Object.entries(WORKLOADS)) {
    work.write('work.com', dcl);
    work.write('work.sh', sh);
    const twins = (rounds) => [
      [dclPath, 'work.com', `${rounds}`],
      ['dash', 'work.sh', `${rounds}`],
    ];
    assert.equal(...twins(5000).map((command) => timeOnce(work, command).output));
    const commands = twins(rounds * scale);
    const times = commands.map((command) => cpuTime(work, command, { runs: 2 }));
    report(name, ...times, 'dash', goal === 1 ? 'as fast' : `${goal} times faster`);
    reportMemory(`${name}, memory`, peakMemory(work, commands[0]), 'under 150 MB');
  }
}

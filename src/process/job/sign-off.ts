/** What a process prints when it logs out. */
import { formatDelta, formatTime, now } from '../../system/time.ts';
import { userName } from '../identity.ts';
import { blocks } from '../information/items.ts';
import { ownEntry } from '../information/process-table.ts';
import type { Process } from '../process.ts';

export function signOff(process: Process, isFull: boolean): void {
  const who = process.parent ? `Process ${process.name}` : userName().padEnd(12);
  const how = process.mode === 'INTERACTIVE' || process.parent ? 'logged out' : 'job terminated';
  process.hasSignedOff = true;
  process.print(`  ${who} ${how} at ${formatTime(now())}`);
  if (isFull) for (const line of accounts(process)) process.print(line);
}

/** The host's figures are for the whole job, with the programs that it has run. */
function accounts(process: Process): string[] {
  const { facts } = ownEntry(process);
  const row = (left: string, first: number | string, right: string, second: number | string): string =>
    `  ${left}${`${first}`.padStart(38 - left.length)}      ${right}${`${second}`.padStart(33 - right.length)}`;
  return [
    '',
    '  Accounting information:',
    row('Buffered I/O count:', facts.io?.buffered ?? 0, 'Peak working set size:', blocks(facts.memory('VmHWM'))),
    row('Direct I/O count:', facts.io?.direct ?? 0, 'Peak virtual size:', blocks(facts.memory('VmPeak'))),
    row('Page faults:', facts.pageFaults, 'Mounted volumes:', 0),
    row('Charged CPU time:', formatDelta(facts.cpuTime), 'Elapsed time:', formatDelta(Date.now() - process.loginTime)),
  ];
}

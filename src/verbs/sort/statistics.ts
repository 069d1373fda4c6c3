/** The display of /STATISTICS. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { formatClock } from '../../system/time.ts';
import type { Usage } from '../../utility/report.ts';
import type { Tally } from './batch.ts';

/** How the work went. Sizes are in bytes. */
export interface Effort {
  memoryAllowed: number;
  memoryUsed: number;
  /** The most records that were in memory at once. */
  treeSize: number;
  runs: number;
  workFileSize: number;
}

export function statisticsLines(
  tally: Tally,
  output: { count: number; longest: number | undefined },
  effort: Effort,
  usage: Usage,
): string[] {
  const pagelets = (bytes: number): number => Math.ceil(bytes / BLOCK_SIZE);
  const cell = (label: string, value: number | string, width: number): string =>
    `${label}: ${`${value}`.padStart(width - label.length - 2)}`;
  const rows: [string, number | string, string, number | string][] = [
    ['Records read', tally.read, 'Input record length', tally.longestRecord],
    ['Records sorted', tally.sorted, 'Internal length', tally.longestRecord + tally.longestKey],
    ['Records output', output.count, 'Output record length', output.longest ?? tally.longestRecord],
    ['Working set', pagelets(effort.memoryAllowed), 'Sort tree size', effort.treeSize],
    ['Virtual memory', pagelets(effort.memoryUsed), 'Number of initial runs', effort.runs],
    ['Direct I/O', usage.directIo, 'Maximum merge order', effort.runs],
    ['Buffered I/O', usage.bufferedIo, 'Number of merge passes', Math.min(effort.runs, 1)],
    ['Page faults', usage.pageFaults, 'Work file alloc', pagelets(effort.workFileSize)],
    ['Elapsed time', formatClock(usage.elapsedTime), 'Elapsed CPU', formatClock(usage.cpuTime)],
  ];
  const lines = rows.map(
    ([label, value, other, otherValue]) => cell(label, value, 25).padEnd(35) + cell(other, otherValue, 29),
  );
  return ['', `${' '.repeat(18)}OpenVMS Sort/Merge Statistics`, '', ...lines];
}

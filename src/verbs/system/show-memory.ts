/** SHOW MEMORY. */

import { showsBytes } from '../../process/preferences.ts';
import type { Utility } from '../../process/utility.ts';
import { hostPids } from '../../system/facts/host-process.ts';
import { maximumProcesses, memory, pageSize, swapFiles } from '../../system/facts/machine.ts';
import { formatTime, now } from '../../system/time.ts';
import { formatSize } from '../../system/units.ts';
import { cell, report } from './report.ts';

function row(label: string, ...values: (string | number)[]): string {
  return values.reduce<string>((line, value, index) => cell(line, value, 76 - 12 * (values.length - 1 - index)), label);
}

export const showMemory: Utility = report(function* (command, process) {
  const isAll = command.has('ALL') || !['PHYSICAL_PAGES', 'SLOTS', 'FILES'].some((name) => command.has(name));
  const inBytes = showsBytes(process, command.value('UNITS'));
  const unit = inBytes ? 'bytes' : 'pages';
  const amount = (bytes: number): string | number => (inBytes ? formatSize(bytes) : Math.floor(bytes / pageSize()));
  const { total, free, modified, kernel } = memory();
  const showsPhysical = isAll || command.has('PHYSICAL_PAGES');

  yield `              System Memory Resources on ${formatTime(now())}`;
  if (showsPhysical) {
    const used = Math.max(0, total - free - modified);
    yield '';
    yield row(`Physical Memory Usage (${unit}):`, 'Total', 'Free', 'In Use', 'Modified');
    yield row(`  Main Memory (${formatSize(total)})`, ...[total, free, used, modified].map(amount));
  }
  if (isAll || command.has('SLOTS')) {
    const slots = maximumProcesses();
    const taken = hostPids().length;
    yield '';
    yield row('Slot Usage (slots):', 'Total', 'Free', 'Resident', 'Swapped');
    yield row('  Process Entry Slots', slots, slots - taken, taken, 0);
  }
  if (isAll || command.has('FILES')) {
    yield '';
    yield row(`Paging File Usage (${unit}):`, 'Free', 'Reservable', 'Total');
    for (const file of swapFiles()) yield row(`  ${file.path}`, ...[file.free, file.free, file.total].map(amount));
  }
  if (showsPhysical) {
    yield '';
    yield `Of the physical pages in use, ${Math.floor(kernel / pageSize())} pages are permanently allocated to OpenVMS.`;
  }
});

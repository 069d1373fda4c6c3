/** START HEAP_ANALYZER and SHOW HEAP. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { evaluateInteger } from '../../engine/expressions/evaluate.ts';
import { parseAs } from '../../engine/expressions/syntax.ts';
import { type HeapBlock, type HeapSnapshot, heapSnapshot, startHeapAnalyzer } from '../../engine/heap/analyzer.ts';
import { hexAddress } from '../../engine/messages.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handler.ts';

function showTotals({ console }: Session, { totals, routines }: HeapSnapshot): void {
  const row = (routine: string, allocator: string, ...figures: (string | number)[]): void =>
    console.print(
      `${routine.padEnd(27)} ${allocator.padEnd(10)}${figures.map((each) => ` ${`${each}`.padStart(9)}`).join('')}`,
    );
  row('routine', 'allocator', 'calls', 'bytes', 'not freed', 'bytes');
  for (const each of routines)
    row(each.routine, each.allocator, each.allocations, each.bytes, each.blocksInUse, each.bytesInUse);
  console.print(
    '',
    `allocations: ${totals.allocations}, frees: ${totals.frees}, bytes in use: ${totals.bytes}, at most: ${totals.peak}`,
  );
}

async function showBlocks({ console, engine }: Session, blocks: readonly HeapBlock[], isFull: boolean): Promise<void> {
  for (const { address, size, trace } of blocks) {
    await engine.checkpoint();
    const heading = `block ${hexAddress(address)}, ${size} bytes, by ${trace.allocator}`;
    const caller = trace.calls.find(({ source }) => source)?.name ?? trace.routine;
    if (isFull) console.print(heading, ...trace.calls.map(({ name }) => `    called from ${name}`));
    else console.print(`${heading} from ${caller}`);
  }
}

export const HEAP: Handlers = {
  'START HEAP_ANALYZER': ({ debuggee }) => startHeapAnalyzer(debuggee),

  async 'SHOW HEAP'(session, command, text) {
    const { debuggee, settings } = session;
    const heap = await heapSnapshot(debuggee);
    for (const node of text ? parseAs('Values', text, settings.dialect) : []) {
      const address = await evaluateInteger(debuggee, node);
      const block = heap.blocks.findLast((each) => each.address <= address);
      if (!block || address >= block.address + Math.max(block.size, 1)) throw DEBUG.NOBLOCK.with(hexAddress(address));
      await showBlocks(session, [block], true);
    }
    if (text) return;
    if (!command.has('BLOCKS') && !command.has('FULL')) return showTotals(session, heap);
    await showBlocks(session, heap.blocks, command.has('FULL'));
    session.console.print(`blocks not freed: ${heap.blocks.length}`);
  },
};

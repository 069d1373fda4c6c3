/** What SORT and MERGE must know of their inputs before they can choose the form of their output. */

import { SORT } from '../../generated/messages/sort.ts';
import type { Interrupts } from '../../process/interrupts.ts';
import { RecordReader } from '../../rms/reader.ts';
import { rawSizeOf } from '../../rms/record-source.ts';
import { blaming } from '../../utility/report.ts';
import type { Input } from '../../utility/selection.ts';
import { hidesLineFeeds, nextBlock } from '../files/blocks.ts';

export interface Inputs {
  readonly list: readonly Input[];
  /** The size of the records, if all the files have fixed-length ones of that size without line ends. */
  readonly rawSize: number | undefined;
  /** Whether some record holds a line feed, as a binary field may. */
  readonly hasLineFeeds: boolean;
}

export async function surveyInputs(list: readonly Input[], interrupts: Interrupts): Promise<Inputs> {
  const sizes = new Set<number | undefined>();
  let hasLineFeeds = false;
  for (const input of list) {
    const file = input.entry?.status.isFile() ? input.entry : undefined;
    await blaming(SORT.READERR, input, async () => {
      hasLineFeeds ||= file !== undefined && (await holdsLineFeed(input, interrupts));
      sizes.add(file && rawSizeOf(file));
    });
  }
  return { list, rawSize: sizes.size === 1 ? [...sizes][0] : undefined, hasLineFeeds };
}

async function holdsLineFeed(input: Input, interrupts: Interrupts): Promise<boolean> {
  const records = input.open(SORT.OPENIN);
  try {
    while (records instanceof RecordReader && !records.hasLines) {
      const block = await nextBlock(records);
      if (block === null) break;
      if (hidesLineFeeds(block)) return true;
      await interrupts.checkpoint();
    }
    return false;
  } finally {
    records.close();
  }
}

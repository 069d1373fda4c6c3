/** What SORT and MERGE must know of their inputs before they can choose the form of their output. */

import { SORT } from '../../generated/messages/sort.ts';
import type { Interrupts } from '../../process/interrupts.ts';
import { hidesLineFeeds, nextBlock } from '../../rms/blocks.ts';
import { isRecordStream, type RecordStream } from '../../rms/stream.ts';
import { blaming } from '../../utility/report.ts';
import type { Input } from '../../utility/selection.ts';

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
    const records = input.entry?.status.isFile() ? input.open(SORT.OPENIN) : undefined;
    const file = records && isRecordStream(records) ? records : undefined;
    try {
      sizes.add(file?.framing?.name === 'FIXED' ? file.framing.size : undefined);
      if (file) hasLineFeeds ||= await blaming(SORT.READERR, input, () => holdsLineFeed(file, interrupts));
    } finally {
      file?.close();
    }
  }
  return { list, rawSize: sizes.size === 1 ? [...sizes][0] : undefined, hasLineFeeds };
}

async function holdsLineFeed(records: RecordStream, interrupts: Interrupts): Promise<boolean> {
  if (!records.isKeyed && !records.framing) return false;
  for (let block = await nextBlock(records); block !== null; block = await nextBlock(records)) {
    if (hidesLineFeeds(block)) return true;
    await interrupts.checkpoint();
  }
  return false;
}

/**
 * Records in blocks: strings in which each ends with a line feed. A record of a keyed file or of fixed length may hold
 * that byte itself. In a block it is then a character beyond the bytes, which becomes a line feed again when written.
 */
import { RecordStream } from '../../rms/keyed/stream.ts';
import { RecordReader } from '../../rms/reader.ts';
import { type RecordInput, type RecordOutput, readBlock, type Waitable } from '../../system/streams.ts';

const INNER_LINE_FEED = '\u010a';

export function hideLineFeeds(record: string): string {
  return record.replaceAll('\n', INNER_LINE_FEED);
}

export function restoreLineFeeds(record: string): string {
  return hidesLineFeeds(record) ? record.replaceAll(INNER_LINE_FEED, '\n') : record;
}

export function hidesLineFeeds(block: string): boolean {
  return block.includes(INNER_LINE_FEED);
}

export function recordsIn(block: string): string[] {
  const records = block.slice(0, -1).split('\n');
  return hidesLineFeeds(block) ? records.map(restoreLineFeeds) : records;
}

/** Null at the end. */
export function nextBlock(records: RecordInput): Waitable<string | null> {
  return records instanceof RecordReader ? records.readBlock(INNER_LINE_FEED) : readBlock(records);
}

/** It closes the input however the loop ends. */
export async function* blocksOf(records: RecordInput): AsyncGenerator<string> {
  try {
    for (let block = await nextBlock(records); block !== null; block = await nextBlock(records)) yield block;
  } finally {
    records.close();
  }
}

export function writeBlock(output: RecordOutput, block: string): void {
  const putEach = (): void => {
    for (const record of recordsIn(block)) output.put(record);
  };
  if (!hidesLineFeeds(block)) output.write(block);
  else if (output instanceof RecordStream) output.file.change(putEach);
  else putEach();
}

/**
 * Records in blocks: strings in which each ends with a line feed. A record that is no line may hold that byte itself.
 * In a block it is then a character beyond the bytes, which becomes a line feed again when written.
 */
import { type RecordInput, type RecordOutput, readBlock, type Waitable } from '../system/streams.ts';
import { isRecordStream } from './stream.ts';

const INNER_LINE_FEED = '\u010a';
const BLOCK_LENGTH = 1 << 16;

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

/** A block of the next records, from what gives them one at a time. Null at the end. */
export function gatherBlock(records: { read(): string | null }, innerLineFeed = '\n'): string | null {
  let block = '';
  while (block.length < BLOCK_LENGTH) {
    const record = records.read();
    if (record === null) break;
    block += `${record.replaceAll('\n', innerLineFeed)}\n`;
  }
  return block || null;
}

/** Null at the end. */
export function nextBlock(records: RecordInput): Waitable<string | null> {
  return isRecordStream(records) ? records.readBlock(INNER_LINE_FEED) : readBlock(records);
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
  if (isRecordStream(output)) output.putBlock(block);
  else if (hidesLineFeeds(block)) for (const record of recordsIn(block)) output.put(record);
  else output.write(block);
}

import { readFileSync } from 'node:fs';
import { openRecords, type StoredFile } from './open.ts';
import { SequentialStream } from './sequential.ts';

/** All that a file holds, for an editor: the bytes of text, which it saves as it found them, or else records as lines. */
export function readContents(file: StoredFile): Buffer {
  const records = openRecords(file);
  try {
    const { framing } = records;
    const isRawText = framing?.name === 'COUNTED' && framing.controlSize === 0 && !file.attributes?.RFM;
    if (isRawText || (records instanceof SequentialStream && records.hasLines)) return readFileSync(records.hostFile);
    const blocks: Buffer[] = [];
    for (let block = records.readBlock(); block !== null; block = records.readBlock())
      blocks.push(Buffer.from(block, 'latin1'));
    return Buffer.concat(blocks);
  } finally {
    records.close();
  }
}

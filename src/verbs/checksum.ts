/** CHECKSUM, which leaves its result in the symbol CHECKSUM$CHECKSUM. */

import { CHECKSUM } from '../generated/messages/checksum.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { blocksOf } from '../rms/blocks.ts';
import type { RecordOutput } from '../system/streams.ts';
import { type Listing, withListing } from '../utility/listing.ts';
import { type Input, Selection } from '../utility/selection.ts';
import { chunksOf } from './files/raw-input.ts';

export const checksum: Utility = (command, process) => {
  const algorithm = command.value('ALGORITHM') ?? 'XOR';
  const run = async (listing?: Listing, output?: RecordOutput) => {
    const selection = new Selection(command, process, { notFound: CHECKSUM.OPENIN, default: '.DAT', output });
    for await (const input of selection) {
      await selection.attempt(CHECKSUM.READERR, input, async () => {
        const sum = await checksumOf(process, input, algorithm);
        process.symbols.set('CHECKSUM$CHECKSUM', sum);
        await listing?.write(`File ${input}\nChecksum is ${sum}\n`);
      });
    }
    return selection.status ?? SS.NORMAL.status;
  };
  const showsSums = command.has('SHOW.DATA') || command.has('SHOW.ALL');
  return showsSums ? withListing(command, process, 'CHECKSUM.CHK', CHECKSUM, run) : run();
};

async function checksumOf({ interrupts }: Process, input: Input, algorithm: string): Promise<string> {
  let done = 0;
  interrupts.progress = () => `Summing ${input}: ${done} bytes read`;
  const take = async <Piece extends { length: number }>(pieces: AsyncIterable<Piece>, add: (piece: Piece) => void) => {
    for await (const piece of pieces) {
      add(piece);
      done += piece.length;
      await interrupts.checkpoint();
    }
  };
  let sum = 0;
  if (algorithm === 'XOR') {
    await take(blocksOf(input.open(CHECKSUM.OPENIN)), (block) => {
      sum ^= xorOfRecords(block);
    });
  } else if (algorithm === 'CRC') {
    const { crc32 } = await import('node:zlib');
    await take(chunksOf(input, CHECKSUM.OPENIN), (chunk) => {
      sum = crc32(chunk, sum);
    });
  } else {
    const hash = (await import('node:crypto')).createHash(algorithm);
    await take(chunksOf(input, CHECKSUM.OPENIN), (chunk) => hash.update(chunk));
    return hash.digest('hex').toUpperCase();
  }
  return `${sum >>> 0}`;
}

/** Each record counts as longwords, the last of them filled out with zeros. */
function xorOfRecords(block: string): number {
  let sum = 0;
  for (let at = 0, shift = 0; at < block.length; at++) {
    const byte = block.charCodeAt(at);
    if (byte !== 10) sum ^= (byte & 255) << shift;
    shift = byte === 10 ? 0 : (shift + 8) & 31;
  }
  return sum;
}

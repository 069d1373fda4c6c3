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
      sum = withRecords(sum, block);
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

/** The longwords of each record go in by exclusive or, and the bytes that are left over by addition. */
function withRecords(soFar: number, block: string): number {
  let sum = soFar;
  let longword = 0;
  let leftOver = 0;
  for (let at = 0, shift = 0; at < block.length; at++) {
    const byte = block.charCodeAt(at);
    if (byte !== 10) {
      longword |= (byte & 255) << shift;
      leftOver += byte & 255;
      shift += 8;
      if (shift < 32) continue;
    }
    sum = shift === 32 ? sum ^ longword : (sum + leftOver) | 0;
    longword = leftOver = shift = 0;
  }
  return sum;
}

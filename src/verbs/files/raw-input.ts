/** An input's bytes as they are stored, whatever its records. */
import { closeSync, openSync, readSync } from 'node:fs';
import { namedPipeBytes } from '../../process/streams/named-pipe.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { blocksOf } from '../../rms/blocks.ts';
import { presentEnd } from '../../rms/reader.ts';
import type { Condition } from '../../system/condition.ts';
import { native } from '../../system/host.ts';
import type { Input } from '../../utility/selection.ts';

const CHUNK_SIZE = 1 << 16;

/** The bytes from `start` on. Each chunk lasts until the next. A device gives its records, each with a line feed. */
export async function* chunksOf(input: Input, openMessage: Condition, start = 0): AsyncGenerator<Buffer> {
  const { entry } = input;
  let position = 0;
  const wanted = (chunk: Buffer): Buffer => {
    position += chunk.length;
    return chunk.subarray(Math.max(0, start - (position - chunk.length)));
  };
  if (!entry) {
    for await (const block of blocksOf(input.open(openMessage))) yield wanted(Buffer.from(block, 'latin1'));
    return;
  }
  if (entry.status.isFIFO()) {
    const chunks = explainFailure(openMessage, `${entry}`, () => namedPipeBytes(entry.path, input.process.interrupts));
    for await (const chunk of chunks) yield wanted(chunk);
    return;
  }
  const descriptor = explainFailure(openMessage, `${entry}`, () => openSync(native(entry.path), 'r'));
  try {
    const canSeek = entry.status.isFile();
    if (canSeek) position = start;
    const end = presentEnd(descriptor);
    const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
    const read = (): number =>
      position < end ? readSync(descriptor, buffer, 0, CHUNK_SIZE, canSeek ? position : null) : 0;
    for (let count = read(); count > 0; count = read()) yield wanted(buffer.subarray(0, count));
  } finally {
    closeSync(descriptor);
  }
}

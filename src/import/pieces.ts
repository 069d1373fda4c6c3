/** A file's bytes, a piece at a time, so that none is ever held whole. */
import { readSync } from 'node:fs';
import { BLOCK_SIZE } from '../files/entry.ts';
import type { Pieces } from './saved-file.ts';

export const PIECE_SIZE = 256 * BLOCK_SIZE;

/** Buffers that are free, since most files are small and there are many. */
const spares: Buffer[] = [];

/** Room for a piece and a record that the piece before left unfinished. */
export function borrowBuffer(): Buffer {
  return spares.pop() ?? Buffer.allocUnsafeSlow(2 * PIECE_SIZE);
}

export function returnBuffer(buffer: Buffer): void {
  spares.push(buffer);
}

/** All but the last have PIECE_SIZE bytes. If the source fails, what came before is given first. */
export async function* evenPieces(source: Pieces): AsyncGenerator<Buffer> {
  const buffer = borrowBuffer();
  let length = 0;
  try {
    for await (const piece of source) {
      for (let done = 0; done < piece.length; ) {
        const count = piece.copy(buffer, length, done, done + PIECE_SIZE - length);
        done += count;
        length += count;
        if (length < PIECE_SIZE) continue;
        length = 0;
        yield buffer.subarray(0, PIECE_SIZE);
      }
    }
  } finally {
    try {
      if (length > 0) yield buffer.subarray(0, length);
    } finally {
      returnBuffer(buffer);
    }
  }
}

/** Stops early at the end of the host file. */
export function* filePieces(descriptor: number, start = 0, length = Number.POSITIVE_INFINITY): Generator<Buffer> {
  const buffer = borrowBuffer();
  try {
    for (let done = 0; done < length; ) {
      const count = readSync(descriptor, buffer, 0, Math.min(PIECE_SIZE, length - done), start + done);
      if (count === 0) return;
      done += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    returnBuffer(buffer);
  }
}

/** The numbers of the blocks that differ, from 1. A last difference is 0 if only the lengths differ. */
export async function* differences(first: Pieces, second: Pieces): AsyncGenerator<number> {
  const others = evenPieces(second);
  let start = 1;
  try {
    for await (const ours of evenPieces(first)) {
      const theirs: Buffer = (await others.next()).value ?? Buffer.alloc(0);
      const common = ours.equals(theirs) ? 0 : Math.min(ours.length, theirs.length);
      let isLastSame = true;
      for (let offset = 0; offset < common; offset += BLOCK_SIZE) {
        isLastSame = ours.subarray(offset, offset + BLOCK_SIZE).equals(theirs.subarray(offset, offset + BLOCK_SIZE));
        if (!isLastSame) yield start + offset / BLOCK_SIZE;
      }
      if (ours.length !== theirs.length) {
        if (isLastSame) yield 0;
        return;
      }
      start += PIECE_SIZE / BLOCK_SIZE;
    }
    if (!(await others.next()).done) yield 0;
  } finally {
    await others.return(undefined);
  }
}

/**
 * Standard input as a file, pipe or socket that other programs read after us, or between our reads.
 *
 * A shell reads such input a byte at a time, so as to take nothing that is not its own. That is slow. Here a large piece
 * is looked at without being taken, and only the part that was used is taken before anyone else gets a turn.
 */
import { fstatSync, readSync } from 'node:fs';
import { errorCode } from '../../system/host.ts';
import { libc } from '../../system/libc.ts';
import { isReadable, openPipe } from './descriptors.ts';

const lseek = libc<[number, number, number]>('long lseek(int descriptor, long offset, int whence)');
const tee = libc<[number, number, number, number]>('long tee(int from, int to, size_t length, unsigned int flags)');
const recv = libc<[number, Buffer, number, number]>('long recv(int socket, void *buffer, size_t length, int flags)');

const SEEK_CUR = 1;
const MSG_PEEK = 2;
const PIECE_SIZE = 65_536;

/** Copies what is waiting into the buffer and gives its length, or -1 if this cannot be done. */
type Peek = (buffer: Buffer) => number;

function choosePeek(): Peek {
  const status = fstatSync(0);
  if (status.isFile()) return (buffer) => readSync(0, buffer, 0, buffer.length, Number(lseek(0, 0, SEEK_CUR)));
  if (status.isSocket()) return (buffer) => recv(0, buffer, buffer.length, MSG_PEEK);
  if (!status.isFIFO()) return () => -1;
  const { readEnd, writeEnd } = openPipe();
  return (buffer) => {
    const length = tee(0, writeEnd, buffer.length, 0);
    return length > 0 ? readSync(readEnd, buffer, 0, length, null) : length;
  };
}

export class SharedInput {
  /** Input that has been seen. That before `position` has been used. */
  text = '';
  position = 0;
  /** How many bytes at the end of `text` are still there for others to read. */
  private untaken = 0;
  private readonly buffer = Buffer.allocUnsafe(PIECE_SIZE);
  private readonly peek = choosePeek();
  /** What cannot be looked at is read by the byte, but for a device, which has no next reader to think of. */
  private readonly blindSize = fstatSync(0).isCharacterDevice() ? PIECE_SIZE : 1;
  private isAbandoned = false;

  /** Takes all that has been seen, and looks further. Gives the new piece: '' at the end, undefined if it must wait. */
  nextPiece(): string | undefined {
    this.take(this.untaken);
    if (this.isAbandoned) return '';
    if (!isReadable(0)) return undefined;
    try {
      const length = this.peek(this.buffer);
      this.untaken = Math.max(length, 0);
      return this.buffer.toString('latin1', 0, length < 0 ? readSync(0, this.buffer, 0, this.blindSize, null) : length);
    } catch (error) {
      return errorCode(error) === 'EAGAIN' ? undefined : '';
    }
  }

  abandon(): void {
    this.isAbandoned = true;
  }

  append(piece: string): void {
    this.text = this.text.slice(this.position) + piece;
    this.position = 0;
  }

  /** Takes what has been used, and forgets the rest, which is then the next reader's. */
  release(): void {
    const unused = Math.min(this.text.length - this.position, this.untaken);
    this.take(this.untaken - unused);
    this.text = this.text.slice(this.position, this.text.length - unused);
    this.position = this.untaken = 0;
  }

  private take(count: number): void {
    this.untaken -= count;
    // Another program may have read it in the meantime, so this must not wait.
    for (let left = count; left > 0 && isReadable(0); ) {
      const length = readSync(0, this.buffer, 0, left, null);
      left = length === 0 ? 0 : left - length;
    }
  }
}

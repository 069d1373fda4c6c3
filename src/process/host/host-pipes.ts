/**
 * Host pipes, through which a host program reads and writes streams that have no descriptor. They are real pipes, where
 * Node would use sockets, since a program cannot open /dev/stdin or /dev/stdout on a socket.
 */
import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { SS } from '../../generated/messages/ss.ts';
import { libc } from '../../system/libc.ts';
import { type RecordInput, type RecordOutput, readBlock } from '../../system/streams.ts';
import { O_CLOEXEC, openPipe } from '../../terminal/host/descriptors.ts';
import type { Interrupts } from '../interrupts.ts';
import type { Pipe } from '../job/pipe.ts';

const socketpair = libc<[number, number, number, Int32Array]>('int socketpair(int, int, int, void *ends)');
const AF_UNIX = 1;
const SOCK_STREAM = 1;

type Borrower<Result> = (descriptor: number) => Promise<Result>;

export { openPipe };

/** A two-way line to a program. The caller closes `farEnd` once the program has it. */
export function openChannel(): { socket: Socket; farEnd: number; closed: Promise<unknown> } {
  const ends = new Int32Array(2);
  if (socketpair(AF_UNIX, SOCK_STREAM | O_CLOEXEC, 0, ends) < 0) throw SS.EXQUOTA;
  const socket = new Socket({ fd: ends[0] as number, readable: true, writable: true });
  return { socket, farEnd: ends[1] as number, closed: new Promise((resolve) => socket.once('close', resolve)) };
}

/** Copies from a host pipe until all its writers have closed it. */
async function drain(source: Socket, output: Pick<RecordOutput, 'write' | 'backlog'>): Promise<void> {
  for await (const bytes of source) {
    output.write((bytes as Buffer).toString('latin1'));
    await output.backlog?.();
  }
}

function reading(descriptor: number): Socket {
  return new Socket({ fd: descriptor, readable: true, writable: false });
}

function writing(descriptor: number): Socket {
  return new Socket({ fd: descriptor, readable: false, writable: true });
}

async function* blocksOf(input: RecordInput): AsyncGenerator<Buffer> {
  for (let block = await readBlock(input); block !== null; block = await readBlock(input)) {
    yield Buffer.from(block, 'latin1');
  }
}

/** Lets a program read any input, as lines. What has been sent to it and left unread is lost. */
export async function feedProgram<Result>(input: RecordInput, run: Borrower<Result>): Promise<Result> {
  const { readEnd, writeEnd } = openPipe();
  const sink = writing(writeEnd);
  const source = Readable.from(blocksOf(input), { objectMode: false });
  source.on('error', () => sink.end()).pipe(sink);
  try {
    const result = await run(readEnd);
    if (source.errored) throw source.errored;
    return result;
  } finally {
    source.destroy();
    sink.destroy();
    closeSync(readEnd);
  }
}

/** Lets a program read a pipe's bytes. What it leaves unread goes back, for the next command. */
export async function lendInput<Result>(pipe: Pipe, run: Borrower<Result>): Promise<Result> {
  const { readEnd, writeEnd } = openPipe();
  const sink = writing(writeEnd);
  let isLent = true;
  const feed = (): void => {
    if (!isLent) return;
    const bytes = pipe.takeBytes();
    if (bytes === undefined) void pipe.untilWritten().then(feed);
    else if (bytes === null) sink.end();
    // A write that the host takes at once calls back without the event loop turning, which would shut out Ctrl/Y.
    else sink.write(bytes, 'latin1', () => setImmediate(feed));
  };
  feed();
  try {
    return await run(readEnd);
  } finally {
    isLent = false;
    sink.end();
    let unread = '';
    await drain(reading(readEnd), { write: (text) => (unread += text) });
    pipe.putBack(unread);
  }
}

/** Lets a program write to any output. Settles when all that it wrote has been passed on. */
export async function lendOutput<Result>(
  output: RecordOutput,
  interrupts: Interrupts,
  run: Borrower<Result>,
): Promise<Result> {
  const { readEnd, writeEnd } = openPipe();
  const source = reading(readEnd);
  const copying = drain(source, output);
  // If the program is abandoned, no one waits for the copy.
  copying.catch(() => {});
  try {
    const result = await run(writeEnd).finally(() => closeSync(writeEnd));
    await interrupts.waitFor(copying);
    return result;
  } finally {
    source.destroy();
  }
}

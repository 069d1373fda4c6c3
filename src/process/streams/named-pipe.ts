/** A host FIFO as an input. A plain open or read of one would block the whole shell, and Ctrl/Y and signals with it. */
import { constants, openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { RMS } from '../../generated/messages/rms.ts';
import { CONTROL_Z, detectFormat, splitVariable, type TextFormat } from '../../rms/encoding.ts';
import { fromUnicode } from '../../system/bytes.ts';
import { host, native } from '../../system/host.ts';
import { type RecordInput, then, type Waitable } from '../../system/streams.ts';
import type { Interrupts } from '../interrupts.ts';

const MAXIMUM_RECORD = 1 << 26;

/** Each block is whole records. Linux shows no end until a writer has come and gone. */
async function* blocksOf(source: AsyncIterable<Buffer>): AsyncGenerator<string, null> {
  let decode: ((bytes: Buffer) => string) | undefined;
  let rest = '';
  for await (const bytes of source) {
    decode ??= decoderFor(bytes);
    const text = decode(bytes);
    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) yield (rest + text.slice(0, end)).replaceAll('\r\n', '\n');
    rest = end > 0 ? text.slice(end) : rest + text;
    if (rest.length > MAXIMUM_RECORD) throw RMS.RTB.with(rest.length);
  }
  while (rest.endsWith(CONTROL_Z)) rest = rest.slice(0, -1);
  if (rest !== '') yield `${rest}\n`.replace('\r\n', '\n');
  return null;
}

/** Nothing says yet whether more will come, and a few variable-length records are believed only as a whole file. */
function formatOf(first: Buffer): TextFormat {
  const asWhole = detectFormat(first, true);
  return asWhole.encoding === 'variable' ? asWhole : detectFormat(first, false);
}

function variableDecoder(controlSize = 0): (bytes: Buffer) => string {
  let rest = Buffer.alloc(0);
  let offset = 0;
  return (bytes) => {
    rest = Buffer.concat([rest, bytes]);
    const { records, used } = splitVariable(rest, offset, false);
    rest = rest.subarray(used);
    offset += used;
    return records.map((record) => `${record.slice(controlSize)}\n`).join('');
  };
}

function decoderFor(first: Buffer): (bytes: Buffer) => string {
  const { encoding, markLength, lineEnd, controlSize } = formatOf(first);
  if (encoding === 'variable') return variableDecoder(controlSize);
  const wide = encoding.startsWith('utf-16') ? new TextDecoder(encoding) : undefined;
  return (bytes) => {
    const body = bytes === first ? bytes.subarray(markLength) : bytes;
    const text = wide ? fromUnicode(wide.decode(body, { stream: true })) : body.toString('latin1');
    return lineEnd === '\r' ? text.replaceAll('\r', '\n') : text;
  };
}

function connect(path: string): Socket {
  const descriptor = openSync(native(path), constants.O_RDONLY | constants.O_NONBLOCK);
  const net = host.getBuiltinModule('node:net');
  return new net.Socket({ fd: descriptor, readable: true, writable: false });
}

/** The bytes as they come. It is opened at once. */
export function namedPipeBytes(path: string, interrupts: Interrupts): AsyncGenerator<Buffer> {
  const socket = connect(path);
  const chunks: AsyncIterator<Buffer> = socket[Symbol.asyncIterator]();
  const next = (): Promise<IteratorResult<Buffer>> => interrupts.waitFor(chunks.next());
  return (async function* () {
    try {
      for (let chunk = await next(); !chunk.done; chunk = await next()) yield chunk.value;
    } finally {
      socket.destroy();
    }
  })();
}

export function openNamedPipe(path: string, interrupts: Interrupts): RecordInput {
  const socket = connect(path);
  const blocks = blocksOf(socket);
  /** It outlasts a wait that Ctrl/Y has ended, so that no records are lost. */
  let coming: Promise<IteratorResult<string, null>> | undefined;
  let block = '';

  const fill = (): Waitable<boolean> => {
    if (block !== '') return true;
    coming ??= blocks.next();
    return interrupts.waitFor(coming).then(({ value }) => {
      coming = undefined;
      block = value ?? '';
      return block !== '';
    });
  };
  const take = (length: number): string => {
    const taken = block.slice(0, length);
    block = block.slice(length);
    return taken;
  };
  return {
    read: () => then(fill(), (hasMore) => (hasMore ? take(block.indexOf('\n') + 1).slice(0, -1) : null)),
    readBlock: () => then(fill(), (hasMore) => (hasMore ? take(block.length) : null)),
    close() {
      coming?.catch(() => {});
      socket.destroy();
    },
  };
}

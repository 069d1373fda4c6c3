/**
 * The shell's end of an image's channel. A message is its length and then its fields, each a length and bytes; lengths
 * are little-endian longwords and numbers are decimal text. A request's first field names a service, and a reply's is
 * a status. A tag may follow a message's length, and comes back with the reply, so that several requests can be under
 * way. Those without one, as the first release sent them, are answered in order.
 * src/services/syslib/rtl/channel.c is the other end.
 */
import type { Duplex } from 'node:stream';
import { SS } from '../generated/messages/ss.ts';
import { Condition, type Status } from '../system/condition.ts';
import { then, type Waitable } from '../system/streams.ts';

export type Reply = readonly [status: Status, ...fields: (string | number | bigint)[]];

/** A condition that it throws becomes the reply's status. */
export type Service = (fields: readonly string[]) => Waitable<Reply>;

/** The bit of a message's length which says that a longword tag follows. */
export const TAGGED = 2 ** 31;

const LENGTH = 4;
const MAXIMUM_MESSAGE = 1 << 24;
const NOTHING = Buffer.alloc(0);

export function encodeMessage(fields: readonly (string | number | bigint)[], tag?: number): Buffer {
  return Buffer.from(messageText(fields, tag), 'latin1');
}

function messageText(fields: readonly (string | number | bigint)[], tag?: number): string {
  let body = '';
  for (const field of fields) {
    const text = `${field}`;
    body += longword(text.length) + text;
  }
  return (tag === undefined ? longword(body.length) : longword(TAGGED + body.length) + longword(tag)) + body;
}

function longword(value: number): string {
  return String.fromCharCode(value & 0xff, (value >> 8) & 0xff, (value >> 16) & 0xff, value >>> 24);
}

/** The fields of a message without its own length. Undefined if they do not add up. */
export function decodeFields(body: Buffer): string[] | undefined {
  const fields: string[] = [];
  const text = body.toString('latin1');
  for (let at = 0; at < body.length; ) {
    const end = at + LENGTH <= body.length ? at + LENGTH + body.readUInt32LE(at) : Infinity;
    if (end > body.length) return undefined;
    fields.push(text.slice(at + LENGTH, end));
    at = end;
  }
  return fields;
}

function refusal(thrown: unknown): Reply {
  if (thrown instanceof Condition) return [thrown.result];
  throw thrown;
}

/** Most services answer at once, and then no promise is made. */
function answer(body: Buffer, services: ReadonlyMap<string, Service>): Waitable<Reply> {
  const [name = '', ...fields] = decodeFields(body) ?? [];
  try {
    const reply = services.get(name)?.(fields) ?? [SS.BADPARAM.status];
    return reply instanceof Promise ? reply.catch(refusal) : reply;
  } catch (thrown) {
    return refusal(thrown);
  }
}

/** Answers requests until the channel is closed. An image that writes nonsense to it loses it. */
export function serveChannel(socket: Duplex, services: ReadonlyMap<string, Service>): void {
  let pending: Buffer = NOTHING;
  /** The last request without a tag, while it is unanswered. */
  let turn: Promise<unknown> | undefined;
  // The image may end without reading its last reply.
  socket.on('error', () => {});
  socket.on('data', (bytes: Buffer) => {
    pending = pending.length > 0 ? Buffer.concat([pending, bytes]) : bytes;
    while (pending.length >= LENGTH) {
      const length = pending.readUInt32LE(0);
      const start = length >= TAGGED ? 2 * LENGTH : LENGTH;
      const end = start + (length % TAGGED);
      if (end > MAXIMUM_MESSAGE) socket.destroy();
      if (end > pending.length) return;
      const tag = length >= TAGGED ? pending.readUInt32LE(LENGTH) : undefined;
      const body = pending.subarray(start, end);
      pending = end === pending.length ? NOTHING : pending.subarray(end);
      const serve = () => then(answer(body, services), (reply) => socket.write(messageText(reply, tag), 'latin1'));
      if (tag !== undefined) {
        void serve();
        continue;
      }
      const served = turn ? turn.then(serve) : serve();
      if (!(served instanceof Promise)) continue;
      turn = served;
      void served.then(() => {
        if (turn === served) turn = undefined;
      });
    }
  });
}

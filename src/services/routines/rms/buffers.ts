/**
 * A run of sequential $GETs or $PUTs on a file that nobody else changes goes through a buffer in the image, without a
 * call of the shell. The shell lends the stream to the buffer, and settles with it before it does anything else with
 * that stream. src/services/syslib/services/rms.c is the other end.
 */
import { fileCondition } from '../../../files/host-errors.ts';
import { readAt } from '../../../system/descriptors.ts';
import { type Address, bytesOf, type Call, numberAt } from '../../call.ts';
import { type Connection, connections } from './openings.ts';

const Mode = { GET_LINES: 1, GET_COUNTED: 2, PUT_LINES: 3, PUT_COUNTED: 4 };
/** `struct buffer`, in longwords and then quadwords. */
const FIELDS = { isi: 4, mode: 4, next: 4, end: 4, least: 4, most: 4, extra: 4, pads: 4, offset: 8, last: 8 };
const HEADER_SIZE = 48;
const CAPACITY = 60_000;
/** A counted record comes after its length, and for $GET its address too. */
const COUNT_SIZE = 2;
const OFFSET_SIZE = 6;
/** A shorter run is not worth a buffer. */
const SHORTEST_RUN = 8;
const LONGEST_RECORD = 32_767;

type Header = Record<keyof typeof FIELDS, number>;

function decodeHeader(bytes: string): Header {
  let at = 0;
  const entries = Object.entries(FIELDS).map(([name, size]) => {
    at += size;
    return [name, numberAt(bytes, at - size, size)];
  });
  return Object.fromEntries(entries);
}

function isDue(call: Call, connection: Connection, buffer: Address): boolean {
  const { records, isShared, run } = connection;
  if (!buffer || !records || records.isKeyed || isShared || run < SHORTEST_RUN || records.control !== '') return false;
  return ![...call.image.state(connections).values()].some((other) => other.buffer === buffer);
}

function lend(call: Call, connection: Connection, buffer: Address, header: Partial<Header>, data = ''): void {
  const fields = Object.entries(FIELDS).map(([name, size]) => bytesOf(header[name as keyof Header] ?? 0, size));
  connection.buffer = buffer;
  call.store(buffer, fields.join('') + data);
}

/** Follows a $GET that gave `record`. */
export function readAhead(call: Call, connection: Connection, buffer: Address, isi: number, record: string): void {
  if (!isDue(call, connection, buffer)) return;
  const { stream } = connection;
  const last = stream.address;
  if (typeof last !== 'number' || stream.framing?.name === 'BYTES') return;
  const lines = stream.framing ? '' : plainLines(stream.hostFile, last, record);
  const data = lines || countedRecords(connection);
  const mode = lines ? Mode.GET_LINES : Mode.GET_COUNTED;
  lend(call, connection, buffer, { isi, mode, end: data.length, offset: last + record.length + 1, last }, data);
}

/** The lines after a record as they lie in the file, unless a reader would make anything else of them. */
function plainLines(descriptor: number, offset: number, record: string): string {
  const text = readAt(descriptor, offset, CAPACITY).toString('latin1');
  if (!text.startsWith(`${record}\n`) || text.includes('\r') || text.includes('\x1a')) return '';
  return text.slice(record.length + 1, text.lastIndexOf('\n') + 1);
}

function countedRecords({ stream }: Connection): string {
  let data = '';
  try {
    for (let record = stream.get(); record !== null; record = stream.get()) {
      if (data.length + COUNT_SIZE + OFFSET_SIZE + record.length > CAPACITY) break;
      const offset = Number(stream.address);
      data += bytesOf(record.length, COUNT_SIZE) + bytesOf(offset, 4) + bytesOf(offset / 2 ** 32, 2) + record;
    }
  } catch (thrown) {
    // The program meets the fault when it gets that far.
    fileCondition(thrown);
  }
  return data;
}

/** Follows a $PUT of a record of `length` bytes, which lies from `start` to `end` in the file. */
export function writeBehind(
  call: Call,
  connection: Connection,
  buffer: Address,
  isi: number,
  { length, start, end }: { length: number; start: number; end: number },
): void {
  if (!isDue(call, connection, buffer)) return;
  const { framing, structure } = connection.stream;
  const { RFM, MRS } = structure.attributes;
  const isFixed = RFM === 'FIX';
  const pads = framing?.name === 'COUNTED' && !isFixed;
  const extra = end - start - length - (pads ? length % 2 : 0);
  const isLines = !framing || framing.name === 'LINES' || framing.name === 'FIXED_LINES';
  if (isLines && extra !== 1) return;
  const mode = isLines ? Mode.PUT_LINES : Mode.PUT_COUNTED;
  const sizes = { least: isFixed ? length : 0, most: isFixed ? length : MRS || LONGEST_RECORD };
  lend(call, connection, buffer, { isi, mode, end: CAPACITY, ...sizes, extra, pads: Number(pads), offset: end });
}

/** Brings the stream to where the program takes it to be. */
export async function settle(call: Call, connection: Connection): Promise<void> {
  const { buffer } = connection;
  if (buffer === undefined) return;
  connection.buffer = undefined;
  const { stream } = connection;
  const { mode, next, last } = decodeHeader(await call.readAfresh(buffer, HEADER_SIZE));
  const isPut = mode === Mode.PUT_LINES || mode === Mode.PUT_COUNTED;
  const data = isPut && next > 0 ? await call.readAfresh(buffer + HEADER_SIZE, Math.min(next, CAPACITY)) : '';
  call.store(buffer, bytesOf(0, FIELDS.isi));
  if (!isPut) stream.find({ address: last });
  else if (mode === Mode.PUT_LINES && data !== '') stream.putBlock(data);
  else {
    for (let at = 0; at < data.length; ) {
      const end = at + COUNT_SIZE + numberAt(data, at, COUNT_SIZE);
      stream.put(data.slice(at + COUNT_SIZE, end));
      at = end;
    }
  }
}

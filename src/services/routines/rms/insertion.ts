/** How $PUT places a record in a file of each organization. */
import { fstatSync } from 'node:fs';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Cursor } from '../../../rms/keyed/cursor.ts';
import { type Key, keyOf } from '../../../rms/keyed/keys.ts';
import { indexPrefix, serialOf, serialText } from '../../../rms/keyed/record-file.ts';
import type { PutOptions } from '../../../rms/stream.ts';
import type { Condition } from '../../../system/condition.ts';
import { type Address, numberAt } from '../../call.ts';
import { ACCESS_MODES, FAC, ROP } from '../../definitions/rms.ts';
import { encodeAddress } from './addresses.ts';
import type { Block } from './blocks.ts';
import { writeBehind } from './buffers.ts';
import type { Connection } from './openings.ts';
import { findNumbered, keyGiven } from './retrieval.ts';

export interface Given extends PutOptions {
  readonly record: string;
}

/** So many empty records may come between a sequential file's end and a record that is put by number. */
const LARGEST_GAP = 1 << 22;

export async function insert(
  rab: Block,
  connection: Connection,
  given: Given,
  buffer: Address,
): Promise<Condition | undefined> {
  const { cursor } = connection;
  const mode = rab.get('rac');
  if (mode !== ACCESS_MODES.SEQ && mode !== ACCESS_MODES.KEY) throw RMS.RAC;
  if (cursor?.file.isIndexed) return putIndexed(rab, connection, cursor, given.record);
  const number = mode === ACCESS_MODES.KEY ? numberAt(await keyGiven(rab, connection, 0), 0, 4) : undefined;
  if (cursor) putRelative(rab, connection, cursor, given.record, number);
  else if (number !== undefined) putNumbered(rab, connection, given.record, number);
  else append(rab, connection, given, buffer);
  return undefined;
}

/** With RAB$M_UIF, a record that is there already is rewritten. */
function replace(rab: Block, { file, stream }: Connection, address: string, record: string, refusal: unknown): boolean {
  if (!(rab.get('rop') & ROP.UIF)) throw refusal;
  if (!(file.terms.access & FAC.UPD)) throw RMS.FAC;
  try {
    stream.find({ address }, { locks: true });
  } catch (thrown) {
    // It is an alternate key that is there already.
    throw thrown === RMS.RNF ? refusal : thrown;
  }
  return stream.update(record);
}

function putIndexed(rab: Block, connection: Connection, cursor: Cursor, record: string): Condition | undefined {
  const { file } = cursor;
  const key = keyOf(file.layout.keys[0] as Key, record);
  const isSequential = rab.get('rac') === ACCESS_MODES.SEQ;
  if (key === undefined) throw RMS.RSZ;
  if (isSequential && key < connection.lastKey) throw RMS.SEQ;
  let id = indexPrefix(0) + key;
  let isDuplicate: boolean;
  try {
    isDuplicate = connection.stream.put(record);
    id = file.lastEntered;
  } catch (thrown) {
    if (thrown !== RMS.DUP) throw thrown;
    isDuplicate = replace(rab, connection, id, record, thrown);
  }
  connection.lastKey = isSequential ? key : '';
  rab.set('rfa', encodeAddress(connection, id));
  return isDuplicate ? RMS.OK_DUP : undefined;
}

function putRelative(rab: Block, connection: Connection, cursor: Cursor, record: string, given?: number): void {
  const number = given ?? cursor.nextNumber;
  const id = indexPrefix(0) + serialText(number);
  try {
    if (given === undefined) connection.stream.put(record);
    else cursor.file.putNumbered(number, record);
  } catch (thrown) {
    if (thrown !== RMS.REX) throw thrown;
    replace(rab, connection, id, record, thrown);
  }
  rab.setAll({ rfa: encodeAddress(connection, id), bkt: serialOf(id) });
}

/** Within a sequential file a record is rewritten. Beyond its end, the records between are zeros. */
function putNumbered(rab: Block, { stream }: Connection, record: string, number: number): void {
  const { MRS = 0 } = stream.structure.attributes;
  const has = (each: number): boolean => {
    try {
      return findNumbered(stream, each) !== undefined;
    } catch (thrown) {
      if (thrown !== RMS.RNF) throw thrown;
      return false;
    }
  };
  const isThere = has(number);
  if (record.length !== MRS) throw RMS.RSZ;
  if (isThere && !(rab.get('rop') & ROP.UIF)) throw RMS.NEF;
  if (isThere) return void stream.update(record);
  // No record takes more than two bytes besides its own, so there are at least so many.
  let count = Math.floor(fstatSync(stream.hostFile).size / (MRS + 2));
  if (number === 1 || has(number - 1)) count = number - 1;
  while (count < number - 1 && has(count + 1)) count++;
  if (number - count > LARGEST_GAP) throw RMS.MRN;
  stream.goToEnd();
  stream.batch(() => {
    for (; count < number - 1; count++) stream.put('\0'.repeat(MRS));
    stream.put(record);
  });
}

function append(rab: Block, connection: Connection, { record, control }: Given, buffer: Address): void {
  const { stream } = connection;
  const size = (): number => {
    stream.flush();
    return fstatSync(stream.hostFile).size;
  };
  const before = size();
  stream.put(record, { control, truncates: !!(rab.get('rop') & ROP.TPT) });
  const end = size();
  // The file may have been cut first.
  const isLine = !stream.framing || stream.framing.name === 'LINES';
  const start = Math.max(0, Math.min(before, end - record.length - Number(isLine)));
  rab.set('rfa', encodeAddress(connection, start));
  writeBehind(rab.call, connection, buffer, rab.get('isi'), { length: record.length, start, end });
}

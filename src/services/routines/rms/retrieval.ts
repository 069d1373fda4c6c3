/** How $GET and $FIND come to a record: in sequence, by key, by number or by address, and with which lock. */
import { setTimeout as sleep } from 'node:timers/promises';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Match } from '../../../rms/keyed/cursor.ts';
import { isStringKey, keyOf, keySize, searchValue } from '../../../rms/keyed/keys.ts';
import { serialOf } from '../../../rms/keyed/record-file.ts';
import type { RecordStream } from '../../../rms/stream.ts';
import type { Condition } from '../../../system/condition.ts';
import { numberAt } from '../../call.ts';
import { ACCESS_MODES, ROP, ROP_2 } from '../../definitions/rms.ts';
import { decodeAddress, encodeAddress } from './addresses.ts';
import type { Block } from './blocks.ts';
import type { Connection } from './openings.ts';

const NUMBER_SIZE = 4;
/** The host tells nobody when a lock is given up. */
const RETRY_MILLISECONDS = 10;

export interface Retrieved {
  readonly record: string;
  readonly status?: Condition | undefined;
}

/** A size of zero stands for that of a record number, or of a key that is a number. */
export async function keyGiven(rab: Block, { stream }: Connection, index: number): Promise<string> {
  const { keys } = stream.structure;
  const key = keys[index];
  if (keys.length > 0 && !key) throw RMS.KRF;
  const size = rab.get('ksz') || (!key ? NUMBER_SIZE : isStringKey(key) ? 0 : keySize(key));
  if (!rab.get('kbf')) throw RMS.KBF;
  if (size === 0 || (!key && size !== NUMBER_SIZE)) throw RMS.KSZ;
  const value = await rab.call.reading(() => rab.call.read(rab.get('kbf'), size));
  if (!key && (numberAt(value, 0, NUMBER_SIZE) | 0) <= 0) throw RMS.KEY;
  return value;
}

function matchOf(options: number): Match {
  if (options & ROP.KGE && options & ROP.KGT) throw RMS.ROP;
  if (options & ROP.KGE) return options & ROP.REV ? 'LE' : 'GE';
  if (options & ROP.KGT) return options & ROP.REV ? 'LT' : 'GT';
  return 'EQ';
}

/** A sequential file's records have numbers if they are all of one length. */
export function findNumbered(stream: RecordStream, number: number): string {
  const { RFM, MRS = 0 } = stream.structure.attributes;
  const name = stream.framing?.name;
  if (RFM !== 'FIX') throw RMS.RAC;
  const stride = name === 'FIXED' ? MRS + (MRS % 2) : name === 'FIXED_LINES' ? MRS + 1 : 0;
  if (stride > 0) return stream.find({ address: (number - 1) * stride });
  stream.rewind();
  for (let passed = 1; ; passed++) {
    const record = stream.get();
    if (record === null) throw RMS.RNF;
    if (passed === number) return record;
  }
}

/** Gives what makes one attempt. */
async function seeker(rab: Block, connection: Connection): Promise<(locks: boolean) => string | null> {
  const { stream, cursor } = connection;
  const [mode, options] = [rab.get('rac'), rab.get('rop')];
  if (mode === ACCESS_MODES.SEQ) {
    if (!(options & ROP.REV) || stream.structure.keys.length === 0) {
      return (locks) => stream.get({ locks, size: rab.get('usz') || 1 });
    }
    if (!cursor) throw RMS.ROP;
    return (locks) => cursor.previous(locks);
  }
  if (connection.file.terms.isSequentialOnly && !stream.isKeyed) throw RMS.SQO;
  if (mode === ACCESS_MODES.RFA) {
    const address = decodeAddress(connection, rab.raw('rfa'));
    connection.keyOfReference = 0;
    return (locks) => {
      try {
        return stream.find({ address }, { locks, size: rab.get('usz') || 1 });
      } catch (thrown) {
        throw thrown !== RMS.RNF ? thrown : stream.isKeyed ? RMS.DEL : RMS.EOF;
      }
    };
  }
  if (mode !== ACCESS_MODES.KEY) throw RMS.RAC;
  const key = await keyGiven(rab, connection, rab.get('krf'));
  if (!stream.isKeyed) return () => findNumbered(stream, numberAt(key, 0, NUMBER_SIZE));
  const match = matchOf(options);
  stream.chooseKey(rab.get('krf'));
  connection.keyOfReference = rab.get('krf');
  return (locks) => stream.find({ key, match }, { locks });
}

/** Even a reader that wants no lock is refused a locked record, unless it reads regardless. */
async function withLock(rab: Block, seek: (locks: boolean) => string | null): Promise<Retrieved | undefined> {
  const options = rab.get('rop');
  const deadline = options & ROP.TMO ? Date.now() + 1000 * rab.get('tmo') : Number.POSITIVE_INFINITY;
  const outcome = (record: string | null, status?: Condition) => (record === null ? undefined : { record, status });
  for (let hasWaited = false; ; hasWaited = true) {
    try {
      return outcome(seek(!(rab.get('rop_2') & ROP_2.NQL)), hasWaited ? RMS.OK_WAT : undefined);
    } catch (thrown) {
      if (thrown !== RMS.RLK) throw thrown;
    }
    const waits = options & ROP.WAT && Date.now() < deadline;
    if (!waits && options & ROP.RRL) return outcome(seek(false), RMS.OK_RRL);
    if (!waits || rab.call.image.deliveries.isOver) throw options & ROP.WAT ? RMS.TMO : RMS.RLK;
    await rab.call.waitFor(sleep(RETRY_MILLISECONDS));
  }
}

/** What RAB$M_LIM and RAB$M_CDK ask to be told of an indexed file's record. */
async function keyStatus(rab: Block, connection: Connection, record: string): Promise<Condition | undefined> {
  const { stream, cursor, keyOfReference } = connection;
  const key = stream.structure.keys[keyOfReference];
  const options = rab.get('rop');
  if (!key) return undefined;
  const value = keyOf(key, record);
  if (options & ROP.LIM && rab.get('rac') === ACCESS_MODES.SEQ) {
    const limit = searchValue(key, await keyGiven(rab, connection, keyOfReference));
    if (value?.slice(0, limit.length) !== limit) return RMS.OK_LIM;
  }
  return options & ROP.CDK && keyOf(key, cursor?.peek() ?? '') === value ? RMS.OK_DUP : undefined;
}

/** Makes a record the current one, and leaves its address in the RAB. */
export async function retrieve(rab: Block, connection: Connection): Promise<Retrieved> {
  const { stream, cursor } = connection;
  const options = rab.get('rop');
  const retrieved = await withLock(rab, await seeker(rab, connection));
  if (!retrieved) throw RMS.EOF;
  const { address } = stream;
  if (options & ROP.NLK) cursor?.unlock(`${address}`);
  else if (options & ROP.ULK) cursor?.keepLock();
  rab.set('rfa', encodeAddress(connection, address));
  if (cursor && !cursor.file.isIndexed) rab.set('bkt', serialOf(`${address}`));
  if (!(options & (ROP.LIM | ROP.CDK))) return retrieved;
  return { ...retrieved, status: (await keyStatus(rab, connection, retrieved.record)) ?? retrieved.status };
}

/** RMS's services for record streams, and for blocks. */
import { fstatSync, ftruncateSync } from 'node:fs';
import { BLOCK_SIZE } from '../../../files/entry.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import { readAt, setAppending, writeAt } from '../../../system/descriptors.ts';
import type { Waitable } from '../../../system/streams.ts';
import type { Address } from '../../call.ts';
import { ACCESS_MODES, FAB, FAC, RAB, ROP } from '../../definitions/rms.ts';
import {
  ADDRESS,
  byAddress,
  CSource,
  inC,
  internal,
  PROCEDURE,
  type Routine,
  type Routines,
  routine,
} from '../../routine.ts';
import { decodeAddress, encodeAddress } from './addresses.ts';
import { Block, blockOf, complete, type Result, service } from './blocks.ts';
import { readAhead, settle } from './buffers.ts';
import { getFromDevice, putToDevice } from './devices.ts';
import { type Given, insert } from './insertion.ts';
import { Connection, connections, openFiles } from './openings.ts';
import { type Retrieved, retrieve } from './retrieval.ts';

const READING = FAC.GET | FAC.UPD | FAC.DEL | FAC.TRN;

type Work = (rab: Block, connection: Connection, buffer: Address) => Result;

/** What the FAB must have asked for, and whether the service is for records, for blocks, or for both. */
interface Needs {
  readonly access?: number;
  readonly unit?: 'records' | 'blocks';
}

async function onStream(rab: Block, { access, unit }: Needs, work: Work, buffer = 0): Promise<Awaited<Result>> {
  const connection = rab.call.image.state(connections).get(rab.get('isi'));
  if (!connection) throw RMS.ISI;
  const granted = connection.file.terms.access;
  if (unit === 'records' && connection.isForBlocks) throw RMS.IOP;
  if (unit === 'blocks' && !(granted & (FAC.BIO | FAC.BRO))) throw RMS.FAC;
  if (access && !(granted & access)) throw RMS.FAC;
  if (connection.buffer !== undefined) await settle(rab.call, connection);
  connection.run = buffer && rab.get('rac') === ACCESS_MODES.SEQ ? connection.run + 1 : 0;
  return work(rab, connection, buffer);
}

function streamService(description: string, needs: Needs, work: Work): Routine {
  return service(description, RAB, (rab) => onStream(rab, needs, work));
}

/** rms.c asks for these when its buffer cannot serve. Images of the first release ask for them without one. */
function bufferedService(access: number, work: Work): Routine {
  return internal([blockOf(RAB), PROCEDURE, PROCEDURE, ADDRESS], (_, rab, onError, onSuccess, buffer) =>
    complete(rab, onError, onSuccess, () => onStream(rab, { access, unit: 'records' }, work, buffer)),
  );
}

async function nextRecord(rab: Block, connection: Connection): Promise<Retrieved> {
  const { found, file } = connection;
  connection.found = undefined;
  if (found !== undefined && rab.get('rac') === ACCESS_MODES.SEQ) return { record: found };
  if (!file.device) return retrieve(rab, connection);
  if (rab.get('rac') !== ACCESS_MODES.SEQ) throw RMS.RAC;
  const record = await getFromDevice(rab, file.device);
  if (record === null) throw RMS.EOF;
  return { record };
}

const get: Work = async (rab, connection, buffer) => {
  const { call } = rab;
  const control = (): string => connection.records?.control ?? '';
  rab.set('rsz', 0);
  const { record, status } = await nextRecord(rab, connection);
  const kept = record.slice(0, rab.get('usz'));
  call.store(rab.get('ubf'), kept);
  rab.setAll({ rsz: kept.length, rbf: rab.get('ubf') });
  if (rab.get('rhb') && control()) call.store(rab.get('rhb'), control());
  readAhead(call, connection, buffer, rab.get('isi'), record);
  if (kept.length === record.length) return status;
  rab.set('stv', record.length);
  throw RMS.RTB;
};

function recordGiven(rab: Block, connection: Connection): Waitable<Given> {
  const { call } = rab;
  const controlSize = rab.get('rhb') ? connection.records?.control.length : 0;
  connection.found = undefined;
  return call.reading(() => ({
    record: rab.text('rbf', 'rsz', RMS.RBF),
    control: controlSize ? call.read(rab.get('rhb'), controlSize) : undefined,
  }));
}

const put: Work = async (rab, connection, buffer) => {
  const { device } = connection.file;
  const given = await recordGiven(rab, connection);
  return device ? putToDevice(rab.call, device, given.record) : insert(rab, connection, given, buffer);
};

function position(rab: Block, connection: Connection, atEnd: boolean): void {
  const { records } = connection;
  Object.assign(connection, { found: undefined, lastKey: '', nextByte: 0 });
  if (!records) return;
  if (atEnd) connection.nextByte = Math.ceil(fstatSync(records.hostFile).size / BLOCK_SIZE) * BLOCK_SIZE;
  if (connection.isForBlocks) return;
  records.chooseKey(rab.get('krf'));
  connection.keyOfReference = rab.get('krf');
  if (!atEnd || records.isKeyed) records.rewind();
  if (atEnd) records.goToEnd();
}

async function connect(rab: Block): Promise<void> {
  const { call } = rab;
  const fab = await call.reading(() => new Block(call, FAB, rab.get('fab')));
  const file = call.image.state(openFiles).get(fab.get('ifi'));
  if (!file) throw RMS.IFI;
  const { access, isMultistream } = file.terms;
  const isTaken = [...file.connections.values()].some(({ records }) => records === file.records);
  if (isTaken && !isMultistream) throw RMS.CCR;
  const isForBlocks = access & FAC.BRO ? rab.get('rop') & ROP.BIO : access & FAC.BIO;
  const connection = new Connection(file, isTaken && file.records ? file.openStream() : file.records, !!isForBlocks);
  try {
    position(rab, connection, !!(rab.get('rop') & ROP.EOF));
  } catch (thrown) {
    if (isTaken) connection.records?.close();
    throw thrown;
  }
  const number = call.image.state(connections).add(connection);
  file.connections.set(number, connection);
  rab.set('isi', number);
}

/** Where a transfer of blocks begins: at RAB$L_BKT, or where the last one ended. */
function startOfBlocks(rab: Block, connection: Connection): number {
  connection.stream.flush();
  if (rab.get('bkt')) connection.moveToBlock(rab.get('bkt'));
  rab.setAll({ rfa0: connection.nextByte / BLOCK_SIZE + 1, rfa4: 0 });
  return connection.nextByte;
}

function passBlocks(connection: Connection, size: number): void {
  connection.nextByte += Math.ceil(size / BLOCK_SIZE) * BLOCK_SIZE;
}

const read: Work = (rab, connection) => {
  const bytes = readAt(connection.stream.hostFile, startOfBlocks(rab, connection), rab.get('usz'));
  rab.setAll({ rsz: bytes.length, rbf: rab.get('ubf') });
  if (rab.get('usz') === 0) throw RMS.USZ;
  if (bytes.length === 0) throw RMS.EOF;
  rab.call.store(rab.get('ubf'), bytes.toString('latin1'));
  passBlocks(connection, bytes.length);
};

const write: Work = async (rab, connection) => {
  const { hostFile, isKeyed } = connection.stream;
  // Its blocks are not RMS's buckets, and a program that took them for those would ruin it.
  if (isKeyed) throw RMS.IOP;
  const bytes = Buffer.from(await rab.call.reading(() => rab.text('rbf', 'rsz', RMS.RBF)), 'latin1');
  const start = startOfBlocks(rab, connection);
  setAppending(hostFile, false);
  try {
    writeAt(hostFile, start, bytes);
  } finally {
    setAppending(hostFile, true);
  }
  if (rab.get('rop') & ROP.TPT) ftruncateSync(hostFile, start + bytes.length);
  passBlocks(connection, bytes.length);
};

const space: Work = (rab, connection) => {
  const size = fstatSync(connection.stream.hostFile).size;
  const from = connection.nextByte / BLOCK_SIZE;
  const wanted = from + (rab.get('bkt') | 0);
  const reached = Math.max(0, Math.min(wanted, Math.ceil(size / BLOCK_SIZE)));
  connection.moveToBlock(reached + 1);
  rab.set('stv', Math.abs(reached - from));
  if (reached !== wanted) throw wanted < 0 ? RMS.BOF : RMS.EOF;
};

/** Where nobody else can reach the file, RMS takes no locks. */
function unlock(connection: Connection, rfa?: string): void {
  const id = rfa === undefined || !connection.cursor ? undefined : `${decodeAddress(connection, rfa)}`;
  if (!connection.cursor?.unlock(id)) throw RMS.RNL;
}

const RECORD_PARAMETERS = [blockOf(RAB), PROCEDURE, PROCEDURE];

export const RMS_BUFFERS = new CSource('rms.c', {
  routines: {
    SYS$GET: inC('rab, [err], [suc]', 'Reads a record.', RECORD_PARAMETERS),
    SYS$PUT: inC('rab, [err], [suc]', 'Writes a record.', RECORD_PARAMETERS),
  },
  needs: ['call.c', 'exit.c'],
});

export const RMS_RECORD_ROUTINES: Routines = {
  SYS$GET: bufferedService(READING, get),
  SYS$PUT: bufferedService(FAC.PUT, put),
  RMS$SETTLE: internal([], async (call) => {
    for (const connection of call.image.state(connections).values()) await settle(call, connection);
  }),

  SYS$CONNECT: service('Starts a record stream on an open file.', RAB, connect),

  SYS$DISCONNECT: streamService('Ends a record stream.', {}, (rab, { file, records, cursor }) => {
    rab.call.image.state(connections).delete(rab.get('isi'));
    file.connections.delete(rab.get('isi'));
    rab.set('isi', 0);
    cursor?.unlock();
    if (records === file.records) records?.flush();
    else records?.close();
  }),

  SYS$FIND: streamService(
    'Makes a record the current one, without reading it.',
    { access: READING, unit: 'records' },
    async (rab, connection) => {
      connection.found = undefined;
      const { record, status } = await nextRecord(rab, connection);
      if (connection.records) connection.found = record;
      return status;
    },
  ),

  SYS$UPDATE: streamService(
    'Rewrites the current record.',
    { access: FAC.UPD, unit: 'records' },
    async (rab, connection) => {
      const { stream } = connection;
      const { record, control } = await recordGiven(rab, connection);
      const { address } = stream;
      const isDuplicate = stream.update(record, { control });
      rab.set('rfa', encodeAddress(connection, address));
      return isDuplicate ? RMS.OK_DUP : undefined;
    },
  ),

  SYS$DELETE: streamService('Deletes the current record.', { access: FAC.DEL, unit: 'records' }, (_, connection) => {
    connection.found = undefined;
    connection.stream.delete();
  }),

  SYS$TRUNCATE: streamService(
    'Ends the file before the current record.',
    { access: FAC.TRN, unit: 'records' },
    (_, connection) => {
      connection.found = undefined;
      connection.stream.truncate();
    },
  ),

  SYS$REWIND: streamService('Goes back to the first record.', {}, (rab, connection) =>
    position(rab, connection, false),
  ),
  SYS$FLUSH: streamService('Writes out what is buffered.', {}, (_, { records }) => records?.flush()),
  SYS$RELEASE: streamService('Unlocks the record whose address is in the RAB.', {}, (rab, connection) =>
    unlock(connection, rab.raw('rfa')),
  ),
  SYS$FREE: streamService("Unlocks all of a stream's records.", {}, (_, connection) => unlock(connection)),

  SYS$WAIT: routine(
    'block',
    'Gives the status of the last service for a FAB or RAB, which is always complete.',
    [
      byAddress(
        'b',
        (call, address) => new Block(call, call.number(address, 1) === FAB.options.initial?.bid ? FAB : RAB, address),
      ),
    ],
    (_, block) => block.get('sts') || RMS.NORMAL.status,
  ),

  SYS$READ: streamService('Reads blocks.', { access: READING, unit: 'blocks' }, read),
  SYS$WRITE: streamService('Writes blocks.', { access: FAC.PUT | FAC.UPD, unit: 'blocks' }, write),
  SYS$SPACE: streamService('Moves forward or back by a number of blocks.', { unit: 'blocks' }, space),
};

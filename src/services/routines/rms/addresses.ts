/** Record file addresses: the six bytes of RAB$W_RFA, by which a program comes back to a record. */
import { createHash } from 'node:crypto';
import { BLOCK_SIZE } from '../../../files/entry.ts';
import { RMS } from '../../../generated/messages/rms.ts';
import type { Cursor } from '../../../rms/keyed/cursor.ts';
import { indexOf, indexPrefix, serialOf, serialText } from '../../../rms/keyed/record-file.ts';
import type { RecordAddress } from '../../../rms/stream.ts';
import { bytesOf, numberAt } from '../../call.ts';
import type { Connection } from './openings.ts';

const RFA_SIZE = 6;
const MAXIMUM_REMEMBERED = 1 << 21;
const SCANNED_AT_ONCE = 4096;

/** An indexed file's record is known by its primary key, which is too long. Its RFA is a hash, the same in any process. */
const idsByHash = new Map<string, string>();

function hashOf(id: string): string {
  return createHash('sha1').update(id, 'latin1').digest('binary').slice(0, RFA_SIZE);
}

function remember(id: string): string {
  const hash = hashOf(id);
  if (idsByHash.size >= MAXIMUM_REMEMBERED) idsByHash.clear();
  idsByHash.set(hash, id);
  return hash;
}

/** For an RFA from another process. The others that it passes are likely to be wanted too. */
function scanFor({ file: { store } }: Cursor, rfa: string): string | undefined {
  return store.hold(() => {
    for (let last = indexPrefix(0); ; ) {
      const ids = store.range(`${last}\0`, SCANNED_AT_ONCE).flatMap(([id]) => (indexOf(id) === 0 ? [id] : []));
      if (ids.length === 0) return undefined;
      for (const id of ids) if (remember(id) === rfa) return id;
      last = ids.at(-1) as string;
    }
  });
}

/** A block's number and a place in it. A file from VMS has addresses of that form already. */
function unitOf({ stream }: Connection): [size: number, first: number] {
  return stream.isKeyed ? [2 ** 16, 0] : [BLOCK_SIZE, 1];
}

export function encodeAddress(connection: Connection, address: RecordAddress | undefined): string {
  if (address === undefined) return '\0'.repeat(RFA_SIZE);
  if (typeof address === 'string') {
    return connection.cursor?.file.isIndexed ? remember(address) : `${bytesOf(serialOf(address), 4)}\0\0`;
  }
  const [size, first] = unitOf(connection);
  return bytesOf(Math.floor(address / size) + first, 4) + bytesOf(address % size, 2);
}

export function decodeAddress(connection: Connection, rfa: string): RecordAddress {
  const { cursor } = connection;
  const [block, place] = [numberAt(rfa, 0, 4), numberAt(rfa, 4, 2)];
  if (block === 0 && place === 0) throw RMS.RFA;
  if (cursor && !cursor.file.isIndexed) return indexPrefix(0) + serialText(block);
  const [size, first] = unitOf(connection);
  const address = cursor ? (idsByHash.get(rfa) ?? scanFor(cursor, rfa)) : (block - first) * size + place;
  if (address === undefined || (!cursor && (block < first || place > size))) throw RMS.RFA;
  return address;
}

/** A ZIP archive. yauzl reads its directory; without one, the entries are found one after another. */
import { fstatSync } from 'node:fs';
import { Readable } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import yauzl from 'yauzl';
import { IMPORT } from '../../generated/messages/import.ts';
import { fromUnicode, upcase } from '../../system/bytes.ts';
import { Condition } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';
import { errorCode } from '../../system/host.ts';
import type { Time } from '../../system/time.ts';
import { filePieces, PIECE_SIZE } from '../pieces.ts';
import {
  Characteristic,
  type Container,
  lostFile,
  type Member,
  type SavedFile,
  type SavedName,
  splitName,
} from '../saved-file.ts';
import { vmsFacts } from './attributes.ts';

interface Entry {
  readonly path: string;
  /** Of its local header. */
  readonly offset: number;
  readonly packedSize: number;
  readonly size: number;
  readonly crc: number;
}

interface LocalHeader extends Entry {
  readonly flags: number;
  readonly method: number;
  readonly time: Time;
  readonly extra: Buffer;
  readonly dataOffset: number;
}

const LOCAL_MARK = 'PK\x03\x04';
const END_MARK = 'PK\x05\x06';
const LOCAL_SIZE = 30;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED = 1;
const SIZES_FOLLOW = 8;
/** An archive may follow a program that extracts it, and be followed by a comment and by what fills its last block. */
const LONGEST_TAIL = 1 << 17;

/** Undefined if the file is no archive. `name` is for messages. */
export function findArchive(descriptor: number, name: string): Container | undefined {
  const { size } = fstatSync(descriptor);
  const start = Math.max(size - LONGEST_TAIL, 0);
  const tail = readAt(descriptor, start, LONGEST_TAIL);
  const mark = tail.lastIndexOf(END_MARK, -18, 'latin1');
  const hasEnd = mark >= 0 && mark + 22 <= tail.length;
  if (!hasEnd && readAt(descriptor, 0, 4).toString('latin1') !== LOCAL_MARK) return undefined;
  return new Archive(
    descriptor,
    name,
    hasEnd ? Math.min(start + mark + 22 + tail.readUInt16LE(mark + 20), size) : size,
  );
}

/** Lets yauzl see the archive without what a transfer in whole blocks has added, which it would refuse. */
class Window extends yauzl.RandomAccessReader {
  constructor(private readonly descriptor: number) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    const count = readAt(this.descriptor, position, length, buffer.subarray(offset)).length;
    queueMicrotask(() => done(null, count));
  }
}

class Archive implements Container {
  constructor(
    private readonly descriptor: number,
    private readonly name: string,
    private readonly size: number,
  ) {}

  async *members(): AsyncGenerator<Member | Condition> {
    const listed = await this.directory().catch((error: Error) =>
      IMPORT.BADARCHIVE.with(this.name, fromUnicode(error.message)),
    );
    if (listed instanceof Condition) yield listed;
    let end = 0;
    for (const entry of listed instanceof Condition ? this.entriesInRow() : listed) {
      // Entries that share their data could make a small archive fill the disk.
      const local = entry.offset >= end ? this.localHeader(entry.offset) : undefined;
      if (!local) {
        yield lostFile(nameOf(entry.path), IMPORT.NOHEADER);
        continue;
      }
      const header = { ...local, ...entry };
      end = header.dataOffset + header.packedSize;
      const file = describe(header);
      yield { file, contents: () => this.contents(header, file.records?.size ?? header.size) };
    }
  }

  /** In the order of the data. */
  private directory(): Promise<Entry[]> {
    return new Promise((resolve, reject) => {
      const options = { decodeStrings: false, validateEntrySizes: false, autoClose: false };
      yauzl.fromRandomAccessReader(new Window(this.descriptor), this.size, options, (error, archive) => {
        if (error) return reject(error);
        const entries: Entry[] = [];
        archive.on('error', reject).on('end', () => resolve(entries.sort((a, b) => a.offset - b.offset)));
        archive.on('entry', (entry: yauzl.Entry) =>
          entries.push({
            path: entry.fileNameRaw.toString('latin1'),
            offset: entry.relativeOffsetOfLocalHeader,
            packedSize: entry.compressedSize,
            size: entry.uncompressedSize,
            crc: entry.crc32,
          }),
        );
      });
    });
  }

  private *entriesInRow(): Generator<Entry> {
    let header = this.localHeader(0);
    for (; header && !(header.flags & SIZES_FOLLOW); header = this.localHeader(header.dataOffset + header.packedSize))
      yield header;
  }

  private localHeader(offset: number): LocalHeader | undefined {
    const fixed = offset < this.size ? readAt(this.descriptor, offset, LOCAL_SIZE) : undefined;
    if (fixed?.length !== LOCAL_SIZE || fixed.toString('latin1', 0, 4) !== LOCAL_MARK) return undefined;
    const nameLength = fixed.readUInt16LE(26);
    const length = nameLength + fixed.readUInt16LE(28);
    const rest = readAt(this.descriptor, offset + LOCAL_SIZE, length);
    const [clock, day] = [fixed.readUInt16LE(10), fixed.readUInt16LE(12)];
    return {
      path: rest.toString('latin1', 0, nameLength),
      offset,
      flags: fixed.readUInt16LE(6),
      method: fixed.readUInt16LE(8),
      time: Date.UTC(
        1980 + (day >> 9),
        ((day >> 5) & 15) - 1,
        day & 31,
        clock >> 11,
        (clock >> 5) & 63,
        2 * (clock & 31),
      ),
      crc: fixed.readUInt32LE(14),
      packedSize: fixed.readUInt32LE(18),
      size: fixed.readUInt32LE(22),
      extra: rest.subarray(nameLength),
      dataOffset: offset + LOCAL_SIZE + length,
    };
  }

  /** "-V" may have stored all that was allocated, beyond the file's end at `wanted`. */
  private async *contents(header: LocalHeader, wanted: number): AsyncGenerator<Buffer> {
    const { flags, method, dataOffset, packedSize } = header;
    if (flags & ENCRYPTED) throw IMPORT.METHOD.with('encrypted');
    if (method !== STORED && method !== DEFLATED) throw IMPORT.METHOD.with(`compressed by method ${method}`);
    const packed = filePieces(this.descriptor, dataOffset, packedSize);
    let size = 0;
    let crc = 0;
    for await (const piece of method === STORED ? packed : inflated(packed)) {
      if (size + piece.length > header.size) throw IMPORT.BADDATA.with('it is longer than its stated size');
      if (size < wanted) yield piece.subarray(0, Math.min(wanted - size, piece.length));
      size += piece.length;
      crc = crc32(piece, crc);
    }
    if (size < header.size) throw IMPORT.BADDATA.with('it is cut short');
    if (crc !== header.crc) throw IMPORT.BADDATA.with('the CRC is wrong');
  }
}

async function* inflated(packed: Iterable<Buffer>): AsyncGenerator<Buffer> {
  function* copies(): Generator<Buffer> {
    for (const piece of packed) yield Buffer.from(piece);
  }
  const input = Readable.from(copies(), { objectMode: false });
  const inflater = createInflateRaw({ chunkSize: PIECE_SIZE / 2 });
  try {
    yield* input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
  } catch (thrown) {
    throw errorCode(thrown)?.startsWith('Z_') ? IMPORT.BADDATA.with((thrown as Error).message) : thrown;
  } finally {
    input.destroy();
  }
}

/** An empty directory name, as at the start of an absolute path, is kept so that it will be refused. */
function nameOf(path: string): SavedName {
  const names = path
    .replace(/\/$/, '')
    .split('/')
    .filter((name) => name !== '.');
  const last = names.pop() ?? '';
  if (path.endsWith('/')) return { directory: names, name: last || '000000', type: 'DIR', version: 1 };
  const [, stem = last, version] = /^(.+);(\d+)$/s.exec(last) ?? [];
  return { directory: names, ...splitName(stem), version: Number(version) || undefined };
}

function describe({ path, extra, time }: LocalHeader): SavedFile {
  const facts = vmsFacts(extra) ?? { records: undefined, characteristics: 0, created: time, revised: time };
  const name = nameOf(path);
  const wasDirectory = facts.characteristics & Characteristic.DIRECTORY && upcase(name.type) === 'DIR';
  const directoryBit = path.endsWith('/') || wasDirectory ? Characteristic.DIRECTORY : 0;
  const characteristics = (facts.characteristics & ~Characteristic.DIRECTORY) | directoryBit;
  // ZIP on VMS has put its names in lower case already, so any other case is meant.
  return { ...name, ...facts, characteristics, keepsCase: facts.records === undefined };
}

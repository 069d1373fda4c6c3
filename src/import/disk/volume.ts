/** An ODS-2 or ODS-5 disk image: its home block, the file headers in its index file, and its directories. */
import { fstatSync } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import { IMPORT } from '../../generated/messages/import.ts';
import { hasChecksum } from '../../rms/native/checksum.ts';
import { fromUnicode, upcase } from '../../system/bytes.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import { readAt } from '../../system/descriptors.ts';
import { filePieces } from '../pieces.ts';
import {
  blocksIn,
  Characteristic,
  type Container,
  formatSavedName,
  isDirectory,
  lostFile,
  type Member,
  type SavedFile,
  type SavedName,
  splitName,
} from '../saved-file.ts';
import { type Extent, extensionOf, extentsOf, type FileId, factsOf, isHeaderOf, readFileId } from './file-header.ts';

interface DirectoryEntry extends SavedName {
  readonly id: FileId;
}

const INDEX_FILE: FileId = { number: 1, sequence: 1 };
const MASTER_DIRECTORY: FileId = { number: 4, sequence: 4 };
/** A damaged home block has a spare, which lies early on the disk. */
const HOME_SEARCH = 2048;
const END_OF_ENTRIES = 0xffff;
const UNICODE_NAME = 3;
const DEEPEST = 255;

/** Undefined if the file is no such image. */
export function findVolume(descriptor: number): Volume | undefined {
  const start = readAt(descriptor, 0, HOME_SEARCH * BLOCK_SIZE);
  for (let number = 1; (number + 1) * BLOCK_SIZE <= start.length; number++) {
    const block = start.subarray(number * BLOCK_SIZE, (number + 1) * BLOCK_SIZE);
    const isHome = block.toString('latin1', 496, 506) === 'DECFILE11B' && block.readUInt32LE(0) === number;
    if (isHome && hasChecksum(block)) return new Volume(descriptor, Buffer.from(block));
  }
  return undefined;
}

export class Volume implements Container {
  /** These three have twelve characters each. */
  readonly label: string;
  readonly owner: string;
  readonly format: string;
  /** Whether INDEXF.SYS and the other files that the volume itself needs are members. */
  showsReservedFiles = false;
  private readonly blockCount: number;
  /** Grows as the index file's own headers are read, since the later ones are found through it. */
  private indexFile: Extent[] = [];

  constructor(
    private readonly descriptor: number,
    private readonly home: Buffer,
  ) {
    [this.label = '', this.owner = '', this.format = ''] = [472, 484, 496].map((at) =>
      home.toString('latin1', at, at + 12),
    );
    this.blockCount = Math.floor(fstatSync(descriptor).size / BLOCK_SIZE);
  }

  *members(): Generator<Member | Condition> {
    try {
      this.mapOf(this.header(INDEX_FILE), this.indexFile);
    } catch (thrown) {
      yield lostFile({ directory: [], name: 'INDEXF', type: 'SYS', version: 1 }, asCondition(thrown));
    }
    yield* this.walk(MASTER_DIRECTORY, [], [], new Set());
  }

  /** A directory with several names is entered once: aliases of aliases would never end. */
  private *walk(
    id: FileId,
    directory: readonly string[],
    above: readonly number[],
    seen: Set<number>,
  ): Generator<Member | Condition> {
    const path = [...above, id.number];
    seen.add(id.number);
    for (const entry of this.entriesOf(id, directory)) {
      if (!('id' in entry)) {
        yield entry;
        continue;
      }
      const isReserved = entry.id.number <= this.home.readUInt16LE(34) && directory.length === 0;
      if (isReserved && (!this.showsReservedFiles || entry.id.number === id.number)) continue;
      let member: Member;
      try {
        member = this.memberFor(entry);
        if (isDirectory(member.file) && (path.includes(entry.id.number) || path.length > DEEPEST)) throw IMPORT.CYCLE;
      } catch (thrown) {
        yield lostFile(entry, asCondition(thrown));
        continue;
      }
      if (isDirectory(member.file) && seen.has(entry.id.number)) {
        yield IMPORT.ALIAS.with(formatSavedName(entry));
        continue;
      }
      yield member;
      if (isDirectory(member.file)) yield* this.walk(entry.id, [...directory, entry.name], path, seen);
    }
  }

  private memberFor({ id, ...entry }: DirectoryEntry): Member {
    const header = this.header(id);
    const facts = factsOf(header);
    const mask = upcase(entry.type) === 'DIR' && entry.version === 1 ? ~0 : ~Characteristic.DIRECTORY;
    const file: SavedFile = { ...entry, ...facts, characteristics: facts.characteristics & mask };
    return { file, contents: () => this.contents(header) };
  }

  /** A record has a name and then a version and an ID for each file of that name. None spans two blocks. */
  private *entriesOf(id: FileId, directory: readonly string[]): Generator<DirectoryEntry | Condition> {
    const damage = IMPORT.BADDIR.with(`[${directory.join('.') || '000000'}]`);
    try {
      for (const piece of this.contents(this.header(id))) {
        for (let start = 0; start < piece.length; start += BLOCK_SIZE) {
          const isSound = yield* entriesIn(piece.subarray(start, start + BLOCK_SIZE), directory);
          if (!isSound) throw IMPORT.BADDATA.with('a record does not fit its block');
        }
      }
    } catch (thrown) {
      yield damage.because(asCondition(thrown));
    }
  }

  private header(id: FileId): Buffer {
    const bitmapSize = this.home.readUInt16LE(32);
    // The first sixteen headers follow the index file's bitmap.
    const first = this.home.readUInt32LE(24) + bitmapSize;
    const place =
      id.number <= 16
        ? first + id.number - 1
        : locate(this.indexFile, this.home.readUInt16LE(22) + bitmapSize + id.number - 2);
    const header =
      id.number > 0 && place !== undefined ? readAt(this.descriptor, place * BLOCK_SIZE, BLOCK_SIZE) : undefined;
    if (!header || !isHeaderOf(header, id)) throw IMPORT.NOHEADER;
    return header;
  }

  private mapOf(first: Buffer, extents: Extent[] = []): Extent[] {
    const visited = new Set<number>();
    for (let header = first; ; ) {
      extents.push(...extentsOf(header));
      const next = extensionOf(header);
      if (next.number === 0) return extents;
      if (visited.has(next.number)) throw IMPORT.BADDATA.with('its headers lead round in a circle');
      visited.add(next.number);
      header = this.header(next);
    }
  }

  private *contents(header: Buffer): Generator<Buffer> {
    let left = factsOf(header).records.size;
    const extents = this.mapOf(header);
    const mapped = extents.reduce((sum, { count }) => sum + count, 0);
    if (blocksIn(left) > Math.min(mapped, this.blockCount))
      throw IMPORT.BADDATA.with('it is larger than the space that it has');
    for (const { start, count } of extents) {
      const length = Math.min(left, count * BLOCK_SIZE);
      if (length > 0 && start + blocksIn(length) > this.blockCount)
        throw IMPORT.BADDATA.with('it lies beyond the end of the image');
      yield* filePieces(this.descriptor, start * BLOCK_SIZE, length);
      left -= length;
    }
  }
}

/** The place on the disk of a file's block, counted from 0. */
function locate(extents: readonly Extent[], block: number): number | undefined {
  let left = block;
  for (const { start, count } of extents) {
    if (left < count) return left < 0 ? undefined : start + left;
    left -= count;
  }
  return undefined;
}

/** Tells whether the block was sound. */
function* entriesIn(block: Buffer, directory: readonly string[]): Generator<DirectoryEntry, boolean> {
  for (let at = 0; at + 6 <= block.length && block.readUInt16LE(at) !== END_OF_ENTRIES; ) {
    const end = at + 2 + block.readUInt16LE(at);
    const nameEnd = at + 6 + block.readUInt8(at + 5);
    if (end > block.length || nameEnd > end) return false;
    const bytes = block.subarray(at + 6, nameEnd);
    const isUnicode = ((block.readUInt8(at + 4) >> 3) & 7) === UNICODE_NAME;
    const name = splitName(isUnicode ? fromUnicode(bytes.toString('utf16le')) : bytes.toString('latin1'));
    for (let next = nameEnd + (nameEnd & 1); next + 8 <= end; next += 8)
      yield { directory, ...name, version: block.readUInt16LE(next), id: readFileId(block, next + 2) };
    at = end;
  }
  return true;
}

/** The files in a save set. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { BACKUP } from '../../generated/messages/backup.ts';
import { IMPORT } from '../../generated/messages/import.ts';
import { readTime } from '../../rms/native/time.ts';
import type { Condition } from '../../system/condition.ts';
import {
  blocksIn,
  Characteristic,
  type Container,
  decodeRecordAttributes,
  formatSavedName,
  lostFile,
  type Member,
  parseSavedName,
  type SavedFile,
} from '../saved-file.ts';
import { type Block, Blocks } from './blocks.ts';
import {
  CASE_KEPT,
  FileItem,
  HEADER_SIZE,
  Header,
  Items,
  OUR_VERSION,
  RECORD_HEADER_SIZE,
  RecordType,
  SummaryItem,
} from './format.ts';
import { findMedia, type Medium } from './media.ts';

interface SavedRecord {
  readonly type: number;
  /** For a file's blocks, the number of the first. */
  readonly address: number;
  readonly data: Buffer;
  readonly block: Block;
}

/** The type of a record that stands for the damage in a block, ahead of what can be made out there. */
const DAMAGE = -1;
const LONGEST_HEADER_NAME = 127;

/** Empty if the file is no save set. `name` is for messages. */
export function findSaveSets(descriptor: number, name: string): SaveSet[] {
  return findMedia(descriptor).map((medium) => new SaveSet(medium, name));
}

export function missingBlocks(name: string, { records }: SavedFile, bytesReceived: number): Condition {
  return BACKUP.VBNMISSING.with(name, blocksIn(bytesReceived) + 1, blocksIn(records?.size ?? 0));
}

/** It can be read once. */
export class SaveSet implements Container {
  /** Undefined if it was in a block that is lost. */
  readonly summary: Items | undefined;
  private readonly blocks: Blocks;
  private readonly records: Iterator<SavedRecord, undefined>;
  /** The first record that has not been dealt with. */
  private record: SavedRecord | undefined;
  private endsWithinFile = false;

  constructor(
    medium: Medium,
    private readonly name: string,
  ) {
    this.blocks = new Blocks(medium);
    this.records = recordsOf(this.blocks);
    this.advance();
    if (this.record?.type !== RecordType.SUMMARY) return;
    this.summary = new Items(this.record.data);
    this.blocks.hasGroups = Boolean(this.summary.number(SummaryItem.GROUP_SIZE));
  }

  /** Whether it ends with a whole block, but before its last group does, and no file's contents have said so. */
  get isUnfinished(): boolean {
    const { hasGroups = false, isGroupClosed, isTorn } = this.blocks;
    return hasGroups && !isGroupClosed && !isTorn && !this.endsWithinFile;
  }

  *members(): Generator<Member | Condition> {
    /** The file that the next blocks belong to, whether or not they were wanted. */
    let owner = '';
    while (this.record) {
      const { type, data, block } = this.record;
      if (type === RecordType.PHYSICAL_VOLUME && !block.isDamaged) throw BACKUP.PHYSICAL.with(this.name);
      if (type === DAMAGE) yield this.damageIn(block);
      if (type === RecordType.BLOCKS && !block.isDamaged && owner === '') {
        owner = nameInHeader(block.bytes) || '[]';
        yield lostFile(parseSavedName(owner), IMPORT.NOHEADER);
      }
      const file = type === RecordType.FILE ? this.decodeFile(new Items(data)) : undefined;
      if (type === RecordType.FILE) owner = file ? formatSavedName(file) : '';
      // A block that is gone altogether may have begun other files.
      if (type === DAMAGE && this.beginsOtherFile(owner)) owner = '';
      else if (type !== DAMAGE) this.advance();
      if (file) yield block.isDamaged ? lostFile(file, IMPORT.NOHEADER) : { file, contents: () => this.contents(file) };
    }
    const { recovered } = this.blocks;
    if (recovered > 0) yield BACKUP.XORERRS.with(recovered, this.name);
  }

  private advance(): SavedRecord | undefined {
    this.record = this.records.next().value;
    return this.record;
  }

  /** Goes past a mark of damage, and tells whether a sound block follows that is of some other file. */
  private beginsOtherFile(owner: string): boolean {
    const next = this.advance();
    if (next?.type !== RecordType.BLOCKS || next.block.isDamaged) return false;
    const name = nameInHeader(next.block.bytes);
    return name.length < LONGEST_HEADER_NAME && formatSavedName(parseSavedName(name)) !== owner;
  }

  private damageIn({ number }: Block): Condition {
    return this.blocks.isTorn ? BACKUP.TRUNCATED.with(this.name) : BACKUP.BLOCKLOST.with(number, this.name);
  }

  private *contents(file: SavedFile): Generator<Buffer> {
    const size = file.records?.size ?? 0;
    let done = 0;
    for (let { record } = this; record && done < size; record = this.advance()) {
      if (record.type === RecordType.FILE || record.block.isDamaged) break;
      if (record.type !== RecordType.BLOCKS) continue;
      if (record.address !== done / BLOCK_SIZE + 1) break;
      const piece = record.data.subarray(0, size - done);
      done += piece.length;
      yield piece;
    }
    const isHeaderOnly = done === 0 && (file.characteristics & Characteristic.NOBACKUP) !== 0;
    if (done === size || isHeaderOnly) return;
    this.endsWithinFile = !this.record;
    throw missingBlocks(formatSavedName(file), file, done);
  }

  private decodeFile(items: Items): SavedFile | undefined {
    const name = items.text(FileItem.NAME);
    if (!name) return undefined;
    const id = Buffer.concat([items.bytes(FileItem.FILE_ID) ?? Buffer.alloc(0)], 6);
    const isOurs = this.summary?.text(SummaryItem.BACKUP_VERSION) === OUR_VERSION;
    return {
      ...parseSavedName(name),
      keepsCase: isOurs && id.readUInt8(4) === CASE_KEPT,
      records: decodeRecordAttributes(items.bytes(FileItem.RECORD_ATTRIBUTES) ?? Buffer.alloc(0)),
      characteristics: items.number(FileItem.CHARACTERISTICS) ?? 0,
      protection: items.number(FileItem.PROTECTION),
      uic: items.number(FileItem.UIC),
      fileId: [id.readUInt16LE(0) + (id.readUInt8(5) << 16), id.readUInt16LE(2), id.readUInt8(4)],
      revisions: items.number(FileItem.REVISIONS),
      versionLimit: items.number(FileItem.VERSION_LIMIT),
      created: readTime(items.bytes(FileItem.CREATED)),
      revised: readTime(items.bytes(FileItem.REVISED)),
      expires: readTime(items.bytes(FileItem.EXPIRES)),
      backedUp: readTime(items.bytes(FileItem.BACKED_UP)),
    };
  }
}

/** The file that was being saved when a block was begun. */
function nameInHeader(block: Buffer): string {
  const start = Header.FILE_NAME + 1;
  return block.toString('latin1', start, start + Math.min(block.readUInt8(Header.FILE_NAME), LONGEST_HEADER_NAME));
}

function* recordsOf(blocks: Blocks): Generator<SavedRecord, undefined> {
  for (const block of blocks) {
    const { bytes } = block;
    const damage = { type: DAMAGE, address: 0, data: bytes, block: { ...block, isDamaged: true } };
    if (block.isDamaged) yield damage;
    for (let at = HEADER_SIZE; at + RECORD_HEADER_SIZE <= bytes.length; ) {
      const start = at + RECORD_HEADER_SIZE;
      const end = start + bytes.readUInt16LE(at);
      if (end > bytes.length) {
        if (!block.isDamaged) yield damage;
        break;
      }
      const type = bytes.readUInt16LE(at + 2);
      if (type !== 0) yield { type, address: bytes.readUInt32LE(at + 8), data: bytes.subarray(start, end), block };
      at = end;
    }
  }
}

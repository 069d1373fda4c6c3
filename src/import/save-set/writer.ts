/** Writes a save set, block by block. */
import { BLOCK_SIZE } from '../../files/entry.ts';
import { MAXIMUM_VERSION } from '../../files/names/names.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { timeBytes } from '../../rms/native/time.ts';
import { upcase } from '../../system/bytes.ts';
import { writeAll } from '../../system/descriptors.ts';
import { now } from '../../system/time.ts';
import { evenPieces } from '../pieces.ts';
import { blocksIn, encodeRecordAttributes, formatSavedName, type Pieces, type SavedFile } from '../saved-file.ts';
import {
  Application,
  addToGroup,
  CASE_KEPT,
  encodeItems,
  FileItem,
  HEADER_SIZE,
  Header,
  longword,
  OUR_VERSION,
  RECORD_HEADER_SIZE,
  RecordType,
  SummaryItem,
  seal,
  word,
} from './format.ts';

export interface SaveSetPlan {
  readonly name: string;
  readonly command: string;
  readonly comment: string | undefined;
  readonly user: string;
  readonly uic: number;
  readonly node: string;
  readonly drive: string;
  readonly blockSize: number;
  readonly groupSize: number;
  readonly hasCrc: boolean;
}

const ALPHA = 0x800;
const LONGEST_TEXT = 512;
const NO_CRC = 1;

export class SaveSetWriter {
  private readonly block: Buffer;
  private readonly group: Buffer;
  private used = HEADER_SIZE;
  private number = 0;
  private inGroup = 0;
  private fileName = '';

  constructor(
    private readonly descriptor: number,
    private readonly plan: SaveSetPlan,
  ) {
    this.block = Buffer.alloc(plan.blockSize);
    this.group = Buffer.alloc(plan.blockSize);
    this.put(RecordType.SUMMARY, encodeSummary(plan));
  }

  async add(file: SavedFile, contents: Pieces): Promise<void> {
    this.put(RecordType.FILE, encodeFile(file));
    this.fileName = formatSavedName(file);
    let address = 1;
    for await (const piece of evenPieces(contents)) {
      for (let done = 0; done < piece.length; ) {
        if (this.room < BLOCK_SIZE) this.endBlock();
        const part = piece.subarray(done, done + this.room - (this.room % BLOCK_SIZE));
        this.put(RecordType.BLOCKS, part, address, blocksIn(part.length) * BLOCK_SIZE);
        address += blocksIn(part.length);
        done += part.length;
      }
    }
    this.fileName = '';
  }

  finish(): void {
    if (this.used > HEADER_SIZE) this.endBlock();
    this.endGroup();
  }

  private get room(): number {
    return this.block.length - this.used - RECORD_HEADER_SIZE;
  }

  private put(type: number, data: Buffer, address = 0, size = data.length): void {
    const { block } = this;
    if (size > block.length - HEADER_SIZE - RECORD_HEADER_SIZE) throw RMS.FNM;
    if (size > this.room) this.endBlock();
    block.writeUInt16LE(size, this.used);
    block.writeUInt16LE(type, this.used + 2);
    block.writeUInt32LE(address, this.used + 8);
    data.copy(block, this.used + RECORD_HEADER_SIZE);
    this.used += RECORD_HEADER_SIZE + size;
  }

  private endBlock(): void {
    const { block, plan } = this;
    // A null record takes up the rest.
    if (this.room >= 0) block.writeUInt16LE(this.room, this.used);
    block.writeUInt16LE(0x0101, Header.STRUCTURE_LEVEL);
    block.writeUInt16LE(1, Header.VOLUME);
    block.writeUInt32LE(block.length, Header.BLOCK_SIZE);
    block.writeUInt32LE(plan.hasCrc ? 0 : NO_CRC, Header.FLAGS);
    block[Header.SAVE_SET_NAME] = block.write(plan.name, Header.SAVE_SET_NAME + 1, 31, 'latin1');
    if (plan.groupSize > 0) addToGroup(this.group, block);
    this.write(block, Application.DATA);
    block[Header.FILE_NAME] = block.write(this.fileName, Header.FILE_NAME + 1, 127, 'latin1');
    this.used = HEADER_SIZE;
    if (plan.groupSize > 0 && ++this.inGroup === plan.groupSize) this.endGroup();
  }

  private endGroup(): void {
    if (this.inGroup > 0) this.write(this.group, Application.XOR);
    this.inGroup = 0;
  }

  /** Leaves the block empty. */
  private write(block: Buffer, application: number): void {
    block.writeUInt16LE(HEADER_SIZE, Header.SIZE);
    block.writeUInt16LE(ALPHA, Header.SYSTEM);
    block.writeUInt16LE(1, Header.SUBSYSTEM);
    block.writeUInt16LE(application, Header.APPLICATION);
    block.writeUInt32LE(++this.number, Header.NUMBER);
    seal(block, this.plan.hasCrc);
    writeAll(this.descriptor, block);
    block.fill(0);
  }
}

function encodeSummary(plan: SaveSetPlan): Buffer {
  return encodeItems([
    [SummaryItem.NAME, plan.name],
    [SummaryItem.COMMAND, plan.command.slice(0, LONGEST_TEXT)],
    [SummaryItem.COMMENT, plan.comment?.slice(0, LONGEST_TEXT)],
    [SummaryItem.USER, plan.user.padEnd(12)],
    [SummaryItem.UIC, longword(plan.uic)],
    [SummaryItem.DATE, timeBytes(now())],
    [SummaryItem.SYSTEM, word(ALPHA)],
    [SummaryItem.SYSTEM_VERSION, 'V8.4'],
    [SummaryItem.NODE, `_${plan.node}::`],
    [SummaryItem.CPU, longword(0x80000000)],
    [SummaryItem.DRIVE, `_${plan.drive}:`],
    [SummaryItem.BACKUP_VERSION, OUR_VERSION],
    [SummaryItem.BLOCK_SIZE, longword(plan.blockSize)],
    [SummaryItem.GROUP_SIZE, word(plan.groupSize)],
    [SummaryItem.BUFFERS, word(1)],
  ]);
}

function encodeFile(file: SavedFile): Buffer {
  const name = formatSavedName(file);
  const needsOds5 = name.includes('^') || name !== upcase(name);
  const [number = 0, sequence = 0] = file.fileId ?? [];
  return encodeItems([
    [FileItem.NAME, name],
    [FileItem.STRUCTURE_LEVEL, Buffer.of(1, needsOds5 ? 5 : 2)],
    [
      FileItem.FILE_ID,
      Buffer.concat([word(number), word(sequence), Buffer.of(file.keepsCase ? CASE_KEPT : 1, number >> 16)]),
    ],
    [FileItem.ALLOCATION, longword(file.records?.allocatedBlocks ?? 0)],
    [FileItem.UIC, longword(file.uic ?? 0)],
    [FileItem.RECORD_ATTRIBUTES, file.records && encodeRecordAttributes(file.records)],
    [FileItem.PROTECTION, word(file.protection ?? 0)],
    [FileItem.CHARACTERISTICS, longword(file.characteristics)],
    [FileItem.VERSION_LIMIT, word(file.versionLimit || MAXIMUM_VERSION)],
    [FileItem.REVISIONS, word(file.revisions ?? 1)],
    [FileItem.CREATED, timeBytes(file.created)],
    [FileItem.REVISED, timeBytes(file.revised)],
    [FileItem.EXPIRES, timeBytes(file.expires)],
    [FileItem.BACKED_UP, timeBytes(file.backedUp)],
  ]);
}

/** DUMP: a file's blocks or records, as numbers and as text. */

import type { Command } from '../../cld/command.ts';
import { BLOCK_SIZE, type FileEntry } from '../../files/entry.ts';
import { DUMP } from '../../generated/messages/dump.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { formatFileId } from '../../rms/header.ts';
import { isRecordStream } from '../../rms/stream.ts';
import { hex } from '../../system/bytes.ts';
import { formatTime, now } from '../../system/time.ts';
import { type Listing, withListing } from '../../utility/listing.ts';
import { atLeast, isOver, writeLines } from '../../utility/report.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { chunksOf } from '../files/raw-input.ts';
import { headerLines } from './header.ts';
import { formatRows, numbersThatFit, type RowLayout } from './rows.ts';

const PAGE_LINES = 60;

/** A block or a record. */
interface Unit {
  number: number;
  bytes: string;
  /** Where a record starts in its file. */
  address?: number | undefined;
}

interface Range {
  first: number;
  last: number;
}

export const dumpFiles: Utility = async (command, process) => {
  const range = rangeOf(command, command.has('RECORDS') ? 'RECORDS' : 'BLOCKS');
  const width = atLeast(1, command.integer('WIDTH'), DUMP);
  const selection = new Selection(command, process, { notFound: DUMP.OPENIN });
  const inputs = selection[Symbol.asyncIterator]();
  let next = await inputs.next();
  if (!next.done) {
    const { entry } = next.value;
    const spec = command.has('OUTPUT') ? (command.value('OUTPUT') ?? '') : 'SYS$OUTPUT';
    const name = process.streams.parse(spec, { default: '.DMP', related: entry?.nameAndType }, DUMP.OPENOUT);
    await withListing(command, process, name, DUMP, async (listing) => {
      const layout = layoutOf(command, width ?? listing.width);
      for (; !next.done; next = await inputs.next()) {
        const input = next.value;
        await selection.attempt(DUMP.READERR, input, () =>
          new Dump(command, process, input, layout).write(range, listing),
        );
        if (isOver(selection, listing)) break;
      }
    });
  }
  return selection.status ?? SS.NORMAL.status;
};

function rangeOf(command: Command, qualifier: string): Range {
  const first = atLeast(1, command.integer(`${qualifier}.START`), DUMP) ?? 1;
  const count = atLeast(0, command.integer(`${qualifier}.COUNT`), DUMP) ?? Number.POSITIVE_INFINITY;
  return { first, last: atLeast(first, command.integer(`${qualifier}.END`), DUMP) ?? first + count - 1 };
}

function layoutOf(command: Command, width: number): RowLayout {
  const radix = command.has('OCTAL') ? 8 : command.has('DECIMAL') ? 10 : 16;
  const size = command.has('BYTE') ? 1 : command.has('WORD') ? 2 : 4;
  const most = Math.min(numbersThatFit(width, radix, size), BLOCK_SIZE / size);
  return { radix, size, count: 2 ** Math.floor(Math.log2(most)) };
}

class Dump {
  private readonly showsRecords: boolean;
  private readonly title: string[];
  private linesOnPage = 0;
  /** With /NUMBER the offsets run on through the file; otherwise each unit's start at 0. */
  private offset: number | undefined;

  constructor(
    private readonly command: Command,
    private readonly process: Process,
    private readonly input: Input,
    private readonly layout: RowLayout,
  ) {
    this.showsRecords = command.has('RECORDS');
    this.offset = atLeast(0, command.integer('NUMBER'), DUMP);
    const time = formatTime(now());
    const { entry } = input;
    this.title = entry ? [`Dump of file ${input} on ${time}`, summary(entry)] : [`Dump of device ${input} on ${time}`];
  }

  async write(range: Range, listing: Listing): Promise<void> {
    const { process, input } = this;
    let reached = 0;
    process.interrupts.progress = () => `Dumping ${input}: ${this.showsRecords ? 'record' : 'block'} ${reached}`;
    if (this.command.has('HEADER') && input.entry)
      await writeLines(process, listing, ['\f', ...this.title, ...headerLines(input.entry)]);
    if (range.last < range.first) return;
    for await (const unit of this.showsRecords ? this.records() : this.blocks(range.first)) {
      reached = unit.number;
      if (reached >= range.first) await writeLines(process, listing, this.lines(unit));
      if (reached >= range.last || listing.dismissed) break;
      await process.interrupts.checkpoint();
    }
    if (reached < range.first && range.first > 1) throw DUMP.BADSTART;
  }

  private *lines({ number, bytes, address }: Unit): Generator<string> {
    const { layout, title } = this;
    const height = 3 + Math.ceil(bytes.length / (layout.size * layout.count));
    if (this.linesOnPage === 0 || this.linesOnPage + height > PAGE_LINES) {
      yield* ['\f', ...title];
      this.linesOnPage = title.length;
    }
    this.linesOnPage += height;
    const kind = this.showsRecords ? 'Record' : 'Virtual block';
    const size = `${bytes.length} (${hex(bytes.length, 4)}) byte${bytes.length === 1 ? '' : 's'}`;
    yield* ['', `${kind} number ${number} (${hex(number)}), ${size}${address === undefined ? '' : rfa(address)}`, ''];
    yield* formatRows(bytes, layout, this.offset);
    if (this.offset !== undefined) this.offset += bytes.length;
  }

  /** The last block is filled out with zeros, which is all that a host file has beyond its end. */
  private async *blocks(first: number): AsyncGenerator<Unit> {
    let number = first;
    let bytes = '';
    for await (const chunk of chunksOf(this.input, DUMP.OPENIN, (first - 1) * BLOCK_SIZE)) {
      bytes += chunk.toString('latin1');
      for (; bytes.length >= BLOCK_SIZE; bytes = bytes.slice(BLOCK_SIZE)) {
        yield { number: number++, bytes: bytes.slice(0, BLOCK_SIZE) };
      }
    }
    const allocated = (this.command.has('ALLOCATED') && this.input.entry?.allocatedBlocks) || 0;
    for (; bytes !== '' || number <= allocated; bytes = '') {
      yield { number: number++, bytes: bytes.padEnd(BLOCK_SIZE, '\0') };
    }
  }

  private async *records(): AsyncGenerator<Unit> {
    const records = this.input.open(DUMP.OPENIN);
    const reader = isRecordStream(records) ? records : undefined;
    /** Where the next record would be, were each stored as a length and its bytes. */
    let variableAddress = 0;
    try {
      for (let number = 1; ; number++) {
        const bytes = await records.read();
        if (bytes === null) return;
        const address = reader?.address;
        yield { number, bytes, address: typeof address === 'number' ? address : variableAddress };
        variableAddress += 2 + bytes.length + (bytes.length % 2);
      }
    } finally {
      records.close();
    }
  }
}

function summary({ status, usedBlocks, allocatedBlocks }: FileEntry): string {
  return `File ID ${formatFileId(status)}   End of file block ${usedBlocks} / Allocated ${allocatedBlocks}`;
}

/** A record's file address: the two words of its block's number, and its offset in that block. */
function rfa(address: number): string {
  const block = Math.floor(address / BLOCK_SIZE) + 1;
  return `, RFA(${hex(block & 0xffff, 4)},${hex(block >>> 16, 4)},${hex(address % BLOCK_SIZE, 4)})`;
}

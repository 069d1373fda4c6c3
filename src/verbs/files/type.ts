import { fstatSync } from 'node:fs';
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { TYPE } from '../../generated/messages/type.ts';
import type { Process } from '../../process/process.ts';
import type { Utility } from '../../process/utility.ts';
import { nextBlock, recordsIn } from '../../rms/blocks.ts';
import { SequentialStream } from '../../rms/sequential.ts';
import { isRecordStream } from '../../rms/stream.ts';
import { type RecordInput, readBlock } from '../../system/streams.ts';
import { type Listing, withListing } from '../../utility/listing.ts';
import { isOver } from '../../utility/report.ts';
import { type Input, Selection } from '../../utility/selection.ts';
import { QUIET_SUCCESS } from './messages.ts';

/** How many bytes from the end /TAIL looks at first. */
const FIRST_WINDOW = 1 << 16;

export const type: Utility = (command, process) => {
  for (const label of ['TAIL', 'INTERVAL']) {
    if ((command.integer(label) ?? 1) < 1) throw CLI.IVVALU.at(command.required(label));
  }
  return withListing(command, process, 'TYPE.LIS', TYPE, async (listing, output) => {
    const selection = new Selection(command, process, {
      notFound: TYPE.SEARCHFAIL,
      default: '.LIS',
      question: (input) => `TYPE ${input} ?`,
      output,
    });
    let isFirst = true;
    for await (const input of selection) {
      const hasHeading = command.flag('HEADER') ?? (!isFirst || input.name.isWild);
      isFirst = false;
      await selection.attempt(TYPE.READERR, input, () => typeFile(command, process, input, listing, hasHeading));
      if (isOver(selection, listing)) break;
    }
    return selection.status ?? QUIET_SUCCESS;
  });
};

async function typeFile(command: Command, process: Process, input: Input, listing: Listing, hasHeading: boolean) {
  const reader = input.open(TYPE.OPENIN);
  const follows = command.has('CONTINUOUS') && isRecordStream(reader);
  try {
    if (follows && reader instanceof SequentialStream) reader.follow();
    if (hasHeading) await listing.write(` \n${input}\n \n`);
    if (command.has('TAIL')) {
      const lines = await lastLines(process, reader, command.integer('TAIL') ?? process.terminal.rows - 2);
      await listing.write(lines.map((line) => `${line}\n`).join(''));
    } else {
      await typeRest(process, reader, listing);
    }
    while (follows && !listing.dismissed) {
      await process.interrupts.sleep((command.integer('INTERVAL') ?? 1) * 1000);
      await typeRest(process, reader, listing);
    }
  } finally {
    reader.close();
  }
}

async function typeRest({ interrupts }: Process, reader: RecordInput, listing: Listing): Promise<void> {
  while (!listing.dismissed) {
    const block = await readBlock(reader);
    if (block === null) return;
    await listing.write(block);
    await interrupts.checkpoint();
  }
}

/** Reads ever more of a file's end, until that holds a line to spare: the first may have lost its start. */
async function lastLines(process: Process, reader: RecordInput, count: number): Promise<string[]> {
  const size = reader instanceof SequentialStream ? fstatSync(reader.hostFile).size : 0;
  for (let window = FIRST_WINDOW; ; window *= 8) {
    const start = Math.max(size - window, 0);
    const hasSkipped = reader instanceof SequentialStream && size > FIRST_WINDOW && reader.skipTo(start);
    let lines: string[] = [];
    for (let block = await nextBlock(reader); block !== null; block = await nextBlock(reader)) {
      for (const line of recordsIn(block)) lines.push(line);
      if (lines.length > 2 * (count + 1)) lines = lines.slice(-count - 1);
      await process.interrupts.checkpoint();
    }
    if (lines.length > count || start === 0 || !hasSkipped) return lines.slice(-count);
  }
}

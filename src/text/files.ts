/** An editor's text on its way from or to a file or a device, always whole. */
import { fsyncSync } from 'node:fs';
import type { FileEntry } from '../files/entry.ts';
import type { Draft } from '../files/versions/draft.ts';
import { RMS } from '../generated/messages/rms.ts';
import { readContents } from '../rms/contents.ts';
import { flushAllWriters } from '../rms/writer.ts';
import type { Condition } from '../system/condition.ts';
import { writeAll } from '../system/descriptors.ts';
import { type RecordInput, type RecordOutput, readAllRecords } from '../system/streams.ts';

export interface SizeLimit {
  readonly bytes: number;
  readonly refusal: Condition;
}

export function readFile(entry: FileEntry, limit: SizeLimit): Buffer {
  if (!entry.status.isFile()) throw RMS.IOP;
  if (entry.status.size > limit.bytes) throw limit.refusal;
  flushAllWriters();
  return readContents(entry);
}

export async function readDevice(input: RecordInput): Promise<Buffer> {
  const records = await readAllRecords(input);
  return Buffer.from(records.map((record) => `${record}\n`).join(''), 'latin1');
}

/** The version appears whole or not at all. One that a journal is to be deleted for must be `durable` first. */
export function writeVersion(draft: Draft, pieces: readonly Buffer[], { durable = false } = {}): FileEntry {
  try {
    for (const piece of pieces) writeAll(draft.descriptor, piece);
    if (durable) fsyncSync(draft.descriptor);
    return draft.commit();
  } finally {
    draft.discard();
  }
}

/** A last line that has no end is given one, so that what comes next starts a line. */
export function writeDevice(output: RecordOutput, pieces: readonly Buffer[]): void {
  for (const piece of pieces) output.write(piece.toString('latin1'));
  const last = pieces.findLast((piece) => piece.length > 0);
  if (last && last.at(-1) !== 10) output.write('\n');
}

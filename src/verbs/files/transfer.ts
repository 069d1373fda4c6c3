/** Moving a file's contents: byte for byte where it can be, and by records where formats have to be matched. */

import { closeSync, fstatSync, ftruncateSync, openSync, readSync } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import { RMS } from '../../generated/messages/rms.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { textFormatOf } from '../../rms/header.ts';
import { layoutOf } from '../../rms/keyed/record-file.ts';
import { RecordStream } from '../../rms/keyed/stream.ts';
import { rawSizeOf, type StoredFile } from '../../rms/record-source.ts';
import { RecordWriter } from '../../rms/writer.ts';
import type { Condition } from '../../system/condition.ts';
import { writeAll } from '../../system/descriptors.ts';
import { native } from '../../system/host.ts';
import type { RecordInput, RecordOutput } from '../../system/streams.ts';
import type { Input } from '../../utility/selection.ts';
import { nextBlock, writeBlock } from './blocks.ts';

const CHUNK_SIZE = 1 << 20;

export interface Amount {
  readonly unit: 'blocks' | 'records';
  readonly count: number;
}

interface ReadFailures {
  readonly OPENIN: Condition;
  readonly READERR: Condition;
}

/** An input that is open. A failure to read it is thrown as the utility's own message; one to write, as it comes. */
export class Source {
  private readonly records: RecordInput;
  /** Only a plain file has one. */
  private readonly descriptor: number | undefined;

  private constructor(
    private readonly process: Process,
    readonly input: Input,
    private readonly messages: ReadFailures,
  ) {
    this.records = input.open(messages.OPENIN);
    this.descriptor = input.entry?.status.isFile() ? (this.records as { descriptor?: number }).descriptor : undefined;
  }

  static async with<Result>(
    process: Process,
    input: Input,
    messages: ReadFailures,
    work: (source: Source) => Promise<Result>,
  ): Promise<Result> {
    const source = new Source(process, input, messages);
    try {
      return await work(source);
    } finally {
      source.records.close();
    }
  }

  /** Fills an empty file. */
  async copyTo(descriptor: number): Promise<Amount> {
    if (this.descriptor !== undefined) return this.copyBytes(this.descriptor, descriptor);
    return this.copyRecords(new RecordWriter(descriptor));
  }

  /** Text is added in the format that the file has, and binary data as it is. After a failure the file is as it was. */
  async appendTo(file: StoredFile): Promise<Amount> {
    const { path } = file;
    const keyed = layoutOf(path) && RecordStream.openPath(path, true);
    if (keyed) return this.copyRecords(keyed.goToEnd()).finally(() => keyed.close());
    const isRaw = this.goesAsBytes(file);
    const writer = isRaw ? new RecordWriter(openSync(native(path), 'a')) : RecordWriter.append(path);
    const before = fstatSync(writer.descriptor);
    try {
      return await (isRaw ? this.copyTo(writer.descriptor) : this.copyRecords(writer));
    } catch (thrown) {
      writer.flushQuietly();
      if (before.isFile()) ftruncateSync(writer.descriptor, before.size);
      throw thrown;
    } finally {
      closeSync(writer.descriptor);
    }
  }

  async copyRecords(output: RecordOutput): Promise<Amount> {
    let count = 0;
    for (;;) {
      const block = await this.reading(() => nextBlock(this.records));
      if (block === null) break;
      for (let at = block.indexOf('\n'); at >= 0; at = block.indexOf('\n', at + 1)) count++;
      writeBlock(output, block);
      await output.backlog?.();
      await this.process.interrupts.checkpoint();
    }
    output.flush();
    return { unit: 'records', count };
  }

  /** Lines would spoil a file whose fixed-length records have no line ends. */
  private goesAsBytes(file: StoredFile): boolean {
    const { entry } = this.input;
    const from = this.descriptor !== undefined && entry && !layoutOf(entry.path) ? entry : undefined;
    if (from && !(textFormatOf(from.path) && textFormatOf(file.path))) return true;
    const size = rawSizeOf(file);
    if (size !== undefined && size !== (from && rawSizeOf(from))) throw RMS.IOP;
    return size !== undefined;
  }

  private async copyBytes(from: number, to: number): Promise<Amount> {
    const { interrupts } = this.process;
    const { size } = fstatSync(from);
    // Files under /proc have contents, but no size.
    const chunk = Buffer.allocUnsafe(Math.min(Math.max(size, 4096), CHUNK_SIZE));
    let done = 0;
    const blocks = (bytes: number): number => Math.ceil(bytes / BLOCK_SIZE);
    interrupts.progress = () => `Copying: ${this.input}\n${blocks(done)} blocks copied of ${blocks(size)}`;
    for (;;) {
      const count = this.reading(() => readSync(from, chunk, 0, chunk.length, done));
      if (count === 0) return { unit: done > 0 ? 'blocks' : 'records', count: blocks(done) };
      writeAll(to, chunk.subarray(0, count));
      done += count;
      await interrupts.checkpoint();
    }
  }

  private reading<Result>(step: () => Result): Result {
    return explainFailure(this.messages.READERR, `${this.input}`, step);
  }
}

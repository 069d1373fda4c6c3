/** Moving a file's contents: byte for byte where it can be, and by records where formats have to be matched. */

import { fstatSync, ftruncateSync, readSync } from 'node:fs';
import { BLOCK_SIZE } from '../../files/entry.ts';
import type { Draft } from '../../files/versions/draft.ts';
import type { Process } from '../../process/process.ts';
import { explainFailure } from '../../process/streams/streams.ts';
import { nextBlock, writeBlock } from '../../rms/blocks.ts';
import { textFormatOf } from '../../rms/header.ts';
import { extendDraft } from '../../rms/open.ts';
import { isRecordStream, type RecordStream } from '../../rms/stream.ts';
import type { Condition } from '../../system/condition.ts';
import { setAppending, writeAll } from '../../system/descriptors.ts';
import type { RecordInput, RecordOutput } from '../../system/streams.ts';
import type { Input } from '../../utility/selection.ts';

const CHUNK_SIZE = 1 << 20;
const CHECKPOINT_RECORDS = 4096;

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
  private readonly file: RecordStream | undefined;

  private constructor(
    private readonly process: Process,
    readonly input: Input,
    private readonly messages: ReadFailures,
  ) {
    this.records = input.open(messages.OPENIN);
    this.file = input.entry?.status.isFile() && isRecordStream(this.records) ? this.records : undefined;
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
  async copyTo(draft: Draft): Promise<Amount> {
    return this.file ? this.copyBytes(this.file.hostFile, draft.descriptor) : this.appendToDraft(draft);
  }

  appendToDraft(draft: Draft): Promise<Amount> {
    return this.appendTo(extendDraft(draft, { isVariable: true }), draft.path);
  }

  /** Records are added in the format that the file has, and binary data as it is. It closes `target`. */
  async appendTo(target: RecordStream, path: string): Promise<Amount> {
    try {
      target.goToEnd();
      const amount = await this.addTo(target, path);
      target.close();
      return amount;
    } finally {
      target.abandon();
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

  private addTo(target: RecordStream, path: string): Promise<Amount> {
    const { file } = this;
    if (!file || file.isKeyed || target.isKeyed) return this.copyRecords(target);
    if (goesAsBytes(contentOf(file, this.input.file.path), contentOf(target, path)))
      return this.appendBytes(file, target);
    return file.framing?.name === 'COUNTED' && target.control !== ''
      ? this.copyWithControls(file, target)
      : this.copyRecords(target);
  }

  private async copyWithControls(from: RecordStream, to: RecordStream): Promise<Amount> {
    for (let count = 0; ; count++) {
      const record = this.reading(() => from.read());
      if (record === null) return { unit: 'records', count };
      to.put(record, { control: from.control || undefined });
      if (count % CHECKPOINT_RECORDS === 0) await this.process.interrupts.checkpoint();
    }
  }

  private async appendBytes(from: RecordStream, { hostFile }: RecordStream): Promise<Amount> {
    const before = fstatSync(hostFile);
    setAppending(hostFile, true);
    try {
      return await this.copyBytes(from.hostFile, hostFile);
    } catch (thrown) {
      if (before.isFile()) ftruncateSync(hostFile, before.size);
      throw thrown;
    }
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

/** What a sequential file holds. A number is the size of fixed-length records that lie end to end. */
type Content = 'text' | 'binary' | 'records' | number;

function contentOf({ framing }: RecordStream, path: string): Content {
  if (!framing) return textFormatOf(path) ? 'text' : 'binary';
  if (framing.name === 'FIXED') return framing.size;
  if (framing.name === 'LINES') return 'text';
  return framing.name === 'BYTES' ? 'binary' : 'records';
}

/** Binary data has no records, and line ends would spoil it. */
function goesAsBytes(from: Content, to: Content): boolean {
  if (from === 'records' || to === 'records') return false;
  return from === 'binary' || to === 'binary' || (typeof from === 'number' && from === to);
}

/**
 * A pipe between two processes of a job. It lies in memory, and carries bytes as they are.
 *
 * Writing never waits, since DCL's inner loop is synchronous. Instead the writer's next checkpoint waits for
 * `backlog`, which keeps what is held to little more than CAPACITY.
 */
import { RMS } from '../../generated/messages/rms.ts';
import type { RecordInput, RecordOutput, Waitable } from '../../system/streams.ts';
import type { Interrupts } from '../interrupts.ts';

const CAPACITY = 1 << 18;
const MAXIMUM_RECORD = 1 << 26;

/** Something to wait for, again and again. */
class Signal {
  private promise: Promise<void> | undefined;
  private wake = (): void => {};

  wait(): Promise<void> {
    this.promise ??= new Promise((resolve) => {
      this.wake = resolve;
    });
    return this.promise;
  }

  notify(): void {
    if (this.promise) this.wake();
    this.promise = undefined;
  }
}

export class Pipe implements RecordOutput {
  readonly isPipe = true;
  /** Called for a write that no one will ever read. */
  onBroken: () => void = () => {};
  /** Written, and not yet taken over by the reading side. */
  private incoming = '';
  /** Taken over; all before `position` has been read. */
  private text = '';
  private position = 0;
  /** The start of a record whose end has not come. */
  private partial = '';
  private isWriting = true;
  private isReading = true;
  private readonly arrival = new Signal();
  private readonly room = new Signal();

  put(record: string): void {
    this.write(`${record}\n`);
  }

  write(text: string): void {
    if (!this.isReading) this.onBroken();
    else if (this.isWriting) this.incoming += text;
    this.arrival.notify();
  }

  flush(): void {}

  backlog(): Promise<void> | undefined {
    return this.incoming.length < CAPACITY ? undefined : this.room.wait();
  }

  /** Ends the data. */
  close(): void {
    this.isWriting = false;
    this.arrival.notify();
  }

  /** Says that the reader has gone. */
  abandon(): void {
    this.isReading = false;
    this.incoming = '';
    this.close();
    this.room.notify();
  }

  /** The reading end, for a process whose waits go through `interrupts`. */
  readEnd(interrupts: Interrupts): PipeInput {
    return new PipeInput(this, interrupts);
  }

  /** Whatever has come, as it was written; null at the end, and undefined if there is nothing yet. */
  takeBytes(): string | null | undefined {
    const bytes = this.partial + this.text.slice(this.position) + this.takeIncoming();
    this.partial = this.text = '';
    this.position = 0;
    return bytes || (this.isWriting ? undefined : null);
  }

  /** Returns bytes that were taken and not used. */
  putBack(bytes: string): void {
    this.incoming = bytes + this.incoming;
  }

  /** Settles when there may be something new to take. */
  untilWritten(): Promise<void> {
    return this.arrival.wait();
  }

  takeRecord(): string | null | undefined {
    if (!this.fill()) return this.isWriting ? undefined : null;
    const { text, position } = this;
    const end = text.indexOf('\n', position);
    this.position = end + 1;
    return text.slice(position, end > position && text.charCodeAt(end - 1) === 13 ? end - 1 : end);
  }

  takeBlock(): string | null | undefined {
    if (!this.fill()) return this.isWriting ? undefined : null;
    const block = this.text.slice(this.position);
    this.position = this.text.length;
    return block.includes('\r') ? block.replaceAll('\r\n', '\n') : block;
  }

  /** Sees that `text` holds whole records, if any have come. */
  private fill(): boolean {
    if (this.position < this.text.length) return true;
    const incoming = this.takeIncoming();
    const end = incoming.lastIndexOf('\n') + 1;
    this.position = 0;
    this.text = end > 0 ? this.partial + incoming.slice(0, end) : '';
    this.partial = end > 0 ? incoming.slice(end) : this.partial + incoming;
    if (this.partial.length > MAXIMUM_RECORD) throw RMS.RTB.with(this.partial.length);
    if (!this.isWriting && this.partial !== '') {
      this.text += `${this.partial}\n`;
      this.partial = '';
    }
    return this.text !== '';
  }

  private takeIncoming(): string {
    const { incoming } = this;
    this.incoming = '';
    this.room.notify();
    return incoming;
  }
}

export class PipeInput implements RecordInput {
  readonly isPipe = true;

  constructor(
    readonly pipe: Pipe,
    private readonly interrupts: Interrupts,
  ) {}

  read(): Waitable<string | null> {
    const record = this.pipe.takeRecord();
    return record === undefined ? this.arrival().then(() => this.read()) : record;
  }

  readBlock(): Waitable<string | null> {
    const block = this.pipe.takeBlock();
    return block === undefined ? this.arrival().then(() => this.readBlock()) : block;
  }

  async lend<Result>(run: (descriptor: number) => Promise<Result>): Promise<Result> {
    return (await import('../host/host-pipes.ts')).lendInput(this.pipe, run);
  }

  close(): void {}

  /** The checkpoint holds back a filter whose own output is full. */
  private async arrival(): Promise<void> {
    await this.interrupts.waitFor(this.pipe.untilWritten());
    await this.interrupts.checkpoint();
  }
}

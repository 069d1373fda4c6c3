/** A mailbox as a file: each record is a message, and closing it after writing sends an end of file. */
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { OpenDevice, PermanentFile, RecordInput, RecordOutput } from '../../system/streams.ts';
import type { Process } from '../process.ts';
import { Mailbox, post } from './mailbox.ts';

function inputOf({ interrupts, pid }: Process, mailbox: Mailbox): RecordInput {
  return {
    mailbox: mailbox.name,
    async read({ timeout } = {}) {
      const limit = timeout === undefined ? undefined : AbortSignal.timeout(Math.max(1, timeout));
      try {
        const start = (signal: AbortSignal) => mailbox.read(pid, limit ? AbortSignal.any([signal, limit]) : signal);
        return (await interrupts.wait(start)).text;
      } catch (thrown) {
        throw limit && thrown === limit.reason ? RMS.TMO : thrown;
      }
    },
    close() {},
  };
}

/** Writing a record cannot wait, so what the mailbox has no room for waits here, and the process's end waits for it. */
class MailboxOutput implements RecordOutput {
  readonly mailbox: string;
  private readonly largest: number;
  private outbox: (string | null)[] = [];
  private sending: Promise<void> | undefined;
  private unended = '';
  private holdsExit = false;

  constructor(
    private readonly process: Process,
    private readonly device: Mailbox,
  ) {
    this.mailbox = device.name;
    this.largest = device.change((state) => state.largest);
  }

  put(record: string): void {
    if (record.length > this.largest) throw RMS.SYS.because(SS.MBTOOSML);
    this.send(record);
  }

  write(text: string): void {
    const records = (this.unended + text).split('\n');
    this.unended = records.pop() ?? '';
    for (const record of records) this.put(record);
  }

  flush(): void {}

  close(): void {
    if (this.unended) this.write('\n');
  }

  backlog(): Promise<void> | undefined {
    return this.sending;
  }

  send(text: string | null): void {
    const { process, device } = this;
    const { pid } = process;
    if (!this.sending && device.change((state) => post(state, { text, pid }, false)) !== undefined) return;
    this.outbox.push(text);
    this.sending ??= this.drain();
    if (!this.holdsExit) process.onExit(() => this.finish());
    this.holdsExit = true;
  }

  private async drain(): Promise<void> {
    const { pid } = this.process;
    try {
      for (const text of this.outbox) await this.device.when((state) => post(state, { text, pid }, false));
    } catch {
      // The mailbox is gone, and with it whoever would have read.
    }
    this.outbox = [];
    this.sending = undefined;
  }

  private async finish(): Promise<void> {
    try {
      if (this.sending) await this.process.interrupts.waitFor(this.sending);
    } catch {
      // A process that is deleted loses what it had not sent.
    }
  }
}

function open(process: Process, mailbox: Mailbox, writes: boolean): OpenDevice {
  const output = new MailboxOutput(process, mailbox);
  const channel = mailbox.assign({ reads: true, writes: true });
  let isOpen = true;
  const close = (): void => {
    if (!isOpen) return;
    isOpen = false;
    output.close();
    if (writes) output.send(null);
    mailbox.deassign(channel);
  };
  process.onExit(close);
  return { input: inputOf(process, mailbox), output, close };
}

/** Undefined if there is no such mailbox. */
export function mailboxFile(process: Process, name: string): PermanentFile | undefined {
  const mailbox = Mailbox.find(name);
  if (!mailbox) return undefined;
  const output = new MailboxOutput(process, mailbox);
  return { input: inputOf(process, mailbox), output, open: (writes) => open(process, mailbox, writes) };
}

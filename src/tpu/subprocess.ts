/** The PROCESS type: a DCL subprocess that is sent commands, and whose output goes to a buffer. */

import { TPU } from '../generated/messages/tpu.ts';
import { Pipe } from '../process/job/pipe.ts';
import { Subprocess as DclSubprocess } from '../process/job/subprocess.ts';
import type { RecordOutput } from '../system/streams.ts';
import { decodeText, encodeText } from '../text/characters.ts';
import type { EditBuffer } from './buffer/edit-buffer.ts';
import type { Session } from './session.ts';

/** Stands in the pipe for the end of file that SEND_EOF sends. */
const END_OF_FILE = '\0\x1a';

/** Tells when its reader has taken all that was sent and asks for more, which is when a command is done. */
class CommandPipe extends Pipe {
  onIdle: () => void = () => {};

  override takeRecord(): string | null | undefined {
    const record = super.takeRecord();
    if (record === undefined) this.onIdle();
    return record === END_OF_FILE ? null : record;
  }

  override takeBlock(): string | null | undefined {
    const record = this.takeRecord();
    return typeof record === 'string' ? `${record}\n` : record;
  }
}

export function outputTo(tpu: Session, buffer: EditBuffer): RecordOutput {
  let partial = '';
  const write = (text: string): void => {
    const lines = (partial + text).split(/\r?\n/);
    partial = lines.pop() ?? '';
    if (lines.length === 0 || buffer.deleted) return;
    buffer.append(lines.map(decodeText));
    tpu.outputArrived();
  };
  return { write, put: (record) => write(`${record}\n`), flush() {}, close: () => write(partial && '\n') };
}

export class Subprocess {
  readonly type = 'PROCESS';
  deleted = false;
  private readonly commands = new CommandPipe();
  private readonly output: RecordOutput;
  private readonly child: DclSubprocess;

  constructor(
    private readonly tpu: Session,
    readonly buffer: EditBuffer,
  ) {
    this.output = outputTo(tpu, buffer);
    this.child = new DclSubprocess(tpu.process, { input: this.commands, output: this.output });
    tpu.subprocesses.push(this);
    tpu.messages.signal(TPU.PROCESSBEG);
    void this.child.ended.then(() => this.forget());
  }

  get pid(): number {
    return this.child.process.pid;
  }

  /** Waits until the subprocess wants more. */
  async send(lines: readonly string[]): Promise<void> {
    const done = new Promise<unknown>((resolve) => {
      this.commands.onIdle = () => resolve(undefined);
      void this.child.ended.then(resolve);
    });
    for (const line of lines) this.commands.put(encodeText(line));
    if (lines.length === 0) return;
    await this.tpu.waitFor(done);
    this.output.close();
  }

  sendEndOfFile(): Promise<void> {
    return this.send([END_OF_FILE]);
  }

  async stop(): Promise<void> {
    this.forget();
    await this.child.stop();
  }

  private forget(): void {
    if (this.deleted) return;
    this.deleted = true;
    this.output.close();
    this.tpu.subprocesses = this.tpu.subprocesses.filter((other) => other !== this);
    this.tpu.messages.signal(TPU.PROCESSEND);
  }
}

/** SMG$: a subprocess that takes commands from the program, and writes in a display. */
import { SMG } from '../../../generated/messages/smg.ts';
import { SS } from '../../../generated/messages/ss.ts';
import { Subprocess } from '../../../process/job/subprocess.ts';
import type { Process } from '../../../process/process.ts';
import type { Status } from '../../../system/condition.ts';
import type { RecordInput, RecordOutput } from '../../../system/streams.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { FLAGS } from '../../definitions/screens.ts';
import { LONGWORD_RESULT, optional, PROCEDURE, type Routines, routine, STRING, USER_VALUE } from '../../routine.ts';
import type { Display } from '../../smg/display.ts';
import { DISPLAY, MASK, painting, sessionOf } from '../../smg/session.ts';
import { writeLine } from '../../smg/writing.ts';

interface Order {
  readonly command: string;
  readonly data: string[];
  readonly done: (status: Status) => void;
}

class DisplayProcess {
  /** A command that waits for the rest of its data. */
  private unfinished: Omit<Order, 'done'> | undefined;
  private readonly orders: Order[] = [];
  private data: string[] = [];
  private partLine = '';
  private wake = (): void => {};
  private isStopped = false;
  private readonly subprocess: Subprocess;

  constructor(
    private readonly call: Call,
    private readonly display: Display,
    readonly ast: Address,
    readonly argument: number | bigint,
  ) {
    const input: RecordInput = { read: () => this.data.shift() ?? null, close() {} };
    const write = (text: string): void => this.write(text);
    const output: RecordOutput = { write, put: (record) => write(`${record}\n`), flush() {}, close() {} };
    this.subprocess = new Subprocess(call.process, { command: (process) => this.serve(process), input, output });
    void this.subprocess.ended.then(() => {
      this.forget();
      for (const { done } of this.orders.splice(0)) done(SS.ABORT.status);
    });
  }

  /** Gives the command's status, or nothing while more of its data is to come. */
  submit(line: string, flags: number): Promise<Status> | undefined {
    const order = this.unfinished ?? { command: line.replace(/^\s*\$/, ''), data: [] };
    if (this.unfinished) order.data.push(line);
    this.unfinished = flags & FLAGS.DATA_FOLLOWS && !(flags & FLAGS.SEND_EOF) ? order : undefined;
    if (this.unfinished) return undefined;
    return new Promise((done) => {
      this.orders.push({ ...order, done });
      this.wake();
    });
  }

  stop(): Promise<Status> {
    this.isStopped = true;
    this.forget();
    this.wake();
    return this.subprocess.stop();
  }

  private forget(): void {
    const { subprocesses } = sessionOf(this.call);
    if (subprocesses.get(this.display) === this) subprocesses.delete(this.display);
  }

  private async serve(process: Process): Promise<Status> {
    while (!this.isStopped && !process.isLoggedOut) {
      const [order] = this.orders;
      if (!order) {
        await new Promise<void>((wake) => Object.assign(this, { wake }));
        continue;
      }
      this.data = order.data;
      await process.cli.execute(order.command);
      if (this.partLine !== '') this.write('\n');
      this.orders.shift()?.done(process.status);
    }
    return process.status;
  }

  private write(text: string): void {
    const { display } = this;
    const lines = (this.partLine + text).split('\n');
    this.partLine = lines.pop() ?? '';
    if (this.isStopped) return;
    for (const line of lines)
      writeLine(display, line.replaceAll('\x1b', ''), { style: display.style(), wrap: FLAGS.WRAP_CHAR });
    sessionOf(this.call).show(display);
  }
}

function processIn(call: Call, display: Display): DisplayProcess {
  const found = sessionOf(call).subprocesses.get(display);
  if (!(found instanceof DisplayProcess)) throw SMG.NOSUBEXI;
  return found;
}

export const SMG_SUBPROCESS_ROUTINES: Routines = {
  SMG$CREATE_SUBPROCESS: routine(
    'display_id, [ast_routine], [ast_argument]',
    'Starts a subprocess whose output goes to a display.',
    [DISPLAY, PROCEDURE, USER_VALUE],
    (call, display, ast, argument) => {
      const { subprocesses } = sessionOf(call);
      if (subprocesses.has(display)) throw SMG.SUBALREXI;
      subprocesses.set(display, new DisplayProcess(call, display, ast, argument));
    },
  ),

  SMG$EXECUTE_COMMAND: painting(
    'display_id, command_desc, flags, ret_status',
    "Has a display's subprocess run a command. It waits, unless the subprocess has an AST.",
    [DISPLAY, STRING, MASK, optional(LONGWORD_RESULT)],
    async (call, display, command, flags = 0, result) => {
      const subprocess = processIn(call, display);
      call.image.refreshFiles();
      const ended = subprocess.submit(command, flags);
      if (ended && subprocess.ast === 0) {
        const status = await call.waitFor(ended);
        result?.(status);
        return;
      }
      void ended?.then((status) => {
        const table = [display.id, subprocess.argument, status].map((longword) => bytesOf(longword, 4));
        call.image.deliveries.queueCall(subprocess.ast, { reference: table.join('') });
      });
    },
  ),

  SMG$DELETE_SUBPROCESS: routine('display_id', "Ends a display's subprocess.", [DISPLAY], async (call, display) => {
    await processIn(call, display).stop();
  }),
};

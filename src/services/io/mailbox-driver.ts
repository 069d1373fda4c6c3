/** $QIO on a mailbox. */
import { SS } from '../../generated/messages/ss.ts';
import { type Access, collect, type Mailbox, type Message, post, roomIn } from '../../process/mailboxes/mailbox.ts';
import { dropDeadChannels, type State } from '../../process/mailboxes/store.ts';
import { IO } from '../definitions/devices.ts';
import { DONE, type Driver, READS, type Request, type Result, type Transfer, WRITES } from './channels.ts';

const hasReader = ({ channels }: State): boolean => channels.some(({ reads }) => reads);
const hasWriter = ({ channels }: State): boolean => channels.some(({ writes }) => writes);

export class MailboxDriver implements Driver {
  private attention = new AbortController();

  private readonly waitingReads = new Set<Request>();

  constructor(
    readonly mailbox: Mailbox,
    private readonly access: Access,
    private readonly channel = mailbox.assign(access),
  ) {}

  prepare(request: Request): Transfer {
    const { code } = request;
    if (READS.includes(code) && this.access.reads) {
      request.call.read(request.address(1), Math.min(1, request.size));
      return () => this.read(request);
    }
    if ((WRITES.includes(code) || code === IO.WRITEOF) && this.access.writes) {
      const text = code === IO.WRITEOF ? null : request.buffer();
      return () => this.write(request, { text, pid: request.call.process.pid });
    }
    if (code === IO.SETMODE) return () => this.setMode(request);
    if (code === IO.SENSEMODE) return () => this.mailbox.change((state) => sense(request, state));
    throw SS.ILLIOFUNC;
  }

  cancel(): void {
    for (const read of this.waitingReads) if (read.signal.aborted) this.waitingReads.delete(read);
    this.attention.abort(SS.ABORT);
    this.attention = new AbortController();
  }

  close(): void {
    this.mailbox.deassign(this.channel);
  }

  private read(request: Request): Result | Promise<Result> {
    let isCounted = false;
    const attempt = (state: State): Result | undefined => {
      this.waitingReads.delete(request);
      if (state.messages.length > 0) return deliver(request, state);
      if (request.has('WRITERCHECK') && !hasWriter(state)) return [SS.NOWRITER.status];
      if (request.has('NOW')) return [SS.ENDOFFILE.status];
      if (!isCounted) state.starved++;
      isCounted = true;
      this.waitingReads.add(request);
      return undefined;
    };
    return this.mailbox.when(attempt, request.signal);
  }

  /** Without IO$M_NOW, a write is complete when its message has been read. */
  private async write(request: Request, message: Message): Promise<Result> {
    const size = message.text?.length ?? 0;
    let id: number | undefined;
    const withdraw = (state: State): void => {
      state.messages = state.messages.filter((each) => each.id !== id);
      state.receipts = state.receipts.filter((each) => each.id !== id);
    };
    const attempt = (state: State): Result | undefined => {
      const receipt = state.receipts.find((each) => each.id === id);
      const isUnheard = request.has('READERCHECK') && !hasReader(state);
      if (receipt || isUnheard) {
        withdraw(state);
        return receipt ? [SS.NORMAL.status, size, receipt.pid] : [SS.NOREADER.status];
      }
      if (size > state.largest) return [SS.MBTOOSML.status];
      id ??= post(state, message, !request.has('NOW'));
      if (id === undefined) return request.has('NORSWAIT') ? [SS.MBFULL.status] : undefined;
      return request.has('NOW') ? [SS.NORMAL.status, size] : undefined;
    };
    try {
      return await this.mailbox.when(attempt, request.signal);
    } catch (thrown) {
      this.mailbox.change(withdraw);
      throw thrown;
    }
  }

  private setMode(request: Request): Result | Promise<Result> {
    const { mailbox } = this;
    if (request.has('READERWAIT'))
      return mailbox.when((state) => (hasReader(state) ? DONE : undefined), request.signal);
    if (request.has('WRITERWAIT'))
      return mailbox.when((state) => (hasWriter(state) ? DONE : undefined), request.signal);
    if (request.has('SETPROT')) return DONE;
    const { routine, parameter } = request.ast;
    if (routine === 0) {
      this.cancel();
      return DONE;
    }
    const isDue = mailbox.change((state) => attentionTest(request, state, this.waitingReads));
    mailbox
      .when((state) => isDue(state) || undefined, this.attention.signal)
      .then(
        () => request.call.image.deliveries.queueAst(routine, parameter),
        () => {},
      );
    return DONE;
  }
}

/** Each AST comes once: for a message that no read waits for, a read that finds none, or room that is made. */
function attentionTest(request: Request, before: State, reads: ReadonlySet<Request>): (state: State) => boolean {
  const { starved } = before;
  const room = roomIn(before);
  if (request.has('WRTATTN')) return ({ messages }) => messages.length > reads.size;
  if (request.has('READATTN')) return (state) => state.starved > starved;
  if (request.has('MB_ROOM_NOTIFY')) return (state) => roomIn(state) > room;
  throw SS.ILLIOFUNC;
}

/** A stream read leaves the rest of a long message for the next, and otherwise that rest is lost. */
function deliver(request: Request, state: State): Result {
  const { call, size } = request;
  const [first] = state.messages;
  if (request.has('STREAM') && first?.text && first.text.length > size) {
    call.store(request.address(1), first.text.slice(0, size));
    first.text = first.text.slice(size);
    return [SS.NORMAL.status, size, first.pid];
  }
  const { text = null, pid } = collect(state, call.process.pid) ?? {};
  if (text === null) return [SS.ENDOFFILE.status, 0, pid];
  call.store(request.address(1), text.slice(0, size));
  return [(text.length > size ? SS.BUFFEROVF : SS.NORMAL).status, Math.min(size, text.length), pid];
}

function sense(request: Request, state: State): Result {
  dropDeadChannels(state);
  const lacksReader = request.has('READERCHECK') && !hasReader(state);
  const lacksWriter = request.has('WRITERCHECK') && !hasWriter(state);
  const { status } = lacksReader ? SS.NOREADER : lacksWriter ? SS.NOWRITER : SS.NORMAL;
  return [status, state.messages.length, state.messages.reduce((sum, { text }) => sum + (text?.length ?? 0), 0)];
}

/** $QIO on the terminal. */
import { SS } from '../../generated/messages/ss.ts';
import { type Device, deviceItems } from '../../process/information/device-items.ts';
import { type Mailbox, post } from '../../process/mailboxes/mailbox.ts';
import { toInteger } from '../../system/values.ts';
import { forDisplay } from '../../terminal/characters.ts';
import { driverFacts } from '../../terminal/host/tty.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { bytesOf, numberAt } from '../call.ts';
import { IO, MESSAGE_TYPES } from '../definitions/devices.ts';
import { SPEEDS, TT, TT2 } from '../definitions/terminals.ts';
import { DONE, type Driver, READS, type Request, type Result, type Transfer, WRITES } from './channels.ts';
import { CONTROL_C, CONTROL_Y, type Listener, type TerminalPort } from './terminal-port.ts';
import { asOutput, planRead, TerminalRead } from './terminal-read.ts';

const TERMINAL_READS = [...READS, IO.READPROMPT, IO.TTYREADALL, IO.TTYREADPALL];

/** The characteristics that a terminal remembers, though SET TERMINAL has no setting for them. */
const REMEMBERED = [
  TT.PASSALL | TT.ESCAPE | TT.HOSTSYNC | TT.HALFDUP | TT.MECHFORM | TT.MBXDSABL,
  TT2.BRDCSTMBX,
] as const;

/** On VMS a record begins with a line feed and ends with a return. The host's lines end with both, as these do. */
const FORTRAN_CONTROLS: Record<string, [prefix: string, postfix: string]> = {
  '0': ['\r\n', '\r\n'],
  '1': ['\f', '\r\n'],
  '+': ['', '\r'],
  $: ['', ''],
};

/** A byte of P4 is a count of new lines, or with its top bit a control character. */
function withCarriageControl(text: string, control: number): string {
  if (control & 0xff) {
    const [prefix, postfix] = FORTRAN_CONTROLS[String.fromCharCode(control & 0xff)] ?? ['', '\r\n'];
    return prefix + text + postfix;
  }
  const expand = (byte: number): string => (byte & 0x80 ? String.fromCharCode(byte & 0x1f) : '\r\n'.repeat(byte));
  const [prefix, postfix] = [expand((control >> 16) & 0xff), expand(control >>> 24)];
  if (prefix.endsWith('\n') && postfix === '\r') return `${prefix.replace(/\r?\n$/, '')}${text}\r\n`;
  return prefix + text + postfix;
}

/** The twelve bytes of IO$_SENSEMODE. */
export function characteristicsOf(device: Device): string {
  const sizes = { DEVCLASS: 1, DEVTYPE: 1, DEVBUFSIZ: 2, DEVDEPEND: 4, DEVDEPEND2: 4 };
  const fields = Object.entries(sizes).map(([item, size]) =>
    bytesOf(toInteger(deviceItems()[item]?.(device) ?? 0), size),
  );
  return fields.join('');
}

export function setCharacteristics(terminal: Terminal, block: string): Result {
  const { settings } = terminal;
  const [width, basic, page] = [numberAt(block, 2, 2), numberAt(block, 4, 3), numberAt(block, 7, 1)];
  const extended = block.length > 8 ? numberAt(block, 8, 4) : undefined;
  const wasPassAll = (settings.otherCharacteristics[0] & TT.PASSALL) !== 0;
  if (width > 511) return [SS.BADPARAM.status];
  if (width > 0 && width !== terminal.columns) settings.width = width;
  if (page !== (terminal.rows & 0xff)) settings.page = page;
  settings.echo = !(basic & TT.NOECHO);
  settings.typeAhead = !(basic & TT.NOTYPEAHD);
  settings.lowercase = (basic & TT.LOWER) !== 0;
  settings.wrap = (basic & TT.WRAP) !== 0;
  settings.broadcast = !(basic & TT.NOBRDCST);
  settings.ttsync = (basic & TT.TTSYNC) !== 0;
  const keepsPasthru = extended === undefined ? settings.pasthru && !wasPassAll : (extended & TT2.PASTHRU) !== 0;
  settings.pasthru = keepsPasthru || (basic & TT.PASSALL) !== 0;
  settings.otherCharacteristics = [
    basic & REMEMBERED[0],
    (extended ?? settings.otherCharacteristics[1]) & REMEMBERED[1],
  ];
  if (extended !== undefined) {
    settings.lineEditing = (extended & TT2.EDITING) !== 0;
    settings.insert = (extended & TT2.INSERT) !== 0;
    settings.applicationKeypad = (extended & TT2.APP_KEYPAD) !== 0;
  }
  terminal.applySettings();
  return DONE;
}

export class TerminalDriver implements Driver {
  private readonly listener: Listener = { attentions: new Map() };
  /** The associated mailbox is told of typing once, and again only after a read. */
  private hasToldMailbox = false;

  constructor(
    private readonly port: TerminalPort,
    private readonly device: Device,
    private readonly mailbox?: Mailbox,
  ) {
    port.listeners.add(this.listener);
    if (!mailbox) return;
    this.listener.onUnsolicited = () => this.tellMailbox();
    port.claim();
  }

  prepare(request: Request): Transfer {
    const { code } = request;
    if (TERMINAL_READS.includes(code)) return this.prepareRead(request);
    if (WRITES.includes(code)) {
      const text = request.buffer();
      return () => this.write(request, text);
    }
    if (code === IO.SENSEMODE || code === IO.SENSECHAR) return () => this.sense(request);
    if (code === IO.SETMODE || code === IO.SETCHAR) return this.prepareSet(request);
    throw SS.ILLIOFUNC;
  }

  cancel(): void {
    this.listener.attentions.clear();
    this.listener.outOfBand = undefined;
  }

  close(): void {
    this.port.listeners.delete(this.listener);
  }

  private prepareRead(request: Request): Transfer {
    const { port } = this;
    const { process } = request.call;
    const plan = planRead(request);
    return () => {
      if (!process.job.hasTerminal(process)) return [SS.ENDOFFILE.status];
      port.claim();
      this.hasToldMailbox = false;
      const read = port.reads.then(() => new TerminalRead(port, request, plan).perform());
      port.reads = read.catch(() => {});
      return read;
    };
  }

  private write(request: Request, data: string): Result {
    const { call } = request;
    const { terminal, streams } = call.process;
    const formatted = request.code === IO.WRITEPBLK ? data : withCarriageControl(data, request.value(4));
    const text = asOutput(request.has('NEWLINE') ? `${formatted}\r\n` : formatted, terminal.interactive);
    // Through the image it comes in order with what the image prints, and costs no further turn.
    if (streams.output.isTerminal) call.write(terminal.interactive ? forDisplay(text) : text, true);
    else terminal.send(text);
    return [SS.NORMAL.status, data.length];
  }

  private sense(request: Request): Result {
    const { call } = request;
    if (request.has('RD_MODEM') || request.has('BRDCST')) throw SS.ILLIOFUNC;
    if (request.has('TYPEAHDCNT')) {
      this.port.claim();
      const typed = this.port.unread + this.port.terminal.typeAhead();
      call.store(request.address(1), (bytesOf(typed.length, 2) + typed.charAt(0)).padEnd(8, '\0'));
      return DONE;
    }
    if (request.address(1))
      call.store(request.address(1), characteristicsOf(this.device).slice(0, request.size >= 12 ? 12 : 8));
    return [SS.NORMAL.status, SPEEDS[driverFacts().speed] ?? 0];
  }

  private prepareSet(request: Request): Transfer {
    const { call } = request;
    const { listener, port } = this;
    if (request.has('MAINT') || request.has('HANGUP') || request.has('BRDCST')) throw SS.ILLIOFUNC;
    if (request.has('OUTBAND')) {
      const routine = request.address(1);
      const mask = routine && request.address(2) ? call.number(request.address(2) + 4, 4) : 0;
      return () => {
        const announce = (character: number): void => call.image.deliveries.queueAst(routine, character);
        listener.outOfBand = { announce, mask, includes: request.has('INCLUDE'), aborts: request.has('TT_ABORT') };
        port.claim();
        return DONE;
      };
    }
    if (request.has('CTRLCAST') || request.has('CTRLYAST')) {
      return () => {
        const character = request.has('CTRLCAST') ? CONTROL_C : CONTROL_Y;
        if (request.ast.routine) listener.attentions.set(character, request.ast);
        else listener.attentions.delete(character);
        port.claim();
        return DONE;
      };
    }
    const block = call.read(request.address(1), request.size >= 12 ? 12 : 8);
    return () => setCharacteristics(port.terminal, block);
  }

  private tellMailbox(): void {
    if (this.hasToldMailbox) return;
    this.hasToldMailbox = true;
    const text = `${bytesOf(MESSAGE_TYPES.TRMUNSOLIC, 4)}\x03${this.device.name.slice(0, 3)}`.padEnd(20, '\0');
    this.mailbox?.when((state) => post(state, { text: text.slice(0, state.largest), pid: 0 }, false)).catch(() => {});
  }
}

/** One read of the terminal, by the rules of VMS's terminal driver. */
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { upcase } from '../../system/bytes.ts';
import { displayWidth, glyphs } from '../../terminal/characters.ts';
import { controlEcho } from '../../terminal/line/line-reader.ts';
import type { Address, Call } from '../call.ts';
import { IO } from '../definitions/devices.ts';
import { TRM_MODIFIERS as MODIFIER, TRM_ITEMS, TT } from '../definitions/terminals.ts';
import type { Request, Result } from './channels.ts';
import { CONTROL_C, CONTROL_Y, type TerminalPort } from './terminal-port.ts';

const ESCAPE = '\x1b';
const CONTROL_Z = '\x1a';
const DELETE = '\x7f';
const WHOLE_SEQUENCE =
  /^(?:(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|(?:\x1b[O?;]|\x8f)[ -/]*[0-~]|\x1b[ -/]*[0-:<->@-NP-Z\\-~])/;
const BEGUN_SEQUENCE = /^(?:(?:\x1b\[|\x9b)[0-?]*|\x1b[O?;]?|\x8f)[ -/]*$/;

export interface ReadPlan {
  modifiers: number;
  prompt: string;
  initial: string;
  /** In seconds. */
  timeout: number;
  /** A bit for each character. Without it, control characters end the read, but for those that format text. */
  terminators?: string | undefined;
  /** Bytes of the buffer that are kept for an escape sequence. */
  overflow: number;
}

/** A terminator mask in its short form is the second longword, and in its long form a descriptor's text. */
export function terminatorsAt(call: Call, address: Address): string | undefined {
  if (address === 0) return undefined;
  const size = call.number(address, 2);
  if (size === 0) return call.read(address + 4, 4);
  const width = call.isFortran ? 4 : call.addressSize;
  return call.read(call.number(address + width, width), size);
}

/** An item's length and code, then a value or an address, then an address that is not used. */
function takeItems(call: Call, start: Address, length: number, plan: ReadPlan): void {
  const isWide = call.target === 'HOST' && !call.isFortran && length % 24 === 0 && call.number(start + 4, 4) === 0;
  const width = isWide ? 8 : 4;
  if (length % (3 * width) !== 0) throw SS.BADPARAM;
  for (let at = start; at < start + length; at += 3 * width) {
    const code = call.number(at + 2, 2);
    const value = call.number(at + width, 4);
    const size = call.number(at, 2);
    const text = (): string => call.read(call.number(at + width, width), size);
    if (code === TRM_ITEMS.MODIFIERS) plan.modifiers |= value;
    else if (code === TRM_ITEMS.PROMPT) plan.prompt = text();
    else if (code === TRM_ITEMS.INISTRNG) plan.initial = text();
    else if (code === TRM_ITEMS.TERM) plan.terminators = size === 0 ? call.read(at + width, 4) : text();
    else if (code === TRM_ITEMS.ESCTRMOVR) plan.overflow = value;
    else if (code === TRM_ITEMS.TIMEOUT)
      Object.assign(plan, { timeout: value, modifiers: plan.modifiers | MODIFIER.TM_TIMED });
    else if (code > TRM_ITEMS.ESCTRMOVR) throw SS.BADPARAM;
    else if (value !== 0) throw SS.UNSUPPORTED;
  }
}

/** For use within `call.reading`. */
export function planRead(request: Request): ReadPlan {
  const { call, code } = request;
  const readsAll = code === IO.TTYREADALL || code === IO.TTYREADPALL || code === IO.READPBLK;
  const modifiers = (request.func & 0x7fc0) | (readsAll ? MODIFIER.TM_NOFILTR : 0);
  const plan: ReadPlan = { modifiers, prompt: '', initial: '', timeout: 0, overflow: 0 };
  call.read(request.address(1), Math.min(1, request.size));
  if (request.has('EXTEND')) {
    takeItems(call, request.address(5), request.value(6) & 0xffff, plan);
    return plan;
  }
  if (code === IO.READPROMPT || code === IO.TTYREADPALL)
    plan.prompt = call.read(request.address(5), request.value(6) & 0xffff);
  return { ...plan, timeout: request.value(3), terminators: terminatorsAt(call, request.address(4)) };
}

export class TerminalRead {
  private text: string;
  private terminator = '';
  private readonly room: number;
  private readonly echoes: boolean;
  private readonly filters: boolean;
  private readonly takesEscapes: boolean;
  private readonly controller = new AbortController();

  constructor(
    private readonly port: TerminalPort,
    private readonly request: Request,
    private readonly plan: ReadPlan,
  ) {
    const { settings, interactive } = port.terminal;
    this.room = Math.max(0, request.size - plan.overflow);
    this.text = plan.initial.slice(0, this.room);
    this.echoes = interactive && settings.echo && !this.has('TM_NOECHO');
    this.filters = !this.has('TM_NOFILTR') && !settings.pasthru;
    this.takesEscapes = this.has('TM_ESCAPE') || (settings.otherCharacteristics[0] & TT.ESCAPE) !== 0;
  }

  async perform(): Promise<Result> {
    const { port, request, controller } = this;
    const cancel = (): void => controller.abort(SS.ABORT);
    if (request.signal.aborted) return [SS.CANCEL.status];
    request.signal.addEventListener('abort', cancel);
    port.interruptRead = (character) =>
      controller.abort(character === CONTROL_C ? SS.CONTROLC : character === CONTROL_Y ? SS.CONTROLY : SS.ABORT);
    try {
      return this.result(await this.collect());
    } catch (thrown) {
      if (thrown === RMS.TMO) return this.result(SS.TIMEOUT.status);
      if (controller.signal.aborted) return this.result(controller.signal.reason.status);
      throw thrown;
    } finally {
      port.interruptRead = undefined;
      request.signal.removeEventListener('abort', cancel);
      // The image may read the rest of piped input by itself.
      if (!port.terminal.interactive) await port.terminal.lend(async () => {});
    }
  }

  private has(modifier: keyof typeof MODIFIER): boolean {
    return (this.plan.modifiers & MODIFIER[modifier]) !== 0;
  }

  private nextKey(): Promise<string | null> {
    const timeout = this.has('TM_TIMED') ? 1000 * this.plan.timeout : undefined;
    return this.port.nextKey({ signal: this.controller.signal, timeout });
  }

  /** Gives the status. */
  private async collect(): Promise<number> {
    const { port, plan } = this;
    if (this.has('TM_PURGE')) port.purge();
    port.terminal.send(asOutput(plan.prompt, port.terminal.interactive));
    this.echo(this.text);
    // Room that is kept for a sequence lets a read with no other room take one key.
    while (this.terminator === '' && (this.text.length < this.room || (this.room === 0 && plan.overflow > 0))) {
      const key = await this.nextKey();
      if (key === null) {
        this.terminator = CONTROL_Z;
        return this.text === '' ? SS.ENDOFFILE.status : SS.NORMAL.status;
      }
      if (this.takesEscapes && /^[\x1b\x9b\x8f]/.test(key)) return this.takeSequence(key);
      const isCharacter = key >= '\xc2' && this.text.length + key.length <= this.room;
      port.unread = isCharacter ? '' : key.slice(1);
      this.take(isCharacter ? key : key.charAt(0));
      if (this.room === 0) break;
    }
    return SS.NORMAL.status;
  }

  private async takeSequence(start: string): Promise<number> {
    let keys = start;
    while (BEGUN_SEQUENCE.test(keys)) {
      const key = await this.nextKey();
      if (key === null) break;
      keys += key;
    }
    const sequence = WHOLE_SEQUENCE.exec(keys)?.[0];
    this.terminator = (sequence ?? keys).slice(0, this.request.size - this.text.length);
    this.port.unread = keys.slice(this.terminator.length);
    if (sequence === undefined) return SS.BADESCAPE.status;
    return (this.terminator === sequence ? SS.NORMAL : SS.PARTESCAPE).status;
  }

  private take(character: string): void {
    if (this.filters && this.edit(character)) return;
    if (this.terminates(character)) {
      this.terminator = character;
      if (!this.has('TM_TRMNOECHO')) this.echoTerminator();
      return;
    }
    const converts = this.has('TM_CVTLOW') || !this.port.terminal.settings.lowercase;
    const kept = converts ? upcase(character) : character;
    this.text += kept;
    if (kept >= ' ' || kept === '\t') this.echo(kept);
  }

  private terminates(character: string): boolean {
    const { terminators } = this.plan;
    const code = character.charCodeAt(0);
    if (character.length > 1) return false;
    if (terminators !== undefined) return ((terminators.charCodeAt(code >> 3) >> (code & 7)) & 1) === 1;
    return code < 32 && !'\b\t\n\v\f'.includes(character);
  }

  /** Returns whether the character was one that edits. */
  private edit(character: string): boolean {
    if (character === '\x12') {
      if (this.echoes) this.port.terminal.send(`\r\n${this.plan.prompt.replace(/^[\r\n]+/, '')}${this.text}`);
      return true;
    }
    if (character !== DELETE && character !== '\x15' && character !== '\x18') return false;
    const erased = character === DELETE ? (glyphs(this.text).at(-1)?.bytes ?? '') : this.text;
    this.text = this.text.slice(0, this.text.length - erased.length);
    this.echo('\b \b'.repeat(displayWidth(erased)));
    return true;
  }

  private echoTerminator(): void {
    const { terminator } = this;
    if (terminator === '\r') this.echo('\r\n');
    else if (terminator === CONTROL_Z) this.echo(`${controlEcho('Exit')}\r\n`);
    else if (terminator >= ' ' && terminator !== ESCAPE) this.echo(terminator);
  }

  private echo(text: string): void {
    if (this.echoes) this.port.terminal.send(text);
  }

  private result(status: number): Result {
    const { request, text, terminator } = this;
    request.call.store(request.address(1), (text + terminator).slice(0, request.size));
    return [status, text.length, (terminator.charCodeAt(0) || 0) | (terminator.length << 16)];
  }
}

/**
 * VMS sends a line feed as it is, where the host would add a carriage return; so a screen gets an index for a bare one.
 * Piped output gets the host's line ends.
 */
export function asOutput(text: string, isScreen: boolean): string {
  if (!isScreen) return text.replace(/\r\n|\n\r/g, '\n');
  return text.replace(/\r\n+|\n+\r|(\n)/g, (found, bare) => (bare ? `${ESCAPE}D` : found));
}

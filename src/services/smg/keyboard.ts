/** A virtual keyboard: keys from the terminal, or the records of a file. */
import { RMS } from '../../generated/messages/rms.ts';
import { SMG } from '../../generated/messages/smg.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Condition } from '../../system/condition.ts';
import type { RecordInput } from '../../system/streams.ts';
import { loadKeyTable } from '../../terminal/keys/key-table.ts';
import { decodeKey, type Key } from '../../terminal/keys/keys.ts';
import { RecallBuffer } from '../../terminal/line/recall.ts';
import type { WaitOptions } from '../../terminal/terminal.ts';
import type { Call } from '../call.ts';
import { READ_ENDINGS } from '../definitions/screens.ts';
import { CONTROL_C, CONTROL_Y, type TerminalPort } from '../io/terminal-port.ts';

export const CONTROL_Z = 26;
export const RETURN = 13;
/** Milliseconds that the rest of an escape sequence may take, before Esc counts as a key of its own. */
const SEQUENCE_DELAY = 200;

/** How a read ended. */
export interface Ending {
  readonly status: Condition;
  readonly code: number;
  readonly sequence?: string;
}

export const END_OF_FILE: Ending = { status: SMG.EOF, code: CONTROL_Z };

export class Keyboard {
  id = 0;
  readonly recall: RecallBuffer;
  /** Ctrl/Z after some text ends that line, and then the next read. */
  endIsDue = false;
  private readonly reads = new Set<AbortController>();
  private readonly table = loadKeyTable();
  private readonly hadApplicationKeypad: boolean;
  /** The rest of a record that is being read as keys. */
  private unread = '';

  /** `file` is undefined for the terminal. */
  constructor(
    readonly port: TerminalPort,
    private readonly file: RecordInput | undefined,
    private readonly opened: { close(): void },
    recallSize: number,
  ) {
    this.recall = new RecallBuffer(recallSize);
    this.hadApplicationKeypad = port.terminal.settings.applicationKeypad;
    if (this.isTyped) port.claim();
    this.setKeypad(true);
  }

  /** Whether a person types, so that there is echo and editing. */
  get isTyped(): boolean {
    return !this.file && this.port.terminal.interactive;
  }

  setKeypad(isApplication: boolean): void {
    if (!this.isTyped) return;
    this.port.terminal.settings.applicationKeypad = isApplication;
    this.port.terminal.applySettings();
  }

  cancel(): void {
    for (const read of this.reads) read.abort(SS.ABORT);
  }

  close(): void {
    this.cancel();
    this.setKeypad(this.hadApplicationKeypad);
    this.opened.close();
  }

  /** Runs a read, during which ASTs are delivered. It ends early if it is cancelled or no key comes for `seconds`. */
  async read(call: Call, seconds: number | undefined, work: (wait: WaitOptions) => Promise<Ending>): Promise<Ending> {
    const { port } = this;
    const controller = new AbortController();
    const outer = port.interruptRead;
    this.reads.add(controller);
    port.interruptRead = (character) =>
      controller.abort(character === CONTROL_C ? SS.CONTROLC : character === CONTROL_Y ? SS.CONTROLY : SS.ABORT);
    try {
      const timeout = seconds === undefined || seconds < 0 ? undefined : 1000 * seconds;
      const reading = work({ signal: controller.signal, timeout });
      return await (this.isTyped ? call.waitFor(reading) : reading);
    } catch (thrown) {
      if (thrown === RMS.TMO) return { status: SS.TIMEOUT, code: READ_ENDINGS.TIMEOUT };
      if (controller.signal.aborted) return { status: controller.signal.reason, code: READ_ENDINGS.CANCELLED };
      throw thrown;
    } finally {
      this.reads.delete(controller);
      port.interruptRead = outer;
    }
  }

  /** Where nobody types. */
  async nextRecord(call: Call, prompt = ''): Promise<string | null> {
    const { unread, file } = this;
    const { streams } = call.process;
    this.unread = '';
    if (unread) return unread.slice(0, -1);
    // The image holds its SYS$INPUT, and may have read ahead in it.
    if (file ? file === streams.input : streams.input.isTerminal) return call.readLine(prompt);
    await call.flush();
    return (file ?? streams.terminal.input).read({ prompt });
  }

  /** Null at the end of a file. A record is its characters, and then Return. */
  async nextKey(call: Call, wait: WaitOptions): Promise<Key | null> {
    if (this.isTyped) return this.typedKey(wait);
    if (this.unread === '') {
      const record = await this.nextRecord(call);
      if (record === null) return null;
      this.unread = `${record}\r`;
    }
    const key = decodeKey(this.unread, 0, this.table) ?? unfinished(this.unread.charAt(0));
    this.unread = this.unread.slice(key.sequence.length);
    return key;
  }

  private async typedKey(wait: WaitOptions): Promise<Key | null> {
    const { port, table } = this;
    let bytes = await port.nextKey(wait);
    if (bytes === null) return null;
    try {
      while (!decodeKey(bytes, 0, table)) bytes += await port.nextKey({ ...wait, timeout: SEQUENCE_DELAY });
    } catch (thrown) {
      if (thrown !== RMS.TMO) throw thrown;
    }
    const decoded = decodeKey(bytes, 0, table) ?? unfinished(bytes);
    // Esc and then a letter that makes no DEC key are two keys.
    const key = decoded.text !== '' && decoded.label.startsWith('Alt+') ? unfinished('\x1b') : decoded;
    port.unread = bytes.slice(key.sequence.length);
    return key;
  }
}

function unfinished(sequence: string): Key {
  if (sequence.length > 1) return { name: 'UNKNOWN', text: '', label: '', sequence };
  return { name: sequence === '\x1b' ? 'ESCAPE' : 'TEXT', text: sequence, label: '', sequence };
}

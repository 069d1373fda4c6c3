/** A window in which a utility of the shell's own paints a screen and reads keys, with no host terminal between. */
import * as v from 'valibot';
import type { Process } from '../process/process.ts';
import { type EmulatorModes, switchModes } from '../terminal/host/emulator-modes.ts';
import { loadKeyTable } from '../terminal/keys/key-table.ts';
import { decodeKey, type Key, RESIZE } from '../terminal/keys/keys.ts';
import { Readers } from '../terminal/readers.ts';
import { Screen, type ScreenOptions } from '../terminal/screen/screen.ts';
import type { WaitOptions } from '../terminal/terminal.ts';
import type { Display } from './display.ts';
import { listFiles } from './file-list.ts';
import {
  type EditorTerminalRequests,
  type TerminalState,
  WIDGET_ACTIONS,
  type WidgetAction,
} from './protocol/terminal.ts';
import { COUNT, TEXT, Window } from './window.ts';

export const SIDE = v.pipe(COUNT, v.minValue(1), v.maxValue(1000));
export const PLAIN_TERMINAL: TerminalState = {
  rows: 0,
  columns: 0,
  isEditor: false,
  widgets: [],
  copied: null,
  clipboardAsked: 0,
};

/** Milliseconds that the user has to let the page read the clipboard. */
const CLIPBOARD_PATIENCE = 10_000;
const LONGEST_PASTE = 16 << 20;
/** What a read gives when a widget has been used. */
const WIDGET_KEY: Key = { name: 'UNKNOWN', text: '', label: 'Widget', sequence: '' };

export interface WidgetEvent {
  readonly id: number;
  readonly action: WidgetAction;
  readonly value: string;
}

export class ScreenTerminal {
  rows = 24;
  columns = 80;
  readonly window: Window<TerminalState, EditorTerminalRequests>;
  /** While this is off, as at a prompt, widgets' events wait and keys pass them. */
  takesEvents = false;
  /** That for which the last read ended. */
  event: WidgetEvent | undefined;
  private readonly input: (Key | WidgetEvent)[] = [];
  private readonly readers = new Readers(() => this.readers.current?.advance());
  private readonly table = loadKeyTable();
  private partial = '';
  private screen: Screen | undefined;
  private modes: EmulatorModes = {};
  private onClipboard = (_: string | null): void => {};

  constructor(
    display: Display,
    private readonly process: Process,
    title: string,
  ) {
    display.announce(process);
    this.window = new Window<TerminalState, EditorTerminalRequests>(
      display,
      'terminal',
      title,
      { ...PLAIN_TERMINAL, isEditor: true },
      {
        attach: [[], () => this.attach()],
        resize: [[SIDE, SIDE], (rows, columns) => this.resize(rows, columns)],
        type: [[v.string()], (text) => this.type(text)],
        act: [
          [COUNT, v.picklist(WIDGET_ACTIONS), v.string()],
          (id, action, value) => this.accept({ id, action, value }),
        ],
        clipboard: [[v.nullable(v.string())], (text) => this.onClipboard(text)],
        files: [[TEXT], (filter) => listFiles(process, filter)],
      },
    );
  }

  readKey(options: WaitOptions = {}): Promise<Key> {
    return this.readers.wait(() => (this.screen?.fit() ? RESIZE : this.take()), options);
  }

  hasTypeAhead(): boolean {
    return this.input.some((item) => 'name' in item);
  }

  openScreen(options?: ScreenOptions): Screen {
    const send = (text: string) => this.window.stream(Buffer.from(text, 'latin1'));
    const show = (): void => {
      const modes = { noWrap: true, applicationKeypad: true, bracketedPaste: true, mouse: this.screen?.options.mouse };
      const switches = switchModes(this.modes, modes);
      if (switches) send(switches);
      this.modes = modes;
    };
    this.screen = new Screen({ size: () => this, send, show, hide() {}, close() {} }, options);
    return this.screen;
  }

  /** The desktop's clipboard, or else what was last copied here. */
  async readClipboard(): Promise<string | undefined> {
    const { window } = this;
    const text = await new Promise<string | null>((resolve) => {
      this.onClipboard = resolve;
      setTimeout(resolve, CLIPBOARD_PATIENCE, null).unref();
      window.update({ clipboardAsked: window.state.clipboardAsked + 1 });
    });
    return text ?? window.state.copied?.text;
  }

  private attach(): string {
    setImmediate(() => {
      this.modes = {};
      this.screen?.invalidate();
      this.screen?.paint();
    });
    return '';
  }

  private resize(rows: number, columns: number): void {
    Object.assign(this, { rows, columns });
    this.screen?.invalidate();
    this.readers.current?.advance();
  }

  private type(text: string): void {
    // Ctrl/C by itself also ends a paste that has lost its end.
    const input = text === '\x03' ? text : this.partial + text;
    let offset = 0;
    for (let key = decodeKey(input, 0, this.table); key; key = decodeKey(input, offset, this.table)) {
      offset += key.sequence.length;
      if (key.name === 'CTRL_C') this.process.interrupts.onControlC?.();
      else this.accept(key);
    }
    this.partial = input.length - offset > LONGEST_PASTE ? '' : input.slice(offset);
  }

  private accept(item: Key | WidgetEvent): void {
    this.input.push(item);
    this.readers.current?.advance();
  }

  private take(): Key | undefined {
    const index = this.input.findIndex((item) => this.takesEvents || 'name' in item);
    const [item] = index < 0 ? [] : this.input.splice(index, 1);
    if (!item || 'name' in item) return item;
    this.event = item;
    return WIDGET_KEY;
  }
}

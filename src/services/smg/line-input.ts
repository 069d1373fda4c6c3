/** Reading a line at a virtual keyboard, with its echo in a display or wherever the cursor stands. */
import { SS } from '../../generated/messages/ss.ts';
import { upcase } from '../../system/bytes.ts';
import { displayWidth, glyphs } from '../../terminal/characters.ts';
import type { KeyDefinitions } from '../../terminal/keys/key-definitions.ts';
import type { Key } from '../../terminal/keys/keys.ts';
import { LineEditor } from '../../terminal/line/line-editor.ts';
import { controlEcho } from '../../terminal/line/line-reader.ts';
import type { ReadOptions, Terminal, WaitOptions } from '../../terminal/terminal.ts';
import type { Call } from '../call.ts';
import { READ_ENDINGS } from '../definitions/screens.ts';
import { TRM_MODIFIERS as MODIFIER } from '../definitions/terminals.ts';
import { asOutput } from '../io/terminal-read.ts';
import { blank, cellsOf, type Style } from './cells.ts';
import type { Display } from './display.ts';
import { codeOf } from './key-table.ts';
import { CONTROL_Z, END_OF_FILE, type Ending, type Keyboard, RETURN } from './keyboard.ts';
import { sessionOf } from './session.ts';
import { advance, settle, write } from './writing.ts';

export interface Field {
  readonly display: Display;
  readonly style: Style;
}

export interface LineRequest {
  readonly prompt: string;
  readonly initial: string;
  readonly maximum: number;
  readonly modifiers: number;
  readonly seconds: number | undefined;
  readonly field: Field | undefined;
  /** A bit for each character that ends the read. */
  readonly terminators?: string | undefined;
  /** For a composed line, which only Return, Ctrl/Z and the keys that are so defined end. */
  readonly keys?: KeyDefinitions;
}

interface Echo {
  show(text: string, cursor: number): void;
  end(code: number): void;
}

const BASIC_EDITING = ['DELETE', 'CTRL_U', 'CTRL_R', 'CTRL_X'];
const LINE_EDITING = ['LEFT', 'RIGHT', 'CTRL_A', 'CTRL_D', 'CTRL_E', 'CTRL_F', 'CTRL_H', 'CTRL_J', 'F12', 'F13', 'F14'];
const RECALLING = ['UP', 'DOWN', 'CTRL_B'];

export function showPrompt(call: Call, keyboard: Keyboard, prompt: string, field: Field | undefined): void {
  if (field) {
    if (prompt !== '') settle(field.display);
    write(field.display, prompt, field);
    sessionOf(call).show(field.display, true);
  } else if (keyboard.isTyped) keyboard.port.terminal.send(asOutput(prompt, true));
}

function echoInDisplay(call: Call, { display, style }: Field): Echo {
  const { row, column } = display;
  let longest = 0;
  let width = 0;
  return {
    show(text, cursor) {
      const cells = cellsOf(text, style);
      width = cells.length;
      longest = Math.max(longest, width);
      // An AST may have made the display smaller.
      if (row > display.rows || column > display.columns) return;
      display.place(row, column, [...cells, ...new Array(longest - width).fill(blank(display.rendition))]);
      display.moveTo(row, Math.min(column + displayWidth(text.slice(0, cursor)), display.columns));
      sessionOf(call).show(display);
    },
    end(code) {
      if (code === RETURN) advance(display, 1);
      sessionOf(call).show(display);
    },
  };
}

/** It moves the cursor only by backspacing and rewriting, since the field may begin anywhere. */
function echoAtCursor(terminal: Terminal): Echo {
  let shown = '';
  let position = 0;
  return {
    show(text, cursor) {
      let same = 0;
      for (const { bytes } of glyphs(text)) {
        if (same >= position || !shown.startsWith(bytes, same)) break;
        same += bytes.length;
      }
      const back = '\b'.repeat(displayWidth(shown.slice(same, position)));
      const excess = Math.max(displayWidth(shown) - displayWidth(text), 0);
      const home = '\b'.repeat(excess + displayWidth(text.slice(cursor)));
      terminal.send(back + text.slice(same) + ' '.repeat(excess) + home);
      shown = text;
      position = cursor;
    },
    end(code) {
      if (code === RETURN) terminal.send('\r\n');
      else if (code === CONTROL_Z) terminal.send(`${controlEcho('Exit')}\r\n`);
    },
  };
}

export class LineInput {
  text = '';
  private lastKey: Key | undefined;

  constructor(
    private readonly call: Call,
    private readonly keyboard: Keyboard,
    private readonly request: LineRequest,
  ) {}

  async read(): Promise<Ending> {
    const { call, keyboard, request } = this;
    if (request.field) settle(request.field.display);
    const isCommand = request.keys && !request.field && sessionOf(call).pasteboards.all.length === 0;
    const ending = await keyboard.read(call, request.seconds, (wait) => {
      if (!keyboard.isTyped) return this.readRecord();
      return isCommand ? this.readCommand(wait) : this.readKeys(wait);
    });
    this.text = this.converted(this.text).slice(0, request.maximum);
    return ending;
  }

  private has(modifier: keyof typeof MODIFIER): boolean {
    return (this.request.modifiers & MODIFIER[modifier]) !== 0;
  }

  private converted(text: string): string {
    return this.has('TM_CVTLOW') ? upcase(text) : text;
  }

  private get options(): ReadOptions {
    const { initial, keys, maximum } = this.request;
    const terminator = (key: Key): boolean => {
      this.lastKey = key;
      return !keys && this.terminates(key);
    };
    const recall = this.has('TM_NORECALL') ? undefined : this.keyboard.recall;
    return { initial: initial.slice(0, maximum), keys, recall, terminator };
  }

  private get endingOfKey(): Ending {
    const key = this.lastKey;
    const code = key ? codeOf(key) : RETURN;
    return { status: code === CONTROL_Z ? END_OF_FILE.status : SS.NORMAL, code, sequence: key?.sequence };
  }

  private async readRecord(): Promise<Ending> {
    const { call, keyboard } = this;
    const { prompt, initial, field } = this.request;
    const record = await keyboard.nextRecord(call, field ? '' : prompt);
    if (record === null) return END_OF_FILE;
    this.text = initial + record;
    if (field) {
      showPrompt(call, keyboard, prompt + (this.has('TM_NOECHO') ? '' : this.text), field);
      if (!this.has('TM_TRMNOECHO')) advance(field.display, 1);
    }
    return { status: SS.NORMAL, code: RETURN, sequence: '\r' };
  }

  /** With no screen to keep, DCL's own line editing serves, which follows a line round the edge of the window. */
  private async readCommand(wait: WaitOptions): Promise<Ending> {
    const { terminal } = this.keyboard.port;
    const { lines } = this.keyboard.recall;
    const kept = lines.slice();
    const prompt = this.request.prompt.replace(/^\r?\n/, '');
    const line = await terminal.readLine({ ...this.options, ...wait, prompt, forgetEnd: true });
    // It is for the routine to say whether the line is kept.
    lines.splice(0, lines.length, ...kept);
    this.text = line ?? '';
    return line === null ? END_OF_FILE : this.endingOfKey;
  }

  private async readKeys(wait: WaitOptions): Promise<Ending> {
    const { call, keyboard, request } = this;
    const { terminal } = keyboard.port;
    if (this.has('TM_PURGE')) keyboard.port.purge();
    showPrompt(call, keyboard, request.prompt, request.field);
    const echoes = terminal.settings.echo && !this.has('TM_NOECHO');
    const echo = request.field ? echoInDisplay(call, request.field) : echoAtCursor(terminal);
    const editor = new LineEditor(this.options, terminal.settings);
    for (;;) {
      this.text = this.converted(editor.text);
      if (echoes) echo.show(this.text, editor.cursor);
      if (this.text.length >= request.maximum) return { status: SS.NORMAL, code: READ_ENDINGS.BUFFER_FULL };
      const key = await keyboard.nextKey(call, wait);
      if (!key) return END_OF_FILE;
      const isData = !request.keys && key.text !== '' && !this.edits(key) && !this.terminates(key);
      const outcome = editor.press(isData ? { ...key, name: 'TEXT' } : key);
      if (outcome.kind !== 'entered' && outcome.kind !== 'end-of-file') continue;
      const ending = outcome.kind === 'entered' ? this.endingOfKey : END_OF_FILE;
      if (echoes) echo.show(this.converted(editor.text), editor.text.length);
      if (!this.has('TM_TRMNOECHO')) echo.end(request.keys && ending.code !== CONTROL_Z ? RETURN : ending.code);
      this.text = editor.text + (outcome.kind === 'entered' ? outcome.hidden : '');
      return ending;
    }
  }

  private edits({ name }: Key): boolean {
    if (this.has('TM_NOFILTR')) return false;
    if (BASIC_EDITING.includes(name)) return true;
    if (this.has('TM_NOEDIT') || !this.keyboard.port.terminal.settings.lineEditing) return false;
    return LINE_EDITING.includes(name) || (RECALLING.includes(name) && !this.has('TM_NORECALL'));
  }

  private terminates(key: Key): boolean {
    const { terminators } = this.request;
    const code = codeOf(key);
    if (key.text === '') return !this.edits(key);
    if (terminators !== undefined) return ((terminators.charCodeAt(code >> 3) >> (code & 7)) & 1) === 1;
    return code < 32 && !'\b\t\n\v\f'.includes(key.text) && !this.edits(key);
  }
}

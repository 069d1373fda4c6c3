import type { Keyboard } from '../keys/keyboard.ts';
import type { Key } from '../keys/keys.ts';
import type { ReadOptions, Settings } from '../terminal.ts';
import { LineDisplay, listChoices } from './line-display.ts';
import { LineEditor } from './line-editor.ts';

/** The terminal, as a line being read sees it. */
export interface Echo {
  readonly settings: Settings;
  readonly window: { columns: number };
  /** The column that the cursor was left in by ordinary output. */
  readonly column: number;
  send(output: string): void;
}

const RETURN: Key = { name: 'RETURN', text: '\r', label: 'Return', sequence: '\r' };

/** How a VT terminal shows Ctrl/Z, Ctrl/Y and the like. */
export function controlEcho(word: string): string {
  return `\x1b[7m ${word} \x1b[m`;
}

/** One read of a line at a real terminal: it feeds keys to the editor, and keeps the screen in step. */
export class LineReader {
  /** Whether Ctrl/Z ended the line. */
  endOfFile = false;
  private cancelled = false;
  private readonly editor: LineEditor;
  private readonly display: LineDisplay;
  private readonly echoes: boolean;

  constructor(
    private readonly options: ReadOptions,
    private readonly echo: Echo,
  ) {
    this.echoes = options.echo ?? echo.settings.echo;
    this.editor = new LineEditor(options, echo.settings);
    this.display = new LineDisplay(options.prompt ?? '', () => echo.window.columns);
  }

  /** Uses the keys at hand. Gives the line once it is whole, or null for Ctrl/Z on an empty one. */
  advance(keyboard: Keyboard): string | null | undefined {
    if (this.cancelled) {
      this.leave();
      return '';
    }
    for (let key = keyboard.take(); key; key = keyboard.take()) {
      if (key.name === 'PASTE' && key.text.includes('\n')) {
        keyboard.unshift(splitPaste(key));
        continue;
      }
      const outcome = this.editor.press(key);
      if (outcome.kind === 'edited') continue;
      this.show();
      if (outcome.kind === 'entered') return this.finish(outcome.hidden, '');
      if (outcome.kind === 'end-of-file') {
        this.endOfFile = true;
        return this.finish('', controlEcho('Exit')) || null;
      }
      if (outcome.kind === 'refused') this.echo.send('\x07');
      else this.leave();
      if (outcome.kind === 'choices') this.echo.send(listChoices(outcome.choices, this.echo.window.columns));
    }
    this.show();
    return undefined;
  }

  /** Makes the read end as if an empty line had been entered. */
  cancel(): void {
    this.cancelled = true;
  }

  /** Moves off the line, so that something else can be written. It is shown afresh if the read goes on. */
  leave(): void {
    this.echo.send(this.display.leave());
  }

  private show(): void {
    const { text, cursor } = this.echoes ? this.editor : { text: '', cursor: 0 };
    this.echo.send(this.display.update(text, cursor, this.echo.column));
  }

  private finish(hidden: string, note: string): string {
    this.echo.send(this.display.leave(note));
    if (this.echoes) this.options.recall?.add(this.editor.text + hidden);
    return this.editor.text + hidden;
  }
}

/** Each pasted line is entered as if typed, but its tabs and control characters are only text. */
function splitPaste(paste: Key): Key[] {
  const keys = paste.text.split('\n').flatMap((text) => [{ ...paste, text, sequence: text }, RETURN]);
  return keys.slice(0, -1);
}

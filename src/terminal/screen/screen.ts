import { fromUnicode } from '../../system/bytes.ts';
import { glyphAt } from '../characters.ts';
import { Painter, Row } from './painter.ts';

export { BLINK, BOLD, REVERSE, UNDERLINE } from './painter.ts';

export interface ScreenOptions {
  /** Whether mouse buttons arrive as MOUSE keys. */
  mouse?: boolean;
  /** Whether the keypad sends KP0 and so on, rather than digits. The default is true. */
  applicationKeypad?: boolean;
  /** Those of CTRL_Y, CTRL_C and CTRL_T that are to be ordinary keys, and not attentions. */
  plainKeys?: readonly string[];
  /** Takes what is written to the terminal while the program waits for a key, such as the line of Ctrl/T. */
  onBroadcast?: (text: string) => void;
}

/** The terminal, as a screen sees it. */
export interface Display {
  size(): { rows: number; columns: number };
  /** Makes sure that this screen is the one showing. */
  show(): void;
  send(output: string): void;
  hide(): void;
  close(): void;
}

/**
 * A full-screen display. Draw as much as is convenient, all of it if need be, and call `paint`: only what differs from
 * the glass is sent, and rows that have moved are scrolled. Rows and columns count from 0, and what falls outside is
 * dropped. After a RESIZE key, draw everything again.
 *
 * The screen steps aside when anything else uses the terminal (a write, a line read, a host program), and comes back at
 * the next `paint`.
 */
export class Screen {
  rows = 0;
  columns = 0;
  private wanted: Row[] = [];
  private readonly painter = new Painter();
  private cursor = { row: 0, column: 0 };

  /** The options may be changed at any time, and take effect at the next `paint`. */
  constructor(
    private readonly display: Display,
    readonly options: ScreenOptions = {},
  ) {
    this.fit();
  }

  /** Draws bytes, with any of BOLD, UNDERLINE, BLINK and REVERSE, short of column `end`. Returns the column after them. */
  put(row: number, column: number, text: string, attributes = 0, end = this.columns): number {
    const line = this.wanted[row];
    const limit = Math.min(end, this.columns);
    let at = column;
    for (let offset = 0; line && offset < text.length && at < limit; ) {
      const code = text.charCodeAt(offset);
      if (code >= 0x20 && code < 0x7f && !(text.charCodeAt(offset + 1) >= 0xcc)) {
        line.set(at++, text.charAt(offset++), attributes);
        continue;
      }
      const { bytes, shown, width } = glyphAt(text, offset, at - column);
      const whole = bytes !== '\t' && at >= 0 && at + width <= limit;
      if (whole) line.set(at, shown, attributes, width);
      else line.fill(at, Math.min(at + width, limit), attributes);
      offset += bytes.length;
      at += width;
    }
    return Math.min(at, limit);
  }

  /** Replaces a whole row. The attributes apply to the text alone. */
  putLine(row: number, text: string, attributes = 0): void {
    this.erase(row, this.put(row, 0, text, attributes));
  }

  /** Blanks the columns from `start` and short of `end`. */
  erase(row: number, start = 0, end = this.columns, attributes = 0): void {
    this.wanted[row]?.fill(start, end, attributes);
  }

  /** Adds attributes to what has been drawn, as for a select range. */
  highlight(row: number, start: number, end: number, attributes: number): void {
    this.wanted[row]?.highlight(start, end, attributes);
  }

  clear(): void {
    for (let row = 0; row < this.rows; row++) this.erase(row);
  }

  /** Moves the rows from `top` to `bottom`, both included, up by `count`, or down if it is negative. */
  scroll(top: number, bottom: number, count: number): void {
    const region = this.wanted.slice(top, bottom + 1);
    const moved = region.map((_, index) => region[index + count] ?? new Row(this.columns));
    this.wanted.splice(top, region.length, ...moved);
  }

  moveCursor(row: number, column: number): void {
    this.cursor = { row, column };
  }

  /** A row as it has been drawn, in bytes. */
  text(row: number): string {
    return fromUnicode(this.wanted[row]?.cells.join('') ?? '');
  }

  paint(): void {
    this.display.show();
    const row = Math.max(Math.min(this.cursor.row, this.rows - 1), 0);
    const column = Math.max(Math.min(this.cursor.column, this.columns - 1), 0);
    this.display.send(fromUnicode(this.painter.paint(this.wanted, row, column)));
  }

  /** Makes the next `paint` send everything, as Ctrl/W asks. */
  invalidate(): void {
    this.painter.forget();
  }

  bell(): void {
    this.display.send('\x07');
  }

  /** Gives the terminal its scrolling display back, until the next `paint`. */
  suspend(): void {
    this.display.hide();
  }

  close(): void {
    this.display.close();
  }

  /** Takes the terminal's size, and returns whether that is new. The terminal calls this before it gives RESIZE. */
  fit(): boolean {
    const { rows, columns } = this.display.size();
    if (rows === this.rows && columns === this.columns) return false;
    const old = this.wanted.map((_, row) => this.text(row));
    this.rows = rows;
    this.columns = columns;
    this.wanted = Array.from({ length: rows }, () => new Row(columns));
    for (const [row, text] of old.entries()) this.put(row, 0, text);
    this.invalidate();
    return true;
  }
}

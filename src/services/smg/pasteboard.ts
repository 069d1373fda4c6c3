/**
 * A pasteboard: the displays that are pasted on one device, in order. A screen is painted after every change. A file or
 * pipe gets the picture as lines of text, when the program asks for a snapshot and when it is done.
 */
import { SMG } from '../../generated/messages/smg.ts';
import { fromUnicode } from '../../system/bytes.ts';
import { environment } from '../../system/host.ts';
import type { RecordOutput } from '../../system/streams.ts';
import { Painter, Row, RowSize } from '../../terminal/screen/painter.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { COLORS, CONTROL_MODES, RENDITIONS } from '../definitions/screens.ts';
import { blank, type Cell } from './cells.ts';
import { extentOf, KEPT, lay, overlap, type Pasting, rowOf } from './composition.ts';
import type { Display, Line } from './display.ts';

export const SHOW_CURSOR = '\x1b[?25h';
export const HIDE_CURSOR = '\x1b[?25l';
const BLANK = blank();

export class Pasteboard {
  id = 0;
  /** The lowest first. */
  pastings: Pasting[] = [];
  row = 1;
  column = 1;
  batchLevel = 0;
  modes = CONTROL_MODES.MINUPD;
  color = COLORS.UNKNOWN;
  hidesCursor = false;
  /** What undoes the traps and ASTs that have been set on it, by kind. */
  readonly traps = new Map<string, () => void>();
  /** Broadcasts that have been trapped and not yet taken. */
  readonly messages: string[] = [];
  private readonly painter = new Painter();
  /** What shows where no display is: blanks, or what the screen held before. */
  private ground: Cell[][] = [];
  private lastSnapshot = '';
  private lastCursor = '';
  /** Terminal multiplexers and the Linux console pass over the codes for wide rows. */
  private readonly hasWideRows = !/^(tmux|screen|linux)/.test(environment('TERM') ?? '');

  /** It has a `screen` or a `file`. */
  constructor(
    readonly name: string,
    public rows: number,
    public columns: number,
    readonly screen: Terminal | undefined,
    readonly file?: RecordOutput,
  ) {
    this.setGround(BLANK);
  }

  /** Leaves what is on the screen until a display covers it. */
  keepContents(): void {
    this.setGround(KEPT);
    this.painter.assume(this.compose().map((line) => rowOf(line, false)));
    this.lastCursor = '\x1b[1;1H';
  }

  resize(rows: number, columns: number): void {
    this.rows = rows;
    this.columns = columns;
    this.repaint();
  }

  find(display: Display): Pasting | undefined {
    return this.pastings.find((pasting) => pasting.display === display);
  }

  pastingOf(display: Display): Pasting {
    const pasting = this.find(display);
    if (!pasting) throw SMG.NOTPASTED;
    return pasting;
  }

  /** On top, or just under another display. */
  paste(display: Display, row: number, column: number, under?: Display): void {
    const above = under && under !== display ? this.pastingOf(under) : undefined;
    this.unpaste(display);
    this.pastings.splice(above ? this.pastings.indexOf(above) : this.pastings.length, 0, { display, row, column });
  }

  unpaste(display: Display): void {
    this.pastings = this.pastings.filter((pasting) => pasting.display !== display);
  }

  isOccluded(pasting: Pasting): boolean {
    const higher = this.pastings.slice(this.pastings.indexOf(pasting) + 1);
    return higher.some((other) => overlap(extentOf(other), extentOf(pasting)));
  }

  displayAt(row: number, column: number): Display | undefined {
    return this.pastings.findLast((each) => overlap(extentOf(each), { row, column, rows: 1, columns: 1 }))?.display;
  }

  /** Puts the cursor where a display has its own, if that is in sight. */
  follow(display: Display): void {
    const pasting = this.find(display);
    if (!pasting || display.batchLevel > 0) return;
    const { view } = display;
    const row = pasting.row + Math.min(Math.max(display.row - view.row, 0), view.rows - 1);
    const column = pasting.column + Math.min(Math.max(display.column - view.column, 0), view.columns - 1);
    if (row < 1 || row > this.rows || column < 1 || column > this.columns) return;
    this.row = row;
    this.column = column;
  }

  compose(): Line[] {
    const sheet = this.ground.map((cells) => ({ cells: cells.slice(), size: RowSize.SINGLE }));
    for (const pasting of this.pastings) lay(sheet, pasting);
    return sheet;
  }

  /** `placesCursor` is for when other output may have moved the cursor, though the pasteboard has not. */
  paint(placesCursor = false): void {
    if (!this.screen || this.batchLevel > 0) return;
    const sheet = this.compose();
    for (const [row, cells] of this.ground.entries()) {
      if (!cells.includes(KEPT)) continue;
      for (const [column, cell] of sheet[row]?.cells.entries() ?? []) if (cell !== KEPT) cells[column] = BLANK;
    }
    const rows = sheet.map((line) => rowOf(line, this.hasWideRows));
    const isWide = rows[this.row - 1]?.size !== RowSize.SINGLE;
    const column = isWide ? (this.column - 1) >> 1 : this.column - 1;
    this.painter.forgetCursor();
    const output = this.painter.paint(rows, this.row - 1, column);
    if (placesCursor || output !== this.lastCursor) this.send(fromUnicode(output));
    this.lastCursor = `\x1b[${this.row};${column + 1}H`;
  }

  /** Makes the next `paint` clear the screen and send everything. */
  repaint(): void {
    this.setGround(BLANK);
    this.painter.forget();
  }

  /** Clears rows of the screen, so that the next `paint` sends them again. */
  repaintRows(first: number, last: number): void {
    const rows = this.compose().map((line) => rowOf(line, this.hasWideRows));
    this.paint();
    for (let row = first; row <= last; row++) {
      this.ground[row - 1]?.fill(BLANK);
      rows[row - 1] = new Row(this.columns);
      this.send(`\x1b[${row}H\x1b[2K${this.hasWideRows ? '\x1b#5' : ''}`);
    }
    if (this.batchLevel > 0) this.repaint();
    else this.painter.assume(rows);
  }

  send(text: string): void {
    this.screen?.send(text);
  }

  /** The picture as plain text. */
  text(): string[] {
    const plain = ({ bytes, rendition }: Cell): string => (rendition & RENDITIONS.INVISIBLE ? ' ' : bytes);
    return this.compose().map(({ cells }) => cells.map(plain).join('').replace(/ +$/, ''));
  }

  snapshot(startsPage = false): void {
    const lines = this.text();
    this.lastSnapshot = lines.join('');
    for (const line of startsPage ? ['\f', ...lines] : lines) this.file?.put(line);
    this.file?.flush();
  }

  close(erases: boolean): void {
    for (const undo of this.traps.values()) undo();
    if (this.file && !['', this.lastSnapshot].includes(this.text().join(''))) this.snapshot();
    this.file?.close();
    if (erases) this.send('\x1b[H\x1b[2J');
    if (this.hidesCursor) this.send(SHOW_CURSOR);
  }

  private setGround(cell: Cell): void {
    this.ground = Array.from({ length: this.rows }, () => new Array<Cell>(this.columns).fill(cell));
  }
}

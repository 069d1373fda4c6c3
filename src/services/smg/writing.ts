/** Text that goes into a display at its cursor: control characters, wrapping, wide lines and scrolling. */
import { SMG } from '../../generated/messages/smg.ts';
import { RowSize } from '../../terminal/screen/painter.ts';
import { DIRECTIONS, DISPLAY_ATTRIBUTES, FLAGS } from '../definitions/screens.ts';
import { type Cell, cellsOf, linePiece, type Style, widened } from './cells.ts';
import { type Display, stepOf } from './display.ts';

export interface Writing {
  /** For the character at an offset in the text. */
  readonly style: Style | ((offset: number) => Style);
  /** RowSize.TOP_HALF stands for both halves. */
  readonly size?: number;
  readonly wrap?: number | undefined;
  readonly direction?: number | undefined;
}

const RUNS = /[^\0-\x1f\x7f]+|./gs;

function heightOf({ size }: Writing): number {
  return size === RowSize.TOP_HALF ? 2 : 1;
}

/** Moves the cursor to the start of the next row. At the edge of the region, the scroll waits for more text. */
function nextRow(display: Display, direction: number = DIRECTIONS.UP): void {
  settle(display, direction);
  const { top, bottom } = display.region;
  const [down] = stepOf(direction);
  if (display.row === (down < 0 ? bottom : top)) display.scrollIsDue = true;
  else display.row = Math.min(Math.max(display.row - down, 1), display.rows);
  display.column = 1;
}

/** Does the scroll that is due, if one is. */
export function settle(display: Display, direction: number = DIRECTIONS.UP): void {
  if (display.scrollIsDue) display.scrollRows(display.region.top, display.region.bottom, direction);
  display.scrollIsDue = false;
}

function placeAtCursor(display: Display, cells: readonly Cell[], { size = RowSize.SINGLE }: Writing): void {
  const { row, column, columns } = display;
  const sizes = size === RowSize.TOP_HALF ? [size, RowSize.BOTTOM_HALF] : [size];
  for (const [index, each] of sizes.entries()) {
    const line = display.line(row + index);
    // A row cannot have characters of two sizes.
    if (line.size !== each && line.size !== RowSize.SINGLE) display.erase(row + index);
    line.size = each;
    display.place(row + index, column, cells);
  }
  const isCut = cells.slice(columns - column + 1).some(({ shown }) => shown !== ' ');
  if (isCut && display.attributes & DISPLAY_ATTRIBUTES.TRUNC_ICON)
    display.place(row, columns, [linePiece(0, display.rendition)]);
  display.column = Math.min(column + cells.length, columns + 1);
}

function writeCells(display: Display, given: readonly Cell[], writing: Writing): void {
  const { size = RowSize.SINGLE, wrap = 0, direction } = writing;
  const cells = size === RowSize.SINGLE ? given : widened(given);
  const isGap = (at: number): boolean => cells[at]?.bytes === ' ';
  let start = 0;
  while (wrap && cells.length - start > display.columns - display.column + 1) {
    const full = start + display.columns - display.column + 1;
    let end = full;
    while (wrap & FLAGS.WRAP_WORD && end > start && !isGap(end)) end--;
    if (end === start) end = full;
    placeAtCursor(display, cells.slice(start, end), writing);
    display.erase(display.row, display.column);
    advance(display, heightOf(writing), direction);
    makeRoom(display, writing);
    start = wrap & FLAGS.WRAP_WORD && isGap(end) ? end + 1 : end;
  }
  placeAtCursor(display, cells.slice(start), writing);
}

function obey(display: Display, control: string): void {
  if (control === '\x07') display.bells++;
  else if (control === '\b') display.column = Math.max(display.column - 1, 1);
  else if (control === '\r') display.column = 1;
  else if (control === '\f') display.eraseAll();
  else if (control === '\n' || control === '\v') {
    const { column } = display;
    nextRow(display);
    settle(display);
    display.column = column;
  }
}

export function write(display: Display, text: string, writing: Writing): void {
  const { style } = writing;
  const showsControls = (display.attributes & DISPLAY_ATTRIBUTES.DISPLAY_CONTROLS) !== 0;
  if (display.row + heightOf(writing) - 1 > display.rows) throw SMG.INVROW;
  let cells: Cell[] = [];
  for (const { 0: run, index } of text.matchAll(typeof style === 'function' ? /./gs : RUNS)) {
    if ((run >= ' ' && run !== '\x7f') || run === '\t' || (showsControls && '\n\v\f\r'.includes(run))) {
      const own = typeof style === 'function' ? style(index) : style;
      for (const cell of cellsOf(run, own, display.column - 1 + cells.length)) cells.push(cell);
      continue;
    }
    writeCells(display, cells, writing);
    cells = [];
    if (run === '\x1b') throw SMG.STRTERESC;
    obey(display, run);
  }
  writeCells(display, cells, writing);
}

export function advance(display: Display, count: number, direction?: number): void {
  for (let left = Math.min(count, 2 * display.rows); left > 0; left--) nextRow(display, direction);
  display.column = 1;
}

function makeRoom(display: Display, writing: Writing): void {
  settle(display, writing.direction);
  const { top, bottom } = display.region;
  if (heightOf(writing) === 1 || display.row !== bottom || top === bottom) return;
  display.scrollRows(top, bottom, DIRECTIONS.UP);
  display.row--;
}

/** Writes the rest of the cursor's row, and then moves on by some rows. */
export function writeLine(display: Display, text: string, writing: Writing, count = heightOf(writing)): void {
  const { direction = DIRECTIONS.UP } = writing;
  if (count < 0 || (direction !== DIRECTIONS.UP && direction !== DIRECTIONS.DOWN)) throw SMG.INVARG;
  makeRoom(display, writing);
  display.erase(display.row, display.column);
  write(display, text, writing);
  if (count > 0) advance(display, count, direction);
}

/** SMG$: erasing, scrolling and highlighting parts of a display, and drawing lines in it. */
import { SMG } from '../../../generated/messages/smg.ts';
import { DIRECTIONS, FLAGS } from '../../definitions/screens.ts';
import { LONGWORD, type Routines } from '../../routine.ts';
import { blank, HORIZONTAL, linePiece, VERTICAL } from '../../smg/cells.ts';
import type { Display } from '../../smg/display.ts';
import { DISPLAY, INTEGER, MASK, NUMBER, onDisplay, painting, sessionOf } from '../../smg/session.ts';

const { UP, DOWN, LEFT, RIGHT } = DIRECTIONS;
const RENDITION = 'rendition_set, rendition_complement';
const ENDS = 'start_row, start_column, end_row, end_column';
const FOUR = [INTEGER, INTEGER, INTEGER, INTEGER] as const;

type Ends = [row: number, column: number, endRow: number, endColumn: number];

/** Visits each cell of a line, with the directions in which the line goes on from it. */
function trace(display: Display, ends: Ends, visit: (row: number, column: number, strokes: number) => void): void {
  const [row, column, endRow, endColumn] = ends;
  display.check(row, column);
  display.check(endRow, endColumn);
  if (row !== endRow && column !== endColumn) throw SMG.DIALINNOT;
  const isLevel = row === endRow;
  const [from, to, back, on] = isLevel ? [column, endColumn, LEFT, RIGHT] : [row, endRow, UP, DOWN];
  const [first, last] = [Math.min(from, to), Math.max(from, to)];
  for (let at = first; at <= last; at++) {
    const strokes = (at > first ? back : 0) | (at < last ? on : 0);
    visit(isLevel ? row : at, isLevel ? at : column, strokes || HORIZONTAL);
  }
}

function drawLine(display: Display, ends: Ends, rendition: number): void {
  trace(display, ends, (row, column, strokes) => display.draw(row, column, strokes, rendition));
}

export const SMG_AREA_ROUTINES: Routines = {
  SMG$ERASE_DISPLAY: onDisplay(
    ENDS,
    'Erases a display, or its text from one position to another.',
    [NUMBER, NUMBER, NUMBER, NUMBER],
    (display, ...given) => {
      const [first, column] = [given[0] || 1, given[1] || 1];
      const [last, endColumn] = [given[2] || display.rows, given[3] || display.columns];
      display.check(last, endColumn);
      display.moveTo(first, column);
      for (let row = first; row <= last; row++)
        display.erase(row, row === first ? column : 1, row === last ? endColumn : display.columns);
    },
  ),

  SMG$ERASE_LINE: onDisplay(
    'start_row, start_column',
    'Erases to the end of a row.',
    [NUMBER, NUMBER],
    (display, row, column) => {
      display.moveTo(row, column ?? (row ? 1 : undefined));
      display.erase(display.row, display.column);
    },
  ),

  SMG$ERASE_CHARS: onDisplay(
    'number_of_characters, start_row, start_column',
    'Erases characters within a row.',
    [INTEGER, NUMBER, NUMBER],
    (display, count, row, column) => {
      if (count < 0) throw SMG.INVARG;
      display.moveTo(row, column);
      display.erase(display.row, display.column, display.column + count - 1);
    },
  ),

  SMG$ERASE_COLUMN: onDisplay(
    'start_row, column_number, end_row',
    'Erases part of a column.',
    [NUMBER, NUMBER, NUMBER],
    (display, first, column, last = display.rows) => {
      display.line(last);
      display.moveTo(first, column);
      for (let row = display.row; row <= last; row++) display.erase(row, display.column, display.column);
    },
  ),

  SMG$DELETE_CHARS: onDisplay(
    'number_of_characters, start_row, start_column',
    'Deletes characters, and moves the rest of the row to the left.',
    [INTEGER, INTEGER, INTEGER],
    (display, count, row, column) => {
      if (count < 0) throw SMG.INVARG;
      display.scroll({ row, column, rows: 1, columns: display.columns }, LEFT, count);
      display.moveTo(row, column);
    },
  ),

  SMG$DELETE_LINE: onDisplay(
    'start_row, number_of_rows',
    'Deletes rows, and moves up those below.',
    [INTEGER, NUMBER],
    (display, row, count = 1) => {
      if (count < 0) throw SMG.INVARG;
      display.scrollRows(row, display.rows, UP, count);
      display.moveTo(row, 1);
    },
  ),

  SMG$SCROLL_DISPLAY_AREA: onDisplay(
    'start_row, start_column, height, width, direction, count',
    'Scrolls a rectangle of a display.',
    [NUMBER, NUMBER, NUMBER, NUMBER, MASK, NUMBER],
    (display, row = display.region.top, column = 1, rows, columns, direction = UP, count = 1) => {
      const area = { row, column, rows: rows ?? display.region.bottom - row + 1, columns: columns ?? display.columns };
      display.scroll(area, direction, count);
      display.moveTo(row, column);
    },
  ),

  SMG$CHANGE_RENDITION: onDisplay(
    `start_row, start_column, number_of_rows, number_of_columns, ${RENDITION}`,
    'Gives a rectangle of a display another rendition.',
    [...FOUR, MASK, MASK],
    (display, row, column, rows, columns, set, complement) => {
      const { rendition } = display.style(set, complement);
      display.change({ row, column, rows, columns }, (cell) => ({ ...cell, rendition }));
    },
  ),

  SMG$MOVE_TEXT: painting(
    'display_id, top_left_row, top_left_column, bottom_right_row, bottom_right_column, display_id2, top_left_row2, top_left_column2, flags',
    'Moves or copies a rectangle of text to another display.',
    [DISPLAY, ...FOUR, DISPLAY, NUMBER, NUMBER, MASK],
    (call, from, row, column, bottom, right, to, toRow = to.row, toColumn = to.cursorColumn, flags = 0) => {
      const area = from.clip({ row, column, rows: bottom - row + 1, columns: right - column + 1 });
      const moved = from.cut(area).slice(0, to.rows - toRow + 1);
      to.check(toRow, toColumn);
      if (!(flags & FLAGS.TEXT_SAVE)) from.change(area, () => blank(from.rendition));
      for (const [index, cells] of moved.entries()) {
        const kept = flags & FLAGS.TEXT_ONLY ? cells.map((cell) => ({ ...cell, rendition: to.rendition })) : cells;
        to.place(toRow + index, toColumn, kept);
      }
      for (const display of [from, to]) sessionOf(call).show(display);
    },
  ),

  SMG$DRAW_LINE: onDisplay(
    `${ENDS}, ${RENDITION}`,
    'Draws a line across or down, joined to any that it meets.',
    [...FOUR, MASK, MASK],
    (display, row, column, endRow, endColumn, set, complement) =>
      drawLine(display, [row, column, endRow, endColumn], display.style(set, complement).rendition),
  ),

  SMG$DRAW_RECTANGLE: onDisplay(
    `${ENDS}, ${RENDITION}`,
    'Draws a rectangle.',
    [...FOUR, MASK, MASK],
    (display, top, left, bottom, right, set, complement) => {
      const { rendition } = display.style(set, complement);
      display.check(bottom, right);
      if (left !== right) for (const row of [top, bottom]) drawLine(display, [row, left, row, right], rendition);
      if (top !== bottom)
        for (const column of [left, right]) drawLine(display, [top, column, bottom, column], rendition);
    },
  ),

  SMG$DRAW_CHAR: onDisplay(
    `flags, row, column, ${RENDITION}`,
    'Draws one piece of line, which goes in the given directions.',
    [LONGWORD, NUMBER, NUMBER, MASK, MASK],
    (display, strokes, row, column, set, complement) => {
      if (strokes > (HORIZONTAL | VERTICAL)) throw SMG.INVARG;
      display.moveTo(row, column);
      display.draw(display.row, display.cursorColumn, strokes, display.style(set, complement).rendition);
    },
  ),

  SMG$REMOVE_LINE: onDisplay(
    ENDS,
    'Removes a drawn line, and leaves those that crossed it.',
    FOUR,
    (display, ...ends) =>
      trace(display, ends, (row, column, removed) => {
        const { strokes, rendition = 0 } = display.line(row).cells[column - 1] ?? {};
        if (strokes === undefined) return;
        const left = strokes & ~removed;
        display.place(row, column, [left ? linePiece(left, rendition) : blank(display.rendition)]);
      }),
  ),
};

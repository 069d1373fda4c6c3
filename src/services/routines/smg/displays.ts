/** SMG$: virtual displays, their cursors, borders and viewports. */
import { SMG } from '../../../generated/messages/smg.ts';
import type { Condition } from '../../../system/condition.ts';
import { CORNERS, DIRECTIONS, DISPLAY_ATTRIBUTES, FLAGS, RENDITIONS, SIDES } from '../../definitions/screens.ts';
import { LONGWORD_RESULT, optional, type Routines, routine, STRING } from '../../routine.ts';
import { cellsOf } from '../../smg/cells.ts';
import { type Area, Display, stepOf } from '../../smg/display.ts';
import { DISPLAY, INTEGER, MASK, NUMBER, onDisplay, painting, sessionOf } from '../../smg/session.ts';

const OUT = optional(LONGWORD_RESULT);
const VIEWPORT = 'viewport_row_start, viewport_column_start, viewport_number_rows, viewport_number_columns';

function viewportOf({ viewport }: Display): Area {
  if (!viewport) throw SMG.NO_WINASSOC;
  return viewport;
}

function setViewport(display: Display, wanted: Area): Condition | undefined {
  if (wanted.rows < 1 || wanted.columns < 1) throw SMG.INVARG;
  const area = display.clip(wanted);
  display.viewport = area;
  return area.rows < wanted.rows || area.columns < wanted.columns ? SMG.WINTRUNCFIT : undefined;
}

export const SMG_DISPLAY_ROUTINES: Routines = {
  SMG$CREATE_VIRTUAL_DISPLAY: routine(
    'number_of_rows, number_of_columns, display_id, display_attributes, video_attributes, character_set',
    'Makes a display, which shows once it is pasted.',
    [INTEGER, INTEGER, LONGWORD_RESULT, MASK, MASK, MASK],
    (call, rows, columns, id, attributes, rendition, characterSet) =>
      id(sessionOf(call).displays.add(new Display(rows, columns, attributes, rendition, characterSet))),
  ),

  SMG$COPY_VIRTUAL_DISPLAY: routine(
    'current_display_id, new_display_id',
    'Makes a display that holds what another does.',
    [DISPLAY, LONGWORD_RESULT],
    (call, display, id) => id(sessionOf(call).displays.add(display.copy())),
  ),

  SMG$DELETE_VIRTUAL_DISPLAY: painting(
    'display_id',
    'Deletes a display, and uncovers what was under it.',
    [DISPLAY],
    (call, display) => sessionOf(call).deleteDisplay(display),
  ),

  SMG$CHANGE_VIRTUAL_DISPLAY: onDisplay(
    'number_of_rows, number_of_columns, display_attributes, video_attributes, character_set',
    "Changes a display's size, border or defaults.",
    [NUMBER, NUMBER, MASK, MASK, MASK],
    (display, rows = display.rows, columns = display.columns, attributes, rendition, characterSet) => {
      display.attributes = attributes ?? display.attributes;
      display.rendition = rendition ?? display.rendition;
      display.characterSet = characterSet ?? display.characterSet;
      if (rows !== display.rows || columns !== display.columns) display.resize(rows, columns);
    },
  ),

  SMG$GET_DISPLAY_ATTR: routine(
    'display_id, height, width, display_attributes, video_attributes, character_set, flags',
    "Gives a display's size and defaults.",
    [DISPLAY, OUT, OUT, OUT, OUT, OUT, OUT],
    (call, display, height, width, attributes, rendition, characterSet, flags) => {
      const { menus, subprocesses } = sessionOf(call);
      height?.(display.rows);
      width?.(display.columns);
      attributes?.(display.attributes);
      rendition?.(display.rendition);
      characterSet?.(display.characterSet);
      const parts = (menus.has(display) ? FLAGS.MENU : 0) | (subprocesses.has(display) ? FLAGS.SUBPROCESS : 0);
      flags?.(parts | (display.viewport ? FLAGS.VIEWPORT : 0));
    },
  ),

  SMG$BEGIN_DISPLAY_UPDATE: routine('display_id', 'Holds back the changes to a display.', [DISPLAY], (_, display) => {
    display.beginBatch();
    return display.batchLevel > 1 ? SMG.BATWAS_ON : undefined;
  }),

  SMG$END_DISPLAY_UPDATE: onDisplay('', 'Shows the changes that were held back.', [], (display) => {
    if (display.batchLevel === 0) return SMG.BATWASOFF;
    display.endBatch();
    return display.batchLevel > 0 ? SMG.BATSTIPRO : undefined;
  }),

  SMG$LABEL_BORDER: onDisplay(
    'text, position_code, units, rendition_set, rendition_complement, character_set',
    "Puts a label on one side of a display's border. Without text it takes the label away.",
    [optional(STRING), NUMBER, NUMBER, MASK, MASK, MASK],
    (display, text = '', side = SIDES.TOP, start, set, complement, characterSet) => {
      const isBlock = display.attributes & DISPLAY_ATTRIBUTES.BLOCK_BORDER;
      const cells = cellsOf(
        text,
        display.style((set ?? 0) | (isBlock && RENDITIONS.REVERSE), complement, characterSet),
      );
      const room = side === SIDES.TOP || side === SIDES.BOTTOM ? display.columns : display.rows;
      if (side < 0 || side > SIDES.RIGHT || (start || 1) + cells.length - 1 > room + 2) throw SMG.INVARG;
      if (!isBlock) display.attributes |= DISPLAY_ATTRIBUTES.BORDER;
      display.labels.set(side, { cells, start: start || undefined });
    },
  ),

  SMG$RING_BELL: painting(
    'display_id, number_of_times',
    'Rings the bell.',
    [DISPLAY, NUMBER],
    (call, display, times = 1) => {
      display.bells += Math.max(times, 0);
      sessionOf(call).show(display);
    },
  ),

  SMG$SET_CURSOR_ABS: onDisplay(
    'start_row, start_column',
    "Moves a display's cursor.",
    [NUMBER, NUMBER],
    (display, row, column) => display.moveTo(row, column),
  ),

  SMG$SET_CURSOR_REL: onDisplay(
    'delta_row, delta_column',
    "Moves a display's cursor by some rows and columns.",
    [NUMBER, NUMBER],
    (display, down = 0, across = 0) => {
      const [row, column] = [display.row + down, display.cursorColumn + across];
      display.check(row, column);
      display.moveTo(row, column);
    },
  ),

  SMG$HOME_CURSOR: onDisplay(
    'position_code',
    "Moves a display's cursor to a corner.",
    [MASK],
    (display, corner = CORNERS.UPPER_LEFT) => {
      if (corner > CORNERS.LOWER_RIGHT) throw SMG.INVARG;
      display.moveTo(
        corner & CORNERS.LOWER_LEFT ? display.rows : 1,
        corner & CORNERS.UPPER_RIGHT ? display.columns : 1,
      );
    },
  ),

  SMG$RETURN_CURSOR_POS: routine(
    'display_id, start_row, start_column',
    "Tells where a display's cursor is.",
    [DISPLAY, LONGWORD_RESULT, LONGWORD_RESULT],
    (_, display, row, column) => {
      row(display.row);
      column(display.cursorColumn);
    },
  ),

  SMG$CURSOR_ROW: routine(
    'display_id',
    "Returns the row of a display's cursor.",
    [DISPLAY],
    (_, display) => display.row,
  ),

  SMG$CURSOR_COLUMN: routine(
    'display_id',
    "Returns the column of a display's cursor.",
    [DISPLAY],
    (_, display) => display.cursorColumn,
  ),

  SMG$SET_DISPLAY_SCROLL_REGION: routine(
    'display_id, start_row, end_row',
    'Sets the rows that SMG$PUT_LINE scrolls.',
    [DISPLAY, NUMBER, NUMBER],
    (_, display, top = 1, bottom = display.rows) => {
      if (top < 1 || bottom > display.rows) throw SMG.INVROW;
      if (top > bottom) throw SMG.INVARG;
      display.region = { top, bottom };
      display.scrollIsDue &&= display.row === bottom;
    },
  ),

  SMG$CREATE_VIEWPORT: onDisplay(
    VIEWPORT,
    'Lets only a rectangle of a display show.',
    [INTEGER, INTEGER, INTEGER, INTEGER],
    (display, row, column, rows, columns) =>
      display.viewport ? SMG.WINEXISTS : setViewport(display, { row, column, rows, columns }),
  ),

  SMG$CHANGE_VIEWPORT: onDisplay(
    VIEWPORT,
    'Moves a viewport within its display, or changes its size.',
    [NUMBER, NUMBER, NUMBER, NUMBER],
    (display, row, column, rows, columns) => {
      const old = viewportOf(display);
      return setViewport(display, {
        row: row || old.row,
        column: column || old.column,
        rows: rows || old.rows,
        columns: columns || old.columns,
      });
    },
  ),

  SMG$SCROLL_VIEWPORT: onDisplay(
    'direction, count',
    'Scrolls a display under its viewport.',
    [MASK, NUMBER],
    (display, direction = DIRECTIONS.UP, count = 1) => {
      const old = viewportOf(display);
      const [down, across] = stepOf(direction);
      const row = Math.min(Math.max(old.row - down * count, 1), display.rows - old.rows + 1);
      const column = Math.min(Math.max(old.column - across * count, 1), display.columns - old.columns + 1);
      display.viewport = { ...old, row, column };
    },
  ),

  SMG$GET_VIEWPORT_CHAR: routine(
    `display_id, ${VIEWPORT}`,
    "Gives a viewport's place and size.",
    [DISPLAY, OUT, OUT, OUT, OUT],
    (_, display, row, column, rows, columns) => {
      const viewport = viewportOf(display);
      row?.(viewport.row);
      column?.(viewport.column);
      rows?.(viewport.rows);
      columns?.(viewport.columns);
    },
  ),

  SMG$DELETE_VIEWPORT: painting(
    'display_id',
    'Deletes a viewport, and takes its display off every pasteboard.',
    [DISPLAY],
    (call, display) => {
      viewportOf(display);
      display.viewport = undefined;
      for (const board of sessionOf(call).boardsOf(display)) {
        board.unpaste(display);
        board.paint();
      }
    },
  ),
};

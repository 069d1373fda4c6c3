/** SMG$: pasteboards, and the pasting of displays on them. */
import { SMG } from '../../../generated/messages/smg.ts';
import { CommandFiles } from '../../../process/streams/command-files.ts';
import { borrowedOutput } from '../../../process/streams/devices.ts';
import { deviceOf } from '../../../process/streams/streams.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { succeeded } from '../../../system/condition.ts';
import type { Call } from '../../call.ts';
import { COLORS, CONTROL_MODES, DEVICE_TYPES, FLAGS } from '../../definitions/screens.ts';
import {
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  STRING,
  USER_VALUE,
  VARIABLE,
  WORD,
} from '../../routine.ts';
import { Display } from '../../smg/display.ts';
import { HIDE_CURSOR, Pasteboard, SHOW_CURSOR } from '../../smg/pasteboard.ts';
import {
  DISPLAY,
  INTEGER,
  isTerminalName,
  MASK,
  NUMBER,
  PASTEBOARD,
  painting,
  sessionOf,
  unlessZero,
} from '../../smg/session.ts';

const OUT = optional(LONGWORD_RESULT);
const MAXIMUM_SIZE = 511;
const PASTING = 'display_id, pasteboard_id, [pasteboard_row], [pasteboard_column], [top_display_id]';
const PASTING_PARAMETERS = [DISPLAY, PASTEBOARD, NUMBER, NUMBER, unlessZero(DISPLAY)] as const;

function openPasteboard(call: Call, device: string): Pasteboard {
  const { process } = call;
  const { terminal, streams } = process;
  const isStandard = /^SYS\$OUTPUT:?$/.test(upcase(device));
  const isTerminal = isStandard ? streams.output.isTerminal : isTerminalName(process, device);
  const output = isTerminal ? streams.terminal.output : streams.output;
  const name = isTerminal || isStandard ? `_${deviceOf({ output })}:` : device;
  const old = sessionOf(call).pasteboards.all.find((board) => board.name === name);
  if (old) return old;
  if (isTerminal && terminal.interactive) return new Pasteboard(name, terminal.rows, terminal.columns, terminal);
  if (isTerminal) return new Pasteboard(name, terminal.rows, terminal.columns, undefined, output);
  const files = new CommandFiles(process);
  const file = isStandard ? output : files.output(device);
  return new Pasteboard(name, 66, 132, undefined, { ...borrowedOutput(file), close: () => files.close() });
}

function deviceTypeOf({ screen }: Pasteboard): number {
  return screen ? DEVICE_TYPES.VTTERMTABLE : DEVICE_TYPES.UNKNOWN;
}

function showPasted(board: Pasteboard, display: Display): void {
  board.follow(display);
  board.paint();
}

function requireUnbatched(board: Pasteboard): void {
  if (board.batchLevel > 0) throw SMG.ILLBATFNC;
}

export const SMG_PASTEBOARD_ROUTINES: Routines = {
  SMG$CREATE_PASTEBOARD: painting(
    'pasteboard_id, output_device, number_of_pasteboard_rows, number_of_pasteboard_columns, flags, type_of_terminal, device_name',
    'Makes a pasteboard for a terminal or file. The screen is cleared, but for SMG$M_KEEP_CONTENTS.',
    [LONGWORD_RESULT, optional(STRING), OUT, OUT, MASK, OUT, optional(RESULT)],
    (call, id, device = '', rows, columns, flags = 0, type, name) => {
      const { pasteboards } = sessionOf(call);
      const board = openPasteboard(call, trim(device) || 'SYS$OUTPUT');
      const existed = pasteboards.all.includes(board);
      id(existed ? board.id : pasteboards.add(board));
      rows?.(board.rows);
      columns?.(board.columns);
      type?.(deviceTypeOf(board));
      name?.set(board.name);
      if (existed) return SMG.PASALREXI;
      return flags & FLAGS.KEEP_CONTENTS ? board.keepContents() : board.paint();
    },
  ),

  SMG$DELETE_PASTEBOARD: painting(
    'pasteboard_id, flags',
    'Deletes a pasteboard. The screen is cleared, unless flags are given that lack SMG$M_ERASE_PBD.',
    [PASTEBOARD, MASK],
    (call, board, flags = FLAGS.ERASE_PBD) => {
      if (!(flags & FLAGS.IGNORE_BATCHED)) {
        board.batchLevel = 0;
        board.paint();
      }
      sessionOf(call).pasteboards.remove(board);
      board.close((flags & FLAGS.ERASE_PBD) !== 0);
    },
  ),

  SMG$PASTE_VIRTUAL_DISPLAY: painting(
    PASTING,
    'Shows a display on a pasteboard, over the others.',
    PASTING_PARAMETERS,
    (_, display, board, row = 1, column = 1, under) => {
      board.paste(display, row, column, under);
      showPasted(board, display);
    },
  ),

  SMG$REPASTE_VIRTUAL_DISPLAY: painting(
    PASTING,
    'Moves a display, and brings it to the top.',
    PASTING_PARAMETERS,
    (_, display, board, row, column, under) => {
      const old = board.find(display);
      board.paste(display, row ?? old?.row ?? 1, column ?? old?.column ?? 1, under);
      showPasted(board, display);
    },
  ),

  SMG$MOVE_VIRTUAL_DISPLAY: painting(
    PASTING,
    'Moves a display, which keeps its place among the others.',
    PASTING_PARAMETERS,
    (_, display, board, row, column, under) => {
      const old = board.find(display);
      const place = { row: row ?? old?.row ?? 1, column: column ?? old?.column ?? 1 };
      if (old && !under) Object.assign(old, place);
      else board.paste(display, place.row, place.column, under);
      showPasted(board, display);
    },
  ),

  SMG$UNPASTE_VIRTUAL_DISPLAY: painting(
    'display_id, pasteboard_id',
    'Takes a display off a pasteboard. It keeps its contents.',
    [DISPLAY, PASTEBOARD],
    (_, display, board) => {
      board.unpaste(board.pastingOf(display).display);
      board.paint();
    },
  ),

  SMG$POP_VIRTUAL_DISPLAY: painting(
    'display_id, pasteboard_id',
    'Deletes a display, and all that were pasted after it.',
    [DISPLAY, PASTEBOARD],
    (call, display, board) => {
      const popped = board.pastings.splice(board.pastings.indexOf(board.pastingOf(display)));
      for (const pasting of popped) sessionOf(call).deleteDisplay(pasting.display);
      board.paint();
    },
  ),

  SMG$GET_PASTING_INFO: routine(
    'display_id, pasteboard_id, flags, pasteboard_row, pasteboard_column',
    'Tells whether a display is pasted, and where.',
    [DISPLAY, PASTEBOARD, LONGWORD_RESULT, OUT, OUT],
    (_, display, board, flags, row, column) => {
      const pasting = board.find(display);
      flags(pasting ? FLAGS.DISPLAY_PASTED : 0);
      if (!pasting) return;
      row?.(pasting.row);
      column?.(pasting.column);
    },
  ),

  SMG$LIST_PASTING_ORDER: routine(
    'context, pasteboard_id, display_id, pasteboard_row, pasteboard_column',
    'Gives the next of the displays on a pasteboard, from the lowest up.',
    [VARIABLE, PASTEBOARD, LONGWORD_RESULT, OUT, OUT],
    (_, context, board, id, row, column) => {
      const pasting = board.pastings[context.value];
      if (!pasting) throw SMG.NOTPASTED;
      context.set(context.value + 1);
      id(pasting.display.id);
      row?.(pasting.row);
      column?.(pasting.column);
    },
  ),

  SMG$CHECK_FOR_OCCLUSION: routine(
    'display_id, pasteboard_id, occlusion_state',
    'Tells whether another display covers any of this one.',
    [DISPLAY, PASTEBOARD, LONGWORD_RESULT],
    (_, display, board, state) => state(Number(board.isOccluded(board.pastingOf(display)))),
  ),

  SMG$FIND_CURSOR_DISPLAY: routine(
    'pasteboard_id, display_id, pasteboard_row, pasteboard_column',
    'Gives the topmost display at the cursor or at a position, or zero.',
    [PASTEBOARD, LONGWORD_RESULT, NUMBER, NUMBER],
    (_, board, id, row = board.row, column = board.column) => id(board.displayAt(row, column)?.id ?? 0),
  ),

  SMG$BEGIN_PASTEBOARD_UPDATE: routine(
    'pasteboard_id',
    'Holds back all output to a pasteboard.',
    [PASTEBOARD],
    (_, board) => (board.batchLevel++ > 0 ? SMG.BATWAS_ON : undefined),
  ),

  SMG$END_PASTEBOARD_UPDATE: painting(
    'pasteboard_id',
    'Shows what was held back from a pasteboard.',
    [PASTEBOARD],
    (_, board) => {
      if (board.batchLevel === 0) return SMG.BATWASOFF;
      return --board.batchLevel > 0 ? SMG.BATSTIPRO : board.paint();
    },
  ),

  SMG$FLUSH_BUFFER: painting('pasteboard_id', 'Sends all output that is not batched.', [PASTEBOARD], (_, board) =>
    board.paint(),
  ),

  SMG$CONTROL_MODE: routine(
    'pasteboard_id, new_mode, old_mode, buffer_size',
    "Gives and sets a pasteboard's modes. Only SMG$M_CLEAR_SCREEN changes what is seen.",
    [PASTEBOARD, MASK, OUT, optional(WORD)],
    (_, board, modes = board.modes, old) => {
      if (modes >= 2 * CONTROL_MODES.RELEASE_PBD) throw SMG.INVARG;
      old?.(board.modes);
      board.modes = modes;
    },
  ),

  SMG$ERASE_PASTEBOARD: painting(
    'pasteboard_id',
    'Clears the screen, and takes every display off it.',
    [PASTEBOARD],
    (_, board) => {
      board.pastings = [];
      board.row = board.column = 1;
      board.repaint();
      board.paint();
    },
  ),

  SMG$REPAINT_SCREEN: painting('pasteboard_id', 'Draws the whole screen again.', [PASTEBOARD], (_, board) => {
    board.repaint();
    board.paint();
  }),

  SMG$REPAINT_LINE: painting(
    'pasteboard_id, start_row, number_of_lines',
    'Draws rows of the screen again.',
    [PASTEBOARD, INTEGER, NUMBER],
    (_, board, row, count = 1) => {
      if (row < 1 || row > board.rows) throw SMG.INVROW;
      board.repaintRows(row, Math.min(row + count - 1, board.rows));
      board.paint(true);
    },
  ),

  SMG$SAVE_PHYSICAL_SCREEN: painting(
    'pasteboard_id, display_id, desired_start_row, desired_end_row',
    'Clears rows of the screen for other output, until SMG$RESTORE_PHYSICAL_SCREEN.',
    [PASTEBOARD, LONGWORD_RESULT, NUMBER, NUMBER],
    (call, board, id, first = 1, last = board.rows) => {
      if (first < 1 || last > board.rows || first > last) throw SMG.INVROW;
      const cover = new Display(last - first + 1, board.columns);
      id(sessionOf(call).displays.add(cover));
      board.paste(cover, first, 1);
      showPasted(board, cover);
      if (cover.rows === board.rows) return;
      board.send(`\x1b[${first};${last}r\x1b[${first}H`);
      board.traps.set('region', () => board.send('\x1b7\x1b[r\x1b8'));
    },
  ),

  SMG$RESTORE_PHYSICAL_SCREEN: painting(
    'pasteboard_id, display_id',
    'Brings back the screen as it was at SMG$SAVE_PHYSICAL_SCREEN.',
    [PASTEBOARD, DISPLAY],
    (call, board, cover) => {
      board.traps.delete('region');
      board.unpaste(cover);
      sessionOf(call).deleteDisplay(cover);
      board.repaint();
      board.paint();
    },
  ),

  SMG$SET_PHYSICAL_CURSOR: painting(
    'pasteboard_id, pasteboard_row, pasteboard_column',
    'Moves the cursor on the screen.',
    [PASTEBOARD, INTEGER, INTEGER],
    (_, board, row, column) => {
      if (row < 1 || row > board.rows) throw SMG.INVROW;
      if (column < 1 || column > board.columns) throw SMG.INVCOL;
      Object.assign(board, { row, column });
      board.paint(true);
    },
  ),

  SMG$SET_CURSOR_MODE: painting(
    'pasteboard_id, flags',
    'Shows or hides the cursor.',
    [PASTEBOARD, LONGWORD],
    (_, board, flags) => {
      const visibility = flags & (FLAGS.CURSOR_OFF | FLAGS.CURSOR_ON);
      if (visibility > FLAGS.CURSOR_ON || flags >= FLAGS.SCROLL_JUMP + FLAGS.SCROLL_SMOOTH) throw SMG.INVARG;
      // Before version 5 of VMS, zero showed it.
      if (visibility === 0 && flags !== 0) return;
      board.hidesCursor = visibility === FLAGS.CURSOR_OFF;
      board.send(board.hidesCursor ? HIDE_CURSOR : SHOW_CURSOR);
    },
  ),

  SMG$CHANGE_PBD_CHARACTERISTICS: painting(
    'pasteboard_id, desired_width, width, desired_height, height, desired_background_color, background_color',
    "Gives and sets a pasteboard's size and background.",
    [PASTEBOARD, NUMBER, OUT, NUMBER, OUT, NUMBER, OUT],
    (_, board, columns = board.columns, width, rows = board.rows, height, color, background) => {
      if (columns < 1) throw SMG.INVWIDARG;
      if (rows < 1) throw SMG.INVPAGARG;
      if (color !== undefined && (color < 0 || color > COLORS.USER8)) throw SMG.INVCOLARG;
      if (columns !== board.columns || rows !== board.rows) {
        requireUnbatched(board);
        // The window is the user's, so a screen can be made no larger than it is.
        const { rows: tallest = MAXIMUM_SIZE, columns: widest = MAXIMUM_SIZE } = board.screen ?? {};
        board.resize(Math.min(rows, tallest), Math.min(columns, widest));
        board.paint();
      }
      if (color) {
        board.color = color === COLORS.WHITE || color === COLORS.LIGHT ? COLORS.WHITE : COLORS.BLACK;
        board.send(board.color === COLORS.WHITE ? '\x1b[?5h' : '\x1b[?5l');
        board.traps.set('background', () => board.send('\x1b[?5l'));
      }
      width?.(board.columns);
      height?.(board.rows);
      background?.(board.color);
    },
  ),

  SMG$SNAPSHOT: routine(
    'pasteboard_id, flags',
    'Writes the picture to a pasteboard that is a file or pipe.',
    [PASTEBOARD, MASK],
    async (call, board, flags = 0) => {
      if (board.screen) return SMG.NOTRMSOUT;
      await call.flush();
      return board.snapshot((flags & FLAGS.FORM_FEED) !== 0);
    },
  ),

  SMG$PUT_PASTEBOARD: routine(
    'pasteboard_id, action_routine, [user_argument], flags',
    'Calls a routine with each row of the picture.',
    [PASTEBOARD, PROCEDURE, USER_VALUE, MASK],
    async (call, board, action, value, flags = 0) => {
      for (const line of [...(flags & FLAGS.FORM_FEED ? ['\f'] : []), ...board.text()]) {
        const [status] = await call.callBack(action, ...call.passString(line.padEnd(board.columns), { value }));
        if (!succeeded(status)) return status;
      }
      return undefined;
    },
  ),
};

/** SMG$: the terminal's characteristics, and ASTs for broadcasts, control keys and unsolicited input. */
import { SMG } from '../../../generated/messages/smg.ts';
import { deviceItems } from '../../../process/information/device-items.ts';
import { toInteger } from '../../../system/values.ts';
import { driverFacts } from '../../../terminal/host/tty.ts';
import { type Address, bytesOf, type Call, numberAt } from '../../call.ts';
import { MESSAGE_TYPES } from '../../definitions/devices.ts';
import { DEVICE_TYPES } from '../../definitions/screens.ts';
import { SPEEDS } from '../../definitions/terminals.ts';
import { characteristicsOf, setCharacteristics } from '../../io/terminal-driver.ts';
import { type Listener, terminalPortOf } from '../../io/terminal-port.ts';
import {
  ADDRESS,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  PROCEDURE,
  RESULT,
  type Routines,
  routine,
  USER_VALUE,
  WORD_RESULT,
} from '../../routine.ts';
import type { Pasteboard } from '../../smg/pasteboard.ts';
import { KEYBOARD, MASK, PASTEBOARD } from '../../smg/session.ts';
import { requireDevice } from '../io.ts';

const OUT = optional(LONGWORD_RESULT);
const MAXIMUM_MESSAGES = 1000;

function untrap(board: Pasteboard, kind: string): void {
  board.traps.get(kind)?.();
  board.traps.delete(kind);
}

function listen({ image }: Call, board: Pasteboard, kind: string, wishes: Partial<Listener>): void {
  const port = terminalPortOf(image);
  const listener = { attentions: new Map(), ...wishes };
  untrap(board, kind);
  port.listeners.add(listener);
  port.claim();
  board.traps.set(kind, () => port.listeners.delete(listener));
}

/** The two blocks of attributes begin alike. `own` and `rows` are the bytes after the class and the type. */
function describeDevice({ process }: Call, isTerminal: boolean, own: number, rows: number): string {
  const device = requireDevice(process, isTerminal ? 'TT' : 'SYS$DISK');
  const block = characteristicsOf(device);
  const general = bytesOf(toInteger(deviceItems().DEVCHAR?.(device) ?? 0), 4);
  return general + block.slice(4) + block.charAt(0) + bytesOf(own, 1) + block.charAt(1) + bytesOf(rows, 1);
}

function storeBlock(call: Call, address: Address, size: number, block: string): void {
  if (size < block.length) throw SMG.INVARG;
  call.store(address, block);
}

export const SMG_TERMINAL_ROUTINES: Routines = {
  SMG$SET_BROADCAST_TRAPPING: routine(
    'pasteboard_id, [ast_routine], [ast_argument]',
    'Keeps broadcasts off the screen, for SMG$GET_BROADCAST_MESSAGE, and calls an AST for each.',
    [PASTEBOARD, PROCEDURE, USER_VALUE],
    ({ image, process }, board, ast, argument) => {
      const { settings } = process.terminal;
      untrap(board, 'broadcast');
      const outer = settings.broadcastTrap;
      settings.broadcastTrap = (text) => {
        if (board.messages.length >= MAXIMUM_MESSAGES) return;
        board.messages.push(text);
        image.deliveries.queueAst(ast, argument);
      };
      board.traps.set('broadcast', () => Object.assign(settings, { broadcastTrap: outer }));
    },
  ),

  SMG$DISABLE_BROADCAST_TRAPPING: routine(
    'pasteboard_id',
    'Lets broadcasts reach the screen again.',
    [PASTEBOARD],
    (_, board) => untrap(board, 'broadcast'),
  ),

  SMG$GET_BROADCAST_MESSAGE: routine(
    'pasteboard_id, message, message_length, message_type',
    'Gives the oldest broadcast that has been trapped.',
    [PASTEBOARD, optional(RESULT), optional(WORD_RESULT), optional(WORD_RESULT)],
    (_, board, result, length, type) => {
      const text = board.messages.shift();
      if (text === undefined) throw SMG.NO_MORMSG;
      if (result) result.set(text, length);
      else length?.(text.length);
      type?.(MESSAGE_TYPES.TRMBRDCST);
    },
  ),

  SMG$SET_OUT_OF_BAND_ASTS: routine(
    'pasteboard_id, control_character_mask, ast_routine, [ast_argument]',
    'Calls an AST for each control character of a mask, as soon as it is typed.',
    [PASTEBOARD, LONGWORD, PROCEDURE, USER_VALUE],
    (call, board, mask, ast, argument) => {
      const announce = (character: number): void => {
        const table = bytesOf(board.id, 4) + bytesOf(argument, 4) + String.fromCharCode(character).padEnd(4);
        call.image.deliveries.queueCall(ast, { reference: table });
      };
      listen(call, board, 'out-of-band', { outOfBand: { announce, mask, includes: false, aborts: false } });
    },
  ),

  SMG$ENABLE_UNSOLICITED_INPUT: routine(
    'pasteboard_id, ast_routine, [ast_argument]',
    'Calls an AST when a key is pressed while nothing reads.',
    [PASTEBOARD, PROCEDURE, USER_VALUE],
    (call, board, ast, value) => {
      const onUnsolicited = (): void =>
        call.image.deliveries.queueCall(ast, { reference: bytesOf(board.id, 4) }, { value });
      listen(call, board, 'unsolicited', { onUnsolicited });
    },
  ),

  SMG$DISABLE_UNSOLICITED_INPUT: routine(
    'pasteboard_id',
    'Ends the ASTs for unsolicited input.',
    [PASTEBOARD],
    (_, board) => untrap(board, 'unsolicited'),
  ),

  SMG$SET_TERM_CHARACTERISTICS: routine(
    'pasteboard_id, on_characteristics1, on_characteristics2, off_characteristics1, off_characteristics2, old_characteristics1, old_characteristics2',
    "Gives and sets the terminal's TT$ and TT2$ bits, until the pasteboard is deleted.",
    [PASTEBOARD, MASK, MASK, MASK, MASK, OUT, OUT],
    ({ process }, board, on = 0, extendedOn = 0, off = 0, extendedOff = 0, old, extendedOld) => {
      const { screen } = board;
      if (!screen) throw SMG.NOT_A_TRM;
      const block = characteristicsOf(requireDevice(process, 'TT'));
      const [basic, extended] = [numberAt(block, 4, 4), numberAt(block, 8, 4)];
      old?.(basic);
      extendedOld?.(extended);
      const changed =
        bytesOf((basic | on) & ~off, 3) + block.charAt(7) + bytesOf((extended | extendedOn) & ~extendedOff, 4);
      const restore = (): void => {
        const { applicationKeypad } = screen.settings;
        setCharacteristics(screen, block);
        // That one is the keyboard's to put back.
        screen.settings.applicationKeypad &&= applicationKeypad;
        screen.applySettings();
      };
      if (!board.traps.has('characteristics')) board.traps.set('characteristics', restore);
      setCharacteristics(screen, block.slice(0, 4) + changed);
    },
  ),

  SMG$GET_PASTEBOARD_ATTRIBUTES: routine(
    'pasteboard_id, pasteboard_info_table, pasteboard_info_table_size',
    "Fills a block with a pasteboard's device, size and cursor.",
    [PASTEBOARD, ADDRESS, LONGWORD],
    (call, board, address, size) => {
      const { screen, row, column } = board;
      const type = screen ? DEVICE_TYPES.VTTERMTABLE : DEVICE_TYPES.UNKNOWN;
      const speed = screen ? (SPEEDS[driverFacts().speed] ?? 0) : 0;
      const words = [board.columns, board.color, speed, 0, row, column].map((word) => bytesOf(word, 2));
      const device = describeDevice(call, screen !== undefined, type, Math.min(board.rows, 0xff));
      const block = device + words.join('') + bytesOf(board.displayAt(row, column)?.id ?? 0, 4);
      storeBlock(call, address, size, block);
    },
  ),

  SMG$GET_KEYBOARD_ATTRIBUTES: routine(
    'keyboard_id, keyboard_info_table, keyboard_info_table_size',
    "Fills a block with a keyboard's device and what has been typed ahead.",
    [KEYBOARD, ADDRESS, LONGWORD],
    (call, { port, recall, isTyped }, address, size) => {
      const typed = isTyped ? port.unread + port.terminal.typeAhead() : '';
      const device = describeDevice(call, isTyped, recall.capacity, typed.charCodeAt(0) || 0);
      const block = device + bytesOf(port.terminal.columns, 2) + bytesOf(typed.length, 2);
      storeBlock(call, address, size, block);
    },
  ),
};

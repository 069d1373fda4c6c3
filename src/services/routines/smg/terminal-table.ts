/** SMG$: the terminal table, for programs that send their own escape sequences. It describes DEC's ANSI terminals. */
import { SMG } from '../../../generated/messages/smg.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { type Address, bytesOf, type Call } from '../../call.ts';
import { namesByValue } from '../../definition.ts';
import { TERMINAL_TYPES } from '../../definitions/devices.ts';
import { CAPABILITIES, CAPABILITY_LIMITS } from '../../definitions/screens.ts';
import {
  ADDRESS,
  BYTE,
  byAddress,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
} from '../../routine.ts';

/** A table's "address" is its terminal's type, and this much more. */
const TABLE_BASE = 0x7e000;
const TYPES: Record<string, number> = TERMINAL_TYPES;
const TYPE_NAMES = namesByValue(TYPES);
const CAPABILITY_NAMES = namesByValue(CAPABILITIES);
const ANSI_TERMINAL = /^VT(1\d\d|[2-5]\d\d(_SERIES)?)$/;

const TRUE = 'ADVANCED_VIDEO ANSI_CRT BACKSPACE CURSOR_REPORT_ANSI DEC_CRT FULLDUP LOWERCASE PHYSICAL_TABS SCOPE'.split(
  ' ',
);
const TRUE_FROM_VT200 = ['DEC_CRT_2', 'EDIT', 'EIGHT_BIT'];
const NUMBERS: Record<string, number> = { COLUMNS: 80, ROWS: 24, WIDE_SCREEN_COLUMNS: 132, NUMBER_FN_KEYS: 4 };

// biome-ignore format: a table
/** `$` stands for ESC, and `!` for the next argument. */
const STRINGS: Record<string, string> = {
  BEGIN_BLINK: '$[5m', BEGIN_BOLD: '$[1m', BEGIN_REVERSE: '$[7m', BEGIN_UNDERSCORE: '$[4m', BEGIN_NORMAL_RENDITION: '$[m',
  END_BLINK: '$[m', END_BOLD: '$[m', END_REVERSE: '$[m', END_UNDERSCORE: '$[m',
  BEGIN_ALTERNATE_CHAR: '\x0e', END_ALTERNATE_CHAR: '\x0f', BEGIN_LINE_DRAWING_CHAR: '$(0', END_LINE_DRAWING_CHAR: '$(B',
  BEGIN_INSERT_MODE: '$[4h', END_INSERT_MODE: '$[4l', BEGIN_AUTOWRAP_MODE: '$[?7h', END_AUTOWRAP_MODE: '$[?7l',
  BEGIN_AUTOREPEAT_MODE: '$[?8h', END_AUTOREPEAT_MODE: '$[?8l', SET_ORIGIN_RELATIVE: '$[?6h', SET_ORIGIN_ABSOLUTE: '$[?6l',
  CURSOR_UP: '$[!A', CURSOR_DOWN: '$[!B', CURSOR_RIGHT: '$[!C', CURSOR_LEFT: '$[!D', SET_CURSOR_ABS: '$[!;!H', HOME: '$[H',
  SAVE_CURSOR: '$7', RESTORE_CURSOR: '$8', SET_CURSOR_ON: '$[?25h', SET_CURSOR_OFF: '$[?25l',
  REQUEST_CURSOR_POSITION: '$[6n', CURSOR_POSITION_REPORT: '$[!;!R', DEVICE_ATTRIBUTES: '$[c',
  DELETE_CHAR: '$[!P', DELETE_LINE: '$[!M', INSERT_CHAR: '$[!@', INSERT_LINE: '$[!L',
  ERASE_TO_END_DISPLAY: '$[J', ERASE_DISPLAY_TO_CURSOR: '$[1J', ERASE_WHOLE_DISPLAY: '$[2J',
  ERASE_TO_END_LINE: '$[K', ERASE_LINE_TO_CURSOR: '$[1K', ERASE_WHOLE_LINE: '$[2K',
  INDEX: '$D', REVERSE_INDEX: '$M', NEXT_LINE: '$E', SCROLL_FORWARD: '$D', SCROLL_REVERSE: '$M', SET_SCROLL_REGION: '$[!;!r',
  SET_JUMP_SCROLL: '$[?4l', SET_SMOOTH_SCROLL: '$[?4h', SET_TAB: '$H', CLEAR_TAB: '$[g', TAB_CHAR: '\t',
  DARK_SCREEN: '$[?5l', LIGHT_SCREEN: '$[?5h', WIDTH_NARROW: '$[?3l', WIDTH_WIDE: '$[?3h',
  DOUBLE_HIGH_TOP: '$#3', DOUBLE_HIGH_BOTTOM: '$#4', SINGLE_HIGH: '$#5', DOUBLE_WIDE: '$#6',
  SET_APPLICATION_KEYPAD: '$=', SET_NUMERIC_KEYPAD: '$>',
  LOWER_RIGHT_CORNER: 'j', UPPER_RIGHT_CORNER: 'k', UPPER_LEFT_CORNER: 'l', LOWER_LEFT_CORNER: 'm', CROSS_CHAR: 'n',
  HORIZONTAL_BAR: 'q', LEFT_T_CHAR: 't', RIGHT_T_CHAR: 'u', BOTTOM_T_CHAR: 'v', TOP_T_CHAR: 'w', VERTICAL_BAR: 'x',
  TRUNCATION_ICON: '`', ERROR_ICON: 'a', HT_GRAPHIC: 'b', FF_GRAPHIC: 'c', CR_GRAPHIC: 'd', LF_GRAPHIC: 'e', VT_GRAPHIC: 'i',
  KEY_UP_ARROW: '$[A', KEY_DOWN_ARROW: '$[B', KEY_RIGHT_ARROW: '$[C', KEY_LEFT_ARROW: '$[D', KEY_BACKSPACE: '\b',
  KEY_PF1: '$OP', KEY_PF2: '$OQ', KEY_PF3: '$OR', KEY_PF4: '$OS',
  KEY_ENTER: '$OM', KEY_COMMA: '$Ol', KEY_MINUS: '$Om', KEY_PERIOD: '$On',
  ...Object.fromEntries([...'pqrstuvwxy'].map((letter, digit) => [`KEY_${digit}`, `$O${letter}`])),
  ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((number) => [`KEY_E${number}`, `$[${number}~`])),
  ...Object.fromEntries(
    [17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34].map((number, place) => [`KEY_F${place + 6}`, `$[${number}~`]),
  ),
};

function isDescribed(type: number): boolean {
  return ANSI_TERMINAL.test(TYPE_NAMES.get(type) ?? '');
}

const TABLE = byAddress('r', (call, address) => {
  const type = call.number(address, 4) - TABLE_BASE;
  if (!isDescribed(type)) throw SMG.INVTERTAB;
  return type;
});

/** A count, and then that many longwords. No capability has more than two. */
function readArguments(call: Call, address: Address): number[] {
  const count = Math.min(call.number(address, 4), 2);
  return Array.from({ length: count }, (_, place) => call.number(address + 4 * (place + 1), 4));
}

function capability(type: number, code: number, args: readonly number[] = []): number | string {
  const name = CAPABILITY_NAMES.get(code) ?? '';
  if (code < 1 || code > CAPABILITY_LIMITS.MAX_STRING2_CODE) throw SMG.INVREQCOD;
  if (code <= CAPABILITY_LIMITS.MAX_BOOLEAN_CODE)
    return Number(TRUE.includes(name) || (type >= TERMINAL_TYPES.VT200_SERIES && TRUE_FROM_VT200.includes(name)));
  if (code <= CAPABILITY_LIMITS.MAX_NUMERIC_CODE) return name === 'VMS_TERMINAL_NUMBER' ? type : (NUMBERS[name] ?? 0);
  if (name === 'NAME') return TYPE_NAMES.get(type) ?? '';
  let next = 0;
  return (STRINGS[name] ?? '').replaceAll('$', '\x1b').replaceAll('!', () => String(args[next++] ?? 1));
}

export const SMG_TABLE_ROUTINES: Routines = {
  SMG$INIT_TERM_TABLE: routine(
    'terminal_name, termtable_address',
    "Finds a terminal's table by its name.",
    [STRING, LONGWORD_RESULT],
    (_, given, table) => {
      const name = upcase(trim(given));
      const type = TYPES[name] ?? TYPES[`${name.slice(0, 3)}00_SERIES`];
      if (type === undefined || !ANSI_TERMINAL.test(name)) return SMG.UNDTERNAM;
      table(TABLE_BASE + type);
      return SMG.GBLSECMAP;
    },
  ),

  SMG$INIT_TERM_TABLE_BY_TYPE: routine(
    'terminal_type, termtable_address, terminal_name',
    "Finds a terminal's table by its device type.",
    [BYTE, LONGWORD_RESULT, optional(RESULT)],
    (_, type, table, name) => {
      if (!isDescribed(type)) return SMG.UNDTERNAM;
      table(TABLE_BASE + type);
      name?.set(TYPE_NAMES.get(type) ?? '');
      return SMG.GBLSECMAP;
    },
  ),

  SMG$GET_TERM_DATA: routine(
    'termtable_address, request_code, maximum_buffer_length, return_length, capability_data, input_argument_vector',
    'Gives a capability of a terminal. One that it lacks has a length of zero.',
    [TABLE, LONGWORD, LONGWORD, LONGWORD_RESULT, ADDRESS, optional(byAddress('b', readArguments, { access: 'read' }))],
    (call, type, code, room, length, buffer, args) => {
      const value = capability(type, code, args);
      const bytes = (typeof value === 'number' ? bytesOf(value, 4) : value).slice(0, room);
      call.store(buffer, bytes);
      length(bytes.length);
    },
  ),

  SMG$GET_NUMERIC_DATA: routine(
    'termtable_address, request_code, buffer_address',
    'Gives a capability that is a number, or true or false.',
    [TABLE, LONGWORD, LONGWORD_RESULT],
    (_, type, code, result) => {
      const value = capability(type, code);
      return typeof value === 'number' ? result(value) : SMG.INVREQCOD;
    },
  ),

  SMG$DEL_TERM_TABLE: routine(
    '',
    'Ends the use of a private terminal table. There are none, so it has nothing to free.',
    [],
    () => {},
  ),
};

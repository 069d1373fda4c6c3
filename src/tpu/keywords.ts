import { TPU } from '../generated/messages/tpu.ts';
import type { Condition } from '../system/condition.ts';

/** There is one object for each keyword, so that they compare by identity. */
export class Keyword {
  readonly type = 'KEYWORD';
  readonly deleted = false;

  constructor(
    protected knownName: string,
    /** What INT gives. */
    readonly number: number,
    /** For a TPU$_ keyword. */
    readonly condition?: Condition,
  ) {}

  get name(): string {
    return this.knownName;
  }
}

// biome-ignore format: a table
/**
 * In the order of their numbers, which section files hold, so a new one goes at the end. The data types come first, and
 * PROCESS is 10, as the manual's example has it.
 */
const NAMES = [
  'UNSPECIFIED', 'INTEGER', 'KEYWORD', 'STRING', 'MARKER', 'RANGE', 'PATTERN', 'BUFFER', 'WINDOW', 'PROCESS', 'PROGRAM',
  'LEARN', 'ARRAY', 'WIDGET',
  'ACTIVE_AREA', 'ALL', 'ALT_MODIFIED', 'ANCHOR', 'AUTO_REPEAT', 'BELL', 'BLANK_TABS', 'BLINK', 'BOLD', 'BROADCAST',
  'BUFFER_BEGIN', 'BUFFER_END', 'BUFFERS', 'BYTES', 'CHARACTERS', 'CLIENT_MESSAGE', 'COLLAPSE', 'COLUMN_MOVE_VERTICAL',
  'COMMAND_LINE', 'COMMENT', 'COMPRESS', 'CONTROL', 'COORDINATES', 'CROSS_WINDOW_BOUNDS', 'CTRL_MODIFIED', 'DEBUG',
  'DEC_MCS', 'DECW_ROOT_WINDOW', 'DEFAULT_DIRECTORY', 'DEFAULT_FILE', 'DEFINED_KEY', 'DETACHED_ACTION', 'DEVICE',
  'DIRECTORY', 'DISPLAY_VALUE', 'DRM_HIERARCHY', 'ENABLE_RESIZE', 'EOB_TEXT', 'ERASE_UNMODIFIABLE', 'EXACT',
  'FACILITY_NAME', 'FIRST_INPUT_ACTION', 'FORWARD', 'FREE_CURSOR', 'FUNCTION', 'GENERAL', 'GLOBAL_SELECT',
  'GLOBAL_SELECT_GRAB', 'GLOBAL_SELECT_READ', 'GLOBAL_SELECT_TIME', 'GLOBAL_SELECT_UNGRAB', 'GRAPHIC_TABS', 'HEAD',
  'HEIGHT', 'HELP_MODIFIED', 'HORIZONTAL', 'ICON_NAME', 'ICON_PIXMAP', 'ICONIFY_PIXMAP', 'IN_PLACE', 'INFORMATIONAL',
  'INPUT_FOCUS', 'INPUT_FOCUS_GRAB', 'INPUT_FOCUS_UNGRAB', 'INSERT', 'INVERT', 'ISO_LATIN1', 'JOURNALING', 'JUMP',
  'KEY_MAP', 'KEY_MAP_LIST', 'KEY_MAP_LISTS', 'KEY_MAPS', 'KEYPAD', 'KEYSTROKE_RECOVERY', 'KEYWORDS', 'KILL_SELECTION',
  'LEFT_MARGIN', 'LEFT_MARGIN_ACTION', 'LINE_BEGIN', 'LINE_END', 'LINE_NUMBER', 'LOWER', 'MAPPED_WHEN_MANAGED',
  'MARGINS', 'MAX_LINES', 'MENU_POSITION', 'MESSAGE_ACTION_LEVEL', 'MESSAGE_ACTION_TYPE', 'MESSAGE_FLAGS', 'MODIFIABLE',
  'MODIFIED', 'MOUSE', 'MOVE_VERTICAL_CONTEXT', 'NAME', 'NO_EXACT', 'NO_TRANSLATE', 'NO_WRITE', 'NODE', 'NONE',
  'NOT_IN_PLACE', 'OFF', 'ON', 'OPENVMS_AXP', 'OPENVMS_IA64', 'OUTPUT_FILE', 'OVERSTRIKE', 'PAD', 'PAD_OVERSTRUCK_TABS',
  'PAGE_BREAK', 'PERMANENT', 'POST_KEY_PROCEDURE', 'PRE_KEY_PROCEDURE', 'PRIMARY', 'PRINTING', 'PROCEDURES',
  'PROMPT_AREA', 'RECORD_ATTRIBUTE', 'RECORD_MODE', 'REMAIN', 'RESIZE_ACTION', 'REVERSE', 'RIGHT_MARGIN',
  'RIGHT_MARGIN_ACTION', 'SCREEN', 'SCREEN_LIMITS', 'SCREEN_UPDATE', 'SCROLL_BAR', 'SCROLL_BAR_AUTO_THUMB', 'SCROLLING',
  'SECONDARY', 'SELF_INSERT', 'SHIFT_CONTROL', 'SHIFT_FUNCTION', 'SHIFT_KEY', 'SHIFT_KEYPAD', 'SHIFT_MODIFIED',
  'SHIFT_PRINTING', 'SMOOTH', 'SPECIAL_ERROR_SYMBOL', 'SPECIAL_GRAPHICS', 'STATUS_LINE', 'STREAM', 'STREAM_CR',
  'STREAM_LF', 'STUFF_SELECTION', 'SUCCESS', 'SUMMARY', 'SYSTEM', 'SYSTEM_DEFAULT', 'TAB_STOPS', 'TAIL', 'TEXT', 'TIMER',
  'TRACEBACK', 'TRIM', 'TRIM_LEADING', 'TRIM_TRAILING', 'TYPE', 'UID', 'ULTRIX', 'UNANCHOR', 'UNDEFINED_KEY',
  'UNDERLINE', 'UPPER', 'VARIABLE_CR', 'VARIABLE_FTN', 'VARIABLE_NONE', 'VARIABLES', 'VERSION', 'VERTICAL', 'VIDEO',
  'VISIBLE_TEXT', 'VISIBLE_WINDOW', 'VMS', 'WIDGET_CALL_DATA', 'WIDGET_CALLBACK', 'WIDGET_CLOSURE',
  'WIDGET_CONTEXT_HELP', 'WIDGET_RESOURCE_TYPES', 'WIDTH', 'WINDOWS',
] as const;

export type KeywordName = (typeof NAMES)[number];

const CONDITIONS = Object.values(TPU);

const plain = NAMES.map((name, index) => new Keyword(name, index + 1));

/** The keywords that are neither keys nor conditions. */
export const K = Object.fromEntries(plain.map((keyword) => [keyword.name, keyword])) as Record<KeywordName, Keyword>;

/** The modifiers of a key. The first four are the values of TPU$K_SHIFT_MODIFIED and its like. */
export const MODIFIERS = { SHIFT_MODIFIED: 1, CTRL_MODIFIED: 2, HELP_MODIFIED: 4, ALT_MODIFIED: 8, SHIFT_KEY: 16 };
export const GOLD = MODIFIERS.SHIFT_KEY;

/** The keys without a character of their own have codes after Unicode's. */
const FIRST_NAMED_CODE = 0x110000;
const KEYPAD_KEYS =
  'PF1 PF2 PF3 PF4 KP0 KP1 KP2 KP3 KP4 KP5 KP6 KP7 KP8 KP9 MINUS COMMA PERIOD ENTER UP DOWN RIGHT LEFT';
const FUNCTION_KEYS = 'E1 E2 E3 E4 E5 E6 F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12 F13 F14 HELP DO F17 F18 F19 F20';
const MOUSE_KEYS = 'M_DOWN M_UP M_DRAG M_CLICK M_CLICK2 M_CLICK3 M_CLICK4 M_CLICK5';
const NAMED_KEYS = [KEYPAD_KEYS, FUNCTION_KEYS, ...[...'12345'].map((button) => MOUSE_KEYS.replaceAll('_', button))]
  .join(' ')
  .split(' ');

// biome-ignore format: a table
const CONTROL_KEYS: Record<number, string> = {
  0: 'NULL_KEY', 8: 'BS_KEY', 9: 'TAB_KEY', 10: 'LF_KEY', 13: 'RET_KEY', 28: 'FS_KEY', 29: 'GS_KEY', 30: 'RS_KEY',
  31: 'US_KEY', 32: 'SPACE_KEY', 127: 'DEL_KEY',
};

const KEY_CODES = new Map<string, number>([
  ...NAMED_KEYS.map((name, index) => [name, FIRST_NAMED_CODE + index] as const),
  ...Array.from({ length: 26 }, (_, index) => [controlKeyName(index + 1), index + 1] as const),
  ...Object.entries(CONTROL_KEYS).map(([code, name]) => [name, Number(code)] as const),
  ['F15', FIRST_NAMED_CODE + NAMED_KEYS.indexOf('HELP')],
  ['F16', FIRST_NAMED_CODE + NAMED_KEYS.indexOf('DO')],
]);

function controlKeyName(code: number): string {
  return `CTRL_${String.fromCharCode(64 + code)}_KEY`;
}

/** Sets key names apart from the numbers of other keywords. */
const KEY_BIT = 0x40000000;

export class KeyName extends Keyword {
  private static readonly made = new Map<number, KeyName>();

  private constructor(
    /** The character's code, for a key that has one. */
    readonly code: number,
    readonly modifiers: number,
  ) {
    super('', KEY_BIT | (modifiers << 24) | code);
  }

  /** Worked out when asked for, since a section brings hundreds of keys. */
  override get name(): string {
    this.knownName ||= describeKey(this.code, this.modifiers);
    return this.knownName;
  }

  static of(code: number, modifiers = 0): KeyName {
    // After the GOLD key, a letter's case does not matter.
    const base = modifiers & GOLD && code >= 97 && code <= 122 ? code - 32 : code;
    const id = (modifiers << 24) | base;
    const key = KeyName.made.get(id) ?? new KeyName(base, modifiers);
    KeyName.made.set(id, key);
    return key;
  }

  static named(name: string): KeyName | undefined {
    const code = KEY_CODES.get(name);
    return code === undefined ? undefined : KeyName.of(code);
  }

  get character(): string {
    return this.code < FIRST_NAMED_CODE ? String.fromCodePoint(this.code) : '';
  }

  get kind(): 'PRINTING' | 'CONTROL' | 'KEYPAD' | 'FUNCTION' {
    const { code } = this;
    if (code >= FIRST_NAMED_CODE) return code < FIRST_NAMED_CODE + NAMED_KEYS.indexOf('E1') ? 'KEYPAD' : 'FUNCTION';
    return isPrinting(code) ? 'PRINTING' : 'CONTROL';
  }

  /** Whether it inserts itself when it has no definition. */
  get types(): boolean {
    return this.modifiers === 0 && this.kind === 'PRINTING';
  }

  with(modifiers: number): KeyName {
    return KeyName.of(this.code, this.modifiers | modifiers);
  }
}

function isPrinting(code: number): boolean {
  return code >= 32 && (code < 127 || code >= 160);
}

/** A key's own name, or else the call of KEY_NAME that makes it. */
function describeKey(code: number, modifiers: number): string {
  const own = NAMED_KEYS[code - FIRST_NAMED_CODE] ?? CONTROL_KEYS[code] ?? (code <= 26 ? controlKeyName(code) : '');
  if (own && modifiers === 0) return own;
  const base = own || (isPrinting(code) ? `"${String.fromCodePoint(code).replace('"', '""')}"` : `ASCII (${code})`);
  const names = Object.entries(MODIFIERS).flatMap(([name, bit]) => (modifiers & bit ? [name] : []));
  return `KEY_NAME (${[base, ...names].join(', ')})`;
}

const conditionKeywords = new Map<string, Keyword>();

export function keywordOfCondition(condition: Condition): Keyword {
  const name = `${condition.facility}$_${condition.ident}`;
  const bare = (TPU as Record<string, Condition>)[condition.ident] ?? condition;
  const keyword = conditionKeywords.get(name) ?? new Keyword(name, condition.status, bare);
  conditionKeywords.set(name, keyword);
  return keyword;
}

/** The name is in upper case. */
export function findKeyword(name: string): Keyword | undefined {
  if (!name.startsWith('TPU$_')) return K[name as KeywordName] ?? KeyName.named(name);
  const condition = TPU[name.slice(5) as keyof typeof TPU];
  return condition && keywordOfCondition(condition);
}

export function keywordOfNumber(number: number): Keyword | undefined {
  const code = number & 0xffffff;
  if (number >>> 29 === 2 && code < FIRST_NAMED_CODE + NAMED_KEYS.length) return KeyName.of(code, (number >> 24) & 31);
  const condition = number > plain.length && CONDITIONS.find(({ status }) => status === number);
  return condition ? keywordOfCondition(condition) : plain[number - 1];
}

export function keywordNames(): string[] {
  return [...NAMES, ...KEY_CODES.keys(), ...Object.keys(TPU).map((ident) => `TPU$_${ident}`)];
}

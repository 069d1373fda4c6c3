/**
 * From what a terminal sends to DEC's key names, in two steps. A sequence is first read as the key that is engraved on
 * the user's keyboard, its label: `ESC [ 1 ; 2 R` is Shift+F3. The key table then says which DEC key that stands for: F13.
 *
 * Alt+7 and Esc followed by 7 send the same, so Esc is a prefix that waits for the next key, and no timing is involved.
 */
import { codePointLength } from '../characters.ts';
import type { KeyTable } from './key-table.ts';

export interface Mouse {
  action: 'press' | 'release' | 'drag' | 'wheel-up' | 'wheel-down';
  /** 1 to 3, from the left. */
  button: number;
  /** From 0. */
  row: number;
  column: number;
}

export interface Key {
  /**
   * One of DEC_KEYS; RETURN, TAB, DELETE, ESCAPE, or CTRL_A and so on; TEXT for a printing character; PASTE; MOUSE;
   * RESIZE when the screen that is showing has a new size; or UNKNOWN.
   */
  name: string;
  /** The bytes of a character, a control character or a paste, whose lines end in \n. Otherwise empty. */
  text: string;
  /** The key as it is engraved, such as `Home` or `Alt+7`. */
  label: string;
  sequence: string;
  mouse?: Mouse;
}

export const RESIZE: Key = { name: 'RESIZE', text: '', label: '', sequence: '' };
export const PASTE_START = '\x1b[200~';
export const PASTE_END = '\x1b[201~';

const CONTROL_NAMES: Record<string, string> = { '\r': 'RETURN', '\t': 'TAB', '\x7f': 'DELETE', '\x1b': 'ESCAPE' };
const CONTROL_LABELS: Record<string, string> = { '\r': 'Return', '\t': 'Tab', '\x7f': 'Backspace', '\x1b': 'Esc' };

// biome-ignore format: a table
/** By the last letter of `ESC [ A` or `ESC O A`. */
const LETTER_LABELS: Record<string, string> = {
  A: 'Up', B: 'Down', C: 'Right', D: 'Left', E: 'Keypad5', F: 'End', H: 'Home', P: 'F1', Q: 'F2', R: 'F3', S: 'F4',
  M: 'KeypadEnter', j: 'Keypad*', k: 'Keypad+', l: 'Keypad,', m: 'Keypad-', n: 'Keypad.', o: 'Keypad/', Z: 'Shift+Tab',
  p: 'Keypad0', q: 'Keypad1', r: 'Keypad2', s: 'Keypad3', t: 'Keypad4',
  u: 'Keypad5', v: 'Keypad6', w: 'Keypad7', x: 'Keypad8', y: 'Keypad9',
};

// biome-ignore format: a table
/** By the number in `ESC [ 17 ~`. */
const NUMBER_LABELS: Record<string, string> = {
  1: 'Home', 2: 'Insert', 3: 'Delete', 4: 'End', 5: 'PageUp', 6: 'PageDown', 7: 'Home', 8: 'End',
  11: 'F1', 12: 'F2', 13: 'F3', 14: 'F4', 15: 'F5', 17: 'F6', 18: 'F7', 19: 'F8', 20: 'F9', 21: 'F10',
  23: 'F11', 24: 'F12', 25: 'F13', 26: 'F14', 28: 'F15', 29: 'F16', 31: 'F17', 32: 'F18', 33: 'F19', 34: 'F20',
};

// biome-ignore format: a table
/** By the number in `ESC [ 57378 u`, from kitty's keyboard protocol. */
const CODE_LABELS: Record<string, string> = {
  57376: 'F13', 57377: 'F14', 57378: 'F15', 57379: 'F16', 57380: 'F17', 57381: 'F18', 57382: 'F19', 57383: 'F20',
  57399: 'Keypad0', 57400: 'Keypad1', 57401: 'Keypad2', 57402: 'Keypad3', 57403: 'Keypad4', 57404: 'Keypad5',
  57405: 'Keypad6', 57406: 'Keypad7', 57407: 'Keypad8', 57408: 'Keypad9', 57409: 'Keypad.', 57410: 'Keypad/',
  57411: 'Keypad*', 57412: 'Keypad-', 57413: 'Keypad+', 57414: 'KeypadEnter', 57416: 'Keypad,',
};

/** The introducer, the parameters, and the final character, which is missing if the sequence is cut short. */
const SEQUENCE = /(\x1b\[\[|\x1b\[|\x1bO|\x9b|\x8f)([0-?]{0,32})([$@-~]?)/y;

/** The key that starts at `offset`, or undefined if it has not all arrived. */
export function decodeKey(input: string, offset: number, table: KeyTable): Key | undefined {
  if (offset >= input.length) return undefined;
  const own = table.sequenceAt(input, offset);
  if (own) return translate(own, own, table);
  if (input.startsWith(PASTE_START, offset)) return decodePaste(input, offset);
  SEQUENCE.lastIndex = offset;
  const match = SEQUENCE.exec(input);
  if (!match) return input[offset] === '\x1b' ? decodeAlt(input, offset, table) : decodeCharacter(input, offset, table);
  const [sequence, introducer = '', parameters = '', final = ''] = match;
  if (final === '' && offset + sequence.length === input.length) return undefined;
  if (introducer === '\x1b[' && final === 'M' && parameters === '') return decodeOldMouse(input, offset);
  if (parameters.startsWith('<') && /m/i.test(final)) return decodeMouse(sequence, parameters, final);
  return translate(labelOf(introducer, parameters, final), sequence, table);
}

function labelOf(introducer: string, parameters: string, final: string): string {
  // The Linux console sends ESC [ [ A to E for F1 to F5.
  if (introducer === '\x1b[[') return /[A-E]/.test(final) ? `F${final.charCodeAt(0) - 64}` : '';
  const [first = '', second] = parameters.split(';');
  const isSingleShift = introducer === '\x1bO' || introducer === '\x8f';
  const base =
    final === '~' ? NUMBER_LABELS[first] : final === 'u' && !isSingleShift ? CODE_LABELS[first] : LETTER_LABELS[final];
  const modifiers = Math.max(Number(second ?? (final === '~' || (final === 'u' && !isSingleShift) ? 1 : first)) - 1, 0);
  if (!base) return '';
  return `${modifiers & 4 ? 'Ctrl+' : ''}${modifiers & 2 ? 'Alt+' : ''}${modifiers & 1 ? 'Shift+' : ''}${base}`;
}

function translate(label: string, sequence: string, table: KeyTable): Key {
  // A modifier that the table does not mention is passed over: Ctrl+Left is still LEFT.
  const name = table.find(label) ?? table.find(label.replace(/^(Ctrl\+|Alt\+|Shift\+)+/, '')) ?? 'UNKNOWN';
  return { name, text: controlText(name), label, sequence };
}

function controlText(name: string): string {
  if (name.startsWith('CTRL_')) return String.fromCharCode(name.charCodeAt(5) - 64);
  return Object.keys(CONTROL_NAMES).find((text) => CONTROL_NAMES[text] === name) ?? '';
}

function decodeCharacter(input: string, offset: number, table: KeyTable): Key | undefined {
  const length = codePointLength(input, offset);
  const cutShort = /^(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
  if (length === 1 && cutShort.test(input.slice(offset, offset + 4))) return undefined;
  const text = input.slice(offset, offset + length);
  if (text >= ' ' && text !== '\x7f') return { name: 'TEXT', text, label: text, sequence: text };
  const letter = String.fromCharCode(text.charCodeAt(0) + 64);
  const label = CONTROL_LABELS[text] ?? `Ctrl+${letter}`;
  if (table.find(label)) return translate(label, text, table);
  return { name: CONTROL_NAMES[text] ?? `CTRL_${letter}`, text, label, sequence: text };
}

function decodeAlt(input: string, offset: number, table: KeyTable): Key | undefined {
  // Esc and then an arrow are two keys.
  if (/^\x1b[[O]/.test(input.slice(offset + 1, offset + 3))) return decodeCharacter(input, offset, table);
  const key = offset + 1 < input.length ? decodeCharacter(input, offset + 1, table) : undefined;
  if (!key) return undefined;
  const label = `Alt+${key.label}`;
  const sequence = `\x1b${key.sequence}`;
  return table.find(label) ? translate(label, sequence, table) : { ...key, label, sequence };
}

function decodePaste(input: string, offset: number): Key | undefined {
  const end = input.indexOf(PASTE_END, offset);
  if (end < 0) return undefined;
  const text = input.slice(offset + PASTE_START.length, end).replace(/\r\n?/g, '\n');
  return { name: 'PASTE', text, label: 'Paste', sequence: input.slice(offset, end + PASTE_END.length) };
}

/** `ESC [ M` and three bytes, each 32 more than its number. A release does not say of which button. */
function decodeOldMouse(input: string, offset: number): Key | undefined {
  const sequence = input.slice(offset, offset + 6);
  if (sequence.length < 6) return undefined;
  const [code = 0, column, row] = [3, 4, 5].map((at) => sequence.charCodeAt(at) - 32);
  const isRelease = (code & 0x63) === 3;
  return decodeMouse(sequence, `<${isRelease ? 0 : code};${column};${row}`, isRelease ? 'm' : 'M');
}

function decodeMouse(sequence: string, parameters: string, final: string): Key {
  const [code = 0, column = 1, row = 1] = parameters.slice(1).split(';').map(Number);
  let action: Mouse['action'] = final === 'm' ? 'release' : 'press';
  if (code & 32) action = 'drag';
  if (code & 64) action = code & 1 ? 'wheel-down' : 'wheel-up';
  const mouse = { action, button: (code & 3) + 1, row: row - 1, column: column - 1 };
  return { name: 'MOUSE', text: '', label: 'Mouse', sequence, mouse };
}

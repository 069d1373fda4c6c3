/** EBCDIC, by the table of LIB$TRA_ASC_EBC. */
import { type Requests, SUCCESS } from './reply.ts';

const REQUEST = { TO_ASCII: 0x40001, TO_EBCDIC: 0x40002 };

/** The codes of ASCII's 32 controls. */
const CONTROLS = Buffer.from('00010203372d2e2f1605250b0c0d0e0f101112133c3d322618193f271c1d1e1f', 'hex');

/** Runs of characters, by the code of the first. */
const RUNS: [first: number, run: string][] = [
  [0x07, '\x7f'],
  [0x40, ' '],
  [0x4a, '[.<(+!&'],
  [0x5a, ']$*);^-/'],
  [0x6a, '|,%_>?'],
  [0x79, '`:#@\'="'],
  [0x81, 'abcdefghi'],
  [0x91, 'jklmnopqr'],
  [0xa1, '~stuvwxyz'],
  [0xc0, '{ABCDEFGHI'],
  [0xd0, '}JKLMNOPQR'],
  [0xe0, '\\'],
  [0xe2, 'STUVWXYZ'],
  [0xf0, '0123456789'],
];

const PAIRS = [
  ...[...CONTROLS].map((code, control) => [String.fromCharCode(control), String.fromCharCode(code)] as const),
  ...RUNS.flatMap(([first, run]) =>
    [...run].map((character, place) => [character, String.fromCharCode(first + place)] as const),
  ),
];
const TO_EBCDIC = new Map(PAIRS);
const TO_ASCII = new Map(PAIRS.map(([ascii, ebcdic]) => [ebcdic, ascii]));

/** What has no counterpart becomes a backslash in ASCII, and SUB in EBCDIC. */
export const EBCDIC_REQUESTS: Requests = {
  [REQUEST.TO_ASCII]: (text) => [SUCCESS, text.replace(/./gsu, (character) => TO_ASCII.get(character) ?? '\\')],
  [REQUEST.TO_EBCDIC]: (text) => [SUCCESS, text.replace(/./gsu, (character) => TO_EBCDIC.get(character) ?? '\x3f')],
};

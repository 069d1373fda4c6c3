/** What EDX's services have in common. */
import { type Condition, defineFacility } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';

export const [FAILURE, SUCCESS] = [0, 1];
export const END_OF_FILE = 0x870;

/** A code, and any text that follows it. */
export type Reply = number | readonly [code: number, text: string];

/** By request code. A condition that one throws is shown, and makes its reply FAILURE. */
export type Requests = Record<number, (text: string) => Waitable<Reply>>;

export type Report = (condition: Condition) => void;

export const EDX = defineFacility('EDX', 0xed8, {
  LOCKED: [0xed88009, 'file !AS locked'],
  UNLOCKED: [0xed88011, 'file !AS unlocked'],
  ALK: [0xed8801b, 'file !AS is already locked by this session'],
  NOLOCK: [0xed88022, 'could not lock file !AS'],
  NOTLOCKED: [0xed88028, 'file !AS is not locked by this session'],
  UNKNCODE: [0xed88032, 'unknown request code !UL'],
  ERROPEN: [0xed8803a, 'error opening !AS'],
  ERROPENDIC: [0xed88042, 'error opening the word list !AS; on Debian, install the package wamerican'],
  WORDADD: [0xed88049, 'word "!AS" added to !AS'],
  NOMODNAM: [0xed88052, 'no module name given'],
  MODNOTFND: [0xed8805a, 'module !AS not found in library !AS'],
  SEQUENCE: [0xed88062, 'request is out of order: its first step has not been made'],
  NOTTEXTLIB: [0xed8806a, 'file is not a text, help or macro library'],
});

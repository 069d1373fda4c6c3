import type { Condition } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';

export const FAILURE = 0;
export const SUCCESS = 1;
export const END_OF_FILE = 0x870;

/** A code, and any text that follows it. */
export type Reply = number | readonly [code: number, text: string];

/** By request code. A condition that one throws is shown, and makes its reply FAILURE. */
export type Requests = Record<number, (text: string) => Waitable<Reply>>;

export type Report = (condition: Condition) => void;

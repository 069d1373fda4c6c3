/** What the lexical functions know, in the forms that $GETJPI, $GETDVI, $GETSYI and their LIB$ kin give to a program. */
import { LIB } from '../generated/messages/lib.ts';
import { PRIVILEGES } from '../process/privileges.ts';
import { toText, type Value } from '../system/values.ts';
import { type Address, bytesOf, type Call } from './call.ts';
import type { NumberResult, Outcome, StringResult } from './routine.ts';

/** A number as a program gets it, or else a string; and the text that the LIB$ routines make of it. */
export interface Fact {
  readonly bytes: string;
  readonly text: string;
  readonly isNumber: boolean;
}

/** `binary` is for an item that a lexical function gives as text, and a service as a number. A bigint is a quadword. */
export function factOf(value: Value, binary?: number | bigint): Fact {
  const text = toText(value);
  const number = binary ?? (typeof value === 'number' ? value : undefined);
  if (number === undefined) return { bytes: text, text, isNumber: false };
  return { bytes: bytesOf(number, typeof number === 'bigint' ? 8 : 4), text, isNumber: true };
}

export function truthOf(value: Value): number | undefined {
  return value === 'TRUE' ? 1 : value === 'FALSE' ? 0 : undefined;
}

export function privilegeMask(names: Iterable<string>): bigint {
  return [...names].reduce((mask, name) => (name ? mask | (1n << BigInt(PRIVILEGES.indexOf(name))) : mask), 0n);
}

/** The end of a LIB$ routine that gives one fact. */
export function giveFact(
  call: Call,
  fact: Fact,
  value: Address,
  result?: StringResult,
  length?: NumberResult,
): Outcome {
  if (!result && !(value && fact.isNumber)) throw LIB.INVARG;
  if (value && fact.isNumber) call.store(value, fact.bytes);
  return result?.set(fact.text, length);
}

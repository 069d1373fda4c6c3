/**
 * How a run-time routine is declared. Its parameters fetch and check the arguments, and give them their types:
 *
 *     LIB$PUT_COMMON: routine([STRING, optional(WORD_RESULT)], ({ process }, text, length) => ...)
 *
 * It returns a status or a condition, or throws one; returning nothing is SS$_NORMAL. The build makes the routine's C
 * entry point and its line in a header from this declaration.
 */

import { LIB } from '../generated/messages/lib.ts';
import { SS } from '../generated/messages/ss.ts';
import type { Condition, Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import { BASE_TIME, type Time } from '../system/time.ts';
import { MAXIMUM_STRING } from '../system/values.ts';
import { type Address, bytesOf, type Call, type Descriptor, DescriptorClass, numberAt } from './call.ts';

export interface Parameter<Type> {
  /** Its letter in a signature; see src/services/syslib/services/call.h. */
  readonly letter: string;
  take(call: Call, index: number): Type;
}

// biome-ignore lint/suspicious/noConfusingVoidType: most routines just succeed
export type Outcome = Status | Condition | void;

export interface Routine {
  readonly parameters: readonly Parameter<unknown>[];
  readonly run: (call: Call, ...args: unknown[]) => Waitable<Outcome>;
}

export type Routines = Record<string, Routine>;

type Arguments<Parameters> = {
  [Place in keyof Parameters]: Parameters[Place] extends Parameter<infer Type> ? Type : never;
};

export function routine<const Parameters extends readonly Parameter<unknown>[]>(
  parameters: Parameters,
  run: (call: Call, ...args: Arguments<Parameters>) => Waitable<Outcome>,
): Routine {
  return { parameters, run: run as Routine['run'] };
}

export function byAddress<Type>(letter: string, take: (call: Call, address: Address) => Type): Parameter<Type> {
  return {
    letter,
    take(call, index) {
      if (index >= call.count && call.isSystemService) throw SS.INSFARG;
      return take(call, call.address(index));
    },
  };
}

/** Undefined where the caller passed zero, or nothing. */
export function optional<Type>({ letter, take }: Parameter<Type>): Parameter<Type | undefined> {
  return { letter, take: (call, index) => (call.address(index) === 0 ? undefined : take(call, index)) };
}

/** Takes a number for the caller. */
export type NumberResult = (number: number | bigint) => void;

/** A string for the routine to write. */
export class StringResult {
  readonly room: number;

  constructor(
    private readonly call: Call,
    private readonly address: Address,
    readonly descriptor: Descriptor,
  ) {
    this.room = descriptor.kind === DescriptorClass.DYNAMIC ? MAXIMUM_STRING : descriptor.length;
  }

  /** A system service leaves the rest of the buffer alone, where the others fill it with blanks. */
  set(text: string, length?: NumberResult): Condition {
    const { call } = this;
    const kept = text.slice(0, this.room);
    if (call.isSystemService) call.store(this.descriptor.pointer, kept);
    else call.assign(this.address, kept);
    length?.(kept.length);
    return kept === text ? SS.NORMAL : call.isSystemService ? SS.BUFFEROVF : LIB.STRTRU;
  }
}

export interface Item {
  readonly code: number;
  readonly size: number;
  readonly buffer: Address;
  readonly lengthAddress: Address;
}

const MAXIMUM_ITEMS = 1024;
const LOWEST_ADDRESS = 2 ** 16;
const HIGHEST_ADDRESS = 2 ** 48;

/**
 * Where an entry's two addresses start, and how wide they are. Fortran's variables lie at low addresses, so its lists
 * can keep VMS's longwords. A C program may have turned member alignment off, which leaves no address where one is due.
 */
function itemLayout(call: Call, start: Address): [offset: number, width: number] {
  if (call.target === 'VMS') return [4, 4];
  if (call.number(start + 4, 4) === 0) return [8, 8];
  if (call.isFortran) return [4, 4];
  const aligned = call.number(start + 8, 8);
  return aligned >= LOWEST_ADDRESS && aligned < HIGHEST_ADDRESS ? [8, 8] : [4, 8];
}

function readItems(call: Call, start: Address): readonly Item[] {
  const items: Item[] = [];
  if (call.number(start, 4) === 0) return items;
  const [offset, width] = itemLayout(call, start);
  for (let at = start; call.number(at, 4) !== 0; at += offset + 2 * width) {
    if (items.length === MAXIMUM_ITEMS) throw SS.BADPARAM;
    const entry = call.read(at, offset + 2 * width);
    const buffer = numberAt(entry, offset, width);
    const lengthAddress = numberAt(entry, offset + width, width);
    items.push({ size: numberAt(entry, 0, 2), code: numberAt(entry, 2, 2), buffer, lengthAddress });
  }
  return items;
}

/** Returns whether all of it fitted. */
export function answerItem(call: Call, { size, buffer, lengthAddress }: Item, bytes: string): boolean {
  call.store(buffer, bytes.slice(0, size));
  if (lengthAddress) call.store(lengthAddress, bytesOf(Math.min(size, bytes.length), 2));
  return bytes.length <= size;
}

/** VMS's clock counts in units of 100 nanoseconds, and a negative count is a delta time. */
export const TICKS_PER_MILLISECOND = 10_000n;

export function ticksOf(time: Time): bigint {
  return BigInt(time - BASE_TIME) * TICKS_PER_MILLISECOND;
}

export function timeOf(ticks: bigint): Time {
  return Number(ticks / TICKS_PER_MILLISECOND) + BASE_TIME;
}

export function readQuadword(call: Call, address: Address): bigint {
  return Buffer.from(call.read(address, 8), 'latin1').readBigInt64LE();
}

function numberResult(size: number): Parameter<NumberResult> {
  return byAddress('-', (call, address) => (number) => call.store(address, bytesOf(number, size)));
}

export const VALUE: Parameter<number> = { letter: '-', take: (call, index) => call.longword(index) };
export const ADDRESS: Parameter<Address> = { letter: '-', take: (call, index) => call.address(index) };
/** The position of the first of any number of further arguments. */
export const FURTHER: Parameter<number> = { letter: '*', take: (_, index) => index };
export const STRING = byAddress('s', (call, address) => call.string(address));
export const ASCIZ = byAddress('z', (call, address) => call.asciz(address));
export const BYTE = byAddress('r', (call, address) => call.number(address, 1));
export const LONGWORD = byAddress('r', (call, address) => call.number(address, 4));
export const QUADWORD = byAddress('r', readQuadword);
export const ITEMS = byAddress('b', readItems);
export const RESULT = byAddress('o', (call, address) => new StringResult(call, address, call.descriptor(address)));
export const WORD_RESULT = numberResult(2);
export const LONGWORD_RESULT = numberResult(4);
export const QUADWORD_RESULT = numberResult(8);

/** A longword that the routine both reads and writes. */
export const VARIABLE = byAddress('r', (call, address) => ({
  value: call.number(address, 4),
  set: (number: number) => call.store(address, bytesOf(number, 4)),
}));

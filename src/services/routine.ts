/**
 * How a run-time routine is declared: the names of its arguments, a sentence for HELP, and its parameters, which fetch and
 * check the arguments and give them their types.
 *
 *     LIB$PUT_COMMON: routine('source_string, resultant_length', 'Leaves a string for the next image.',
 *       [STRING, optional(WORD_RESULT)], ({ process }, text, length) => ...)
 *
 * A name in brackets may be left out, as may a parameter that is `optional`. The routine returns a status or a condition,
 * or throws one; returning nothing is SS$_NORMAL. The build makes all else that a routine needs from this declaration.
 */

import { LIB } from '../generated/messages/lib.ts';
import { SS } from '../generated/messages/ss.ts';
import { Condition, type Status } from '../system/condition.ts';
import type { Waitable } from '../system/streams.ts';
import { BASE_TIME, type Time } from '../system/time.ts';
import { MAXIMUM_STRING } from '../system/values.ts';
import type { FormalParameter, RoutineDeclaration } from '../toolchain/system-definitions.ts';
import { type Address, bytesOf, type Call, type Descriptor, DescriptorClass, numberAt } from './call.ts';

type Traits = Pick<FormalParameter, 'type' | 'mechanism' | 'access'>;

export interface Parameter<Type> extends Traits, Partial<Pick<FormalParameter, 'isOptional' | 'isList'>> {
  /** Its letter in a signature; see src/services/syslib/services/call.h. */
  readonly letter: string;
  take(call: Call, index: number): Type;
}

// biome-ignore lint/suspicious/noConfusingVoidType: most routines just succeed
export type Outcome = Status | Condition | void;

export function statusOf(outcome: Outcome): Status {
  return outcome instanceof Condition ? outcome.result : (outcome ?? SS.NORMAL.status) >>> 0;
}

export interface Declaration {
  readonly format: string;
  readonly description: string;
  readonly parameters: readonly Parameter<unknown>[];
  readonly returns?: RoutineDeclaration['returns'];
  readonly isInternal?: boolean;
}

export interface Routine extends Declaration {
  readonly run: (call: Call, ...args: unknown[]) => Waitable<Outcome>;
}

/** A file of routines/ exports each such table under a name that ends in `_ROUTINES`. */
export type Routines = Record<string, Routine>;

type Arguments<Parameters> = {
  [Place in keyof Parameters]: Parameters[Place] extends Parameter<infer Type> ? Type : never;
};

export function routine<const Parameters extends readonly Parameter<unknown>[]>(
  format: string,
  description: string,
  parameters: Parameters,
  run: (call: Call, ...args: Arguments<Parameters>) => Waitable<Outcome>,
): Routine {
  return { format, description, parameters, run: run as Routine['run'] };
}

/** One that only the library's own C asks for, with `dcl$request`. */
export function internal<const Parameters extends readonly Parameter<unknown>[]>(
  parameters: Parameters,
  run: (call: Call, ...args: Arguments<Parameters>) => Waitable<Outcome>,
): Routine {
  return { ...routine('', '', parameters, run), isInternal: true };
}

/** One whose body is a `ROUTINE` in C; or, if it `returns` anything but a longword, an ordinary C function. */
export function inC(
  format: string,
  description: string,
  parameters: readonly Parameter<unknown>[],
  returns?: Declaration['returns'],
): Declaration {
  return { format, description, parameters, returns };
}

/** A file of src/services/syslib/services/, which LINK compiles when a program first wants one of its names. */
export class CSource {
  constructor(
    readonly name: string,
    readonly contents: {
      readonly routines?: Record<string, Declaration>;
      /** Its other names, in lower case. LINK sends `fopen` to a `decc$fopen`, and `_gfortran_st_open` to a `for$st_open`. */
      readonly symbols?: readonly string[];
      /** The sources that it calls, besides entry.c and memory.c. One that asks the shell needs call.c. */
      readonly needs?: readonly string[];
    },
  ) {}
}

const TRAITS: Record<string, Traits> = {
  s: { type: 'string', mechanism: 'descriptor', access: 'read' },
  o: { type: 'string', mechanism: 'descriptor', access: 'write' },
  z: { type: 'string', mechanism: 'reference', access: 'read' },
  r: { type: 'longword', mechanism: 'reference', access: 'read' },
};

export function byAddress<Type>(
  letter: string,
  take: (call: Call, address: Address) => Type,
  traits: Partial<Traits> = {},
): Parameter<Type> {
  return {
    ...(TRAITS[letter] ?? { type: 'block', mechanism: 'reference', access: 'modify' }),
    ...traits,
    letter,
    take(call, index) {
      if (index >= call.count && call.isSystemService) throw SS.INSFARG;
      return take(call, call.address(index));
    },
  };
}

/** Undefined where the caller passed zero, or nothing. */
export function optional<Type>(parameter: Parameter<Type>): Parameter<Type | undefined> {
  const { take } = parameter;
  return {
    ...parameter,
    isOptional: true,
    take: (call, index) => (call.address(index) === 0 ? undefined : take(call, index)),
  };
}

/** The last parameter, for all the arguments that are left. */
export function repeated<Type>(parameter: Parameter<Type>): Parameter<Type[]> {
  const take = (call: Call, first: number): Type[] =>
    Array.from({ length: call.count - first }, (_, place) => parameter.take(call, first + place));
  return { ...parameter, isList: true, take };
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

export function readItems(call: Call, start: Address): readonly Item[] {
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

function numberResult(size: number, type: Traits['type']): Parameter<NumberResult> {
  const take =
    (call: Call, address: Address): NumberResult =>
    (number) =>
      call.store(address, bytesOf(number, size));
  return byAddress('-', take, { type, access: 'write' });
}

function byValue<Type>(type: Traits['type'], take: Parameter<Type>['take']): Parameter<Type> {
  return { letter: '-', type, mechanism: 'value', access: 'read', take };
}

export const VALUE = byValue('longword', (call, index) => call.longword(index));
/** What the program wants handed back to it, as an AST's parameter is. */
export const USER_VALUE = byValue('longword', (call, index) => call.wholeArgument(index));
/** Of anything, or zero. Nothing is fetched from it. */
export const ADDRESS: Parameter<Address> = {
  ...byValue('any', (call, index) => call.address(index)),
  mechanism: 'reference',
  access: 'modify',
};
export const PROCEDURE: Parameter<Address> = { ...ADDRESS, type: 'procedure', access: 'read' };
/** The position of the first of any number of further arguments. */
export const FURTHER: Parameter<number> = { ...byValue('any', (_, index) => index), letter: '*', isList: true };
export const STRING = byAddress('s', (call, address) => call.string(address));
export const ASCIZ = byAddress('z', (call, address) => call.asciz(address));
export const BYTE = byAddress('r', (call, address) => call.number(address, 1), { type: 'byte' });
export const WORD = byAddress('r', (call, address) => call.number(address, 2), { type: 'word' });
export const LONGWORD = byAddress('r', (call, address) => call.number(address, 4));
export const QUADWORD = byAddress('r', readQuadword, { type: 'quadword' });
export const ITEMS = byAddress('b', readItems, { access: 'read' });
export const RESULT = byAddress('o', (call, address) => new StringResult(call, address, call.descriptor(address)));
export const BYTE_RESULT = numberResult(1, 'byte');
export const WORD_RESULT = numberResult(2, 'word');
export const LONGWORD_RESULT = numberResult(4, 'longword');
export const QUADWORD_RESULT = numberResult(8, 'quadword');

/** A longword that the routine both reads and writes. */
export interface Variable {
  readonly value: number;
  set(number: number): void;
}

export const VARIABLE = byAddress(
  'r',
  (call, address): Variable => ({
    value: call.number(address, 4),
    set: (number) => call.store(address, bytesOf(number, 4)),
  }),
  { access: 'modify' },
);

/** A string that the routine both reads and writes. */
export const STRING_VARIABLE = byAddress(
  's',
  (call, address) => ({
    text: call.string(address),
    result: new StringResult(call, address, call.descriptor(address)),
  }),
  { access: 'modify' },
);

/** What an expression gives: a value, or a place that holds one. */
import { DEBUG } from '../../generated/messages/debug.ts';
import type { Session } from '../session.ts';
import { type ArrayType, decode, encode, type Field, isSigned, type Scalar, type Type, unsignedOf } from './types.ts';

export interface Operand {
  readonly type: Type;
  /** Its path name, with any subscripts and members. */
  readonly name?: string | undefined;
  readonly address?: number | undefined;
  /** Its contents, where they are known already. */
  readonly bytes?: Buffer | undefined;
  /** For a bit field: where it is, counted from `address`. */
  readonly bits?: { readonly offset: number; readonly size: number } | undefined;
  /** gdb's name for a register, or for a variable that is kept in one. */
  readonly register?: string | undefined;
  readonly variable?: string | undefined;
  /** The frame that it belongs to, unless it is static. */
  readonly level?: number | undefined;
  /** Whether its subscripts are written, and run, as Fortran's. */
  readonly isFortran?: boolean | undefined;
}

/** The most bytes that are read at once. */
const MAXIMUM_SIZE = 1 << 24;

export function constant(type: Type, value: Scalar): Operand {
  return { type, bytes: encode(type, value) };
}

export async function readMemory(session: Session, address: number, size: number): Promise<Buffer> {
  if (size > MAXIMUM_SIZE) throw DEBUG.TOOLARGE.with('the value', MAXIMUM_SIZE);
  return session.needProgram().gdb.read(address, size);
}

export async function bytesOf(session: Session, { type, address, bytes, bits }: Operand): Promise<Buffer> {
  if (bytes) return bytes;
  if (address === undefined) throw DEBUG.NOVALUE;
  if (!bits) return readMemory(session, address, type.size);
  return bitsOf(type, await readMemory(session, address, Math.ceil((bits.offset + bits.size) / 8)), bits);
}

function bitsOf(type: Type, bytes: Buffer, { offset, size }: { offset: number; size: number }): Buffer {
  return encode(type, (isSigned(type) ? BigInt.asIntN : BigInt.asUintN)(size, unsignedOf(bytes) >> BigInt(offset)));
}

/** An array or a routine stands for its address, as in C. */
export async function scalarOf(session: Session, operand: Operand): Promise<Scalar> {
  const { type, address } = operand;
  if (address !== undefined && ['array', 'routine', 'instruction'].includes(type.kind)) return BigInt(address);
  if (type.kind === 'void') throw DEBUG.NOVALUE;
  return decode(type, await bytesOf(session, operand));
}

/** A part of an aggregate, so many bytes into it. */
export function partOf(whole: Operand, offset: number, type: Type, name: string | undefined): Operand {
  const { address, bytes, level, isFortran } = whole;
  const isHeld = bytes && offset >= 0 && offset + type.size <= bytes.length;
  return {
    type,
    name,
    level,
    isFortran,
    address: address === undefined ? undefined : address + offset,
    bytes: isHeld ? bytes.subarray(offset, offset + type.size) : undefined,
  };
}

export function fieldOf(whole: Operand, { name, offset, bits, type }: Field): Operand {
  const shown = whole.isFortran ? name.toUpperCase() : name;
  const part = partOf(
    whole,
    Math.floor(offset / 8),
    type,
    whole.name && (name ? `${whole.name}.${shown}` : whole.name),
  );
  if (!bits) return part;
  const place = { offset: offset % 8, size: bits };
  const held = whole.bytes?.subarray(Math.floor(offset / 8), Math.ceil((offset + bits) / 8));
  return { ...part, bits: place, bytes: held && bitsOf(type, held, place) };
}

/** `subscripts` are from the outermost dimension in. */
export function subscriptText(subscripts: readonly (string | number)[], isFortran = false): string {
  return isFortran ? `(${subscripts.toReversed().join(',')})` : `[${subscripts.join(',')}]`;
}

/** Each element in storage order, with its subscripts. An array of unknown extent shows its first. */
export function* elementsOf(
  whole: Operand,
  dimensions: readonly ArrayType[],
  outer: readonly number[] = [],
  offset = 0,
): Generator<{ label: string; element: Operand }> {
  const { low, high, stride, element } = dimensions[outer.length] as ArrayType;
  for (let index = low; index <= Math.max(high, low); index++) {
    const subscripts = [...outer, index];
    const at = offset + (index - low) * stride;
    if (subscripts.length < dimensions.length) {
      yield* elementsOf(whole, dimensions, subscripts, at);
    } else {
      const label = subscriptText(subscripts, whole.isFortran);
      yield { label, element: partOf(whole, at, element, whole.name && whole.name + label) };
    }
  }
}

/** `bytes` are a value of the operand's type. */
export async function store(session: Session, target: Operand, bytes: Buffer): Promise<void> {
  const program = session.needProgram();
  const { gdb } = program;
  const { type, address, bits, register, variable, level = 0 } = target;
  if (register) {
    await gdb.setRegister(register, decode(type, bytes), level);
    program.moveTo(Number(await gdb.register('pc')));
  } else if (variable) {
    await gdb.assign(variable, level, decode(type, bytes));
  } else if (address === undefined) {
    throw DEBUG.OPNOTALLOW.with('DEPOSIT');
  } else if (bits) {
    const word: Type = { kind: 'integer', isSigned: false, size: Math.ceil((bits.offset + bits.size) / 8) };
    const mask = ((1n << BigInt(bits.size)) - 1n) << BigInt(bits.offset);
    const others = unsignedOf(await gdb.read(address, word.size)) & ~mask;
    await gdb.write(address, encode(word, others | ((unsignedOf(bytes) << BigInt(bits.offset)) & mask)));
  } else if (bytes.length > 0) {
    await gdb.write(address, bytes);
  }
}

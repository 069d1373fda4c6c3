/** Reading what an operand holds, and storing into it. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import type { View } from '../view.ts';
import { bitsOf, type Operand } from './operand.ts';
import { decode, encode, type Scalar, type Type, unsignedOf } from './types.ts';

/** The most bytes that are read at once. */
const MAXIMUM_SIZE = 1 << 24;

export async function readMemory(view: View, address: number, size: number): Promise<Buffer> {
  if (size > MAXIMUM_SIZE) throw DEBUG.TOOLARGE.with('the value', MAXIMUM_SIZE);
  return view.needProgram().gdb.read(address, size);
}

export async function bytesOf(view: View, { type, address, bytes, bits }: Operand): Promise<Buffer> {
  if (bytes) return bytes;
  if (address === undefined) throw DEBUG.NOVALUE;
  if (!bits) return readMemory(view, address, type.size);
  return bitsOf(type, await readMemory(view, address, Math.ceil((bits.offset + bits.size) / 8)), bits);
}

/** An array or a routine stands for its address, as in C. */
export async function scalarOf(view: View, operand: Operand): Promise<Scalar> {
  const { type, address } = operand;
  if (address !== undefined && ['array', 'routine', 'instruction'].includes(type.kind)) return BigInt(address);
  if (type.kind === 'void') throw DEBUG.NOVALUE;
  return decode(type, await bytesOf(view, operand));
}

/** A C string ends at its zero. */
export async function textOf(view: View, operand: Operand): Promise<string> {
  const text = (await bytesOf(view, operand)).toString('latin1');
  return operand.type.kind === 'array' ? text.replace(/\0.*/s, '') : text;
}

/** `bytes` are a value of the operand's type. */
export async function store(view: View, target: Operand, bytes: Buffer): Promise<void> {
  const program = view.needProgram();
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

/**
 * Calling a routine of the program. The arguments go into the request block of src/services/syslib/rtl/debug.c, and a
 * signal makes the program carry the call out. gdb's own way fails on processors with more registers than it knows.
 */

import { DEBUG } from '../../../generated/messages/debug.ts';
import {
  DOUBLE,
  decode,
  encode,
  integerType,
  LONGWORD,
  QUADWORD,
  type Scalar,
  type Type,
  VOID,
} from '../expressions/types.ts';
import type { Program } from './program.ts';

const WORDS = 16;
const FLOATS = 8;
const ROOM = 1024;
const FIRST_WORD = 16;
const FIRST_FLOAT = FIRST_WORD + 8 * WORDS;
const FIRST_ROOM = FIRST_FLOAT + 8 * FLOATS;

export class CallRequest {
  private readonly block = Buffer.alloc(FIRST_ROOM + ROOM);
  private words = 0;
  private floats = 0;
  private used = 0;

  private constructor(
    private readonly program: Program,
    private readonly address: number,
  ) {}

  static async open(program: Program): Promise<CallRequest> {
    const address = await program.gdb.addressOf('dcl$debug_request');
    if (!address) throw DEBUG.NOGLOBALS;
    return new CallRequest(program, address);
  }

  pass(value: Scalar, type = integerType(this.program.gdb.architecture.addressSize)): void {
    const isFloat = type.kind === 'float';
    if (this.program.gdb.architecture.addressSize === 4) {
      this.push(encode(isFloat || type.size === 8 ? type : LONGWORD, value));
      return;
    }
    if (isFloat ? this.floats === FLOATS : this.words === WORDS) throw DEBUG.TOOLARGE.with('the argument list', WORDS);
    if (isFloat) encode(type, value).copy(this.block, FIRST_FLOAT + 8 * this.floats++);
    else encode(QUADWORD, value).copy(this.block, FIRST_WORD + 8 * this.words++);
  }

  /** Gives bytes an address in the program, with a zero after them. */
  store(bytes: Buffer): number {
    const offset = FIRST_ROOM + this.used;
    this.used += (bytes.length + 8) & ~7;
    if (this.used > ROOM) throw DEBUG.TOOLARGE.with('the argument list', ROOM);
    bytes.copy(this.block, offset);
    return this.address + offset;
  }

  /** The next motion must be `call`. */
  async submit(routine: number, result: Type): Promise<void> {
    const { program, block } = this;
    block.writeBigUInt64LE(BigInt(routine));
    block[8] = Number(result.kind === 'float');
    await program.gdb.write(this.address, block);
    program.calls.push({ result, sp: Number(await program.gdb.register('sp')) });
  }

  /** A 32-bit routine has all its arguments on the stack, in longwords. */
  private push(bytes: Buffer): void {
    if (4 * this.words + bytes.length > 8 * WORDS) throw DEBUG.TOOLARGE.with('the argument list', WORDS);
    bytes.copy(this.block, FIRST_WORD + 4 * this.words);
    this.words += bytes.length / 4;
  }
}

/** For a program whose called routine has just returned: takes it back to where it was, and gives the result. */
export async function completeCall(program: Program): Promise<{ type: Type; value: Scalar } | undefined> {
  const { gdb } = program;
  const { result = VOID, sp = 0 } = program.calls.pop() ?? {};
  const bytes = await gdb.read((await gdb.addressOf('dcl$debug_result')) ?? 0, DOUBLE.size);
  while (program.state === 'stopped' && Number(await gdb.register('sp')) < sp) await program.resume('intoInstruction');
  if (result.size === 0 || result.size > bytes.length || ['void', 'record', 'complex'].includes(result.kind)) return;
  // The x87's register is stored as a double, whatever the routine put there.
  const stored = result.kind === 'float' && gdb.architecture.addressSize === 4 ? DOUBLE : result;
  return { type: result, value: decode(stored, bytes.subarray(0, stored.size)) };
}

/** Prepares a call of a library's routine. False if the image lacks it. */
export async function requestCall(
  program: Program,
  name: string,
  args: readonly (number | Buffer)[],
): Promise<boolean> {
  const routine = await program.gdb.addressOf(name);
  if (!routine || !program.readyAddress || program.target.origin === 'remote' || program.state !== 'stopped')
    return false;
  const request = await CallRequest.open(program);
  for (const argument of args) request.pass(typeof argument === 'number' ? argument : request.store(argument));
  await request.submit(routine, VOID);
  return true;
}

/** Calls a library's routine to its end, passing over any eventpoints. */
export async function callQuietly(program: Program, name: string, ...args: (number | Buffer)[]): Promise<void> {
  if (!(await requestCall(program, name, args))) return;
  await program.runUntilReady('call');
  if (program.state === 'stopped') await completeCall(program);
}

/**
 * Some virtual machines accept a watch in the processor's registers and never report it. So one is tried, on the place
 * where a call leaves its result.
 */
export async function processorCanWatch(program: Program): Promise<boolean> {
  const { gdb, moves } = program;
  const result = await gdb.addressOf('dcl$debug_result');
  if (!result || !(await requestCall(program, 'getpid', []))) return false;
  await gdb.write(result, Buffer.alloc(QUADWORD.size));
  const watch = await gdb.setWatch(result, QUADWORD.size);
  const { reason, pc } = await program.resume('call');
  await gdb.remove(watch);
  if (pc !== program.readyAddress) await program.runUntilReady('go');
  await completeCall(program);
  // It is where it was.
  program.moves = moves;
  return reason === 'watch' && pc !== program.readyAddress;
}

/** CALL. Without a mechanism, an argument goes as the routine's own declaration and language would have it. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { go, runnableProgram } from '../../engine/execution.ts';
import { evaluate, locate } from '../../engine/expressions/evaluate.ts';
import { bytesOf, scalarOf } from '../../engine/expressions/memory.ts';
import type { Operand } from '../../engine/expressions/operand.ts';
import { type Argument, parseAs } from '../../engine/expressions/syntax.ts';
import { encode, integerType, isScalar, isText, LONGWORD, type Type } from '../../engine/expressions/types.ts';
import { CallRequest } from '../../engine/program/calls.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handler.ts';

/** DSC$K_DTYPE_T and DSC$K_CLASS_S. */
const FIXED_TEXT = 0x010e;

/** A variable goes as itself, and any other value as a copy. */
async function referenceTo(
  session: Session,
  request: CallRequest,
  operand: Operand,
  wanted: Type | undefined,
): Promise<number> {
  if (operand.address !== undefined) return operand.address;
  const converts = wanted && wanted.kind !== 'pointer' && isScalar(wanted) && isScalar(operand.type);
  return request.store(
    converts ? encode(wanted, await scalarOf(session.debuggee, operand)) : await bytesOf(session.debuggee, operand),
  );
}

function descriptorOf(address: number, length: number, addressSize: number): Buffer {
  const descriptor = Buffer.alloc(2 * addressSize);
  descriptor.writeUInt16LE(length & 0xffff);
  descriptor.writeUInt16LE(FIXED_TEXT, 2);
  encode(integerType(addressSize), address).copy(descriptor, addressSize);
  return descriptor;
}

async function passArguments(
  session: Session,
  request: CallRequest,
  routine: Operand,
  args: readonly Argument[],
): Promise<void> {
  const parameters = routine.type.kind === 'routine' ? routine.type.parameters : [];
  const byReference = routine.language?.code.passesByReference ?? false;
  // Fortran passes the length of each string after all the arguments.
  const lengths: number[] = [];
  for (const [index, { mechanism, value }] of args.entries()) {
    const operand = await (mechanism === 'ADDR' ? locate : evaluate)(session.debuggee, value);
    const wanted = parameters[index];
    const { type } = operand;
    if (mechanism === 'VAL' || (!mechanism && !byReference && isScalar(type))) {
      request.pass(await scalarOf(session.debuggee, operand), wanted && isScalar(wanted) ? wanted : type);
      continue;
    }
    if (!mechanism && !byReference && wanted?.kind === 'record') throw DEBUG.OPNOTALLOW.with('CALL');
    const address = await referenceTo(session, request, operand, wanted);
    request.pass(
      mechanism === 'DESCR' && !byReference
        ? request.store(descriptorOf(address, type.size, session.debuggee.addressSize))
        : address,
    );
    if (byReference && isText(type)) lengths.push(type.size);
  }
  for (const length of lengths) request.pass(length);
}

export const CALL: Handlers = {
  async CALL(session, _, text) {
    const program = runnableProgram(session.debuggee);
    if (program.target.origin === 'remote') throw DEBUG.UNSUPPORTED.with('CALL', 'the program is on another system');
    const parsed = parseAs('Call', text, session.settings.dialect);
    const routine = await locate(session.debuggee, parsed.routine);
    const { type, address } = routine;
    if (address === undefined || !['routine', 'void', 'instruction'].includes(type.kind))
      throw DEBUG.OPNOTALLOW.with('CALL');
    const result = type.kind === 'routine' ? type.result : LONGWORD;
    // Such a result needs room that the caller provides.
    if (result.kind === 'record' || result.kind === 'string') throw DEBUG.OPNOTALLOW.with('CALL');
    const request = await CallRequest.open(program);
    await passArguments(session, request, routine, parsed.args);
    await request.submit(address, result);
    await go(session.debuggee, 'call');
  },
};

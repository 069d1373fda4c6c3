/** The names that begin with a percent sign: registers, the current location and its neighbours, and the like. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { severityOf } from '../../../system/condition.ts';
import { HOST_ARCHITECTURE } from '../gdb/architectures.ts';
import type { Program } from '../program/program.ts';
import type { View } from '../view.ts';
import { contextsOf, searchList } from './names.ts';
import { constant, type Operand } from './operand.ts';
import type { PathStep } from './syntax.ts';
import { integerType, LONGWORD, QUADWORD, stringType } from './types.ts';

/** Each processor has these, under names of its own. */
const COMMON_REGISTERS = ['PC', 'SP', 'FP', 'PS'];

export function textOperand(text: string): Operand {
  return { type: stringType(text.length), bytes: Buffer.from(text, 'latin1') };
}

/** Undefined if there is no register of that name. */
export async function registerOperand(
  view: View,
  path: readonly PathStep[],
  name: string,
): Promise<Operand | undefined> {
  const { registers } = view.program?.gdb.architecture ?? HOST_ARCHITECTURE;
  const register = [...registers, ...COMMON_REGISTERS].find((each) => each === name)?.toLowerCase();
  if (!register) return undefined;
  const program: Program = view.needProgram();
  if (program.state !== 'stopped')
    return { ...constant(view.addressSize === 4 ? integerType(4, false) : QUADWORD, 0), name: `%${name}` };
  const isInnermost = path.length === 0 && !view.scopes && view.currentScope === 0;
  const [context] = isInnermost ? [] : path.length > 0 ? await contextsOf(program, path) : await searchList(view);
  const level = context?.level ?? 0;
  const routine = context?.scope.routine ?? program.symbols.routineAt(program.pc);
  const value = await program.gdb.register(register, level);
  return {
    ...constant(view.addressSize === 4 ? integerType(4, false) : QUADWORD, value),
    name: `${routine?.path ?? 0}\\%${name}`,
    register,
    level,
  };
}

export async function builtIn(view: View, path: readonly PathStep[], name: string): Promise<Operand> {
  const { exception, lastValue } = view;
  const { process, parameters } = view.common;
  const values: Record<string, () => Operand | undefined> = {
    CURVAL: () => lastValue,
    PARCNT: () => constant(LONGWORD, parameters?.count ?? 0),
    PAGE: () => constant(LONGWORD, process.terminal.rows),
    WIDTH: () => constant(LONGWORD, process.terminal.columns),
    EXC_NAME: () => textOperand(exception?.ident ?? ''),
    EXC_FACILITY: () => textOperand(exception?.facility ?? ''),
    EXC_NUMBER: () => constant(LONGWORD, exception?.status ?? 0),
    EXC_SEVERITY: () => textOperand(exception ? 'WSEIF'.charAt(severityOf(exception.status)) : ''),
  };
  const operand = values[name]?.() ?? (await registerOperand(view, path, name));
  if (!operand) throw DEBUG.NOSYMBOL.with(`%${name}`);
  return operand;
}

/** The names that begin with a percent sign: registers, the current location and its neighbours, and the like. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { severityOf } from '../../system/condition.ts';
import { host } from '../../system/host.ts';
import type { Program } from '../program/program.ts';
import type { Session } from '../session.ts';
import { contextsOf, searchList } from './names.ts';
import { constant, type Operand } from './operand.ts';
import type { PathStep } from './syntax.ts';
import { LONGWORD, QUADWORD, stringType } from './types.ts';

const numbered = (prefix: string, first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}`);

export const REGISTERS: readonly string[] =
  host.arch === 'x64'
    ? ['RAX', 'RBX', 'RCX', 'RDX', 'RSI', 'RDI', 'RBP', 'RSP', ...numbered('R', 8, 15), 'RIP', 'EFLAGS']
    : [...numbered('X', 0, 30), 'CPSR'];

/** Each processor has these, under names of its own. */
const COMMON_REGISTERS = ['PC', 'SP', 'FP', 'PS'];

export function textOperand(text: string): Operand {
  return { type: stringType(text.length), bytes: Buffer.from(text, 'latin1') };
}

/** Undefined if there is no register of that name. */
export async function registerOperand(
  session: Session,
  path: readonly PathStep[],
  name: string,
): Promise<Operand | undefined> {
  const register = [...REGISTERS, ...COMMON_REGISTERS].find((each) => each === name)?.toLowerCase();
  if (!register) return undefined;
  const program: Program = session.needProgram();
  if (program.state !== 'stopped') return { ...constant(QUADWORD, 0), name: `%${name}` };
  const isInnermost = path.length === 0 && !session.scopes && session.currentScope === 0;
  const [context] = isInnermost ? [] : path.length > 0 ? await contextsOf(program, path) : await searchList(session);
  const level = context?.level ?? 0;
  const routine = context?.scope.routine ?? program.symbols.routineAt(program.pc);
  const value = await program.gdb.register(register, level);
  return { ...constant(QUADWORD, value), name: `${routine?.path ?? 0}\\%${name}`, register, level };
}

export async function builtIn(session: Session, path: readonly PathStep[], name: string): Promise<Operand> {
  const { exception, process, lastValue } = session;
  const values: Record<string, () => Operand | undefined> = {
    CURVAL: () => lastValue,
    PARCNT: () => constant(LONGWORD, session.parameters?.count ?? 0),
    PAGE: () => constant(LONGWORD, process.terminal.rows),
    WIDTH: () => constant(LONGWORD, process.terminal.columns),
    EXC_NAME: () => textOperand(exception?.ident ?? ''),
    EXC_FACILITY: () => textOperand(exception?.facility ?? ''),
    EXC_NUMBER: () => constant(LONGWORD, exception?.status ?? 0),
    EXC_SEVERITY: () => textOperand(exception ? 'WSEIF'.charAt(severityOf(exception.status)) : ''),
  };
  const operand = values[name]?.() ?? (await registerOperand(session, path, name));
  if (!operand) throw DEBUG.NOSYMBOL.with(`%${name}`);
  return operand;
}

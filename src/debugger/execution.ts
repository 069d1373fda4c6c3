/**
 * GO and STEP. The program may stop on the way for a reason that turns out not to count: a tracepoint, a breakpoint
 * whose condition is false. gdb has then forgotten the step, so a goal says after each stop how to go on.
 */

import { DEBUG } from '../generated/messages/debug.ts';
import { Arrival, showSource } from './events.ts';
import type { Instruction, Motion, Stop } from './gdb/gdb.ts';
import { activeContexts } from './language/names.ts';
import { hexAddress } from './messages.ts';
import { codeName, formatInstruction, instructionAt, stopName } from './places.ts';
import type { Program } from './program/program.ts';
import type { Session } from './session.ts';
import type { StepSettings } from './settings.ts';

/** Gives the next motion, or undefined once it has been reached. */
type Goal = (stop: Stop) => Promise<Motion | undefined>;

/** The instructions of each class, for x86-64 and for ARM64. */
export const OPCODE_CLASSES = {
  CALL: /^(CALL|RET|BLR?$)/,
  BRANCH: /^(J|LOOP|BR?$|B\.|[CT]BN?Z)/,
  RETURN: /^RET/,
};

export function runnableProgram(session: Session): Program {
  const program = session.needProgram();
  if (program.state !== 'stopped') throw DEBUG.BADSTARTPC.with(hexAddress(0));
  return program;
}

/** Returns whether the goal was reached, rather than something else stopping the program. */
async function pursue(session: Session, first: Motion, goal?: Goal): Promise<boolean> {
  const program = runnableProgram(session);
  let aim = goal;
  for (let motion: Motion | undefined = first; motion !== undefined; ) {
    if (motion === 'go' && session.eventpoints.needsEachLine) {
      motion = program.lineAt(program.pc) ? 'into' : await wayBack(program);
    }
    const stop = await session.letRun(motion);
    const verdict = await new Arrival(session, program).examine(stop);
    if (verdict === 'halt') return false;
    if (verdict === 'go') aim = undefined;
    motion = aim ? await aim(stop) : 'go';
    if (motion !== undefined) await session.checkpoint();
  }
  return true;
}

export async function go(session: Session, first: Motion = 'go'): Promise<void> {
  await pursue(session, first);
}

/** How to get back from a library to the program's own code. After the main routine there is none. */
async function wayBack(program: Program): Promise<Motion> {
  const [caller] = await activeContexts(program);
  return caller && caller.level > 0 ? caller.level - 1 : 'go';
}

/** One line, or one instruction. */
async function stepOnce(session: Session, byInstruction: boolean, into: boolean): Promise<boolean> {
  const program = runnableProgram(session);
  const motion: Motion = byInstruction ? `${into ? 'into' : 'over'}Instruction` : into ? 'into' : 'over';
  const start = program.lineAt(program.pc);
  const startDepth = session.eventpoints.all.length > 0 ? await program.gdb.depth() : undefined;
  const goal: Goal = async ({ reason, pc }) => {
    const line = program.lineAt(pc);
    if (!byInstruction && line && pc < (program.symbols.routineAt(pc)?.body ?? 0) && into) return 'over';
    // In Fortran gdb may see a new line where there is only more of the same one.
    const isWithinLine = !byInstruction && line?.module.isFortran && line === start && pc !== line.address;
    if (reason === 'step' && (line || byInstruction)) return isWithinLine ? motion : undefined;
    const deeper = startDepth === undefined ? 0 : (await program.gdb.depth()) - startDepth;
    if (deeper > 0 && !(into && line)) return deeper - 1;
    if (byInstruction && reason !== 'signal') return undefined;
    if (!line) return wayBack(program);
    return line.address === pc && (deeper !== 0 || line.number !== start?.number) ? undefined : motion;
  };
  return pursue(session, start || byInstruction ? motion : await wayBack(program), goal);
}

/** To the instruction by which the current routine returns. */
async function stepToReturn(session: Session): Promise<boolean> {
  const program = runnableProgram(session);
  const routine = program.symbols.routineAt(program.pc);
  if (!routine) return stepOnce(session, false, false);
  const listing = await program.instructionsOf(routine);
  const returns = listing.filter(({ opcode }) => OPCODE_CLASSES.RETURN.test(opcode)).map(({ address }) => address);
  if (returns.includes(program.pc)) return (await stepOnce(session, true, false)) && stepToReturn(session);
  const depth = await program.gdb.depth();
  await program.stops.add(returns);
  try {
    return await pursue(session, 'go', async ({ pc }) =>
      returns.includes(pc) && (await program.gdb.depth()) <= depth ? undefined : 'go',
    );
  } finally {
    await program.stops.remove(returns);
  }
}

async function stepToClass(session: Session, opcodes: RegExp, into: boolean): Promise<boolean> {
  const program = runnableProgram(session);
  const isWanted = ({ opcode }: Instruction): boolean => opcodes.test(opcode);
  do {
    await session.checkpoint();
    const isOwn = program.lineAt(program.pc) !== undefined;
    if (!(await stepOnce(session, isOwn, into))) return false;
  } while (!program.lineAt(program.pc) || !isWanted(await instructionAt(program, program.pc)));
  return true;
}

/** Only the last of several steps is reported. */
export async function step(
  session: Session,
  count: number,
  { unit, into, silent, source }: StepSettings,
): Promise<void> {
  const program = runnableProgram(session);
  const from = unit === 'RETURN' ? codeName(session, program.pc) : undefined;
  const steps = {
    LINE: () => stepOnce(session, false, into),
    INSTRUCTION: () => stepOnce(session, true, into),
    CALL: () => stepToClass(session, OPCODE_CLASSES.CALL, into),
    BRANCH: () => stepToClass(session, OPCODE_CLASSES.BRANCH, into),
    RETURN: () => stepToReturn(session),
    EXCEPTION: () => pursue(session, 'go'),
  };
  for (let done = 0; done < count; done++) {
    if (done > 0) await session.checkpoint();
    if (!(await steps[unit]())) return;
  }
  if (silent || count <= 0) return;
  const { pc } = program;
  const instruction =
    unit === 'LINE' || unit === 'RETURN' ? '' : `: ${formatInstruction(session, await instructionAt(program, pc))}`;
  session.console.print(`stepped ${from ? `on return from ${from} ` : ''}to ${stopName(session, pc)}${instruction}`);
  if (source) showSource(session, pc);
}

/**
 * GO and STEP. The program may stop on the way for a reason that turns out not to count: a tracepoint, a breakpoint
 * whose condition is false. gdb has then forgotten the step, so a goal says after each stop how to go on.
 */

import { DEBUG } from '../../generated/messages/debug.ts';
import { Condition } from '../../system/condition.ts';
import { Arrival } from './arrival.ts';
import type { Debuggee } from './debuggee.ts';
import type { Halt } from './events.ts';
import { activeContexts } from './expressions/names.ts';
import type { Instruction, Motion, Stop } from './gdb/gdb.ts';
import { hexAddress } from './messages.ts';
import { codeName, formatInstruction, instructionAt, stopName } from './places.ts';
import type { Program } from './program/program.ts';
import type { StepSettings } from './settings.ts';

/** Gives the next motion, or undefined once it has been reached. */
type Goal = (stop: Stop) => Promise<Motion | undefined>;

/** The instructions of each class, for x86-64 and for ARM64. */
export const OPCODE_CLASSES = {
  CALL: /^(CALL|RET|BLR?$)/,
  BRANCH: /^(J|LOOP|BR?$|B\.|[CT]BN?Z)/,
  RETURN: /^RET/,
};

export function runnableProgram(debuggee: Debuggee): Program {
  const program = debuggee.needProgram();
  const { unheardLoss } = program;
  program.unheardLoss = undefined;
  if (program.state !== 'stopped') throw unheardLoss ?? DEBUG.BADSTARTPC.with(hexAddress(0));
  return program;
}

/** Gives undefined if the goal was reached, and otherwise what stopped the program. */
async function pursue(debuggee: Debuggee, first: Motion, goal?: Goal): Promise<Halt | undefined> {
  const program = runnableProgram(debuggee);
  let aim = goal;
  for (let motion: Motion | undefined = first; motion !== undefined; ) {
    if (debuggee.isInterrupted) return { reason: 'interrupt' };
    if (motion === 'go' && debuggee.eventpoints.needsEachLine) {
      motion = program.lineAt(program.pc) ? 'into' : await wayBack(program);
    }
    const stop = await debuggee.letRun(motion);
    const verdict = await new Arrival(debuggee, program).examine(stop);
    if (typeof verdict === 'object') return verdict;
    // A command of a DO clause may have run the program, and left it stopped.
    debuggee.halt = undefined;
    if (verdict === 'go') aim = undefined;
    motion = aim ? await aim(stop) : 'go';
    if (motion !== undefined) await debuggee.checkpoint();
  }
  return undefined;
}

/** Tells the subscribers that the program runs, and however the work ends, that it has stopped. */
async function announced(debuggee: Debuggee, work: () => Promise<Halt | undefined>): Promise<Halt> {
  const program = runnableProgram(debuggee);
  let halt: Halt = { reason: 'interrupt' };
  debuggee.halt = undefined;
  debuggee.emit({ kind: 'running' });
  try {
    halt = (await work()) ?? { reason: 'step' };
    return halt;
  } catch (thrown) {
    if (program.state === 'gone' && thrown instanceof Condition) halt = { reason: 'ended', status: thrown.status };
    throw thrown;
  } finally {
    debuggee.halt = halt;
    debuggee.isInterrupted = false;
    debuggee.emit({ kind: 'stopped', halt });
  }
}

export function go(debuggee: Debuggee, first: Motion = 'go'): Promise<Halt> {
  return announced(debuggee, () => pursue(debuggee, first));
}

/** Runs until the innermost of the program's own routines has returned to its caller. */
export function stepOut(debuggee: Debuggee): Promise<Halt> {
  return announced(debuggee, async () => {
    const program = runnableProgram(debuggee);
    const [, caller] = await activeContexts(program);
    if (!caller) return pursue(debuggee, 'go');
    const depth = (await program.gdb.depth()) - caller.level;
    return pursue(debuggee, caller.level - 1, async () => {
      const deeper = (await program.gdb.depth()) - depth;
      return deeper > 0 ? deeper - 1 : undefined;
    });
  });
}

/** How to get back from a library to the program's own code. After the main routine there is none. */
async function wayBack(program: Program): Promise<Motion> {
  const [caller] = await activeContexts(program);
  return caller && caller.level > 0 ? caller.level - 1 : 'go';
}

/** One line, or one instruction. */
async function stepOnce(debuggee: Debuggee, byInstruction: boolean, into: boolean): Promise<Halt | undefined> {
  const program = runnableProgram(debuggee);
  const motion: Motion = byInstruction ? `${into ? 'into' : 'over'}Instruction` : into ? 'into' : 'over';
  const start = program.lineAt(program.pc);
  const startDepth = debuggee.eventpoints.all.length > 0 ? await program.gdb.depth() : undefined;
  const goal: Goal = async ({ reason, pc }) => {
    const line = program.lineAt(pc);
    if (!byInstruction && line && pc < (program.symbols.routineAt(pc)?.body ?? 0) && into) return 'over';
    // In Fortran gdb may see a new line where there is only more of the same one.
    const isWithinLine =
      !byInstruction && line?.module.language.code.hasStrayLines && line === start && pc !== line.address;
    if (reason === 'step' && (line || byInstruction)) return isWithinLine ? motion : undefined;
    const deeper = startDepth === undefined ? 0 : (await program.gdb.depth()) - startDepth;
    if (deeper > 0 && !(into && line)) return deeper - 1;
    if (byInstruction && reason !== 'signal') return undefined;
    if (!line) return wayBack(program);
    return line.address === pc && (deeper !== 0 || line.number !== start?.number) ? undefined : motion;
  };
  return pursue(debuggee, start || byInstruction ? motion : await wayBack(program), goal);
}

/** To the instruction by which the current routine returns. */
async function stepToReturn(debuggee: Debuggee): Promise<Halt | undefined> {
  const program = runnableProgram(debuggee);
  const routine = program.symbols.routineAt(program.pc);
  if (!routine) return stepOnce(debuggee, false, false);
  const listing = await program.instructionsOf(routine);
  const returns = listing.filter(({ opcode }) => OPCODE_CLASSES.RETURN.test(opcode)).map(({ address }) => address);
  if (returns.includes(program.pc)) return (await stepOnce(debuggee, true, false)) ?? stepToReturn(debuggee);
  const depth = await program.gdb.depth();
  await program.stops.add(returns);
  try {
    return await pursue(debuggee, 'go', async ({ pc }) =>
      returns.includes(pc) && (await program.gdb.depth()) <= depth ? undefined : 'go',
    );
  } finally {
    await program.stops.remove(returns);
  }
}

async function stepToClass(debuggee: Debuggee, opcodes: RegExp, into: boolean): Promise<Halt | undefined> {
  const program = runnableProgram(debuggee);
  const isWanted = ({ opcode }: Instruction): boolean => opcodes.test(opcode);
  do {
    await debuggee.checkpoint();
    const isOwn = program.lineAt(program.pc) !== undefined;
    const halt = await stepOnce(debuggee, isOwn, into);
    if (halt) return halt;
  } while (!program.lineAt(program.pc) || !isWanted(await instructionAt(program, program.pc)));
  return undefined;
}

/** Only the last of several steps is reported. */
export async function step(
  debuggee: Debuggee,
  count: number,
  { unit, into, silent, source }: StepSettings,
): Promise<Halt> {
  const program = runnableProgram(debuggee);
  const from = unit === 'RETURN' ? codeName(debuggee, program.pc) : undefined;
  const steps = {
    LINE: () => stepOnce(debuggee, false, into),
    INSTRUCTION: () => stepOnce(debuggee, true, into),
    CALL: () => stepToClass(debuggee, OPCODE_CLASSES.CALL, into),
    BRANCH: () => stepToClass(debuggee, OPCODE_CLASSES.BRANCH, into),
    RETURN: () => stepToReturn(debuggee),
    EXCEPTION: () => pursue(debuggee, 'go'),
  };
  return announced(debuggee, async () => {
    for (let done = 0; done < count; done++) {
      if (done > 0) await debuggee.checkpoint();
      const halt = await steps[unit]();
      if (halt) return halt;
    }
    if (silent || count <= 0) return undefined;
    const { pc } = program;
    const isByLine = unit === 'LINE' || unit === 'RETURN';
    const instruction = isByLine ? '' : `: ${formatInstruction(debuggee, await instructionAt(program, pc))}`;
    const description = `${from ? `on return from ${from} ` : ''}to ${stopName(debuggee, pc)}${instruction}`;
    debuggee.emit({ kind: 'stepped', description, source: source ? program.lineAt(pc) : undefined });
    return undefined;
  });
}

/** Bringing a program under control, and letting it go. */

import type { FileEntry } from '../../files/entry.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { findImage, type Invocation } from '../../image/invocation.ts';
import type { Process } from '../../process/process.ts';
import type { Debuggee } from './debuggee.ts';
import type { Eventpoint } from './eventpoint.ts';
import type { Halt } from './events.ts';
import { go } from './execution.ts';
import { currentModule } from './expressions/names.ts';
import { startHeapAnalyzer } from './heap/analyzer.ts';
import { requestCall } from './program/calls.ts';
import { connectProgram } from './program/launch.ts';
import type { Program } from './program/program.ts';
import type { Target } from './program/target.ts';

async function announce(debuggee: Debuggee, { symbols, target }: Program): Promise<void> {
  if (symbols.modules.length === 0) {
    debuggee.signal(DEBUG.NOLOCALS);
    if (target.origin !== 'remote') debuggee.signal(DEBUG.NOGLOBALS);
    return;
  }
  const module = await currentModule(debuggee);
  debuggee.settings.setLanguage(module.language);
  // Without /DEBUG a compiler records routines and lines alone.
  if (symbols.modules.every(({ record }) => / -g1\b/.test(record.producer))) debuggee.signal(DEBUG.NOLOCALS);
  debuggee.signal(DEBUG.INITIAL.with(module.language.title, module.name));
}

/** A C program is held before its initialization, and the first GO reaches `main`. Others are held there already. */
export async function runProgram(
  debuggee: Debuggee,
  image: FileEntry,
  invocation: Invocation,
  { analyzesHeap, owner }: RunOptions = {},
): Promise<void> {
  const program = await debuggee.start(image, invocation, owner);
  await announce(debuggee, program);
  if (analyzesHeap) await startHeapAnalyzer(debuggee);
  const { main } = program.symbols;
  if (!main) return debuggee.emit({ kind: 'stopped', halt: { reason: 'entry' } });
  const { startsAtMain } = main.module.language.code;
  await debuggee.eventpoints.add({
    kind: 'break',
    name: `at routine ${main.path}`,
    place: main.body,
    addresses: [main.body],
    after: 0,
    isInitial: true,
    isTemporary: true,
    isSilent: startsAtMain,
  });
  if (startsAtMain) return void (await go(debuggee));
  debuggee.signal(DEBUG.NOTATMAIN);
  debuggee.emit({ kind: 'stopped', halt: { reason: 'entry' } });
}

/** Runs the last program again. `commandLine` takes the place of its arguments. */
export async function rerunProgram(
  debuggee: Debuggee,
  { keepsEventpoints = true, commandLine, analyzesHeap }: RerunOptions = {},
): Promise<void> {
  const { lastRun, program, eventpoints } = debuggee;
  if (!lastRun) throw DEBUG.NORERUN;
  const points = keepsEventpoints ? eventpoints.all : [];
  // A later LINK will have made it an older version.
  const image = findImage(debuggee.common.process, `${lastRun.image}`);
  await runProgram(debuggee, image, { commandLine: commandLine ?? lastRun.invocation.commandLine }, { analyzesHeap });
  if (program) await restoreEventpoints(debuggee, points, program);
}

export interface RunOptions {
  readonly analyzesHeap?: boolean | undefined;
  /** The process that is to run it, if not the debugger's own. */
  readonly owner?: Process;
}

export interface RerunOptions extends RunOptions {
  readonly keepsEventpoints?: boolean;
  readonly commandLine?: string | undefined;
}

export async function connectTo(debuggee: Debuggee, target: Target): Promise<void> {
  await debuggee.endProgram();
  const program = await connectProgram(target);
  debuggee.adopt(program);
  await announce(debuggee, program);
  debuggee.emit({ kind: 'stopped', halt: { reason: 'entry' } });
}

/** Starts a remote target afresh, and runs its code again as far as the first eventpoint. */
export async function reboot(debuggee: Debuggee): Promise<Halt> {
  const program = debuggee.needProgram();
  if (!program.target.reboot) throw DEBUG.NOTREMOTE;
  program.moveTo((await program.target.reboot(program.gdb)).pc);
  program.state = 'stopped';
  debuggee.exception = undefined;
  return go(debuggee);
}

/** Lets a program that CONNECT brought in go on by itself. */
export async function disconnect(debuggee: Debuggee): Promise<void> {
  const program = debuggee.needProgram();
  if (program.target.origin === 'started')
    throw DEBUG.UNSUPPORTED.with('DISCONNECT', 'the program was not brought in by CONNECT');
  await debuggee.common.frontEnd.release(program);
  await program.disconnect();
  await debuggee.endProgram();
}

/** Lets the program's exit handlers run, so that its files are closed properly. */
export async function runExitHandlers(debuggee: Debuggee): Promise<void> {
  const { program, eventpoints } = debuggee;
  // Within a library, or after a fault, the handlers could wait for ever or fail.
  if (program?.state !== 'stopped' || program.isMoving || !program.symbols.routineAt(program.pc) || debuggee.exception)
    return;
  for (const point of eventpoints.all) await eventpoints.remove(point);
  if (await requestCall(program, 'exit', [1])) await debuggee.letRun('call');
  if (program.signalled) debuggee.signal(program.signalled);
}

/** The host puts shareable images at new addresses each time. */
export async function restoreEventpoints(
  debuggee: Debuggee,
  points: readonly Eventpoint[],
  old: Program,
): Promise<void> {
  const { images } = debuggee.needProgram();
  const moved = (address: number): number => {
    const was = old.imageAt(address);
    return address + (images.find(({ name }) => name === was?.name)?.start ?? 0) - (was?.start ?? 0);
  };
  for (const point of points) {
    const { watch, place, isActive } = point;
    if (point.isInitial || (watch && !old.imageAt(watch.operand.address))) continue;
    if (watch) watch.operand = { ...watch.operand, address: moved(watch.operand.address) };
    Object.assign(point, { isActive: false, addresses: point.addresses.map(moved), place: place && moved(place) });
    await debuggee.eventpoints.add(point);
    if (!isActive) await debuggee.eventpoints.deactivate(point);
  }
}

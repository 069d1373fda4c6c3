/** The ways into the debugger: RUN of an image linked /DEBUG, DEBUG/KEEP, DEBUG after Ctrl/Y, and SS$_DEBUG. */

import type { FileEntry } from '../files/entry.ts';
import { DEBUG } from '../generated/messages/debug.ts';
import { SS } from '../generated/messages/ss.ts';
import { type Activation, runningImages } from '../image/activation.ts';
import { findImage, type Invocation } from '../image/invocation.ts';
import { findTool } from '../process/host/tools.ts';
import { Unwind } from '../process/interrupts.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { type Status, shown, succeeded } from '../system/condition.ts';
import { findDisplay } from '../windows/displays.ts';
import { Leave } from './command/handlers/handler.ts';
import { Interpreter } from './command/interpreter.ts';
import type { Debuggee } from './engine/debuggee.ts';
import { applicants } from './engine/processes.ts';
import { HostTarget } from './engine/program/host-target.ts';
import { connectTo, runProgram } from './engine/programs.ts';

const BANNER = '         OpenVMS Debug64 Version V8.4';

/** Gives the program's status if it ran to its end. */
async function holdSession(
  process: Process,
  isKept: boolean,
  begin: (debuggee: Debuggee, interpreter: Interpreter) => Promise<void>,
): Promise<Status> {
  findTool('gdb');
  const interpreter = new Interpreter(process, isKept);
  const { console, engine } = interpreter;
  const { onControlC } = process.interrupts;
  const display = findDisplay(process, 'DBG$DECW$DISPLAY');
  const window = display && new (await import('./window/main-window.ts')).MainWindow(display, interpreter, isKept);
  const takesApplicants = isKept && !applicants.has(process.job);
  if (takesApplicants) applicants.set(process.job, []);
  try {
    try {
      console.open();
      console.print('', BANNER, '');
      console.flush();
      await interpreter.guarded(() => begin(engine.visible, interpreter));
      if (process.logicals.value('DBG$INIT')) await interpreter.guarded(() => interpreter.execute('@DBG$INIT'));
      await (window ?? interpreter).converse();
    } catch (thrown) {
      if (!(thrown instanceof Leave)) throw thrown;
    }
    const { program } = engine.visible;
    const status = program && program.state !== 'stopped' ? await program.status() : SS.NORMAL.status;
    return succeeded(status) ? status : shown(status);
  } finally {
    if (takesApplicants) {
      for (const { finish } of applicants.get(process.job) ?? []) finish(SS.ABORT.status);
      applicants.delete(process.job);
    }
    window?.close();
    await interpreter.close();
    process.interrupts.onControlC = onControlC;
  }
}

export function debugImage(process: Process, image: FileEntry, invocation: Invocation): Promise<Status> {
  const waiting = upcase(process.logicals.value('DBG$PROCESS') ?? '') === 'MULTIPROCESS' && applicants.get(process.job);
  if (waiting)
    return process.interrupts.waitFor(new Promise((finish) => waiting.push({ process, image, invocation, finish })));
  return holdSession(process, false, (debuggee) => runProgram(debuggee, image, invocation));
}

/** For an image that has signalled SS$_DEBUG, and waits until `release` is called. */
export async function debugSummoned(process: Process, commands: string, release: () => void): Promise<Status> {
  const [pid, activation] = [...runningImages(process)].at(-1) as [number, Activation];
  const giveBack = process.terminal.setAside();
  try {
    return await holdSession(process, false, async (debuggee, interpreter) => {
      await connectTo(debuggee, new HostTarget(pid, activation)).finally(release);
      await interpreter.execute(commands);
    });
  } finally {
    giveBack();
  }
}

export const debugKeep: Utility = (command, process) =>
  holdSession(process, true, async (debuggee) => {
    const image = command.value('IMAGE');
    if (image) await runProgram(debuggee, findImage(process, image), { commandLine: '' });
  });

export const debugInterrupted: Utility = async (_, process) => {
  const [pid, activation] = [...runningImages(process)].at(-1) ?? [];
  if (!pid || !activation || activation.invocation.supervisor) throw DEBUG.NOIMAGE;
  let isConnected = false;
  const status = await holdSession(process, false, async (debuggee) => {
    await connectTo(debuggee, new HostTarget(pid, activation));
    isConnected = true;
  });
  if (!isConnected) return status;
  // The image has ended with the session, so the command that ran it is over too.
  process.status = status;
  throw new Unwind('stop');
};

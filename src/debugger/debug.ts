/** The three ways into the debugger: RUN of an image that was linked /DEBUG, DEBUG/KEEP, and DEBUG after Ctrl/Y. */
import type { FileEntry } from '../files/entry.ts';
import { DEBUG } from '../generated/messages/debug.ts';
import { SS } from '../generated/messages/ss.ts';
import { runningImages } from '../image/activation.ts';
import { findImage, type Invocation } from '../image/invocation.ts';
import { findTool } from '../process/host/tools.ts';
import { Unwind } from '../process/interrupts.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { type Status, shown, succeeded } from '../system/condition.ts';
import { Leave } from './commands/handler.ts';
import { connectTo, runProgram } from './commands/programs.ts';
import { Interpreter } from './interpreter.ts';
import { Session } from './session.ts';

const BANNER = '         OpenVMS Debug64 Version V8.4';

/** Gives the program's status if it ran to its end. */
async function holdSession(
  process: Process,
  isKept: boolean,
  begin: (session: Session) => Promise<void>,
): Promise<Status> {
  findTool('gdb');
  const session = new Session(process, isKept);
  const interpreter = new Interpreter(session);
  const { console } = session;
  const { onControlC } = process.interrupts;
  try {
    try {
      console.open();
      console.print('', BANNER, '');
      await interpreter.guarded(() => begin(session));
      if (process.logicals.value('DBG$INIT')) await interpreter.guarded(() => session.execute('@DBG$INIT'));
      await interpreter.converse();
    } catch (thrown) {
      if (!(thrown instanceof Leave)) throw thrown;
    }
    const { program } = session;
    const status = program && program.state !== 'stopped' ? await program.status() : SS.NORMAL.status;
    return succeeded(status) ? status : shown(status);
  } finally {
    await session.endProgram();
    session.screen.close();
    process.interrupts.onControlC = onControlC;
    console.close();
  }
}

export function debugImage(process: Process, image: FileEntry, invocation: Invocation): Promise<Status> {
  return holdSession(process, false, (session) => runProgram(session, image, invocation));
}

export const debugKeep: Utility = (command, process) =>
  holdSession(process, true, async (session) => {
    const image = command.value('IMAGE');
    if (image) await runProgram(session, findImage(process, image), { commandLine: '' });
  });

export const debugInterrupted: Utility = async (_, process) => {
  const [pid, activation] = [...runningImages(process)].at(-1) ?? [];
  if (!pid || !activation || activation.invocation.supervisor) throw DEBUG.NOIMAGE;
  let isConnected = false;
  const status = await holdSession(process, false, async (session) => {
    await connectTo(session, pid, activation);
    isConnected = true;
  });
  if (!isConnected) return status;
  // The image has ended with the session, so the command that ran it is over too.
  process.status = status;
  throw new Unwind('stop');
};

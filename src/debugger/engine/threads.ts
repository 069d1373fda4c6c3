/** The threads of a program. All are stopped together. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { asCondition } from '../../system/condition.ts';
import { HostProcess, procFile } from '../../system/facts/host-process.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Thread } from './gdb/gdb.ts';
import type { Trigger } from './triggers.ts';
import type { View } from './view.ts';

/** VMS gives a thread this priority unless it asks for another. */
const DEFAULT_PRIORITY = 11;

export interface ThreadFacts extends Thread {
  /** The visible thread is RUNNING, and any that waits in the kernel is SUSPENDED. */
  readonly state: 'RUNNING' | 'READY' | 'SUSPENDED';
  readonly priority: number;
  readonly isHeld: boolean;
}

export async function threadsOf(view: View): Promise<ThreadFacts[]> {
  const { gdb, state, target, held } = view.needProgram();
  return (state === 'stopped' ? await gdb.threads() : []).map((thread) => {
    const isWaiting = target.pid && /^\d/.test(procFile(thread.hostId, 'syscall'));
    const nice = target.pid ? (HostProcess.find(thread.hostId)?.nice ?? 0) : 0;
    const otherState = isWaiting ? 'SUSPENDED' : 'READY';
    return {
      ...thread,
      isHeld: held.has(thread.number),
      state: thread.number === gdb.visibleThread ? 'RUNNING' : otherState,
      priority: DEFAULT_PRIORITY - Math.round(nice / 5),
    };
  });
}

/** Makes a thread the one whose calls and registers are seen, and that STEP moves. */
export async function selectThread(view: View, number: number): Promise<void> {
  const program = view.needProgram();
  program.moveTo(await program.gdb.selectThread(number));
  view.emit({ kind: 'changed', what: 'scope' });
}

/** Looks at the program with another thread visible for the time being. */
export async function inThread<Result>(view: View, number: number, look: () => Waitable<Result>): Promise<Result> {
  const program = view.needProgram();
  const { visibleThread } = program.gdb;
  program.moveTo(await program.gdb.selectThread(number));
  try {
    return await look();
  } finally {
    program.moveTo(await program.gdb.selectThread(visibleThread));
  }
}

/** A thread on hold stays where it is while the others run. */
export async function holdThread(view: View, number: number, isHeld: boolean): Promise<void> {
  const { gdb, held } = view.needProgram();
  if (!isHeld) return void held.delete(number);
  if (!(await gdb.addressOf('dcl$debug_hold'))) throw DEBUG.RELINK.with('SET THREAD/HOLD');
  held.add(number);
}

/** The thread that a pthread_t stands for. */
export async function threadWithHandle(view: View, handle: number): Promise<ThreadFacts | undefined> {
  const { gdb } = view.needProgram();
  const bytes = await gdb.read(handle + gdb.architecture.threadIdOffset, 4).catch((thrown) => void asCondition(thrown));
  return (await threadsOf(view)).find(({ hostId }) => hostId === bytes?.readInt32LE());
}

/** The events of the THREADS facility that the host lets us see. The C library calls each `routine` in the thread. */
export const THREAD_EVENTS: Readonly<Record<string, { routine: string; meaning: string }>> = {
  ACTIVATING: { routine: '__ctype_init', meaning: 'a thread is about to begin its execution' },
  TERMINATED: { routine: '__call_tls_dtors', meaning: 'a thread is terminating' },
};

/** Without a thread's number it is for any thread. */
export async function threadEventTrigger(view: View, event: string, thread?: number): Promise<Trigger> {
  const routine = THREAD_EVENTS[event]?.routine;
  const address = routine && (await view.needProgram().gdb.addressOf(routine));
  if (!address) throw DEBUG.UNSUPPORTED.with(`the event ${event}`, 'the host does not report it');
  const name = `on THREADS event ${event} for ${thread ? `%TASK ${thread}` : 'any task'}`;
  return {
    event: `THREADS ${event}`,
    name,
    occasion: `on THREADS event ${event}`,
    place: thread,
    thread: thread ?? 'any',
    addresses: [address],
  };
}

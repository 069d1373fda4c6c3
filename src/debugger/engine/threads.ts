/** The threads of a program. All are stopped together. */

import { HostProcess, procFile } from '../../system/facts/host-process.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Thread } from './gdb/gdb.ts';
import type { View } from './view.ts';

/** VMS gives a thread this priority unless it asks for another. */
const DEFAULT_PRIORITY = 11;

export interface ThreadFacts extends Thread {
  /** The visible thread is RUNNING, and any that waits in the kernel is SUSPENDED. */
  readonly state: 'RUNNING' | 'READY' | 'SUSPENDED';
  readonly priority: number;
}

export async function threadsOf(view: View): Promise<ThreadFacts[]> {
  const { gdb, state, target } = view.needProgram();
  return (state === 'stopped' ? await gdb.threads() : []).map((thread) => {
    const isWaiting = target.pid && /^\d/.test(procFile(thread.hostId, 'syscall'));
    const nice = target.pid ? (HostProcess.find(thread.hostId)?.nice ?? 0) : 0;
    const otherState = isWaiting ? 'SUSPENDED' : 'READY';
    return {
      ...thread,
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

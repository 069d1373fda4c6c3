/** Several processes in one session: running them together, and their coming under control. */

import type { FileEntry } from '../../files/entry.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Invocation } from '../../image/invocation.ts';
import type { Process } from '../../process/process.ts';
import { Condition, type Status } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Debuggee } from './debuggee.ts';
import type { Engine } from './engine.ts';
import { isTrue } from './expressions/evaluate.ts';
import { codeName } from './places.ts';
import { runProgram } from './programs.ts';

export interface Together {
  /** Whether to return only when all have stopped. */
  readonly waits: boolean;
  /** Whether the first to stop stops the others. */
  readonly interrupts: boolean;
}

/** Starts a request that runs the program in each process. A failure in one is signalled, and leaves the others be. */
export async function runTogether(
  debuggees: readonly Debuggee[],
  { waits, interrupts }: Together,
  run: (debuggee: Debuggee) => Waitable<unknown>,
): Promise<void> {
  const unwindings: unknown[] = [];
  const attempt = async (debuggee: Debuggee): Promise<void> => {
    try {
      await run(debuggee);
    } catch (thrown) {
      if (thrown instanceof Condition) debuggee.signal(thrown);
      else unwindings.push(thrown);
    }
    if (interrupts) for (const other of debuggees) other.interrupt();
  };
  for (const debuggee of debuggees.filter(({ activity }) => !activity)) {
    debuggee.isInBackground = !waits;
    debuggee.activity = attempt(debuggee).finally(() => {
      debuggee.activity = undefined;
      debuggee.isInBackground = false;
    });
  }
  if (waits) await waitForAll(debuggees);
  if (unwindings.length > 0) throw unwindings[0];
}

export async function waitForAll(debuggees: readonly Debuggee[]): Promise<void> {
  for (const { activity, common } of debuggees) if (activity) await common.process.interrupts.waitFor(activity);
}

/** Reports a process that has just come under control, and obeys the others' eventpoints on activation. */
export async function reportActivation(engine: Engine, debuggee: Debuggee): Promise<void> {
  const description = `on activation at ${codeName(debuggee, debuggee.needProgram().pc)} in %PROCESS_NUMBER ${debuggee.number}`;
  if (engine.predefined.has('ACTIVATING'))
    debuggee.emit({ kind: 'eventpoint', action: 'trace', description, isPredefined: true });
  const points = engine.processes.flatMap(({ eventpoints }) =>
    eventpoints.active.filter(({ event }) => event === 'ACTIVATING'),
  );
  // One command may have set the same eventpoint in each process.
  for (const point of new Map(points.map((each) => [each.kind, each])).values()) {
    if (point.when && !(await isTrue(debuggee, point.when.condition))) continue;
    if (!point.isSilent) debuggee.emit({ kind: 'eventpoint', action: point.kind, description, point });
    if (point.action) await engine.frontEnd.perform(point.action, debuggee.number);
  }
}

/** An image that a process of the job is to run under the job's kept debugger. */
export interface Applicant {
  readonly process: Process;
  readonly image: FileEntry;
  readonly invocation: Invocation;
  /** Lets the process go on, when the debugger has done with its image. */
  finish(status: Status): void;
}

/** A job has a list while it has a kept debugger. */
export const applicants = new WeakMap<Process['job'], Applicant[]>();

export function admit(engine: Engine, { process, image, invocation, finish }: Applicant): Promise<Debuggee> {
  return engine.addProcess(process.name, async (debuggee) => {
    let status = SS.ABORT.status;
    const unsubscribe = engine.subscribe((event, number) => {
      if (number !== debuggee.number) return;
      if (event.kind === 'stopped' && event.halt.reason === 'ended') status = event.halt.status;
      if (event.kind !== 'released') return;
      unsubscribe();
      finish(status);
    });
    try {
      await runProgram(debuggee, image, invocation, { owner: process });
    } finally {
      if (!debuggee.program) finish(status);
    }
  });
}

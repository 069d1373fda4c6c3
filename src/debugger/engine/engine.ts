/**
 * The debugger without its screen. A client makes requests of a `Debuggee`, with the functions that index.ts lists, and
 * hears what happens through `subscribe`. Nothing here prints or reads a command.
 */

import { DEBUG } from '../../generated/messages/debug.ts';
import { Common } from './common.ts';
import { Debuggee } from './debuggee.ts';

export class Engine extends Common {
  /** In the order of their numbers. There is always one, though it may have no program. */
  processes = [new Debuggee(this, 1)];
  /** The one whose names and source are shown. */
  visible = this.processes[0] as Debuggee;

  /** The events that are traced without being asked for, where there are several processes. */
  readonly predefined = new Set(['ACTIVATING', 'TERMINATING']);

  /** Gives `bringIn` a process without a program, which is a new one if need be, and makes that the visible one. */
  async addProcess(name: string, bringIn: (debuggee: Debuggee) => Promise<void>): Promise<Debuggee> {
    const number = (this.processes.at(-1)?.number ?? 0) + 1;
    const debuggee = this.processes.find(({ program }) => !program) ?? new Debuggee(this, number);
    if (debuggee.number === number) this.processes.push(debuggee);
    try {
      await bringIn(debuggee);
    } finally {
      if (!debuggee.program) this.removeProcess(debuggee);
    }
    debuggee.name = name;
    this.show(debuggee);
    return debuggee;
  }

  /** For one that has no program any more. */
  removeProcess(debuggee: Debuggee): void {
    if (this.processes.length > 1) this.processes = this.processes.filter((each) => each !== debuggee);
    this.show(this.processes.includes(this.visible) ? this.visible : (this.processes[0] as Debuggee));
  }

  show(debuggee: Debuggee): void {
    this.visible = debuggee;
    debuggee.emit({ kind: 'changed', what: 'processes' });
  }

  /** Ends the requests that are under way with DEBUG$_ABORTED, and stops the programs. Others fail until `rearm`. */
  abort(): void {
    this.abortion.abort(DEBUG.ABORTED);
    for (const debuggee of this.processes) {
      if (debuggee.activity) debuggee.interrupt();
      else debuggee.program?.interrupt();
    }
  }

  rearm(): void {
    if (this.isAborted) this.abortion = new AbortController();
  }

  /** Ends the programs, and gdb. */
  async close(): Promise<void> {
    for (const debuggee of this.processes) await debuggee.endProgram();
  }
}

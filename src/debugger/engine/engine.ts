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

  /** Ends the requests that are under way with DEBUG$_ABORTED, and stops the programs. Others fail until `rearm`. */
  abort(): void {
    this.abortion.abort(DEBUG.ABORTED);
    for (const { program } of this.processes) program?.interrupt();
  }

  rearm(): void {
    if (this.isAborted) this.abortion = new AbortController();
  }

  /** Ends the programs, and gdb. */
  async close(): Promise<void> {
    for (const debuggee of this.processes) await debuggee.endProgram();
  }
}

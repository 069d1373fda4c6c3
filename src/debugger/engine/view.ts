/** One process's program, and the point of view from which its names are sought. It is all that an expression needs. */

import { DEBUG } from '../../generated/messages/debug.ts';
import type { Condition } from '../../system/condition.ts';
import type { Common } from './common.ts';
import type { DebugEvent } from './events.ts';
import type { Operand } from './expressions/operand.ts';
import type { PathStep } from './expressions/syntax.ts';
import type { Program } from './program/program.ts';
import type { Settings } from './settings.ts';
import type { Sources } from './sources.ts';

export class View {
  program: Program | undefined;
  /** SET SCOPE's list. Without one, names are sought from the call that `currentScope` numbers. */
  scopes: readonly (readonly PathStep[])[] | undefined;
  currentScope = 0;
  lastPlace: Operand | undefined;
  lastValue: Operand | undefined;
  /** The one that the program is stopped at. */
  exception: Condition | undefined;

  constructor(
    readonly common: Common,
    /** %PROCESS_NUMBER. */
    readonly number: number,
  ) {}

  get settings(): Settings {
    return this.common.settings;
  }

  get sources(): Sources {
    return this.common.sources;
  }

  get addressSize(): number {
    return this.program?.gdb.architecture.addressSize ?? 8;
  }

  needProgram(): Program {
    if (!this.program) throw DEBUG.NOPROCESSES;
    if (this.program.isMoving) throw DEBUG.PROCRUNNING.with(this.number);
    return this.program;
  }

  emit(event: DebugEvent): void {
    this.common.emit(event, this.number);
  }

  signal(condition: Condition): void {
    this.emit({ kind: 'message', condition });
  }

  checkpoint(): Promise<void> {
    return this.common.checkpoint();
  }

  /** The same program as seen from one of its own active calls, of which 0 is the innermost. */
  fromCall(call: number): View {
    const { program, exception, lastPlace, lastValue } = this;
    return Object.assign(new View(this.common, this.number), {
      program,
      exception,
      lastPlace,
      lastValue,
      currentScope: call,
    });
  }
}

import { TPU } from '../../generated/messages/tpu.ts';
import type { Executable } from '../keys/key-maps.ts';
import type { Session } from '../session.ts';
import { type Cell, Walk } from '../values.ts';
import type { Frame } from './frame.ts';

/** Breakpoints and stepping. At each stop it runs the program of SET (DEBUG, PROGRAM), which is the debugger itself. */
export class Debugging {
  program: Executable | undefined = undefined;
  private stepping = false;
  readonly breakpoints = new Set<string>();
  /** The procedure that is stopped, while the debugger runs. */
  stopped: Frame | undefined = undefined;
  /** The list that "next" and "previous" of GET_INFO (DEBUG) go through. */
  readonly walk = new Walk<string>();
  /** The calls that have started, as a breakpoint is on a procedure's first statement. */
  private readonly started = new WeakSet<Frame>();

  constructor(private readonly tpu: Session) {}

  get isActive(): boolean {
    return (this.stepping || this.breakpoints.size > 0) && !this.stopped;
  }

  /** Whether to stop at the next statement. */
  step(on: boolean): void {
    this.stepping = on;
    this.tpu.machine.countdown = 0;
  }

  stopsAt(frame: Frame): boolean {
    if (!this.isActive) return false;
    const isFirst = frame.address === 2 && !this.started.has(frame);
    this.started.add(frame);
    return this.stepping || (isFirst && this.breakpoints.has(frame.routine.code.name));
  }

  async stop(frame: Frame): Promise<void> {
    this.stopped = frame;
    this.stepping = false;
    try {
      if (this.program) await this.tpu.execute(this.program);
      else this.tpu.messages.signal(TPU.DEBUG.with(frame.lineInProcedure));
    } finally {
      this.stopped = undefined;
      this.tpu.machine.countdown = 0;
    }
  }

  /** A parameter or local variable of the stopped procedure, or else a global one. */
  variable(given: string): Cell {
    const name = given.trim().toUpperCase();
    const global = this.tpu.symbols.globals.get(name);
    const cell =
      this.stopped?.cells[this.stopped.routine.code.slots.indexOf(name)] ?? (global?.kind === 'variable' && global);
    if (!cell) throw TPU.NONAMES;
    return cell;
  }
}

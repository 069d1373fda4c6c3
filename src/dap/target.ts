/** What the session asks of a thing being debugged, and what that tells the session. Texts are bytes; lines count from 1. */
import { realpathSync } from 'node:fs';
import { unlessFailing } from '../files/host-errors.ts';
import type { Status } from '../system/condition.ts';
import { native } from '../system/host.ts';
import type { Waitable } from '../system/streams.ts';

export type Motion = 'continue' | 'next' | 'stepIn' | 'stepOut';
export type StopReason = 'entry' | 'step' | 'pause' | 'breakpoint' | 'data breakpoint' | 'exception';

export interface Thread {
  readonly id: number;
  readonly name: string;
}

export const FIRST_THREAD = 1;

export interface Breakpoint {
  readonly id: number;
  readonly line: number;
  readonly condition: string | undefined;
}

/** Where a breakpoint has come to be, or why it could not be set. */
export type Placement = { readonly line: number } | { readonly fault: string };

export interface Variable {
  readonly name: string;
  readonly text: string;
  readonly open?: (() => Waitable<Variable[]>) | undefined;
  /** Gives it the value of an expression. */
  readonly assign?: ((expression: string) => Waitable<Variable>) | undefined;
}

export interface Frame {
  readonly name: string;
  readonly source: { readonly path: string; readonly line: number } | undefined;
  /** Each opens into variables. */
  readonly scopes: readonly Variable[];
  evaluate(expression: string): Waitable<Variable>;
}

export interface Target {
  /** Takes the place of all the breakpoints in a file. */
  setBreakpoints(path: string, breakpoints: readonly Breakpoint[]): Waitable<Placement[]>;
  /** These two only set it going. The listener hears what comes of it. */
  start(stopsOnEntry: boolean): void;
  resume(motion: Motion, thread: number | undefined): void;
  pause(): void;
  readonly isStopped: boolean;
  threads(): Waitable<Thread[]>;
  /** The innermost comes first. */
  frames(thread: number | undefined): Waitable<Frame[]>;
  /** Runs a line that was typed in the console, and gives the answer. */
  command(line: string): Promise<string>;
  close(): Promise<void>;
}

export interface Stop {
  readonly reason: StopReason;
  readonly thread: number;
  readonly breakpoint?: number | undefined;
  readonly text?: string | undefined;
}

export interface Listener {
  /** A line from the debugger, rather than from the program. */
  say(line: string): void;
  /** A command in the console has set the program going. */
  continued(): void;
  stopped(stop: Stop): void;
  ended(status: Status): void;
}

/** An editor and a compiler may have come to one file through different links. */
export function realPath(path: string): string {
  return unlessFailing(() => realpathSync.native(native(path), 'latin1')) ?? path;
}

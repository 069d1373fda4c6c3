/** A breakpoint, tracepoint or watchpoint. */
import type { Operand } from './expressions/operand.ts';
import type { Expression } from './expressions/syntax.ts';

export type EventpointKind = 'break' | 'trace' | 'watch';

export interface Watch {
  operand: Operand & { readonly address: number };
  /** What it held when it was last looked at. */
  bytes: Buffer;
  /** For a variable on the stack: how many calls were active, counting its own. */
  readonly depth?: number | undefined;
  /** gdb's number for it, and how many of the processor's registers it takes. */
  number?: number | undefined;
  registers?: number;
  /** Set where there are too few: it is then looked at as each line begins, and this is where that last was. */
  lastLook?: number | undefined;
}

export interface Eventpoint {
  readonly kind: EventpointKind;
  /** What SHOW says of it, such as `at routine MAIN\sort` or `on lines`. A new one replaces one of the same name. */
  readonly name: string;
  /** The qualifier that names its class, if it has one. */
  readonly event?: string | undefined;
  /** How a report names the class, before the place. */
  readonly occasion?: string;
  /** The address that the command gave. */
  place?: number | undefined;
  /** Where the program has to stop for it. */
  addresses: readonly number[];
  readonly opcodes?: readonly string[];
  readonly watch?: Watch;
  /** For an event of the THREADS facility: the thread that it must happen in. */
  readonly thread?: number | 'any';
  /** For /OVER: it counts only while so few calls are active. */
  readonly maximumDepth?: number | undefined;
  after: number;
  readonly when?: { readonly text: string; readonly condition: Expression } | undefined;
  readonly action?: string | undefined;
  readonly isTemporary?: boolean;
  readonly isSilent?: boolean;
  readonly hidesSource?: boolean;
  /** Set on the one that stops at the main program, which the user's commands do not see. */
  readonly isInitial?: boolean;
  isActive?: boolean;
}

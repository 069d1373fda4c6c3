/** What the engine tells its subscribers. */

import type { Condition, Status } from '../../system/condition.ts';
import type { Eventpoint, EventpointKind } from './eventpoint.ts';
import type { SourcePosition } from './sources.ts';

/** Why the program is no longer running, once a request to run it is over. */
export type Halt =
  /** `entry`: it has come under control, or has reached the main program. `returned`: from a CALL. */
  | { readonly reason: 'entry' | 'step' | 'interrupt' | 'returned' }
  | { readonly reason: 'breakpoint' | 'watchpoint'; readonly point: Eventpoint }
  | { readonly reason: 'exception'; readonly condition: Condition }
  | { readonly reason: 'ended'; readonly status: Status };

/** A `source` is the line to show with a report. There is none if it is unwanted, or was given at this stop already. */
export type DebugEvent =
  | { readonly kind: 'message'; readonly condition: Condition }
  /** `running` is always followed by `stopped`. Tracepoints and false conditions come between the two. */
  | { readonly kind: 'running' }
  | { readonly kind: 'stopped'; readonly halt: Halt }
  /** The process has no program any more. */
  | { readonly kind: 'released' }
  | {
      readonly kind: 'eventpoint';
      readonly action: EventpointKind;
      /** Such as `at routine MAIN\sort`. */
      readonly description: string;
      readonly isPredefined?: boolean;
      /** An exception that stops the program needs none. */
      readonly point?: Eventpoint | undefined;
      readonly source?: SourcePosition | undefined;
    }
  | {
      readonly kind: 'watched';
      readonly name: string;
      /** The place of the code that made the change. */
      readonly writer: string;
      readonly oldValue: string;
      readonly newValue: string;
      readonly source: SourcePosition | undefined;
    }
  | { readonly kind: 'stepped'; readonly description: string; readonly source: SourcePosition | undefined }
  | { readonly kind: 'returned'; readonly value: string }
  /** A command of a DO clause is about to run. */
  | { readonly kind: 'command'; readonly text: string; readonly isLast: boolean }
  /** What a client shows of this is out of date, though the program has not run. */
  | { readonly kind: 'changed'; readonly what: 'eventpoints' | 'data' | 'scope' | 'processes' };

/** `process` is the debugger's number for the process that it happened in. */
export type Subscriber = (event: DebugEvent, process: number) => void;

/** What a command's handler works with. */

import type { Process } from '../../process/process.ts';
import type { Definition } from '../engine/common.ts';
import type { Debuggee } from '../engine/debuggee.ts';
import type { Engine } from '../engine/engine.ts';
import type { Sources } from '../engine/sources.ts';
import type { ScreenMode } from '../screen/screen-mode.ts';
import type { Console } from './console.ts';
import type { ProcessSets } from './process-sets.ts';
import type { CommandSettings } from './settings.ts';

export interface Session {
  readonly engine: Engine;
  /** The process that the command is for. */
  readonly debuggee: Debuggee;
  /** All those that it is for. Most commands are carried out in each in turn, and need not look. */
  readonly targets: readonly Debuggee[];
  /** Whether it is in the DO clause of an eventpoint. */
  readonly isClause: boolean;
  readonly processSets: ProcessSets;
  /** The process that the debugger itself runs in. */
  readonly process: Process;
  readonly settings: CommandSettings;
  readonly sources: Sources;
  readonly definitions: Map<string, Definition>;
  readonly console: Console;
  readonly screen: ScreenMode;
  /** Whether DEBUG/KEEP began it. */
  readonly isKept: boolean;
  /** How many loops are in progress. */
  readonly nesting: { loops: number };
  /** Runs a line of commands. */
  execute(line: string, targets?: readonly Debuggee[]): Promise<void>;
}

/** The debugger's main window. What is absent is null, since JSON drops what is undefined. */
import type { FileList } from './messages.ts';

export const VIEWS = ['Breakpoints', 'Registers', 'Instructions', 'Threads'] as const;
export type ViewName = (typeof VIEWS)[number];

export interface SourceText {
  /** The host path that the image has for it. */
  readonly file: string;
  readonly spec: string;
  readonly module: string;
  readonly language: string;
  readonly text: string;
  /** The lines that can take a breakpoint. */
  readonly codeLines: readonly number[];
}

export interface EventpointRow {
  readonly id: number;
  readonly kind: 'break' | 'trace' | 'watch';
  readonly name: string;
  readonly isActive: boolean;
  readonly when: string;
  readonly action: string;
  readonly file: string | null;
  readonly line: number | null;
}

export interface ValueRow {
  readonly key: string;
  readonly depth: number;
  readonly label: string;
  readonly text: string;
  readonly opens: boolean;
  readonly isOpen: boolean;
  readonly canChange: boolean;
  /** Whether it is not what it was at the stop before. */
  readonly isNew: boolean;
}

export interface DebuggerState {
  isKept: boolean;
  isBusy: boolean;
  showsNumbers: boolean;
  view: ViewName;
  program: { readonly image: string; readonly commandLine: string; readonly hasEnded: boolean } | null;
  transcript: string[];
  source: SourceText | null;
  /** Why there is no source. */
  sourceFailure: string;
  /** The line to bring into view. A new `serial` asks for that again. */
  focus: { readonly line: number; readonly serial: number };
  /** The current-location pointer. It is filled where execution is paused, and clear in a caller. */
  pointer: { readonly file: string; readonly line: number; readonly isFilled: boolean } | null;
  calls: readonly string[];
  scope: number;
  eventpoints: readonly EventpointRow[];
  monitored: readonly ValueRow[];
  locals: readonly ValueRow[];
  registers: readonly { readonly name: string; readonly text: string; readonly isNew: boolean }[];
  instructions: readonly { address: string; line: number | null; text: string; isCurrent: boolean }[];
  threads: readonly { number: number; state: string; isHeld: boolean; place: string }[];
}

export interface BrowsedImage {
  readonly name: string;
  readonly modules: readonly {
    readonly name: string;
    readonly file: string;
    readonly routines: readonly { readonly name: string; readonly file: string; readonly line: number }[];
  }[];
}

export interface HelpPage {
  readonly text: string;
  readonly subtopics: readonly string[];
}

export interface DebuggerRequests {
  command(line: string): void;
  stop(): void;
  run(how: 'image' | 'command', name: string, commandLine: string, analyzesHeap: boolean): void;
  rerun(commandLine: string, keepsEventpoints: boolean, analyzesHeap: boolean): void;
  toggleBreakpoint(file: string, line: number): void;
  goUntil(file: string, line: number): void;
  activate(id: number, isActive: boolean): void;
  modify(id: number, when: string, action: string): void;
  cancel(id: number): void;
  openValue(key: string, isOpen: boolean): void;
  changeValue(key: string, expression: string): void;
  showView(view: ViewName): void;
  showNumbers(isOn: boolean): void;
  showSource(file: string, line: number): void;
  images(): BrowsedImage[];
  files(filter: string): FileList;
  editFile(): void;
  help(path: string[]): HelpPage;
}

/**
 * What passes between the shell and the page. The shell holds the state of every window, and the page only shows it, so
 * a page that is loaded again has lost nothing. The files of protocol/ are compiled for both ends.
 */

/** The most bytes in a message from the page. */
export const LONGEST_MESSAGE = 1 << 20;
/** The code with which the socket is closed when the display is no more. */
export const DISPLAY_ENDED = 4000;
/** The most items that `append` keeps in a list. */
export const LONGEST_LIST = 5000;

export type WindowKind = 'debugger' | 'editor' | 'heap' | 'terminal';

export interface WindowFacts {
  readonly id: number;
  readonly kind: WindowKind;
  readonly title: string;
  readonly state: object;
}

export type ShellMessage =
  | { readonly type: 'display'; readonly name: string; readonly windows: WindowFacts[]; readonly front: number }
  | { readonly type: 'open'; readonly window: WindowFacts }
  | { readonly type: 'close' | 'raise'; readonly id: number }
  | { readonly type: 'update'; readonly id: number; readonly changes: object }
  | { readonly type: 'append'; readonly id: number; readonly key: string; readonly items: readonly unknown[] }
  | { readonly type: 'stream'; readonly id: number; readonly data: string }
  | { readonly type: 'reply'; readonly serial: number; readonly result?: unknown; readonly failure?: string };

/** What a file dialog lists. */
export interface FileList {
  readonly directory: string;
  readonly directories: readonly { readonly label: string; readonly spec: string }[];
  readonly files: readonly string[];
}

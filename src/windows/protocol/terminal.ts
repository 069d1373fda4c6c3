/** A terminal in the page, and the widgets that DECTPU puts around it. */
import type { FileList } from './messages.ts';

export type WidgetKind =
  | 'dialog'
  | 'box'
  | 'label'
  | 'button'
  | 'toggle'
  | 'text'
  | 'list'
  | 'files'
  | 'bar'
  | 'menu'
  | 'cascade'
  | 'separator';

export interface WidgetNode {
  readonly id: number;
  /** Counts the times that the program has changed it. */
  readonly edition: number;
  readonly kind: WidgetKind;
  readonly label: string;
  readonly isSensitive: boolean;
  readonly isSet: boolean;
  readonly isRow: boolean;
  /** A text's contents, or a file selection's filter. */
  readonly value: string;
  readonly items: readonly string[];
  /** The chosen item, from 1. */
  readonly chosen: number;
  readonly rows: number;
  readonly children: readonly WidgetNode[];
}

export const WIDGET_ACTIONS = ['activate', 'change', 'select', 'open', 'ok', 'cancel'] as const;
export type WidgetAction = (typeof WIDGET_ACTIONS)[number];

export interface TerminalState {
  /** A size that was asked for. Zero is as much as the page has room for. */
  rows: number;
  columns: number;
  isEditor: boolean;
  widgets: readonly WidgetNode[];
  /** The page copies each new one to the desktop's clipboard. */
  copied: { readonly text: string } | null;
  /** When this goes up the page answers with `clipboard`. */
  clipboardAsked: number;
}

export interface TerminalRequests {
  /** Gives what is to be shown first, in base64. */
  attach(): string;
  resize(rows: number, columns: number): void;
  type(text: string): void;
}

export interface PseudoTerminalRequests extends TerminalRequests {
  hangUp(): void;
}

export interface EditorTerminalRequests extends TerminalRequests {
  act(widget: number, action: WidgetAction, value: string): void;
  /** Null if the browser does not let it be read. */
  clipboard(text: string | null): void;
  files(filter: string): FileList;
}

/** The editor window of the debugger's Edit File. */
import type { FileList } from './messages.ts';

export interface EditorState {
  buffers: readonly { readonly id: number; readonly name: string; hasFile: boolean; isChanged: boolean }[];
  current: number;
  /** The line to go to. A new `serial` asks for that again. */
  focus: { readonly line: number; readonly serial: number };
  message: string;
}

export interface EditorRequests {
  text(buffer: number): { text: string; revision: number };
  /** False if the buffer is no longer at that revision, as when another page has changed it. */
  change(buffer: number, revision: number, from: number, to: number, text: string): boolean;
  select(buffer: number): void;
  create(): void;
  open(spec: string): void;
  /** An empty specification stands for the buffer's own file. */
  save(buffer: number, spec: string): void;
  discard(buffer: number): void;
  close(): void;
  files(filter: string): FileList;
}

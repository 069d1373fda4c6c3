/** What gdb is attached to: a process of this host, or a machine that it reaches over a connection. */
import type { FileEntry } from '../../../files/entry.ts';
import type { Status } from '../../../system/condition.ts';
import type { Gdb, Stop } from '../gdb/gdb.ts';

export interface MappedImage {
  readonly name: string;
  readonly path: string;
  readonly start: number;
  end: number;
}

export interface Target {
  readonly origin: 'started' | 'connected' | 'remote';
  /** The host's number for the process, if it is one of this host's. */
  readonly pid: number | undefined;
  /** The executable image, if it is known. */
  readonly image: FileEntry | undefined;
  /** The modules that are not named after their source files. */
  readonly moduleNames: Readonly<Record<string, string>>;
  /** The host path of a file that has the symbols in the image's stead. It is known once gdb has attached. */
  readonly symbolFile: string | undefined;
  /** Starts it afresh, if that can be done. */
  reboot?(gdb: Gdb): Promise<Stop>;
  attach(gdb: Gdb): Promise<Stop>;
  /** The executable image comes first. */
  images(): MappedImage[];
  /** Whether the processor would execute what is there. */
  isCode(address: number): boolean;
  /** Makes the running program stop. */
  interrupt(gdb: Gdb): void;
  /** Ends the program at once, without gdb's help. */
  destroy(): void;
  /** Waits for that to have happened. */
  ended(): Promise<void>;
  /** For a program that has called `_exit`, or is gone altogether. */
  status(isGone: boolean): Promise<Status>;
}

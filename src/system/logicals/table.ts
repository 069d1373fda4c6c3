import { upcase } from '../bytes.ts';
import type { PermanentFile } from '../streams.ts';

/** Access modes, from the innermost out. */
export const KERNEL = 0;
export const EXECUTIVE = 1;
export const SUPERVISOR = 2;
export const USER = 3;
export const MODE_NAMES = ['KERNEL', 'EXECUTIVE', 'SUPERVISOR', 'USER'];

export interface Equivalence {
  readonly text: string;
  readonly concealed?: boolean;
  readonly terminal?: boolean;
  /** On SYS$LOGIN_DEVICE, the top-level directory that is named after the user stands for the home folder. */
  readonly home?: { readonly userName: string; readonly names: readonly string[] };
}

export interface LogicalName {
  readonly name: string;
  readonly mode: number;
  /** More than one makes a search list. */
  readonly equivalences: readonly Equivalence[];
  readonly confine?: boolean;
  readonly noAlias?: boolean;
  /** Set on the entry that stands for a table in a directory. */
  readonly table?: { readonly parent: string };
  /** The open file behind the name, as for SYS$OUTPUT or a name given to OPEN. */
  readonly file?: PermanentFile;
}

/** The mode that a name shows. A command level's own streams take the place of the process's, but count as DCL's. */
export function accessMode({ mode, file }: LogicalName): number {
  return file?.isLevelsOwn ? Math.max(mode, SUPERVISOR) : mode;
}

/** Holds, under each upper-case name, its spellings and modes, outermost mode first. */
export class NameTable {
  protected readonly entries = new Map<string, readonly LogicalName[]>();

  constructor(
    readonly name: string,
    readonly shareable = false,
  ) {}

  get(key: string): readonly LogicalName[] | undefined {
    return this.entries.get(key);
  }

  /** Sorted by name. */
  all(): LogicalName[] {
    return [...this.entries.keys()].sort().flatMap((key) => this.get(key) ?? []);
  }

  /** Returns the name that it replaced, if any. */
  put(logical: LogicalName): LogicalName | undefined {
    const isSame = (other: LogicalName): boolean => other.name === logical.name && other.mode === logical.mode;
    const before = this.update(upcase(logical.name), (entries) =>
      entries.length === 0
        ? [logical]
        : [...entries.filter((other) => !isSame(other)), logical].sort((a, b) => b.mode - a.mode),
    );
    return before.find(isSame);
  }

  /** Removes a name from a mode and from those outside it. Returns what went. */
  remove(name: string, mode: number): LogicalName[] {
    const goes = (other: LogicalName): boolean => other.name === name && other.mode >= mode;
    if (!this.get(upcase(name))?.some(goes)) return [];
    return this.update(upcase(name), (entries) => entries.filter((other) => !goes(other))).filter(goes);
  }

  clear(): void {
    for (const { name } of this.all()) this.remove(name, KERNEL);
  }

  /** Replaces what is held under a key, and returns what was there. */
  protected update(key: string, change: (entries: readonly LogicalName[]) => LogicalName[]): readonly LogicalName[] {
    const before = this.entries.get(key) ?? [];
    this.store(key, change(before));
    return before;
  }

  store(key: string, entries: readonly LogicalName[]): void {
    if (entries.length > 0) this.entries.set(key, entries);
    else this.entries.delete(key);
  }
}

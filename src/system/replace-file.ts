import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { native } from './host.ts';

interface Replacement {
  /** Where the text is written first. Left out, it is the file's own path and `.new`. */
  readonly draft?: string;
  readonly mode?: number | undefined;
  /** Whether the text must be on the disk before it takes the name, so that a power cut leaves the old or the new. */
  readonly flush?: boolean;
  /** Runs once the text has found room on the disk, and before it counts. */
  readonly step?: (() => void) | undefined;
}

/** Gives a file new contents, all at once. The caller holds a lock that keeps others from the draft. */
export function replaceFile(path: string, text: string, options: Replacement = {}): void {
  const { mode, flush = false, step } = options;
  const draft = native(options.draft ?? `${path}.new`);
  // A draft that a kill has left may have another mode, and a symbolic link must not be followed.
  rmSync(draft, { force: true });
  try {
    writeFileSync(draft, text, { encoding: 'latin1', flag: 'wx', mode, flush });
    step?.();
    renameSync(draft, native(path));
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Makes a folder's new names last. */
export function syncFolder(folder: string): void {
  const descriptor = openSync(native(folder), 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

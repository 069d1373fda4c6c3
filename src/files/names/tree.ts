/** A whole tree of host files, by fast-glob. It is slow to load, so nothing that start-up loads imports this. */
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import glob from 'fast-glob';
import { native, startFolder } from '../../system/host.ts';

/** Left to itself fast-glob reads names as UTF-8, and gives a name that is not as one that no file has. */
function readFolder(path: string, options?: object): unknown[] {
  return readdirSync(native(path), { ...options, encoding: 'latin1' });
}

/**
 * The paths below a folder, relative to it and in no order. A folder's ends in a slash. Hidden names and folders that
 * cannot be read are left out, and links are not followed.
 */
export function pathsBelow(folder: string): string[] {
  // `**` alone would pass over a name with a line feed in it.
  return glob.sync('**/*', {
    cwd: resolve(startFolder(), folder),
    fs: { readdirSync: readFolder as glob.FileSystemAdapter['readdirSync'] },
    followSymbolicLinks: false,
    suppressErrors: true,
    onlyFiles: false,
    markDirectories: true,
  });
}

/** When targets were last changed. */
import type { FileEntry } from '../../files/entry.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { toHostTime } from '../../system/time.ts';
import { attempt, readBytes } from '../../utility/whole-files.ts';
import { type Contents, decodeContents } from '../library/contents.ts';
import type { Target } from './description.ts';

/** An object library keeps whole seconds. */
const INSERTION_GRAIN = 1000;

export class Revisions {
  private readonly libraries = new Map<string, Contents | undefined>();

  constructor(private readonly process: Process) {}

  /** A host time stamp, which is finer than a VMS time. Undefined if there is no such file or module. */
  of({ file, module, isPhony }: Target): number | undefined {
    const entry = isPhony ? undefined : this.find(file);
    const revised = entry && attempt(() => entry.status.mtimeMs);
    if (!entry || revised === undefined || module === undefined) return revised;
    const inserted = this.library(entry)?.modules.get(upcase(module))?.inserted;
    return inserted === undefined ? undefined : Math.min(toHostTime(inserted) + INSERTION_GRAIN, revised);
  }

  find(file: string): FileEntry | undefined {
    return attempt(() => this.process.files.parse(file).first());
  }

  /** Each library is read once: a module that the build replaces is not asked about again. */
  private library(entry: FileEntry): Contents | undefined {
    if (!this.libraries.has(entry.path))
      this.libraries.set(
        entry.path,
        attempt(() => decodeContents(readBytes(entry), entry)),
      );
    return this.libraries.get(entry.path);
  }
}

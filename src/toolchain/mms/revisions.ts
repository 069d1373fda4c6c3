/** When targets were last changed. */
import type { FileEntry } from '../../files/entry.ts';
import { fileStatus } from '../../files/status.ts';
import type { Process } from '../../process/process.ts';
import { upcase } from '../../system/bytes.ts';
import { toHostTime } from '../../system/time.ts';
import { attempt, readBytes } from '../../utility/whole-files.ts';
import { type Contents, decodeContents } from '../library/contents.ts';
import type { Target } from './description.ts';

/** An object library keeps whole seconds. */
const INSERTION_GRAIN = 1000;
const PLAIN_FILE = /^(\[[\w$.-]*\])?([\w$-]+\.[\w$-]+)$/;

export class Revisions {
  private readonly folders = new Map<string, string>();
  private readonly libraries = new Map<string, Contents | undefined>();

  constructor(private readonly process: Process) {}

  /** A host time stamp, which is finer than a VMS time. Undefined if there is no such file or module. */
  of({ file, module, isPhony }: Target): number | undefined {
    const plain = isPhony || module !== undefined ? undefined : this.ofPlainFile(file);
    if (plain !== undefined) return plain;
    const entry = isPhony ? undefined : this.find(file);
    const revised = entry && attempt(() => entry.status.mtimeMs);
    if (!entry || revised === undefined || module === undefined) return revised;
    const inserted = this.library(entry)?.modules.get(upcase(module))?.inserted;
    return inserted === undefined ? undefined : Math.min(toHostTime(inserted) + INSERTION_GRAIN, revised);
  }

  find(file: string): FileEntry | undefined {
    return attempt(() => this.process.files.parse(file).first());
  }

  /** A full search for each of thousands of names would take most of a build that has nothing to do. */
  private ofPlainFile(file: string): number | undefined {
    const [, place = '', name] = PLAIN_FILE.exec(file) ?? [];
    const folder = name && (this.folders.get(place) ?? this.folderOf(place));
    const status = folder
      ? (fileStatus(`${folder}/${name.toLowerCase()}`) ?? fileStatus(`${folder}/${name}`))
      : undefined;
    return status?.isFile() ? status.mtimeMs : undefined;
  }

  /** Only a directory with no device is kept, since an action may change what a logical name means. */
  private folderOf(place: string): string | undefined {
    const name = attempt(() => this.process.files.parse(place));
    const path = name?.elements.length === 1 ? attempt(() => name.folder().path) : undefined;
    if (path !== undefined) this.folders.set(place, path);
    return path;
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

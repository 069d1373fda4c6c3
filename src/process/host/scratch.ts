import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { fileStatus, isWritable } from '../../files/status.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import { environment, native } from '../../system/host.ts';
import { explainFailure } from '../streams/streams.ts';

/** TMPDIR, if it can serve. Its name goes into include lines and search paths, which have no escapes. */
export function temporaryFolder(): string {
  const wanted = environment('TMPDIR') ?? '';
  return /^\/[\w./+-]*$/.test(wanted) && fileStatus(wanted)?.isDirectory() && isWritable(wanted) ? wanted : '/tmp';
}

/** A private folder for the host's tools, which lasts as long as one command. */
export class Scratch {
  readonly folder: string;
  private readonly parent = temporaryFolder();
  private count = 0;

  private constructor() {
    this.folder = this.writing(() => mkdtempSync(`${this.parent}/dcl-`));
  }

  static async use<Result>(work: (scratch: Scratch) => Promise<Result>): Promise<Result> {
    const scratch = new Scratch();
    try {
      return await work(scratch);
    } finally {
      scratch.remove();
    }
  }

  /** A new path, with this type. */
  path(type: string): string {
    return `${this.folder}/${this.count++}.${type}`;
  }

  /** Gives the new file's path. */
  write(type: string, contents: Buffer | string): string {
    return this.writeAt(this.path(type), contents);
  }

  /** `path` lies within the folder, at any depth. */
  writeAt(path: string, contents: Buffer | string): string {
    this.writing(() => {
      if (dirname(path) !== this.folder) mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, contents, 'latin1');
    });
    return path;
  }

  /** Gives a new folder, in which each name leads to its path. */
  links(paths: ReadonlyMap<string, string>): string {
    const folder = this.path('links');
    this.writing(() => {
      mkdirSync(folder);
      for (const [name, path] of paths) symlinkSync(native(path), `${folder}/${name}`);
    });
    return folder;
  }

  private writing<Result>(step: () => Result): Result {
    return explainFailure(TOOL.WORKFILE, this.parent, step);
  }

  /** Most often it holds a few plain files, for which the general way is slow. */
  private remove(): void {
    try {
      for (const name of readdirSync(this.folder)) unlinkSync(`${this.folder}/${name}`);
      rmdirSync(this.folder);
    } catch {
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 2 });
    }
  }
}

/** The file of commands that all the shells of a DCL_HOME add to. No fault in it may get in the way of a command. */

import { closeSync, fstatSync, ftruncateSync, openSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileCondition, unlessFailing } from '../../files/host-errors.ts';
import { fileStatus } from '../../files/status.ts';
import { RecordReader } from '../../rms/reader.ts';
import { RecordWriter } from '../../rms/writer.ts';
import { makeFolders, native } from '../../system/host.ts';
import { withFolderLock } from '../../system/lock.ts';
import { replaceFile } from '../../system/replace-file.ts';

/** The first line of the file. Each line after it is a command, the oldest first. */
const VERSION_MARK = '! DCL recall 1';
/** Commands may hold passwords. */
const PRIVATE = 0o600;
/** The file is cut down when it has this many times the commands that a shell wants. */
const SLACK = 4;

export class RecallFile {
  /** Set for a file of another version, or one that cannot be read. It is left alone. */
  private isForeign = false;

  constructor(private readonly path: string) {}

  /** The last so many commands. */
  load(wanted: number): string[] {
    if (!fileStatus(this.path)) return [];
    try {
      return withFolderLock(dirname(this.path), () => {
        const { lines, count } = this.read(wanted);
        if (count > SLACK * wanted) unlessFailing(() => this.replace(lines));
        return lines;
      });
    } catch (thrown) {
      fileCondition(thrown);
      this.isForeign = true;
      return [];
    }
  }

  add(line: string): void {
    if (this.isForeign || line.includes('\n')) return;
    unlessFailing(() => {
      makeFolders(dirname(this.path));
      withFolderLock(dirname(this.path), () => this.append(line));
    });
  }

  erase(): void {
    if (!this.isForeign) rmSync(native(this.path), { force: true });
  }

  private read(wanted: number): { lines: string[]; count: number } {
    const reader = RecordReader.open(this.path);
    try {
      const lines: string[] = [];
      let count = 0;
      this.isForeign = (reader.read() ?? VERSION_MARK) !== VERSION_MARK;
      for (let line = this.isForeign ? null : reader.read(); line !== null; line = reader.read(), count++) {
        if (lines.push(line) > 2 * wanted) lines.splice(0, wanted);
      }
      return { lines: lines.slice(-wanted), count };
    } finally {
      reader.close();
    }
  }

  /** On a full disk a line is left out whole, since a part of a command is another command. */
  private append(line: string): void {
    const descriptor = openSync(native(this.path), 'a', PRIVATE);
    const { size } = fstatSync(descriptor);
    try {
      const writer = RecordWriter.append(this.path);
      writer.put(size === 0 ? `${VERSION_MARK}\n${line}` : line);
      writer.close();
    } catch (thrown) {
      ftruncateSync(descriptor, size);
      throw thrown;
    } finally {
      closeSync(descriptor);
    }
  }

  private replace(lines: readonly string[]): void {
    replaceFile(this.path, `${[VERSION_MARK, ...lines].join('\n')}\n`, { mode: PRIVATE });
  }
}

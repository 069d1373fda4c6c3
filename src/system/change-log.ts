/**
 * State that several shells share through one file: a header, and then a line of JSON for each change. Each shell
 * remembers how far it has read, and appends under a lock that the log's owner takes. A line counts once its line feed
 * is there, so a kill at any moment leaves a change either whole or absent. When most lines are out of date, the log
 * is written anew and renamed into place.
 */
import { closeSync, fdatasyncSync, fstatSync, ftruncateSync, openSync, type Stats, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { CLI } from '../generated/messages/cli.ts';
import { readAt, writeAll } from './descriptors.ts';
import { errorCode, native } from './host.ts';
import { replaceFile, syncFolder } from './replace-file.ts';

const LONGEST_HEADER = 64;

export interface LogFormat {
  /** The first line, with its line feed. */
  readonly mark: string;
  /** Whether a random number on the second line tells one writing from the next. It does so between machines too. */
  readonly isStamped: boolean;
  /** Whether a change is on the disk by the time that `write` returns. */
  readonly isDurable: boolean;
  /** The log is written anew when it has this many lines more than twice what is needed. */
  readonly slack: number;
  readonly mode?: number;
}

export interface LogReader {
  /** The log is another than was read before, and its lines follow from the first. */
  restart(): void;
  /** `number` counts the file's lines from 1. False stops the reading, and the next change overwrites that line. */
  take(line: string, number: number, isLast: boolean): boolean;
}

/** An inode's number alone may come again for a later log. */
function identityOf({ ino, birthtimeMs }: Stats): string {
  return `${ino} ${birthtimeMs}`;
}

export class ChangeLog {
  /** Which writing of the file has been read: its header if that is stamped, or else its inode. */
  private identity: string | undefined;
  private offset = 0;
  private lines = 0;

  /** `path` ends in `.log`. */
  constructor(
    readonly path: string,
    private readonly format: LogFormat,
    private readonly reader: LogReader,
  ) {}

  /** False before the first reading, and after `forget`. */
  get isKnown(): boolean {
    return this.identity !== undefined;
  }

  /** For a log without a stamp: whether the file that has this status holds nothing new. */
  hasRead(status: Stats): boolean {
    return status.size === this.offset && identityOf(status) === this.identity;
  }

  /** The next reading starts from the top. A change before then makes a new log. */
  forget(): void {
    this.identity = undefined;
  }

  /** Gives the reader what others have written. False if there is no file. */
  read(): boolean {
    let descriptor: number;
    try {
      descriptor = openSync(native(this.path), 'r');
    } catch (error) {
      if (errorCode(error) === 'ENOENT') return false;
      throw error;
    }
    try {
      this.readOn(descriptor);
      return true;
    } finally {
      closeSync(descriptor);
    }
  }

  /**
   * Call it under the lock, after reading. `snapshot` gives the lines of a new log, with this change in them, and
   * `needed` says about how many they would be.
   */
  write(change: unknown, needed: number, snapshot: () => unknown[]): void {
    if (this.isKnown && this.lines <= 2 * needed + this.format.slack) this.append(change);
    else this.rewrite(snapshot());
  }

  /** Goes by the open file's own status, since another shell may put a new log in its place at any moment. */
  private readOn(descriptor: number): void {
    const { isStamped } = this.format;
    const header = this.headerOf(descriptor);
    const status = fstatSync(descriptor);
    const identity = isStamped ? header : identityOf(status);
    if (identity !== this.identity || status.size < this.offset) {
      this.reader.restart();
      this.identity = identity;
      this.offset = header.length;
      this.lines = 0;
    }
    const text = readAt(descriptor, this.offset, status.size - this.offset).toString('latin1');
    const lines = text.split('\n').slice(0, -1);
    const headerLines = isStamped ? 2 : 1;
    for (const [index, line] of lines.entries()) {
      if (!this.reader.take(line, headerLines + this.lines + 1, index === lines.length - 1)) return;
      this.offset += line.length + 1;
      this.lines++;
    }
  }

  private headerOf(descriptor: number): string {
    const { mark, isStamped } = this.format;
    const start = readAt(descriptor, 0, LONGEST_HEADER).toString('latin1');
    const stamp = isStamped ? /^\d+\n/.exec(start.slice(mark.length))?.[0] : '';
    if (!start.startsWith(mark) || stamp === undefined) throw CLI.FORMAT.with(this.path);
    return mark + stamp;
  }

  private append(change: unknown): void {
    const line = `${JSON.stringify(change)}\n`;
    const descriptor = openSync(native(this.path), 'a');
    try {
      // A writer that was killed may have left part of a line.
      if (fstatSync(descriptor).size > this.offset) ftruncateSync(descriptor, this.offset);
      writeAll(descriptor, Buffer.from(line, 'latin1'));
      if (this.format.isDurable) fdatasyncSync(descriptor);
    } catch (error) {
      ftruncateSync(descriptor, this.offset);
      throw error;
    } finally {
      closeSync(descriptor);
    }
    this.offset += line.length;
    this.lines++;
  }

  private rewrite(lines: unknown[]): void {
    const { mark, isStamped, isDurable, mode } = this.format;
    const header = isStamped ? `${mark}${Math.floor(Math.random() * 1e15)}\n` : mark;
    const contents = header + lines.map((line) => `${JSON.stringify(line)}\n`).join('');
    replaceFile(this.path, contents, { draft: this.path.replace(/\.log$/, '.new'), mode, flush: true });
    if (isDurable) syncFolder(dirname(this.path));
    this.identity = isStamped ? header : identityOf(statSync(native(this.path)));
    this.offset = contents.length;
    this.lines = lines.length;
  }
}

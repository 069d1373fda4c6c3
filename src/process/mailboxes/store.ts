/**
 * Mailboxes as the shells of one DCL_HOME share them: a file for each, which is read and written whole under its lock.
 * A mailbox's buffer quota keeps that file small. docs/formats.md describes it.
 */
import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import * as v from 'valibot';
import { unlessFailing } from '../../files/host-errors.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { bootTime } from '../../system/facts/machine.ts';
import { host, makeFolders, native, stateFolder } from '../../system/host.ts';
import { isAlive } from '../../system/host-tree.ts';
import { lazy } from '../../system/lazy.ts';
import { withFileLock, withFolderLock } from '../../system/lock.ts';
import { parseStored } from '../../system/stored-json.ts';

const MARK = 'dcl mailbox 1\n';
const HIGHEST_UNIT = 9999;
const FIRST_READ = 8192;

const schema = lazy(() =>
  v.object({
    largest: v.number(),
    quota: v.number(),
    isPermanent: v.boolean(),
    serial: v.number(),
    channels: v.array(v.object({ id: v.number(), shell: v.number(), reads: v.boolean(), writes: v.boolean() })),
    messages: v.array(
      v.object({ id: v.number(), pid: v.number(), text: v.nullable(v.string()), isAwaited: v.boolean() }),
    ),
    receipts: v.array(v.object({ id: v.number(), pid: v.number() })),
    starved: v.number(),
  }),
);

export type State = v.InferOutput<ReturnType<typeof schema>>;
export type Shape = Pick<State, 'largest' | 'quota' | 'isPermanent'>;

function folder(): string {
  return `${stateFolder()}/mailboxes`;
}

function textOf(state: State): string {
  return `${MARK}${JSON.stringify(state)}\n`;
}

export function storedNames(): string[] {
  const names = unlessFailing(() => readdirSync(native(folder()))) ?? [];
  return names.filter((name) => /^MBA\d+$/.test(name)).sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
}

/** Forgets the channels of shells that were killed. */
export function dropDeadChannels(state: State): void {
  state.channels = state.channels.filter(({ shell }) => shell === host.pid || isAlive(shell));
}

export class MailboxFile {
  isDeleted = false;
  private text = '';
  private state: State | undefined;
  private buffer = Buffer.allocUnsafeSlow(FIRST_READ);

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
  ) {}

  /** No mailbox outlasts a restart of the machine. */
  static open(name: string): MailboxFile | undefined {
    const path = `${folder()}/${name}`;
    const descriptor = unlessFailing(() => openSync(native(path), 'r+'));
    if (descriptor === undefined) return undefined;
    const file = new MailboxFile(path, descriptor);
    if (fstatSync(descriptor).mtimeMs >= bootTime()) return file;
    rmSync(native(path), { force: true });
    file.close();
    return undefined;
  }

  /** The new mailbox has channel 0, so that nobody takes it for abandoned. Units are used in turn. */
  static create(shape: Shape, access: { reads: boolean; writes: boolean }): string {
    makeFolders(folder(), 0o700);
    return withFolderLock(folder(), () => {
      const counter = native(`${folder()}/last-unit`);
      const last = Number.parseInt(unlessFailing(() => readFileSync(counter, 'latin1')) ?? '', 10) || 0;
      const taken = new Set(storedNames());
      const channels = [{ id: 0, shell: host.pid, ...access }];
      for (let step = 0; step < HIGHEST_UNIT; step++) {
        const unit = ((last + step) % HIGHEST_UNIT) + 1;
        if (taken.has(`MBA${unit}`)) continue;
        const state = { ...shape, serial: 0, channels, messages: [], receipts: [], starved: 0 };
        writeFileSync(counter, `${unit}\n`);
        writeFileSync(native(`${folder()}/MBA${unit}`), textOf(state), 'latin1');
        return `MBA${unit}`;
      }
      throw SS.EXQUOTA;
    });
  }

  /** Runs `work` on the state as it is now, and stores what it leaves. A temporary mailbox goes with its last channel. */
  change<Result>(work: (state: State) => Result): Result {
    if (this.isDeleted) throw SS.NOSUCHDEV;
    return withFileLock(this.descriptor, () => {
      const state = this.read();
      this.state = undefined;
      const result = work(state);
      const text = textOf(state);
      if (state.channels.length === 0 && !state.isPermanent) this.delete();
      else if (text !== this.text) writeSync(this.descriptor, text, 0, 'latin1');
      this.text = text;
      this.state = state;
      return result;
    });
  }

  close(): void {
    this.isDeleted = true;
    closeSync(this.descriptor);
  }

  /** What follows the second line is left over from a longer state. */
  private read(): State {
    let size = readSync(this.descriptor, this.buffer, 0, this.buffer.length, 0);
    let end = this.buffer.subarray(0, size).indexOf('\n', MARK.length);
    while (end < 0 && size === this.buffer.length) {
      this.buffer = Buffer.allocUnsafeSlow(4 * size);
      size = readSync(this.descriptor, this.buffer, 0, this.buffer.length, 0);
      end = this.buffer.subarray(0, size).indexOf('\n', MARK.length);
    }
    const text = this.buffer.toString('latin1', 0, end + 1);
    if (this.state && text === this.text) return this.state;
    this.text = text;
    this.isDeleted = text === `${MARK}\n`;
    if (this.isDeleted) throw SS.NOSUCHDEV;
    const state = text.startsWith(MARK) ? parseStored(schema(), text.slice(MARK.length)) : undefined;
    if (!state) throw CLI.FORMAT.with(this.path);
    return state;
  }

  /** An empty state tells those who still have the file open. */
  private delete(): void {
    writeSync(this.descriptor, `${MARK}\n`, 0, 'latin1');
    rmSync(native(this.path), { force: true });
    this.isDeleted = true;
  }
}

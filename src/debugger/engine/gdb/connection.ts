/** A gdb of our own, and the MI protocol: a reply is matched to its request by a token. */

import { closeSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import { unlessFailing } from '../../../files/host-errors.ts';
import { parse } from '../../../generated/debugger/engine/gdb/mi.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { findTool } from '../../../process/host/tools.ts';
import { toUnicode } from '../../../system/bytes.ts';
import type { Condition } from '../../../system/condition.ts';
import { type Detached, detachProgram } from '../../../system/execa.ts';
import { host } from '../../../system/host.ts';
import { isReadable, openPipe, writeAll } from '../../../terminal/host/descriptors.ts';

export type MiValue = string | MiValue[] | MiTuple;

export interface MiTuple {
  [name: string]: MiValue | undefined;
}

export interface MiRecord {
  /** `^` is a reply, and `*` a change in whether the program runs. */
  type: string;
  token: number;
  name: string;
  results: MiTuple;
}

interface Waiter {
  resolve(results: MiTuple): void;
  reject(reason: unknown): void;
}

/** The end of a step, with no escapes in it. The grammar would take as long over it as gdb takes over the step. */
const STEPPED =
  /^\*stopped,reason="end-stepping-range",frame=\{addr="(\w+)",[^\\]*,fullname="([^"\\]*)",line="(\d+)",[^\\]*\},thread-id="(\d+)"/;

/** Undefined for gdb's prompt, and for anything else that is no record. */
export function parseRecord(line: string): MiRecord | undefined {
  const [, addr, fullname, number, thread] = STEPPED.exec(line) ?? [];
  if (addr) {
    const results = { reason: 'end-stepping-range', frame: { addr, fullname, line: number }, 'thread-id': thread };
    return { type: '*', token: 0, name: 'stopped', results };
  }
  try {
    return parse(line, {}) as MiRecord;
  } catch {
    return undefined;
  }
}

/** Text as one argument of a request. Nothing in it can end the argument or the line. */
export function quote(text: string): string {
  const octal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${text.replace(/[^ -~]|["\\]/g, octal)}"`;
}

/** No start-up files, no scripts that come with the program, no downloads, and no symbols for the host's libraries. */
const SETTINGS = ['auto-load off', 'debuginfod enabled off', 'debug-file-directory', 'confirm off', 'width 0'];

/** What a gdb that is installed outside /usr may need in order to start. */
const INHERITED = ['PATH', 'LD_LIBRARY_PATH', 'PYTHONHOME'];

/** gdb may say no more than this when a remote target has gone, and never end the request. */
const TARGET_LOST = /^(&|\d*\^error,msg=)"Remote (connection closed|communication error)/;

/** Milliseconds for which an answer is awaited without letting anything else happen. */
const PATIENCE = 2;

export class Connection {
  isLost = false;
  /** Called if gdb ends before `close`, with the cause unless a request is waiting to hear of it. */
  onLost: (unheard?: Condition) => void = () => {};
  private readonly child: Detached;
  private readonly requests: number;
  private readonly replies: number;
  private readonly buffer = Buffer.allocUnsafe(1 << 16);
  private readonly ended: Promise<void>;
  /** By token. The one without a token waits for a stop. */
  private readonly waiters = new Map<number, Waiter>();
  private hasAnswered = false;
  private loss = DEBUG.ENGINELOST;
  private lastToken = 0;
  private unfinished = '';

  constructor(script: string) {
    const settings = SETTINGS.flatMap((setting) => ['-iex', `set ${setting}`]);
    const program = findTool('gdb');
    const input = openPipe();
    const output = openPipe();
    const errors = openPipe();
    this.requests = input.writeEnd;
    this.replies = output.readEnd;
    this.child = detachProgram(toUnicode(program), ['-nx', '-q', '-i=mi3', ...settings, '-x', toUnicode(script)], {
      environment: { ...Object.fromEntries(INHERITED.map((name) => [name, host.env[name]])), LC_ALL: 'C.UTF-8' },
      descriptors: [input.readEnd, output.writeEnd, errors.writeEnd],
    });
    for (const theirs of [input.readEnd, output.writeEnd, errors.writeEnd]) closeSync(theirs);
    const socket = new Socket({ fd: this.replies, readable: true, writable: false });
    socket.on('data', (bytes: Buffer) => this.receive(bytes.toString('latin1')));
    // Past its end the descriptor is closed, and its number may soon be another file's.
    socket.on('end', () => (this.isLost = true)).on('error', () => (this.isLost = true));
    this.ended = this.child.then(() => this.lose(errors.readEnd));
  }

  /** A refusal becomes DEBUG$_ENGINE, since users are not to see gdb's words. */
  send(request: string): Promise<MiTuple> {
    const token = ++this.lastToken;
    return this.exchange(token, `${token}${request}`);
  }

  /** Sends a request that lets the program run, and gives the record of its next stop. It needs no token. */
  run(request: string): Promise<MiTuple> {
    return this.exchange(0, request);
  }

  /** gdb passes this on to a remote target. */
  interrupt(): void {
    this.child.kill('SIGINT');
  }

  async close(): Promise<void> {
    this.onLost = () => {};
    this.child.kill('SIGKILL');
    await this.ended;
  }

  /** Most answers take a fraction of a millisecond, and going round the event loop for them would double that. */
  private exchange(token: number, line: string): Promise<MiTuple> {
    if (this.isLost) return this.ended.then(() => Promise.reject(this.loss));
    const answer = new Promise<MiTuple>((resolve, reject) => this.waiters.set(token, { resolve, reject }));
    unlessFailing(() => writeAll(this.requests, `${line}\n`));
    const end = Date.now() + PATIENCE;
    while (this.waiters.has(token) && Date.now() <= end && isReadable(this.replies, PATIENCE)) {
      const size = unlessFailing(() => readSync(this.replies, this.buffer));
      if (!size) break;
      this.receive(this.buffer.toString('latin1', 0, size));
    }
    return answer;
  }

  private receive(text: string): void {
    const lines = text.split('\n');
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    for (const line of lines) {
      if (TARGET_LOST.test(line)) {
        this.loss = DEBUG.TARGETLOST;
        this.isLost = true;
        this.child.kill('SIGKILL');
        return;
      }
      const record = /^(\d+\^|\^error|\*stopped)/.test(line) ? parseRecord(line) : undefined;
      if (!record) continue;
      this.hasAnswered = true;
      const waiter = this.waiters.get(record.token);
      this.waiters.delete(record.token);
      if (record.name === 'error') waiter?.reject(DEBUG.ENGINE);
      else waiter?.resolve(record.results);
    }
  }

  private lose(errors: number): void {
    const size = isReadable(errors) ? (unlessFailing(() => readSync(errors, this.buffer)) ?? 0) : 0;
    closeSync(errors);
    // One that never answered could not start, and only its own words say why.
    const [words] = this.hasAnswered ? [] : this.buffer.toString('latin1', 0, size).trim().split('\n').slice(-1);
    if (words) this.loss = DEBUG.ENGINEFAIL.with(words);
    this.isLost = true;
    closeSync(this.requests);
    this.onLost(this.waiters.size === 0 ? this.loss : undefined);
    for (const waiter of this.waiters.values()) waiter.reject(this.loss);
  }
}

/** What Node lacks for a descriptor that is shared with other programs, and so must stay in blocking mode. */
import { closeSync, constants, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { SS } from '../../generated/messages/ss.ts';
import { errorCode, sleep } from '../../system/host.ts';
import { libc, libcAsync } from '../../system/libc.ts';

const POLL = 'int poll(void *descriptors, unsigned long count, int timeout)';
const poll = libc<[Int32Array, number, number]>(POLL);
const pollAsync = libcAsync<[Int32Array, number, number]>(POLL);
const pipe2 = libc<[Int32Array, number]>('int pipe2(void *ends, int flags)');
const eventfd = libc<[number, number]>('int eventfd(unsigned int count, int flags)');

const POLLIN = 1;
export const O_CLOEXEC = 0x80000;

/** Goes by Linux's device numbers (consoles, serial lines, pseudo-terminals), since node:tty is slow to load. */
export function isTerminal(descriptor: number): boolean {
  const status = fstatSync(descriptor);
  const major = (status.rdev >> 8) & 0xfff;
  return status.isCharacterDevice() && ((major >= 136 && major <= 143) || [4, 5, 166, 188, 204, 229].includes(major));
}

/** False under cron, systemd and CI, where there is nobody to ask. */
export function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK));
    return true;
  } catch {
    return false;
  }
}

/** Whether a read would return at once, with data or without. It waits up to so many milliseconds for that. */
export function isReadable(descriptor: number, patience = 0): boolean {
  return poll(Int32Array.of(descriptor, POLLIN), 1, patience) > 0;
}

/** Whether this is a pipe whose reader has gone. */
export function isBroken(descriptor: number): boolean {
  // With no events asked for, only an error or a hang-up is reported.
  return poll(Int32Array.of(descriptor, 0), 1, 0) > 0;
}

export function openPipe(): { readEnd: number; writeEnd: number } {
  const ends = new Int32Array(2);
  if (pipe2(ends, O_CLOEXEC) < 0) throw SS.EXQUOTA;
  return { readEnd: ends[0] as number, writeEnd: ends[1] as number };
}

export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text, 'latin1');
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
      sleep(1);
    }
  }
}

/** Tells when standard input can be read, without reading it or holding up the event loop. */
export class InputWatch {
  /** Ends the wait on the other thread. */
  private alarm: number | undefined;
  private waiting = false;
  private rung = false;
  private wanted = false;

  constructor(private readonly onReadable: () => void) {}

  /** Asks for one call, which may come early. */
  start(): void {
    this.wanted = true;
    if (this.waiting) return;
    this.waiting = true;
    this.alarm ??= eventfd(0, O_CLOEXEC);
    const alarm = this.alarm;
    void pollAsync(Int32Array.of(0, POLLIN, alarm, POLLIN), 2, -1).then(() => {
      if (this.rung) readSync(alarm, Buffer.alloc(8));
      this.waiting = this.rung = false;
      if (this.wanted) this.onReadable();
    });
  }

  stop(): void {
    this.wanted = false;
    if (!this.waiting || this.rung || this.alarm === undefined) return;
    this.rung = true;
    writeSync(this.alarm, BigUint64Array.of(1n));
  }
}

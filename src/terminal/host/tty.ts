/** The host's terminal driver behind standard input: its modes, its input queue and its foreground job. */
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { HostProcess } from '../../system/facts/host-process.ts';
import { host } from '../../system/host.ts';
import { errno, libc } from '../../system/libc.ts';
import type { Claim, Settings } from '../terminal.ts';
import { isReadable, isTerminal, writeAll } from './descriptors.ts';

const tcgetattr = libc<[number, Buffer]>('int tcgetattr(int descriptor, void *modes)');
const tcsetattr = libc<[number, number, Buffer]>('int tcsetattr(int descriptor, int when, void *modes)');
const tcgetpgrp = libc<[number]>('int tcgetpgrp(int descriptor)');
const tcsetpgrp = libc<[number, number]>('int tcsetpgrp(int descriptor, int group)');
const getpgrp = libc<[]>('int getpgrp()');
const setpgid = libc<[number, number]>('int setpgid(int process, int group)');
const kill = libc<[number, number]>('int kill(int process, int signal)');
const signal = libc<[number, number]>('intptr_t signal(int number, intptr_t handler)');
const ioctl = libc<[number, number, ArrayBufferView | null]>(
  'int ioctl(int descriptor, unsigned long request, void *data)',
);

/** Offsets in struct termios, and the bits and requests that are used, as on x86-64 and ARM. */
const FIELD = { input: 0, control: 8, local: 12, size: 64 };
const KEY = { interrupt: 17, erase: 19, endOfFile: 21, time: 22, minimum: 23, suspend: 27, endOfLine: 28 };
const INPUT = { ISTRIP: 0x20, INLCR: 0x40, IGNCR: 0x80, ICRNL: 0x100, IXON: 0x400 };
const LOCAL = { ISIG: 1, ICANON: 2, ECHO: 8, ECHOCTL: 0x200, IEXTEN: 0x8000 };
const REQUEST = { TIOCSTI: 0x5412, TIOCGWINSZ: 0x5413, FIONREAD: 0x541b };
const SIGTTOU = 22;
const SIG_IGN = 1;
const EFAULT = 14;

export const CONTROL_C = 3;
const CONTROL_T = 0x14;
const SPEEDS = [0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19_200, 38_400];
const HIGH_SPEEDS = [0, 57_600, 115_200, 230_400, 460_800];

export type Modes = Buffer;

function currentModes(): Modes {
  const modes = Buffer.alloc(FIELD.size);
  tcgetattr(0, modes);
  return modes;
}

/** What the host's driver says of standard input. All is zero or false if that is no terminal. */
export function driverFacts(): { speed: number; ttsync: boolean; backspaceDeletes: boolean } {
  const modes = currentModes();
  const control = modes.readInt32LE(FIELD.control);
  return {
    speed: (control & 0x1000 ? HIGH_SPEEDS : SPEEDS)[control & 15] ?? 0,
    ttsync: (modes.readInt32LE(FIELD.input) & INPUT.IXON) !== 0,
    backspaceDeletes: modes[KEY.erase] === 8,
  };
}

/** Whether the driver collects whole lines, as it does unless a program has asked for single keys. */
export function isLineMode(modes: Modes): boolean {
  return (modes.readInt32LE(FIELD.local) & LOCAL.ICANON) !== 0;
}

export function windowSize(descriptor: number): { rows: number; columns: number } {
  const size = new Uint16Array(4);
  ioctl(descriptor, REQUEST.TIOCGWINSZ, size);
  return { rows: size[0] || 24, columns: size[1] || 80 };
}

function changeFlags(modes: Modes, field: number, on: number, off: number): void {
  modes.writeInt32LE((modes.readInt32LE(field) | on) & ~off, field);
}

export class Tty {
  private found: Modes | undefined;
  private applied: Modes | undefined;
  private formerGroup: number | undefined;
  private screenDescriptor: number | undefined;

  /** How many looks in a row have found one byte waiting for a host program. */
  private loneLooks = 0;

  constructor(private readonly settings: Settings) {}

  get isRaw(): boolean {
    return this.applied !== undefined && this.applied.length > 0 && !isLineMode(this.applied);
  }

  get backspaceDeletes(): boolean {
    return this.settings.backspaceDeletes ?? this.original[KEY.erase] === 8;
  }

  /** Whether this program is a job of its own, rather than a step of a script or of make. */
  leadsJob(): boolean {
    return HostProcess.find(host.pid)?.leadsGroup ?? false;
  }

  /** A job in the background is stopped if it touches the terminal. */
  inForeground(): boolean {
    const group = tcgetpgrp(0);
    return group < 0 || group === getpgrp();
  }

  /** Ctrl/Y at a host program signals the whole job, which must therefore not include whatever started us. */
  becomeJob(): void {
    const group = getpgrp();
    if (group === host.pid || tcgetpgrp(0) !== group) return;
    this.formerGroup = group;
    this.joinGroup(host.pid);
  }

  /** A shell that was killed while it had the terminal could not hand it back. */
  retakeForeground(): void {
    if (!this.inForeground() && kill(-tcgetpgrp(0), 0) < 0) this.joinGroup(getpgrp());
  }

  /** The modes that a host program has left. */
  saveModes(): Modes {
    return currentModes();
  }

  /**
   * Every key comes as it is typed, unechoed. The driver is told to swap CR and LF, and `read` swaps them back: that way
   * Return is a newline in the driver's queue in every mode, and type-ahead means the same to whoever gets it.
   */
  enterRaw(): void {
    const modes = this.baseModes();
    changeFlags(modes, FIELD.input, INPUT.ICRNL | INPUT.INLCR, INPUT.IGNCR | INPUT.ISTRIP);
    changeFlags(modes, FIELD.local, 0, LOCAL.ISIG | LOCAL.ICANON | LOCAL.ECHO | LOCAL.IEXTEN);
    modes[KEY.minimum] = 1;
    modes[KEY.time] = 0;
    this.apply(modes);
  }

  /** For a host program: the modes as found, but Ctrl/Z is the end of the file and Ctrl/Y suspends. */
  programModes(claim?: Claim): Modes {
    const { echo, pasthru, interruptsPrograms, abortKey } = this.settings;
    const modes = this.baseModes();
    changeFlags(modes, FIELD.local, 0, LOCAL.ECHOCTL | (echo ? 0 : LOCAL.ECHO));
    modes[KEY.endOfFile] = 0x1a;
    modes[KEY.suspend] = 0x19;
    if (abortKey) modes[KEY.interrupt] = abortKey.charCodeAt(abortKey.length - 1) & 0x1f;
    modes[KEY.endOfLine] = CONTROL_T;
    // A program that has an AST for Ctrl/C must survive it, so that key suspends, and Ctrl/Y interrupts.
    if (claim?.wants(CONTROL_C) && !pasthru) {
      modes[KEY.interrupt] = interruptsPrograms ? 0x19 : 0;
      modes[KEY.suspend] = CONTROL_C;
    } else if (pasthru || !interruptsPrograms) {
      changeFlags(modes, FIELD.local, 0, LOCAL.ISIG);
    }
    return modes;
  }

  /**
   * Whether Ctrl/T has been pressed at a host program that is busy. Linux has no signal for it, so it is made to end a
   * line; a line of one byte that the program leaves lying is either that or a bare Return, which is put back.
   */
  takeStatusKey(): boolean {
    this.loneLooks = this.waiting() === 1 ? this.loneLooks + 1 : 0;
    if (this.loneLooks !== 3 || !isLineMode(currentModes())) return false;
    const byte = Buffer.alloc(1);
    // The program may yet take the line first, so this read must not wait.
    let descriptor: number | undefined;
    try {
      descriptor = openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
      if (readSync(descriptor, byte) === 1 && byte[0] !== CONTROL_T) this.unread(byte.toString('latin1'));
    } catch {
      return false;
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    if (byte[0] === CONTROL_T) this.loneLooks = 0;
    return byte[0] === CONTROL_T;
  }

  apply(modes: Modes): void {
    if (!this.applied?.equals(modes)) tcsetattr(0, 0, modes);
    this.applied = modes;
  }

  /** Someone else may have changed the modes. */
  distrust(): void {
    if (this.applied) this.applied = Buffer.alloc(0);
  }

  restore(): void {
    if (this.applied && this.inForeground()) tcsetattr(0, 0, this.original);
    this.applied = undefined;
  }

  leaveJob(): void {
    if (this.formerGroup !== undefined) this.joinGroup(this.formerGroup);
    this.formerGroup = undefined;
  }

  /** What has been typed, or with `oneLine` no more than up to Return. Null if the terminal is gone. */
  read(oneLine: boolean): string | null {
    if (!isReadable(0)) return '';
    const waiting = this.waiting();
    if (waiting < 0) return null;
    const bytes = Buffer.alloc(waiting);
    let length = 0;
    try {
      while (length < bytes.length && !(oneLine && bytes[length - 1] === 10)) {
        const count = readSync(0, bytes, length, oneLine ? 1 : bytes.length - length, null);
        if (count === 0) return null;
        length += count;
      }
    } catch {
      return null;
    }
    return bytes.toString('latin1', 0, length).replace(/[\r\n]/g, (end) => (end === '\r' ? '\n' : '\r'));
  }

  /** Some kernels have this turned off. One that allows it gets as far as finding that no byte was given. */
  canUnread(): boolean {
    return this.inForeground() && ioctl(0, REQUEST.TIOCSTI, null) < 0 && errno() === EFAULT;
  }

  /** Puts type-ahead back, for the next program to read. */
  unread(text: string): void {
    for (const byte of Buffer.from(text, 'latin1')) ioctl(0, REQUEST.TIOCSTI, Uint8Array.of(byte));
  }

  /** Writes to the screen, wherever standard output may lead. Returns false if the terminal is gone. */
  send(text: string): boolean {
    try {
      this.screenDescriptor ??= [1, 2].find(isTerminal) ?? openSync('/proc/self/fd/0', 'w');
      writeAll(this.screenDescriptor, text);
      return true;
    } catch {
      return false;
    }
  }

  /** Node aborts at its exit if it cannot reset a terminal, so one that has hung up is replaced by the null device. */
  dropIfGone(): void {
    for (const descriptor of [0, 1, 2]) {
      if (!isTerminal(descriptor) || tcgetattr(descriptor, Buffer.alloc(FIELD.size)) === 0) continue;
      closeSync(descriptor);
      openSync('/dev/null', 'r+');
    }
  }

  private get original(): Modes {
    this.found ??= currentModes();
    return this.found;
  }

  private baseModes(): Modes {
    const modes = Buffer.from(this.original);
    const { ttsync, backspaceDeletes } = this.settings;
    if (ttsync !== undefined) changeFlags(modes, FIELD.input, ttsync ? INPUT.IXON : 0, ttsync ? 0 : INPUT.IXON);
    if (backspaceDeletes !== undefined) modes[KEY.erase] = backspaceDeletes ? 8 : 0x7f;
    return modes;
  }

  /** How many bytes can be read; -1 if the terminal is gone. */
  private waiting(): number {
    const count = new Int32Array(1);
    return ioctl(0, REQUEST.FIONREAD, count) < 0 ? -1 : (count[0] ?? 0);
  }

  private joinGroup(group: number): void {
    const handler = signal(SIGTTOU, SIG_IGN);
    if (getpgrp() === group || setpgid(0, group) === 0) tcsetpgrp(0, group);
    signal(SIGTTOU, handler);
  }
}

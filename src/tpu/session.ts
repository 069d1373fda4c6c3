/** One run of DECTPU: everything that its built-ins work on. */

import { fileCondition } from '../files/host-errors.ts';
import { SS } from '../generated/messages/ss.ts';
import { TPU } from '../generated/messages/tpu.ts';
import type { Process } from '../process/process.ts';
import { Condition, type Status } from '../system/condition.ts';
import { MemoryWatch } from '../system/memory-watch.ts';
import type { Key } from '../terminal/keys/keys.ts';
import { TextBuffer } from '../text/buffer.ts';
import { decodeText, encodeText, toMultinational } from '../text/characters.ts';
import type { CharacterSet } from '../text/format.ts';
import { BufferSettings, EditBuffer } from './buffer/edit-buffer.ts';
import { Highlights } from './buffer/highlights.ts';
import { type Stretch, textOf } from './buffer/markers.ts';
import type { UserRoutines } from './call-user.ts';
import type { CommandLine } from './command-line.ts';
import type { Decwindows } from './decwindows/interface.ts';
import { type Executable, KeyMaps } from './keys/key-maps.ts';
import { Keyboard } from './keys/keyboard.ts';
import type { Builtin } from './language/builtin.ts';
import { compile } from './language/compiler.ts';
import { Debugging } from './language/debugging.ts';
import { Machine } from './language/machine.ts';
import type { Program } from './language/program.ts';
import { SymbolTable } from './language/symbols.ts';
import { MessageOutput } from './message-output.ts';
import { Display } from './screen/display.ts';
import { Windows } from './screen/windows.ts';
import { Settings } from './settings.ts';
import type { Subprocess } from './subprocess.ts';
import { living, type Value, Walk } from './values.ts';

/** Thrown by EXIT and QUIT. */
export class Leave {
  constructor(readonly status: Status) {}
}

/** A command that is quicker than this shows nothing until it is done. */
const PATIENCE_MILLISECONDS = 100;
/** How long a command runs before SET (TIMER) has its say. */
const TIMER_MILLISECONDS = 1000;
/** How often SLEEP looks for a key. */
const SLEEP_SLICE = 20;

export class Session {
  readonly settings = new Settings();
  readonly symbols = new SymbolTable();
  readonly keyMaps = new KeyMaps();
  readonly machine = new Machine(this);
  readonly debugging = new Debugging(this);
  readonly messages = new MessageOutput(this);
  readonly keyboard = new Keyboard(this);
  readonly windows = new Windows(this);
  readonly highlights = new Highlights(this);
  readonly memory = new MemoryWatch();
  readonly display: Display;

  buffers: EditBuffer[] = [];
  currentBuffer: EditBuffer | undefined = undefined;
  subprocesses: Subprocess[] = [];
  userRoutines: UserRoutines | undefined;
  sectionFile = '';
  /** Why each buffer, or the section, could not be written the last time that it was tried. */
  readonly failedWrites = new Map<EditBuffer | 'section', Condition>();
  /** The character set of new buffers; undefined is UTF-8. */
  characterSet: CharacterSet | undefined;
  /** Set by Ctrl/C, until a statement notices. */
  interrupted = false;
  /** The screen's size at the start, and before it last changed. */
  readonly sizes: Record<'original' | 'old' | 'new', { rows: number; columns: number }>;

  private readonly walks = new Map<unknown, Walk<unknown>>();
  private busySince = Date.now();
  private isWaiting = false;
  private cancelWait: (() => void) | undefined;

  constructor(
    readonly process: Process,
    readonly commandLine: CommandLine,
    readonly builtins: ReadonlyMap<string, Builtin>,
    readonly decwindows?: Decwindows,
  ) {
    this.display = new Display(this, decwindows?.terminal ?? (commandLine.display ? process.terminal : undefined));
    this.characterSet = commandLine.characterSet;
    const size = { rows: this.display.rows, columns: this.display.columns };
    this.sizes = { original: size, old: size, new: size };
  }

  get buffer(): EditBuffer {
    if (!this.currentBuffer) throw TPU.NOCURRENTBUF;
    return this.currentBuffer;
  }

  /** The buffer in the first of these variables that holds one. */
  bufferIn(names: readonly string[]): EditBuffer | undefined {
    return names
      .map((name) => living(this.symbols.globals.get(name)?.value ?? null))
      .find((value) => value instanceof EditBuffer);
  }

  findBuffer(name: string): EditBuffer | undefined {
    return this.buffers.find((buffer) => buffer.name === name.toUpperCase());
  }

  createBuffer(name: string, text?: EditBuffer['text'], template?: EditBuffer): EditBuffer {
    if (this.findBuffer(name)) throw TPU.DUPBUFNAME.with(name.toUpperCase());
    const settings = Object.assign(new BufferSettings(this.keyMaps.standard), template?.settings);
    const buffer = new EditBuffer(name.toUpperCase(), settings, text ?? new TextBuffer(undefined, this.characterSet));
    this.buffers.push(buffer);
    return buffer;
  }

  deleteBuffer(buffer: EditBuffer): void {
    for (const window of this.windows.showing(buffer)) this.windows.unmap(window);
    for (const subprocess of this.subprocesses) if (subprocess.buffer === buffer) subprocess.stop();
    buffer.journal?.discard();
    buffer.deleted = true;
    this.buffers = this.buffers.filter((other) => other !== buffer);
    if (this.currentBuffer === buffer) this.currentBuffer = undefined;
  }

  /** The place that GET_INFO has reached in some list. */
  walk<Item>(key: unknown): Walk<Item> {
    if (!this.walks.has(key)) this.walks.set(key, new Walk());
    return this.walks.get(key) as Walk<Item>;
  }

  /** Undefined if there is nothing but declarations. As in DECTPU, the one line of a string is line 2. */
  compile(source: string | Stretch): Program | undefined {
    return typeof source === 'string'
      ? compile(this, source, 2)
      : compile(this, textOf(source, '\n'), source.from.line + 1);
  }

  executable(source: string | Stretch | Executable): Executable {
    if (typeof source !== 'string' && !('buffer' in source)) return source;
    return this.compile(source) ?? (this.compile('RETURN') as Program);
  }

  execute(action: Executable): Promise<Value> {
    return action.type === 'PROGRAM' ? this.machine.run(action) : this.keyboard.replay(action).then(() => 0);
  }

  /** What follows an ABORT, or an error that ends a procedure. */
  noteFailure(): void {
    const { specialErrorSymbol } = this.settings;
    if (specialErrorSymbol) specialErrorSymbol.value = 0;
    this.keyboard.abortReplays();
  }

  /** The condition for what a built-in has thrown. Whatever is meant to end the program or the session is thrown on. */
  conditionOf(thrown: unknown): Condition {
    if (thrown instanceof Condition && thrown.is(SS.HANGUP)) throw thrown;
    // A pattern may be too long for a regular expression, or too deep for JavaScript's stack.
    if (thrown instanceof SyntaxError) return TPU.EXPCOMPLEX;
    if (thrown instanceof RangeError) return thrown.message.includes('stack') ? TPU.EXPCOMPLEX : TPU.GETMEM;
    // A fault of ours must not cost the user the buffers.
    if (thrown instanceof Error && !('syscall' in thrown)) return TPU.SYSERROR.because(TPU.TEXT.with(thrown.message));
    return fileCondition(thrown);
  }

  /** During a slow command, lets the rest of the world have a turn: Ctrl/C, subprocesses, the screen. */
  pause(): Promise<void> | undefined {
    const { display, settings } = this;
    const now = Date.now();
    const busyFor = now - this.busySince;
    if (busyFor < PATIENCE_MILLISECONDS) return undefined;
    if (this.memory.isExhausted(now)) this.machine.abort(TPU.GETMEM);
    const showsTimer = settings.timer && !display.timerText && busyFor > TIMER_MILLISECONDS;
    if (showsTimer) display.timerText = settings.timedMessage;
    const showsMessage = display.isStale && now - display.updatedAt > PATIENCE_MILLISECONDS;
    if (display.isOpen && (showsTimer || showsMessage)) display.update();
    return this.process.interrupts.checkpoint();
  }

  /** Ends early for a key or Ctrl/C. */
  async sleep(milliseconds: number): Promise<void> {
    const end = Date.now() + milliseconds;
    if (this.windows.current) this.display.update();
    while (Date.now() < end && !this.interrupted && !this.keyboard.hasTypeAhead) {
      await this.process.interrupts.sleep(Math.min(end - Date.now(), SLEEP_SLICE));
      if (this.display.isStale && this.display.isOpen) this.display.update();
    }
  }

  /** Ctrl/C ends the wait by throwing CONTROLC, and a timeout by throwing RMS$_TMO. */
  async waitForKey(timeout: number | undefined): Promise<Key> {
    const terminal = this.display.terminal ?? this.process.terminal;
    this.isWaiting = true;
    try {
      const key = await this.interruptibly((signal) => terminal.readKey({ signal, ...(timeout && { timeout }) }));
      if (!key) throw SS.HANGUP;
      return key;
    } finally {
      this.isWaiting = false;
      this.busySince = Date.now();
    }
  }

  /** Waits for something that both Ctrl/C and DCL's interrupts can cancel. */
  async interruptibly<Result>(start: (signal: AbortSignal) => Result | Promise<Result>): Promise<Result> {
    let stopRelaying = (): void => {};
    try {
      return await this.process.interrupts.wait((outer) => {
        const controller = new AbortController();
        const relay = (): void => controller.abort(outer.reason);
        this.cancelWait = () => controller.abort(TPU.CONTROLC);
        // The terminal may come upon a Ctrl/Y as soon as it is asked for a key, so the relay must be there first.
        outer.addEventListener('abort', relay);
        stopRelaying = () => outer.removeEventListener('abort', relay);
        return start(controller.signal);
      });
    } finally {
      stopRelaying();
      this.cancelWait = undefined;
    }
  }

  /** Waits for work that goes on by itself. */
  waitFor<Result>(work: Promise<Result>): Promise<Result> {
    if (this.display.isOpen) this.display.update();
    this.isWaiting = true;
    return this.interruptibly(
      (signal) =>
        new Promise<Result>((resolve, reject) => {
          signal.addEventListener('abort', () => reject(signal.reason));
          work.then(resolve, reject);
        }),
    ).finally(() => {
      this.isWaiting = false;
    });
  }

  controlC(): void {
    if (this.cancelWait) this.cancelWait();
    else this.interrupted = true;
  }

  /** A buffer has gained text, perhaps while a key is being waited for. */
  outputArrived(): void {
    this.display.isStale = true;
    if (this.isWaiting && this.display.isOpen)
      setImmediate(() => this.isWaiting && this.display.isStale && this.display.update());
  }

  async resized(): Promise<void> {
    const { display, sizes, settings } = this;
    sizes.old = sizes.new;
    sizes.new = { rows: display.rows, columns: display.columns };
    this.windows.arrange();
    if (settings.resizeAction) await this.execute(settings.resizeAction);
  }

  flushJournals(): void {
    for (const { journal } of this.buffers) journal?.flush();
    this.keyboard.journal?.flush();
  }

  /** While both streams are the terminal, a failure goes to standard error, as every other utility's does. */
  writeOutput(text: string, isFailure = false): void {
    const { output, error } = this.process.streams;
    const multinational = this.commandLine.characterSet === 'DEC_MCS' ? toMultinational(text) : undefined;
    (isFailure && output.isTerminal && error.isTerminal ? error : output).put(multinational ?? encodeText(text));
  }

  async readInput(prompt: string): Promise<string | null> {
    const record = await this.process.streams.input.read({ prompt: encodeText(prompt) });
    return record === null ? null : decodeText(record);
  }
}

/**
 * The program under the debugger's control. It is started by the image activator, as RUN starts any image, and waits in
 * its run-time library until gdb has attached to it. So starting a program, Ctrl/Y with DEBUG, and CONNECT differ only
 * in who started it.
 */
import { setTimeout } from 'node:timers/promises';
import type { FileEntry } from '../../files/entry.ts';
import { unlessFailing } from '../../files/host-errors.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Activation } from '../../image/activation.ts';
import { runningImages } from '../../image/activation.ts';
import { Elf } from '../../image/elf/reader.ts';
import { inspectImage } from '../../image/header.ts';
import type { Invocation } from '../../image/invocation.ts';
import type { Process } from '../../process/process.ts';
import { activate } from '../../services/activation.ts';
import { asCondition, type Condition, type Status } from '../../system/condition.ts';
import { freezeTree, isAlive, signalAll } from '../../system/host-tree.ts';
import type { RecordInput } from '../../system/streams.ts';
import { readBytes } from '../../utility/whole-files.ts';
import { Gdb, type Instruction, type Motion, type Stop } from '../gdb/gdb.ts';
import type { Frame } from '../gdb/records.ts';
import { named } from '../language/names.ts';
import type { Operand } from '../language/operand.ts';
import { type Type, VOID } from '../language/types.ts';
import { imagesOf, type MappedImage } from './images.ts';
import { Stops } from './stops.ts';
import { type Line, type Scope, SymbolTable } from './symbols.ts';

/** The most frames that are looked through for a name. */
const MAXIMUM_FRAMES = 1000;

/** A routine that the debugger has called, and that has not returned yet. */
export interface PendingCall {
  readonly result: Type;
  /** The stack pointer of what the call interrupted. */
  readonly sp: number;
}

export class Program {
  symbols = new SymbolTable([], {});
  /** After `exited` its memory can still be examined. */
  state: 'stopped' | 'exited' | 'gone' = 'stopped';
  pc = 0;
  /** Counts the times that it has been let run. */
  moves = 0;
  /** What LIB$SIGNAL or LIB$STOP has raised, until it has been reported. */
  signalled: Condition | undefined;
  readonly calls: PendingCall[] = [];
  /** Where it stops when it has ended, and when it is ready for the debugger. */
  exitAddress: number | undefined;
  readyAddress: number | undefined;
  images: MappedImage[] = [];
  readonly stops: Stops = new Stops(this);
  private source: Stop['source'];
  private globals: string[] | undefined;
  private frameCache: Promise<Frame[]> | undefined;
  private readonly listings = new Map<Scope, Promise<Instruction[]>>();

  private constructor(
    readonly gdb: Gdb,
    readonly pid: number,
    readonly activation: Activation,
    /** Its final status, if the debugger started it. */
    private readonly finished?: Promise<Status>,
  ) {}

  static async start(process: Process, image: FileEntry, invocation: Invocation, input: RecordInput): Promise<Program> {
    if (!unlessFailing(() => inspectImage(image.path).header)) throw DEBUG.NOTLINKED.with(`${image}`);
    const gdb = new Gdb();
    let release = (): void => {};
    let isWaiting = (): void => {};
    const waiting = new Promise<void>((resolve) => (isWaiting = resolve));
    const hold = (): Promise<void> => {
      isWaiting();
      return new Promise((resolve) => (release = resolve));
    };
    // The program is waiting for the shell's reply, and is stopped before it has that.
    const signal = (condition: Condition): void => {
      program.signalled = condition;
      program.interrupt();
    };
    const finished = activate(process, image, { ...invocation, supervisor: { input, hold, signal } });
    try {
      await Promise.race([waiting, finished.then(() => Promise.reject(DEBUG.NOTLINKED.with(`${image}`)))]);
    } catch (thrown) {
      await gdb.connection.close();
      throw thrown;
    }
    const [pid, activation] = [...runningImages(process)].at(-1) as [number, Activation];
    const program: Program = new Program(gdb, pid, activation, finished);
    try {
      await program.attach();
      release();
      await program.runUntilReady('go');
      return program;
    } catch (thrown) {
      await program.kill();
      throw thrown;
    }
  }

  /** Takes over an image that is running, or that Ctrl/Y has stopped. */
  static async connect(pid: number, activation: Activation): Promise<Program> {
    const program = new Program(new Gdb(), pid, activation);
    try {
      await program.attach();
      // This ends the stop that Ctrl/Y made. gdb's own goes on.
      signalAll([pid], 'SIGCONT');
      return program;
    } catch (thrown) {
      await program.gdb.connection.close();
      throw thrown;
    }
  }

  get isConnected(): boolean {
    return !this.finished;
  }

  async resume(motion: Motion): Promise<Stop> {
    this.moves++;
    const stop = await this.gdb.resume(motion);
    this.moveTo(stop.pc);
    this.source = stop.source;
    if (stop.reason === 'gone') this.state = 'gone';
    else if (stop.pc === this.exitAddress) this.state = 'exited';
    else await this.stops.arriveAt(stop.pc);
    return stop;
  }

  /** Notes that the PC or the visible thread has changed. */
  moveTo(pc: number): void {
    this.pc = pc;
    this.frameCache = undefined;
    this.source = undefined;
  }

  /** In optimized code several lines may share an address, and only gdb knows which of them a step has reached. */
  lineAt(address: number): Line | undefined {
    const line = this.symbols.lineAt(address);
    const source = address === this.pc && line?.module.isOptimized ? this.source : undefined;
    return line && source && source.number !== line.number ? { ...line, ...source, address } : line;
  }

  /** A global symbol that the image defines or uses, for names that have no debugging records. */
  async universalSymbol(wanted: string): Promise<Operand | undefined> {
    this.globals ??= new Elf(readBytes(this.activation.image.entry))
      .globals()
      .map(({ name }) => name.replace(/@.*/, ''));
    const [name] = named(this.globals, wanted, (each) => each);
    const address = name && this.state === 'stopped' ? await this.gdb.addressOf(name) : undefined;
    return address ? { type: VOID, name, address } : undefined;
  }

  /** Makes a `resume` that is under way end, with SIGSTOP. */
  interrupt(): void {
    if (this.state === 'stopped') signalAll([this.pid], 'SIGSTOP');
  }

  async runUntilReady(first: Motion): Promise<void> {
    await this.resume(first);
    while (this.state === 'stopped' && this.pc !== this.readyAddress) await this.resume('go');
  }

  /** The innermost first. Empty once the program has ended. */
  async frames(): Promise<Frame[]> {
    if (this.state !== 'stopped') return [];
    this.frameCache ??= this.gdb.frames(MAXIMUM_FRAMES);
    return this.frameCache;
  }

  /** The innermost block of a frame that is in one of the program's own modules. */
  scopeOf({ block }: Frame): Scope | undefined {
    return this.symbols.blocks.get(block ?? -1);
  }

  instructionsOf(routine: Scope): Promise<Instruction[]> {
    const listing = this.listings.get(routine) ?? this.gdb.disassemble(routine.start, routine.end);
    this.listings.set(routine, listing);
    return listing;
  }

  /** For a program that has ended. */
  async status(): Promise<Status> {
    const last = this.state === 'gone' ? await this.finished?.catch((thrown) => asCondition(thrown).status) : undefined;
    const { fault, exitValue } = this.activation;
    return fault?.condition.status ?? (exitValue || last || SS.NORMAL.status);
  }

  /** Ends the program, all that it has started, and gdb. */
  async kill(): Promise<void> {
    if (this.state !== 'gone') signalAll(freezeTree(this.pid), 'SIGKILL');
    this.state = 'gone';
    await this.gdb.connection.close();
    await this.finished?.catch(asCondition);
    while (this.isConnected && isAlive(this.pid)) await setTimeout(1);
  }

  /** Lets the program go on by itself. */
  async disconnect(): Promise<void> {
    await this.gdb.detach();
    this.state = 'gone';
    await this.gdb.connection.close();
  }

  private async attach(): Promise<void> {
    const { gdb, activation } = this;
    this.pc = (await gdb.attach(this.pid)).pc;
    gdb.connection.onLost = () => {
      // Nothing would answer the breakpoints that are left in it.
      if (this.state !== 'gone') signalAll(freezeTree(this.pid), 'SIGKILL');
      this.state = 'gone';
    };
    const images = [activation.image, ...activation.shareables.values()];
    const names = Object.assign({}, ...images.map(({ header }) => header.modules));
    this.symbols = new SymbolTable(await gdb.modules(), names);
    const [exit, ready, fortranMain] = await Promise.all(
      ['_exit', 'dcl$debug_returned', 'MAIN__'].map((name) => gdb.addressOf(name)),
    );
    this.images = imagesOf(this);
    this.exitAddress = exit;
    this.readyAddress = ready;
    if (fortranMain) this.symbols.main = this.symbols.routineAt(fortranMain) ?? this.symbols.main;
    await this.stops.add([exit, ready].filter((address) => address !== undefined));
  }
}

/** The program under the debugger's control. */

import { closeSync } from 'node:fs';
import { Elf } from '../../../image/elf/reader.ts';
import { asCondition, type Condition, type Status } from '../../../system/condition.ts';
import { readBytes } from '../../../utility/whole-files.ts';
import type { Operand } from '../expressions/operand.ts';
import { type Type, VOID } from '../expressions/types.ts';
import type { Gdb, Instruction, Motion, Stop } from '../gdb/gdb.ts';
import type { Frame } from '../gdb/records.ts';
import { LANGUAGES } from '../languages/table.ts';
import { runHolding } from './holding.ts';
import { Stops } from './stops.ts';
import { type Line, named, type Scope, SymbolTable } from './symbols.ts';
import type { MappedImage, Target } from './target.ts';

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
  /** Why it has gone, if that happened while nothing was being asked of it. */
  unheardLoss: Condition | undefined;
  pc = 0;
  /** Whether it is running at this moment. */
  isMoving = false;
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
  /** The descriptor of the heap analyzer's records, once that has been started. */
  heapRecords: number | undefined;
  /** The numbers of the threads that are on hold. */
  readonly held = new Set<number>();
  private source: Stop['source'];
  private isDisconnected = false;
  private globals: string[] | undefined;
  private frameCache: Promise<Frame[]> | undefined;
  private readonly listings = new Map<Scope, Promise<Instruction[]>>();

  constructor(
    readonly gdb: Gdb,
    readonly target: Target,
  ) {}

  async resume(motion: Motion): Promise<Stop> {
    this.moves++;
    this.isMoving = true;
    const run = (): Promise<Stop> => this.gdb.resume(motion);
    const stop = await (this.held.size > 0 ? runHolding(this.gdb, this.held, run) : run()).finally(
      () => (this.isMoving = false),
    );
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
    const { image } = this.target;
    if (!image) return undefined;
    this.globals ??= new Elf(readBytes(image)).globals().map(({ name }) => name.replace(/@.*/, ''));
    const [name] = named(this.globals, wanted, (each) => each);
    const address = name && this.state === 'stopped' ? await this.gdb.addressOf(name) : undefined;
    return address ? { type: VOID, name, address } : undefined;
  }

  /** Makes a `resume` that is under way end. */
  interrupt(): void {
    if (this.isMoving) this.target.interrupt(this.gdb);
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

  imageAt(address: number): MappedImage | undefined {
    return this.images.find(({ start, end }) => address >= start && address <= end);
  }

  /** For a program that has ended. */
  status(): Promise<Status> {
    return this.target.status(this.state === 'gone');
  }

  /** Ends the program, all that it has started, and gdb. */
  async kill(): Promise<void> {
    if (this.heapRecords !== undefined) closeSync(this.heapRecords);
    this.heapRecords = undefined;
    // Another system is left running, without the breakpoints.
    if (this.target.origin === 'remote' && !this.isMoving) await this.disconnect().catch(asCondition);
    if (this.state !== 'gone') this.target.destroy();
    this.state = 'gone';
    await this.gdb.connection.close();
    if (!this.isDisconnected) await this.target.ended();
  }

  /** Lets the program go on by itself. */
  async disconnect(): Promise<void> {
    if (this.state !== 'gone') await this.gdb.detach();
    this.state = 'gone';
    this.isDisconnected = true;
    await this.gdb.connection.close();
  }

  async attach(): Promise<void> {
    const { gdb, target } = this;
    await gdb.setUp();
    this.pc = (await target.attach(gdb)).pc;
    gdb.connection.onLost = (unheard) => {
      if (this.state === 'stopped') this.unheardLoss = unheard;
      // Nothing would answer the breakpoints that are left in it.
      if (this.state !== 'gone') target.destroy();
      this.state = 'gone';
    };
    await gdb.learnArchitecture();
    if (target.symbolFile) await gdb.loadSymbols(target.symbolFile);
    this.symbols = new SymbolTable(await gdb.modules(), target.moduleNames);
    const mainPrograms = LANGUAGES.flatMap(({ names }) => names.mainProgram ?? []);
    const [exit, ready, ...mains] = await Promise.all(
      ['_exit', 'dcl$debug_returned', ...mainPrograms].map((name) => gdb.addressOf(name)),
    );
    this.images = target.images();
    // Only the shell's own images have told their status by the time that they are there.
    this.exitAddress = target.origin === 'remote' ? undefined : exit;
    this.readyAddress = ready;
    this.symbols.main = this.symbols.routineAt(mains.find(Boolean) ?? 0) ?? this.symbols.main;
    await this.stops.add([this.exitAddress, ready].filter((address) => address !== undefined));
  }
}

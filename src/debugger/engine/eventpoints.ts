/**
 * Breakpoints, tracepoints and watchpoints. gdb only stops the program: counts, conditions and reports are ours. An
 * eventpoint on a class of instructions, such as SET BREAK/CALL, is a stop at every instruction of that class.
 */
import type { Eventpoint, EventpointKind } from './eventpoint.ts';
import { processorCanWatch } from './program/calls.ts';
import type { View } from './view.ts';

/** The processor watches so many aligned quadwords. */
const WATCH_REGISTERS = 4;

/** A register covers an aligned 1, 2, 4 or 8 bytes. */
function registersFor(address: number, size: number): number {
  let count = 0;
  for (let at = address; at < address + size && count <= WATCH_REGISTERS; count++) {
    at += [8, 4, 2].find((span) => at % span === 0 && at + span <= address + size) ?? 1;
  }
  return count;
}

export class Eventpoints {
  all: Eventpoint[] = [];
  private processorWatches: boolean | undefined;

  constructor(private readonly view: View) {}

  get active(): Eventpoint[] {
    return this.all.filter(({ isActive }) => isActive);
  }

  /** Whether the program must go a line at a time, for a watchpoint that the processor cannot keep. */
  get needsEachLine(): boolean {
    return this.all.some(({ isActive, watch }) => isActive && watch?.registers === 0);
  }

  ofKind(kind: EventpointKind): Eventpoint[] {
    return this.all.filter((point) => point.kind === kind && !point.isInitial);
  }

  async add(point: Eventpoint): Promise<void> {
    const isSame = ({ name, event, place }: Eventpoint): boolean =>
      point.watch ? name === point.name : event === point.event && place === point.place;
    const rivals = point.watch
      ? this.ofKind(point.kind)
      : this.all.filter(({ kind, watch }) => kind === point.kind && !watch);
    for (const old of rivals.filter(isSame)) await this.remove(old);
    await this.activate(point);
    this.all.push(point);
    this.announce();
  }

  async remove(point: Eventpoint): Promise<void> {
    await this.deactivate(point);
    this.all = this.all.filter((each) => each !== point);
    this.announce();
  }

  async activate(point: Eventpoint): Promise<void> {
    const program = this.view.needProgram();
    const { watch } = point;
    if (point.isActive) return;
    if (watch) {
      const { address, type } = watch.operand;
      const used = this.active.reduce((sum, each) => sum + (each.watch?.registers ?? 0), 0);
      const needed = registersFor(address, type.size);
      watch.registers = used + needed <= WATCH_REGISTERS && (await this.hasRegisters()) ? needed : 0;
      watch.bytes = await program.gdb.read(address, type.size);
      watch.number = watch.registers > 0 ? await program.gdb.setWatch(address, type.size) : undefined;
      watch.lastLook = watch.registers > 0 ? undefined : program.pc;
    }
    await program.stops.add(point.addresses);
    point.isActive = true;
    this.announce();
  }

  async deactivate(point: Eventpoint): Promise<void> {
    const program = this.view.needProgram();
    if (!point.isActive) return;
    point.isActive = false;
    this.announce();
    await program.stops.remove(point.addresses);
    if (point.watch?.number && program.state !== 'gone') await program.gdb.remove(point.watch.number);
  }

  /** What the debugger itself deposits sets off no watchpoint. */
  async refreshWatches(): Promise<void> {
    const { gdb } = this.view.needProgram();
    for (const { watch } of this.active)
      if (watch) watch.bytes = await gdb.read(watch.operand.address, watch.bytes.length);
  }

  /** The program has gone, and its stops with it. */
  forget(): void {
    this.all = [];
  }

  private announce(): void {
    this.view.emit({ kind: 'changed', what: 'eventpoints' });
  }

  /** The trial needs a program that can run, and would take the place of an exception that it is yet to get. */
  private async hasRegisters(): Promise<boolean> {
    const program = this.view.needProgram();
    if (program.state === 'stopped' && !this.view.exception) this.processorWatches ??= await processorCanWatch(program);
    return this.processorWatches === true;
  }
}

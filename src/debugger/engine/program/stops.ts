/**
 * The addresses at which gdb stops the program. Several eventpoints may need one address.
 *
 * gdb goes through all its breakpoints to add one, so one for each of 10,000 lines would take a quarter of a minute.
 * Where many are asked for, a routine gets only one, at its start, until the program comes into it.
 */

import type { Gdb } from '../gdb/gdb.ts';
import type { Scope, SymbolTable } from './symbols.ts';

const FEW = 100;

export class Stops {
  /** How many want each address. */
  private readonly wanted = new Map<number, number>();
  /** gdb's number for each that it has. */
  private readonly inserted = new Map<number, number>();
  private readonly deferred = new Map<Scope, Set<number>>();

  constructor(private readonly program: { readonly gdb: Gdb; readonly symbols: SymbolTable; readonly state: string }) {}

  async add(addresses: readonly number[]): Promise<void> {
    const { gdb, symbols } = this.program;
    const active =
      addresses.length > FEW ? new Set((await gdb.activePcs()).map((pc) => symbols.routineAt(pc))) : undefined;
    for (const address of addresses) {
      const routine = symbols.routineAt(address);
      const waits = routine && active && !active.has(routine);
      await this.insert(waits ? routine.start : address);
      if (waits) this.deferred.set(routine, (this.deferred.get(routine) ?? new Set<number>()).add(address));
      this.wanted.set(address, (this.wanted.get(address) ?? 0) + 1);
    }
  }

  async remove(addresses: readonly number[]): Promise<void> {
    for (const address of addresses) {
      const count = (this.wanted.get(address) ?? 0) - 1;
      this.wanted.set(address, count);
      if (count > 0) continue;
      this.wanted.delete(address);
      const routine = this.program.symbols.routineAt(address);
      const waiting = routine && this.deferred.get(routine);
      if (routine && waiting?.delete(address) && waiting.size === 0) await this.settle(routine);
      await this.withdraw(address);
    }
  }

  /** Each time that the program has stopped. */
  async arriveAt(pc: number): Promise<void> {
    const routine = this.program.symbols.routineAt(pc);
    if (routine && this.deferred.has(routine)) await this.settle(routine);
  }

  /** Gives a routine the stops that it has waited for, in place of the one at its start. */
  private async settle(routine: Scope): Promise<void> {
    for (const address of this.deferred.get(routine) ?? []) await this.insert(address);
    this.deferred.delete(routine);
    await this.withdraw(routine.start);
  }

  private async insert(address: number): Promise<void> {
    if (!this.inserted.has(address)) this.inserted.set(address, await this.program.gdb.setBreak(address));
  }

  /** Unless it is still needed. */
  private async withdraw(address: number): Promise<void> {
    const { gdb, symbols, state } = this.program;
    const routine = symbols.routineAt(address);
    const isEntrance = routine?.start === address && this.deferred.has(routine);
    const number = this.inserted.get(address);
    if (number === undefined || isEntrance || this.wanted.has(address)) return;
    this.inserted.delete(address);
    if (state !== 'gone') await gdb.remove(number);
  }
}

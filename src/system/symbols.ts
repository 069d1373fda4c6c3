/**
 * Local and global symbols. All definitions of one name live in one cell, so that compiled code finds a symbol
 * without a look-up: while `cell.level` is the current depth, `cell.value` is the answer.
 */
import { CLI } from '../generated/messages/cli.ts';
import type { Value } from './values.ts';

export type SymbolTable = 'local' | 'global';

export interface SymbolDefinition {
  readonly name: string;
  readonly value: Value;
  readonly table: SymbolTable;
  /** The length of the shortest abbreviation: 2 for `HO*ME`. */
  readonly shortest: number;
}

/** What SET SYMBOL/SCOPE lets a command level see. */
export interface SymbolScope {
  local: boolean;
  global: boolean;
}

/** The level of a cell that has no local definition, and the level that stands for the global table. */
const NOWHERE = -1;
const GLOBAL = -2;
const MAXIMUM_NAME = 255;
const MAXIMUM_SYMBOLS = 1_000_000;

interface Binding {
  level: number;
  value: Value;
  shortest: number;
  /** Its place among the cells of its level. */
  slot: number;
  outer: Binding | undefined;
}

export class Cell implements Binding {
  /** The innermost local definition; `outer` leads to those that it hides. */
  level = NOWHERE;
  value: Value = '';
  shortest = 0;
  slot = 0;
  outer: Binding | undefined = undefined;
  global: Binding | undefined = undefined;
  /** Cells of longer names that have been defined with an asterisk at or before the end of this one. */
  abbreviates: Cell[] | undefined = undefined;
  /** The value of a reserved symbol such as $STATUS. */
  computed: (() => Value) | undefined = undefined;
  /** False while no symbol has ever gone by this name: the quick way to tell that a verb is not a symbol. */
  used = false;
  /** Compiled code holds this cell, so it must stay in the table when its symbols are gone. */
  pinned = false;

  constructor(readonly name: string) {}
}

interface Level {
  readonly cells: Cell[];
  readonly general: SymbolScope;
  readonly verb: SymbolScope;
}

/** Names are in upper case throughout. */
export class Symbols {
  depth = 0;
  private readonly cells = new Map<string, Cell>();
  /** By depth. One that has been left stays, for the next call to use. */
  private readonly levels = [newLevel()];
  private level = this.levels[0] as Level;
  private loan: { readonly lender: Symbols; readonly taken: Set<string> } | undefined;

  /** The scope for a command's first word, or for all other uses. It may be changed in place. */
  scope(use: 'general' | 'verb'): SymbolScope {
    return this.level[use];
  }

  /** Starts a level whose first symbols are `parameters`. Those without a value are empty strings. */
  enterLevel(parameters: readonly Cell[] = [], values: readonly Value[] = []): void {
    const { general, verb } = this.level;
    this.depth++;
    if (this.depth === this.levels.length) this.levels.push(newLevel());
    const level = this.levels[this.depth] as Level;
    this.level = level;
    // NOGLOBAL passes to inner levels. NOLOCAL does too, but there it hides only what it hid here.
    level.general.global = general.global;
    level.verb.global = verb.global;
    level.general.local = true;
    level.verb.local = true;
    for (let index = 0; index < parameters.length; index++) {
      const cell = parameters[index] as Cell;
      this.bindLocal(cell).value = index < values.length ? (values[index] as Value) : '';
      cell.used = true;
    }
  }

  leaveLevel(): void {
    const { cells } = this.level;
    while (cells.length > 0) this.unbindLocal(cells.pop() as Cell);
    this.depth--;
    this.level = this.levels[this.depth] as Level;
  }

  /**
   * Starts a subprocess with its owner's symbols: the local ones of every level in sight become those of level 0. Each
   * is copied when it is first wanted, so `settle` must be called before the owner runs another command.
   */
  borrow(lender: Symbols): void {
    this.loan = { lender, taken: new Set() };
    for (const cell of [...this.cells.values()]) this.takeOver(cell.name);
  }

  /** Copies all that is still only borrowed. */
  settle(): void {
    if (!this.loan) return;
    this.loan.lender.settle();
    for (const name of this.loan.lender.cells.keys()) this.known(name);
    this.loan = undefined;
  }

  /** The cell for a name, to be kept by compiled code. */
  pin(name: string): Cell {
    const cell = this.cell(name);
    cell.pinned = true;
    return cell;
  }

  get(name: string, use: 'general' | 'verb' = 'general'): Value | undefined {
    const cell = this.known(name);
    return cell && this.read(cell, use);
  }

  read(cell: Cell, use: 'general' | 'verb' = 'general'): Value | undefined {
    if (cell.level === this.depth) return cell.value;
    if (cell.level === NOWHERE && cell.global && !cell.abbreviates && this.level[use].global) return cell.global.value;
    return this.locate(cell, undefined, use)?.value;
  }

  /** `shortest` is the number of characters before the asterisk, if the name had one. */
  set(name: string, value: Value, table: SymbolTable = 'local', shortest = 0): void {
    this.write(this.cell(name), value, table, shortest);
  }

  write(cell: Cell, value: Value, table: SymbolTable, shortest = 0): void {
    if (table === 'global' && !this.level.general.global) throw CLI.GBLNDF;
    const level = table === 'global' ? GLOBAL : this.depth;
    const abbreviated = cell.abbreviates && this.abbreviatedBy(cell, level);
    if (abbreviated && shortest === 0) {
      abbreviated.value = value;
      return;
    }
    if (shortest > 0) this.claimAbbreviations(cell, level, shortest);
    const binding = table === 'global' ? this.bindGlobal(cell) : this.bindLocal(cell);
    binding.value = value;
    if (shortest > 0) binding.shortest = shortest;
    cell.used = true;
  }

  /** Makes a global symbol whose value is worked out at each use. */
  reserve(name: string, computed: () => Value): void {
    Object.assign(this.pin(name), { computed, used: true });
  }

  /** The definition that a name reaches: in either table, or in the one given (for local, at this level only). */
  find(name: string, table?: SymbolTable): SymbolDefinition | undefined {
    const cell = this.known(name);
    const binding = cell && this.locate(cell, table, 'general');
    if (!binding) return undefined;
    const owner = cell.abbreviates?.find((longer) => bindingAt(longer, binding.level) === binding) ?? cell;
    return describe(owner, binding);
  }

  /** The global symbols, or the local ones of this level, or all local ones in sight; sorted by name. */
  list(which: SymbolTable | 'visible'): SymbolDefinition[] {
    this.settle();
    const found: SymbolDefinition[] = [];
    const lowest = which === 'visible' ? this.lowestVisible('general') : this.depth;
    for (const cell of this.cells.values()) {
      const binding = which === 'global' ? globalOf(cell) : cell.level >= lowest ? cell : undefined;
      if (binding) found.push(describe(cell, binding));
    }
    return found.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  /** Returns the definition that went, if there was one. */
  delete(name: string, table: SymbolTable): SymbolDefinition | undefined {
    const definition = this.find(name, table);
    if (!definition) return undefined;
    const cell = this.cell(definition.name);
    if (table === 'global' && cell.computed) throw CLI.PERMSYM;
    this.unbind(cell, table === 'global' ? GLOBAL : this.depth);
    return definition;
  }

  isReserved(name: string): boolean {
    return this.cells.get(name)?.computed !== undefined;
  }

  private known(name: string): Cell | undefined {
    return this.cells.get(name) ?? (this.loan && this.takeOver(name));
  }

  private takeOver(name: string): Cell | undefined {
    if (!this.loan || this.loan.taken.has(name) || name === '$RESTART') return undefined;
    const { lender, taken } = this.loan;
    const original = lender.known(name);
    if (!original || original.computed) return undefined;
    taken.add(name);
    const cell = this.cell(name);
    if (original.global) cell.global = { ...original.global };
    if (original.level >= lender.lowestVisible('general')) {
      const { value, shortest } = original;
      const outermost = this.levels[0] as Level;
      Object.assign(cell, { level: 0, value, shortest, slot: outermost.cells.push(cell) - 1 });
    }
    cell.used = original.used;
    cell.pinned ||= original.abbreviates !== undefined;
    cell.abbreviates = original.abbreviates?.map((longer) => this.pin(longer.name));
    return cell;
  }

  private cell(name: string): Cell {
    let cell = this.known(name);
    if (!cell) {
      if (name.length > MAXIMUM_NAME) throw CLI.SYMLNG;
      if (this.cells.size >= MAXIMUM_SYMBOLS) throw CLI.SYMOVF;
      cell = new Cell(name);
      this.cells.set(name, cell);
    }
    return cell;
  }

  private locate(cell: Cell, table: SymbolTable | undefined, use: 'general' | 'verb'): Binding | undefined {
    if (table !== 'global' && (cell.level !== NOWHERE || cell.abbreviates)) {
      const lowest = table === 'local' ? this.depth : this.lowestVisible(use);
      for (let level = this.depth; level >= lowest; level--) {
        const binding = cell.level === level ? cell : cell.abbreviates && this.abbreviatedBy(cell, level);
        if (binding) return binding;
      }
    }
    if (table === 'local' || !(this.level[use].global || cell.computed)) return undefined;
    return globalOf(cell) ?? this.abbreviatedBy(cell, GLOBAL);
  }

  private lowestVisible(use: 'general' | 'verb'): number {
    let level = this.depth;
    while (level > 0 && this.levels[level]?.[use].local) level--;
    return level;
  }

  private abbreviatedBy(cell: Cell, level: number): Binding | undefined {
    for (const longer of cell.abbreviates ?? []) {
      const binding = bindingAt(longer, level);
      if (binding && binding.shortest > 0 && binding.shortest <= cell.name.length) return binding;
    }
    return undefined;
  }

  /** A new `DIR*ECTORY` replaces a `DIR` or a `DIRE*CT` in its table, and cannot stand beside a `DIR*TY`. */
  private claimAbbreviations(cell: Cell, level: number, shortest: number): void {
    const prefixes: Cell[] = [];
    for (let length = shortest; length <= cell.name.length; length++)
      prefixes.push(this.pin(cell.name.slice(0, length)));
    const rivals = prefixes.flatMap((prefix) =>
      (prefix.abbreviates ?? []).filter((rival) => {
        const rivalShortest = (rival !== cell && bindingAt(rival, level)?.shortest) || Number.POSITIVE_INFINITY;
        return rivalShortest <= prefix.name.length;
      }),
    );
    if (rivals.some(({ name }) => !name.startsWith(cell.name) && !cell.name.startsWith(name))) throw CLI.ABSYMD;
    for (const replaced of [...rivals, ...prefixes]) if (replaced !== cell) this.unbind(replaced, level);
    for (const prefix of prefixes.slice(0, -1)) {
      prefix.abbreviates = [...new Set(prefix.abbreviates).add(cell)];
      prefix.used = true;
    }
  }

  private bindGlobal(cell: Cell): Binding {
    cell.global ??= { level: GLOBAL, value: '', shortest: 0, slot: 0, outer: undefined };
    return cell.global;
  }

  private bindLocal(cell: Cell): Binding {
    if (cell.level === this.depth) return cell;
    const { level, value, shortest, slot, outer } = cell;
    if (level !== NOWHERE) cell.outer = { level, value, shortest, slot, outer };
    cell.level = this.depth;
    cell.shortest = 0;
    cell.slot = this.level.cells.push(cell) - 1;
    return cell;
  }

  private unbind(cell: Cell, level: number): void {
    if (level === GLOBAL) {
      cell.global = undefined;
      this.release(cell);
    } else if (cell.level === this.depth) {
      const { cells } = this.level;
      const last = cells.pop() as Cell;
      last.slot = cell.slot;
      if (last !== cell) cells[last.slot] = last;
      this.unbindLocal(cell);
    }
  }

  private unbindLocal(cell: Cell): void {
    const { outer } = cell;
    cell.level = outer?.level ?? NOWHERE;
    cell.value = outer?.value ?? '';
    cell.shortest = outer?.shortest ?? 0;
    cell.slot = outer?.slot ?? 0;
    cell.outer = outer?.outer;
    this.release(cell);
  }

  private release(cell: Cell): void {
    if (!cell.pinned && cell.level === NOWHERE && !cell.global) this.cells.delete(cell.name);
  }
}

function newLevel(): Level {
  return { cells: [], general: { local: true, global: true }, verb: { local: true, global: true } };
}

function globalOf(cell: Cell): Binding | undefined {
  return cell.computed
    ? { level: GLOBAL, value: cell.computed(), shortest: 0, slot: 0, outer: undefined }
    : cell.global;
}

function bindingAt(cell: Cell, level: number): Binding | undefined {
  if (level === GLOBAL) return cell.global;
  let binding: Binding | undefined = cell;
  while (binding && binding.level > level) binding = binding.outer;
  return binding?.level === level ? binding : undefined;
}

function describe({ name }: Cell, { level, value, shortest }: Binding): SymbolDefinition {
  return { name, value, table: level === GLOBAL ? 'global' : 'local', shortest: shortest || name.length };
}

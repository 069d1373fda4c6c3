/** The program's modules, routines, blocks and lines, and the path names that the debugger gives them. */

import { moduleNameOf } from '../../../image/module.ts';
import { upcase } from '../../../system/bytes.ts';
import type { ModuleRecord, SymbolRecord } from '../gdb/records.ts';
import type { Language } from '../languages/language.ts';
import { languageOf } from '../languages/table.ts';

export interface Line {
  readonly address: number;
  readonly number: number;
  readonly file: string;
  readonly module: Module;
}

export interface ProgramSymbol extends SymbolRecord {
  /** As it is shown: Fortran's names are in upper case. */
  readonly shown: string;
  readonly scope: Scope;
}

/** A module, a routine, or a block within one. */
export class Scope {
  readonly children: Scope[] = [];
  symbols: ProgramSymbol[] = [];
  /** In a routine, the first address at which its arguments can be examined. */
  body = 0;

  constructor(
    readonly kind: 'module' | 'routine' | 'block',
    readonly name: string,
    readonly parent: Scope | undefined,
    readonly start = 0,
    readonly end = 0,
  ) {}

  get module(): Module {
    return (this.parent?.module ?? this) as Module;
  }

  get routine(): Scope | undefined {
    return this.kind === 'routine' ? this : this.parent?.routine;
  }

  get path(): string {
    const outer = this.kind === 'routine' ? this.module : this.parent;
    if (!outer) return this.name;
    return outer.name === this.name && this.module.language.names.mergesPaths
      ? outer.path
      : `${outer.path}\\${this.name}`;
  }

  /** Itself, and all that are within it. */
  get family(): Scope[] {
    return [this, ...this.children.flatMap((child) => child.family)];
  }
}

export class Module extends Scope {
  lines: Line[] = [];
  readonly language: Language;

  constructor(
    name: string,
    readonly record: ModuleRecord,
  ) {
    super('module', name, undefined);
    this.language = languageOf(record.producer, this.file);
  }

  get isOptimized(): boolean {
    return !/ -O0\b/.test(this.record.producer);
  }

  get file(): string {
    return this.record.files[0] ?? '';
  }
}

export function pathOf({ kind, scope, shown }: ProgramSymbol): string {
  return kind === 'routine' && scope.module.language.names.mergesPaths && shown === scope.name
    ? shown
    : `${scope.path}\\${shown}`;
}

/** An offset in a symbolic address. */
export function offsetText(offset: number, radix: number): string {
  const digits = offset.toString(radix).toUpperCase();
  return offset === 0 ? '' : `+${digits.replace(/^[A-F]/, '0$&')}`;
}

/** The index of the last item that is not above an address, or -1. */
function lastUpTo<Item>(items: readonly Item[], address: number, addressOf: (item: Item) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (addressOf(items[middle] as Item) <= address) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class SymbolTable {
  readonly modules: Module[] = [];
  /** By the numbers that frames give. */
  readonly blocks = new Map<number, Scope>();
  /** Those with code of their own, by address. */
  readonly routines: Scope[] = [];
  main: Scope | undefined;
  private readonly lines: Line[];

  /** `names` has the modules that are not named after their source files. */
  constructor(records: readonly ModuleRecord[], names: Readonly<Record<string, string>>) {
    for (const record of records) {
      const source = moduleNameOf(record.files[0] ?? '');
      this.add(new Module(Object.hasOwn(names, source) ? (names[source] as string) : source, record));
    }
    this.modules.sort((a, b) => (a.name < b.name ? -1 : 1));
    this.routines.sort((a, b) => a.start - b.start);
    this.lines = this.modules.flatMap(({ lines }) => lines).sort((a, b) => a.address - b.address);
  }

  routineAt(address: number): Scope | undefined {
    const routine = this.routines[lastUpTo(this.routines, address, ({ start }) => start)];
    return routine && address < routine.end ? routine : undefined;
  }

  /** The line that an address is in, from where that line's code begins. */
  lineAt(address: number): Line | undefined {
    const routine = this.routineAt(address);
    if (!routine) return undefined;
    const line = this.lines[lastUpTo(this.lines, address, (each) => each.address)];
    return line && line.address >= routine.start ? line : undefined;
  }

  /** Where each line of each routine begins, apart from the code that starts the routines. */
  get lineAddresses(): number[] {
    const starts = this.lines.map(({ address }) => Math.max(address, this.routineAt(address)?.body ?? Infinity));
    return [...new Set(starts.filter(Number.isFinite))];
  }

  /** The static variable that an address is in. */
  dataAt(address: number): ProgramSymbol | undefined {
    const covers = ({ kind, address: start = 0, size = 0 }: ProgramSymbol): boolean =>
      kind === 'data' && start > 0 && address >= start && address < start + size;
    return this.modules.flatMap(({ family }) => family.flatMap(({ symbols }) => symbols.filter(covers)))[0];
  }

  private add(module: Module): void {
    const { record } = module;
    const { names, code } = module.language;
    const shown = (name: string): string => (name === names.mainProgram ? module.name : names.shown(name));
    const adopt = (scope: Scope, symbols: readonly SymbolRecord[]): void => {
      const own = symbols.filter(({ name }) => !/^(__(func|PRETTY_FUNCTION)__|_[a-z]\w*\.\d+)$/.test(name));
      const written = own.filter(({ name }) => !names.generated?.test(name));
      scope.symbols = written.map((symbol) => ({ ...symbol, scope, shown: shown(symbol.name) }));
    };
    const entries = record.lines
      .map(([address, number, file]) => ({ address, number, file: record.files[file] ?? '', module }))
      .sort((a, b) => a.address - b.address);
    const isAdded = (name: string | null): boolean => name === names.addedRoutine;
    adopt(
      module,
      record.symbols.filter(({ name }) => !isAdded(name)),
    );
    const starts = new Set(record.blocks.filter(({ parent }) => parent === null).map(({ start }) => start));
    for (const symbol of record.symbols) if (symbol.kind === 'routine' && symbol.address) starts.add(symbol.address);
    for (const { number, parent, start, end, routine, symbols } of record.blocks) {
      const outer = parent === null ? module : this.blocks.get(parent);
      if (!outer || isAdded(routine)) continue;
      if (names.generated && !routine) {
        this.blocks.set(number, outer);
        continue;
      }
      const first = lastUpTo(entries, start, ({ address }) => address);
      const name = routine ? shown(routine) : `%LINE ${entries[first]?.number}`;
      const scope = new Scope(routine ? 'routine' : 'block', name, outer, start, end);
      adopt(scope, symbols);
      outer.children.push(scope);
      this.blocks.set(number, scope);
      scope.body = bodyOf(scope, entries, first);
      if (routine && code.hasStrayLines && !module.isOptimized) mendHeadings(scope, entries, first);
      if (routine && starts.has(start) && start !== outer.start) this.routines.push(scope);
      if (routine === 'main' && !this.main) this.main = scope;
    }
    module.lines = entries.filter(
      (line, index) => line.number !== entries[index - 1]?.number || starts.has(line.address),
    );
    this.modules.push(module);
  }
}

/**
 * Unoptimized code stores its arguments first. Fortran's then works out the bounds of its arrays, in code that gfortran
 * gives to the routine's first and last lines.
 */
function bodyOf({ start, end, module }: Scope, entries: readonly Line[], first: number): number {
  if (module.isOptimized) return start;
  const own = entries.slice(first, lastUpTo(entries, end - 1, ({ address }) => address) + 1);
  const isStatement = ({ number }: Line): boolean => number !== own[0]?.number && number !== own.at(-1)?.number;
  return ((module.language.code.hasStrayLines && own.find(isStatement)) || own[1])?.address ?? start;
}

/**
 * gfortran gives the code that fetches from a common block to the line of the SUBROUTINE statement, to which a step
 * would go back. It belongs to the line after it.
 */
function mendHeadings({ body, end }: Scope, entries: Line[], first: number): void {
  const heading = entries[first]?.number;
  for (let at = lastUpTo(entries, end - 1, ({ address }) => address) - 1; at > first; at--) {
    const line = entries[at] as Line;
    const next = entries[at + 1] as Line;
    if (line.number === heading && line.address > body) entries[at] = { ...next, address: line.address };
  }
}

/** Case matters only between names that differ in nothing else. */
export function named<Item>(items: readonly Item[], name: string, nameOf: (item: Item) => string): Item[] {
  const exact = items.filter((item) => nameOf(item) === name);
  return exact.length > 0 ? exact : items.filter((item) => upcase(nameOf(item)) === upcase(name));
}

/**
 * A process's view of the logical name tables.
 *
 * Tables are themselves found by logical names, held in two directories. To translate SYS$LOGIN, the table name
 * LNM$FILE_DEV is translated first: it is a search list of LNM$PROCESS, LNM$JOB, LNM$GROUP and LNM$SYSTEM, each of
 * which leads to a table. Those tables are searched in that order, and in each the outermost access mode wins.
 */

import { SS } from '../../generated/messages/ss.ts';
import { hex, upcase } from '../bytes.ts';
import { host } from '../host.ts';
import type { SharedStore } from './shared-store.ts';
import { KERNEL, type LogicalName, NameTable, SUPERVISOR, USER } from './table.ts';

export const FILE_DEV = 'LNM$FILE_DEV';
export const DCL_LOGICAL = 'LNM$DCL_LOGICAL';
export const DIRECTORIES = 'LNM$DIRECTORIES';
export const PROCESS_DIRECTORY = 'LNM$PROCESS_DIRECTORY';
export const SYSTEM_DIRECTORY = 'LNM$SYSTEM_DIRECTORY';
export const SYSTEM_TABLE = 'LNM$SYSTEM_TABLE';

/** VMS gives up on a translation after this many steps. */
export const MAXIMUM_DEPTH = 10;
const MAXIMUM_LENGTH = 255;
const MAXIMUM_EQUIVALENCES = 128;

const GROUP_TABLE = `LNM$GROUP_${(host.getgid?.() ?? 0).toString(8).padStart(6, '0')}`;

export interface Translation {
  readonly logical: LogicalName;
  readonly table: NameTable;
}

export interface TranslateOptions {
  table?: string;
  /** Names in modes outside this one are passed over. */
  mode?: number;
  caseSensitive?: boolean;
}

function tableEntry(name: string, parent: string): LogicalName {
  return { name, mode: KERNEL, noAlias: true, table: { parent }, equivalences: [{ text: '', terminal: true }] };
}

function tableAlias(name: string, table: string): LogicalName {
  return { name, mode: KERNEL, equivalences: [{ text: table, terminal: true }] };
}

function searchList(name: string, ...texts: string[]): LogicalName {
  return { name, mode: SUPERVISOR, equivalences: texts.map((text) => ({ text })) };
}

/** Of the spellings and modes of a name, the one that a translation takes. */
function choose(
  names: readonly LogicalName[] | undefined,
  name: string,
  mode: number,
  caseSensitive = false,
): LogicalName | undefined {
  const exact = names?.find((each) => each.mode <= mode && each.name === name);
  return exact ?? (caseSensitive ? undefined : names?.find((each) => each.mode <= mode));
}

export function defineSystemDirectory(store: SharedStore): void {
  const system = [{ text: SYSTEM_TABLE, terminal: true }, { text: 'LNM$SYSCLUSTER' }];
  for (const logical of [
    ...[SYSTEM_DIRECTORY, SYSTEM_TABLE, GROUP_TABLE, 'LNM$SYSCLUSTER_TABLE'].map((name) =>
      tableEntry(name, SYSTEM_DIRECTORY),
    ),
    { name: 'LNM$SYSTEM', mode: KERNEL, noAlias: true, equivalences: system },
    searchList('LNM$PERMANENT_MAILBOX', 'LNM$SYSTEM'),
    searchList('LNM$TEMPORARY_MAILBOX', 'LNM$JOB'),
    { ...tableAlias('LNM$SYSCLUSTER', 'LNM$SYSCLUSTER_TABLE'), noAlias: true },
    searchList(FILE_DEV, 'LNM$PROCESS', 'LNM$JOB', 'LNM$GROUP', 'LNM$SYSTEM'),
    searchList(DCL_LOGICAL, FILE_DEV),
    searchList(DIRECTORIES, PROCESS_DIRECTORY, SYSTEM_DIRECTORY),
  ]) {
    store.provide(SYSTEM_DIRECTORY, logical);
  }
}

export class LogicalNames {
  readonly process = new NameTable('LNM$PROCESS_TABLE');
  /** Changes whenever a name of this process does. */
  generation = 0;
  private readonly directory = new NameTable(PROCESS_DIRECTORY);
  private readonly ownTables = new Map<string, NameTable>();
  private readonly userModeNames: [NameTable, string][] = [];
  private readonly resolved = new Map<string, NameTable[]>();
  private resolvedAt = -1;
  private moment: 'begun' | 'refreshed' | undefined;

  /** A subprocess is given its parent's job table. */
  constructor(
    readonly store: SharedStore,
    readonly job = new NameTable(`LNM$JOB_${hex(host.pid)}`, true),
  ) {
    for (const table of [this.process, this.directory, job]) {
      this.ownTables.set(table.name, table);
      this.directory.put(tableEntry(table.name, PROCESS_DIRECTORY));
    }
    this.directory.put(tableAlias('LNM$PROCESS', this.process.name));
    this.directory.put(tableAlias('LNM$JOB', job.name));
    this.directory.put(tableAlias('LNM$GROUP', GROUP_TABLE));
  }

  /** One step of translation. An exact spelling wins over one that differs in case. */
  translate(name: string, options: TranslateOptions = {}): Translation | undefined {
    const key = upcase(name);
    const { table: tableName = FILE_DEV, mode = USER, caseSensitive } = options;
    // What the process table holds needs no look at the shared store, which would cost a system call.
    const own =
      this.resolved.get(tableName)?.[0] === this.process && choose(this.process.get(key), name, mode, caseSensitive);
    if (own) return { logical: own, table: this.process };
    for (const table of this.tables(tableName)) {
      const logical = choose(table.get(key), name, mode, caseSensitive);
      if (logical) return { logical, table };
    }
    return undefined;
  }

  /** Runs translations that belong together, such as those of one file specification, after one look at the shared store. */
  atOneMoment<Result>(translations: () => Result): Result {
    const outer = this.moment;
    this.moment ??= 'begun';
    try {
      return translations();
    } finally {
      if (!outer) this.moment = undefined;
    }
  }

  /** The first equivalence string of a name. */
  value(name: string): string | undefined {
    return this.translate(name)?.logical.equivalences[0]?.text;
  }

  /** The tables that a table name leads to, in search order. */
  tables(name: string): NameTable[] {
    if (this.moment !== 'refreshed' && !this.isOwnTable(name)) {
      this.store.refresh();
      this.moment &&= 'refreshed';
    }
    return this.resolve(name);
  }

  /** Enters a name in the first table that `tableName` leads to. Returns the name that it superseded, if any. */
  define(logical: LogicalName, tableName = this.process.name): LogicalName | undefined {
    const { name, mode, equivalences } = logical;
    const table = this.firstTable(tableName);
    const isTooLong = name.length > MAXIMUM_LENGTH || equivalences.some(({ text }) => text.length > MAXIMUM_LENGTH);
    if (name === '' || isTooLong) throw SS.IVLOGNAM;
    if (equivalences.length > MAXIMUM_EQUIVALENCES) throw SS.BADPARAM;
    if (this.isDirectory(table) && !/^[\w$]{1,31}$/.test(name)) throw SS.IVLOGTAB;
    const aliases = table.get(upcase(name))?.filter((other) => other.name === name) ?? [];
    if (aliases.some((other) => other.noAlias && other.mode < mode)) throw SS.DUPLNAM;
    const replaced = aliases.find((other) => other.mode === mode);
    if (replaced?.table) this.remove(table, name, mode);
    if (logical.noAlias) this.remove(table, name, mode + 1);
    table.put(logical);
    if (mode === USER && !table.shareable) this.userModeNames.push([table, name]);
    this.changed(table);
    return replaced;
  }

  /** Removes a name from a mode and those outside it, or all names if none is given. Returns what went. */
  deassign(name: string | undefined, mode: number, tableName = this.process.name): LogicalName[] {
    const first = this.firstTable(tableName);
    if (name === undefined) return first.all().flatMap((logical) => this.remove(first, logical.name, mode));
    const table = this.tables(tableName).find((each) => each.get(upcase(name))?.some((other) => other.name === name));
    return table ? this.remove(table, name, mode) : [];
  }

  /** Makes a table, shareable if its parent is. Returns whether it superseded one. */
  createTable(logical: Omit<LogicalName, 'equivalences'>, parentName = PROCESS_DIRECTORY): boolean {
    const parent = this.firstTable(parentName);
    const entry = { ...logical, table: { parent: parent.name }, equivalences: [{ text: '', terminal: true }] };
    const shareable = parent.shareable && parent !== this.job;
    const replaced = this.define(entry, shareable ? SYSTEM_DIRECTORY : PROCESS_DIRECTORY);
    if (!shareable) this.ownTables.set(logical.name, new NameTable(logical.name));
    return replaced !== undefined;
  }

  /** Removes the process's user-mode names, as the end of an image does. */
  runDown(): void {
    // Every CALL comes here twice.
    if (this.userModeNames.length === 0) return;
    if (this.userModeNames.length === 0) return;
    for (const [table, name] of this.userModeNames.splice(0)) this.remove(table, name, USER);
  }

  /** Copies a parent's own tables and names, but for those that are confined or stand for open files. */
  inherit(parent: LogicalNames): void {
    for (const table of parent.ownTables.values()) {
      if (table === parent.job) continue;
      const copy = this.ownTables.get(table.name) ?? new NameTable(table.name);
      this.ownTables.set(table.name, copy);
      for (const logical of table.all().filter(({ confine, file }) => !confine && !file)) {
        copy.put(logical);
        if (logical.mode === USER) this.userModeNames.push([copy, logical.name]);
      }
    }
    this.changed(this.directory);
  }

  /** Whether a name leads to one table by the process's directory alone, so that no other shell has a say. */
  private isOwnTable(name: string): boolean {
    const logical = this.directory.get(name)?.[0];
    if (!logical) return false;
    const { table, equivalences } = logical;
    return !!table || (equivalences.length === 1 && !!this.directory.get(equivalences[0]?.text ?? '')?.[0]?.table);
  }

  private firstTable(name: string): NameTable {
    const [table] = this.tables(name);
    if (!table) throw SS.NOLOGTAB;
    return table;
  }

  private remove(table: NameTable, name: string, mode: number): LogicalName[] {
    const isTable = table.get(upcase(name))?.some((each) => each.table && each.name === name && each.mode >= mode);
    // A table is emptied before its entry goes, so that a kill leaves no names to turn up in the next of that name.
    if (isTable) this.tableNamed(name, table).clear();
    const removed = table.remove(name, mode);
    if (isTable) this.dropTable(name, table);
    this.changed(table);
    return removed;
  }

  /** A table goes with the tables below it. */
  private dropTable(name: string, directory: NameTable): void {
    this.ownTables.delete(name);
    for (const child of directory.all()) if (child.table?.parent === name) this.remove(directory, child.name, KERNEL);
  }

  private changed(table: NameTable): void {
    this.generation++;
    if (table === this.directory) this.resolved.clear();
  }

  private isDirectory(table: NameTable): boolean {
    return table === this.directory || table.name === SYSTEM_DIRECTORY;
  }

  private tableNamed(name: string, directory: NameTable): NameTable {
    return (directory === this.directory && this.ownTables.get(name)) || this.store.table(name);
  }

  private resolve(name: string): NameTable[] {
    if (this.resolvedAt !== this.store.generation) this.resolved.clear();
    this.resolvedAt = this.store.generation;
    let tables = this.resolved.get(name);
    if (!tables) {
      tables = [...this.collect(name, 0, new Set(), new Set())];
      if (tables.length > 0) this.resolved.set(name, tables);
    }
    return tables;
  }

  private collect(name: string, depth: number, found: Set<NameTable>, done: Set<string>): Set<NameTable> {
    if (depth > MAXIMUM_DEPTH) throw SS.TOOMANYLNAM;
    const key = upcase(name);
    const directory = this.directory.get(key) ? this.directory : this.store.table(SYSTEM_DIRECTORY);
    const logical = done.has(key) ? undefined : directory.get(key)?.[0];
    if (logical?.table) found.add(this.tableNamed(logical.name, directory));
    else for (const { text } of logical?.equivalences ?? []) this.collect(text, depth + 1, found, done);
    done.add(key);
    return found;
  }
}

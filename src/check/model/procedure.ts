/** A procedure as a tool sees it: each command taken apart, with its scope and its place in the file. */
import type { Interpreter } from '../../dcl/interpreter.ts';
import { commandEntries, type Entry, Outline, type Scope } from '../../dcl/outline.ts';
import { SourceMap } from '../../dcl/source-map.ts';
import { type Aliases, collectAliases } from './aliases.ts';
import { type AliasLookup, type Analysis, analyse } from './analysis.ts';
import { mayReadData } from './statement.ts';

export interface ProcedureCommand {
  /** Its records, label and text. */
  readonly entry: Entry;
  readonly analysis: Analysis;
  readonly scope: Scope;
}

const JUMPS = ['GOTO', 'GOSUB', 'CALL', 'SUBROUTINE'];

export class ProcedureModel {
  readonly outline: Outline;
  /** In order, without the lines that may be data. */
  readonly commands: ProcedureCommand[] = [];

  /** By the text of each command. */
  private readonly analyses = new Map<string, Analysis>();
  private readonly firstSet = new Map<string, number>();
  readonly aliases: Aliases;
  /** Whether a command read so far may go to a later line, and then come back. */
  private hasJumped = false;

  /**
   * `globals` are the names that other procedures make global symbols or verbs of. This one's are added. Commands that
   * an `earlier` state of the same text had are not analysed again.
   */
  constructor(
    readonly records: readonly string[],
    readonly interpreter: Interpreter,
    readonly globals: Aliases = new Map(),
    earlier?: ProcedureModel,
  ) {
    const entries = [...commandEntries(records)];
    this.aliases = collectAliases(entries, globals, this.firstSet);
    this.outline = new Outline(entries);
    this.readCommands(entries, earlier?.analyses);
  }

  /** Turns the spans of a command into lines and columns. */
  mapOf({ entry }: ProcedureCommand): SourceMap {
    return new SourceMap(this.records, entry.index);
  }

  /** The command that a line, counted from 1, belongs to. */
  commandAt(line: number): ProcedureCommand | undefined {
    return this.commands.find(({ entry }) => entry.index < line && line <= entry.next);
  }

  /** What a first word stands for in the command at a record. */
  private aliasAt(index: number, name: string): ReturnType<AliasLookup> {
    const verbs = this.interpreter.process.commandTable;
    if (!this.aliases.has(name)) {
      // Another procedure's symbol for a real verb is seldom in force, and would not change what the verb takes.
      return this.globals.has(name) && !verbs.match(name) ? this.globals.get(name) : undefined;
    }
    const isYetToBeSet = index < (this.firstSet.get(name) ?? 0);
    if (isYetToBeSet && verbs.match(name)) return this.hasJumped ? null : undefined;
    return this.aliases.get(name);
  }

  private analysisOf({ index, text }: Entry, earlier: ReadonlyMap<string, Analysis> | undefined): Analysis {
    const alias: AliasLookup = (name) => this.aliasAt(index, name);
    const known = this.analyses.get(text) ?? earlier?.get(text);
    const holds = known?.lookups.every(([name, value]) => alias(name) === value);
    const analysis = known && holds ? known : analyse(text, this.interpreter, alias);
    this.analyses.set(text, analysis);
    return analysis;
  }

  private readCommands(entries: readonly Entry[], earlier: ReadonlyMap<string, Analysis> | undefined): void {
    const { records, outline } = this;
    const hasDollars = records.some((record) => /^\s*\$/.test(record));
    const scopes: (Scope & { end?: number | undefined })[] = [outline.main];
    let mayBeData = false;
    for (const entry of entries) {
      const { index } = entry;
      while (index >= (scopes.at(-1)?.end ?? Number.POSITIVE_INFINITY)) scopes.pop();
      const subroutine = outline.subroutines.get(index);
      if (subroutine) scopes.push(subroutine);
      const record = records[index] ?? '';
      if (!record.startsWith('$') && (mayBeData || (hasDollars && !/^\s*\$/.test(record)))) continue;
      const analysis = this.analysisOf(entry, earlier);
      this.hasJumped ||= analysis.statements.some(({ command }) => JUMPS.includes(command?.verb ?? ''));
      const last = analysis.statements.findLast(({ firstWord }) => firstWord && firstWord !== 'alias');
      mayBeData = hasDollars && last !== undefined && mayReadData(last);
      this.commands.push({ entry, analysis, scope: scopes.at(-1) as Scope });
    }
  }
}

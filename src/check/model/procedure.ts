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

export class ProcedureModel {
  readonly outline: Outline;
  /** In order, without the lines that may be data. */
  readonly commands: ProcedureCommand[] = [];

  /** `globals` are the names that other procedures make global symbols or verbs of. This one's are added. */
  constructor(
    readonly records: readonly string[],
    interpreter: Interpreter,
    globals: Aliases = new Map(),
  ) {
    const entries = [...commandEntries(records)];
    const aliases = collectAliases(entries, globals);
    const verbs = interpreter.process.commandTable;
    this.outline = new Outline(entries);
    // Another procedure's symbol for a real verb is seldom in force, and would not change what the verb takes.
    this.readCommands(entries, interpreter, (name) =>
      aliases.has(name) ? aliases.get(name) : verbs.match(name) ? undefined : globals.get(name),
    );
  }

  /** Turns the spans of a command into lines and columns. */
  mapOf({ entry }: ProcedureCommand): SourceMap {
    return new SourceMap(this.records, entry.index);
  }

  /** The command that a line, counted from 1, belongs to. */
  commandAt(line: number): ProcedureCommand | undefined {
    return this.commands.find(({ entry }) => entry.index < line && line <= entry.next);
  }

  private readCommands(entries: readonly Entry[], interpreter: Interpreter, alias: AliasLookup): void {
    const { records, outline } = this;
    const hasDollars = records.some((record) => /^\s*\$/.test(record));
    const known = new Map<string, Analysis>();
    const scopes: (Scope & { end?: number | undefined })[] = [outline.main];
    let mayBeData = false;
    for (const entry of entries) {
      const { index, text } = entry;
      while (index >= (scopes.at(-1)?.end ?? Number.POSITIVE_INFINITY)) scopes.pop();
      const subroutine = outline.subroutines.get(index);
      if (subroutine) scopes.push(subroutine);
      const record = records[index] ?? '';
      if (!record.startsWith('$') && (mayBeData || (hasDollars && !/^\s*\$/.test(record)))) continue;
      const analysis = known.get(text) ?? analyse(text, interpreter, alias);
      known.set(text, analysis);
      const last = analysis.statements.findLast(({ firstWord }) => firstWord && firstWord !== 'alias');
      mayBeData = hasDollars && last !== undefined && mayReadData(last);
      this.commands.push({ entry, analysis, scope: scopes.at(-1) as Scope });
    }
  }
}

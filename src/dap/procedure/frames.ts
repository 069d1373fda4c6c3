/** A stopped procedure's command levels and GOSUBs as frames, with symbols and logical names as their variables. */
import { basename } from 'node:path';
import type { Interpreter } from '../../dcl/interpreter.ts';
import type { Level } from '../../dcl/level.ts';
import { substitute } from '../../dcl/substitution.ts';
import type { LogicalName, NameTable } from '../../system/logicals/table.ts';
import { quoted } from '../../system/quoting.ts';
import type { SymbolDefinition, Symbols, SymbolTable } from '../../system/symbols.ts';
import type { Value } from '../../system/values.ts';
import type { Frame, Variable } from '../target.ts';
import { extentsOf } from './listing.ts';

/** As an expression would give it, so that a value can be edited and set again. */
function literal(value: Value): string {
  return typeof value === 'string' ? quoted(value) : `${value}`;
}

/** Zero where the name had no asterisk. */
function abbreviationOf({ name, shortest }: SymbolDefinition): number {
  return shortest < name.length ? shortest : 0;
}

/** Does some work with the symbols as an outer level sees them: the inner levels are left, and then made again. */
function atDepth<Result>(symbols: Symbols, depth: number, work: () => Result): Result {
  if (symbols.depth <= depth) return work();
  const locals = symbols.list('local');
  const scopes = (['general', 'verb'] as const).map((use) => ({ use, scope: { ...symbols.scope(use) } }));
  symbols.leaveLevel();
  try {
    return atDepth(symbols, depth, work);
  } finally {
    symbols.enterLevel();
    for (const symbol of locals) symbols.set(symbol.name, symbol.value, 'local', abbreviationOf(symbol));
    for (const { use, scope } of scopes) Object.assign(symbols.scope(use), scope);
  }
}

export function evaluateText(interpreter: Interpreter, expression: string): Value {
  return interpreter.evaluate(substitute(expression, interpreter.transient));
}

class LevelView {
  constructor(
    private readonly interpreter: Interpreter,
    private readonly depth: number,
  ) {}

  get scopes(): Variable[] {
    const { logicals } = this.interpreter.process;
    return [
      { name: 'Local symbols', text: '', open: () => this.symbols('local') },
      { name: 'Global symbols', text: '', open: () => this.symbols('global') },
      { name: 'Logical names', text: '', open: () => this.logicalNames(logicals.process) },
      { name: 'Job logical names', text: '', open: () => this.logicalNames(logicals.job) },
    ];
  }

  evaluate(expression: string): Value {
    return this.within(() => evaluateText(this.interpreter, expression));
  }

  private within<Result>(work: () => Result): Result {
    return atDepth(this.interpreter.process.symbols, this.depth, work);
  }

  private symbols(table: SymbolTable): Variable[] {
    const { symbols } = this.interpreter.process;
    return this.within(() => symbols.list(table)).map(({ name, value }) => {
      const assign = (expression: string): Variable => {
        const given = this.evaluate(expression);
        this.within(() => symbols.set(name, given, table));
        return { name, text: literal(given) };
      };
      return { name, text: literal(value), assign: symbols.isReserved(name) ? undefined : assign };
    });
  }

  private logicalNames(table: NameTable): Variable[] {
    return table.all().map((logical) => ({
      name: logical.name,
      text: logical.equivalences.map(({ text }) => quoted(text)).join(', '),
      assign: logical.file ? undefined : (expression: string) => this.define(table, logical, expression),
    }));
  }

  private define(table: NameTable, logical: LogicalName, expression: string): Variable {
    const text = `${this.evaluate(expression)}`;
    const equivalences = [{ ...logical.equivalences[0], text }];
    this.interpreter.process.logicals.define({ ...logical, equivalences }, table.name);
    return { name: logical.name, text: quoted(text) };
  }
}

function nameOf({ procedure, procedureName, scope }: Level): string {
  const [label] = [...(scope?.outer?.subroutines ?? [])].find(([, subroutine]) => subroutine === scope) ?? [];
  return label ?? `@${procedure?.path ? basename(procedure.path) : procedureName}`;
}

/** The record at which each open GOSUB of a level stands, and then the level's own. Outermost first. */
function placesIn(level: Level): { name: string; record: number }[] {
  const { procedure, returns, current } = level;
  const extents = procedure && returns.length > 0 ? extentsOf(procedure) : [];
  const records = [...returns.map((back) => extents.find(({ next }) => next === back)?.start ?? back - 1), current];
  return records.map((record, at) => {
    const label = extents.findLast((extent) => extent.label && extent.start <= record)?.label;
    return { name: at === 0 ? nameOf(level) : `GOSUB ${label}`, record };
  });
}

export function framesOf(interpreter: Interpreter): Frame[] {
  const levels = [...interpreter.outerLevels, interpreter.level].filter(({ procedure }) => procedure);
  const frames = levels.flatMap((level, at) => {
    const view = new LevelView(interpreter, at + 1);
    const path = level.procedure?.path;
    return placesIn(level).map(({ name, record }) => ({
      name,
      source: path ? { path, line: record + 1 } : undefined,
      scopes: view.scopes,
      evaluate: (expression: string) => ({ name: expression, text: literal(view.evaluate(expression)) }),
    }));
  });
  return frames.reverse();
}

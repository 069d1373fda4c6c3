import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import type { Cell, SymbolTable } from '../system/symbols.ts';
import type { Value } from '../system/values.ts';
import { filler, hasHoles, holesIn, NEEDS_TEXT } from './holes.ts';
import type { Interpreter } from './interpreter.ts';
import { type Expressions, parseExpressions } from './syntax.ts';

const MAXIMUM_REMEMBERED_NAMES = 10_000;

/**
 * Looks on while a command is compiled that will never be run, and so learns its parts from the code that knows them.
 * Each text is the last part of the command, which tells where it starts.
 */
export interface Inspector {
  /** Parses them for the compiler. */
  expressions(text: string): Expressions;
  /** The command after THEN or ELSE, which is left to the inspector. */
  clause(text: string): void;
}

/** What a command is compiled against. */
export class Context {
  readonly process: Process;

  constructor(
    readonly interpreter: Interpreter,
    /** A procedure's line keeps the cells of its symbols. Text made at run time does not, or they would pile up. */
    readonly isLasting: boolean,
    /** The values for the holes, filled in before each run. */
    readonly holes: readonly Value[] = [],
    readonly inspector?: Inspector,
    /** Whether a hole may hold a file specification, where otherwise it holds a word. */
    private readonly hasWideHoles = false,
  ) {
    this.process = interpreter.process;
  }

  /** Parses the expressions that end a command. */
  expressions(text: string): Expressions {
    return this.inspector ? this.inspector.expressions(text) : parseExpressions(text);
  }

  text(text: string): () => string {
    return filler(text, this.holes);
  }

  upcased(text: string): () => string {
    return filler(upcase(text), this.holes, (value) => (typeof value === 'string' ? upcase(value) : `${value}`));
  }

  /** Gives a name in upper case. */
  name(text: string): () => string {
    const fill = this.upcased(this.hasWideHoles ? withoutHoles(text) : text);
    const [hole, another] = holesIn(text);
    if (hole === undefined || another !== undefined) return fill;
    // A symbol used as an array: the same few names come again, and a string seen before is quicker to look up.
    const known = new Map<Value | undefined, string>();
    return () => {
      let name = known.get(this.holes[hole]);
      if (name === undefined) {
        name = fill();
        if (known.size < MAXIMUM_REMEMBERED_NAMES) known.set(this.holes[hole], name);
      }
      return name;
    };
  }

  /** The cell for a symbol's name, where it may be kept. */
  cell(name: string): Cell | undefined {
    return this.isLasting && !hasHoles(name) ? this.process.symbols.pin(upcase(name)) : undefined;
  }

  /** Gives a symbol its value. */
  setter(name: string, table: SymbolTable): (value: Value) => void {
    const { symbols } = this.process;
    const cell = this.cell(name);
    if (!cell) {
      const filled = this.name(name);
      return (value) => symbols.set(filled(), value, table);
    }
    if (table === 'global') return (value) => symbols.write(cell, value, table);
    return (value) => {
      if (cell.level === symbols.depth) cell.value = value;
      else symbols.write(cell, value, table);
    };
  }
}

/** For text whose every word matters to the parse. */
export function withoutHoles(text: string): string {
  if (hasHoles(text)) throw NEEDS_TEXT;
  return text;
}

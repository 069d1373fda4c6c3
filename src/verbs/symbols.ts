/** SHOW SYMBOL, DELETE/SYMBOL and SET SYMBOL. */
import type { Command } from '../cld/command.ts';
import { CLI } from '../generated/messages/cli.ts';
import { UNCHANGED, type Utility } from '../process/utility.ts';
import { hex } from '../system/bytes.ts';
import type { SymbolDefinition, Symbols, SymbolTable } from '../system/symbols.ts';
import { hasWildcard, matchesWildcard } from '../system/wildcard.ts';

function tableOf(command: Command): SymbolTable | undefined {
  if (command.has('GLOBAL')) return 'global';
  return command.has('LOCAL') ? 'local' : undefined;
}

function describe({ name, value, table, shortest }: SymbolDefinition): string {
  const written = shortest < name.length ? `${name.slice(0, shortest)}*${name.slice(shortest)}` : name;
  const start = `  ${written} ${table === 'global' ? '==' : '='}`;
  if (typeof value === 'string') return `${start} "${value.replace(/[\0-\x1f\x7f]/g, '.')}"`;
  return `${start} ${value}   Hex = ${hex(value)}  Octal = ${(value >>> 0).toString(8).padStart(11, '0')}`;
}

function matching(symbols: Symbols, name: string, table: SymbolTable | undefined): SymbolDefinition[] {
  if (!hasWildcard(name)) return [symbols.find(name, table) ?? []].flat();
  const all = table ? symbols.list(table) : [...symbols.list('visible'), ...symbols.list('global')];
  return all.filter((symbol) => matchesWildcard(symbol.name, name));
}

export const showSymbol: Utility = (command, process) => {
  const name = command.value('SYMBOL');
  if (name === undefined && !command.has('ALL')) throw CLI.INSFPRM;
  const table = tableOf(command);
  const found = name === undefined ? process.symbols.list(table ?? 'local') : matching(process.symbols, name, table);
  if (name !== undefined && found.length === 0) throw CLI.UNDSYM;
  for (const symbol of found) process.print(describe(symbol));
  return UNCHANGED;
};

export const deleteSymbol: Utility = (command, process) => {
  const { symbols } = process;
  const given = command.value('NAME');
  if (given === undefined && !command.has('ALL')) throw CLI.INSFPRM;
  if (given?.includes('*')) throw CLI.SYMABR;
  const table = tableOf(command) ?? 'local';
  const all = (): string[] =>
    symbols
      .list(table)
      .flatMap(({ name }) => (table === 'global' && (symbols.isReserved(name) || name === '$RESTART') ? [] : name));
  for (const name of given === undefined ? all() : [given]) {
    const deleted = symbols.delete(name, table);
    if (!deleted) throw CLI.UNDSYM;
    if (command.has('LOG')) process.signal(CLI.DELSYM.with(table.toUpperCase(), deleted.name));
  }
  return CLI.NORMAL.status;
};

export const setSymbol: Utility = (command, { symbols }) => {
  const scopes = [
    ...(command.has('VERB') ? [] : [symbols.scope('general')]),
    ...(command.has('GENERAL') ? [] : [symbols.scope('verb')]),
  ];
  for (const scope of scopes) {
    scope.local = command.flag('SCOPE.LOCAL') ?? scope.local;
    scope.global = command.flag('SCOPE.GLOBAL') ?? scope.global;
  }
  return CLI.NORMAL.status;
};

/** LIBRARY/LIST and LIBRARY/CROSS_REFERENCE. */
import type { Command } from '../../cld/command.ts';
import { UNDEFINED } from '../../image/elf/format.ts';
import { ObjectModule } from '../../image/module.ts';
import { upcase } from '../../system/bytes.ts';
import { now } from '../../system/time.ts';
import { dateOf } from '../pages.ts';
import type { Contents, Module } from './contents.ts';

const NAME_WIDTH = 32;

function sorted(modules: Iterable<Module>): Module[] {
  return [...modules].sort((a, b) => (upcase(a.name) < upcase(b.name) ? -1 : 1));
}

function inColumns(names: readonly string[], width: number): string[] {
  const across = Math.max(Math.floor(width / (NAME_WIDTH + 1)), 1);
  const lines: string[] = [];
  for (let start = 0; start < names.length; start += across) {
    lines.push(
      names
        .slice(start, start + across)
        .map((name) => name.padEnd(NAME_WIDTH))
        .join(' ')
        .trimEnd(),
    );
  }
  return lines;
}

function objectLines(module: Module, command: Command): string[] {
  const { name, inserted, symbols, isSelective } = module;
  const object = module.ident === undefined ? new ObjectModule(module.bytes, name) : undefined;
  const ident = module.ident ?? object?.header.ident ?? '';
  const count = `${symbols.length} symbol${symbols.length === 1 ? '' : 's'}`;
  const facts = `${name.padEnd(16)} Ident ${ident.padEnd(16)} Inserted ${dateOf(inserted)} ${count}`;
  const lines = command.has('FULL') ? [facts, ...(isSelective ? ['     Selectively searched'] : [])] : [name];
  if (!command.has('NAMES')) return lines;
  const width = command.integer('WIDTH') ?? (command.value('LIST') ? 132 : 80);
  return [
    `Module ${lines.join('\n')}`,
    ...inColumns(symbols.map((symbol) => object?.shown(symbol) ?? symbol).sort(), width),
    '',
  ];
}

/** Index blocks and history records have no counterpart here, so the heading counts none. */
export function formatDirectory(file: string, contents: Contents, chosen: readonly Module[], command: Command): string {
  const { type, created, revised, modules, native } = contents;
  const symbolCount = [...modules.values()].reduce((count, { symbols }) => count + symbols.length, 0);
  const heading = [
    `Directory of ${native?.title ?? (type === 'OBJECT' ? 'ELF OBJECT' : type)} library ${file} on ${dateOf(now())}`,
    `Creation date:  ${dateOf(created)}      Creator:  ${native?.creator ?? 'Librarian DCL-1'}`,
    `Revision date:  ${dateOf(revised)}      Library format:   ${native?.format ?? '1.0'}`,
    `Number of modules:  ${`${modules.size}`.padStart(5)}                 Max. key length:  ${native?.longestKey ?? 128}`,
    `Other entries:      ${`${symbolCount}`.padStart(5)}                 Preallocated index blocks:      0`,
    'Recoverable deleted blocks:      0        Total index blocks used:        0',
    'Max. Number history records:       0      Library history records:        0',
    '',
  ];
  const lines = sorted(chosen).flatMap((module) => {
    if (type === 'OBJECT' && (command.has('FULL') || command.has('NAMES'))) return objectLines(module, command);
    return command.has('FULL') ? `${module.name.padEnd(16)} inserted ${dateOf(module.inserted)}` : module.name;
  });
  return `${[...heading, ...lines].join('\n')}\n`;
}

/** Each global symbol of an object library, with the modules that define it and refer to it. */
export function formatCrossReference({ type, modules }: Contents): string {
  const entries = new Map<string, { definer: string; referrers: string[] }>();
  for (const { bytes, name } of type === 'OBJECT' ? sorted(modules.values()) : []) {
    const object = new ObjectModule(bytes, name);
    for (const symbol of object.symbols.filter(({ name }) => name !== '_GLOBAL_OFFSET_TABLE_')) {
      const entry = entries.get(object.shown(symbol.name)) ?? { definer: '', referrers: [] };
      entries.set(object.shown(symbol.name), entry);
      if (symbol.section === UNDEFINED) entry.referrers.push(name);
      else entry.definer ||= name;
    }
  }
  const rows = [...entries]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, { definer, referrers }]) => [name, definer, ...referrers]);
  const titles = ['Symbol', 'Defined By', 'Referenced By ...'];
  const lines = [titles, titles.map((title) => '-'.repeat(title.length)), ...rows];
  const columns = ([name = '', ...others]: string[]): string =>
    [name.padEnd(NAME_WIDTH), ...others.map((cell) => cell.padEnd(16))].join(' ');
  return lines.map((cells) => `${columns(cells).trimEnd()}\n`).join('');
}

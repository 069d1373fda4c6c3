/** Gathers the modules of constants and layouts that src/services/definitions/ declares. */
import { type Contents, Definitions, masks } from '../../services/definition.ts';
import type { SystemModule, TargetName } from '../../toolchain/system-definitions.ts';
import { findSources, projectRoot } from '../sources.ts';

export interface BuiltModule extends Record<TargetName, SystemModule> {
  readonly aliases: readonly string[];
  readonly c: readonly string[];
}

/** What cld/*.msg define, by name. */
export type MessageSymbols = ReadonlyMap<string, number>;

/** Each file that matches, with all that it exports. */
export function importAll(pattern: string): Promise<[path: string, exports: Record<string, unknown>][]> {
  return Promise.all(findSources(pattern).map(async (path) => [path, await import(`${projectRoot}/${path}`)]));
}

function moduleFor(
  name: string,
  parts: readonly Contents[],
  symbols: MessageSymbols,
  target: TargetName,
): SystemModule {
  const layouts = parts.flatMap((part) => part.layouts ?? []);
  const prefixes = parts.flatMap((part) => part.statuses ?? []);
  const tables = [
    ...prefixes.map((prefix) => Object.fromEntries([...symbols].filter(([each]) => each.startsWith(`${prefix}$_`)))),
    ...parts.flatMap((part) => part.constants ?? []),
    ...layouts.flatMap((layout) => [
      ...Object.values(layout.options.bits ?? {}).map((values) => masks(layout.prefix, values)),
      ...(layout.options.sizeNames ?? []).map((each) => ({ [each]: layout.on(target).size })),
    ]),
  ];
  const constants: Record<string, number> = {};
  for (const [constant, value] of tables.flatMap((table) => Object.entries(table))) {
    if ((constants[constant] ?? value) !== value) throw new Error(`${name}: ${constant} has two values`);
    constants[constant] = value;
  }
  return { name, constants, structures: layouts.map((layout) => layout.on(target)), routines: [] };
}

export async function definitionModules(symbols: MessageSymbols): Promise<BuiltModule[]> {
  const byName = new Map<string, Contents[]>();
  for (const [, exports] of await importAll('src/services/definitions/**/*.ts')) {
    for (const each of Object.values(exports).flat()) {
      if (each instanceof Definitions) byName.set(each.name, [...(byName.get(each.name) ?? []), each.contents]);
    }
  }
  return [...byName].map(([name, parts]) => ({
    HOST: moduleFor(name, parts, symbols, 'HOST'),
    VMS: moduleFor(name, parts, symbols, 'VMS'),
    aliases: parts.flatMap((part) => part.aliases ?? []),
    c: parts.flatMap((part) => part.c ?? []),
  }));
}

/** Fills procedures/syslib/, which is SYS$LIBRARY: the run-time library's C, its entry points, headers and catalogue. */
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fortranDefinitions } from '../../toolchain/fortran-definitions.ts';
import type { Catalogue } from '../../toolchain/starlet.ts';
import { moduleFileName } from '../../toolchain/system-definitions.ts';
import { findSources, projectRoot, writeGenerated, writeIfChanged } from '../sources.ts';
import { cHeader, guarded, NOTICE } from './c-header.ts';
import { byFacility, gatherLibrary, type Library } from './families.ts';
import { type BuiltModule, definitionModules, type MessageSymbols } from './modules.ts';
import { protocolHeader } from './protocol-header.ts';
import { routineHelp } from './routine-help.ts';

const SOURCES = 'src/services/syslib';
const TARGET = 'procedures/syslib';

/** By name within SYS$LIBRARY. */
type Files = Map<string, string>;

function routineModules({ routines }: Library): BuiltModule[] {
  return [...byFacility(routines)].map(([prefix, members]) => {
    const name = prefix === 'SYS$' ? '$SYSSRVNAM' : `${prefix}ROUTINES`;
    const declarations = members.map(({ source: _source, signature: _signature, ...rest }) => rest);
    const module = { name, constants: {}, structures: [], routines: declarations };
    return { HOST: module, VMS: module, aliases: prefix === 'SYS$' ? ['starlet'] : [], c: [] };
  });
}

function addModule(files: Files, module: BuiltModule): void {
  const { HOST, VMS } = module;
  const name = moduleFileName(HOST.name);
  files.set(`definitions/${name}.json`, JSON.stringify({ HOST, VMS }));
  files.set(`${name}.h`, cHeader(name, module));
  for (const alias of module.aliases) files.set(`${alias}.h`, guarded(alias, [`#include <${name}.h>`]));
  files.set(`${name}.for`, `! ${NOTICE}\n${fortranDefinitions(HOST)}`);
}

function addEntryPoints(files: Files, { families, routines }: Library): void {
  const signatures = routines.map(
    ({ name, signature }) => `#define DCL$SIGNATURE_${name.toLowerCase()} "${signature}"`,
  );
  files.set('services/signatures.h', guarded('dcl_signatures', signatures));
  for (const { source } of families) {
    const entries = routines
      .filter((each) => each.source === source)
      .map(({ name }) => `SERVICE(${name.toLowerCase()})`);
    files.set(`services/${source}`, [`/* ${NOTICE} */`, '#include "../call.h"', ...entries, ''].join('\n'));
  }
}

function catalogueOf(files: Files, { families, sources, routines }: Library): Catalogue {
  const hash = createHash('sha256');
  for (const [name, text] of files) if (/\.[ch]$/.test(name)) hash.update(text);
  const marked = routines.filter(({ returns }) => returns === 'longword');
  const plain = routines.filter(({ returns }) => returns !== 'longword');
  return {
    edition: hash.digest('hex').slice(0, 16),
    routines: Object.fromEntries(marked.map(({ name, source }) => [name.toLowerCase(), source])),
    symbols: Object.fromEntries([
      ...plain.map(({ name, source }) => [name.toLowerCase(), source]),
      ...sources.flatMap(({ name, contents }) => (contents.symbols ?? []).map((symbol) => [symbol, name])),
    ]),
    needs: Object.fromEntries([
      ...families.map(({ source }) => [source, ['call.c']]),
      ...sources.map(({ name, contents }) => [name, contents.needs ?? []]),
    ]),
  };
}

/** The shell loads a family when an image first calls one of its routines. */
function familyLoaders({ families }: Library): string {
  const rows = families.map(({ path, exportName, routines }) => {
    const names = JSON.stringify(Object.keys(routines).join(' ').toLowerCase());
    return `  [${names}, async () => (await import('${relative('src/generated/services', path)}')).${exportName}],`;
  });
  return `import type { Routines } from '../../services/routine.ts';

export const families: [names: string, load: () => Promise<Routines>][] = [
${rows.join('\n')}
];
`;
}

/** Gives the routines' help. */
export async function generateLibrary(messageSymbols: MessageSymbols): Promise<string> {
  const library = await gatherLibrary();
  const modules = [...(await definitionModules(messageSymbols)), ...routineModules(library)];
  const files: Files = new Map([['rtl/protocol.h', protocolHeader()]]);
  for (const module of modules) addModule(files, module);
  addEntryPoints(files, library);
  for (const path of findSources(`${SOURCES}/**`)) {
    const name = relative(SOURCES, path);
    if (files.has(name)) throw new Error(`${path}: the build makes a file of this name`);
    files.set(name, readFileSync(join(projectRoot, path), 'latin1'));
  }
  const constantsOn = (target: 'HOST' | 'VMS') => Object.assign({}, ...modules.map((each) => each[target].constants));
  for (const target of ['HOST', 'VMS'] as const)
    files.set(`services/${target}.json`, JSON.stringify(constantsOn(target)));
  files.set('services/catalogue.json', JSON.stringify(catalogueOf(files, library)));
  for (const path of findSources(`${TARGET}/**`))
    if (!files.has(relative(TARGET, path))) rmSync(join(projectRoot, path));
  for (const [name, text] of files) writeIfChanged(join(TARGET, name), Buffer.from(text, 'latin1'));
  writeGenerated('services/families.ts', familyLoaders(library));
  return routineHelp(library.routines);
}

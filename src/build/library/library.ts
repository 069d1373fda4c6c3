/** Fills procedures/syslib/, which is SYS$LIBRARY: the run-time library's C, its entry points and its headers. */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { ROUTINES } from '../../services/routines/index.ts';
import { fortranDefinitions } from '../../toolchain/fortran-definitions.ts';
import { routineNames } from '../../toolchain/run-time-library.ts';
import { moduleFileName } from '../../toolchain/system-definitions.ts';
import { findSources, projectRoot, writeIfChanged } from '../sources.ts';
import { cHeader, guarded, NOTICE } from './c-header.ts';
import { type BuiltModule, definitionModules, type MessageSymbols } from './modules.ts';

const SOURCES = 'src/services/syslib';

function write(name: string, contents: string): void {
  writeIfChanged(join('procedures/syslib', name), Buffer.from(contents, 'latin1'));
}

function routineModules(): BuiltModule[] {
  const names = [...routineNames()].map((name) => name.toUpperCase()).sort();
  return [...new Set(names.map((name) => name.slice(0, name.indexOf('$') + 1)))].map((prefix) => {
    const routines = names
      .filter((name) => name.startsWith(prefix))
      .map((name) => ({ name, description: '', parameters: [], returns: 'longword' as const }));
    const module = {
      name: prefix === 'SYS$' ? '$SYSSRVNAM' : `${prefix}ROUTINES`,
      constants: {},
      structures: [],
      routines,
    };
    return { HOST: module, VMS: module, aliases: prefix === 'SYS$' ? ['starlet'] : [], c: [] };
  });
}

export async function generateLibrary(messageSymbols: MessageSymbols): Promise<void> {
  for (const path of findSources(`${SOURCES}/**`))
    write(relative(SOURCES, path), readFileSync(join(projectRoot, path), 'latin1'));
  const services = Object.entries(ROUTINES).map(
    ([name, { parameters }]) => `SERVICE(${name.toLowerCase()}, "${parameters.map(({ letter }) => letter).join('')}")`,
  );
  write('services/routines.c', [`/* ${NOTICE} */`, '#include "call.h"', ...services, ''].join('\n'));
  for (const module of [...(await definitionModules(messageSymbols)), ...routineModules()]) {
    const { HOST, VMS } = module;
    const name = moduleFileName(HOST.name);
    write(`definitions/${name}.json`, JSON.stringify({ HOST, VMS }));
    write(`${name}.h`, cHeader(name, module));
    for (const alias of module.aliases) write(`${alias}.h`, guarded(alias, [`#include <${name}.h>`]));
    if (HOST.structures.length + HOST.routines.length > 0)
      write(`${name}.for`, `! ${NOTICE}\n${fortranDefinitions({ ...HOST, constants: {} })}`);
  }
}

/** Fills procedures/syslib/, which is SYS$LIBRARY: the run-time library's C, its entry points and its headers. */
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { entryPoints, headers } from '../services/headers/generate.ts';
import { ROUTINES } from '../services/routines/index.ts';
import { routineNames } from '../toolchain/run-time-library.ts';
import { findSources, projectRoot, writeIfChanged } from './sources.ts';

const SOURCES = 'src/services/syslib';

function write(name: string, contents: Buffer): void {
  writeIfChanged(join('procedures/syslib', name), contents);
}

export function generateHeaders(messageSymbols: ReadonlyMap<string, number>): void {
  for (const path of findSources(`${SOURCES}/**`))
    write(relative(SOURCES, path), readFileSync(join(projectRoot, path)));
  write('services/routines.c', Buffer.from(entryPoints(ROUTINES), 'latin1'));
  for (const [name, text] of Object.entries(headers([...routineNames()], messageSymbols)))
    write(name, Buffer.from(text, 'latin1'));
}

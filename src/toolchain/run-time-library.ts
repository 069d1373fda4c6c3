/**
 * The part of STARLET that only some programs need: LIB$, SYS$ and the other VMS routines, and DEC's forms of fopen and
 * its kind. Each source in src/services/syslib/services/ is compiled when a link first wants one of its names.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { ABSOLUTE, SymbolType } from '../image/elf/format.ts';
import { makeObject } from '../image/elf/writer.ts';
import { headerSection, ObjectModule } from '../image/module.ts';
import type { Target } from '../image/target.ts';
import type { Scratch } from '../process/host/scratch.ts';
import type { Process } from '../process/process.ts';
import { lowercase, upcase } from '../system/bytes.ts';
import { native } from '../system/host.ts';
import { lazy } from '../system/lazy.ts';
import { now } from '../system/time.ts';
import { type Archive, memberOf } from './library/archive.ts';
import type { SymbolTable } from './link/symbols.ts';
import { openStarlet, SERVICES, SHIPPED_LIBRARY } from './starlet.ts';

export const ROUTINE_NAME = /(?<![\w$])(?:lib|sys|str|ots|cli|edt|tpu)\$\w+/gi;
const ENTRY = /^(?:SERVICE|ROUTINE|DCL\$ENTRY)\(([\w$]+)/gm;
const DIVERSION = /^(?!static)\w[\w *]*?\b((?:decc|for)\$\w+)\(.*\)$/gm;

/** What every source needs of the others, and what some need besides. */
export const COMMON_SOURCES = ['call.c', 'memory.c'];
const NEEDS: Record<string, string[]> = { 'fortran.c': ['files.c', 'forerror.c', 'forprint.c'] };

function read(path: string): string {
  return readFileSync(native(path), 'latin1');
}

function sourcesByName(pattern: RegExp): Map<string, string> {
  const sources = readdirSync(native(SERVICES), 'latin1').filter((name) => name.endsWith('.c'));
  return new Map(
    sources.flatMap((source) =>
      [...read(`${SERVICES}/${source}`).matchAll(pattern)].map(([, name = '']) => [name, source]),
    ),
  );
}

const routines = lazy(() => sourcesByName(ENTRY));
const diversions = lazy(() => sourcesByName(DIVERSION));

/** In lower case. */
export function routineNames(): Iterable<string> {
  return routines().keys();
}

export function isRoutine(name: string): boolean {
  return routines().has(lowercase(name));
}

/** A status or other constant of the headers is also a global symbol, for `globalvalue` and Fortran's EXTERNAL. */
const constants = lazy(() => {
  const headers = readdirSync(native(SHIPPED_LIBRARY), 'latin1').filter((name) => name.endsWith('def.h'));
  const definitions = headers.flatMap((name) => [
    ...read(`${SHIPPED_LIBRARY}/${name}`).matchAll(/^#define (\S+) (\d+|0x\w+)$/gm),
  ]);
  return new Map(definitions.map(([, name = '', value = '']) => [name, BigInt(value)]));
});

function constantsModule(target: Target, names: readonly string[]): Archive['members'] {
  const symbols = [...new Set(names.map(upcase))].flatMap((name) => {
    const value = constants().get(name);
    return value === undefined ? [] : { name, type: SymbolType.NONE, section: ABSOLUTE, value };
  });
  if (symbols.length === 0) return [];
  const object = makeObject(target, [headerSection({ name: 'DCL$CONSTANTS', ident: 'V1.0' })], symbols);
  return [memberOf(new ObjectModule(object, ''), now())];
}

/** Gives the modules for the names that are still undefined, and sends calls such as fopen's to DEC's forms. */
export async function runTimeModules(
  process: Process,
  scratch: Scratch,
  target: Target,
  symbols: SymbolTable,
): Promise<Archive['members']> {
  const sources = new Set<string>();
  const others: string[] = [];
  for (const name of symbols.unresolved()) {
    const diverted = name.startsWith('_gfortran_') ? `for$${name.slice('_gfortran_'.length)}` : `decc$${name}`;
    const source = routines().get(lowercase(name)) ?? diversions().get(diverted) ?? diversions().get(lowercase(name));
    if (diversions().has(diverted)) symbols.divert(name, diverted);
    if (source) for (const each of [source, ...COMMON_SOURCES, ...(NEEDS[source] ?? [])]) sources.add(each);
    else if (/^[a-z]+\$[mvck]?_/i.test(name)) others.push(name);
  }
  const archives = await Promise.all([...sources].map((source) => openStarlet(process, scratch, target, source)));
  return [...archives.flatMap(({ members }) => members), ...constantsModule(target, others)];
}

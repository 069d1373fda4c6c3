/**
 * The part of STARLET that only some programs need: LIB$, SYS$ and the other VMS routines, and DEC's forms of fopen and
 * its kind. Each source in src/services/syslib/services/ is compiled when a link first wants one of its names.
 */

import { readFileSync } from 'node:fs';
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
import { catalogue, openStarlet, SERVICES } from './starlet.ts';

/** What may be the name of a routine. `isRoutine` knows. */
export const ROUTINE_NAME = /(?<![\w$])[a-z]+\$\w+/gi;

/** What every source may use of the others. */
const COMMON_SOURCES = ['entry.c', 'memory.c'];

const MOST_AT_ONCE = 6;

const routines = lazy(() => new Map(Object.entries(catalogue().routines)));
const functions = lazy(() => new Map(Object.entries(catalogue().symbols)));

/** In lower case. */
export function routineNames(): Iterable<string> {
  return routines().keys();
}

/** Whether a call of it takes a mark after the last argument. */
export function isRoutine(name: string): boolean {
  return routines().has(lowercase(name));
}

/** The modules of some sources, and of all that they need. */
export async function compileSources(
  process: Process,
  scratch: Scratch,
  target: Target,
  wanted: readonly string[],
): Promise<Archive['members']> {
  const sources = new Set(wanted.length > 0 ? [...wanted, ...COMMON_SOURCES] : []);
  for (const source of sources) for (const needed of catalogue().needs[source] ?? []) sources.add(needed);
  const archives: Archive[] = [];
  for (const pending = [...sources]; pending.length > 0; ) {
    const batch = pending.splice(0, MOST_AT_ONCE);
    archives.push(...(await Promise.all(batch.map((source) => openStarlet(process, scratch, target, source)))));
  }
  return archives.flatMap(({ members }) => members);
}

/** A status or other constant of the headers is also a global symbol, for `globalvalue` and Fortran's EXTERNAL. */
function constantsModule(target: Target, names: readonly string[]): Archive['members'] {
  if (names.length === 0) return [];
  const constants: Record<string, number> = JSON.parse(
    readFileSync(native(`${SERVICES}/${target.name}.json`), 'latin1'),
  );
  const symbols = [...new Set(names.map(upcase))].flatMap((name) => {
    const value = constants[name];
    return value === undefined ? [] : { name, type: SymbolType.NONE, section: ABSOLUTE, value: BigInt(value >>> 0) };
  });
  if (symbols.length === 0) return [];
  const object = makeObject(target, [headerSection({ name: 'DCL$CONSTANTS', ident: 'V1.0' })], symbols);
  return [memberOf(new ObjectModule(object, ''), now())];
}

/** A form with two dollars is for the VMS target alone. */
function decName(name: string, target: Target): string {
  const own = `decc$$${name.replace(/^decc\$/, '')}`;
  return target.name === 'VMS' && functions().has(own) ? own : `decc$${name}`;
}

/** Gives the modules for the names that are still undefined, and sends calls such as fopen's to DEC's forms. */
export async function runTimeModules(
  process: Process,
  scratch: Scratch,
  target: Target,
  symbols: SymbolTable,
): Promise<Archive['members']> {
  const sources: string[] = [];
  const others: string[] = [];
  for (const name of symbols.unresolved()) {
    const diverted = name.startsWith('_gfortran_') ? `for$${name.slice('_gfortran_'.length)}` : decName(name, target);
    const source = routines().get(lowercase(name)) ?? functions().get(diverted) ?? functions().get(lowercase(name));
    if (functions().has(diverted)) symbols.divert(name, diverted);
    if (source) sources.push(source);
    else if (/^[a-z\d]+\$[mvcks]?_/i.test(name)) others.push(name);
  }
  return [...(await compileSources(process, scratch, target, sources)), ...constantsModule(target, others)];
}

/** Gathers the routines that the files of src/services/routines/ declare. */
import { basename } from 'node:path';
import { CSource, type Declaration, type Routines } from '../../services/routine.ts';
import type { RoutineDeclaration } from '../../toolchain/system-definitions.ts';
import { importAll } from './modules.ts';

/** A table of routines whose bodies are in the shell. */
export interface Family {
  readonly path: string;
  readonly exportName: string;
  readonly routines: Routines;
  /** The C file that the build makes for its entry points. */
  readonly source: string;
}

export interface PublicRoutine extends RoutineDeclaration {
  readonly source: string;
  readonly signature: string;
}

export interface Library {
  readonly families: readonly Family[];
  readonly sources: readonly CSource[];
  readonly routines: readonly PublicRoutine[];
}

const MOST_ARGUMENTS = 64;

function describe(name: string, declaration: Declaration, source: string): PublicRoutine {
  const { format, description, parameters, returns = 'longword' } = declaration;
  const names = format.split(/,\s*/).filter(Boolean);
  if (names.length !== parameters.length)
    throw new Error(`${name} has ${parameters.length} parameters and ${names.length} names for them`);
  const letters = parameters.map(({ letter, isList }, index) =>
    isList && letter !== '*' ? letter.repeat(MOST_ARGUMENTS - index) : letter,
  );
  return {
    name,
    description,
    returns,
    source,
    signature: letters.join(''),
    parameters: parameters.map(({ type, mechanism, access, isOptional = false, isList = false }, index) => {
      const given = names[index] ?? '';
      const name = given.replace(/^\[|\]$/g, '');
      return { name, type, mechanism, access, isOptional: isOptional || name !== given, isList };
    }),
  };
}

export async function gatherLibrary(): Promise<Library> {
  const families: Family[] = [];
  const sources: CSource[] = [];
  for (const [path, exports] of await importAll('src/services/routines/**/*.ts')) {
    for (const [exportName, value] of Object.entries(exports)) {
      const source = `entries/${basename(exportName, '_ROUTINES').toLowerCase()}_calls.c`;
      if (value instanceof CSource) sources.push(value);
      else if (exportName.endsWith('_ROUTINES'))
        families.push({ path, exportName, routines: value as Routines, source });
    }
  }
  const tables = [
    ...families,
    ...sources.map(({ name, contents }) => ({ source: name, routines: contents.routines ?? {} })),
  ];
  const routines = tables.flatMap(({ source, routines }) =>
    Object.entries<Declaration>(routines)
      .filter(([, { isInternal }]) => !isInternal)
      .map(([name, declaration]) => describe(name, declaration, source)),
  );
  for (const names of [routines.map(({ name }) => name), families.map(({ exportName }) => exportName)]) {
    const twice = names.find((name, index) => names.indexOf(name) !== index);
    if (twice) throw new Error(`src/services/routines/: ${twice} is declared twice`);
  }
  return { families, sources, routines: routines.sort((first, second) => (first.name < second.name ? -1 : 1)) };
}

/** By the start of their names, such as `LIB$`. */
export function byFacility(routines: readonly PublicRoutine[]): Map<string, PublicRoutine[]> {
  const groups = new Map<string, PublicRoutine[]>();
  for (const routine of routines) {
    const prefix = routine.name.slice(0, routine.name.indexOf('$') + 1);
    groups.set(prefix, [...(groups.get(prefix) ?? []), routine]);
  }
  return groups;
}

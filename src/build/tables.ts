/** Compiles cld/*.cld into the built-in command table, and finds the utility behind each IMAGE and ROUTINE. */
import { relative } from 'node:path';
import { checkReferences, parseModule } from '../cld/compiler.ts';
import type { Module } from '../cld/definition.ts';
import { asCondition } from '../system/condition.ts';
import { findSources, readSource, writeGenerated } from './sources.ts';

/** What stands in this file gives way to a definition in any other. */
const UNSUPPORTED = 'cld/unsupported.cld';

/** Each has a folder of cld/ for the commands at its own prompt. */
const WITH_OWN_PROMPT = ['debugger', 'install', 'mail'];

export function generateTables(): void {
  const module = moduleOf([UNSUPPORTED, ...findSources('cld/*.cld')]);
  for (const utility of WITH_OWN_PROMPT) {
    const verbs = JSON.stringify(moduleOf(findSources(`cld/${utility}/*.cld`)));
    writeGenerated(
      `${utility}/verbs.ts`,
      `import type { Module } from '../../cld/definition.ts';

export const ${utility}Verbs: Module = JSON.parse(${JSON.stringify(verbs)});
`,
    );
  }
  writeGenerated(
    'main/tables.ts',
    `import type { Module } from '../../cld/definition.ts';
import type { Utilities } from '../../process/utility.ts';
import { lazyEntries } from '../../system/lazy.ts';

export const builtInVerbs: Module = {
  builtIn: true,
  synonyms: ${JSON.stringify(synonymsOf(module))},
  verbs: ${lazyTable(module.verbs)},
  syntaxes: ${lazyTable(module.syntaxes)},
  types: ${lazyTable(module.types)},
};

export const utilities: Utilities = {
${utilityLoaders(module).join('\n')}
};
`,
  );
}

/** A procedure uses few of the definitions, and to parse them all would take a quarter of our start-up. */
function lazyTable(table: Record<string, unknown>): string {
  const entries = Object.entries(table).map(
    ([name, value]) => `    ${JSON.stringify(name)}: () => JSON.parse(${JSON.stringify(JSON.stringify(value))}),\n`,
  );
  return `lazyEntries({\n${entries.join('')}  })`;
}

function synonymsOf({ verbs }: Module): Module['synonyms'] {
  return Object.fromEntries(Object.values(verbs).flatMap(({ name, synonyms }) => (synonyms ? [[name, synonyms]] : [])));
}

function explained<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (thrown) {
    throw new Error(`${path}: ${asCondition(thrown).formatLine()}`);
  }
}

/** The files make one module, and a type gathers keywords from all of them: each SET option brings its own. */
function moduleOf(paths: readonly string[]): Module {
  const whole: Module = { verbs: {}, syntaxes: {}, types: {}, builtIn: true };
  for (const path of new Set(paths)) {
    const { verbs, syntaxes, types } = explained(path, () => parseModule(readSource(path)));
    Object.assign(whole.verbs, verbs);
    Object.assign(whole.syntaxes, syntaxes);
    for (const [name, keywords] of Object.entries(types)) {
      const earlier = whole.types[name]?.filter((old) => !keywords.some((keyword) => keyword.name === old.name));
      whole.types[name] = [...(earlier ?? []), ...keywords];
    }
  }
  explained('cld/', () => checkReferences(whole));
  return whole;
}

/** `IMAGE SHOW_LOGICAL` is the `export const showLogical: Utility` of any file in src/. */
function utilityLoaders({ verbs, syntaxes }: Module): string[] {
  const homes = new Map<string, string>();
  for (const path of findSources('src/**/*.ts')) {
    for (const [, name = ''] of readSource(path).matchAll(/^export const (\w+): Utility\b/gm)) {
      if (homes.has(name)) throw new Error(`${path}: the utility ${name} is in ${homes.get(name)} too`);
      homes.set(name, path);
    }
  }
  const actions = [...Object.values(verbs), ...Object.values(syntaxes)].flatMap(
    ({ image, routine }) => image ?? routine ?? [],
  );
  // The language's own commands are compiled by the interpreter, and have no utility.
  return [...new Set(actions)]
    .filter((action) => !action.startsWith('DCL$'))
    .map((action) => {
      const name = action.toLowerCase().replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
      const path = homes.get(name);
      if (!path) throw new Error(`cld/: ${action} needs an "export const ${name}: Utility" in src/`);
      return `  ${action}: async () => (await import('${relative('src/generated/main', path)}')).${name},`;
    });
}

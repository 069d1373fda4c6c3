/** Makes the catalogue, and a module of typed constants for each facility, from cld/*.msg. */
import { readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import glob from 'fast-glob';
import { CATALOG_FILE } from '../system/messages/format.ts';
import { type CompiledMessages, compileMessages } from './catalog.ts';
import { findSources, generatedPath, projectRoot, writeGenerated, writeIfChanged } from './sources.ts';

/** The other files use the symbols of these. */
const FIRST = ['cld/ss.msg', 'cld/shr.msg'];

/** Gives the value of every symbol, for the headers. */
export function generateMessages(): ReadonlyMap<string, number> {
  const paths = new Set([...FIRST, ...findSources('cld/*.msg')]);
  const sources = [...paths].map((path) => ({ path, text: readFileSync(join(projectRoot, path), 'latin1') }));
  const { catalog, tables, symbols } = compileMessages(sources);
  writeIfChanged(CATALOG_FILE, Buffer.from(JSON.stringify(catalog), 'latin1'));
  writeConstants(tables);
  return symbols;
}

function writeConstants(tables: CompiledMessages['tables']): void {
  for (const [name, table] of tables) {
    const constants = [...table].map(([key, [status, ...words]]) => {
      const args = [`0x${status.toString(16)}`, ...words.map((word) => JSON.stringify(word))];
      return `  ${JSON.stringify(key)}: new Condition(${args.join(', ')}),`;
    });
    writeGenerated(
      `messages/${name.toLowerCase()}.ts`,
      `import { Condition } from '../../system/condition.ts';

export const ${name} = {
${constants.join('\n')}
} as const;
`,
    );
  }
  for (const path of glob.sync(generatedPath('messages/*.ts'), { cwd: projectRoot, absolute: true }))
    if (!tables.has(basename(path, '.ts').toUpperCase())) rmSync(path);
}

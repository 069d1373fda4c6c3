import { dirname, join, relative } from 'node:path';
import peggy from 'peggy';
import { findSources, generatedPath, readSource, writeGenerated } from './sources.ts';

/**
 * Compiles each `src/NAME.peggy` to `src/generated/NAME.ts`. A grammar with several start rules names them in a
 * comment: `// Start rules: Statement, Expression`.
 */
export function generateParsers(): void {
  for (const path of findSources('src/**/*.peggy')) {
    const text = readSource(path);
    const startRules = /^\/\/ Start rules: (.*)$/m.exec(text)?.[1]?.split(/,\s*/);
    try {
      const code = peggy.generate(text, {
        output: 'source',
        format: 'es',
        grammarSource: path,
        ...(startRules && { allowedStartRules: startRules }),
      });
      const name = relative('src', path).replace(/\.peggy$/, '.ts');
      writeGenerated(name, `// @ts-nocheck\n${withImportsFrom(dirname(path), dirname(generatedPath(name)), code)}`);
    } catch (error) {
      const located = error instanceof peggy.GrammarError || error instanceof peggy.parser.SyntaxError;
      throw located ? new Error(error.format([{ source: path, text }])) : error;
    }
  }
}

/** A grammar's imports are written from its own folder. */
function withImportsFrom(source: string, target: string, code: string): string {
  return code.replace(/(?<=^import .* from ')\.[^']*/gm, (path) => relative(target, join(source, path)));
}

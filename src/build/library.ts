import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from './sources.ts';

/** What `import ... from 'dcl'` loads: an ordinary module, unlike the parts of the program. */
export async function buildLibrary(): Promise<void> {
  await build({
    absWorkingDir: projectRoot,
    entryPoints: ['src/library/index.ts'],
    outfile: 'dist/library/index.js',
    bundle: true,
    platform: 'node',
    target: 'node20',
    format: 'esm',
  });
  copyFileSync(join(projectRoot, 'src/library/api.d.ts'), join(projectRoot, 'dist/library/index.d.ts'));
}

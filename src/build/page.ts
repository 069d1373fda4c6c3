/** Bundles the display's page into dist/page/. That is passed over while none of its sources has changed. */
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { findSources, projectRoot, readSource } from './sources.ts';

const EDITION = join(projectRoot, 'dist/page/.edition');

export async function buildPage(): Promise<void> {
  const sources = findSources('{src/windows/{page,protocol}/**,src/build/page.ts,package*.json}');
  const edition = createHash('sha1').update(sources.map(readSource).join('\0')).digest('hex');
  if (existsSync(EDITION) && readFileSync(EDITION, 'utf8') === edition) return;
  await build({
    absWorkingDir: projectRoot,
    entryPoints: { page: 'src/windows/page/main.tsx' },
    tsconfig: 'src/windows/page/tsconfig.json',
    outdir: 'dist/page',
    bundle: true,
    minify: true,
    target: 'es2022',
    format: 'esm',
    logLevel: 'warning',
  });
  writeFileSync(EDITION, edition);
}

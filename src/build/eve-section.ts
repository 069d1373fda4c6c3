import { copyFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { inScratchFolder, LAUNCHER, runNode } from './scratch-run.ts';
import { projectRoot } from './sources.ts';

const SECTION = 'eve.tpu$section';
/** Old procedures look for these in SYS$LIBRARY. */
const OLD_NAMES = ['tpusecini', 'edtsecini'];
const COMMAND = 'EDIT/TPU/NODISPLAY/NOSECTION/COMMAND=SYS$SYSROOT:[EVE]BUILD.TPU/OUTPUT=EVE';

/** Has the product that was just bundled compile procedures/eve/ into dist/. */
export function buildEveSection(): void {
  inScratchFolder((scratch) => {
    runNode(scratch, [LAUNCHER, '-c', COMMAND], 'inherit');
    const target = join(projectRoot, 'dist', SECTION);
    copyFileSync(join(scratch, SECTION), `${target}.new`);
    renameSync(`${target}.new`, target);
    for (const name of OLD_NAMES) copyFileSync(target, join(projectRoot, 'procedures/syslib', `${name}.tpu$section`));
  });
}

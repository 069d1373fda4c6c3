/** Records V8's compiled code beside each part of dist/, so that it need not be compiled at every start. */
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { inScratchFolder, LAUNCHER, runNode } from './scratch-run.ts';
import { findSources, projectRoot, readSource } from './sources.ts';

/** As bin/dcl spells it. */
const SUFFIX = `.${process.version}-${process.versions.v8}-${process.arch}.cache`;

const RECORDER = `
  const fs = require('node:fs'), vm = require('node:vm');
  const [launcher] = process.argv.slice(1);
  const scripts = new Map();
  vm.Script = class extends vm.Script {
    constructor(source, options) {
      super(source, options);
      if (!options.cachedData) scripts.set(options.filename, this);
    }
  };
  process.on('exit', () => {
    for (const [file, script] of scripts) fs.writeFileSync(file + '${SUFFIX}', script.createCachedData());
  });
  require(launcher);`;

/**
 * V8 keeps only the functions that have run, so the caches are taken after the product has run a procedure. A part that
 * has a cache keeps it, so that warming up a utility does not make every start read a larger one.
 */
export function recordCodeCaches(procedure: string, argumentsFor = (path: string, _scratch: string) => [path]): void {
  inScratchFolder((scratch) => {
    const args = argumentsFor(join(projectRoot, 'src/build/warm-up', procedure), scratch);
    runNode(scratch, ['--input-type=commonjs', '--eval', RECORDER, LAUNCHER, ...args], 'ignore');
  });
}

/** A part that no procedure has run is at least spared the first pass over its text. */
export function cacheRemainingParts(): void {
  for (const part of findSources('dist/*.js')) {
    const filename = join(projectRoot, part);
    if (existsSync(filename + SUFFIX)) continue;
    writeFileSync(filename + SUFFIX, new Script(readSource(part), { filename }).createCachedData());
  }
}

import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, Workspace } from '../support/workspace.js';

const CACHE = join(projectRoot, '.tap/run-time-cache');

/** A workspace whose compiled run-time library is shared with all the others. Each entry is named by its sources. */
export class LinkingWorkspace extends Workspace {
  constructor(t, files) {
    super(t, files);
    for (const folder of [CACHE, this.env.DCL_HOME]) mkdirSync(folder, { recursive: true });
    symlinkSync(CACHE, join(this.env.DCL_HOME, 'cache'));
  }
}

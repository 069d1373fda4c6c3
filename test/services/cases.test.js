// Runs test/services/*.cases, whose programs share one compiled run-time library. CASES=services picks a file.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import t from 'tap';
import { parseCases, runCase } from '../support/cases.js';
import { LinkingWorkspace } from './workspace.js';

t.setTimeout(240_000);
t.jobs = 2;
for (const file of readdirSync(import.meta.dirname).filter((name) => name.endsWith('.cases'))) {
  if (process.env.CASES && !process.env.CASES.split(',').includes(basename(file, '.cases'))) continue;
  for (const one of parseCases(readFileSync(join(import.meta.dirname, file), 'utf8'))) {
    t.test(one.title, (t) => runCase(t, one, LinkingWorkspace));
  }
}

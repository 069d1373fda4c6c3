import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findSources, projectRoot, readSource } from './sources.ts';

/** Joins the verbs' and the routines' help into dist/help.hlp, which is what HELP shows. */
export function gatherHelp(routineHelp: string): void {
  mkdirSync(join(projectRoot, 'dist'), { recursive: true });
  const source = findSources('cld/*.hlp').map(readSource).join('') + routineHelp;
  // HELP prints a qualifier's lines as they are, so the blank lines round its name are added here.
  writeFileSync(join(projectRoot, 'dist/help.hlp'), source.replace(/\n+((?:\d )?\/.*)\n+/g, '\n\n$1\n\n'));
}

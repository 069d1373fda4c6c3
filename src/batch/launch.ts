/** Starting the queue manager and the jobs: each is a `dcl` in a session of its own, which outlives its creator. */

import { type ChildProcess, spawn } from 'node:child_process';
import { fromUnicode, toUnicode } from '../system/bytes.ts';
import type * as Execa from '../system/execa.ts';
import { host, productFolder, stateFolder } from '../system/host.ts';

/** A job starts afresh. Of its submitter's environment it gets only what says who and where the user is. */
const INHERITED =
  /^(HOME|USER|LOGNAME|SHELL|PATH|LD_LIBRARY_PATH|TMPDIR|TZ|LANG(UAGE)?|LC_\w+|PRINTER|LPDEST|CUPS_SERVER|SLURM_CONF(_SERVER)?|SBATCH_(ACCOUNT|QOS|TIMELIMIT|MEM_PER_NODE))$/;

/** Set in a job that Slurm runs. Whatever such a job starts ends with it, so it starts no queue manager. */
export const ON_SLURM_NODE = 'DCL_ON_SLURM_NODE';

export function inheritedEnvironment(): Record<string, string> {
  const variables = Object.entries(host.env).filter(([name]) => INHERITED.test(name));
  return Object.fromEntries(variables.map(([name, value = '']) => [name, fromUnicode(value)]));
}

/** An environment in the form that Node takes. */
export function hostEnvironment(environment: Record<string, string>): Record<string, string> {
  const variables = Object.entries({ ...environment, DCL_HOME: stateFolder() });
  return Object.fromEntries(variables.map(([name, value]) => [name, toUnicode(value)]));
}

/** The program and arguments that run `dcl`, as Unicode. */
export function dclCommand(args: readonly string[]): [string, ...string[]] {
  return [host.execPath, ...[`${productFolder()}/bin/dcl`, ...args].map(toUnicode)];
}

/** F$GETQUI may have to start a manager, and cannot wait for an import(). */
const loadExeca = (): typeof Execa => require('../system/execa.ts');

/** `lock` becomes its descriptor 3. Gives its PID; undefined if it could not be started. */
export function launchManager(lock: number): number | undefined {
  const [program, ...words] = dclCommand(['--queue-manager']);
  const manager = loadExeca().detachProgram(program, words, {
    environment: hostEnvironment(inheritedEnvironment()),
    descriptors: ['ignore', 'ignore', 'ignore', lock],
  });
  manager.unref();
  return manager.pid;
}

/** Not through execa, which would take the manager longer to load than a small job takes to run. */
export function launchJob(runFile: string, environment: Record<string, string>): ChildProcess {
  const [program, ...words] = dclCommand(['--job', runFile]);
  return spawn(program, words, { cwd: '/', env: hostEnvironment(environment), stdio: 'ignore', detached: true });
}

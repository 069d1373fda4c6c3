/**
 * Host programs that are on no hot path. This is the only module that imports execa, which takes a while to load: a
 * module that usually runs no program reaches this one through `import()` or `require()`.
 */
import { execa, type Options, type ResultPromise } from 'execa';
import { fromUnicode } from './bytes.ts';

const PATIENCE_MILLISECONDS = 60_000;
const MAXIMUM_OUTPUT = 1 << 28;

type Environment = Record<string, string | undefined>;

/** The texts are bytes. */
export interface Answer {
  readonly outcome: 'succeeded' | 'failed' | 'timed out' | 'not installed';
  readonly output: string;
  /** If it failed without a word, this says how. */
  readonly errors: string;
}

/** Runs a program to its end, with just this environment. Words and variables are Unicode, as Node takes them. */
export async function askProgram(program: string, args: readonly string[], environment: Environment): Promise<Answer> {
  const { failed, timedOut, code, stdout, stderr, shortMessage } = await execa(program, args, {
    cwd: '/',
    env: environment,
    extendEnv: false,
    stdin: 'ignore',
    encoding: 'latin1',
    timeout: PATIENCE_MILLISECONDS,
    maxBuffer: MAXIMUM_OUTPUT,
    reject: false,
    // Signals are the shell's to handle, and an sbatch that is cut off leaves a job in doubt.
    cleanup: false,
  });
  const answer = { output: stdout ?? '', errors: stderr ?? '' };
  if (!failed) return { outcome: 'succeeded', ...answer };
  if (code === 'ENOENT') return { outcome: 'not installed', ...answer };
  if (answer.output + answer.errors === '') answer.errors = fromUnicode(shortMessage ?? '');
  return { outcome: timedOut ? 'timed out' : 'failed', ...answer };
}

export interface Detachment {
  readonly environment: Environment;
  /** Its descriptors, from 0 up. */
  readonly descriptors: readonly (number | 'ignore' | 'pipe')[];
  readonly folder?: string;
}

export type Detached = ResultPromise<Options & { reject: false }>;

/**
 * Starts a program in a session of its own, out of the reach of the terminal's signals. The result is fulfilled when
 * the program has ended, or could not be started; in that case it has no `pid`.
 */
export function detachProgram(program: string, args: readonly string[], detachment: Detachment): Detached {
  return execa(program, args, {
    cwd: detachment.folder ?? '/',
    env: detachment.environment,
    extendEnv: false,
    // execa's types know only the descriptors up to 9, though it takes any.
    stdio: detachment.descriptors as Options['stdio'],
    detached: true,
    reject: false,
  });
}

/** The library. It loads nothing of the interpreter: each call starts `dcl`, so no state or signal handler is shared. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type * as Api from './api.d.ts';
import type { Outcome } from './outcome.ts';

/** The same from src/library/ and from dist/library/. */
const LAUNCHER = fileURLToPath(new URL('../../bin/dcl', import.meta.url));

/** How long an aborted call may take to close its files, in milliseconds. */
const GRACE = 2000;
const MAXIMUM_OUTPUT = 1 << 28;

export const run: typeof Api.run = async (work, options = {}) => {
  if (typeof work !== 'string' && typeof work?.procedure !== 'string') {
    throw new TypeError('run takes a command, or { procedure, parameters }');
  }
  const args = typeof work === 'string' ? ['-c', work] : ['--', work.procedure, ...(work.parameters ?? [])];
  const { status, symbols, output, errors } = await call(args, options);
  return { status, succeeded: (status & 1) === 1, output, errors, symbols };
};

export const check: typeof Api.check = async (paths, options = {}) => {
  const list = [paths].flat();
  if (list.length === 0) return [];
  const { output, errors } = await call(['--check', '--format', 'json', '--', ...list], options);
  if (output === '') throw new Error(`dcl could not check: ${errors.trim()}`);
  return JSON.parse(output).files;
};

async function call(args: string[], options: Api.RunOptions): Promise<Outcome & { output: string; errors: string }> {
  const { cwd, env, input = '', signal } = options;
  // Node would blame its own program for a missing folder.
  if (cwd !== undefined) await stat(cwd);
  signal?.throwIfAborted();
  const child = spawn(process.execPath, [LAUNCHER, '--library-call', ...args], {
    cwd,
    // The caller's loaders and inspector are not meant for us.
    env: { ...process.env, NODE_OPTIONS: undefined, ...env },
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  const streams = child.stdio.slice(1) as Readable[];
  let killer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    child.kill('SIGTERM');
    killer ??= setTimeout(() => {
      child.kill('SIGKILL');
      for (const stream of streams) stream.destroy();
    }, GRACE);
  };
  signal?.addEventListener('abort', stop);
  const captures = streams.map((stream) => capture(stream, stop));
  // A procedure need not read its input.
  child.stdin.on('error', () => {}).end(input);
  try {
    const [code, endedBy] = await once(child, 'close');
    signal?.throwIfAborted();
    const [output = '', errors = '', outcome] = captures.map((text) => text());
    if (!outcome) throw new Error(`dcl ended with ${endedBy ?? `code ${code}`}: ${errors.trim()}`);
    return { ...(JSON.parse(outcome) as Outcome), output, errors };
  } finally {
    signal?.removeEventListener('abort', stop);
    clearTimeout(killer);
  }
}

/** Gathers a stream, and gives a function for its text. */
function capture(stream: Readable, onOverflow: () => void): () => string {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on('data', (chunk: Buffer) => {
    size += chunk.length;
    if (size > MAXIMUM_OUTPUT) onOverflow();
    else chunks.push(chunk);
  });
  return () => {
    if (size > MAXIMUM_OUTPUT) throw new RangeError('dcl was stopped after 256 MB of output');
    return Buffer.concat(chunks).toString();
  };
}

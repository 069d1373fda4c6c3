/** The Linux side of things. Everywhere else `process` means a VMS process, so Node's goes by the name `host`. */
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fromUnicode } from './bytes.ts';

export const host: NodeJS.Process = globalThis.process;

/** An environment variable as bytes; undefined if it is unset or empty. */
export function environment(name: string): string | undefined {
  const value = host.env[name];
  return value ? fromUnicode(value) : undefined;
}

/** A byte-string path in the form that node:fs takes. */
export function native(path: string): string | Buffer {
  return /[\x80-\xff]/.test(path) ? Buffer.from(path, 'latin1') : path;
}

export function homeFolder(variable = environment): string {
  return resolve('/', variable('HOME') ?? '/');
}

/** DCL_HOME: where all that outlives a shell is kept. It need not exist yet. */
export function stateFolder(variable = environment): string {
  const folder = variable('DCL_HOME') ?? `${variable('XDG_STATE_HOME') ?? `${homeFolder(variable)}/.local/state`}/dcl`;
  return folder.startsWith('/') ? folder : resolve(startFolder(), folder);
}

/** The folder that the shell was started in. SET DEFAULT never changes it: each process has its own default. */
export function startFolder(): string {
  try {
    return fromUnicode(host.cwd());
  } catch {
    return '/';
  }
}

/** Where the product is installed: the folder that holds bin/, dist/ and procedures/. */
export function productFolder(): string {
  // This code runs from dist/ when bundled, and from src/system/ in tests.
  const parent = resolve(import.meta.dirname, '..');
  return fromUnicode(existsSync(`${parent}/package.json`) ? parent : resolve(parent, '..'));
}

/** The code of a failed system call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Blocks the whole program. Only for retrying something that will be free in a moment. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Loads a package from node_modules, for synchronous code that seldom needs it. */
export function loadPackage<Package>(name: string): Package {
  return host.getBuiltinModule('node:module').createRequire(`${import.meta.dirname}/`)(name);
}

/** Makes a folder and any above it. Node's own recursion never ends where the host keeps saying ENOENT, as /proc does. */
export function makeFolders(path: string, mode?: number): void {
  const parent = dirname(path);
  if (parent !== path && !existsSync(native(parent))) makeFolders(parent, mode);
  try {
    mkdirSync(native(path), mode);
  } catch (thrown) {
    if (!statSync(native(path), { throwIfNoEntry: false })?.isDirectory()) throw thrown;
  }
}

export function productVersion(): string {
  return JSON.parse(readFileSync(native(`${productFolder()}/package.json`), 'utf8')).version;
}

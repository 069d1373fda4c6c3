import type Koffi from 'koffi';
import { CLI } from '../generated/messages/cli.ts';
import { fromUnicode } from './bytes.ts';
import { loadPackage } from './host.ts';

let loaded: { koffi: typeof Koffi; library: ReturnType<typeof Koffi.load> } | undefined;

/** Its binary is for glibc, and comes in a package of its own for each processor. */
function loadKoffi(): typeof Koffi {
  try {
    return loadPackage<typeof Koffi>('koffi');
  } catch (thrown) {
    throw CLI.NEEDHOST.because(CLI.HOSTERR.with(fromUnicode((thrown as Error).message.split('\n')[0] ?? '')));
  }
}

function load(): NonNullable<typeof loaded> {
  if (!loaded) {
    const koffi = loadKoffi();
    loaded = { koffi, library: koffi.load(null) };
  }
  return loaded;
}

/** A C library function that Node lacks. Loading takes 5 ms, so it waits for the first call. */
export function libc<Arguments extends unknown[], Result = number>(prototype: string): (...args: Arguments) => Result {
  let bound: ((...args: Arguments) => Result) | undefined;
  return (...args) => {
    bound ??= load().library.func(prototype) as unknown as (...args: Arguments) => Result;
    return bound(...args);
  };
}

/** The same for a function that waits. It runs on another thread, and must have returned before the program can end. */
export function libcAsync<Arguments extends unknown[]>(prototype: string): (...args: Arguments) => Promise<number> {
  let bound: ReturnType<ReturnType<typeof Koffi.load>['func']> | undefined;
  return (...args) =>
    new Promise((resolve, reject) => {
      bound ??= load().library.func(prototype);
      bound.async(...args, (error: unknown, result: number) => (error ? reject(error) : resolve(result)));
    });
}

/** The C library's errno after the last such call. */
export function errno(): number {
  return load().koffi.errno();
}

/**
 * Holding a thread while the others run. gdb runs all threads or one, so a held thread is sent to an endless loop in
 * rtl/debug.c, and is put back at the next stop.
 */

import { DEBUG } from '../../../generated/messages/debug.ts';
import type { Gdb, Stop } from '../gdb/gdb.ts';

/** Linux backs the PC up to restart a system call, so its note of that call is put aside with the PC. */
async function placeOf(gdb: Gdb): Promise<[register: string, value: bigint][]> {
  const names = ['pc', gdb.architecture.restartRegister].filter((name) => name !== undefined);
  return Promise.all(names.map(async (name): Promise<[string, bigint]> => [name, await gdb.register(name)]));
}

export async function runHolding(gdb: Gdb, held: ReadonlySet<number>, run: () => Promise<Stop>): Promise<Stop> {
  const loop = (await gdb.addressOf('dcl$debug_hold')) ?? 0;
  const { visibleThread } = gdb;
  const { restartRegister } = gdb.architecture;
  const threads = (await gdb.threads()).filter(({ number }) => held.has(number));
  if (held.has(visibleThread)) throw DEBUG.TASKHELD.with(visibleThread);
  const places = new Map<number, [string, bigint][]>();
  for (const { number } of threads) {
    await gdb.selectThread(number);
    places.set(number, await placeOf(gdb));
    await gdb.setRegister('pc', loop);
    if (restartRegister) await gdb.setRegister(restartRegister, -1);
  }
  await gdb.selectThread(visibleThread);
  const stop = await run();
  if (stop.reason === 'gone') return stop;
  const stopped = gdb.visibleThread;
  for (const [number, place] of places) {
    await gdb.selectThread(number);
    for (const [register, value] of place) await gdb.setRegister(register, value);
  }
  // An interrupt may have come to a held thread.
  const next = held.has(stopped) ? (await gdb.threads()).find(({ number }) => !held.has(number))?.number : stopped;
  return { ...stop, pc: await gdb.selectThread(next ?? stopped) };
}

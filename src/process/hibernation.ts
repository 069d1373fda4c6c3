/** Wake-ups are not counted: any number of them end one hibernation, now or when it begins. */
import { type Process, perProcess } from './process.ts';

/** By which another shell wakes a detached process. */
export const WAKE_SIGNAL = 'SIGUSR2';

export const hibernation = perProcess(() => ({ isWakePending: false, sleepers: [] as (() => void)[] }));

export function wake(process: Process): void {
  const state = hibernation(process);
  state.isWakePending = true;
  for (const sleeper of state.sleepers.splice(0)) sleeper();
}

/** Settles when a wake-up is pending, and leaves it so. */
export async function woken(process: Process): Promise<void> {
  const state = hibernation(process);
  while (!state.isWakePending) await new Promise<void>((resolve) => state.sleepers.push(resolve));
}

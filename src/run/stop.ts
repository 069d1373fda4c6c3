/** STOP, LOGOUT and WAIT. */

import { SS } from '../generated/messages/ss.ts';
import { Unwind } from '../process/interrupts.ts';
import { UNCHANGED, type Utility } from '../process/utility.ts';
import { targetOf } from '../verbs/processes/target.ts';

export const stop: Utility = async (command, process) => {
  const target = targetOf(command);
  if (target === undefined) {
    const isLast = process.mode !== 'INTERACTIVE' || (command.has('IDENTIFICATION') && !command.has('IMAGE'));
    throw new Unwind(isLast ? 'logout' : 'stop');
  }
  await (await import('./stop-process.ts')).stopProcess(process, target, command.has('IMAGE'));
  return SS.NORMAL.status;
};

export const logout: Utility = async (command, process) => {
  const isFull = command.flag('FULL') ?? (process.mode !== 'INTERACTIVE' && !command.has('BRIEF'));
  (await import('../process/job/sign-off.ts')).signOff(process, isFull);
  throw new Unwind('logout');
};

export const wait: Utility = async (command, process) => {
  await process.interrupts.sleep(command.delta('TIME') ?? 0);
  return UNCHANGED;
};

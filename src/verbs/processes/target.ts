import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { errorCode, host } from '../../system/host.ts';

/** The PID or the name of the process that a command is about. /IDENTIFICATION wins, and its 0 names no other process. */
export function targetOf(command: Command): number | string | undefined {
  const pid = command.value('IDENTIFICATION');
  if (pid === undefined) return command.value('NAME');
  if (!/^0*[\dA-F]{1,8}$/i.test(pid)) throw CLI.IVCHAR.at(pid);
  return Number.parseInt(pid, 16) || undefined;
}

/** For a process of the host that a command has named. */
export function signalProcess(pid: number, signal: NodeJS.Signals): void {
  try {
    host.kill(pid, signal);
  } catch (error) {
    throw errorCode(error) === 'EPERM' ? SS.NOPRIV : SS.NONEXPR;
  }
}

/** Creating, deleting and changing processes. */
import { setPriority } from 'node:os';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { runningImages } from '../../image/activation.ts';
import { currentOwner, uicOf } from '../../process/identity.ts';
import { HIGHEST_PRIORITY, NICENESS, type ProcessEntry } from '../../process/information/process-table.ts';
import { PRIVILEGES, privilegesOf } from '../../process/privileges.ts';
import { trim } from '../../system/bytes.ts';
import { errorCode, host } from '../../system/host.ts';
import { chosenProcess } from '../chosen-process.ts';
import { PRC_FLAGS } from '../definitions/processes.ts';
import { privilegeMask } from '../facts.ts';
import type { ImageContext } from '../image.ts';
import { providers } from '../providers.ts';
import {
  ADDRESS,
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  QUADWORD,
  QUADWORD_RESULT,
  type Routines,
  routine,
  STRING,
  VALUE,
  VARIABLE,
} from '../routine.ts';
import { runTimeOf } from '../run-time.ts';

const TARGET = [optional(VARIABLE), optional(STRING)] as const;

function onHost(action: () => void): void {
  try {
    action();
  } catch (thrown) {
    throw errorCode(thrown) === 'ESRCH' ? SS.NONEXPR : SS.NOPRIV;
  }
}

/** An image that cannot be reached while it computes is ended without its exit handlers. */
function forceExit({ member }: ProcessEntry, status: number): void {
  if (!member) throw SS.UNSUPPORTED;
  const isOrdered = [...runningImages(member).values()].some((image) => runTimeOf(image)?.forceExit(status));
  if (!isOrdered && member.isInImage) member.interrupts.failWith(SS.FORCEDEXIT);
}

export const PROCESS_CONTROL_ROUTINES: Routines = {
  SYS$CREPRC: routine(
    'pidadr, image, input, output, error, [prvadr], [quota], prcnam, [baspri], [uic], [mbxunt], [stsflg]',
    'Creates a subprocess or a detached process, which runs an image.',
    [
      optional(LONGWORD_RESULT),
      STRING,
      optional(STRING),
      optional(STRING),
      optional(STRING),
      ADDRESS,
      ADDRESS,
      optional(STRING),
      VALUE,
      VALUE,
      VALUE,
      VALUE,
    ],
    async (call, pid, image, input, output, error, _privileges, _quotas, name, _priority, uic, unit, flags) => {
      if (uic !== 0 && (uic | 0) !== uicOf(currentOwner())) throw SS.NOPRIV;
      const isDetached = uic !== 0 || (flags & PRC_FLAGS.DETACH) !== 0;
      const named = (spec = ''): string | undefined => trim(spec) || undefined;
      await call.flush();
      call.image.refreshFiles();
      const created = await (await providers.creation()).createProcess(call.process, {
        image: trim(image),
        name: name || undefined,
        input: named(input),
        output: named(output),
        error: named(error),
        isDetached,
        logsIn: isDetached && !(flags & PRC_FLAGS.NOUAF),
        hibernates: (flags & PRC_FLAGS.HIBER) !== 0,
        mailbox: unit & 0xffff ? `MBA${unit & 0xffff}` : undefined,
      });
      pid?.(created);
    },
  ),

  SYS$DELPRC: routine('[pidadr], [prcnam]', 'Deletes a process.', TARGET, async (call, pid, name) => {
    const target = chosenProcess(call.process, pid, name);
    await call.flush();
    await (await providers.deletion()).stopProcess(call.process, target.pid, false);
  }),

  SYS$FORCEX: routine(
    '[pidadr], [prcnam], [code]',
    "Makes a process's image exit, by way of its exit handlers.",
    [...TARGET, VALUE],
    (call, pid, name, code) => {
      const target = chosenProcess(call.process, pid, name);
      if (target.member === call.process) call.exit(code);
      else forceExit(target, code);
    },
  ),

  SYS$SUSPND: routine(
    '[pidadr], [prcnam], [flags]',
    'Suspends another process.',
    [...TARGET, VALUE],
    (call, pid, name) => {
      const target = chosenProcess(call.process, pid, name);
      if (target.member === call.process || target.member === call.process.job.master) throw SS.NOSUSPEND;
      if (target.member) target.member.interrupts.suspend();
      else onHost(() => host.kill(target.pid, 'SIGSTOP'));
    },
  ),

  SYS$RESUME: routine('[pidadr], [prcnam]', 'Lets a suspended process go on.', TARGET, (call, pid, name) => {
    const target = chosenProcess(call.process, pid, name);
    if (target.member) target.member.interrupts.resume();
    else onHost(() => host.kill(target.pid, 'SIGCONT'));
  }),

  SYS$SETPRN: routine('prcnam', 'Names the process.', [optional(STRING)], ({ process }, name) => {
    if (name !== undefined && name !== process.name) process.job.checkName(name);
    process.name = name ?? '';
  }),

  SYS$SETPRI: routine(
    '[pidadr], [prcnam], pri, prvpri',
    "Changes a process's priority, as far as the host allows.",
    [...TARGET, VALUE, optional(LONGWORD_RESULT)],
    (call, pid, name, wanted, previous) => {
      const target = chosenProcess(call.process, pid, name);
      const priority = Math.min(wanted & 0x3f, HIGHEST_PRIORITY);
      previous?.(target.priority);
      if (priority === target.priority) return;
      // A subprocess shares its host process with the whole job.
      if (target.isSubprocess) throw SS.NOPRIV;
      const images = target.member ? runningImages(target.member).keys() : [];
      for (const each of [target.pid, ...images]) onHost(() => setPriority(each, NICENESS[priority] ?? 0));
    },
  ),

  SYS$SETPRV: routine(
    '[enbflg], prvadr, [prmflg], prvprv',
    'Turns privileges on or off, for this image or for good.',
    [VALUE, optional(QUADWORD), VALUE, optional(QUADWORD_RESULT)],
    ({ process, image }, enables, mask = 0n, isPermanent, previous) => {
      const held = privilegesOf(process);
      const lasting = image.state(lastingPrivileges);
      previous?.(privilegeMask(held));
      for (const [position, name] of PRIVILEGES.entries()) {
        if (!((mask >> BigInt(position)) & 1n)) continue;
        for (const set of isPermanent & 1 ? [held, lasting] : [held]) {
          if (enables & 1) set.add(name);
          else set.delete(name);
        }
      }
    },
  ),

  LIB$ATTACH: routine(
    'process_id',
    'Gives the terminal to another process of the job, until that gives it back.',
    [LONGWORD],
    (call, pid) => {
      const { process } = call;
      const target = process.job.find(pid);
      if (!target) throw SS.NONEXPR;
      if (target === process || !process.job.hasTerminal(process)) throw CLI.REFUSED;
      return call.image.inShell(call, () => process.job.passTerminal(process, target));
    },
  ),
};

/** The privileges that the process is to have when the image has ended. */
function lastingPrivileges(image: ImageContext): Set<string> {
  const held = privilegesOf(image.process);
  const lasting = new Set(held);
  image.onRunDown(() => {
    held.clear();
    for (const name of lasting) held.add(name);
  });
  return lasting;
}

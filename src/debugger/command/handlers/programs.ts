/** Bringing a program under control and letting it go. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { runningImages } from '../../../image/activation.ts';
import { findImage } from '../../../image/invocation.ts';
import { upcase } from '../../../system/bytes.ts';
import { unquoted } from '../../engine/expressions/syntax.ts';
import { refusal } from '../../engine/messages.ts';
import { codeName } from '../../engine/places.ts';
import { HostTarget } from '../../engine/program/host-target.ts';
import { connectTo, disconnect, rerunProgram, runExitHandlers, runProgram } from '../../engine/programs.ts';
import type { Session } from '../session.ts';
import { type Handlers, Leave, matching } from './handler.ts';

function needKept({ isKept }: Session, verb: string): void {
  if (!isKept) throw DEBUG.NOKEPT.with(verb);
}

export const PROGRAMS: Handlers = {
  async RUN(session, command) {
    const { process } = session;
    needKept(session, 'RUN');
    const commandLine = command.value('ARGUMENTS') ?? '';
    const symbol = command.value('COMMAND');
    if (symbol === undefined) {
      if (!command.has('IMAGE')) throw DEBUG.NEEDMORE;
      return runProgram(session.debuggee, findImage(process, command.required('IMAGE')), { commandLine });
    }
    const [, image, own = ''] = /^\s*\$\s*("[^"]*"|\S+)(.*)/s.exec(`${process.symbols.get(upcase(symbol))}`) ?? [];
    if (!image) throw DEBUG.NOTFOREIGN.with(symbol);
    await runProgram(session.debuggee, findImage(process, image, 'SYS$SYSTEM:'), {
      commandLine: `${own} ${commandLine}`,
    });
  },

  async RERUN(session, command) {
    needKept(session, 'RERUN');
    const commandLine = command.has('ARGUMENTS') ? (command.value('ARGUMENTS') ?? '') : undefined;
    await rerunProgram(session.debuggee, { keepsEventpoints: command.has('SAVE'), commandLine });
  },

  async CONNECT(session, _, text) {
    needKept(session, 'CONNECT');
    if (/^%NODE/i.test(text)) throw refusal('CONNECT %NODE_NAME');
    if (text === '') throw refusal('CONNECT without a PROCESS');
    const [, byPid, name = ''] = /^(?:(%PROCESS_PID)|%PROCESS_NAME)?\s*(.*?)\s*$/is.exec(text) ?? [];
    const others = session.process.job.processes.filter((each) => each !== session.process);
    const candidates = byPid
      ? others.filter(({ pid }) => pid === Number.parseInt(name, 16))
      : matching(others, unquoted(name), (each) => each.name);
    const [pid, activation] = candidates.flatMap((each) => [...runningImages(each)]).at(-1) ?? [];
    if (!pid || !activation || activation.invocation.supervisor) throw DEBUG.NOSUCHPROC.with(name);
    await connectTo(session.debuggee, new HostTarget(pid, activation));
    session.console.print(
      `predefined trace on activation at ${codeName(session.debuggee, session.debuggee.needProgram().pc)} in %PROCESS_NUMBER 1`,
    );
  },

  async DISCONNECT(session) {
    session.debuggee.needProgram();
    needKept(session, 'DISCONNECT');
    await disconnect(session.debuggee);
  },

  async EXIT(session) {
    if (session.engine.parameters) throw new Leave('procedure');
    await runExitHandlers(session.debuggee);
    throw new Leave('session');
  },

  QUIT(session) {
    throw new Leave(session.engine.parameters ? 'procedure' : 'session');
  },

  // The one process is always stopped while a command is read.
  STOP: (session) => void session.debuggee.needProgram(),
  WAIT: (session) => void session.debuggee.needProgram(),

  'SHOW PROCESS'(session) {
    const { state, pc } = session.debuggee.needProgram();
    const [status, place] = state === 'stopped' ? ['break', codeName(session.debuggee, pc)] : ['terminated', ''];
    session.console.print(' Number  Name            State           Current PC');
    session.console.print(`*     1  ${session.process.name.padEnd(15)} ${status.padEnd(15)} ${place}`.trimEnd());
  },
};

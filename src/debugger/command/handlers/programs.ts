/** Bringing a program under control and letting it go. */

import type { Command } from '../../../cld/command.ts';
import type { FileEntry } from '../../../files/entry.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { findImage } from '../../../image/invocation.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Debuggee } from '../../engine/debuggee.ts';
import { exitHandlersOf } from '../../engine/inspection.ts';
import { stopName } from '../../engine/places.ts';
import { reportActivation } from '../../engine/processes.ts';
import { reboot, rerunProgram, runExitHandlers, runProgram } from '../../engine/programs.ts';
import type { Session } from '../session.ts';
import { type Handler, type Handlers, Leave } from './handler.ts';

export function needKept({ isKept }: Session, verb: string): void {
  if (!isKept) throw DEBUG.NOKEPT.with(verb);
}

function programOf({ process }: Session, command: Command): { image: FileEntry; commandLine: string } {
  const commandLine = command.value('ARGUMENTS') ?? '';
  const symbol = command.value('COMMAND');
  if (symbol === undefined) {
    if (!command.has('IMAGE')) throw DEBUG.NEEDMORE;
    return { image: findImage(process, command.required('IMAGE')), commandLine };
  }
  const [, image, own = ''] = /^\s*\$\s*("[^"]*"|\S+)(.*)/s.exec(`${process.symbols.get(upcase(symbol))}`) ?? [];
  if (!image) throw DEBUG.NOTFOREIGN.with(symbol);
  return { image: findImage(process, image, 'SYS$SYSTEM:'), commandLine: `${own} ${commandLine}` };
}

/** EXIT or QUIT with a list of processes ends just those. */
const ending =
  (runsHandlers: boolean): Handler =>
  async ({ engine, processSets }, _, text) => {
    if (!text && engine.parameters) throw new Leave('procedure');
    for (const debuggee of text ? processSets.parse(text) : engine.processes) {
      if (runsHandlers) await runExitHandlers(debuggee);
      if (!text) continue;
      await debuggee.endProgram();
      engine.removeProcess(debuggee);
    }
    if (!text) throw new Leave('session');
  };

export const PROGRAMS: Handlers = {
  async RUN(session, command) {
    const { engine } = session;
    needKept(session, 'RUN');
    const { image, commandLine } = programOf(session, command);
    const run = (debuggee: Debuggee) =>
      runProgram(debuggee, image, { commandLine }, { analyzesHeap: command.has('HEAP_ANALYZER') });
    if (!command.has('NEW')) return run(session.debuggee);
    await reportActivation(engine, await engine.addProcess(upcase(image.nameAndType.name), run));
  },

  async RERUN(session, command) {
    needKept(session, 'RERUN');
    const commandLine = command.has('ARGUMENTS') ? (command.value('ARGUMENTS') ?? '') : undefined;
    await rerunProgram(session.debuggee, {
      keepsEventpoints: command.has('SAVE'),
      commandLine,
      analyzesHeap: command.has('HEAP_ANALYZER'),
    });
  },

  REBOOT: ({ debuggee }) => reboot(debuggee),
  EXIT: ending(true),
  QUIT: ending(false),

  async 'SHOW EXIT_HANDLERS'({ debuggee, console }) {
    const handlers = await exitHandlersOf(debuggee);
    if (handlers.length === 0) console.signal(DEBUG.NOEXITHND);
    for (const address of handlers)
      console.print(`exit handler at ${stopName(debuggee, address).replace(/^routine /, '')}`);
  },
};

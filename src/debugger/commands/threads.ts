/** SET and SHOW THREAD, which Ada's users know as TASK. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { HostProcess, procFile } from '../../system/facts/host-process.ts';
import { runnableProgram } from '../execution.ts';
import type { Thread } from '../gdb/gdb.ts';
import { splitList } from '../language/syntax.ts';
import { codeName } from '../places.ts';
import type { Program } from '../program/program.ts';
import { showCalls } from './frames.ts';
import type { Handler, Handlers } from './handler.ts';

/** VMS gives a thread this priority unless it asks for another. */
const DEFAULT_PRIORITY = 11;

/** A thread's number, from `3`, `%TASK 3` or one of the built-in symbols. */
function threadNamed({ gdb }: Program, threads: readonly Thread[], text: string): Thread {
  const visible = threads.findIndex(({ number }) => number === gdb.visibleThread);
  const offset = { ACTIVE: 0, VISIBLE: 0, NEXT: 1, PREVIOUS: -1 }[
    /^%(\w+)_(TASK|THREAD)$/.exec(text.toUpperCase())?.[1] as string
  ];
  const thread =
    offset === undefined
      ? threads.find(({ number }) => number === Number(text.replace(/^%(TASK|THREAD)/i, '')))
      : threads.at((visible + offset) % threads.length);
  if (!thread) throw DEBUG.NOSUCHTASK;
  return thread;
}

const set: Handler = async (session, _, text) => {
  const program = runnableProgram(session);
  program.moveTo(await program.gdb.selectThread(threadNamed(program, await program.gdb.threads(), text).number));
  session.screen.isStale = true;
};

/** All threads are stopped together, so the one that was running is RUN and any that waits in the kernel is SUSP. */
const show: Handler = async (session, command, text) => {
  const { console } = session;
  const program = runnableProgram(session);
  const { gdb } = program;
  const { visibleThread } = gdb;
  const threads = await gdb.threads();
  const isFiltered = ['ALL', 'STATE', 'PRIORITY', 'HOLD'].some((name) => command.flag(name) !== undefined);
  const chosen =
    text || !isFiltered
      ? splitList(text || '%VISIBLE_TASK').map((each) => threadNamed(program, threads, each))
      : threads;
  const admits = (name: string, value: string): boolean => !command.has(name) || command.values(name).includes(value);
  console.print('  task id     state hold  pri substate        thread_object');
  try {
    for (const { number, hostId } of command.has('HOLD') ? [] : chosen) {
      const pc = await gdb.selectThread(number);
      const isWaiting = /^\d/.test(procFile(hostId, 'syscall'));
      const state = number === visibleThread ? 'RUNNING' : isWaiting ? 'SUSPENDED' : 'READY';
      const priority = DEFAULT_PRIORITY - Math.round((HostProcess.find(hostId)?.nice ?? 0) / 5);
      if (!admits('STATE', state) || !admits('PRIORITY', `${priority}`)) continue;
      const shown = { RUNNING: 'RUN', SUSPENDED: 'SUSP', READY: 'READY' }[state].padEnd(10);
      const id = `${number === visibleThread ? '*' : ' '} %TASK ${`${number}`.padStart(5)}`;
      console.print(`${id} ${shown}  ${`${priority}`.padStart(3)} ${''.padEnd(15)} ${hostId}`);
      if (command.has('FULL')) console.print(`        Current PC: ${codeName(session, pc)}`);
      if (command.has('CALLS')) await showCalls(session, command.has('IMAGE'), command.integer('CALLS'));
    }
  } finally {
    await gdb.selectThread(visibleThread);
  }
};

export const THREADS: Handlers = { 'SET THREAD': set, 'SET TASK': set, 'SHOW THREAD': show, 'SHOW TASK': show };

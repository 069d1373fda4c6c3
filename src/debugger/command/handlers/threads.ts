/** SET and SHOW THREAD, which Ada's users know as TASK. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { runnableProgram } from '../../engine/execution.ts';
import { splitList } from '../../engine/expressions/syntax.ts';
import { codeName } from '../../engine/places.ts';
import type { Program } from '../../engine/program/program.ts';
import { inThread, selectThread, type ThreadFacts, threadsOf } from '../../engine/threads.ts';
import { showCalls } from './frames.ts';
import type { Handler, Handlers } from './handler.ts';

/** A thread's number, from `3`, `%TASK 3` or one of the built-in symbols. */
function threadNamed({ gdb }: Program, threads: readonly ThreadFacts[], text: string): ThreadFacts {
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
  const program = runnableProgram(session.debuggee);
  await selectThread(session.debuggee, threadNamed(program, await threadsOf(session.debuggee), text).number);
};

const show: Handler = async (session, command, text) => {
  const { console } = session;
  const program = runnableProgram(session.debuggee);
  const threads = await threadsOf(session.debuggee);
  const isFiltered = ['ALL', 'STATE', 'PRIORITY', 'HOLD'].some((name) => command.flag(name) !== undefined);
  const chosen =
    text || !isFiltered
      ? splitList(text || '%VISIBLE_TASK').map((each) => threadNamed(program, threads, each))
      : threads;
  const admits = (name: string, value: string): boolean => !command.has(name) || command.values(name).includes(value);
  console.print('  task id     state hold  pri substate        thread_object');
  for (const { number, hostId, state, priority } of command.has('HOLD') ? [] : chosen) {
    if (!admits('STATE', state) || !admits('PRIORITY', `${priority}`)) continue;
    const shown = { RUNNING: 'RUN', SUSPENDED: 'SUSP', READY: 'READY' }[state].padEnd(10);
    const id = `${state === 'RUNNING' ? '*' : ' '} %TASK ${`${number}`.padStart(5)}`;
    console.print(`${id} ${shown}  ${`${priority}`.padStart(3)} ${''.padEnd(15)} ${hostId}`);
    await inThread(session.debuggee, number, async () => {
      if (command.has('FULL')) console.print(`        Current PC: ${codeName(session.debuggee, program.pc)}`);
      if (command.has('CALLS')) await showCalls(session, command.has('IMAGE'), command.integer('CALLS'));
    });
  }
};

export const THREADS: Handlers = { 'SET THREAD': set, 'SET TASK': set, 'SHOW THREAD': show, 'SHOW TASK': show };

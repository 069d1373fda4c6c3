/** SET and SHOW THREAD, which Ada's users know as TASK. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { runnableProgram } from '../../engine/execution.ts';
import { evaluateInteger } from '../../engine/expressions/evaluate.ts';
import { parseAs, splitList } from '../../engine/expressions/syntax.ts';
import { codeName } from '../../engine/places.ts';
import {
  holdThread,
  inThread,
  selectThread,
  THREAD_EVENTS,
  type ThreadFacts,
  threadsOf,
  threadWithHandle,
} from '../../engine/threads.ts';
import type { Session } from '../session.ts';
import { showCalls } from './frames.ts';
import type { Handler, Handlers } from './handler.ts';

/** From `3`, `%TASK 3`, one of the built-in symbols, or an expression whose value is a pthread_t. */
async function threadNamed(
  { debuggee, settings }: Session,
  threads: readonly ThreadFacts[],
  text: string,
): Promise<ThreadFacts> {
  const visible = threads.findIndex(({ state }) => state === 'RUNNING');
  const [, symbol = ''] = /^%(\w+)_(?:TASK|THREAD)$/.exec(text.toUpperCase()) ?? [];
  const offset = ({ ACTIVE: 0, VISIBLE: 0, NEXT: 1, PREVIOUS: -1 } as Record<string, number>)[symbol];
  let thread = offset === undefined ? undefined : threads.at((visible + offset) % threads.length);
  if (!symbol) {
    const value = await evaluateInteger(
      debuggee,
      parseAs('Value', text.replace(/^%(TASK|THREAD)/i, ''), settings.dialect),
    );
    thread = threads.find(({ number }) => number === value) ?? (await threadWithHandle(debuggee, value));
  }
  if (!thread) throw DEBUG.NOSUCHTASK;
  return thread;
}

async function threadsNamed(session: Session, text: string, takesAll: boolean): Promise<ThreadFacts[]> {
  runnableProgram(session.debuggee);
  const threads = await threadsOf(session.debuggee);
  if (takesAll && !text) return threads;
  const chosen: ThreadFacts[] = [];
  for (const each of splitList(text || '%VISIBLE_TASK')) chosen.push(await threadNamed(session, threads, each));
  return chosen;
}

const set: Handler = async (session, command, text) => {
  const holds = command.flag('HOLD');
  if (!text && holds === undefined) throw DEBUG.NEEDMORE;
  for (const { number } of await threadsNamed(session, text, command.has('ALL'))) {
    if (holds !== undefined) await holdThread(session.debuggee, number, holds);
    if (holds === undefined || command.has('VISIBLE') || command.has('ACTIVE'))
      await selectThread(session.debuggee, number);
  }
};

const show: Handler = async (session, command, text) => {
  const { console } = session;
  const program = runnableProgram(session.debuggee);
  const isFiltered = ['ALL', 'STATE', 'PRIORITY', 'HOLD'].some((name) => command.flag(name) !== undefined);
  const chosen = await threadsNamed(session, text, isFiltered);
  const admits = (name: string, value: string): boolean => !command.has(name) || command.values(name).includes(value);
  console.print('  task id     state hold  pri substate        thread_object');
  for (const { number, hostId, state, priority, isHeld } of chosen) {
    if ((command.flag('HOLD') ?? isHeld) !== isHeld) continue;
    if (!admits('STATE', state) || !admits('PRIORITY', `${priority}`)) continue;
    const shown = { RUNNING: 'RUN', SUSPENDED: 'SUSP', READY: 'READY' }[state].padEnd(6) + (isHeld ? 'HOLD' : '    ');
    const id = `${state === 'RUNNING' ? '*' : ' '} %TASK ${`${number}`.padStart(5)}`;
    console.print(`${id} ${shown}  ${`${priority}`.padStart(3)} ${''.padEnd(15)} ${hostId}`);
    await inThread(session.debuggee, number, async () => {
      if (command.has('FULL')) console.print(`        Current PC: ${codeName(session.debuggee, program.pc)}`);
      if (command.has('CALLS')) await showCalls(session, command.has('IMAGE'), command.integer('CALLS'));
    });
  }
};

export const THREADS: Handlers = {
  'SET THREAD': set,
  'SET TASK': set,
  'SHOW THREAD': show,
  'SHOW TASK': show,

  'SET EVENT_FACILITY'(_, __, text) {
    const name = upcase(trim(text));
    if (!'THREADS'.startsWith(name)) throw DEBUG.UNSUPPORTED.with(name, 'the one event facility is THREADS');
  },

  'SHOW EVENT_FACILITY'({ console }) {
    console.print('event facility is THREADS', '');
    for (const [name, { meaning }] of Object.entries(THREAD_EVENTS)) console.print(`  ${name.padEnd(16)}${meaning}`);
  },
};

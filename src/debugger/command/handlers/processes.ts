/** Bringing other processes under control, choosing among them, and stopping them. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { entryFor, namesakes, ProcessEntry, parsePid } from '../../../process/information/process-table.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Debuggee } from '../../engine/debuggee.ts';
import { splitList, unquoted } from '../../engine/expressions/syntax.ts';
import { codeName } from '../../engine/places.ts';
import { admit, applicants, reportActivation, waitForAll } from '../../engine/processes.ts';
import { targetIn } from '../../engine/program/host-target.ts';
import { RemoteTarget } from '../../engine/program/remote-target.ts';
import { connectTo, disconnect } from '../../engine/programs.ts';
import { parseDebuggerCommand } from '../parser.ts';
import type { Session } from '../session.ts';
import { type Handlers, matching } from './handler.ts';
import { needKept } from './programs.ts';

/** Milliseconds between looks for a process that is waiting to connect. */
const LOOK_INTERVAL = 50;

async function connectWaiting({ engine, process }: Session): Promise<void> {
  const waiting = applicants.get(process.job) ?? [];
  while (waiting.length === 0) {
    await process.interrupts.sleep(LOOK_INTERVAL);
    await engine.checkpoint();
  }
  for (let next = waiting.shift(); next; next = waiting.shift())
    await reportActivation(engine, await admit(engine, next));
}

/** A wildcard matches within the job. A whole name or a PID may be that of any process. */
function entriesFor({ process }: Session, text: string): ProcessEntry[] {
  const [, byPid, name = ''] = /^(?:(%PROCESS_PID)|%PROCESS_NAME)?\s*(.*?)\s*$/is.exec(text) ?? [];
  if (byPid) return [entryFor(process, parsePid(name) ?? -1) ?? []].flat();
  const members = matching(process.job.processes, unquoted(name), (each) => each.name);
  return members.length > 0
    ? members.map((member) => new ProcessEntry(process, member))
    : namesakes(process, unquoted(name));
}

/** Its qualifiers may follow the node's name, where they are part of the text. */
async function connectNode({ engine, process }: Session, command: Command, text: string): Promise<void> {
  const [, given = '', qualifiers = ''] = /^%\w+\s*([\w$]*)\s*(.*)$/s.exec(text) ?? [];
  const trailing = parseDebuggerCommand(`CONNECT${qualifiers.startsWith('/') ? '' : ' '}${qualifiers}`);
  if (given === '') throw DEBUG.NEEDMORE;
  if (trailing.has('TEXT')) throw DEBUG.SYNTAX.with(trailing.required('TEXT'));
  const target = new RemoteTarget(process, upcase(given), trailing.value('IMAGE_PATH') ?? command.value('IMAGE_PATH'));
  await engine.addProcess(upcase(given), (debuggee) => connectTo(debuggee, target));
}

function stateOf({ program, halt }: Debuggee): string {
  if (program?.state !== 'stopped') return 'terminated';
  if (!halt) return 'running';
  return halt.reason === 'interrupt' ? 'interrupted' : 'break';
}

function targetsOf({ processSets, targets }: Session, text: string): readonly Debuggee[] {
  const chosen = text ? processSets.parse(text) : targets;
  if (!chosen.some(({ program }) => program)) throw DEBUG.NOPROCESSES;
  return chosen;
}

export const PROCESSES: Handlers = {
  async CONNECT(session, command, text) {
    const { engine, process } = session;
    needKept(session, 'CONNECT');
    if (/^%NODE/i.test(text)) return connectNode(session, command, text);
    if (command.has('IMAGE_PATH')) throw DEBUG.SYNTAX.with('/IMAGE_PATH');
    if (text === '') return connectWaiting(session);
    for (const item of splitList(text)) {
      const found = entriesFor(session, item).flatMap((entry) => {
        const target = entry.member === process ? undefined : targetIn(entry);
        const isKnown = engine.processes.some(({ program }) => program?.target.pid === target?.pid && program);
        return target && !isKnown ? { name: entry.name, target } : [];
      });
      if (found.length === 0) throw DEBUG.NOSUCHPROC.with(item.replace(/^%\w+\s*/, ''));
      for (const { name, target } of found) {
        await reportActivation(engine, await engine.addProcess(name, (debuggee) => connectTo(debuggee, target)));
      }
    }
  },

  async DISCONNECT(session, _, text) {
    const { engine, debuggee } = session;
    const chosen = targetsOf(session, engine.processes.length > 1 ? text || `${debuggee.number}` : '');
    needKept(session, 'DISCONNECT');
    for (const each of chosen) {
      each.interrupt();
      await waitForAll([each]);
      await disconnect(each);
      engine.removeProcess(each);
    }
  },

  async STOP(session, _, text) {
    const chosen = targetsOf(session, text).filter(({ activity }) => activity);
    for (const debuggee of chosen) debuggee.interrupt();
    // In its own DO clause a process is stopped already, and its request cannot end before the clause.
    await waitForAll(chosen.filter(({ program }) => program?.isMoving));
  },

  WAIT: (session) => waitForAll(targetsOf(session, '').filter(({ halt }) => !halt && !session.isClause)),

  DO(session, command, text) {
    const [, action] = /^\((.*)\)\s*$/s.exec(text) ?? [];
    if (action === undefined) throw DEBUG.SYNTAX.with(text);
    return session.execute(action, session.processSets.parse(command.values('PROCESS').join(',') || 'ALL'));
  },

  'SET PROCESS'({ engine, processSets }, command, text) {
    if (!text && !command.has('ALL')) throw DEBUG.NEEDMORE;
    const members = processSets.parse(text || 'ALL');
    const isAll = /^(ALL|\*|)$/i.test(text);
    const name = processSets.defined.has(upcase(text)) ? upcase(text) : members.map(({ number }) => number).join(',');
    if (!command.has('VISIBLE')) processSets.chosen = isAll ? undefined : { name, members };
    engine.show(members.includes(engine.visible) ? engine.visible : (members[0] as Debuggee));
  },

  'SHOW PROCESS'(session, command, text) {
    const { console, engine } = session;
    const all = command.has('ALL') ? 'ALL' : command.has('VISIBLE') ? '%VISIBLE_PROCESS' : '';
    const chosen = targetsOf(session, text || all);
    console.print(' Number  Name            State           Current PC');
    for (const debuggee of chosen) {
      const { number, name, program } = debuggee;
      const place = program?.state === 'stopped' && !program.isMoving ? codeName(debuggee, program.pc) : '';
      const mark = debuggee === engine.visible ? '*' : ' ';
      console.print(
        `${mark}${`${number}`.padStart(6)}  ${name.padEnd(15)} ${stateOf(debuggee).padEnd(15)} ${place}`.trimEnd(),
      );
    }
  },
};

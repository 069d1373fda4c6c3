/** SET, SHOW, CANCEL, ACTIVATE and DEACTIVATE of BREAK, TRACE and WATCH. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import type { Eventpoint, EventpointKind } from '../../engine/eventpoint.ts';
import { codeAddressOf, evaluateInteger } from '../../engine/expressions/evaluate.ts';
import { type Expression, parseAs } from '../../engine/expressions/syntax.ts';
import { THREAD_EVENTS, threadEventTrigger } from '../../engine/threads.ts';
import {
  CLASS_NAMES,
  classTrigger,
  codeTrigger,
  setEventpoint,
  type Trigger,
  watchTrigger,
} from '../../engine/triggers.ts';
import type { Session } from '../session.ts';
import type { Handler, Handlers } from './handler.ts';

const MESSAGES = {
  break: { none: DEBUG.NOBREAKS, noSuch: DEBUG.NOSUCHBPT },
  trace: { none: DEBUG.NOTRACES, noSuch: DEBUG.NOSUCHTPT },
  watch: { none: DEBUG.NOWATCHES, noSuch: DEBUG.NOSUCHWPT },
};

function classOf(command: Command): string | undefined {
  return command.lastOf([...Object.keys(CLASS_NAMES), 'RETURN']);
}

function threadEventOf(command: Command): string | undefined {
  const given = command.defines('EVENT') ? command.value('EVENT') : undefined;
  return given && (Object.keys(THREAD_EVENTS).find((name) => name.startsWith(given)) ?? given);
}

/** `%TASK 3` is the number 3, in a list that may have clauses after it. */
function withoutTaskWords(text: string): string {
  return text.replace(/^(\s*,?\s*%(TASK|THREAD)\s*\d+)+/i, (list) => list.replace(/%[A-Z]+/gi, ''));
}

async function threadTriggers(
  { debuggee }: Session,
  event: string,
  threads: readonly Expression[],
): Promise<Trigger[]> {
  if (threads.length === 0) return [await threadEventTrigger(debuggee, event)];
  return Promise.all(
    threads.map(async (node) => threadEventTrigger(debuggee, event, await evaluateInteger(debuggee, node))),
  );
}

const set =
  (kind: EventpointKind): Handler =>
  async (session, command, text) => {
    const { dialect } = session.settings;
    const { addresses, clauses } = parseAs(
      'Eventpoint',
      threadEventOf(command) ? withoutTaskWords(text) : text,
      dialect,
    );
    const event = classOf(command);
    const threadEvent = threadEventOf(command);
    const isClass = event !== undefined && event !== 'RETURN';
    if (isClass && addresses.length > 0) throw DEBUG.SYNTAX.with(/\S*/.exec(text)?.[0] ?? '');
    if (!isClass && !threadEvent && addresses.length === 0) throw DEBUG.NEEDMORE;
    const targets = isClass ? [await classTrigger(session.debuggee, event, command.values('INSTRUCTION'))] : [];
    const watches = kind === 'watch' || command.has('MODIFY');
    if (threadEvent) targets.push(...(await threadTriggers(session, threadEvent, addresses)));
    for (const node of threadEvent ? [] : addresses)
      targets.push(await (watches ? watchTrigger(session.debuggee, node) : codeTrigger(session.debuggee, node, event)));
    const { when, action } = Object.assign({}, ...clauses) as (typeof clauses)[number];
    const isOver = isClass && command.lastOf(['INTO', 'OVER']) === 'OVER';
    const options = {
      action,
      when,
      after: command.integer('AFTER'),
      isTemporary: command.has('TEMPORARY'),
      isSilent: command.has('SILENT'),
      hidesSource: !command.has('SOURCE'),
      maximumDepth: isOver ? await session.debuggee.needProgram().gdb.depth() : undefined,
    };
    // As on VMS, a list is shown from its end.
    for (const target of targets.reverse()) await setEventpoint(session.debuggee, kind, target, options);
  };

function candidates({ debuggee: { eventpoints } }: Session, command: Command, kind: EventpointKind): Eventpoint[] {
  const isPredefinedOnly = command.defines('PREDEFINED') && command.has('PREDEFINED') && !command.has('USER');
  return isPredefinedOnly ? [] : eventpoints.ofKind(kind);
}

const show =
  (kind: EventpointKind): Handler =>
  (session, command) => {
    const { console } = session;
    const points = candidates(session, command, kind);
    const predefined =
      kind === 'trace' && !command.has('USER') && session.engine.processes.length > 1
        ? [...session.engine.predefined]
        : [];
    console.print(...predefined.map((event) => `predefined tracepoint ${CLASS_NAMES[event]}`));
    if (points.length + predefined.length === 0) console.signal(MESSAGES[kind].none);
    for (const { name, opcodes = [], isTemporary, isActive, isSilent, hidesSource, after, when, action } of points) {
      const marks = `${isTemporary ? ' [temporary]' : ''}${isActive ? '' : ' [deactivated]'}`;
      console.print(`${kind}point ${name}${marks}${opcodes.length > 0 ? ':' : ''}`);
      const cells = opcodes.map((opcode) => ` ${opcode.padEnd(8)}`);
      for (let at = 0; at < cells.length; at += 8) console.print(cells.slice(at, at + 8).join(''));
      if (after > 0) console.print(`   /after: ${after}`);
      if (isSilent) console.print('   /silent');
      if (hidesSource) console.print('   /nosource');
      if (when) console.print(`   when (${when.text})`);
      if (action !== undefined) console.print(`   do (${action})`);
    }
  };

const change =
  (kind: EventpointKind, how: 'remove' | 'activate' | 'deactivate'): Handler =>
  async (session, command, text) => {
    const points = candidates(session, command, kind);
    const event = classOf(command);
    const groups: Eventpoint[][] = [];
    const threadEvent = threadEventOf(command);
    if (kind === 'trace' && command.has('PREDEFINED')) {
      const events = ['ACTIVATING', 'TERMINATING'].filter((each) => command.has('ALL') || each === event);
      for (const each of events) session.engine.predefined[how === 'activate' ? 'add' : 'delete'](each);
      if (events.length > 0 && !command.has('USER')) return;
    }
    if (command.has('ALL')) groups.push(points);
    else if (threadEvent) {
      const threads = text ? parseAs('Values', withoutTaskWords(text), session.settings.dialect) : [];
      for (const { name } of await threadTriggers(session, threadEvent, threads))
        groups.push(points.filter((point) => point.name === name));
    } else if (event && !text) groups.push(points.filter((point) => point.event === event));
    else {
      for (const node of parseAs('Values', text, session.settings.dialect)) {
        const place = await codeAddressOf(session.debuggee, node);
        groups.push(points.filter((point) => point.place === place && point.event === event));
      }
    }
    for (const group of groups) {
      if (group.length === 0) session.console.signal(points.length > 0 ? MESSAGES[kind].noSuch : MESSAGES[kind].none);
      for (const point of group) await session.debuggee.eventpoints[how](point);
    }
  };

function commandsFor(kind: EventpointKind): Handlers {
  const option = kind.toUpperCase();
  return {
    [`SET ${option}`]: set(kind),
    [`SHOW ${option}`]: show(kind),
    [`CANCEL ${option}`]: change(kind, 'remove'),
    [`ACTIVATE ${option}`]: change(kind, 'activate'),
    [`DEACTIVATE ${option}`]: change(kind, 'deactivate'),
  };
}

export const EVENTPOINTS: Handlers = {
  ...commandsFor('break'),
  ...commandsFor('trace'),
  ...commandsFor('watch'),

  async 'CANCEL ALL'(session, command) {
    for (const kind of ['break', 'trace', 'watch'] as const) {
      for (const point of candidates(session, command, kind)) await session.debuggee.eventpoints.remove(point);
    }
    if (command.has('USER') || !command.has('PREDEFINED'))
      await session.execute('CANCEL SCOPE; CANCEL TYPE/OVERRIDE; SET MODE LINE,SYMBOLIC');
  },
};

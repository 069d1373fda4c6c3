/** REPLY and REQUEST, and the operator's log. */
import { setTimeout as delay } from 'node:timers/promises';
import type { Command } from '../cld/command.ts';
import { keywordsOf } from '../cld/definition.ts';
import { CLI } from '../generated/messages/cli.ts';
import { OPCOM } from '../generated/messages/opcom.ts';
import { SS } from '../generated/messages/ss.ts';
import { nodeName, userName } from '../process/identity.ts';
import type { Process } from '../process/process.ts';
import { explainFailure } from '../process/streams/streams.ts';
import type { Utility } from '../process/utility.ts';
import { openAtEnd } from '../rms/open.ts';
import type { Status } from '../system/condition.ts';
import { host, makeFolders, stateFolder } from '../system/host.ts';
import { withFolderLock } from '../system/lock.ts';
import { formatClock, formatTime, now } from '../system/time.ts';
import { type EventOf, listen, Opcom, terminalName } from './opcom.ts';

const LOG = 'SYS$MANAGER:OPERATOR.LOG';
const POLLING_MILLISECONDS = 100;
const ANSWERS = { TO: OPCOM.OPREPLY, PENDING: OPCOM.RQSTPEND, ABORT: OPCOM.RQSTABORT };
const ANSWER_WORDS = { TO: 'was completed', PENDING: 'is pending', ABORT: 'was aborted' };

/** It goes to others' terminals, which it must not be able to drive. */
function textOf(command: Command): string {
  return (command.value('TEXT') ?? '').replace(/[\0-\x06\x08\x0b-\x1f\x7f]/g, '.');
}

/** All, unless the qualifier names some. */
function classesOf(command: Command, label: string): string[] {
  const named = command.values(label);
  return named.length > 0
    ? named
    : (keywordsOf(command.definitionOf(label), command.module) ?? []).map(({ name }) => name);
}

/** Writes to the operator's log, and to the terminals that are enabled for any of the classes. */
export function tellOperators(process: Process, lines: readonly string[], classes?: readonly string[]): void {
  const opcom = new Opcom();
  const text = [`%%%%%%%%%%%  OPCOM  ${formatTime(now())}  %%%%%%%%%%%`, ...lines, ''];
  const name = process.streams.parse(LOG, {}, CLI.OPENOUT);
  explainFailure(CLI.OPENOUT, name, () => {
    makeFolders(stateFolder(), 0o700);
    withFolderLock(stateFolder(), () => {
      const entry = name.first();
      const log = entry ? openAtEnd(entry) : process.streams.openOutput(name);
      for (const line of text) log.put(line);
      log.close();
    });
  });
  const to = operators(opcom, classes).map(({ pid }) => pid);
  if (to.length > 0) opcom.post(() => ({ kind: 'notice', to, text: `\x07${text.join('\n')}` }));
}

function operators(opcom: Opcom, wanted?: readonly string[]): EventOf<'terminal'>[] {
  return opcom.terminals().filter(({ classes }) => classes.some((each) => wanted?.includes(each) ?? true));
}

export const request: Utility = async (command, process) => {
  const opcom = new Opcom();
  const classes = classesOf(command, 'TO');
  const text = textOf(command);
  const sender = `from user ${userName()} on ${nodeName()}`;
  if (!command.has('REPLY') || operators(opcom, classes).length === 0) {
    tellOperators(process, [`Message ${sender}`, text], classes);
    return command.has('REPLY') ? OPCOM.NOPERATOR.status : SS.NORMAL.status;
  }
  const { request } = opcom.post(() => {
    const last = Math.max(0, ...opcom.all('request').map((each) => each.request));
    return { kind: 'request', request: last + 1, classes, text };
  });
  tellOperators(process, [`Request ${request}, ${sender}`, text], classes);
  process.signal(OPCOM.OPRNOTIF.with(formatClock(now())));
  try {
    return await awaitAnswer(process, opcom, request, classes);
  } finally {
    if (opcom.requests().some((each) => each.request === request)) {
      opcom.post(() => ({ kind: 'answer', request, outcome: 'ABORT', text: '', operator: '' }));
      tellOperators(process, [`Request ${request} was canceled`], classes);
    }
  }
};

async function awaitAnswer(process: Process, opcom: Opcom, request: number, classes: string[]): Promise<Status> {
  for (let seen = 0; ; ) {
    const isCovered = operators(opcom, classes).length > 0;
    const answers = opcom.all('answer').filter((each) => each.request === request);
    for (const { outcome, text, operator } of answers.slice(seen)) {
      const status = process.signal(ANSWERS[outcome].with(text, formatClock(now()), request, operator));
      if (outcome !== 'PENDING') return status;
    }
    seen = answers.length;
    if (!isCovered) throw OPCOM.NOPERATOR;
    await process.interrupts.waitFor(delay(POLLING_MILLISECONDS));
  }
}

export const reply: Utility = (command, process) => {
  const opcom = new Opcom();
  const outcome = (['TO', 'PENDING', 'ABORT'] as const).find((label) => command.has(label));
  const broadcasts = ['ALL', 'TERMINAL', 'USERNAME'].some((label) => command.has(label));
  const enables = command.has('ENABLE') || command.has('DISABLE');
  if (!outcome && !broadcasts && !enables && !command.has('LOG') && !command.has('STATUS')) throw OPCOM.NOACTION;
  if (command.has('LOG')) {
    process.streams.openOutput(process.streams.parse(LOG, {}, CLI.OPENOUT)).close();
    tellOperators(process, [`Logfile has been initialized by operator ${terminalName()}`]);
  }
  if (enables) enable(command, process, opcom);
  if (command.has('STATUS')) showStatus(process, opcom);
  if (broadcasts) broadcast(command, process, opcom);
  if (outcome) {
    const request = command.integer(outcome) ?? 0;
    const operator = terminalName();
    opcom.post(() => {
      if (!opcom.requests().some((each) => each.request === request)) throw OPCOM.NOSUCHRQST.with(request);
      return { kind: 'answer', request, outcome, text: textOf(command), operator };
    });
    tellOperators(process, [`Request ${request} ${ANSWER_WORDS[outcome]} by operator ${operator}`]);
  }
  return SS.NORMAL.status;
};

function ownClasses(opcom: Opcom): string[] {
  return opcom.terminals().find(({ pid }) => pid === host.pid)?.classes ?? [];
}

function enable(command: Command, process: Process, opcom: Opcom): void {
  const isOn = command.has('ENABLE');
  const named = classesOf(command, isOn ? 'ENABLE' : 'DISABLE');
  listen(process, [...ownClasses(opcom).filter((each) => !named.includes(each)), ...(isOn ? named : [])]);
  tellOperators(process, [
    `Operator ${terminalName()} has been ${isOn ? 'enabled' : 'disabled'}, username ${userName()}`,
  ]);
}

function showStatus(process: Process, opcom: Opcom): void {
  const classes = ownClasses(opcom);
  process.print(`Operator status for operator ${terminalName()}`);
  for (let at = 0; at < classes.length; at += 8) process.print(classes.slice(at, at + 8).join(', '));
  for (const { request, text } of opcom.requests()) process.print(`Request ${request}, ${text}`);
}

function broadcast(command: Command, process: Process, opcom: Opcom): void {
  const bare = (name: string): string => name.replace(/^_(\w+\$)?|:$/g, '');
  const names = command.values('TERMINAL').map(bare);
  const users = command.values('USERNAME');
  const to = opcom
    .terminals()
    .filter(
      ({ name, user }) =>
        (names.length === 0 || names.includes(bare(name))) && (users.length === 0 || users.includes(user)),
    );
  if (names.length > 0 && to.length === 0) throw SS.NOSUCHDEV;
  const kind = command.has('SHUTDOWN')
    ? 'SHUTDOWN message'
    : command.has('URGENT')
      ? 'URGENT message'
      : 'Reply received';
  const heading = `${kind} on ${nodeName()} from user ${userName()} at ${terminalName()}   ${formatClock(now()).slice(0, 8)}`;
  const text = `${command.has('BELL') ? '\x07' : ''}${heading}\n${textOf(command)}`;
  opcom.post(() => ({ kind: 'notice', to: to.map(({ pid }) => pid), text }));
  const count = to.length === 1 ? '1 terminal has' : `${to.length} terminals have`;
  if (command.has('NOTIFY')) process.print(`${count} been notified on ${nodeName()}.`);
}

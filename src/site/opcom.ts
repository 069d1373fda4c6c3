/**
 * Messages between the shells of a DCL_HOME: broadcasts, requests to the operators, and their answers. There is no OPCOM
 * process. Each is an event in a shared log, which every shell at a terminal watches.
 */

import { unwatchFile, watchFile } from 'node:fs';
import * as v from 'valibot';
import { unlessFailing } from '../files/host-errors.ts';
import { nodeName, userName } from '../process/identity.ts';
import { terminalNamed } from '../process/information/process-table.ts';
import { type Process, perProcess } from '../process/process.ts';
import { ChangeLog } from '../system/change-log.ts';
import { HostProcess } from '../system/facts/host-process.ts';
import { host, makeFolders, native, stateFolder } from '../system/host.ts';
import { isAlive } from '../system/host-tree.ts';
import { withFolderLock } from '../system/lock.ts';
import { parseStored } from '../system/stored-json.ts';
import { broadcast } from '../terminal/terminal.ts';

const strings = v.array(v.string());
const common = { number: v.number(), pid: v.number() };
const EVENT = v.variant('kind', [
  /** A shell's terminal, and the classes for which it is an operator's. */
  v.object({ ...common, kind: v.literal('terminal'), name: v.string(), user: v.string(), classes: strings }),
  v.object({ ...common, kind: v.literal('notice'), to: v.array(v.number()), text: v.string() }),
  v.object({ ...common, kind: v.literal('request'), request: v.number(), classes: strings, text: v.string() }),
  v.object({
    ...common,
    kind: v.literal('answer'),
    request: v.number(),
    outcome: v.picklist(['TO', 'PENDING', 'ABORT']),
    text: v.string(),
    operator: v.string(),
  }),
]);

type Event = v.InferOutput<typeof EVENT>;
export type EventOf<Kind extends Event['kind']> = Extract<Event, { kind: Kind }>;
type NewEvent = { [Kind in Event['kind']]: Omit<EventOf<Kind>, 'number' | 'pid'> }[Event['kind']];

const FORMAT = { mark: 'dcl operator events, format 1\n', isStamped: true, isDurable: false, slack: 200, mode: 0o600 };
/** So many of the latest are kept for shells that have yet to look. */
const RECENT = 100;
const POLLING = { interval: 250, persistent: false };

export class Opcom {
  private events: Event[] = [];
  private readonly log = new ChangeLog(`${stateFolder()}/operator-events.log`, FORMAT, {
    restart: () => {
      this.events = [];
    },
    take: (line) => {
      const event = parseStored(EVENT, line);
      if (event) this.events.push(event);
      return true;
    },
  });

  get path(): string {
    return this.log.path;
  }

  get lastNumber(): number {
    this.log.read();
    return this.events.at(-1)?.number ?? 0;
  }

  all<Kind extends Event['kind']>(kind: Kind): EventOf<Kind>[] {
    this.log.read();
    return this.events.filter((event): event is EventOf<Kind> => event.kind === kind);
  }

  /** Those whose shells are alive. */
  terminals(): EventOf<'terminal'>[] {
    const latest = new Map(this.all('terminal').map((event) => [event.pid, event]));
    return [...latest.values()].filter(({ pid }) => isAlive(pid));
  }

  /** Those that someone still waits on. */
  requests(): EventOf<'request'>[] {
    const closed = this.all('answer').flatMap(({ request, outcome }) => (outcome === 'PENDING' ? [] : request));
    return this.all('request').filter(({ request, pid }) => !closed.includes(request) && isAlive(pid));
  }

  /** `make` runs under the lock, so that it may choose the next request's number. */
  post<Made extends NewEvent>(make: () => Made): Made {
    makeFolders(stateFolder(), 0o700);
    return withFolderLock(stateFolder(), () => {
      const event = { ...make(), number: this.lastNumber + 1, pid: host.pid };
      const live = new Set<Event>([...this.terminals(), ...this.requests(), ...this.events.slice(-RECENT)]);
      this.log.write(event, live.size, () => [...this.events.filter((each) => live.has(each)), event]);
      this.log.forget();
      return event;
    });
  }
}

const listening = perProcess(() => ({ isOn: false }));

/** Makes the job's terminal one that messages reach: an operator's, if any classes are given. */
export function listen(process: Process, classes?: string[]): void {
  const { terminal, job } = process;
  const opcom = new Opcom();
  // LOGIN.COM may have enabled it already.
  if (!classes && listening(job.master).isOn) return;
  opcom.post(() => ({ kind: 'terminal', name: terminalName(), user: userName(), classes: classes ?? [] }));
  if (listening(job.master).isOn) return;
  listening(job.master).isOn = true;
  let seen = opcom.lastNumber;
  const show = (): void => {
    for (const { number, to, text } of unlessFailing(() => opcom.all('notice')) ?? []) {
      if (number <= seen) continue;
      seen = number;
      if (to.includes(host.pid)) broadcast(terminal, text);
    }
  };
  watchFile(native(opcom.path), POLLING, show);
  job.master.onExit(() => unwatchFile(native(opcom.path), show));
}

/** As other processes see it in SHOW USERS. */
export function terminalName(): string {
  return `_${nodeName()}$${terminalNamed(HostProcess.find(host.pid)?.terminal ?? 0) || 'NLA0:'}`;
}

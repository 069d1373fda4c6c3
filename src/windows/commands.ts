/** SET DISPLAY and SHOW DISPLAY. */
import { rmSync, writeFileSync } from 'node:fs';
import type { Command } from '../cld/command.ts';
import { DECW } from '../generated/messages/decw.ts';
import { SS } from '../generated/messages/ss.ts';
import { windowHosts } from '../process/host/terminal-window.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { toUnicode, upcase } from '../system/bytes.ts';
import { environment, errorCode, host, makeFolders, native, stateFolder } from '../system/host.ts';
import { EXECUTIVE, SUPERVISOR } from '../system/logicals/table.ts';
import type { Display } from './display.ts';
import { DEFAULT_DISPLAY, displaysOf, findDisplay, namedDisplay } from './displays.ts';

const HIGHEST_PORT = 65535;
const LOCAL_NODES = ['0', 'LOCALHOST', '127.0.0.1'];
const LISTEN_FAILURES: Record<string, string> = { EADDRINUSE: 'it is in use', EACCES: 'it needs privilege' };

function nameIn(command: Command): string {
  return upcase(command.value('DEVICE') ?? DEFAULT_DISPLAY).replace(/:$/, '');
}

function needDisplay(command: Command, process: Process): Display {
  const display = namedDisplay(process, nameIn(command));
  if (!display) throw DECW.OPENIN.with(nameIn(command)).because(SS.NOSUCHDEV);
  return display;
}

/** Every user can read a program's arguments, so the browser is given a private file that leads to the address. */
async function openBrowser({ job }: Process, { server }: Display): Promise<void> {
  const path = `${stateFolder()}/display-${host.pid}-${server.port}.html`;
  makeFolders(stateFolder());
  rmSync(native(path), { force: true });
  const text = `<!doctype html><meta http-equiv="refresh" content="0;url=${server.address}">\n`;
  writeFileSync(native(path), text, { mode: 0o600, flag: 'wx' });
  job.master.onExit(() => rmSync(native(path), { force: true }));
  const { detachProgram } = await import('../system/execa.ts');
  const descriptors = ['ignore', 'ignore', 'ignore'] as const;
  detachProgram('xdg-open', [toUnicode(path)], { environment: host.env, descriptors }).unref();
}

/** CREATE/TERMINAL uses the display that DECW$DISPLAY names, or else the newest. */
function offerTerminals(process: Process, newest: Display | undefined): void {
  windowHosts.delete(process.job);
  if (!newest) return;
  windowHosts.set(process.job, async (command, attributes) =>
    (await import('./pseudo-terminal.ts')).showTerminal(findDisplay(process) ?? newest, command, attributes),
  );
}

async function createDisplay(command: Command, process: Process): Promise<Display> {
  const port = Number(command.value('PORT') ?? 0);
  if (port < 0 || port > HIGHEST_PORT) throw DECW.NOLISTEN.with(port, 'there is no such port');
  const displays = displaysOf(process);
  let unit = 1;
  while (displays.has(`WSA${unit}`)) unit++;
  const isExecutive = command.has('EXECUTIVE_MODE');
  const display = new (await import('./display.ts')).Display(`WSA${unit}`, isExecutive ? 'exec' : 'super');
  const equivalences = [{ text: `_${display.name}:` }];
  try {
    await display.server.listen(port);
  } catch (thrown) {
    throw DECW.NOLISTEN.with(port, LISTEN_FAILURES[errorCode(thrown) ?? ''] ?? `${errorCode(thrown)}`);
  }
  displays.set(display.name, display);
  process.job.master.onExit(() => display.close());
  offerTerminals(process, display);
  process.logicals.define({ name: nameIn(command), mode: isExecutive ? EXECUTIVE : SUPERVISOR, equivalences });
  if (process.shownMode !== 'INTERACTIVE') return display;
  if (command.has('LOG') && process.terminal.interactive) display.announce(process);
  if (command.has('BROWSER') && (environment('DISPLAY') || environment('WAYLAND_DISPLAY')))
    await openBrowser(process, display);
  return display;
}

async function deleteDisplay(display: Display, name: string, process: Process): Promise<void> {
  const [window] = display.windows.values();
  if (window) throw DECW.INUSE.with(`${display.name}:`, window.facts.title);
  for (const each of new Set([name, DEFAULT_DISPLAY])) {
    if (process.logicals.process.get(each) && process.logicals.value(each) === `_${display.name}:`)
      process.logicals.deassign(each, display.mode === 'exec' ? EXECUTIVE : SUPERVISOR);
  }
  displaysOf(process).delete(display.name);
  offerTerminals(process, [...displaysOf(process).values()].at(-1));
  await display.close();
}

export const setDisplay: Utility = async (command, process) => {
  const display = command.has('CREATE') ? await createDisplay(command, process) : needDisplay(command, process);
  const node = command.value('NODE');
  if (command.has('DELETE') || !command.has('PERMANENT')) {
    await deleteDisplay(display, nameIn(command), process);
  } else if (node !== undefined) {
    display.node = upcase(node);
    if (!LOCAL_NODES.includes(display.node)) process.signal(DECW.LOCALONLY.with(display.server.port, display.node));
  }
  return SS.NORMAL.status;
};

export const showDisplay: Utility = (command, process) => {
  const { name, mode, node, server } = needDisplay(command, process);
  const rows = { Device: `${name}:  [${mode}]`, Node: node, Transport: 'TCPIP', Server: 0, Screen: 0 };
  process.print();
  for (const [label, value] of Object.entries({ ...rows, Address: server.address }))
    process.print(`    ${`${label}:`.padEnd(11)}${value}`);
  process.print();
  return SS.NORMAL.status;
};

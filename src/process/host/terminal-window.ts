/** Opening a second terminal: a tmux pane, a terminal emulator, or whatever a display offers. */

import { closeSync } from 'node:fs';
import { Socket } from 'node:net';
import { fileStatus } from '../../files/status.ts';
import { CREATE } from '../../generated/messages/create.ts';
import { toUnicode } from '../../system/bytes.ts';
import { environment, host } from '../../system/host.ts';
import { openPipe } from '../../terminal/host/descriptors.ts';
import type { Process } from '../process.ts';
import { WindowTerminal } from '../streams/window-terminals.ts';

export interface WindowAttributes {
  readonly title?: string | undefined;
  readonly rows?: number | undefined;
  readonly columns?: number | undefined;
}

/** Shows a new pseudo-terminal, with this host command running on it. The window is to close when the command ends. */
export type WindowHost = (command: readonly string[], attributes: WindowAttributes) => Promise<void>;

/** A display that can show terminals enters itself here, for its job. It comes before tmux and the desktop. */
export const windowHosts = new WeakMap<Process['job'], WindowHost>();

const EMULATORS = ['xterm', 'x-terminal-emulator'];
/** Milliseconds that a window has to appear in. */
const PATIENCE = 10_000;

/**
 * Keeps the window open until the pipe $2 ends. On the pipe $1 it gives the terminal's path, and then a line for each
 * Ctrl/C, which the host sends only to the terminal's own processes.
 */
const HOLDER = `exec 3>"$1" 4<"$2"; trap 'again=1; echo >&3' INT; trap '' QUIT; stty eof ^Z susp undef; tty >&3
again=1; while [ "$again" ]; do again=; read -r line <&4; done`;

const inTmux: WindowHost = async (command, { rows }) => {
  const { askProgram } = await import('../../system/execa.ts');
  const size = rows ? ['-l', `${rows}`] : [];
  // tmux takes a semicolon at the end of an argument for the end of its own command.
  const words = command.map((word) => toUnicode(word).replace(/;$/, '\\;'));
  const { outcome, errors } = await askProgram('tmux', ['split-window', '-d', ...size, '--', ...words], host.env);
  if (outcome !== 'succeeded') throw CREATE.NOWINDOW.with(errors.trim() || 'tmux is not installed');
};

const onDesktop: WindowHost = async (command, { rows = 24, columns = 80 }) => {
  const folders = (environment('PATH') ?? '').split(':').filter((folder) => folder.startsWith('/'));
  const path = EMULATORS.flatMap((name) => folders.map((folder) => `${folder}/${name}`)).find((each) =>
    fileStatus(each),
  );
  if (!path) throw CREATE.NOWINDOW.with('no terminal emulator was found - install the package xterm');
  const { detachProgram } = await import('../../system/execa.ts');
  const args = [...(path.endsWith('/xterm') ? ['-geometry', `${columns}x${rows}`] : []), '-e', ...command];
  detachProgram(toUnicode(path), args.map(toUnicode), {
    environment: host.env,
    descriptors: ['ignore', 'ignore', 'ignore'],
  }).unref();
};

export function windowHostFor({ job }: Process): WindowHost {
  const found = windowHosts.get(job) ?? (environment('TMUX') ? inTmux : environment('DISPLAY') ? onDesktop : undefined);
  if (!found) throw CREATE.NOWINDOW.with('this is neither tmux nor a desktop');
  return found;
}

/** Makes a terminal that has no process. Its Ctrl/C goes to the utility that has asked for that key. */
export async function createTerminal(process: Process, attributes: WindowAttributes): Promise<WindowTerminal> {
  const show = windowHostFor(process);
  const news = openPipe();
  const lifeline = openPipe();
  const socket = new Socket({ fd: news.readEnd, readable: true, writable: false });
  const release = (): void => {
    socket.destroy();
    for (const descriptor of [news.writeEnd, lifeline.readEnd, lifeline.writeEnd]) closeSync(descriptor);
  };
  try {
    const announcement = new Promise<string>((resolve) => {
      socket.once('data', (bytes) => resolve(`${bytes}`.trim()));
      setTimeout(resolve, PATIENCE, '').unref();
    });
    const pipes = [news.writeEnd, lifeline.readEnd].map((descriptor) => `/proc/${host.pid}/fd/${descriptor}`);
    await show(['/bin/sh', '-c', HOLDER, 'dcl', ...pipes], attributes);
    const path = await process.interrupts.waitFor(announcement);
    if (!path.startsWith('/dev/')) throw CREATE.NOWINDOW.with('the window did not appear');
    socket.on('data', () => process.interrupts.onControlC?.()).unref();
    const terminal = new WindowTerminal(process, path, release);
    if (attributes.title) terminal.output.write(`\x1b]2;${attributes.title.replace(/[\0-\x1f\x7f]/g, '')}\x07`);
    return terminal;
  } catch (thrown) {
    release();
    throw thrown;
  }
}

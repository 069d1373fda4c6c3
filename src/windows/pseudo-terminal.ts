/** CREATE/TERMINAL on a display: a host command on a pseudo-terminal, whose other end is a window. */
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import * as v from 'valibot';
import { unlessFailing } from '../files/host-errors.ts';
import { CREATE } from '../generated/messages/create.ts';
import type { WindowAttributes } from '../process/host/terminal-window.ts';
import { toUnicode } from '../system/bytes.ts';
import { detachProgram } from '../system/execa.ts';
import { host } from '../system/host.ts';
import { libc } from '../system/libc.ts';
import type { Display } from './display.ts';
import type { PseudoTerminalRequests, TerminalState } from './protocol/terminal.ts';
import { PLAIN_TERMINAL, SIDE } from './screen-terminal.ts';
import { Window } from './window.ts';

const unlockpt = libc<[number]>('int unlockpt(int descriptor)');
const ptsname = libc<[number], string | null>('const char *ptsname(int descriptor)');
const ioctl = libc<[number, number, Uint16Array]>('int ioctl(int descriptor, unsigned long request, void *size)');

const TIOCSWINSZ = 0x5414;
/** Milliseconds between looks for output. */
const LOOK_INTERVAL = 15;
/** So many bytes are kept for a page that is loaded again, and may wait for a program that is not reading. */
const MOST_KEPT = 1 << 20;
/** The first terminal that the leader of a session opens becomes its controlling terminal. */
const TAKE_TERMINAL = 'exec <>"$0" >&0 2>&0; exec "$@"';

export function showTerminal(display: Display, command: readonly string[], attributes: WindowAttributes): void {
  const { O_RDWR, O_NOCTTY, O_NONBLOCK } = constants;
  const master = unlessFailing(() => openSync('/dev/ptmx', O_RDWR | O_NOCTTY | O_NONBLOCK));
  const path = master !== undefined && unlockpt(master) === 0 && ptsname(master);
  if (master === undefined || !path) throw CREATE.NOWINDOW.with('the host has no pseudo-terminal to spare');
  const { title = 'DECterm', rows = 0, columns = 0 } = attributes;
  const resize = (height: number, width: number) => void ioctl(master, TIOCSWINSZ, Uint16Array.of(height, width, 0, 0));
  const piece = Buffer.alloc(1 << 16);
  let history = Buffer.alloc(0);
  let typed = Buffer.alloc(0);

  const exchange = (): void => {
    if (typed.length > 0) typed = typed.subarray(unlessFailing(() => writeSync(master, typed)) ?? 0);
    let size = 0;
    for (let got = 1; got > 0 && size < piece.length; size += got)
      got = unlessFailing(() => readSync(master, piece, size, piece.length - size, null)) ?? 0;
    if (size === 0) return;
    history = Buffer.concat([history.subarray(-MOST_KEPT), piece.subarray(0, size)]);
    window.stream(piece.subarray(0, size));
  };
  const type = (text: string): void => {
    if (typed.length < MOST_KEPT) typed = Buffer.concat([typed, Buffer.from(text, 'latin1')]);
    exchange();
  };
  const hangUp = (): void => {
    if (!window.isOpen) return;
    clearInterval(looking);
    closeSync(master);
    window.close();
  };
  const window = new Window<TerminalState, PseudoTerminalRequests>(
    display,
    'terminal',
    title,
    { ...PLAIN_TERMINAL, rows, columns },
    {
      attach: [[], () => history.toString('base64')],
      resize: [[SIDE, SIDE], resize],
      type: [[v.string()], type],
      hangUp: [[], hangUp],
    },
  );
  const looking = setInterval(exchange, LOOK_INTERVAL).unref();
  resize(rows || 24, columns || 80);
  const child = detachProgram('/bin/sh', ['-c', TAKE_TERMINAL, path, ...command.map(toUnicode)], {
    environment: { ...host.env, TERM: 'xterm-256color', TMUX: undefined },
    descriptors: ['ignore', 'ignore', 'ignore'],
  });
  child.unref();
  void child.then(hangUp);
}

import { host } from '../system/host.ts';
import { isTerminal } from './host/descriptors.ts';
import { InteractiveTerminal } from './interactive.ts';
import { PipedTerminal } from './piped.ts';
import type { Terminal } from './terminal.ts';

/** The terminal on the standard streams. It is closed however the program ends. */
export function openTerminal(): Terminal {
  const terminal = isTerminal(0) ? new InteractiveTerminal() : new PipedTerminal();
  host.on('exit', () => terminal.close());
  host.on('SIGINT', () => terminal.interrupted());
  host.on('SIGHUP', () => terminal.hangUp());
  host.on('SIGTERM', () => terminal.hangUp());
  return terminal;
}

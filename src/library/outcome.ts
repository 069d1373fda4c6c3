/** The program's side of a library call: what an exit code cannot carry goes back over a descriptor of its own. */
import { writeFileSync } from 'node:fs';
import { toUnicode } from '../system/bytes.ts';
import type { Status } from '../system/condition.ts';
import type { Symbols } from '../system/symbols.ts';
import type { RunResult } from './api.d.ts';

export type Outcome = Pick<RunResult, 'status' | 'symbols'>;

const DESCRIPTOR = 3;

export function sendOutcome(status: Status, symbols: Symbols): void {
  const globals = symbols
    .list('global')
    .filter(({ name }) => !symbols.isReserved(name) && name !== '$RESTART')
    .map(({ name, value }) => [name, typeof value === 'string' ? toUnicode(value) : value]);
  const outcome: Outcome = { status: status >>> 0, symbols: Object.fromEntries(globals) };
  writeFileSync(DESCRIPTOR, JSON.stringify(outcome));
}

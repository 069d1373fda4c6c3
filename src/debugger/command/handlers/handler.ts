/** What the handlers of the debugger's commands have in common. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import type { Waitable } from '../../../system/streams.ts';
import { matchesWildcard } from '../../../system/wildcard.ts';
import { splitList } from '../../engine/expressions/syntax.ts';
import { RADIXES } from '../../engine/settings.ts';
import type { Session } from '../session.ts';

/** `text` is the parameter that is labelled TEXT, as it was typed; empty if there is none. */
export type Handler = (session: Session, command: Command, text: string) => Waitable<unknown>;

/** By verb, or by verb and option, as in `SET BREAK`. */
export type Handlers = Record<string, Handler>;

/** Thrown by EXIT, QUIT and EXITLOOP, and caught by what they end. */
export class Leave {
  constructor(
    readonly what: 'session' | 'procedure' | 'loop',
    public count = 1,
  ) {}
}

/** The items that a list of names with wildcards asks for. An empty list asks for all. */
export function matching<Item>(items: readonly Item[], text: string, nameOf: (item: Item) => string): Item[] {
  const patterns = splitList(upcase(text || '*'));
  return items.filter((item) => patterns.some((pattern) => matchesWildcard(upcase(nameOf(item)), pattern)));
}

export function decimal(text: string): number {
  if (!/^\d{1,9}$/.test(trim(text))) throw DEBUG.INVNUMBER.with(text);
  return Number(text);
}

export function radixOf({ settings }: Session, command: Command): number {
  return RADIXES[command.lastOf(Object.keys(RADIXES)) ?? ''] ?? settings.outputRadix;
}

/** The debugger's own key definitions, which are apart from DCL's. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim } from '../../../system/bytes.ts';
import type { KeyDefinition, KeyDefinitions } from '../../../terminal/keys/key-definitions.ts';
import { decKeyName } from '../../../terminal/keys/key-table.ts';
import { unquoted } from '../../engine/expressions/syntax.ts';
import type { Session } from '../session.ts';
import type { Handlers } from './handler.ts';

function keysOf({ settings, console }: Session): KeyDefinitions {
  if (!settings.modes.KEYPAD) throw DEBUG.NOKEYPAD;
  return console.keys;
}

function keyName(command: Command): string {
  const given = command.value('KEY_NAME');
  if (given === undefined) throw DEBUG.NEEDMORE;
  const name = decKeyName(given);
  if (!name) throw DEBUG.UNREC_KEY.with(given);
  return name;
}

function statesOf(keys: KeyDefinitions, command: Command, qualifier: string): string[] {
  return command.has(qualifier) ? command.values(qualifier) : [keys.state];
}

/** The definitions that a command names, by state. */
function chosen(session: Session, command: Command): [string, [string, KeyDefinition][]][] {
  const keys = keysOf(session);
  const wanted = command.has('ALL') ? undefined : keyName(command);
  return statesOf(keys, command, 'STATE').map((state) => {
    const found = [...(keys.states.get(state) ?? [])].filter(([name]) => (wanted ?? name) === name);
    if (wanted && found.length === 0) session.console.signal(DEBUG.UNDKEY.with(state, wanted));
    return [state, found.sort(([a], [b]) => (a < b ? -1 : 1))];
  });
}

export const KEYS: Handlers = {
  'DEFINE/KEY'(session, command, text) {
    const keys = keysOf(session);
    const name = keyName(command);
    for (const state of statesOf(keys, command, 'IF_STATE')) {
      const [echo = true, terminate = false, lock = false] = ['ECHO', 'TERMINATE', 'LOCK_STATE'].map((each) =>
        command.has(each),
      );
      const setState = command.value('SET_STATE');
      keys.define(state, name, { equivalence: unquoted(trim(text)), echo, terminate, lock, setState, erase: false });
      if (command.has('LOG')) session.console.signal(DEBUG.DEFKEY.with(state, name));
    }
  },

  'DELETE/KEY'(session, command) {
    for (const [state, definitions] of chosen(session, command)) {
      for (const [name] of definitions) {
        session.console.keys.delete(state, name);
        if (command.has('LOG')) session.console.signal(DEBUG.DELKEY.with(state, name));
      }
    }
  },

  'SET KEY'(session, command) {
    const keys = keysOf(session);
    keys.state = command.value('STATE') ?? keys.state;
    if (command.has('LOG')) session.console.signal(DEBUG.SETKEY.with(keys.state));
  },

  'SHOW KEY'(session, command) {
    const { console } = session;
    if (command.has('DIRECTORY')) {
      console.print(...[...keysOf(session).states.keys()].sort().reverse());
      return;
    }
    for (const [state, definitions] of chosen(session, command)) {
      if (definitions.length > 0) console.print(`${state} keypad definitions:`);
      for (const [name, definition] of definitions) {
        const flags = (['echo', 'terminate', 'lock'] as const).map((flag) => (definition[flag] ? flag : `no${flag}`));
        const attributes = [...flags, ...(definition.setState ? [`state=${definition.setState}`] : [])].join(',');
        console.print(`  ${name} = "${definition.equivalence}"${command.has('BRIEF') ? '' : ` (${attributes})`}`);
      }
    }
  },
};

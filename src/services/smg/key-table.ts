/** A program's key definitions, and the codes and names of keys. */
import { SMG } from '../../generated/messages/smg.ts';
import { trim, upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import { type KeyDefinition, KeyDefinitions } from '../../terminal/keys/key-definitions.ts';
import { decKeyName } from '../../terminal/keys/key-table.ts';
import type { Key } from '../../terminal/keys/keys.ts';
import { KEY_CODES, READ_ENDINGS } from '../definitions/screens.ts';

export interface Definition extends KeyDefinition {
  readonly isProtected?: boolean;
}

const LONGEST_STATE = 31;

export function codeOf({ name, text }: Key): number {
  if (text === '') return KEY_CODES[name] ?? READ_ENDINGS.UNKNOWN;
  const code = text.length > 1 ? (Buffer.from(text, 'latin1').toString().codePointAt(0) ?? 0) : text.charCodeAt(0);
  return code > 0xff ? READ_ENDINGS.UNKNOWN : code;
}

/** The name that a `Key` has, for one that a program gives. */
function keyNamed(given: string): string {
  const name = upcase(trim(given));
  const letter = /^CTRL([A-LN-Z])$/.exec(name)?.[1];
  const found = letter ? (letter === 'I' ? 'TAB' : `CTRL_${letter}`) : decKeyName(name);
  if (!found) throw SMG.INVKEYNAM;
  return found;
}

export function stateNamed(given = 'DEFAULT'): string {
  const name = upcase(trim(given));
  if (name.length > LONGEST_STATE) throw SMG.INVSTANAM;
  return name || 'DEFAULT';
}

export class KeyTable {
  id = 0;
  readonly keys = new KeyDefinitions();

  find(key: string, state?: string): Definition | undefined {
    return this.keys.states.get(stateNamed(state))?.get(keyNamed(key));
  }

  add(key: string, state: string | undefined, definition: Definition): Condition | undefined {
    const old = this.find(key, state);
    if (old?.isProtected) throw SMG.KEYDEFPRO;
    this.keys.define(stateNamed(state), keyNamed(key), definition);
    return old && SMG.PREDEFREP;
  }

  delete(key: string, state?: string): void {
    if (this.find(key, state)?.isProtected) throw SMG.KEYDEFPRO;
    if (!this.keys.delete(stateNamed(state), keyNamed(key))) throw SMG.KEYNOTDEF;
  }

  list(): { key: string; state: string; definition: Definition }[] {
    return [...this.keys.states].flatMap(([state, keys]) =>
      [...keys].map(([key, definition]) => ({ key: key.replace('_', '').replace('TAB', 'CTRLI'), state, definition })),
    );
  }
}

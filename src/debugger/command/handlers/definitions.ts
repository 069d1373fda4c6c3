/** The user's own names for addresses, values and commands, and the parameters of procedures. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { upcase } from '../../../system/bytes.ts';
import type { Definition } from '../../engine/common.ts';
import { evaluate, locate } from '../../engine/expressions/evaluate.ts';
import { formatValue, isAggregate } from '../../engine/expressions/format.ts';
import { bytesOf } from '../../engine/expressions/memory.ts';
import { type Expression, parseAs, splitList } from '../../engine/expressions/syntax.ts';
import { hexAddress } from '../../engine/messages.ts';
import type { Session } from '../session.ts';
import { type Handlers, matching } from './handler.ts';

const KINDS = ['ADDRESS', 'VALUE', 'COMMAND'] as const;

async function definitionOf(session: Session, kind: string, node: Expression): Promise<Definition> {
  if (kind === 'ADDRESS') return { kind, operand: await locate(session.debuggee, node) };
  if (kind === 'VALUE') {
    const value = await evaluate(session.debuggee, node);
    return {
      kind,
      operand: { type: value.type, bytes: await bytesOf(session.debuggee, value), language: value.language },
    };
  }
  if (node.kind !== 'string') throw DEBUG.ILLTYPE;
  return { kind: 'COMMAND', command: node.text };
}

/** A local definition lasts until the procedure ends. */
function define(
  { engine: { definitions, parameters } }: Session,
  given: string,
  definition: Definition,
  isLocal: boolean,
): void {
  const name = upcase(given);
  if (isLocal && !parameters?.hidden.has(name)) parameters?.hidden.set(name, definitions.get(name));
  definitions.set(name, definition);
}

function definedNames({ engine: { definitions, parameters } }: Session, text: string, isLocal: boolean): string[] {
  const names = [...definitions.keys()].filter((name) => !isLocal || parameters?.hidden.has(name));
  return matching(names.sort(), text, (name) => name);
}

export async function showDefinitions(session: Session, text: string, isLocal: boolean): Promise<void> {
  const { console } = session;
  const names = definedNames(session, text, isLocal);
  if (names.length === 0) console.signal(DEBUG.NOSYMBOLS.with(text));
  for (const name of names) {
    const { kind, operand, command } = session.definitions.get(name) as Definition;
    let bound = `"${command}"`;
    if (operand && kind === 'ADDRESS') bound = operand.name ?? hexAddress(operand.address ?? 0);
    else if (operand)
      bound = isAggregate(operand.type)
        ? 'an aggregate'
        : await formatValue(session.debuggee, operand, session.settings.outputRadix);
    console.print(`defined ${name}`, `    bound to: ${bound}`, `    was defined /${kind.toLowerCase()}`);
  }
}

export const DEFINITIONS: Handlers = {
  async DEFINE(session, command, text) {
    if (command.has('PROCESS_SET') || command.has('PROCESS_GROUP')) {
      const [, name, list = ''] = /^([\w$]+)\s*(?:=(.*))?$/s.exec(text) ?? [];
      if (!name) throw DEBUG.SYNTAX.with(text);
      return void session.processSets.defined.set(upcase(name), session.processSets.parse(list));
    }
    const kind = command.lastOf(KINDS) ?? session.settings.define;
    const { radix, rules } = session.settings.dialect;
    // A backslash in a command is part of a path name, and no escape.
    const dialect = { radix, rules: kind === 'COMMAND' ? { ...rules, hasEscapes: false } : rules };
    for (const { name, value } of parseAs('Definitions', text, dialect)) {
      define(session, name, await definitionOf(session, kind, value), command.has('LOCAL'));
    }
  },

  DELETE(session, command, text) {
    if (text === '' && !command.has('ALL')) throw DEBUG.NEEDMORE;
    const names = definedNames(session, text, command.has('LOCAL'));
    if (text !== '' && names.length === 0) throw DEBUG.NOSYMBOL.with(upcase(text));
    for (const name of names) session.definitions.delete(name);
  },

  async DECLARE(session, _, text) {
    for (const item of splitList(text)) {
      const [, name, word = 'ADDRESS'] = /^([\w$]+)(?:\s*:\s*(\w+))?$/.exec(upcase(item)) ?? [];
      const kind = KINDS.find((each) => each.startsWith(word));
      if (!name || !kind) throw DEBUG.SYNTAX.with(item);
      const parameter = session.engine.parameters?.undeclared.shift();
      if (parameter === undefined) throw DEBUG.NOTINPROC;
      define(
        session,
        name,
        await definitionOf(session, kind, parseAs('Value', parameter, session.settings.dialect)),
        true,
      );
    }
  },

  'SET DEFINE'({ settings }, command) {
    settings.define = command.required('KEYWORDS');
  },

  'SHOW DEFINE': ({ settings, console }) => console.print(`Current setting is: DEFINE/${settings.define}`),
};

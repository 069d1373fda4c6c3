/** A DBG> command, parsed by the CLD engine against the definitions in cld/debugger/. */

import type { Command } from '../../cld/command.ts';
import { parseCommand } from '../../cld/parser.ts';
import { Scanner } from '../../cld/scanner.ts';
import { CommandTable } from '../../cld/table.ts';
import { debuggerVerbs } from '../../generated/debugger/verbs.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { asCondition } from '../../system/condition.ts';
import { refusal } from '../engine/messages.ts';

const table = new CommandTable(debuggerVerbs);

/** The debugger has one message for all that DCL tells apart. */
export function parseDebuggerCommand(text: string): Command {
  const scanner = new Scanner(text);
  const word = scanner.word();
  const verb = word === '' ? undefined : table.match(word);
  if (!verb) throw DEBUG.SYNTAX.with(word || scanner.segment());
  if (verb.definition.routine === 'UNSUPPORTED') throw refusal(verb.definition.name);
  try {
    return parseCommand(verb, scanner.remaining);
  } catch (thrown) {
    const fault = asCondition(thrown);
    if (fault.is(CLI.UNSUPQUAL)) throw refusal(/\/?[A-Z_]{2,}/.exec(fault.filledText)?.[0] ?? word);
    throw fault.is(CLI.INSFPRM) || fault.is(CLI.VALREQ) ? DEBUG.NEEDMORE : DEBUG.SYNTAX.with(fault.segment ?? word);
  }
}

export function handlerNameOf(command: Command): string {
  const { verb } = command;
  if (command.defines('OPTION')) return `${verb} ${command.required('OPTION')}`;
  return command.defines('KEY_NAME') ? `${verb}/KEY` : verb;
}

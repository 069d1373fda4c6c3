/** Compiles a command whose apostrophes have been substituted, or replaced by holes. */

import { CLI } from '../generated/messages/cli.ts';
import { UNCHANGED } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, Condition } from '../system/condition.ts';
import { compileAssignment } from './assignment.ts';
import { compileProcedureCall } from './calls.ts';
import { compileCommand } from './command.ts';
import { type Context, withoutHoles } from './context.ts';
import { hasHoles, NEEDS_TEXT } from './holes.ts';
import type { Operation } from './procedure.ts';
import { parseStatement } from './syntax.ts';

/** `translatesVerb` is false once the first word has been replaced by its symbol, which happens only once. */
export function compileStatement(text: string, context: Context, translatesVerb = true): Operation {
  return deferringFaults(text, context, translatesVerb, () => {
    const statement = parseStatement(text);
    switch (statement.kind) {
      case 'assignment':
        return compileAssignment(statement, context);
      case 'procedure':
        return compileProcedureCall(statement.text, context);
      case 'command':
        // `WAIT :'n'` is a label and a command if the value is no number.
        if (/^[ \t]*:/.test(statement.text)) withoutHoles(statement.text);
        return compileCommand(withoutHoles(statement.verb), statement.text, context, translatesVerb);
      case 'label':
        return compileLabel(upcase(withoutHoles(statement.name)), statement.text, context);
      default:
        if (statement.text === '') return () => UNCHANGED;
        throw /^%/.test(statement.text) ? CLI.IVVERB.at(upcase(statement.text.replace(/[ \t/].*/, ''))) : CLI.NOCOMD;
    }
  });
}

/**
 * A faulty command fails when it is run, not when it is compiled. With holes it may not be faulty at all, so it is
 * left to be compiled from its full text each time.
 */
export function deferringFaults(
  text: string,
  context: Context,
  translatesVerb: boolean,
  compile: () => Operation,
): Operation {
  try {
    return compile();
  } catch (thrown) {
    if (hasHoles(text) && (thrown === NEEDS_TEXT || thrown instanceof Condition)) {
      const filled = context.text(text);
      return () => context.interpreter.run(filled(), translatesVerb);
    }
    const fault = thrown instanceof RangeError ? CLI.COMPLX : asCondition(thrown);
    return () => {
      throw fault;
    };
  }
}

/** The command in what follows THEN or ELSE, where a dollar sign is allowed. */
export function commandInClause(text: string, { inspector }: Context): string {
  const command = text.replace(/^[ \t]*\$/, '');
  inspector?.clause(command);
  return command;
}

export function compileClause(text: string, context: Context): Operation {
  const command = commandInClause(text, context);
  return context.inspector ? () => UNCHANGED : compileStatement(command, context);
}

/** A label that only substitution has made, or one typed at the prompt. */
function compileLabel(name: string, text: string, context: Context): Operation {
  const { interpreter, process } = context;
  const rest = compileStatement(text, context);
  return () => {
    if (interpreter.level.procedure) interpreter.level.passLabel(name);
    else process.signal(CLI.NOLBLS.at(`${name}:`));
    return rest();
  };
}

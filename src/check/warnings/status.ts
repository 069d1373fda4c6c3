/** Nearly every command sets $STATUS, an assignment too, so it tells only of the very last one. */
import { namesIn } from '../model/names.ts';
import type { Statement } from '../model/statement.ts';
import { leadingStatement, type Subject } from './rule.ts';

export function findStaleStatus({ model, warn }: Subject): void {
  let culprit: { what: string; line: number } | undefined;
  for (const command of model.commands) {
    const { entry, analysis } = command;
    if (entry.label !== undefined) culprit = undefined;
    const statement = leadingStatement(command);
    if (!statement) continue;
    const use =
      culprit && namesIn(analysis).find(({ role, name }) => role === 'symbol' && /^\$(STATUS|SEVERITY)$/.test(name));
    // `EXIT $STATUS` is a plain EXIT, and the action of an ON reads the status later.
    const verb = statement.command?.verb;
    if (culprit && use && verb !== 'EXIT' && verb !== 'ON') {
      warn(command, use, `${use.name} here is that of the ${culprit.what} at line ${culprit.line}`);
    }
    const what = alwaysSucceeding(statement);
    culprit = what === undefined ? undefined : { what, line: entry.index + 1 };
  }
}

/** What to call a statement whose own status nobody would ask for. */
function alwaysSucceeding({ syntax, command }: Statement): string | undefined {
  // A lexical function may fail, and leave its status.
  if (syntax.kind === 'assignment')
    return /F\$/i.test(syntax.text) || syntax.name[0] === '$' ? undefined : 'assignment';
  if (command?.verb === 'ON') return 'ON';
  if (command?.verb === 'WRITE' && /^SYS\$(OUTPUT|ERROR)$/.test(command.required('LOGICAL_NAME'))) return 'WRITE';
  const option = command?.verb === 'SET' ? command.parts.parameters[0]?.values[0]?.text : undefined;
  return option && /^((NO)?(ON|VERIFY)|MESSAGE)$/.test(option) && !command?.parts.parameters[1]
    ? `SET ${option}`
    : undefined;
}

/** A file stays open after its procedure ends, and the next OPEN of that logical name then does nothing. */
import { hasHoles } from '../../dcl/holes.ts';
import type { Span } from '../../system/span.ts';
import type { ProcedureCommand } from '../model/procedure.ts';
import type { Subject } from './rule.ts';

export function findOpenFiles({ model, warn }: Subject): void {
  const opened = new Map<string, [ProcedureCommand, Span]>();
  const closed = new Set<string>();
  const used = new Set<string>();
  for (const command of model.commands) {
    for (const { command: parsed, place, syntax } of command.analysis.statements) {
      const verb = parsed?.verb;
      // A CLOSE that could not be parsed may close anything, and LOGOUT does.
      if (verb === 'LOGOUT' || (!parsed && syntax.kind === 'command' && /^CLO/i.test(syntax.verb))) return;
      if (!parsed || !['OPEN', 'CLOSE', 'READ', 'WRITE'].includes(parsed.verb)) continue;
      const name = parsed.required('LOGICAL_NAME').replace(/:$/, '');
      if (verb === 'CLOSE' && hasHoles(name)) return;
      if (verb === 'CLOSE') closed.add(name);
      else if (verb !== 'OPEN') used.add(name);
      else if (!opened.has(name)) opened.set(name, [command, place(parsed.spanOf('LOGICAL_NAME'))]);
    }
  }
  for (const [name, [command, span]] of opened) {
    // One that is neither read nor written here is being opened for another procedure.
    if (closed.has(name) || !used.has(name) || hasHoles(name) || name.startsWith('SYS$')) continue;
    warn(command, span, `${name} is never closed, and stays open after the procedure ends`);
  }
}

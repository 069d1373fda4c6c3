/** Checks a file of EDT line-mode commands. */
import { endsInsertion, holdsNoCommand, type LineCommand, macroCall, parseLineCommand } from '../edt/line/syntax.ts';
import { Complaint } from '../edt/messages.ts';
import { type Diagnostic, placeOf, rangeAt } from './diagnostic.ts';

export function checkEdt(records: readonly string[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const macros = new Set<string>();
  let isInserting = false;
  for (const [index, record] of records.entries()) {
    if (isInserting) {
      isInserting = !endsInsertion(record);
      continue;
    }
    try {
      for (const command of commandsIn(record, macros)) {
        if (command.verb === 'DEFINE' && 'name' in command) macros.add(command.name);
        isInserting = (command.verb === 'INSERT' || command.verb === 'REPLACE') && command.text === undefined;
      }
    } catch (thrown) {
      if (!(thrown instanceof Complaint)) throw thrown;
      const place = placeOf(rangeAt(records, index + 1, (thrown.at ?? 0) + 1));
      diagnostics.push({ ...place, severity: 'error', kind: 'syntax', code: 'SYNTAX', message: thrown.text });
    }
  }
  return diagnostics;
}

function* commandsIn(line: string, macros: ReadonlySet<string>): Generator<LineCommand> {
  for (let at = 0; !holdsNoCommand(line.slice(at)); ) {
    const call = macroCall(line.slice(at));
    if (macros.has(call.name)) {
      at += call.length;
    } else {
      const { command, next } = parseLineCommand(line, at);
      yield command;
      at = next;
    }
  }
}

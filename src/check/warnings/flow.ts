/** Warnings about where control goes. */
import type { ProcedureCommand } from '../model/procedure.ts';
import { targetsOf } from '../model/statement.ts';
import { leadingStatement, type Subject } from './rule.ts';

const LEAVING = ['GOTO', 'EXIT', 'RETURN'];
const HARMLESS = ['EOD', 'STOP', 'LOGOUT'];

/** One warning for each stretch. An EXIT that is there only for safety's sake draws none. */
export function findUnreachable({ model, warn }: Subject): void {
  let leftBy: string | undefined;
  let isReported = false;
  for (const command of model.commands) {
    const { label, word } = command.entry;
    const statement = leadingStatement(command);
    if (label !== undefined || word !== undefined || statement?.syntax.kind === 'label') {
      leftBy = undefined;
      isReported = false;
    }
    if (!statement) continue;
    const verb = statement.command?.verb ?? '';
    const isCommand = statement.syntax.kind !== 'other' && statement.firstWord !== 'stranger';
    if (LEAVING.includes(verb)) {
      // Outside a GOSUB, RETURN only sets the status.
      leftBy ??= verb === 'RETURN' && !followsLabel(command) ? undefined : verb;
    } else if (leftBy && !isReported && isCommand && command.analysis.faults.length === 0 && !HARMLESS.includes(verb)) {
      warn(command, statement.place(statement.syntax), `nothing leads here: no label follows the ${leftBy} before it`);
      isReported = true;
    }
  }
}

function followsLabel({ scope, entry }: ProcedureCommand): boolean {
  const [firstPlaces] = scope.labels.values();
  return (firstPlaces?.[0] ?? Number.POSITIVE_INFINITY) <= entry.index;
}

/** From the record of a THEN or an ELSE to that of the ELSE or ENDIF that ends it. */
interface Branch {
  readonly start: number;
  readonly end: number;
}

export function findJumpsIntoBlocks({ model, warn }: Subject): void {
  const branchOf = new Map<number, Branch>();
  const open: Branch[] = [];
  for (const { entry } of model.commands) {
    const { index, label, word } = entry;
    const inner = open.at(-1);
    // A label on the line of an ENDIF is the usual way to leave the block.
    if (label !== undefined && inner && word !== 'ENDIF') branchOf.set(index, inner);
    while (index >= (open.at(-1)?.end ?? Number.POSITIVE_INFINITY)) open.pop();
    const block = model.outline.branches.get(index);
    if (block?.endif !== undefined)
      open.push({ start: index, end: word === 'ELSE' ? block.endif : (block.else ?? block.endif) });
  }
  if (branchOf.size === 0) return;
  for (const command of model.commands) {
    const { statements } = command.analysis;
    const { index } = command.entry;
    // What ON sets up is carried out wherever the error happens.
    if (statements.some((statement) => statement.command?.verb === 'ON')) continue;
    for (const target of statements.flatMap(targetsOf)) {
      const [place, another] = command.scope.labels.get(target.label) ?? [];
      const branch = place === undefined || another !== undefined ? undefined : branchOf.get(place);
      if (target.verb !== 'GOTO' || !branch || (branch.start <= index && index < branch.end)) continue;
      warn(
        command,
        target,
        `${target.label} is within the IF block at line ${branch.start + 1}, which this GOTO is not`,
      );
    }
  }
}

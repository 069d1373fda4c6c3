/** CALL, SUBROUTINE and ENDSUBROUTINE. */
import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { UNCHANGED } from '../../process/utility.ts';
import { succeeded } from '../../system/condition.ts';
import { compileParameters } from '../calls.ts';
import { type Context, withoutHoles } from '../context.ts';
import { checkQuotes } from '../holes.ts';
import { Level } from '../level.ts';
import { findSubroutine } from '../outline.ts';
import type { Operation } from '../procedure.ts';
import { abandonLevel } from './flow.ts';
import type { Intrinsic } from './table.ts';

export const SUBROUTINE_COMMANDS: Record<string, Intrinsic> = {
  DCL$CALL: compileCall,
  DCL$SUBROUTINE: compileSubroutine,
  DCL$ENDSUBROUTINE: compileEndSubroutine,
};

function compileCall(command: Command, context: Context): Operation {
  const { interpreter } = context;
  const name = context.name(command.required('LABEL').replace(/:$/, ''));
  const parameters = compileParameters(command.value('PARAMETERS') ?? '', context);
  const spec = command.value('OUTPUT');
  const output = spec && withoutHoles(spec);
  checkQuotes(command.rest);
  return () => {
    const { procedure, procedureName, scope } = interpreter.level;
    if (!procedure) throw CLI.INVCALL;
    const values = parameters();
    const subroutine = findSubroutine(name(), scope);
    if (!subroutine) return abandonLevel(CLI.USCALL.with(name()), context);
    const level = new Level(procedure, procedureName, subroutine);
    level.next = subroutine.start;
    interpreter.enterLevel(level, values, output);
    return UNCHANGED;
  };
}

/** A subroutine that is met in line is passed over. */
function compileSubroutine(_: Command, { interpreter, process }: Context): Operation {
  return () => {
    const { level } = interpreter;
    const subroutine = level.procedure?.outline.subroutines.get(level.current);
    if (!level.procedure || !subroutine) throw CLI.INVCALL;
    if (subroutine === level.scope) return UNCHANGED;
    if (subroutine.end === undefined) process.signal(CLI.MSNGENDS);
    level.next = subroutine.end ?? level.procedure.records.length;
    return UNCHANGED;
  };
}

function compileEndSubroutine(_: Command, { interpreter, process }: Context): Operation {
  return () => {
    if (!interpreter.level.isSubroutine) throw CLI.INVCALL;
    interpreter.leaveLevel();
    return succeeded(process.status) ? CLI.NORMAL.status : process.status;
  };
}

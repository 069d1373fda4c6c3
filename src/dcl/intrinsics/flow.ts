/** The commands that steer a procedure within its level: IF, GOTO, GOSUB, ON, EXIT and their kin. */

import type { Command } from '../../cld/command.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { UNCHANGED } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { type Condition, ERROR, FATAL, type Status, shown, succeeded, WARNING } from '../../system/condition.ts';
import { spanAt } from '../../system/span.ts';
import { type Context, withoutHoles } from '../context.ts';
import { compileInteger } from '../expression.ts';
import { hasHoles } from '../holes.ts';
import type { Level } from '../level.ts';
import type { Scope } from '../outline.ts';
import type { Operation } from '../procedure.ts';
import { commandInClause, compileClause } from '../statement.ts';
import { faultAfterExpression, onlyExpression } from '../syntax.ts';
import type { Intrinsic } from './table.ts';

const MAXIMUM_GOSUBS = 16;
const THEN = /^THEN(?![\w\ue000-\uefff])/i;

export const FLOW_COMMANDS: Record<string, Intrinsic> = {
  DCL$IF: compileIf,
  DCL$THEN: compileBranch,
  DCL$ELSE: compileBranch,
  DCL$ENDIF: compileEndif,
  DCL$GOTO: (command, context) => compileJump(command.required('LABEL'), context),
  DCL$GOSUB: compileGosub,
  DCL$RETURN: compileReturn,
  DCL$EXIT: compileExit,
  DCL$ON: compileOn,
  DCL$SET_ON: compileSetOn,
  DCL$CONTINUE:
    (_, { interpreter }) =>
    () =>
      interpreter.resume(),
  DCL$EOD: () => () => UNCHANGED,
  // DECK means something only to the image that reads it.
  DCL$DECK: () => {
    throw CLI.IVVALU;
  },
};

function compileIf(command: Command, context: Context): Operation {
  const { interpreter } = context;
  const parsed = context.expressions(command.required('EXPRESSION'));
  const { nodes, rest, restSpan } = parsed;
  if (nodes[1]) throw CLI.SYMDEL.within(nodes[1]);
  if (rest !== '' && !THEN.test(rest))
    throw /^[a-z]/i.test(rest) ? CLI.NOTHEN.within(restSpan) : faultAfterExpression(parsed);
  const clause = rest.slice('THEN'.length);
  const action = /[^ \t]/.test(clause) ? compileClause(clause, context) : undefined;
  const test = compileInteger(nodes[0], context);
  if (action) return () => (test() & 1 ? action() : UNCHANGED);
  return () => {
    const { level } = interpreter;
    const block = level.procedure?.outline.blocks.get(level.current);
    if (rest !== '' && !block) return UNCHANGED;
    if (level.procedure && !block) throw CLI.INVIFNEST;
    if (test() & 1) {
      level.entersBranch = rest === '';
      return UNCHANGED;
    }
    if (block && (block.else ?? block.endif) === undefined) throw CLI.INVIFNEST;
    leaveBranch(level, block?.else ?? block?.endif, true);
    level.entersBranch = block?.else !== undefined;
    return UNCHANGED;
  };
}

/** In a procedure, goes to `target`. At the prompt, the commands up to it are yet to be typed, and will be passed over. */
function leaveBranch(level: Level, target: number | undefined, toElse: boolean, nesting = 0): void {
  if (level.procedure) level.next = target ?? level.next;
  else level.skipping = { nesting, toElse };
}

/** THEN and ELSE. Unless the IF chose this branch, the block is over: so a faulty test runs neither branch. */
function compileBranch(command: Command, context: Context): Operation {
  const action = compileClause(command.value('COMMAND') ?? '', context);
  return () => {
    const { level } = context.interpreter;
    if (level.entersBranch) {
      level.entersBranch = false;
      if (!level.procedure) level.openBranches++;
      return action();
    }
    if (!level.procedure && command.verb === 'ELSE') closeTypedBranch(level);
    const endif = level.procedure?.outline.branches.get(level.current)?.endif;
    if (level.procedure && endif === undefined) throw CLI.INVIFNEST;
    leaveBranch(level, endif, false, 1);
    return UNCHANGED;
  };
}

function compileEndif(_: Command, { interpreter }: Context): Operation {
  return () => {
    const { level } = interpreter;
    if (!level.procedure) closeTypedBranch(level);
    else if (level.procedure.outline.strays.has(level.current)) throw CLI.INVIFNEST;
    return UNCHANGED;
  };
}

function closeTypedBranch(level: Level): void {
  if (level.openBranches === 0) throw CLI.INVIFNEST;
  level.openBranches--;
}

/** Goes to a label. If there is none the procedure ends, whatever ON says. At the prompt it fails silently. */
export function compileJump(
  label: string,
  context: Context,
  missing = (name: string) => CLI.USGOTO.at(name),
): Operation {
  const { interpreter } = context;
  const target = context.name(label.replace(/:$/, ''));
  const isFixed = !hasHoles(label);
  let knownLevel: Level | undefined;
  let knownScope: Scope | undefined;
  let place: number | undefined;
  const search = (level: Level): Status => {
    if (!level.procedure) return shown(CLI.USGOTO.status);
    if (isFixed && level.scope !== knownScope) {
      knownScope = level.scope;
      place = level.fixedPlace(target());
    }
    if (place === undefined) return level.goTo(target()) ? UNCHANGED : abandonLevel(missing(target()), context);
    knownLevel = level;
    level.next = place;
    return UNCHANGED;
  };
  return () => {
    const { level } = interpreter;
    level.transfers++;
    if (level !== knownLevel || place === undefined) return search(level);
    level.next = place;
    return UNCHANGED;
  };
}

/** DCL has read to the end of the file in search of a label, and so the level ends. */
export function abandonLevel(condition: Condition, { interpreter, process }: Context): Status {
  process.signal(condition);
  interpreter.leaveLevel();
  return shown(CLI.USGOTO.status);
}

function compileGosub(command: Command, context: Context): Operation {
  const jump = compileJump(command.required('LABEL'), context, () => CLI.USGOSUB);
  return () => {
    const { procedure, returns, next } = context.interpreter.level;
    if (!procedure) throw CLI.INVGOSUB;
    if (returns.length >= MAXIMUM_GOSUBS) throw CLI.GOSUBMAX;
    returns.push(next);
    return jump();
  };
}

function compileStatus(command: Command, context: Context): (() => Status) | undefined {
  const text = command.value('STATUS');
  if (text === undefined) return undefined;
  const value = compileInteger(onlyExpression(context.expressions(text)), context);
  return () => value() >>> 0;
}

function compileReturn(command: Command, context: Context): Operation {
  const { interpreter, process } = context;
  const given = compileStatus(command, context);
  return () => {
    const { level } = interpreter;
    // A failure does not come back from a GOSUB unless RETURN is given it.
    const forgetsFailure = level.returns.length > 0 && !succeeded(process.status);
    const status = given?.() ?? shown(forgetsFailure ? SS.NORMAL.status : process.status);
    level.next = level.returns.pop() ?? level.next;
    return interpreter.announce(status);
  };
}

function compileExit(command: Command, context: Context): Operation {
  const { interpreter, process } = context;
  const given = compileStatus(command, context);
  return () => {
    const status = given?.() ?? shown(process.status);
    interpreter.exit();
    // The status of a batch job goes to the queue, and no message to its log.
    return process.symbols.depth < process.baseDepth ? status : interpreter.announce(status);
  };
}

/** CONTROL_C is undocumented, and taken as CONTROL_Y. */
const ON_CONDITIONS = { WARNING, ERROR, SEVERE_ERROR: FATAL, CONTROL_Y: undefined, CONTROL_C: undefined };

function compileOn(command: Command, context: Context): Operation {
  const [, word = '', rest = ''] = /^([^ \t]*)[ \t]*(.*)$/s.exec(command.required('ACTION')) ?? [];
  const start = upcase(withoutHoles(word)).slice(0, 4);
  const condition = Object.entries(ON_CONDITIONS).find(([name]) => name.startsWith(start));
  const span = command.spanOf('ACTION');
  if (!condition) throw CLI.ONERR.at(` ${upcase(word)}`).within(spanAt(span.start, word.length));
  if (!THEN.test(rest)) throw CLI.NOTHEN.within(spanAt(span.end - rest.length, rest.length));
  const [, severity] = condition;
  const action = context.text(commandInClause(rest.slice('THEN'.length), context));
  return () => {
    const { level } = context.interpreter;
    if (!level.procedure) throw CLI.ONLEVL;
    if (severity === undefined) level.onControlY = action();
    else Object.assign(level, { onSeverity: severity, onAction: action(), checksStatus: true });
    return CLI.NORMAL.status;
  };
}

function compileSetOn(command: Command, { interpreter }: Context): Operation {
  const isOn = command.has('OPTION.ON');
  return () => {
    interpreter.level.checksStatus = isOn;
    return CLI.NORMAL.status;
  };
}

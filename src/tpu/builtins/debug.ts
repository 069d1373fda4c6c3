import { TPU } from '../../generated/messages/tpu.ts';
import { K, Keyword } from '../keywords.ts';
import { ANYTHING, type Builtin, builtin, oneOf, optional, SOURCE, STRING } from '../language/builtin.ts';
import type { Session } from '../session.ts';
import { living, type Value } from '../values.ts';

export const SET_DEBUG: Builtin = builtin(
  [oneOf('KEYWORD', 'STRING', 'INTEGER'), optional(ANYTHING)],
  (tpu, what, operand) => {
    const { debugging } = tpu;
    const on = what === K.ON || what === 1;
    if (typeof what === 'string' || what === K.PROGRAM) {
      if (operand === undefined) throw TPU.TOOFEW;
      if (typeof what === 'string') debugging.variable(what).value = operand;
      else debugging.program = tpu.executable(SOURCE.take(operand, 3));
    } else if (!on && what !== K.OFF && what !== 0) {
      throw TPU.BADKEY.with(what instanceof Keyword ? what.name : what);
    } else if (operand === undefined) {
      debugging.step(on);
    } else if (operand === K.ALL && !on) {
      debugging.breakpoints.clear();
    } else {
      const name = STRING.take(operand, 3).toUpperCase();
      if (on) debugging.breakpoints.add(name);
      else if (!debugging.breakpoints.delete(name)) throw TPU.NONAMES;
    }
    tpu.machine.countdown = 0;
  },
);

function named({ debugging }: Session, request: string, list: () => string[] = () => []): string {
  const name = debugging.walk.step(request, list);
  if (name === undefined) throw TPU.NONAMES;
  return name;
}

function slots({ debugging }: Session, wanted: 'parameters' | 'locals'): string[] {
  const code = debugging.stopped?.routine.code;
  if (!code) throw TPU.NOBREAKPOINT;
  return wanted === 'parameters' ? code.slots.slice(0, code.parameters) : code.slots.slice(code.parameters);
}

export const DEBUG_INFO: Record<string, (tpu: Session, third: Value) => Value> = {
  breakpoint: (tpu) => named(tpu, 'first', () => [...tpu.debugging.breakpoints]),
  local: (tpu) => named(tpu, 'first', () => slots(tpu, 'locals')),
  parameter: (tpu) => named(tpu, 'first', () => slots(tpu, 'parameters')),
  next: (tpu) => named(tpu, 'next'),
  previous: (tpu) => named(tpu, 'previous'),
  examine: ({ debugging }, name) => living(debugging.variable(STRING.take(name, 3)).value),
  line_number: ({ debugging: { stopped } }) => (stopped?.routine.code.name ? stopped.lineInProcedure : 0),
  procedure: ({ debugging }) => debugging.stopped?.routine.code.name ?? '',
};

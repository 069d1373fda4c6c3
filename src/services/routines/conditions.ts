/** Condition handlers. They live in the image, to which the shell's routines offer what they signal. */
import type { Condition } from '../../system/condition.ts';
import type { Call } from '../call.ts';
import { ADDRESS, CSource, FURTHER, inC, internal, LONGWORD, optional, PROCEDURE, type Routines } from '../routine.ts';

/** As in syslib/rtl/handlers.h. */
const [CONTINUED, UNWOUND] = [1, 2];

/** The image's routine that takes a signal, once it has established a handler. */
const dispatcher = (): { address?: number } => ({});

/** Whether a handler of the program's continued. If one unwinds, this throws, so that the routine goes no further. */
export async function isHandled(call: Call, condition: Condition): Promise<boolean> {
  const { address } = call.image.state(dispatcher);
  if (!address) return false;
  const [verdict] = await call.callBack(address, { value: condition.status });
  if (verdict === UNWOUND) throw condition;
  return verdict === CONTINUED;
}

export const CONDITION_ROUTINES: Routines = {
  LIB$$HANDLERS: internal([ADDRESS], (call, address) => {
    call.image.state(dispatcher).address = address;
  }),
};

const establish = inC('new_handler', 'Gives the calling routine a condition handler, and returns its former one.', [
  PROCEDURE,
]);
const HANDLER_ARGUMENTS = 'signal_arguments, mechanism_arguments';

export const CONDITIONS = new CSource('conditions.c', {
  needs: ['call.c'],
  routines: {
    LIB$ESTABLISH: establish,
    VAXC$ESTABLISH: establish,
    LIB$REVERT: inC('', "Removes the calling routine's condition handler, and returns it.", []),
    LIB$SIGNAL: inC(
      'condition_values',
      'Signals a condition. Each status may be followed by a count and FAO arguments.',
      [FURTHER],
    ),
    LIB$STOP: inC('condition_values', 'Signals a condition as severe. The image ends unless a handler unwinds.', [
      FURTHER,
    ]),
    LIB$SIG_TO_RET: inC(HANDLER_ARGUMENTS, 'A handler that makes its establisher return the condition.', [
      ADDRESS,
      ADDRESS,
    ]),
    LIB$SIG_TO_STOP: inC(HANDLER_ARGUMENTS, 'A handler that makes the condition severe, and resignals.', [
      ADDRESS,
      ADDRESS,
    ]),
    SYS$UNWIND: inC('[depadr], [newpc]', 'Has frames removed from the stack when the calling handler returns.', [
      optional(LONGWORD),
      ADDRESS,
    ]),
  },
});

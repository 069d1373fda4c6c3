/** Messages that break through to a terminal. A job can reach only its own. */

import { SS } from '../../generated/messages/ss.ts';
import { userName } from '../../process/identity.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { broadcast } from '../../terminal/terminal.ts';
import { andWait, Completion } from '../completion.ts';
import { RECIPIENTS } from '../definitions/terminals.ts';
import { ADDRESS, optional, PROCEDURE, type Routines, routine, STRING, USER_VALUE, VALUE } from '../routine.ts';
import { requireDevice } from './io.ts';

const breakThrough = routine(
  '[efn], msgbuf, sendto, [sndtyp], [iosb], [carcon], [flags], [reqid], [timout], [astadr], [astprm]',
  "Shows a message on the job's terminal, if that is among those named.",
  [VALUE, STRING, optional(STRING), VALUE, ADDRESS, VALUE, VALUE, VALUE, VALUE, PROCEDURE, USER_VALUE],
  async (call, efn, text, recipient = '', kind, iosb, _control, _flags, _class, _timeout, astadr, astprm) => {
    const { process } = call;
    const { terminal } = process;
    if (kind > RECIPIENTS.ALLTERMS) throw SS.BADPARAM;
    if (kind === RECIPIENTS.DEVICE && requireDevice(process, recipient).kind !== 'TERM') throw SS.DEVOFFLINE;
    const isMeant = kind !== RECIPIENTS.USERNAME || upcase(trim(recipient)) === userName();
    const isReached = isMeant && process.job.master.mode === 'INTERACTIVE';
    await call.flush();
    const isShown = isReached && broadcast(terminal, text);
    terminal.flush();
    const refusals = Number(isReached && !isShown);
    new Completion(call, { efn, iosb, astadr, astprm }).complete(SS.NORMAL.status, Number(isShown), refusals << 16);
  },
);

export const BROADCAST_ROUTINES: Routines = {
  SYS$BRKTHRU: breakThrough,
  SYS$BRKTHRUW: andWait(breakThrough, "Shows a message on the job's terminal, and returns when it is there."),
};

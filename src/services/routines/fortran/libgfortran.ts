/** For objects whose input and output are libgfortran's. src/services/syslib/services/libgfortran/forerror.c finds their errors' numbers. */
import { constants } from 'node:os';
import { fileCondition } from '../../../files/host-errors.ts';
import { FOR } from '../../../generated/messages/for.ts';
import { TOOL } from '../../../generated/messages/tool.ts';
import { trimEnd } from '../../../system/bytes.ts';
import { Condition, facilityOf } from '../../../system/condition.ts';
import { messageFor } from '../../../system/messages/catalog.ts';
import { attempt } from '../../../utility/whole-files.ts';
import type { Call } from '../../call.ts';
import { ASCIZ, CSource, internal, type Routines, VALUE } from '../../routine.ts';
import { parseName } from '../files.ts';
import { signal } from '../messages.ts';

/** These say too little without the host's own account. */
const VAGUE = [
  FOR.NOTFORSPE,
  FOR.REWERR,
  FOR.BACERR,
  FOR.CLOERR,
  FOR.OPEFAI,
  FOR.ENDFILERR,
  FOR.ERRDURWRI,
  FOR.ERRDURREA,
];
const STANDARD_FILES: Record<number, string> = { 5: 'SYS$INPUT:.;', 6: 'SYS$OUTPUT:.;' };

/** A negative unit is an internal file, or one from NEWUNIT. */
function placeOf(call: Call, unit: number, file: string): string {
  if (unit < 0) return '';
  const name = file === '' ? undefined : attempt(() => parseName(call, file, `FOR${`${unit}`.padStart(3, '0')}.DAT`));
  const spec = name ? (attempt(() => name.first()) ?? name) : file || STANDARD_FILES[unit];
  return `\n  unit ${unit}${spec ? `  file ${spec}` : ''}`;
}

function causeOf(message: Condition, error: number, hostText: string): Condition | undefined {
  const code = Object.entries(constants.errno).find(([, number]) => number === error)?.[0];
  if (code) return fileCondition(Object.assign(new Error(hostText), { code, syscall: 'libgfortran' }));
  return VAGUE.some((each) => each.is(message)) ? TOOL.FAILED.with('libgfortran', hostText) : undefined;
}

export const FORTRAN_ROUTINES: Routines = {
  FOR$SIGNAL: internal([VALUE, VALUE, ASCIZ, VALUE, ASCIZ], async (call, status, unit, file, error, hostText) => {
    const message = messageFor(status);
    if (facilityOf(status) !== facilityOf(FOR.NOTFORSPE.status))
      return signal(call, message.with(Number((await call.frames())[2]), 0));
    const place = message.is(FOR.NOTFORSPE) ? '' : placeOf(call, unit | 0, file);
    const condition = new Condition(status, message.facility, message.ident, message.text + place);
    const cause = causeOf(message, error, trimEnd(hostText));
    return signal(call, cause ? condition.because(cause) : condition);
  }),
};

export const STATEMENTS = new CSource('libgfortran/fortran.c', {
  needs: ['files.c', 'libgfortran/forerror.c', 'libgfortran/forprint.c'],
  symbols: [
    'for$st_open',
    'for$st_close',
    'for$st_rewind',
    'for$st_backspace',
    'for$st_endfile',
    'for$st_inquire',
    'for$st_read',
    'for$st_read_done',
    'for$st_write',
    'for$st_write_list',
    'for$st_write_done',
  ],
});

export const ERRORS = new CSource('libgfortran/forerror.c', { needs: ['call.c'], symbols: ['for$runtime_error_at'] });

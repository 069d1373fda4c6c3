import type { Routines } from '../routine.ts';
import { C_LIBRARY_ROUTINES } from './c-library.ts';
import { COMMAND_ROUTINES } from './commands.ts';
import { CONVERSION_ROUTINES } from './conversions.ts';
import { EDITOR_ROUTINES } from './editors.ts';
import { EVENT_FLAG_ROUTINES } from './event-flags.ts';
import { FILE_ROUTINES } from './files.ts';
import { FORTRAN_ROUTINES } from './fortran.ts';
import { JOB_INFORMATION_ROUTINES } from './job-information.ts';
import { LOGICAL_ROUTINES } from './logicals.ts';
import { MESSAGE_ROUTINES } from './messages.ts';
import { PROCESS_ROUTINES } from './processes.ts';
import { RMS_ROUTINES } from './rms.ts';
import { SYMBOL_ROUTINES } from './symbols.ts';
import { TIME_ROUTINES } from './times.ts';

/** Those that a program calls by name. */
export const ROUTINES: Routines = {
  ...SYMBOL_ROUTINES,
  ...LOGICAL_ROUTINES,
  ...PROCESS_ROUTINES,
  ...JOB_INFORMATION_ROUTINES,
  ...FILE_ROUTINES,
  ...RMS_ROUTINES,
  ...MESSAGE_ROUTINES,
  ...TIME_ROUTINES,
  ...EVENT_FLAG_ROUTINES,
  ...CONVERSION_ROUTINES,
  ...COMMAND_ROUTINES,
  ...EDITOR_ROUTINES,
};

/** Those that only the library's own C code asks for. */
export const INTERNAL_ROUTINES: Routines = { ...C_LIBRARY_ROUTINES, ...FORTRAN_ROUTINES };

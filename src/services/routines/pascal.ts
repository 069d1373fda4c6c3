/** The Pascal run-time library. It is all C, in syslib/services/pasrtl/, and reaches files through RMS's services. */
import { CSource } from '../routine.ts';

const RMS_SOURCES = ['call.c', 'rms.c', 'entries/rms_file_calls.c', 'entries/rms_record_calls.c'];

function source(name: string, needs: string[], symbols: string): CSource {
  return new CSource(`pasrtl/${name}.c`, { needs, symbols: symbols.split(/\s+/).map((symbol) => `pas$${symbol}`) });
}

export const PASCAL_VALUES = source(
  'values',
  ['conditions.c'],
  `stop absent new dispose bind power extract insert include card character assign_fixed assign_varying append compare index
  substr pad find_member radix decimal clock sysclock wallclock date time gettimestamp random seed`,
);

export const PASCAL_FILES = source(
  'files',
  ['pasrtl/values.c', ...RMS_SOURCES],
  `fv_input fv_output fv_err file_of name begin release open close reset rewrite extend buffer has_component get put delete
  update unlock truncate find locate findk resetk eof eoln ufb status fab rab delete_file rename_file`,
);

export const PASCAL_TEXT = source(
  'text',
  ['pasrtl/files.c'],
  `begin_string written end_string statusv write_string write_integer write_real write_name writeln page linelimit
  read_string read_character read_integer read_real read_name readln`,
);

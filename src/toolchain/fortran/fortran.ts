/** FORTRAN. */

import { F90 } from '../../generated/messages/f90.ts';
import type { Elf } from '../../image/elf/reader.ts';
import { moduleNameOf } from '../../image/module.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { compile } from '../compile/driver.ts';
import { lineMarker, pathOf, type Source, standIn } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { gnuLanguage, type Job } from '../gnu/language.ts';
import type { Kind } from '../gnu/report.ts';
import { CALL_SUFFIX, markRoutineCalls, usesRoutines } from './calls.ts';
import { rewordDialect } from './dialect.ts';
import { FortranText, firstUnitName } from './source.ts';
import { rewordStatements } from './statement.ts';

/** Faults are left to the image's own handler, which prints the traceback. */
const DEC_FORTRAN = ['-fdec', '-std=legacy', '-fno-range-check', '-fallow-invalid-boz', '-fno-backtrace', '-x', 'f95'];

const FORTRAN_KINDS: readonly Kind[] = [[/unused|uninitialized/i, 'UNUSED']];

/** gfortran remarks on these, which are ordinary DEC Fortran. */
const ORDINARY = /BOZ|mismatch|Extension|Hollerith|Deleted feature|Obsolescent/i;

function optionsOf(unit: Unit, isFixedForm: boolean): string[] {
  const when = (condition: boolean | undefined, ...options: string[]): string[] => (condition ? options : []);
  const convert = unit.value('CONVERT');
  const fixedForm = [
    '-ffixed-form',
    `-ffixed-line-length-${unit.has('EXTEND_SOURCE') ? 132 : 72}`,
    `-fd-lines-as-${unit.has('D_LINES') ? 'code' : 'comments'}`,
  ];
  return [
    ...DEC_FORTRAN,
    ...(isFixedForm ? fixedForm : ['-ffree-form', '-ffree-line-length-none']),
    // Unless told otherwise, DEC Fortran keeps local variables between calls and packs common blocks.
    unit.has('RECURSIVE') || unit.has('AUTOMATIC') ? '-frecursive' : '-fno-automatic',
    unit.has('ALIGNMENT') ? '-falign-commons' : '-fno-align-commons',
    ...when(unit.flag('CHECK.BOUNDS') ?? (unit.has('CHECK.BOUNDS') || unit.has('CHECK.ALL')), '-fcheck=bounds'),
    ...when(unit.value('INTEGER_SIZE') === '64', '-fdefault-integer-8'),
    ...when(unit.value('REAL_SIZE') === '64', '-fdefault-real-8', '-fdefault-double-8'),
    ...when(convert === 'BIG_ENDIAN', '-fconvert=big-endian'),
    ...when(unit.has('WARNINGS.DECLARATIONS'), '-fimplicit-none'),
    ...when(unit.has('WARNINGS.UNUSED') || unit.has('WARNINGS.ALL'), '-Wunused'),
  ];
}

/**
 * gfortran's `square_` becomes SQUARE, as on VMS. LINK matches that with C's `square`, while a routine called FREE
 * or EXIT stays apart from the C library's, which compiled code also calls. STOP goes to STARLET's routines.
 */
function vmsNames(object: Elf, unit: Unit): Map<number, string> {
  const names = new Map<number, string>();
  for (const { index, name } of object.globals()) {
    if (/^[a-z][\w$]*_$/.test(name)) names.set(index, upcase(name.slice(0, -1)).replace(CALL_SUFFIX, ''));
    if (/^_gfortran_(error_)?stop_/.test(name)) names.set(index, `for$${name.slice('_gfortran_'.length)}`);
    if (name === '_gfortran_st_write' && unit.has('CCDEFAULT.LIST')) names.set(index, 'for$st_write_list');
  }
  return names;
}

function reworded(text: string, margin: number | undefined): string {
  const hasCalls = usesRoutines(text);
  return rewordStatements(text, margin, (statement) => {
    rewordDialect(statement);
    if (hasCalls) markRoutineCalls(statement);
  });
}

function prepare(unit: Unit, sources: readonly [Source, ...Source[]], scratch: Scratch): Job {
  const [first] = sources;
  const form =
    unit.value('SOURCE_FORM') ?? (/^f(90|95|03|08)$/i.test(first.entry?.nameAndType.type ?? '') ? 'FREE' : 'FIXED');
  const text = new FortranText(unit, form === 'FIXED');
  const margin = form === 'FIXED' ? (unit.has('EXTEND_SOURCE') ? 132 : 72) : undefined;
  const whole = sources.map((source) => `${lineMarker(1, source)}${text.expand(source)}\n`).join('');
  const input = standIn(scratch, first, reworded(whole, margin));
  const [moduleFolder = scratch.folder] = [...unit.folders(unit.values('MODULE')), ...text.folders];
  const isQuiet =
    unit.flag('WARNINGS') === false || unit.has('WARNINGS.NONE') || unit.flag('WARNINGS.GENERAL') === false;
  return {
    args: [
      ...optionsOf(unit, form === 'FIXED'),
      '-J',
      moduleFolder,
      ...text.folders.flatMap((folder) => ['-I', folder]),
      ...input,
    ],
    header: {
      name: upcase(firstUnitName(first.text) ?? `${moduleNameOf(first.entry ? pathOf(first) : 'MAIN')}$MAIN`),
      source: moduleNameOf(pathOf(first)),
      ident: '01',
      language: 'FORTRAN',
    },
    included: text.included,
    regrade: (diagnostic) => (isQuiet || ORDINARY.test(diagnostic.text) ? undefined : diagnostic),
    changes: (object) => ({ names: vmsNames(object, unit) }),
  };
}

export const fortran: Utility = (command, process) =>
  compile(
    gnuLanguage({
      title: 'GNU Fortran',
      tool: 'gfortran',
      messages: F90,
      defaultTypes: ['FOR', 'F90', 'F'],
      kinds: FORTRAN_KINDS,
      prepare,
    }),
    command,
    process,
  );

/** FORTRAN: `parse/` reads DEC Fortran, `translate/` writes it again for gfortran, and the object gets VMS's names. */

import { F90 } from '../../generated/messages/f90.ts';
import type { Elf } from '../../image/elf/reader.ts';
import { moduleNameOf } from '../../image/module.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Utility } from '../../process/utility.ts';
import { upcase } from '../../system/bytes.ts';
import { ERROR, WARNING } from '../../system/condition.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';
import { compile } from '../compile/driver.ts';
import type { Language } from '../compile/language.ts';
import { pathOf, type Source, type Sources, standIn } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { gnuLanguage, type Job } from '../gnu/language.ts';
import type { Kind } from '../gnu/report.ts';
import { Includes } from './includes.ts';
import type { Fault } from './parse/lexer.ts';
import { UnitReader } from './parse/units.ts';
import { formOf, idleQualifiers, optionsOf, settingsOf } from './qualifiers.ts';
import { BODY } from './translate/procedures.ts';
import { Program } from './translate/program.ts';

const FORTRAN_KINDS: readonly Kind[] = [[/unused|uninitialized/i, 'UNUSED']];
const HOST_IDENTS = ['ERROR', 'INFO', 'UNUSED'];
const WARNINGS = ['NOEFFECT', 'EXCVALUES', 'COMNAME'];
const MOST_ERRORS = 30;

/** gfortran remarks on these, which are ordinary DEC Fortran, or are about what the translator added. */
const ORDINARY =
  /BOZ|mismatch|Extension|Hollerith|Deleted feature|Obsolescent|\$\$|actual argument|same size|out of bounds|argument passed/i;

/** What gfortran calls to hand over the items of an I/O list, or when a check fails. */
const DIVERTED =
  /^(?:_gfortran_(st_(?:read|write)(?:_done)?|st_set_nml_var(?:_dim)?|transfer_\w+?(?=(?:_write)?$))|__ubsan_handle_\w+)/;

/**
 * gfortran's `square_` becomes SQUARE, as on VMS. LINK matches that with C's `square`, while a routine called FREE
 * or EXIT stays apart from the C library's, which compiled code also calls. STOP goes to STARLET's routines.
 */
function vmsName(name: string, isDefined: boolean, unit: Unit, program: Program): string | undefined {
  if (/^[a-z][\w$]*_$/.test(name)) {
    const written = upcase(name.slice(0, -1));
    const plain = written.replace(/\$\$(?:\d+|ENTRANCE)$/, '');
    const isBody = isDefined
      ? program.procedures.get(plain)?.hasEntrance && !written.endsWith('ENTRANCE')
      : program.hostCalled.has(written);
    return isBody ? plain + BODY : plain;
  }
  if (/^_gfortran_(error_)?stop_/.test(name)) return `for$${name.slice('_gfortran_'.length)}`;
  if (program.usesHostIo)
    return name === '_gfortran_st_write' && unit.has('CCDEFAULT.LIST') ? 'for$st_write_list' : undefined;
  const [diverted, routine] = DIVERTED.exec(name) ?? [];
  return (
    diverted && (routine ? `for$io_${routine.replace(/^st_(read|write)/, 'st').replace('128', '')}` : 'for$overflow')
  );
}

function vmsNames(object: Elf, unit: Unit, program: Program): Map<number, string> {
  const names = new Map<number, string>();
  for (const { index, name, section } of object.globals()) {
    const renamed = vmsName(name, section !== 0, unit, program);
    if (renamed) names.set(index, renamed);
  }
  return names;
}

function diagnosticsOf(faults: readonly Fault[], unit: Unit): Diagnostic[] {
  const limit = unit.flag('ERROR_LIMIT') === false ? 0 : (unit.integer('ERROR_LIMIT') ?? MOST_ERRORS);
  const distinct = new Map(
    faults.map((fault) => [`${fault.place?.source.name}:${fault.place?.line}:${fault.text}`, fault]),
  );
  return [...distinct.values()].slice(0, limit > 0 ? limit : undefined).map(({ ident, text, place }) => ({
    severity: WARNINGS.includes(ident) ? WARNING : ERROR,
    ident,
    text,
    path: place ? pathOf(place.source) : '',
    line: place?.line ?? 0,
    column: place?.column ?? 0,
    notes: [],
  }));
}

function prepare(unit: Unit, sources: Sources, scratch: Scratch): Job {
  const [first] = sources;
  const form = formOf(unit, first.entry?.nameAndType.type ?? '');
  const includes = new Includes(unit, form.isFixed);
  const reader = new UnitReader(form, (spec, includer, depth) => includes.include(spec, includer, depth));
  for (const source of sources) reader.read(source);
  reader.finish();
  for (const name of idleQualifiers(unit)) unit.process.signal(F90.NOEFFECT.with(name));
  const program = new Program(reader.units, settingsOf(unit));
  // Without an included file, nearly every name might be an error.
  const text = reader.faults.some(({ ident }) => ident === 'INCOPEFAI') ? '' : program.translate();
  const [moduleFolder = scratch.folder] = [...unit.folders(unit.values('MODULE')), ...includes.folders];
  const isQuiet =
    unit.flag('WARNINGS') === false || unit.has('WARNINGS.NONE') || unit.flag('WARNINGS.GENERAL') === false;
  const folders = includes.folders.flatMap((folder) => ['-I', folder]);
  return {
    args: [...optionsOf(unit, program), '-J', moduleFolder, ...folders, ...standIn(scratch, first, text)],
    diagnostics: diagnosticsOf([...reader.faults, ...reader.remarks, ...program.faults], unit),
    header: {
      name: reader.units[0]?.name || upcase(`${moduleNameOf(first.entry ? pathOf(first) : 'MAIN')}$MAIN`),
      source: moduleNameOf(pathOf(first)),
      ident: '01',
      language: 'FORTRAN',
    },
    included: includes.included,
    regrade: (diagnostic) => (isQuiet || ORDINARY.test(diagnostic.text) ? undefined : diagnostic),
    changes: (object) => ({ names: vmsNames(object, unit, program) }),
  };
}

/** gfortran speaks of the translated text: its columns give way to the start of the statement, and its aliases to names. */
function inSourceTerms(diagnostic: Diagnostic, sources: readonly Source[]): Diagnostic {
  if (!HOST_IDENTS.includes(diagnostic.ident)) return diagnostic;
  const record =
    sources.find((source) => pathOf(source) === diagnostic.path)?.text.split('\n')[diagnostic.line - 1] ?? '';
  const lead = /^[\d\s]*/.exec(record)?.[0] ?? '';
  const column = lead.replace(/^[^\t]{0,7}\t/, ' '.repeat(8)).replaceAll('\t', ' '.repeat(8)).length + 1;
  return { ...diagnostic, column, text: diagnostic.text.replace(/\$\$\w+/g, '') };
}

const GFORTRAN = gnuLanguage({
  title: 'GNU Fortran',
  tool: 'gfortran',
  messages: F90,
  defaultTypes: ['FOR', 'F90', 'F'],
  kinds: FORTRAN_KINDS,
  prepare,
});

const DEC_FORTRAN: Language = {
  ...GFORTRAN,
  async translate(unit, sources, scratch) {
    const translation = await GFORTRAN.translate(unit, sources, scratch);
    const all = [...sources, ...translation.included];
    return { ...translation, diagnostics: translation.diagnostics.map((each) => inSourceTerms(each, all)) };
  },
};

export const fortran: Utility = (command, process) => compile(DEC_FORTRAN, command, process);

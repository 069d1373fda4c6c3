/** What FORTRAN's qualifiers mean to the translator and to gfortran. */
import type { Unit } from '../compile/unit.ts';
import type { Form } from './parse/lexer.ts';
import type { Program, Settings } from './translate/program.ts';

/** Faults are left to the image's own handler, which prints the traceback. */
const DEC_FORTRAN = ['-fdec', '-std=legacy', '-fno-range-check', '-fallow-invalid-boz', '-fno-backtrace'];
const TRANSLATED_FORM = ['-ffixed-form', '-ffixed-line-length-none', '-x', 'f95'];

/** A list of words such as (NOBYTERECL, RECORDS=PACKED), each of which may be abbreviated. */
function lists(unit: Unit, label: string, pattern: RegExp): boolean {
  return unit.values(label).some((value) => pattern.test(value));
}

export function formOf(unit: Unit, fileType: string): Form {
  return {
    isFixed: (unit.value('SOURCE_FORM') ?? (/^f(90|95|03|08)$/i.test(fileType) ? 'FREE' : 'FIXED')) === 'FIXED',
    hasDebugLines: unit.has('D_LINES'),
    isPadded: unit.has('PAD_SOURCE'),
    margin: unit.has('EXTEND_SOURCE') ? 132 : 72,
  };
}

export function settingsOf(unit: Unit): Settings {
  const isVms = unit.target.name === 'VMS';
  const control = unit.value('CCDEFAULT');
  return {
    isVms,
    pointerSize: unit.target.addressSize,
    integerSize: Number(unit.value('INTEGER_SIZE') ?? (unit.flag('I4') === false ? 16 : 32)) / 8,
    realSize: Number(unit.value('REAL_SIZE') ?? 32) / 8,
    wantsDeclarations: unit.has('WARNINGS.DECLARATIONS'),
    carriageControl: control === 'LIST' || control === 'NONE' ? control : '',
    countsBytes: lists(unit, 'ASSUME', /^BY/) || (!isVms && !lists(unit, 'ASSUME', /^NOBY/)),
    swapsBytes: unit.value('CONVERT') === 'BIG_ENDIAN',
  };
}

/** An OPTIONS statement's /CHECK holds for the whole source, since gfortran has no finer switch. */
function checks(unit: Unit, { units }: Program, keyword: string): boolean {
  const asks = (option: string): boolean =>
    new RegExp(`^CH\\w*(?:$|=.*\\b(?:ALL|${keyword.slice(0, 2)}))`).test(option);
  const isPlain = unit.flag('CHECK') === true && unit.values('CHECK').length === 0;
  const given = unit.flag(`CHECK.${keyword}`) ?? (isPlain || unit.has(`CHECK.${keyword}`) || unit.has('CHECK.ALL'));
  return given || units.some(({ options }) => options.some(asks));
}

export function optionsOf(unit: Unit, program: Program): string[] {
  const when = (condition: boolean | undefined, ...options: string[]): string[] => (condition ? options : []);
  const { isVms, integerSize, realSize, swapsBytes } = program.settings;
  const isPacked = unit.flag('ALIGNMENT') === false || lists(unit, 'ALIGNMENT', /PACKED|NONE/);
  const isAligned = unit.has('ALIGNMENT') && !isPacked;
  const isModern = program.units.some((each) => each.isModern);
  const isRecursive = program.units.some(({ options }) => options.some((each) => each.startsWith('REC')));
  return [
    ...DEC_FORTRAN,
    ...TRANSLATED_FORM,
    // Unless told otherwise, DEC Fortran keeps local variables between calls and packs common blocks.
    unit.has('RECURSIVE') || unit.has('AUTOMATIC') || isRecursive ? '-frecursive' : '-fno-automatic',
    isAligned ? '-falign-commons' : '-fno-align-commons',
    ...when(isPacked || (isVms && !isAligned), '-fpack-derived'),
    // Old programs run past the end of an array on purpose, and give a variable two types through its address.
    '-fno-aggressive-loop-optimizations',
    '-fno-strict-aliasing',
    // A main program that is folded into gfortran's `main` is missing from a traceback.
    ...when(!isModern, '-fno-inline'),
    ...when(checks(unit, program, 'BOUNDS'), '-fcheck=bounds'),
    ...when(checks(unit, program, 'OVERFLOW'), '-fno-wrapv', '-fsanitize=signed-integer-overflow'),
    ...when(integerSize === 8 && isModern, '-fdefault-integer-8'),
    ...when(realSize === 8, '-fdefault-real-8', '-fdefault-double-8'),
    ...when(swapsBytes, '-fconvert=big-endian'),
    ...when(unit.has('WARNINGS.DECLARATIONS') && isModern, '-fimplicit-none'),
    ...when(unit.has('WARNINGS.UNUSED') || unit.has('WARNINGS.ALL'), '-Wunused'),
  ];
}

/** Those given that would change a program's results on VMS, and do not here. */
export function idleQualifiers(unit: Pick<Unit, 'values' | 'flag'>): string[] {
  const keywords = (label: string, idle: RegExp): string[] =>
    unit
      .values(label)
      .filter((value) => idle.test(value))
      .map((value) => `/${label}=${value}`);
  return [
    ...keywords('FLOAT', /^[DG]/),
    ...keywords('ASSUME', /^(?:NO)?(?:BA|MIN|SO|UN|INT)/),
    ...keywords('CHECK', /^(?:UN|FP_E|NOFO|NOOU|NOPO)/),
    ...(unit.flag('G_FLOAT') ? ['/G_FLOAT'] : []),
    ...(unit.flag('VMS') === false ? ['/NOVMS'] : []),
  ];
}

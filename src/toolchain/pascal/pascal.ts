/** PASCAL: `parse/` reads VSI Pascal, `translate/` checks it and writes GNU C, and the object gets VMS's names. */
import { PASCAL } from '../../generated/messages/pascal.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import type { Elf } from '../../image/elf/reader.ts';
import { moduleNameOf } from '../../image/module.ts';
import { TARGETS, VMS_TARGET } from '../../image/target.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Utility } from '../../process/utility.ts';
import { host } from '../../system/host.ts';
import { outputName, writeOutput } from '../../utility/whole-files.ts';
import { compile } from '../compile/driver.ts';
import type { Language } from '../compile/language.ts';
import { pathOf, type Sources } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { gnuLanguage, type Job } from '../gnu/language.ts';
import { Compilation } from './compilation.ts';
import { changeChecks } from './translate/routines.ts';
import { EXTERNAL_MARK, type Settings } from './translate/translator.ts';

const MOST_ERRORS = 30;
const GCC_OPTIONS = [
  '-x',
  'cpp-output',
  '-std=gnu17',
  '-w',
  '-funsigned-char',
  '-fno-strict-aliasing',
  '-fno-delete-null-pointer-checks',
  '-fno-builtin',
  '-fno-math-errno',
  // Newer versions of gcc make errors of these.
  '-Wno-error=int-conversion',
  '-Wno-error=incompatible-pointer-types',
  // pas$bind makes the few pages executable that must be.
  '-Wa,--noexecstack',
];

function settingsOf(unit: Unit): Settings {
  const usual = new Set(unit.flag('CHECK') === false ? [] : ['BOUNDS']);
  const isVax = unit.has('ALIGN.VAX');
  return {
    checks: unit.flag('CHECK') ? changeChecks(usual, unit.values('CHECK')) : usual,
    isByteAligned: isVax,
    enumerationSize: unit.has('ENUMERATION_SIZE.BYTE') ? 1 : 4,
  };
}

function vmsNames(object: Elf, globals: ReadonlyMap<string, string>): Map<number, string> {
  const names = new Map<number, string>();
  for (const { index, name } of object.globals()) {
    const renamed = name.startsWith(EXTERNAL_MARK) ? name.slice(EXTERNAL_MARK.length) : globals.get(name);
    if (renamed) names.set(index, renamed);
  }
  return names;
}

function prepare(unit: Unit, sources: Sources, scratch: Scratch): Job {
  const { process } = unit;
  if (!TARGETS.includes(VMS_TARGET)) throw TOOL.NOTX86.with(host.arch);
  const source = moduleNameOf(pathOf(sources[0]));
  const compilation = new Compilation(
    {
      process,
      settings: settingsOf(unit),
      folders: unit.folders(unit.values('INCLUDE')),
      libraries: (name) =>
        name ? [unit.library(process.files.parse(name, { default: '.TLB' }))] : unit.libraries('PASCAL$LIBRARY'),
      wantsEnvironment: unit.flag('ENVIRONMENT'),
    },
    sources,
  );
  const { environment, name, ident, code, included, translator } = compilation;
  if (environment) {
    const file = outputName(
      process,
      unit.value('ENVIRONMENT') ?? environment.spec,
      'PEN',
      { name: source },
      PASCAL.OPENOUT,
    );
    writeOutput(process, file, environment.text, PASCAL.OPENOUT);
  }
  const limit = unit.flag('ERROR_LIMIT') === false ? 0 : (unit.integer('ERROR_LIMIT') ?? MOST_ERRORS);
  return {
    args: [...GCC_OPTIONS, scratch.write('i', code)],
    diagnostics: compilation.diagnostics(limit > 0 ? limit : undefined),
    header: { name: name || source, source, ident, language: 'PASCAL' },
    included,
    regrade: (diagnostic) =>
      diagnostic.ident === 'NOTAVAIL' && unit.flag('WARNINGS') !== false ? diagnostic : undefined,
    changes: (object) => ({ names: vmsNames(object, translator.globals) }),
  };
}

const GCC = gnuLanguage({
  title: 'Pascal, through GNU C',
  tool: 'gcc',
  messages: PASCAL,
  defaultTypes: ['PAS'],
  kinds: [],
  prepare,
});

const VSI_PASCAL: Language = {
  ...GCC,
  target: VMS_TARGET,
  async translate(unit, sources, scratch) {
    const translation = await GCC.translate(unit, sources, scratch);
    // All that the translator passes should be valid C, so a complaint of gcc's is about text that the user never saw.
    const diagnostics = translation.diagnostics.map((each) =>
      each.ident === 'ERROR'
        ? { ...each, ident: 'NOTRANS', text: 'This compiler cannot translate the construct', column: 1, notes: [] }
        : each,
    );
    return { ...translation, diagnostics };
  },
};

export const pascal: Utility = (command, process) => compile(VSI_PASCAL, command, process);

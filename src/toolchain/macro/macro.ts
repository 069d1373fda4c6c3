/** MACRO: `assemble/` reads MACRO-32 into a checked tree, and `generate/` writes that as C for gcc. */
import { MACRO } from '../../generated/messages/macro.ts';
import { TOOL } from '../../generated/messages/tool.ts';
import type { Elf } from '../../image/elf/reader.ts';
import type { ObjectChanges } from '../../image/elf/writer.ts';
import { moduleNameOf } from '../../image/module.ts';
import { TARGETS, VMS_TARGET } from '../../image/target.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Utility } from '../../process/utility.ts';
import { INFORMATIONAL, WARNING } from '../../system/condition.ts';
import { host } from '../../system/host.ts';
import { type Diagnostic, isMild } from '../compile/diagnostics.ts';
import { compile } from '../compile/driver.ts';
import type { Language } from '../compile/language.ts';
import { pathOf, type Sources, standIn } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { gnuLanguage, type Job } from '../gnu/language.ts';
import { SHIPPED_LIBRARY } from '../system-definitions.ts';
import { Assembler } from './assemble/assembler.ts';
import { Faults } from './faults.ts';
import { Program } from './generate/program.ts';
import { MacroLibraries } from './libraries.ts';

const MOST_ERRORS = 30;
const OPTIONS = [
  ...VMS_TARGET.options,
  ...['-w', '-fno-builtin', '-fno-strict-aliasing', '-fno-delete-null-pointer-checks', '-fno-stack-protector'],
  ...['-fno-reorder-blocks-and-partition', '-ftrack-macro-expansion=0', '-fno-var-tracking-assignments'],
  ...['-include', `${SHIPPED_LIBRARY}/services/macro/vax.h`, '-x', 'c'],
];

function diagnosticsOf(faults: Faults, unit: Unit): Diagnostic[] {
  const limit = unit.flag('ERROR_LIMIT') === false ? 0 : (unit.integer('ERROR_LIMIT') ?? MOST_ERRORS);
  const all = faults.all.map(({ fault: { severity, ident, text }, place: { source, line } }) => {
    return { severity, ident, text, path: pathOf(source), line, column: 0, notes: [] };
  });
  let errors = 0;
  return all.filter((each) => isMild(each) || limit <= 0 || ++errors <= limit);
}

function isSilenced({ severity }: Diagnostic, unit: Unit): boolean {
  const kinds = unit.values('WARN');
  const isOff = (kind: string): boolean =>
    unit.flag('WARN') === false || kinds.includes('NONE') || unit.flag(`WARN.${kind}`) === false;
  return (severity === WARNING && isOff('WARN')) || (severity === INFORMATIONAL && isOff('INFO'));
}

function withTrueNames(object: Elf, trueNames: ReadonlyMap<string, string>): ObjectChanges {
  const renamed = (parts: readonly { index: number; name: string }[]): [number, string][] =>
    parts.flatMap(({ index, name }) => (trueNames.has(name) ? [[index, trueNames.get(name) as string]] : []));
  return {
    names: new Map(renamed(object.globals())),
    sections: new Map(renamed(object.sections).map(([index, name]) => [index, { name }])),
  };
}

function prepare(unit: Unit, sources: Sources, scratch: Scratch): Job {
  if (!TARGETS.includes(VMS_TARGET)) throw TOOL.NOTX86.with(host.arch);
  // Those before the last are prefix files, such as ARCH_DEFS.
  const source = sources.at(-1) ?? sources[0];
  const faults = new Faults();
  const assembler = new Assembler(sources, new MacroLibraries(unit), faults);
  assembler.scope.assumesExternal = !unit.has('DISABLE.GLOBAL');
  const module = assembler.assemble();
  const program = new Program(module, faults, { source, line: 0 });
  // After an error in the source, the flow of control would seem to have more.
  const text = faults.hasErrors ? '' : program.write();
  const { trueNames } = program.addresses;
  const { title, ident, universals } = module;
  return {
    args: [...OPTIONS, '-fno-eliminate-unused-debug-symbols', ...standIn(scratch, source, text)],
    diagnostics: diagnosticsOf(faults, unit),
    header: {
      name: title,
      ident,
      source: moduleNameOf(pathOf(source)),
      language: 'MACRO',
      ...(universals.length > 0 && { universals }),
    },
    included: [],
    regrade: (diagnostic) => (isSilenced(diagnostic, unit) ? undefined : diagnostic),
    changes: (object) => withTrueNames(object, trueNames),
  };
}

const GCC = gnuLanguage({
  title: 'MACRO-32, with GNU C',
  tool: 'gcc',
  messages: MACRO,
  defaultTypes: ['MAR'],
  kinds: [],
  prepare,
});

/** gcc speaks of text that the user has never seen, so only its place is passed on. */
function inSourceTerms(diagnostic: Diagnostic): Diagnostic {
  if (diagnostic.ident !== 'ERROR') return diagnostic;
  return { ...diagnostic, ident: 'INTERNAL', text: 'The compiler failed to translate this statement', column: 0 };
}

const MACRO_32: Language = {
  ...GCC,
  async translate(unit, sources, scratch) {
    const translation = await GCC.translate(unit, sources, scratch);
    return { ...translation, diagnostics: translation.diagnostics.map(inSourceTerms) };
  },
};

export const macro: Utility = (command, process) => compile(MACRO_32, command, process);

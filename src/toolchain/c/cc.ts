/** CC and CXX. */

import { CC } from '../../generated/messages/cc.ts';
import { CXX } from '../../generated/messages/cxx.ts';
import { SectionFlag } from '../../image/elf/format.ts';
import type { Elf } from '../../image/elf/reader.ts';
import type { SectionChange } from '../../image/elf/writer.ts';
import { moduleNameOf } from '../../image/module.ts';
import type { Scratch } from '../../process/host/scratch.ts';
import type { Utility } from '../../process/utility.ts';
import { trim, upcase } from '../../system/bytes.ts';
import { ERROR, FATAL, INFORMATIONAL, WARNING } from '../../system/condition.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';
import { compile } from '../compile/driver.ts';
import { pathOf, type Source } from '../compile/source.ts';
import type { Unit } from '../compile/unit.ts';
import { gnuLanguage, type Job } from '../gnu/language.ts';
import { C_KINDS } from './diagnostics.ts';
import { DEC_KEYWORDS, declaredModule, GLOBAL_KEYWORDS, hasVoidMain, VAX_KEYWORDS } from './dialect.ts';
import { IncludeTree } from './includes.ts';
import { predefinedMacros } from './predefined.ts';

/** Newer versions of gcc make errors of these, which old programs are full of. */
const OLD_C = [
  '-Wno-implicit-int',
  '-Wno-builtin-declaration-mismatch',
  '-Wno-endif-labels',
  '-Wno-return-type',
  '-Wno-error=implicit-function-declaration',
  '-Wno-error=int-conversion',
  '-Wno-error=incompatible-pointer-types',
];

const C_STANDARDS: Record<string, string> = { ANSI89: 'gnu89', MIA: 'gnu89', ISOC94: 'gnu89', C99: 'gnu99' };
/** VAX C did not look so closely. */
const UNKNOWN_TO_VAX_C = ['IMPLICITFUNC', 'PTRMISMATCH', 'CVTDIFTYPES', 'NOTCONSTQUAL', 'MAYLOSEDATA'];
const SEVERITIES = { INFORMATIONALS: INFORMATIONAL, WARNINGS: WARNING, ERRORS: ERROR, FATALS: FATAL };

function isVaxC(unit: Unit): boolean {
  return unit.has('VAXC') || unit.has('STANDARD.VAXC') || unit.has('STANDARD.COMMON');
}

/** `NAME`, `NAME=text` or `NAME text`, where the name may have parameters. */
function macroOptions(unit: Unit): string[] {
  const defined = unit.values('DEFINE').filter((text) => trim(text) !== '');
  const definitions = defined.map((text) => {
    const [, name, value = '1'] = /^ *([A-Za-z_$][\w$]*(?:\([^)]*\))?)(?:(?: *=| +)(.*))?$/.exec(text) ?? [];
    if (!name || text.includes('\0')) throw unit.messages.BADMACRO.with(text);
    return `-D${name}=${value}`;
  });
  const removals = unit.values('UNDEFINE').map((name) => {
    if (!/^[A-Za-z_$][\w$]*$/.test(name)) throw unit.messages.BADMACRO.with(name);
    return `-U${name}`;
  });
  return [...definitions, ...removals];
}

function dialectOptions(unit: Unit, isC: boolean): string[] {
  const standard = unit.values('STANDARD').find((name) => name in C_STANDARDS);
  const keywords = [DEC_KEYWORDS, isC && !standard ? GLOBAL_KEYWORDS : [], isVaxC(unit) ? VAX_KEYWORDS : []];
  const language = isC
    ? ['-x', 'c', `-std=${C_STANDARDS[standard ?? ''] ?? 'gnu17'}`, ...OLD_C]
    : ['-x', 'c++', '-std=gnu++14', '-fpermissive', '-Wno-write-strings'];
  return [
    ...language,
    '-fdollars-in-identifiers',
    `-DDCL$ANY=${isC ? '' : '...'}`,
    '-fno-delete-null-pointer-checks',
    // Or the host's headers would make macros of toupper and others, which old programs declare or define for themselves.
    '-U__OPTIMIZE__',
    unit.has('ANSI_ALIAS') ? '-fstrict-aliasing' : '-fno-strict-aliasing',
    unit.has('UNSIGNED_CHAR') ? '-funsigned-char' : '-fsigned-char',
    isC && unit.value('EXTERN_MODEL') !== 'STRICT_REFDEF' ? '-fcommon' : '-fno-common',
    ...(isC && standard !== 'C99' && !unit.has('STANDARD.LATEST') ? ['-fgnu89-inline'] : []),
    ...(isVaxC(unit) ? ['-fms-extensions'] : []),
    ...(unit.flag('MEMBER_ALIGNMENT') === false ? ['-fpack-struct'] : []),
    ...(unit.has('MAIN.POSIX_EXIT') ? ['-D_POSIX_EXIT'] : []),
    ...(unit.has('WARNINGS.ENABLE') ? ['-Wall'] : []),
    ...(unit.has('COMMENTS.AS_IS') ? ['-C'] : []),
    ...(unit.flag('LINE_DIRECTIVES') === false && unit.has('PREPROCESS_ONLY') ? ['-P'] : []),
    ...keywords.flat().map((keyword) => `-D${keyword}`),
  ];
}

function regrade(unit: Unit, diagnostic: Diagnostic): Diagnostic | undefined {
  const names = (keyword: string): boolean =>
    unit
      .values(`WARNINGS.${keyword}`)
      .some((ident) => ident === 'ALL' || ident.replace(/\d$/, '') === diagnostic.ident);
  const severity = Object.entries(SEVERITIES).find(([keyword]) => names(keyword))?.[1] ?? diagnostic.severity;
  const isHidden =
    unit.flag('WARNINGS') === false ||
    names('DISABLE') ||
    (severity === INFORMATIONAL && unit.flag('WARNINGS.INFORMATIONALS') === false) ||
    (severity === WARNING && unit.flag('WARNINGS.WARNINGS') === false) ||
    (isVaxC(unit) && UNKNOWN_TO_VAX_C.includes(diagnostic.ident));
  return isHidden ? undefined : { ...diagnostic, severity };
}

/**
 * The host's headers declare names that DEC's do not, such as getline, and declare others in newer ways. Where the
 * program's own declaration conflicts with one, that header is read first with the name changed.
 */
function hidingOfConflicts(scratch: Scratch): (diagnostics: readonly Diagnostic[]) => string[] {
  const names = new Set<string>();
  const headers = new Set<string>();
  return (diagnostics) => {
    const before = names.size;
    for (const { text, notes } of diagnostics) {
      const name = /^(?:conflicting type.*? for |static declaration of |(?=.* redeclared as different))'(\w+)'/.exec(
        text,
      )?.[1];
      const header = notes
        .map((path) => /^\/usr\/include\/(?:[\w]+-linux-\w+\/)?([\w/.-]+)$/.exec(path)?.[1])
        .find(Boolean);
      if (!name || !header || /^bits\/(?!mathcalls)/.test(header)) continue;
      names.add(name);
      headers.add(header.startsWith('bits/') ? 'math.h' : header);
    }
    if (names.size === before) return [];
    const lines = [
      ...[...names].map((name) => `#define ${name} dcl$host_${name}\n`),
      ...[...headers].map((header) => `#include <${header}>\n`),
      ...[...names].map((name) => `#undef ${name}\n`),
    ];
    return ['-include', scratch.write('h', lines.join(''))];
  };
}

/** VAX C let a program change its string constants. */
function writableLiterals({ sections }: Elf): Map<number, SectionChange> {
  const literals = sections.filter(({ name }) => /^\.rodata($|\.str)/.test(name));
  return new Map(
    literals.map(({ index }) => [index, { name: '.data.literals', flags: SectionFlag.ALLOC | SectionFlag.WRITE }]),
  );
}

function prepare(language: 'C' | 'C++', unit: Unit, sources: readonly [Source, ...Source[]], scratch: Scratch): Job {
  const [first] = sources;
  const tree = new IncludeTree(unit, sources, scratch);
  const input = tree.prepare();
  const macros = [...tree.macros].map(([macro, text]) => `-D${macro}=${text}`);
  const { name, ident } = declaredModule(first.text) ?? {
    name: moduleNameOf(first.entry ? pathOf(first) : 'MAIN'),
    ident: 'V1.0',
  };
  const areLiteralsWritable = unit.flag('ASSUME.WRITABLE_STRING_LITERALS') ?? isVaxC(unit);
  const hide = hidingOfConflicts(scratch);
  const job: Job = {
    args: [
      ...dialectOptions(unit, language === 'C'),
      ...predefinedMacros(unit, language),
      ...macros,
      ...macroOptions(unit),
      ...input,
    ],
    header: {
      name: upcase(name),
      source: moduleNameOf(pathOf(first)),
      ident,
      language,
      keepsCase: unit.has('NAMES.AS_IS') || language === 'C++',
      hasPosixExit: unit.has('MAIN.POSIX_EXIT') || unit.values('DEFINE').some((text) => /^_POSIX_EXIT\b/.test(text)),
      hasVoidMain: sources.some(({ text }) => hasVoidMain(text)),
    },
    included: tree.included,
    regrade: (diagnostic) => regrade(unit, diagnostic),
    remedy(diagnostics) {
      const options = hide(diagnostics);
      return options.length > 0 ? { ...job, args: [...options, ...job.args] } : undefined;
    },
    changes: (object) => (areLiteralsWritable ? { sections: writableLiterals(object) } : {}),
  };
  return job;
}

const C = gnuLanguage({
  title: 'GNU C',
  tool: 'gcc',
  messages: CC,
  defaultTypes: ['C'],
  kinds: C_KINDS,
  prepare: (...args) => prepare('C', ...args),
});

const C_PLUS_PLUS = gnuLanguage({
  title: 'GNU C++',
  tool: 'g++',
  messages: CXX,
  defaultTypes: ['CXX', 'CPP', 'CC', 'C'],
  kinds: C_KINDS,
  prepare: (...args) => prepare('C++', ...args),
});

export const cc: Utility = (command, process) => compile(C, command, process);

export const cxx: Utility = (command, process) => compile(C_PLUS_PLUS, command, process);

/** gcc's options for CC's qualifiers. */
import { askTool } from '../../process/host/tools.ts';
import { trim } from '../../system/bytes.ts';
import type { Unit } from '../compile/unit.ts';

/** Keywords that can simply be defined away. */
const DEC_KEYWORDS = ['__int8=char', '__int16=short', '__int32=int', '__int64=long long', '__unaligned='];
const GLOBAL_KEYWORDS = ['globalref=extern', 'noshare='];

/** Newer versions of gcc make errors of these, which old programs are full of. */
const OLD_C = [
  '-Wno-implicit-int',
  '-Wno-builtin-declaration-mismatch',
  '-Wno-endif-labels',
  '-Wno-return-type',
  // An older gcc passes over these only in this spelling.
  '-Wno-return-mismatch',
  '-Wno-declaration-missing-parameter-type',
  '-Wno-error=implicit-function-declaration',
  '-Wno-error=int-conversion',
  '-Wno-error=incompatible-pointer-types',
];

const C_STANDARDS: Record<string, string> = { ANSI89: 'gnu89', MIA: 'gnu89', ISOC94: 'gnu89', C99: 'gnu99' };

export function isVaxC(unit: Unit): boolean {
  return unit.has('VAXC') || unit.has('STANDARD.VAXC') || unit.has('STANDARD.COMMON');
}

export function hasVaxKeywords(unit: Unit): boolean {
  const accepted = unit.values('ACCEPT').findLast((keyword) => /^(NO)?VAXC/.test(keyword));
  return accepted ? !accepted.startsWith('NO') : !unit.values('STANDARD').some((name) => name in C_STANDARDS);
}

/** `NAME`, `NAME=text` or `NAME text`, where the name may have parameters. */
export function macroOptions(unit: Unit): string[] {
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

export function dialectOptions(unit: Unit, isC: boolean): string[] {
  const standard = unit.values('STANDARD').find((name) => name in C_STANDARDS);
  // A globaldef is a definition even without a value, for which a library gives up its module.
  const definition = `globaldef=${unit.target.name === 'VMS' ? '__attribute__((nocommon))' : ''}`;
  const keywords = [
    DEC_KEYWORDS,
    isC && hasVaxKeywords(unit) ? [definition, ...GLOBAL_KEYWORDS] : [],
    isVaxC(unit) ? ['readonly=const'] : [],
  ];
  const language = isC
    ? [`-std=${C_STANDARDS[standard ?? ''] ?? 'gnu17'}`, ...OLD_C]
    : ['-std=gnu++14', '-fpermissive', '-Wno-write-strings'];
  return [
    ...language,
    '-fdollars-in-identifiers',
    `-DDCL$ANY=${isC ? '' : '...'}`,
    '-fno-delete-null-pointer-checks',
    // A condition handler may make a routine return a value that none of its own statements gives.
    '-fno-ipa-vrp',
    // Or the host's headers would make macros of toupper and others, which old programs declare or define for themselves.
    '-U__OPTIMIZE__',
    unit.has('ANSI_ALIAS') ? '-fstrict-aliasing' : '-fno-strict-aliasing',
    unit.has('UNSIGNED_CHAR') ? '-funsigned-char' : '-fsigned-char',
    isC && unit.value('EXTERN_MODEL') !== 'STRICT_REFDEF' ? '-fcommon' : '-fno-common',
    ...(isC && standard !== 'C99' && !unit.has('STANDARD.LATEST') ? ['-fgnu89-inline'] : []),
    ...(isVaxC(unit) ? ['-fms-extensions'] : []),
    ...(unit.has('MAIN.POSIX_EXIT') ? ['-D_POSIX_EXIT'] : []),
    ...(unit.has('WARNINGS.ENABLE') ? ['-Wall'] : []),
    ...(unit.has('COMMENTS.AS_IS') ? ['-C'] : []),
    ...(unit.flag('LINE_DIRECTIVES') === false && unit.has('PREPROCESS_ONLY') ? ['-P'] : []),
    ...keywords.flat().map((keyword) => `-D${keyword}`),
  ];
}

/** /CHECK. There is one size of pointer, and so nothing for POINTER_SIZE to find. */
export async function checkOptions(unit: Unit): Promise<string[]> {
  if (!unit.has('CHECK')) return [];
  const isAll = unit.has('CHECK.ALL') || unit.values('CHECK').length === 0;
  const checks = (keyword: string): boolean => unit.flag(`CHECK.${keyword}`) ?? isAll;
  const canFill = async (): Promise<boolean> =>
    Number.parseInt(await askTool(unit.process, 'gcc', ['-dumpversion']), 10) >= 12;
  return [
    ...(checks('BOUNDS') ? ['-fsanitize=bounds', '-fsanitize-undefined-trap-on-error'] : []),
    ...(checks('UNINITIALIZED_VARIABLES') && (await canFill()) ? ['-ftrivial-auto-var-init=pattern'] : []),
  ];
}

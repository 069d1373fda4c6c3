/** DEC C's names for what gcc reports. */

import { ERROR, FATAL, INFORMATIONAL, WARNING } from '../../system/condition.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';
import type { Unit } from '../compile/unit.ts';
import type { Kind } from '../gnu/report.ts';
import { isVaxC } from './options.ts';

export const C_KINDS: readonly Kind[] = [
  [/^'(.+?)' (?:undeclared|was not declared).*/, 'UNDECLARED', ERROR, 'In this statement, "$1" is not declared'],
  [/^(.+): No such file or directory/, 'NOINCLFILEF', FATAL, 'Cannot find file <$1> specified in #include directive'],
  [/^#error/, 'ERRORMESSAGE'],
  [/^#warning/, 'WARNMESSAGE', WARNING],
  [
    /^implicit declaration of function '(.+?)'.*/,
    'IMPLICITFUNC',
    INFORMATIONAL,
    'In this statement, the identifier "$1" is implicitly declared as a function',
  ],
  [/incompatible-pointer-types\]/, 'PTRMISMATCH', WARNING],
  [/discarded-qualifiers\]/, 'NOTCONSTQUAL'],
  [/int-conversion\]/, 'CVTDIFTYPES', WARNING],
  [/pointer-to-int-cast\]|int-to-pointer-cast\]/, 'MAYLOSEDATA'],
  [/^".*" redefined/, 'MACROREDEF'],
  [/div-by-zero\]/, 'INTDIVZERO', WARNING],
  [/^excess elements/, 'TOOMANY', WARNING],
  [/^expected .*';'/, 'NOSEMI'],
  [/^expected '\)'/, 'CLOSEPAREN'],
  [/^expected expression/, 'BADEXPR'],
  [/^expected /, 'SYNTAXERROR'],
  [/^conflicting types|redeclared as different/, 'NOTCOMPAT'],
  [/^redefinition|^redeclaration/, 'REDEF'],
  [/^too few arguments/, 'TOOFEWARGS'],
  [/^too many arguments/, 'TOOMANYARGS'],
  [/has no member named/, 'NEEDMEMBER'],
  [/^unknown type name/, 'MISSINGTYPE'],
  [/^static assertion failed: "(a cast can be changed .*)"/, 'NEEDLVALUE', ERROR, '$1'],
  [/^lvalue required/, 'NEEDLVALUE'],
  [/incomplete type|storage size of/, 'INCOMPNOLINK'],
];

/** VAX C did not look so closely. */
const UNKNOWN_TO_VAX_C = ['IMPLICITFUNC', 'PTRMISMATCH', 'CVTDIFTYPES', 'NOTCONSTQUAL', 'MAYLOSEDATA'];
const SEVERITIES = { INFORMATIONALS: INFORMATIONAL, WARNINGS: WARNING, ERRORS: ERROR, FATALS: FATAL };

/** Applies /WARNINGS, and over it what `#pragma message` says at that line. */
export function regrade(unit: Unit, diagnostic: Diagnostic, pragma?: number | string): Diagnostic | undefined {
  if (pragma === 'disable') return undefined;
  if (typeof pragma === 'number') return { ...diagnostic, severity: pragma };
  const names = (keyword: string): boolean =>
    unit
      .values(`WARNINGS.${keyword}`)
      .some((ident) => ident === 'ALL' || ident.replace(/\d$/, '') === diagnostic.ident);
  const severity = Object.entries(SEVERITIES).find(([keyword]) => names(keyword))?.[1] ?? diagnostic.severity;
  const isHidden =
    unit.flag('WARNINGS') === false ||
    (names('DISABLE') && pragma !== 'enable') ||
    (severity === INFORMATIONAL && unit.flag('WARNINGS.INFORMATIONALS') === false) ||
    (severity === WARNING && unit.flag('WARNINGS.WARNINGS') === false) ||
    (isVaxC(unit) && UNKNOWN_TO_VAX_C.includes(diagnostic.ident));
  return isHidden ? undefined : { ...diagnostic, severity };
}

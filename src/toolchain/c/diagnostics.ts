/** DEC C's names for what gcc reports. */
import { ERROR, FATAL, INFORMATIONAL, WARNING } from '../../system/condition.ts';
import type { Kind } from '../gnu/report.ts';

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
  [/^lvalue required/, 'NEEDLVALUE'],
  [/incomplete type|storage size of/, 'INCOMPNOLINK'],
];

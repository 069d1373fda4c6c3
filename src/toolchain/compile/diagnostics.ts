/** What gcc and gfortran report, turned into what DEC's compilers would. */

import { Condition, ERROR, FATAL, INFORMATIONAL, WARNING } from '../../system/condition.ts';
import { quoted } from '../../system/quoting.ts';
import type { CompilerMessages } from './messages.ts';

export interface Diagnostic {
  readonly severity: number;
  readonly ident: string;
  readonly text: string;
  /** A host path; empty where there is no place. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** The places that the compiler's notes point to. */
  readonly notes: string[];
}

/**
 * A kind of diagnostic: how the host words it, DEC's name for it, DEC's severity where the host only warns, and DEC's
 * wording, in which `$1` is what the pattern caught.
 */
export type Kind = readonly [pattern: RegExp, ident: string, severity?: number, wording?: string];

const LINE = /^(?:(.*?):(\d+):(?:(\d+):)?|<[\w-]+>:|[\w+-]+:) (fatal error|error|warning|note): (.*)$/i;
const TAB = ' '.repeat(8);
const MAXIMUM_TEXT = 1000;

/** A warning of no known kind is informational: it is the host's opinion, and must not stop a build. */
export function parseDiagnostics(report: string, kinds: readonly Kind[]): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const record of report.split('\n')) {
    const [, path = '', line = 0, column = 0, level, text = ''] = LINE.exec(record.slice(0, 5 * MAXIMUM_TEXT)) ?? [];
    if (level === 'note') diagnostics.at(-1)?.notes.push(path);
    if (!level || level === 'note') continue;
    const [pattern = '', ident, mild = INFORMATIONAL, wording] = kinds.find(([pattern]) => pattern.test(text)) ?? [];
    const severity = /^warning/i.test(level) ? mild : /^fatal/i.test(level) ? FATAL : ERROR;
    diagnostics.push({
      severity,
      ident: ident ?? (severity === INFORMATIONAL ? 'INFO' : 'ERROR'),
      text: (wording ? text.replace(pattern, wording) : text)
        .replace(/ \[-W[^\]]*\]$| at \(1\)/g, '')
        .slice(0, MAXIMUM_TEXT),
      path,
      line: Number(line),
      column: Number(column),
      notes: [],
    });
  }
  return diagnostics;
}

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

export const FORTRAN_KINDS: readonly Kind[] = [[/unused|uninitialized/i, 'UNUSED']];

/** Where a diagnostic points, in the user's terms. */
export interface Location {
  readonly file: string;
  readonly record: string | undefined;
}

export function toCondition({ DIAGNOSED }: CompilerMessages, diagnostic: Diagnostic, { file }: Location): Condition {
  const { severity, ident, text, line } = diagnostic;
  const place = line > 0 ? `\nat line number ${line} in file ${file}` : '';
  const sentence = text.replace(/^[a-z]/, (letter) => letter.toUpperCase()).replace(/(?<![.?])$/, '.');
  return new Condition(DIAGNOSED.as(severity).status, DIAGNOSED.facility, ident, sentence + place);
}

/** The line of source, with a row of dots that ends under the fault. */
export function excerpt({ column }: Diagnostic, { record }: Location): string[] {
  if (record === undefined || record.length > MAXIMUM_TEXT) return [];
  return ['', record, `${'.'.repeat(Math.max(Math.min(column, record.replaceAll('\t', TAB).length + 1) - 1, 0))}^`];
}

/** /DIAGNOSTICS: the text form of diagnostic file that the Language-Sensitive Editor reviews. */
export function diagnosticsFile(entries: readonly (readonly [Diagnostic, Location, Condition])[]): string {
  const lines = entries.flatMap(([{ line, column }, { file }, condition]) => [
    'start diagnostic',
    ...(line > 0 ? [`region/file=${file}/line=${line}/column_range=${Math.max(column, 1)}`] : []),
    `message/text=quoted ${quoted(condition.formatLine().replace(/\n.*/s, ''))}`,
    'end diagnostic',
  ]);
  return `${['start module', ...lines, 'end module'].join('\n')}\n`;
}

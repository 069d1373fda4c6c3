/** A compiler's remarks on a source, shown as DEC's compilers would. */

import { Condition, INFORMATIONAL, WARNING } from '../../system/condition.ts';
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

const TAB = ' '.repeat(8);
export const MAXIMUM_TEXT = 1000;

export function isMild({ severity }: Diagnostic): boolean {
  return severity === WARNING || severity === INFORMATIONAL;
}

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

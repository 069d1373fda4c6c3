/** Reads what gcc and gfortran report. */
import { ERROR, FATAL, INFORMATIONAL } from '../../system/condition.ts';
import { type Diagnostic, MAXIMUM_TEXT } from '../compile/diagnostics.ts';

/**
 * A kind of diagnostic: how the host words it, DEC's name for it, DEC's severity where the host only warns, and DEC's
 * wording, in which `$1` is what the pattern caught.
 */
export type Kind = readonly [pattern: RegExp, ident: string, severity?: number, wording?: string];

const LINE = /^(?:(.*?):(\d+):(?:(\d+):)?|<[\w-]+>:|[\w+-]+:) (fatal error|error|warning|note): (.*)$/i;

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

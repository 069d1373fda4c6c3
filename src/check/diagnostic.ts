import type { Range } from '../dcl/source-map.ts';
import { CLI } from '../generated/messages/cli.ts';
import type { Condition } from '../system/condition.ts';
import type { Position } from '../system/span.ts';

/**
 * `syntax` and `fault` would fail on VMS too; `unsupported` is sound, but this product lacks it; `suspect` runs, but
 * is unlikely to do what was meant.
 */
export type Kind = 'syntax' | 'fault' | 'unsupported' | 'suspect';

export interface Diagnostic {
  /** All count from 1. The end is just past the last character. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: 'error' | 'warning';
  readonly kind: Kind;
  readonly code: string;
  readonly message: string;
}

export interface FileReport {
  readonly path: string;
  readonly diagnostics: Diagnostic[];
}

/** Conditions that say a name is unknown or a place is missing, rather than that the text is malformed. */
const FAULTS =
  /^(IV(VERB|QUAL|KEYW|FNAM|QLOC)|AB(VERB|KEYW|FNAM)|US(GOTO|GOSUB|CALL)|INV(IFNEST|CALL)|MSNGENDS|CONFLICT|NOTNEG|OPENIN|UNDEF\w+)$/;

function kindOf({ ident }: Condition): Kind {
  if (ident.includes('UNSUP')) return 'unsupported';
  if (ident === 'NEEDTARGET' || ident === 'NOEFFECT') return 'suspect';
  return FAULTS.test(ident) ? 'fault' : 'syntax';
}

/** The text without its advice, and with the word that it is about. */
function messageOf(condition: Condition): string {
  const text =
    condition.facility === CLI.NORMAL.facility ? condition.filledText.replace(/ - .*/, '') : condition.filledText;
  const detail = condition.segment?.trim() || (condition.cause && messageOf(condition.cause));
  return (detail ? `${text}: ${detail}` : text).replace(/\n\s*/g, ' ');
}

export function placeOf({ start, end }: Range): Pick<Diagnostic, 'line' | 'column' | 'endLine' | 'endColumn'> {
  return { line: start.line, column: start.column, endLine: end.line, endColumn: end.column };
}

/** For a parser that says only where a fault begins: the word there, or the whole line if no column is given. */
export function rangeAt(records: readonly string[], line: number, column?: number): Range {
  const record = records[line - 1] ?? '';
  const start: Position = { line, column: column ?? 1 };
  const word = /^[\w$]+|^.?/s.exec(record.slice(start.column - 1))?.[0] ?? '';
  return { start, end: { line, column: start.column + (column === undefined ? record : word).length } };
}

export function diagnose(condition: Condition, range: Range, severity: Diagnostic['severity'] = 'error'): Diagnostic {
  return { ...placeOf(range), severity, kind: kindOf(condition), code: condition.ident, message: messageOf(condition) };
}

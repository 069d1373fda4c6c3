import { CLI } from '../generated/messages/cli.ts';
import type { Condition } from '../system/condition.ts';

/** `syntax` and `fault` would fail on VMS too; `unsupported` is sound, but this product lacks it. */
export type Kind = 'syntax' | 'fault' | 'unsupported';

export interface Diagnostic {
  /** Both count from 1. */
  readonly line: number;
  readonly column: number;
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
  return FAULTS.test(ident) ? 'fault' : 'syntax';
}

/** The text without its advice, and with the word that it is about. */
function messageOf(condition: Condition): string {
  const text =
    condition.facility === CLI.NORMAL.facility ? condition.filledText.replace(/ - .*/, '') : condition.filledText;
  const detail = condition.segment?.trim() || (condition.cause && messageOf(condition.cause));
  return (detail ? `${text}: ${detail}` : text).replace(/\n\s*/g, ' ');
}

export function diagnose(
  condition: Condition,
  line: number,
  column = 1,
  severity: Diagnostic['severity'] = 'error',
): Diagnostic {
  return { line, column, severity, kind: kindOf(condition), code: condition.ident, message: messageOf(condition) };
}

/** What a warning's rule is, and what it is given. */
import type { Span } from '../../system/span.ts';
import type { ProcedureCommand, ProcedureModel } from '../model/procedure.ts';
import type { Statement } from '../model/statement.ts';
import type { SymbolFacts } from './symbol-facts.ts';

export interface Subject {
  readonly model: ProcedureModel;
  readonly symbols: SymbolFacts;
  /** The span is in the command's text. */
  warn(command: ProcedureCommand, span: Span, message: string): void;
}

export interface Rule {
  readonly summary: string;
  readonly find: (subject: Subject) => void;
}

/** The statement that a command always carries out, once its aliases are followed. Undefined for an empty line. */
export function leadingStatement({ analysis, entry }: ProcedureCommand): Statement | undefined {
  const statement = analysis.statements.find(({ firstWord }) => firstWord !== 'alias');
  return /\S/.test(entry.text) ? statement : undefined;
}

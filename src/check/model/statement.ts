/** One statement of a command, with all that could be parsed of it, and the questions that tools ask of one. */
import type { Command } from '../../cld/command.ts';
import { labelOf } from '../../cld/definition.ts';
import { hasHoles } from '../../dcl/holes.ts';
import type { Expressions, Statement as Syntax } from '../../dcl/syntax.ts';
import { type Span, spanAt } from '../../system/span.ts';

/** Takes the span of a node to the command's text, as it was written. */
export type Placing = (span: Span) => Span;

export interface Statement {
  readonly syntax: Syntax;
  /**
   * The nodes were parsed from a text in which each `'symbol'` is one character, and a symbol used as a verb is replaced
   * by its value. What came from such a value has the place of the symbol.
   */
  readonly place: Placing;
  /**
   * What a command's first word is. An `alias` is a symbol with one known value, which the next statement begins with.
   * Only a run can tell what a `variable` stands for. A `stranger` is neither a verb nor a known symbol.
   */
  firstWord?: 'verb' | 'alias' | 'variable' | 'stranger';
  /** Left out if a fault or a substitution stopped the parse. */
  command?: Command;
  /** The right side of an assignment, the test of an IF, what is written, or the status of an EXIT. */
  expressions?: Expressions;
}

/** A label that a statement may go to or call. Its span is in the command's text. */
export interface Target extends Span {
  readonly verb: string;
  readonly label: string;
}

const TARGET_LABELS = ['LABEL', 'ERROR', 'END_OF_FILE'];

/** Those whose names are known before the run. */
export function targetsOf({ command, place }: Statement): Target[] {
  if (!command?.syntax.routine?.startsWith('DCL$')) return [];
  const { parameters, qualifiers } = command.parts;
  const targets: Target[] = [];
  for (const entity of parameters.concat(qualifiers)) {
    const label = labelOf(entity.definition);
    // Of a qualifier that is given twice, only the last counts.
    const value = TARGET_LABELS.includes(label) && command.written(label) === entity ? entity.values[0] : undefined;
    if (!value || hasHoles(value.text)) continue;
    const { start, end } = place(spanAt(value.start, value.typed.replace(/:$/, '').length));
    targets.push({ verb: command.verb, label: value.text.replace(/:$/, ''), start, end });
  }
  return targets;
}

/** Whether it is a block IF, which needs a THEN after it. */
export function opensBlock({ command, expressions }: Statement): boolean {
  return command?.verb === 'IF' && expressions?.rest === '' && !hasHoles(command.rest);
}

/** Whether it may be an image, which takes the data lines after it. */
export function mayReadData({ command }: Statement): boolean {
  return !command || command.syntax.routine === 'UNSUPPORTED' || command.syntax.image !== undefined;
}

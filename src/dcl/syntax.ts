/** The nodes that grammar.peggy builds. The grammar takes any text: what is wrong with it shows in the nodes. */

import { parse } from '../generated/dcl/grammar.ts';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import type { SymbolTable } from '../system/symbols.ts';

export type Expression =
  | { kind: 'string' | 'word'; text: string }
  | { kind: 'ampersand'; name: string }
  | { kind: 'call'; name: string; args: Expression[]; isClosed: boolean }
  | { kind: 'unary'; operator: '+' | '-' | 'NOT'; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  | { kind: 'unclosed'; node: Expression }
  | { kind: 'missing' };

export interface Assignment {
  kind: 'assignment';
  name: string;
  /** The number of characters before the asterisk; 0 if there is none. */
  shortest: number;
  overlay: [offset: Expression, size: Expression] | null;
  /** `:=` rather than `=`. */
  isString: boolean;
  table: SymbolTable;
  text: string;
}

/** `text` is always the rest of the line. */
export type Statement =
  | Assignment
  | { kind: 'label'; name: string; text: string }
  | { kind: 'command'; verb: string; text: string }
  | { kind: 'procedure' | 'other'; text: string };

export interface Expressions {
  nodes: [Expression, ...Expression[]];
  /** What follows the last one. */
  rest: string;
}

const parsers = parse('', {}) as unknown as {
  statement(text: string): Statement;
  expressions(text: string): Expressions;
};

export function parseStatement(text: string): Statement {
  return parsers.statement(text);
}

/** Expressions with commas between them. */
export function parseExpressions(text: string): Expressions {
  return parsers.expressions(text);
}

/** One expression that is the whole text. */
export function parseExpression(text: string): Expression {
  const { nodes, rest } = parseExpressions(text);
  if (rest !== '' || nodes.length > 1) throw faultAfterExpression(nodes.length > 1 ? ',' : rest);
  return nodes[0];
}

/** What DCL says of text that follows an expression and cannot go on with it. */
export function faultAfterExpression(rest: string): Condition {
  const operator = /^\.(?!NOT\b)\w*\.?/i.exec(rest)?.[0];
  if (operator) return CLI.IVOPER.at(upcase(operator));
  return /^[),\]=:;]/.test(rest) ? CLI.SYMDEL : CLI.EXPSYN;
}

/** The nodes that grammar.peggy builds. The grammar takes any text: what is wrong with it shows in the nodes. */

import { parse } from '../generated/dcl/grammar.ts';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { type Span, spanAt } from '../system/span.ts';
import type { SymbolTable } from '../system/symbols.ts';

/** Parentheses make no node: they are outside the span of what they hold, and inside that of its operator. */
export type Expression = Span &
  (
    | { kind: 'string' | 'word'; text: string }
    | { kind: 'ampersand'; name: string }
    | { kind: 'call'; name: string; nameSpan: Span; args: Expression[]; isClosed: boolean }
    | { kind: 'unary'; operator: '+' | '-' | 'NOT'; operand: Expression }
    | { kind: 'binary'; operator: string; left: Expression; right: Expression }
    | { kind: 'unclosed'; node: Expression }
    | { kind: 'missing' }
  );

export interface Assignment extends Span {
  kind: 'assignment';
  name: string;
  /** With the asterisk, if there is one. */
  nameSpan: Span;
  /** The number of characters before the asterisk; 0 if there is none. */
  shortest: number;
  overlay: [offset: Expression, size: Expression] | null;
  /** `:=` rather than `=`. */
  isString: boolean;
  table: SymbolTable;
  text: string;
}

/** `text` is always the rest of the line, and the span reaches to its end. */
export type Statement = Span &
  (
    | Assignment
    | { kind: 'label'; name: string; nameSpan: Span; text: string }
    | { kind: 'command'; verb: string; nameSpan: Span; text: string }
    | { kind: 'procedure' | 'other'; text: string }
  );

export interface Expressions {
  nodes: [Expression, ...Expression[]];
  /** What follows the last one. */
  rest: string;
  restSpan: Span;
}

/** The nodes directly below one, from left to right. */
export function operandsOf(node: Expression): Expression[] {
  if (node.kind === 'binary') return [node.left, node.right];
  if (node.kind === 'unary') return [node.operand];
  if (node.kind === 'unclosed') return [node.node];
  return node.kind === 'call' ? node.args : [];
}

interface Parsers {
  statement(text: string, origin: number): Statement;
  expressions(text: string, origin: number): Expressions;
}

let parsers = parse('', {}) as Parsers;

/** A parser that has run out of stack is left in the middle of its text, and so is replaced. */
function parsing<Node>(rule: (text: string, origin: number) => Node, text: string, origin: number): Node {
  try {
    return rule(text, origin);
  } catch (thrown) {
    parsers = parse('', {}) as Parsers;
    throw thrown;
  }
}

/** `origin` is the offset at which the spans take the text to start. */
export function parseStatement(text: string, origin = 0): Statement {
  return parsing(parsers.statement, text, origin);
}

/** Expressions with commas between them. */
export function parseExpressions(text: string, origin = 0): Expressions {
  return parsing(parsers.expressions, text, origin);
}

/** One expression that is the whole text. */
export function parseExpression(text: string, origin = 0): Expression {
  return onlyExpression(parseExpressions(text, origin));
}

export function onlyExpression(parsed: Expressions): Expression {
  const [first, second] = parsed.nodes;
  if (second) throw CLI.SYMDEL.within(second);
  if (parsed.rest !== '') throw faultAfterExpression(parsed);
  return first;
}

/** What DCL says of text that follows an expression and cannot go on with it. */
export function faultAfterExpression({ rest, restSpan }: Expressions): Condition {
  const operator = /^\.(?!NOT\b)\w*\.?/i.exec(rest)?.[0];
  if (operator) return CLI.IVOPER.at(upcase(operator)).within(spanAt(restSpan.start, operator.length));
  return (/^[),\]=:;]/.test(rest) ? CLI.SYMDEL : CLI.EXPSYN).within(restSpan);
}

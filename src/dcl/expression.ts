/** Compiles expressions to closures. */

import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import { placingFaults } from '../system/condition.ts';
import type { Cell } from '../system/symbols.ts';
import { parseInteger, toInteger, toText, type Value } from '../system/values.ts';
import { type Context, withoutHoles } from './context.ts';
import { hasHoles, holesIn } from './holes.ts';
import type { Parameter } from './lexicals/lexical.ts';
import { findLexical } from './lexicals/table.ts';
import { CONSTANT_OPERATORS, INTEGER_OPERATORS, MIXED_OPERATORS, STRING_COMPARISONS } from './operators.ts';
import type { Expression } from './syntax.ts';

/** What is known of a value before it is worked out lets its user skip a conversion or a call. */
interface Compiled {
  readonly evaluate: () => Value;
  readonly type?: 'integer' | 'string';
  readonly constant?: number;
  readonly cell?: Cell;
}

export function compileValue(node: Expression, context: Context): () => Value {
  return compile(node, context).evaluate;
}

export function compileInteger(node: Expression, context: Context): () => number {
  return asInteger(compile(node, context), context);
}

export function compileString(node: Expression, context: Context): () => string {
  return asString(compile(node, context));
}

function asInteger({ evaluate, type, cell }: Compiled, { process: { symbols } }: Context): () => number {
  if (type === 'integer') return evaluate as () => number;
  if (!cell) return () => toInteger(evaluate());
  return () => (cell.level === symbols.depth && typeof cell.value === 'number' ? cell.value : toInteger(evaluate()));
}

function asString({ evaluate, type }: Compiled): () => string {
  return type === 'string' ? (evaluate as () => string) : () => toText(evaluate());
}

function compile(node: Expression, context: Context): Compiled {
  switch (node.kind) {
    case 'string':
      return { type: 'string', evaluate: context.text(node.text) };
    case 'word':
      return compileWord(node.text, context);
    case 'ampersand':
      return { evaluate: () => valueOfWord(toText(context.process.symbols.get(node.name) ?? ''), context) };
    case 'call':
      return compileCall(node, context);
    case 'unary':
      return { type: 'integer', evaluate: compileUnary(node.operator, compileInteger(node.operand, context)) };
    case 'binary':
      return compileBinary(node.operator, compile(node.left, context), compile(node.right, context), context);
    default:
      throw CLI.EXPSYN.within(node);
  }
}

function compileUnary(operator: '+' | '-' | 'NOT', operand: () => number): () => number {
  if (operator === '+') return operand;
  return operator === '-' ? () => -operand() | 0 : () => ~operand();
}

function compileBinary(operator: string, left: Compiled, right: Compiled, context: Context): Compiled {
  const comparison = STRING_COMPARISONS[operator];
  if (comparison) return { type: 'integer', evaluate: comparison(asString(left), asString(right)) };
  const mixed = left.type === 'integer' || right.type === 'integer' ? undefined : MIXED_OPERATORS[operator];
  if (mixed) return { type: left.type && right.type, evaluate: mixed(left.evaluate, right.evaluate) };
  const first = asInteger(left, context);
  const evaluate =
    (right.constant !== undefined && CONSTANT_OPERATORS[operator]?.(first, right.constant)) ||
    INTEGER_OPERATORS[operator]?.(first, asInteger(right, context));
  return { type: 'integer', evaluate: evaluate as () => number };
}

function isNumeral(word: string): boolean {
  return /^[\d%]/.test(word);
}

function valueOfWord(word: string, { process }: Context): Value {
  if (word === '') throw CLI.EXPSYN;
  const value = isNumeral(word) ? parseInteger(word) : process.symbols.get(word);
  if (value === undefined) throw (isNumeral(word) ? CLI.IVCHAR : CLI.UNDSYM).at(word);
  return value;
}

function compileWord(text: string, context: Context): Compiled {
  const constant = isNumeral(text) && !hasHoles(text) ? parseInteger(text) : undefined;
  if (constant !== undefined) return { type: 'integer', constant, evaluate: () => constant };
  const { symbols } = context.process;
  const name = context.name(text);
  const cell = isNumeral(text) ? undefined : context.cell(text);
  const byName = (): Value => valueOfWord(name(), context);
  if (cell) return { cell, evaluate: () => symbols.read(cell) ?? byName() };
  const [hole] = text.length === 1 ? holesIn(text) : [];
  if (hole !== undefined)
    return { evaluate: () => (typeof context.holes[hole] === 'number' ? context.holes[hole] : byName()) };
  return { evaluate: /^[A-Za-z_$]/.test(text) ? () => symbols.get(name()) ?? byName() : byName };
}

function compileCall(node: Expression & { kind: 'call' }, context: Context): Compiled {
  const { name, nameSpan, args, isClosed } = node;
  const { process } = context;
  const { parameters, call } = placingFaults(nameSpan, () => findLexical(name));
  const all = placingFaults(node, () =>
    parameters.map((parameter, index) => compileArgument(parameter, args[index], context)),
  );
  const compiled = all.slice(0, args.length);
  const isEmpty = args.length === 1 && args[0]?.kind === 'missing';
  if (!isClosed || (args.length > parameters.length && !isEmpty))
    throw CLI.SYMDEL.within(args[parameters.length] ?? node);
  const [a = absent, b = absent, c = absent] = compiled;
  if (compiled.length <= 1) return { evaluate: () => call(process, a()) };
  if (compiled.length <= 3) return { evaluate: () => call(process, a(), b(), c()) };
  return { evaluate: () => call(process, ...compiled.map((argument) => argument())) };
}

function absent(): undefined {
  return undefined;
}

function compileArgument(
  parameter: Parameter,
  node: Expression | undefined,
  context: Context,
): () => Value | undefined {
  if (!node || node.kind === 'missing') {
    if (!parameter.endsWith('?')) throw CLI.ARGREQ;
    return absent;
  }
  if (parameter.startsWith('integer')) return compileInteger(node, context);
  if (parameter.startsWith('string')) return compileString(node, context);
  if (parameter.startsWith('value')) return compileValue(node, context);
  if (node.kind === 'ampersand') return () => upcase(toText(context.process.symbols.get(node.name) ?? ''));
  if (node.kind !== 'word') throw (node.kind === 'string' ? CLI.ARGREQ : CLI.SYMDEL).within(node);
  if (isNumeral(withoutHoles(node.text.charAt(0)))) throw CLI.IVSYMB.at(upcase(node.text)).within(node);
  return context.name(node.text);
}

/** From lines to commands, and from a command's parameters to the trees that grammar.peggy makes. */
import { SyntaxError as ParseFailure, parse } from '../../../generated/debugger/engine/expressions/grammar.ts';
import { parse as parseList } from '../../../generated/debugger/engine/expressions/lists.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { trim, trimEnd } from '../../../system/bytes.ts';
import type { Waitable } from '../../../system/streams.ts';
import type { ExpressionRules, Language } from '../languages/language.ts';

/** A step of a path name: a name with an invocation number, a frame's number, or a line's block. Empty is global. */
export interface PathStep {
  readonly name?: string;
  readonly invocation?: number;
  readonly level?: number;
  readonly line?: number;
}

export interface Range {
  readonly first: Expression;
  readonly last: Expression | null;
}

export interface TypeName {
  readonly name: string;
  readonly stars: number;
}

export type Expression =
  | { readonly kind: 'integer'; readonly digits: string; readonly radix: number }
  | { readonly kind: 'float'; readonly value: number; readonly isDouble: boolean }
  | { readonly kind: 'complex'; readonly parts: readonly Expression[] }
  | { readonly kind: 'string'; readonly text: string; readonly quote: string }
  | { readonly kind: 'logical'; readonly value: boolean }
  | { readonly kind: 'name' | 'builtin'; readonly path: readonly PathStep[]; readonly name: string }
  | { readonly kind: 'line'; readonly path: readonly PathStep[]; readonly line: number }
  | { readonly kind: 'label'; readonly path: readonly PathStep[]; readonly label: number }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'cast'; readonly type: TypeName; readonly operand: Expression }
  | { readonly kind: 'sizeof'; readonly type: TypeName }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'member'; readonly operator: string; readonly operand: Expression; readonly name: string }
  | { readonly kind: 'subscript'; readonly operand: Expression; readonly subscripts: readonly Range[] };

export interface Argument {
  readonly mechanism: 'VAL' | 'REF' | 'ADDR' | 'DESCR' | null;
  readonly value: Expression;
}

export interface Clauses {
  readonly when?: string;
  readonly action?: string;
}

interface Rules {
  Value: Expression;
  Values: Expression[];
  Ranges: Range[];
  Eventpoint: { addresses: Expression[]; clauses: Clauses[] };
  Deposit: { target: Expression; value: Expression };
  Call: { routine: Expression; args: Argument[] };
  If: { condition: Expression; whenTrue: string; whenFalse: string | null };
  Loop: { condition: Expression; action: string };
  For: { name: string; first: Expression; last: Expression; step: Expression | null; action: string };
  Definitions: { name: string; value: Expression }[];
  Scopes: PathStep[][];
}

export interface Dialect {
  readonly rules: ExpressionRules;
  readonly radix: number;
}

/** Evaluation goes down the tree by recursion. */
const DEEPEST = 250;
const TOO_DEEP = DEBUG.TOOLARGE.with('the depth of the expression', DEEPEST);

function isDeeperThan(depth: number, tree: unknown): boolean {
  if (typeof tree !== 'object' || tree === null) return false;
  return depth === 0 || Object.values(tree).some((branch) => isDeeperThan(depth - 1, branch));
}

export function parseAs<Rule extends keyof Rules>(startRule: Rule, text: string, dialect: Dialect): Rules[Rule] {
  try {
    const tree = parse(text, { startRule, ...dialect });
    if (isDeeperThan(DEEPEST, tree)) throw TOO_DEEP;
    return tree;
  } catch (thrown) {
    if (thrown instanceof RangeError) throw TOO_DEEP;
    if (!(thrown instanceof ParseFailure)) throw thrown;
    const { offset } = (thrown as unknown as { location: { start: { offset: number } } }).location.start;
    const [word] = /[\w$]+|\S/.exec(text.slice(offset)) ?? [];
    if (word) throw DEBUG.SYNERREXPR.with(word);
    throw /["']/.test(text.replace(/"[^"]*"|'[^']*'/g, '')) ? DEBUG.MATQUOMIS : DEBUG.NEEDMORE;
  }
}

function withoutComment(line: string, { expressions: { comment } }: Language): string {
  for (const { 1: start, index } of line.matchAll(comment)) if (start) return line.slice(0, index);
  return line;
}

/** Joins the lines that end in a hyphen. Null at the end of the input. */
export async function readContinued(
  read: (continues: boolean) => Waitable<string | null>,
  language: Language,
): Promise<string | null> {
  for (let text: string | null = null; ; ) {
    // A form feed only parts a procedure's pages.
    const line: string | undefined = (await read(text !== null))?.replace(/^\f+/, '');
    if (line === undefined) return text;
    const code = trimEnd(withoutComment(line, language));
    if (!code.endsWith('-')) return (text ?? '') + line;
    text = (text ?? '') + code.slice(0, -1);
  }
}

export function splitCommands(line: string, language: Language): string[] {
  const commands = parseList(withoutComment(line, language), { startRule: 'Commands' }) as string[];
  return commands.filter((command) => /[^ \t]/.test(command));
}

/** The items between the commas that are outside parentheses, brackets and quotes. */
export function splitList(text: string): string[] {
  const items = parseList(text, { startRule: 'Items' }) as string[];
  return items.map(trim).filter(Boolean);
}

/** Without the quotation marks or apostrophes round it, if it has them. */
export function unquoted(text: string): string {
  const [, quote, inside = ''] = /^(["'])(.*)\1$/s.exec(text) ?? [];
  return quote ? inside.replaceAll(quote + quote, quote) : text;
}

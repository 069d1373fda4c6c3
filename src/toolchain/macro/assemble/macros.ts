/** Macros: their definitions, the binding of a call's arguments, and the lexical operators. */
import { upcase } from '../../../system/bytes.ts';
import { Fault } from '../faults.ts';
import { LONGEST_STATEMENT, parse } from '../parse/parse.ts';
import type { Argument } from '../parse/syntax.ts';
import type { Scope } from './scope.ts';

export interface Formal {
  readonly name: string;
  readonly fallback?: string;
  /** `?L1`: left blank, it gets a local label of its own. */
  readonly isCreated?: boolean;
}

/** The text of each formal argument, by its name. */
export type Bindings = ReadonlyMap<string, string>;

export interface Macro {
  readonly formals: readonly Formal[];
  expand(bindings: Bindings, scope: Scope): Iterable<string>;
}

/** An apostrophe beside a formal argument joins it to its neighbour, and goes. */
export function substitute(line: string, bindings: Bindings): string {
  const parts = line.split(/([\w$.]+)/);
  for (let at = 1; at < parts.length; at += 2) {
    const text = bindings.get(upcase(parts[at] as string));
    if (text === undefined) continue;
    parts[at - 1] = (parts[at - 1] as string).replace(/'$/, '');
    parts[at] = text;
    parts[at + 1] = (parts[at + 1] as string).replace(/^'/, '');
  }
  if (parts.reduce((size, part) => size + part.length, 0) > LONGEST_STATEMENT)
    throw new Fault('TOOBIG', 'a line grows too long');
  return parts.join('');
}

/** `heading` is what follows .MACRO. */
export function defineMacro(heading: string, body: readonly string[]): [name: string, Macro] {
  const [first, ...rest] = parse('Arguments', heading.replace(/\?([\w$.]+)\s*=/g, '$1='));
  if (!first?.text) throw new Fault('DIRSYNX');
  const formals = rest.map(({ keyword, text }) =>
    keyword ? { name: keyword, fallback: text } : { name: upcase(text.replace(/^\?/, '')), isCreated: text[0] === '?' },
  );
  const macro: Macro = {
    formals: formals.filter(({ name }) => name !== ''),
    expand: (bindings) => body.map((line) => substitute(line, bindings)),
  };
  return [upcase(first.text), macro];
}

export function textOf({ text, isValue }: Argument, scope: Scope): string {
  return isValue ? `${scope.number(scope.term(text))}` : text;
}

export function bind(
  { formals }: Macro,
  given: readonly Argument[],
  scope: Scope,
  createLabel: () => string,
): Bindings {
  const bindings = new Map<string, string>();
  let position = 0;
  for (const argument of given) {
    const { keyword } = argument;
    const isNamed = formals.some(({ name }) => name === keyword);
    const name = isNamed ? keyword : formals[position++]?.name;
    const text = textOf(argument, scope);
    if (keyword && !isNamed) throw new Fault('KEYNOTFND', keyword);
    if (name === undefined && text !== '') throw new Fault('TOOMNYARGS');
    if (name !== undefined && text !== '') bindings.set(name, text);
  }
  for (const { name, fallback = '', isCreated } of formals) {
    if (!bindings.has(name)) bindings.set(name, isCreated ? createLabel() : fallback);
  }
  return bindings;
}

type Lexical = (texts: readonly string[], number: (text: string | undefined) => number) => string | number;

const LEXICALS: Record<string, Lexical> = {
  LENGTH: ([text = '']) => text.length,
  EXTRACT: ([start, length, text = ''], number) => text.slice(number(start), number(start) + number(length)),
  LOCATE: ([part = '', text = '', start], number) => {
    const at = text.indexOf(part, number(start));
    return at < 0 ? text.length : at;
  },
};

const LEXICAL = /%(LENGTH|EXTRACT|LOCATE)\(((?:<[^<>]*>|\^([^\w\s]).*?\3|\([^()]*\)|[^()<%^]|\^\w|%(?![A-Z]+\())*)\)/gi;

/** Replaces %LENGTH, %EXTRACT and %LOCATE, the innermost first. */
export function applyLexicals(line: string, scope: Scope): string {
  if (!line.includes('%')) return line;
  const number = (text: string | undefined): number => (text ? Math.max(scope.number(scope.term(text)), 0) : 0);
  const result = line.replace(LEXICAL, (whole, name: string, list: string, _delimiter, at: number) => {
    if (/^[^<"/]*;/.test(line.slice(0, at))) return whole;
    const texts = parse('Arguments', list).map(({ keyword, text }) => (keyword ? `${keyword}=${text}` : text));
    if (texts.length > 3) throw new Fault('BADLEXARG');
    return `${LEXICALS[upcase(name)]?.(texts, number)}`;
  });
  return result === line ? line : applyLexicals(result, scope);
}

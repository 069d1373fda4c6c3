import { CLI } from '../../generated/messages/cli.ts';
import type { Answer, Items } from '../../process/information/items.ts';
import type { Process } from '../../process/process.ts';
import { trim, upcase } from '../../system/bytes.ts';
import type { Condition } from '../../system/condition.ts';
import type { Value } from '../../system/values.ts';

/** `value` is passed as it is, and `symbol` is a symbol's name rather than an expression. */
interface Kinds {
  string: string;
  integer: number;
  value: Value;
  symbol: string;
}

/** A question mark makes an argument optional. */
export type Parameter = keyof Kinds | `${keyof Kinds}?`;

type Argument<Of> = Of extends `${infer Kind extends keyof Kinds}?` ? Kinds[Kind] | undefined : Kinds[Of & keyof Kinds];

export interface Lexical {
  readonly parameters: readonly Parameter[];
  readonly call: (process: Process, ...args: (Value | undefined)[]) => Value;
}

/** By full name. */
export type Lexicals = Record<string, Lexical>;

/** Defines a lexical function. Its arguments arrive converted to the kinds that it lists. */
export function lexical<const Parameters extends readonly Parameter[]>(
  parameters: Parameters,
  call: (process: Process, ...args: { -readonly [Index in keyof Parameters]: Argument<Parameters[Index]> }) => Value,
): Lexical {
  return { parameters, call: call as unknown as Lexical['call'] };
}

/** The table that lacked a keyword, from which an editor learns the choices. */
export const REFUSED_BY = new WeakMap<Condition, object>();

/** What a table has for a keyword argument, which may be in any case but not abbreviated. */
export function keyword<Item>(table: Readonly<Record<string, Item>>, word: string): Item {
  if (Object.hasOwn(table, word)) return table[word] as Item;
  const name = upcase(trim(word));
  if (Object.hasOwn(table, name)) return table[name] as Item;
  const refusal = name === '' ? CLI.IVKEYW : CLI.IVKEYW.at(name);
  REFUSED_BY.set(refusal, table);
  throw refusal;
}

/** The same for keywords with commas between them. A list that is empty or left out has none. */
export function keywords<Item>(table: Readonly<Record<string, Item>>, list: string | undefined): Item[] {
  return list ? list.split(',').map((word) => keyword(table, word)) : [];
}

/** The item that a keyword names. One that VMS knows but that has no answer here is refused as such. */
export function item<Subject>(items: Items<Subject>, word: string): Answer<Subject> {
  const found = keyword(items, word);
  if (!found) throw CLI.UNSUPITEM.at(upcase(trim(word)));
  return found;
}

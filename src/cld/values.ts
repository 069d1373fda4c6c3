/** Parses the qualifiers, keywords and values of a command against their definitions. */

import { CLI } from '../generated/messages/cli.ts';
import { abbreviated } from '../system/abbreviation.ts';
import { NOWHERE, type Span } from '../system/span.ts';
import { parseDelta, parseTime } from '../system/time.ts';
import { parseInteger } from '../system/values.ts';
import type { Entity, ParsedValue } from './command.ts';
import {
  type EntityDefinition,
  FILE_TYPES,
  keywordsOf,
  LINE_TYPES,
  labelOf,
  type Module,
  PARENTHESIZED_TYPES,
  TIME_TYPES,
  typeOf,
} from './definition.ts';
import { compress, Scanner, unquote, upcaseUnquoted } from './scanner.ts';
import { resembled } from './table.ts';

const MAXIMUM_NESTING = 8;

/** What a word names. */
type Name = Pick<Entity, 'definition' | 'word' | 'negated'>;

/** Which of some qualifiers or keywords a word means; undefined if none. Throws if it is ambiguous or not negatable. */
export function identify(word: string, definitions: readonly EntityDefinition[]): Name | undefined {
  const names = definitions.map(({ name }) => name);
  const bare = word.startsWith('NO') && word.length > 2 ? word.slice(2) : undefined;
  for (const match of [abbreviated, resembled]) {
    const plain = match(word, names);
    const negated = plain.length === 0;
    const matches = negated && bare ? match(bare, names) : plain;
    const candidates = definitions.filter(({ name }) => matches.includes(name));
    const [definition, other] = likeliest(candidates, negated);
    if (other && match === abbreviated) throw CLI.ABKEYW.at(word);
    if (!definition || other) continue;
    if (negated && !definition.negatable) throw CLI.NOTNEG.at(word);
    return { definition, word, negated };
  }
  return undefined;
}

/** Of the names that a word abbreviates, those that cannot take its NO, or that yield, count only if no other does. */
function likeliest(candidates: EntityDefinition[], negated: boolean): EntityDefinition[] {
  const fitting = candidates.filter((each) => (negated ? each.negatable : !each.yields));
  return fitting.length > 0 ? fitting : candidates;
}

export class ValueParser {
  constructor(
    private readonly scanner: Scanner,
    private readonly module: Module,
    /** Gives the text for `&name`. */
    private readonly symbol?: ((name: string) => string) | undefined,
  ) {}

  /** The values of `VALUE(DEFAULT=...)`, or else the keywords marked DEFAULT. */
  static defaults(definition: EntityDefinition, module: Module): ParsedValue[] {
    const text = definition.value?.default;
    const keywords = keywordsOf(definition, module);
    if (text === undefined)
      return (keywords ?? []).filter((each) => each.default).map((each) => plainValue(labelOf(each)));
    if (!keywords) return [plainValue(text)];
    return new ValueParser(new Scanner(text), module).list(definition, 0).map((value) => ({ ...value, ...NOWHERE }));
  }

  /** What follows the name of a qualifier or keyword, which has just been read. It began at the position `from`. */
  entity(name: Name, from: number, depth = 0): Entity {
    const { scanner } = this;
    const wordSpan = scanner.tokenSpan;
    const { definition, word, negated } = name;
    if (definition.support === 'UNSUPPORTED' && !negated) {
      throw CLI.UNSUPQUAL.with(depth === 0 ? `/${definition.name}` : definition.name);
    }
    const sign = scanner.accept('=') ? '=' : scanner.adjacent === ':' && scanner.accept(':') ? ':' : '';
    // Only a keyword may be negated and have a value, as in SET NOCONTROL=Y.
    if (sign && (!definition.value || (negated && depth === 0))) throw CLI.NOVALU.at(word + sign).within(wordSpan);
    if (!sign && !/^[ \t/,+)"(]?$/.test(scanner.adjacent))
      throw CLI.PARMDEL.at(scanner.adjacent).within(scanner.adjacentSpan);
    const values = sign ? this.list(definition, depth) : [];
    if (values.length === 0 && !negated && definition.value?.required) throw CLI.VALREQ.at(word).within(wordSpan);
    const { start, end } = scanner.spanOf(from);
    return { definition, word, wordSpan, negated, values, start, end };
  }

  /** One value, of a parameter or within a qualifier. Undefined if there is none here. */
  value(definition: EntityDefinition, stops: string, depth = 0): ParsedValue | undefined {
    const { scanner } = this;
    const type = typeOf(definition);
    const keywords = keywordsOf(definition, this.module);
    if (keywords) return this.keyword(keywords, depth + 1);
    if (LINE_TYPES.includes(type)) {
      const line = scanner.rest();
      return plainValue(textOf(type, line), scanner.tokenSpan, line);
    }
    const typed = scanner.token(TIME_TYPES.includes(type) ? stops.replace('+', '') : stops);
    if (typed === '') return undefined;
    const span = scanner.tokenSpan;
    const symbol = /^&[\w$]+$/.test(typed) ? typed.slice(1).toUpperCase() : undefined;
    if (symbol && definition.value?.deferred && this.module.builtIn) return { ...plainValue(typed, span), symbol };
    const substituted = symbol && this.symbol?.(symbol);
    if (substituted === '') return undefined;
    return plainValue(checked(type, substituted ?? textOf(type, typed)), span, typed);
  }

  private list(definition: EntityDefinition, depth: number): ParsedValue[] {
    const { scanner } = this;
    if (depth > MAXIMUM_NESTING) throw CLI.COMPLX;
    const isList = definition.value?.list;
    const ownsParentheses =
      PARENTHESIZED_TYPES.includes(typeOf(definition)) && !(isList && /^\s*\(\s*\(/.test(scanner.remaining));
    if (ownsParentheses || !scanner.accept('(')) {
      const value = /^[/,)]?$/.test(scanner.peek()) ? undefined : this.value(definition, '/,+)', depth);
      return value ? [value] : [];
    }
    const values: ParsedValue[] = [];
    do {
      // Build procedures that gather CC's macros in a symbol may leave a comma with nothing before it.
      const mayBeEmpty = this.module.builtIn && isList && !definition.value?.type && scanner.peek() === ',';
      const value = mayBeEmpty ? plainValue('', scanner.spanOf(scanner.position)) : this.value(definition, ',)', depth);
      if (!value) throw values.length === 0 && scanner.peek() === ')' ? CLI.VALREQ : CLI.IVVALU.at(scanner.segment());
      if (values.length > 0 && !isList)
        throw CLI.ONEVAL.at(value.text + (scanner.adjacent === ')' ? ')' : '')).within(value);
      values.push(value);
      value.separator = scanner.peek() === ',' ? ',' : '';
    } while (scanner.accept(','));
    if (!scanner.accept(')')) throw CLI.NOPAREN.within(scanner.adjacentSpan);
    return values;
  }

  private keyword(keywords: readonly EntityDefinition[], depth: number): ParsedValue | undefined {
    const { scanner } = this;
    const isQuoted = scanner.peek() === '"';
    const from = scanner.position;
    const word = isQuoted ? unquote(scanner.token('/,+)=')).toUpperCase() : scanner.word();
    if (word === '' && /^[/,)]?$/.test(scanner.adjacent)) return undefined;
    const name = word === '' ? undefined : identify(word, keywords);
    if (!name) throw CLI.IVKEYW.at(word || scanner.segment());
    const text = `${name.negated ? 'NO' : ''}${labelOf(name.definition)}`;
    const keyword = this.entity(name, from, depth);
    return { ...plainValue(text, keyword, word), keyword };
  }
}

function plainValue(text: string, { start, end }: Span = NOWHERE, typed = text): ParsedValue {
  return { text, typed, separator: '', qualifiers: [], start, end };
}

/** The value of what was typed. A file specification keeps its case and quotes, which the file layer needs for host names. */
export function textOf(type: string, typed: string): string {
  if (type === '$EXPRESSION' || FILE_TYPES.includes(type)) return typed;
  if (LINE_TYPES.includes(type)) return type === '$REST_OF_LINE' ? upcaseUnquoted(compress(typed)) : compress(typed);
  return type === '$QUOTED_STRING' || PARENTHESIZED_TYPES.includes(type) ? upcaseUnquoted(typed) : unquote(typed);
}

/** Times that /SINCE and /BEFORE take as words. */
const TIME_WORDS = /^(BOOT|LOGIN|JOB_LOGIN)$/;

function checked(type: string, text: string): string {
  if (type === '$NUMBER' && parseInteger(text) === undefined) throw CLI.NUMBER.at(text);
  if (type === '$DATETIME' && parseTime(text) === undefined && !TIME_WORDS.test(text)) throw CLI.IVATIME.at(text);
  if (type === '$DELTATIME' && parseDelta(text) === undefined) throw CLI.IVDTIME.at(text);
  if (type === '$UIC' && !/^([[<][\w$*]+(,[\w$*]+)?[\]>]|[\w$]+)$/.test(text)) throw CLI.INVUIC.at(text);
  if (FILE_TYPES.includes(type) && /\[[^\]]*$/.test(text.replace(/"[^"]*"?|\^./g, '')))
    throw CLI.DIRECT.at(unquote(text));
  return text;
}

/** Reads a specification file: fields, conditions on them, which records to take, their keys and their new layout. */

import { SORT } from '../../generated/messages/sort.ts';
import { SyntaxError as GrammarError, parse } from '../../generated/verbs/sort/specification.ts';
import type { Condition } from '../../system/condition.ts';
import { Collation } from './collation.ts';
import { type Field, MAXIMUM_LENGTH, makeField, TYPE_KEYWORDS } from './fields.ts';

/** A field of the record, or a constant. */
export type Operand = Field | string | bigint;

export const RELATIONS = ['EQ', 'NE', 'GT', 'GE', 'LT', 'LE'] as const;

export interface Test {
  left: Operand;
  relation: (typeof RELATIONS)[number];
  right: Operand;
}

/** True if all the tests of any one row are. */
export type Selector = Test[][];

/** The first whose condition holds is taken; the last has none. */
export type Choices = { condition?: Selector; value: Operand }[];

export interface Key {
  choices: Choices;
  isDescending: boolean;
}

/** An /INCLUDE or an /OMIT. Keys and data of its own take the place of the general ones. */
export interface Rule {
  includes: boolean;
  condition: Selector | undefined;
  keys: Key[];
  data: Choices[];
}

export interface Specification {
  keys: Key[];
  data: Choices[];
  rules: Rule[];
  collation: Collation | undefined;
  pad: string;
  keepsDuplicates: boolean;
  checksSequence: boolean;
  workPlace: string | undefined;
}

type Word = { kind: 'word'; name: string; value: Term | undefined; line: number };
type Term =
  | Word
  | { kind: 'list'; phrases: Term[][] }
  | { kind: 'text'; text: string }
  | { kind: 'number'; value: bigint }
  | { kind: 'sign'; sign: '-' | '<' | '=' | '>' };

const QUALIFIERS = (
  'CDD_PATH_NAME CHECK_SEQUENCE COLLATING_SEQUENCE CONDITION DATA DUPLICATES FIELD INCLUDE KEY ' +
  'NOCHECK_SEQUENCE NODUPLICATES NOSTABLE OMIT PAD PROCESS STABLE WORK_FILES'
).split(' ');

const FAULTS: Record<string, Condition> = {
  COLLATING_SEQUENCE: SORT.SPCIVC,
  CONDITION: SORT.SPCIVX,
  DATA: SORT.SPCIVK,
  FIELD: SORT.SPCIVF,
  INCLUDE: SORT.SPCIVI,
  KEY: SORT.SPCIVK,
  OMIT: SORT.SPCIVI,
  PROCESS: SORT.SPCIVP,
};

const MAXIMUM_SOURCE = 1 << 18;

export function emptySpecification(): Specification {
  const settings = {
    collation: undefined,
    pad: '\0',
    keepsDuplicates: true,
    checksSequence: true,
    workPlace: undefined,
  };
  return { keys: [], data: [], rules: [], ...settings };
}

export function readSpecification(source: string): Specification {
  const reader = new Reader();
  for (const qualifier of parseQualifiers(source)) reader.take(qualifier);
  return reader.specification;
}

function parseQualifiers(source: string): Word[] {
  if (source.length > MAXIMUM_SOURCE) throw SORT.SRTIWA;
  try {
    return parse(source, {}) as Word[];
  } catch (error) {
    // Parentheses without end overflow the stack.
    if (error instanceof RangeError) throw SORT.SRTIWA;
    if (!(error instanceof GrammarError)) throw error;
    throw SORT.SPCIVS.with((error as unknown as { location: { start: { line: number } } }).location.start.line);
  }
}

/** A value in parentheses or without. */
function phrasesOf(value: Term | undefined): Term[][] {
  return value === undefined ? [] : value.kind === 'list' ? value.phrases : [[value]];
}

function isWord(term: Term | undefined, name: string): boolean {
  return term?.kind === 'word' && term.name === name;
}

function splitAt(terms: readonly Term[], name: string): Term[][] {
  const parts: Term[][] = [[]];
  for (const term of terms) {
    if (isWord(term, name)) parts.push([]);
    else parts.at(-1)?.push(term);
  }
  return parts;
}

export function isText(operand: Operand): boolean {
  return typeof operand === 'string' || (typeof operand === 'object' && operand.type === 'CHARACTER');
}

class Reader {
  readonly specification = emptySpecification();
  private readonly fields = new Map<string, Operand>();
  private readonly conditions = new Map<string, Selector>();
  /** What is thrown if the qualifier at hand is wrong. */
  private fault = SORT.SPCIVS;

  take(word: Word): void {
    const { specification } = this;
    const { value, line } = word;
    this.fault = SORT.SPCIVS.with(line);
    const name = this.keyword(word, QUALIFIERS);
    this.fault = (FAULTS[name] ?? SORT.SPCIVS).with(line);
    if (name === 'FIELD') this.field(value);
    else if (name === 'CONDITION') this.condition(value);
    else if (name === 'KEY') specification.keys.push(this.key(value));
    else if (name === 'DATA') specification.data.push(this.data(value));
    else if (name === 'INCLUDE' || name === 'OMIT') this.rule(value, name === 'INCLUDE');
    else if (name === 'COLLATING_SEQUENCE') specification.collation = this.collation(value);
    else if (name === 'PAD') specification.pad = this.pad(value);
    else if (name === 'PROCESS') this.keyword(value, ['RECORD', 'TAG']);
    else if (name === 'WORK_FILES') specification.workPlace = this.place(phrasesOf(value)[0]?.[0]);
    else if (name === 'CDD_PATH_NAME') throw this.fault.because(SORT.NYI);
    else if (name.endsWith('CHECK_SEQUENCE')) specification.checksSequence = !name.startsWith('NO');
    else if (name.endsWith('DUPLICATES')) specification.keepsDuplicates = !name.startsWith('NO');
  }

  private field(value: Term | undefined): void {
    const options = new Map(this.options(value, ['NAME', 'POSITION', 'SIZE', 'DIGITS', 'VALUE', ...TYPE_KEYWORDS]));
    const number = (name: string): number | undefined => {
      const term = options.get(name);
      return term && (term.kind === 'number' ? Number(term.value) : this.fail());
    };
    const size = number('SIZE') ?? number('DIGITS');
    const name = this.name(options.get('NAME'));
    if (options.has('VALUE')) {
      const constant = this.operand(options.get('VALUE'));
      if (size !== undefined && (size < 1 || size > MAXIMUM_LENGTH)) this.fail();
      this.fields.set(name, typeof constant === 'string' ? constant.slice(0, size).padEnd(size ?? 0) : constant);
    } else {
      const field = makeField(number('POSITION'), size, [...options.keys()]);
      this.fields.set(name, typeof field === 'string' ? this.fail() : field);
    }
  }

  private condition(value: Term | undefined): void {
    const options = new Map(this.options(value, ['NAME', 'TEST']));
    const [terms = [], extra] = phrasesOf(options.get('TEST'));
    if (extra) this.fail();
    const selector = splitAt(terms, 'OR').map((row) => splitAt(row, 'AND').map((test) => this.test(test)));
    this.conditions.set(this.name(options.get('NAME')), selector);
  }

  private test([first, word, second, extra]: Term[]): Test {
    const left = this.operand(first);
    const written = this.operand(second);
    // A number may be written in quotes, and a character by its code.
    const right =
      isText(left) === isText(written) ? written : isText(left) ? this.character(second) : this.number(written);
    return extra ? this.fail() : { left, relation: this.keyword(word, RELATIONS), right };
  }

  private rule(value: Term | undefined, includes: boolean): void {
    const rule: Rule = { includes, condition: undefined, keys: [], data: [] };
    for (const [name, term] of this.options(value, includes ? ['CONDITION', 'KEY', 'DATA'] : ['CONDITION'])) {
      if (name === 'CONDITION') rule.condition = this.namedCondition(term);
      else if (name === 'KEY') rule.keys.push(this.key(term));
      else rule.data.push(this.data(term));
    }
    this.specification.rules.push(rule);
  }

  private key(value: Term | undefined): Key {
    const [terms = [], order, extra] = phrasesOf(value);
    if (extra || (order && order.length > 1)) this.fail();
    const isDescending = order !== undefined && this.keyword(order[0], ['ASCENDING', 'DESCENDING']) === 'DESCENDING';
    return { choices: this.choices(terms), isDescending };
  }

  private data(value: Term | undefined): Choices {
    const [terms = [], extra] = phrasesOf(value);
    const choices = this.choices(terms);
    return extra || choices.some((choice) => typeof choice.value === 'bigint') ? this.fail() : choices;
  }

  /** `value`, or `IF condition THEN value ELSE` before more of the same. */
  private choices(terms: readonly Term[]): Choices {
    return splitAt(terms, 'ELSE').map((part, index, parts) => {
      if (index === parts.length - 1) return part.length === 1 ? { value: this.operand(part[0]) } : this.fail();
      const [opening, condition, then, value, extra] = part;
      if (!isWord(opening, 'IF') || !isWord(then, 'THEN') || extra) this.fail();
      return { condition: this.namedCondition(condition), value: this.operand(value) };
    });
  }

  private collation(value: Term | undefined): Collation {
    let collation = Collation.named('ASCII');
    const names = ['SEQUENCE', 'MODIFICATION', 'IGNORE', 'FOLD', 'TIE_BREAK', 'NOTIE_BREAK'];
    for (const [name, term] of this.options(value, names)) {
      if (name === 'SEQUENCE' && term?.kind === 'word') {
        collation = Collation.named(this.keyword(term, ['ASCII', 'EBCDIC', 'MULTINATIONAL']));
      } else if (name === 'SEQUENCE') collation = new Collation(this.units(term));
      else if (name === 'IGNORE') for (const unit of this.units(term)) collation.ignore(unit);
      else if (name === 'MODIFICATION') for (const phrase of phrasesOf(term)) this.modify(collation, phrase);
      else if (name === 'FOLD') collation.fold();
      else collation.breaksTies = name === 'TIE_BREAK';
    }
    return collation;
  }

  private modify(collation: Collation, [unit, relation, other, extra]: Term[]): void {
    if (relation?.kind !== 'sign' || relation.sign === '-' || extra) this.fail();
    if (!collation.place(this.unit(unit), relation.sign, this.unit(other))) this.fail();
  }

  /** Characters, pairs of characters, and ranges such as `"A"-"Z"`. */
  private units(value: Term | undefined): string[] {
    return phrasesOf(value).flatMap(([first, dash, last, extra]) => {
      if (!dash) return [this.unit(first)];
      const low = this.unit(first);
      const high = this.unit(last);
      if (dash.kind !== 'sign' || dash.sign !== '-' || extra || (low + high).length > 2 || low > high) this.fail();
      const start = low.charCodeAt(0);
      return Array.from({ length: high.charCodeAt(0) - start + 1 }, (_, at) => String.fromCharCode(start + at));
    });
  }

  private unit(term: Term | undefined): string {
    const text = term?.kind === 'text' ? term.text : this.character(term);
    return text.length === 1 || text.length === 2 ? text : this.fail();
  }

  private pad(value: Term | undefined): string {
    const pad = this.unit(value);
    if (pad.length > 1) throw SORT.COL_PAD;
    return pad;
  }

  private character(term: Term | undefined): string {
    return term?.kind === 'number' && term.value >= 0 && term.value < 256
      ? String.fromCharCode(Number(term.value))
      : this.fail();
  }

  private number(operand: Operand): bigint {
    return typeof operand === 'string' && /^ *[+-]?\d+ *$/.test(operand) ? BigInt(operand) : this.fail();
  }

  private place(term: Term | undefined): string {
    return term?.kind === 'text' ? term.text : this.name(term).replace(/:?$/, ':');
  }

  private operand(term: Term | undefined): Operand {
    if (term?.kind === 'text') return term.text;
    return term?.kind === 'number' ? term.value : (this.fields.get(this.name(term)) ?? this.fail());
  }

  private namedCondition(term: Term | undefined): Selector {
    return this.conditions.get(this.name(term)) ?? this.fail();
  }

  private options(value: Term | undefined, names: readonly string[]): [string, Term | undefined][] {
    return phrasesOf(value).map(([word, extra]) =>
      word?.kind === 'word' && !extra ? [this.keyword(word, names), word.value] : this.fail(),
    );
  }

  /** A keyword may be cut short. SI means SIZE, as on the command line. */
  private keyword<Name extends string>(term: Term | undefined, names: readonly Name[]): Name {
    const written = term?.kind === 'word' ? term.name.replace(/^SI$/, 'SIZE') : this.fail();
    const [name, other] = names.filter((each) => each.startsWith(written));
    return name && !other ? name : this.fail();
  }

  private name(term: Term | undefined): string {
    return term?.kind === 'word' && !term.value ? term.name : this.fail();
  }

  private fail(): never {
    throw this.fault;
  }
}

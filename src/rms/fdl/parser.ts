/** Makes a definition of FDL text, and finds every faulty statement in it. */

import { CATEGORIES, parseProtection } from '../../files/protection.ts';
import { FDL } from '../../generated/messages/fdl.ts';
import { parse } from '../../generated/rms/fdl/grammar.ts';
import { abbreviated } from '../../system/abbreviation.ts';
import { lowercase, upcase } from '../../system/bytes.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import { formatTime, parseTime } from '../../system/time.ts';
import { type AttributeType, HIGHEST_NUMBER, isNumbered, PRIMARIES, secondariesMatching } from './attributes.ts';
import { Definition, type Section, type Value } from './definition.ts';

interface Word {
  readonly text: string;
  readonly isQuoted?: boolean;
  /** A string that lacks its closing quotation mark. */
  readonly isBroken?: boolean;
  readonly line: number;
  readonly column: number;
}

interface Statement {
  readonly keyword: Word | null;
  readonly words: Word[];
  readonly comment: string | null;
}

export interface Fault {
  readonly condition: Condition;
  readonly statement: number;
  readonly line: number;
  readonly column: number;
}

/** A file that is no FDL at all would otherwise have a fault on every line. */
const MAXIMUM_FAULTS = 20;
const SWITCH_WORDS = ['YES', 'TRUE', 'NO', 'FALSE'];

export function parseFdl(records: readonly string[]): { definition: Definition; faults: Fault[] } {
  const definition = new Definition();
  const faults: Fault[] = [];
  let section: Section | undefined;
  let comments: string[] = [];
  let statement = 0;
  for (const { keyword, words, comment } of parse(`${records.join('\n')}\n`, {}) as Statement[]) {
    if (comment) comments.push(comment);
    if (!keyword) continue;
    statement++;
    let culprit = keyword;
    try {
      const [primary, secondary = ''] = identify(upcase(keyword.text), section?.primary);
      culprit = words[0] ?? keyword;
      if (secondary === '' || !section) section = startSection(definition, primary, words);
      else section.add(secondary, convert(words, PRIMARIES[primary]?.[secondary] as AttributeType));
      if (comments.length > 0) section.comments.set(secondary, comments);
    } catch (thrown) {
      const cause = asCondition(thrown).with(statement);
      const condition = cause.text.endsWith(' ') ? cause.at(upcase(culprit.text.slice(0, 80))) : cause;
      if (faults.push({ condition, statement, line: culprit.line, column: culprit.column }) >= MAXIMUM_FAULTS) break;
    }
    comments = [];
  }
  return { definition, faults };
}

/** A value as it would be written after its attribute. Throws the reason if it is no such value. */
export function parseValue(text: string, type: AttributeType): Value {
  const [statement] = parse(`X ${text}\n`, {}) as Statement[];
  return convert(statement?.words ?? [], type);
}

function identify(word: string, current = ''): [primary: string, secondary?: string] {
  const secondaries = Object.hasOwn(PRIMARIES, word) ? [] : secondariesMatching(current, word);
  const [name, rival] = secondaries.length > 0 ? secondaries : abbreviated(word, Object.keys(PRIMARIES));
  if (name === undefined) throw FDL.UNPRIKW;
  if (rival !== undefined) throw FDL.ABKW;
  return secondaries.length > 0 ? [current, name] : [name];
}

function startSection(definition: Definition, primary: string, words: Word[]): Section {
  if (primary === 'TITLE' || primary === 'IDENT') {
    const text = upcase(words[0]?.text ?? '') === 'FDL_VERSION' ? words.slice(2) : words;
    return Object.assign(definition.section(primary), { text: convert(text, { kind: 'string' }) });
  }
  if (!isNumbered(primary)) {
    if (words.length > 0) throw FDL.SYNTAX;
    return definition.section(primary);
  }
  const number = convert(words, { kind: 'number', minimum: 0, maximum: HIGHEST_NUMBER }) as number;
  if (definition.find(primary, number)) throw FDL.MULPRI;
  if (number > 0 && !primary.startsWith('ANALYSIS') && !definition.find(primary, number - 1)) throw FDL.OUTORDER;
  return definition.section(primary, number);
}

function convert(words: readonly Word[], type: AttributeType): Value {
  const [first] = words;
  const text = words.map((word) => word.text).join(' ');
  if (words.some((word) => word.isBroken) || (first?.isQuoted && words.length > 1)) throw FDL.SYNTAX;
  if (!first && type.kind !== 'string' && type.kind !== 'yes/no') throw FDL.SYNTAX;
  switch (type.kind) {
    case 'string':
    case 'text':
      return text;
    case 'yes/no':
      return !first || SWITCH_WORDS.indexOf(choose(text, SWITCH_WORDS)) < 2;
    case 'keyword':
      return choose(text, type.choices.map(upcase));
    case 'number':
      return number(text, type.minimum, type.maximum);
    case 'char/num':
      return first?.isQuoted && text.length === 1 ? text.charCodeAt(0) : number(text, 0, 255);
    case 'date':
      return date(text);
    case 'uic':
      if (!/^[[<][^\][<>]+[\]>]$/.test(text)) throw FDL.SYNTAX;
      return upcase(text.replaceAll(' ', ''));
    case 'protection':
      return protection(text);
  }
}

function choose(word: string, choices: readonly string[]): string {
  const [choice, rival] = abbreviated(upcase(word), choices);
  if (choice === undefined) throw FDL.UNQUAKW;
  if (rival !== undefined) throw FDL.ABKW;
  return choice;
}

function number(text: string, minimum: number, maximum: number): number {
  if (!/^[+-]?\d+$/.test(text)) throw FDL.UNQUAKW;
  if (Number(text) < minimum || Number(text) > maximum) throw FDL.VALERR;
  return Number(text);
}

function date(text: string): string {
  const time = parseTime(upcase(text));
  if (time === undefined) throw FDL.INVDATIM;
  return formatTime(time);
}

function protection(text: string): string {
  try {
    return protectionValue(parseProtection([text.replace(/^\((.*)\)$/, '$1')]));
  } catch (thrown) {
    asCondition(thrown);
    throw FDL.SYNTAX;
  }
}

/** `(system:RWED, owner:RWED, group:RE, world:)` */
export function protectionValue(codes: readonly (string | undefined)[]): string {
  const parts = CATEGORIES.flatMap((name, at) => (codes[at] === undefined ? [] : `${lowercase(name)}:${codes[at]}`));
  return `(${parts.join(', ')})`;
}

import { TPU } from '../../generated/messages/tpu.ts';
import { hex } from '../../system/bytes.ts';
import { FaoError, fao } from '../../system/fao.ts';
import {
  changeCase,
  characterCount,
  fromMultinational,
  stepCharacters,
  toMultinational,
} from '../../text/characters.ts';
import { lengthOf, linesOf, textOf } from '../buffer/markers.ts';
import { K, KeyName, Keyword } from '../keywords.ts';
import {
  ANYTHING,
  type Builtins,
  builtin,
  choice,
  INTEGER,
  oneOf,
  optional,
  STRING,
  TEXT,
  VARIABLE,
} from '../language/builtin.ts';
import { type Cell, living, MAXIMUM_STRING, typeOf, type Value } from '../values.ts';

const GIVES_STRING = { pure: true, failure: '' };
const PLACEMENT = optional(choice('IN_PLACE', 'NOT_IN_PLACE'));
const DIGITS: Record<number, RegExp> = { 8: /^[-+]?[0-7]+$/, 10: /^[-+]?\d+$/, 16: /^[-+]?[\da-f]+$/i };

export function formatFao(control: string, args: readonly Value[]): string {
  const wrong = args.findIndex((argument) => typeof argument === 'object');
  if (wrong >= 0) throw TPU.INVFAOPARAM.with(wrong + 1);
  try {
    return fao(control, args as (string | number)[]);
  } catch (error) {
    if (error instanceof FaoError) throw TPU.SYSERROR.because(TPU.TEXT.with(`invalid FAO directive: ${error.message}`));
    throw error;
  }
}

/** Changes a string variable, or the text of a range or buffer. */
function rewrite(cell: Cell, inPlace: boolean, change: (text: string) => string): Value {
  const target = TEXT.take(living(cell.value), 1);
  if (typeof target === 'string') {
    const changed = change(target);
    if (inPlace) cell.value = changed;
    return changed;
  }
  if (!inPlace) return linesOf(target).map(change).join('');
  target.buffer.rewrite(target, change);
  return target;
}

const EDITS = ['COLLAPSE', 'COMPRESS', 'TRIM', 'TRIM_LEADING', 'TRIM_TRAILING', 'UPPER', 'LOWER', 'INVERT'] as const;
const EDIT_OPTION = choice(...EDITS, 'ON', 'OFF', 'IN_PLACE', 'NOT_IN_PLACE');

function edit(text: string, options: readonly string[]): string {
  const has = (...names: string[]): boolean => names.some((name) => options.includes(name));
  const casing = (['UPPER', 'LOWER', 'INVERT'] as const).find((name) => has(name));
  const unquoted = (part: string): string => {
    const spaced = has('COLLAPSE', 'COMPRESS') ? part.replace(/[ \t]+/g, has('COLLAPSE') ? '' : ' ') : part;
    return casing ? changeCase(spaced, casing) : spaced;
  };
  let edited = has('OFF')
    ? unquoted(text)
    : text.replace(/("[^"]*"?|'[^']*'?)|[^"']+/g, (part, quoted) => quoted ?? unquoted(part));
  if (has('TRIM', 'TRIM_LEADING')) edited = edited.replace(/^[ \t]+/, '');
  return has('TRIM', 'TRIM_TRAILING') ? edited.replace(/(?<![ \t])[ \t]+$/, '') : edited;
}

function limited(text: string): string {
  if (text.length > MAXIMUM_STRING) throw TPU.STRTOOLARGE;
  return text;
}

function integerText(value: number, radix: number): string {
  if (!DIGITS[radix]) throw TPU.BADVALUE.with(radix);
  if (radix === 10) return String(value);
  return radix === 16 ? hex(value) : (value >>> 0).toString(8).padStart(11, '0');
}

export const STRING_BUILTINS: Builtins = {
  ASCII: builtin(
    [oneOf('INTEGER', 'STRING', 'KEYWORD')],
    (_, value) => {
      if (value instanceof Keyword) return (value instanceof KeyName && value.character) || '\0';
      if (typeof value === 'number') {
        if (value < 0 || value > 0x10ffff) throw TPU.BADVALUE.with(value);
        return fromMultinational(String.fromCodePoint(value));
      }
      if (value === '') throw TPU.NULLSTRING;
      return (toMultinational(value.charAt(0)) ?? value).codePointAt(0);
    },
    GIVES_STRING,
  ),

  STR: builtin(
    [oneOf('INTEGER', 'STRING', 'KEYWORD', 'RANGE', 'BUFFER'), optional(ANYTHING), optional(ANYTHING)],
    (_, value, second, margins) => {
      if (typeof value === 'number') return integerText(value, INTEGER.take(second ?? 10, 2));
      if (typeof value === 'string') return value;
      if (value instanceof Keyword) return value.name;
      const lineBreak = second instanceof Keyword ? '' : STRING.take(second ?? '', 2);
      const withMargins = [second, margins].some((flag) => flag === K.ON || flag === 1);
      const indent = (index: number): number =>
        withMargins && (index > 0 || value.from.offset === 0)
          ? value.buffer.record(value.from.line + index).leftMargin - 1
          : 0;
      return limited(
        linesOf(value)
          .map((line, index) => ' '.repeat(indent(index)) + line)
          .join(lineBreak),
      );
    },
    { pure: true },
  ),

  INT: builtin(
    [oneOf('INTEGER', 'STRING', 'KEYWORD'), optional(INTEGER)],
    (_, value, radix = 10) => {
      if (typeof value !== 'string') return typeof value === 'number' ? value : value.number;
      if (!DIGITS[radix]) throw TPU.BADVALUE.with(radix);
      if (value === '') throw TPU.NULLSTRING;
      const number = Number.parseInt(value, radix);
      if (!DIGITS[radix].test(value) || Math.abs(number) > 0xffffffff) throw TPU.INVNUMSTR;
      return number | 0;
    },
    { pure: true },
  ),

  LENGTH: builtin([TEXT], (_, text) => lengthOf(text), { pure: true }),

  INDEX: builtin(
    [TEXT, STRING],
    (_, source, part) => {
      const text = textOf(source);
      const index = part === '' ? -1 : text.indexOf(part);
      return index < 0 ? 0 : characterCount(text.slice(0, index)) + 1;
    },
    { pure: true },
  ),

  SUBSTR: builtin(
    [TEXT, INTEGER, optional(INTEGER)],
    (_, source, first, count) => {
      const text = textOf(source);
      if (first < 1 || (count ?? 1) < 1) return '';
      const start = stepCharacters(text, 0, first - 1);
      return text.slice(start, count === undefined ? undefined : stepCharacters(text, start, count));
    },
    GIVES_STRING,
  ),

  FAO: builtin([STRING], (_, control, args) => formatFao(control, args), { ...GIVES_STRING, rest: true }),

  CHANGE_CASE: builtin([VARIABLE, choice('UPPER', 'LOWER', 'INVERT'), PLACEMENT], (_, cell, how, placement) =>
    rewrite(cell, placement !== 'NOT_IN_PLACE', (text) => changeCase(text, how)),
  ),

  EDIT: builtin(
    [VARIABLE],
    (_, cell, rest) => {
      if (rest.length === 0) throw TPU.TOOFEW;
      const options = rest.map((option, index) =>
        typeOf(option) === 'INTEGER' ? (option ? 'ON' : 'OFF') : EDIT_OPTION.take(option, index + 2),
      );
      return rewrite(cell, !options.includes('NOT_IN_PLACE'), (text) => edit(text, options));
    },
    { rest: true },
  ),

  TRANSLATE: builtin([VARIABLE, STRING, STRING, PLACEMENT], (_, cell, translations, originals, placement) => {
    const replacements = [...translations];
    // The first mention of a character counts, and one without a translation becomes a blank.
    const table = new Map(
      [...originals].map((character, index) => [character, replacements[index] ?? ' '] as const).reverse(),
    );
    return rewrite(cell, placement !== 'NOT_IN_PLACE', (text) =>
      text.replace(/./gsu, (character) => table.get(character) ?? character),
    );
  }),
};

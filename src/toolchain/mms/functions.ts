/** The functions of MMS and MMK, such as $(PATSUBST *.C,*.OBJ,$(SOURCES)). */
import type { SpecFields } from '../../files/names/file-system.ts';
import { MMS } from '../../generated/messages/mms.ts';
import { upcase } from '../../system/bytes.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { attempt } from '../../utility/whole-files.ts';
import type { Macros } from './macros.ts';
import type { Text } from './syntax.ts';

interface BuiltIn {
  /** The fewest arguments. */
  readonly count: number;
  call(macros: Macros, parameters: readonly Text[]): string;
}

export function wordsOf(text: string): string[] {
  return text.split(/[ \t]+/).filter((word) => word !== '');
}

function literally(text: string): string {
  return text.replace(/[^\w]/g, '\\$&');
}

export function replaceAnywhere(text: string, from: string, to: string): string {
  return from === '' ? text : text.replace(new RegExp(literally(from), 'gi'), () => to);
}

/** A function of its arguments' values. The last of them takes any further commas. A list is joined with blanks. */
function plain(count: number, work: (values: string[], macros: Macros) => string | string[]): BuiltIn {
  const call: BuiltIn['call'] = (macros, parameters) => {
    const values = parameters.map((parameter) => macros.join(parameter));
    return [work([...values.slice(0, count - 1), values.slice(count - 1).join(',')], macros)].flat().join(' ');
  };
  return { count, call };
}

function fields(...wanted: (keyof SpecFields)[]): BuiltIn {
  return plain(1, ([text = ''], { process: { files } }) =>
    wordsOf(text).flatMap((word) => {
      const name = attempt(() => files.parse(word));
      return name ? wanted.map((field) => files.field(name.spec, field)).join('') : [];
    }),
  );
}

function filter(keepsMatches: boolean): BuiltIn {
  return plain(2, ([patterns = '', text = '']) => {
    const wanted = wordsOf(upcase(patterns));
    return wordsOf(text).filter((word) => wanted.some((each) => matchesWildcard(upcase(word), each)) === keepsMatches);
  });
}

/** Each wildcard of `to` stands for what the same one of `pattern` matched. */
function substitutePattern(word: string, pattern: string, to: string): string {
  if (!matchesWildcard(upcase(word), upcase(pattern))) return word;
  const expression = literally(pattern).replaceAll('\\*', '(.*)').replaceAll('\\%', '(.)');
  const matched = new RegExp(`^${expression}$`, 'i').exec(word)?.slice(1) ?? [];
  return to.replace(/[*%]/g, (wildcard) => matched.shift() ?? wildcard);
}

function position(text: string): number {
  if (!/^\s*\d+\s*$/.test(text)) throw MMS.BADPARAM.with(text);
  return Number(text);
}

function firstWhere(isFinal: (value: string) => boolean): BuiltIn {
  const call: BuiltIn['call'] = (macros, parameters) => {
    let value = '';
    for (const parameter of parameters) {
      value = macros.join(parameter).trim();
      if (isFinal(value)) break;
    }
    return value;
  };
  return { count: 1, call };
}

export const FUNCTIONS: Record<string, BuiltIn> = {
  ADDPREFIX: plain(2, ([prefix = '', text = '']) => wordsOf(text).map((word) => prefix + word)),
  ADDSUFFIX: plain(2, ([suffix = '', text = '']) => wordsOf(text).map((word) => word + suffix)),
  AND: firstWhere((value) => value === ''),
  BASENAME: fields('node', 'device', 'directory', 'name'),
  CALL: {
    count: 1,
    call(macros, parameters) {
      const values = parameters.map((parameter, index): [string, string] => [`${index}`, macros.join(parameter)]);
      return macros.with(values, () => macros.valueOf(macros.valueOf('0').trim()));
    },
  },
  COLLAPSE: plain(1, ([text = '']) => wordsOf(text).join('')),
  DIR: fields('node', 'device', 'directory'),
  DIRECTORY: fields('directory'),
  ERROR: plain(1, ([text = '']) => {
    throw MMS.ERROR.with(text);
  }),
  FILENAME: fields('name'),
  FILETYPE: fields('type'),
  FILEVERSION: plain(1, ([text = ''], { process }) =>
    wordsOf(text).map((word) => `;${attempt(() => process.files.parse(word).first())?.version ?? ''}`),
  ),
  FILTER: filter(true),
  'FILTER-OUT': filter(false),
  FINDSTRING: plain(2, ([wanted = '', text = '']) => (upcase(text).includes(upcase(wanted)) ? wanted : '')),
  FIRSTWORD: plain(1, ([text = '']) => wordsOf(text).slice(0, 1)),
  FOREACH: {
    count: 3,
    call(macros, [name = [], list = [], ...body]) {
      const variable = upcase(macros.join(name).trim());
      const expandBody = (): string => body.map((part) => macros.join(part)).join(',');
      return wordsOf(macros.join(list))
        .map((word) => macros.with([[variable, word]], expandBody))
        .join(' ');
    },
  },
  IF: {
    count: 2,
    call: (macros, [condition = [], ifTrue = [], ifFalse = []]) =>
      macros.join(macros.join(condition).trim() === '' ? ifFalse : ifTrue),
  },
  INFO: plain(1, ([text = ''], { process }) => {
    process.signal(MMS.INFO.with(text));
    return '';
  }),
  JOIN: plain(2, ([first = '', second = '']) => {
    const [left, right] = [wordsOf(first), wordsOf(second)];
    return (left.length > right.length ? left : right).map((_, index) => (left[index] ?? '') + (right[index] ?? ''));
  }),
  LASTWORD: plain(1, ([text = '']) => wordsOf(text).slice(-1)),
  NOTDIR: fields('name', 'type'),
  OR: firstWhere((value) => value !== ''),
  ORIGIN: plain(1, ([name = ''], macros) => macros.find(name.trim())?.origin ?? 'UNDEFINED'),
  PATSUBST: plain(3, ([pattern = '', to = '', text = '']) =>
    wordsOf(text).map((word) => substitutePattern(word, pattern.trim(), to.trim())),
  ),
  SORT: plain(1, ([text = '']) => [...new Set(wordsOf(text))].sort()),
  STRIP: plain(1, ([text = '']) => wordsOf(text)),
  SUBST: plain(3, ([from = '', to = '', text = '']) => replaceAnywhere(text, from, to)),
  WARN: plain(1, ([text = ''], { process }) => {
    process.signal(MMS.WARN.with(text));
    return '';
  }),
  WILDCARD: plain(1, ([text = ''], { process }) =>
    wordsOf(text)
      .flatMap((word) => attempt(() => [...process.files.parse(word).search()]) ?? [])
      .map((entry) => entry.fileName.replace(/;\d+$/, '')),
  ),
  WORD: plain(2, ([number = '', text = '']) => wordsOf(text)[position(number) - 1] ?? ''),
  WORDLIST: plain(3, ([start = '', end = '', text = '']) => wordsOf(text).slice(position(start) - 1, position(end))),
  WORDS: plain(1, ([text = '']) => `${wordsOf(text).length}`),
};

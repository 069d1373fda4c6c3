/** The .BRN file of RUNOFF/INTERMEDIATE, and the sources that /CONTENTS and /INDEX make of it. docs/formats.md has its form. */
import * as v from 'valibot';
import { upcase } from '../../system/bytes.ts';
import { parseStored, wholeNumber } from '../../system/stored-json.ts';

const SIGNATURE = 'dcl runoff intermediate, format 1';
const WIDTH = 70;

const ENTRY = v.variant('kind', [
  v.object({
    kind: v.literal('header'),
    level: wholeNumber(),
    number: v.string(),
    title: v.string(),
    page: v.string(),
  }),
  v.object({ kind: v.literal('index'), terms: v.array(v.string()), page: v.string() }),
  v.object({ kind: v.literal('source'), text: v.string() }),
]);

export type Entry = v.InferOutput<typeof ENTRY>;

export function encodeEntries(entries: readonly Entry[]): string[] {
  return [SIGNATURE, ...entries.map((entry) => JSON.stringify(entry))];
}

/** Undefined if the records are not such a file. */
export function decodeEntries([first, ...records]: readonly string[]): Entry[] | undefined {
  const entries = records.flatMap((record) => parseStored(ENTRY, record) ?? []);
  return first === SIGNATURE && entries.length === records.length ? entries : undefined;
}

/** A line that is printed as it stands, whichever characters are flags. */
function literal(line: string): string[] {
  return ['.LITERAL', line, '.END LITERAL'];
}

function framed(title: string, body: readonly string[]): string[] {
  return ['.SAVE', '.LEFT MARGIN 0', `.RIGHT MARGIN ${WIDTH}`, `.CENTER;${title}`, '.BLANK 2', ...body, '.RESTORE'];
}

export interface ContentsOptions {
  readonly deepest: number;
  readonly showsNumbers: boolean;
  /** Headers down to this level have their pages. */
  readonly pagedLevel: number;
}

export function contentsSource(entries: readonly Entry[], options: ContentsOptions): string[] {
  const body = entries.flatMap((entry) => {
    if (entry.kind === 'source') return ['.INDENT 8', entry.text, '.BREAK'];
    if (entry.kind !== 'header' || entry.level > options.deepest) return [];
    const { level, number, title, page } = entry;
    if (level === 0) return ['.BLANK 2', ...literal(`${number.padEnd(15)} ${title}`), '.BLANK'];
    let line = `${' '.repeat(8)}${(options.showsNumbers ? number : '').padEnd(7 + 2 * Math.max(0, level - 2))} ${title} `;
    if (level > options.pagedLevel) return literal(line);
    while (line.length < WIDTH - page.length - 1) line += line.length % 2 === 1 ? '.' : ' ';
    return literal(`${line} ${page}`);
  });
  return framed('CONTENTS', body);
}

export function indexSource(entries: readonly Entry[]): string[] {
  const pages = new Map<string, { terms: string[]; pages: Set<string> }>();
  for (const entry of entries) {
    if (entry.kind !== 'index') continue;
    for (let depth = 1; depth <= entry.terms.length; depth++) {
      const terms = entry.terms.slice(0, depth);
      const key = upcase(terms.join('\0'));
      const known = pages.get(key) ?? { terms, pages: new Set() };
      if (depth === entry.terms.length && entry.page !== '') known.pages.add(entry.page);
      pages.set(key, known);
    }
  }
  const sorted = [...pages].sort(([a], [b]) => (a < b ? -1 : 1));
  const body = sorted.flatMap(([key, { terms, pages }], index) => [
    ...(index > 0 && sorted[index - 1]?.[0].charAt(0) !== key.charAt(0) ? ['.BLANK'] : []),
    ...literal('  '.repeat(terms.length - 1) + [terms.at(-1), ...pages].join(', ')),
  ]);
  return ['.PAGE', ...framed('INDEX', body)];
}

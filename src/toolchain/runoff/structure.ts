/** The commands for a document's parts: chapters, headers, lists, notes and index entries. */
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { upcase } from '../../system/bytes.ts';
import type { Commands } from './commands.ts';
import type { Document, List } from './document.ts';
import { type Cell, plainCells, textOf } from './flags.ts';
import { displayNumber } from './numbers.ts';
import { blanks } from './pages.ts';
import type { Parameters } from './parameters.ts';

const DEEPEST_LEVEL = 6;
const CHAPTER_DROP = 12;

/** A title that begins with the uppercase flag twice keeps its case. */
function titleOf({ flags }: Document, text: string, change: 'all' | 'initials' | 'none'): Cell[] {
  const keepsCase = text.startsWith((flags.recognized.get('UPPERCASE') ?? '^').repeat(2));
  return flags.cellsOf(text).map((cell, index, cells) => {
    const isInitial = index === 0 || cells[index - 1]?.kind === 'gap';
    const isRaised = !keepsCase && (change === 'all' || (change === 'initials' && isInitial));
    return isRaised ? { ...cell, character: upcase(cell.character) } : cell;
  });
}

function beginChapter(document: Document, word: string, label: string, text: string): void {
  const { pages, filler, sections } = document;
  const title = titleOf(document, text, 'all');
  filler.break();
  pages.end();
  Object.assign(document.settings, { left: 0, right: pages.width, spacing: 1 });
  document.resumeFilling();
  Object.assign(sections, { label, numbers: [], level: 1 });
  Object.assign(pages, { title: [], subtitle: [], prefix: `${label}-`, number: 1, isFirst: true });
  pages.begin();
  pages.skip(CHAPTER_DROP - (pages.hasSubtitles ? 4 : 3));
  filler.center(plainCells(`${word} ${label}`));
  pages.skip(1);
  filler.center(title);
  pages.skip(3);
  pages.title = title;
  document.isAfterHeader = true;
  document.contents(0, `${word} ${label}`, textOf(title));
}

function header(document: Document, parameters: Parameters): void {
  const { sections, headers, filler, pages } = document;
  const level = Math.min(DEEPEST_LEVEL, Math.max(1, parameters.number(sections.level) ?? sections.level));
  const change = level <= headers.upper ? 'all' : level <= headers.capital ? 'initials' : 'none';
  const title = titleOf(document, parameters.text(), change);
  sections.level = level;
  sections.numbers = Array.from({ length: level }, (_, at) => (sections.numbers[at] ?? 0) + (at === level - 1 ? 1 : 0));
  const parts = sections.numbers.map((number, at) => displayNumber(number, sections.styles[at]));
  const number = level >= headers.unnumbered ? '' : [sections.label || [], parts].flat().join('.');
  const lead = number === '' ? [] : [...plainCells(number), ...blanks(headers.gap)];
  document.skip(document.isAfterHeader ? 0 : headers.before);
  document.resumeFilling();
  document.test(headers.test);
  if (level <= sections.subtitleLevel) pages.subtitle = title;
  pages.begin();
  document.contents(level, number, textOf(title));
  if (level >= headers.centered && level < headers.runIn) filler.center([...lead, ...title]);
  else {
    filler.lead(lead, document.settings.left);
    filler.add(title);
  }
  if (level >= headers.runIn) filler.add(plainCells('-'));
  else {
    document.skip(headers.after);
    document.isAfterHeader = true;
  }
}

function currentList({ blocks }: Document): List {
  const list = blocks.findLast((block) => block.list)?.list;
  if (!list) throw RUNOFF.NOTOPEN.with('LIST');
  return list;
}

function indexEntry(hasPage: boolean): Commands[string] {
  return (document, parameters) => {
    const mark = document.flags.recognized.get('SUBINDEX');
    const text = parameters.text();
    document.index(mark ? text.split(mark) : [text], hasPage);
  };
}

/** The number that the next chapter or appendix is to have, less one. It may be given as letters. */
function numberBefore(parameters: Parameters, current: number): number {
  const letters = [...(parameters.word() ?? '')].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return (Math.min(letters, 999) || (parameters.number(current) ?? current + 1)) - 1;
}

export const STRUCTURE_COMMANDS: Commands = {
  'CHAPTER,CH': (document, parameters) => {
    const { sections } = document;
    beginChapter(document, 'CHAPTER', displayNumber(++sections.chapter, sections.chapterStyle), parameters.text());
  },
  'APPENDIX,AX': (document, parameters) => {
    const { sections } = document;
    beginChapter(document, 'APPENDIX', displayNumber(++sections.appendix, sections.appendixStyle), parameters.text());
  },
  'NUMBER CHAPTER,NMCH': ({ sections }, parameters) => {
    sections.chapter = numberBefore(parameters, sections.chapter);
  },
  'NUMBER APPENDIX,NMAX': ({ sections }, parameters) => {
    sections.appendix = numberBefore(parameters, sections.appendix);
  },
  'DISPLAY CHAPTER,DCH': ({ sections }, parameters) => {
    sections.chapterStyle = parameters.word() ?? 'D';
  },
  'DISPLAY APPENDIX,DAX': ({ sections }, parameters) => {
    sections.appendixStyle = parameters.word() ?? 'LU';
  },
  'HEADER LEVEL,HL': header,
  'SET LEVEL,SL': ({ sections }, parameters) => {
    sections.level = parameters.number(sections.level) ?? sections.level;
  },
  'NUMBER LEVEL,NMLV': ({ sections }, parameters) => {
    const given = Array.from({ length: DEEPEST_LEVEL }, (_, at) => parameters.number(sections.numbers[at]));
    const last = given.findLastIndex((number) => number !== undefined);
    sections.numbers = given
      .slice(0, last + 1)
      .map((number, at) => (number ?? sections.numbers[at] ?? 0) - (at === last ? 1 : 0));
  },
  'DISPLAY LEVELS,DHL': ({ sections }, parameters) => {
    sections.styles = Array.from({ length: DEEPEST_LEVEL }, (_, at) => parameters.word() ?? sections.styles[at] ?? 'D');
  },
  'STYLE HEADERS,STHL': ({ headers }, parameters) => {
    for (const name of Object.keys(headers) as (keyof typeof headers)[])
      headers[name] = parameters.number() ?? headers[name];
  },
  'AUTOSUBTITLE,AST': ({ sections }, parameters) => {
    sections.subtitleLevel = parameters.number(sections.subtitleLevel) ?? 1;
  },
  'NO AUTOSUBTITLE,NAST': ({ sections }) => {
    sections.subtitleLevel = 0;
  },
  'LIST,LS': (document, parameters) => {
    const spacing = parameters.number() ?? document.paragraph.skip;
    const display = { before: '', style: 'D', after: '.' };
    document.open('LIST', { spacing, bullet: parameters.quoted(), count: 0, display });
    document.settings.left += document.settings.left === 0 ? 9 : 4;
  },
  'LIST ELEMENT,LE': (document) => {
    const list = currentList(document);
    const { before, style, after } = list.display;
    document.separate(list.spacing);
    document.test(document.paragraph.test + 2);
    const mark = `${list.bullet ?? before + displayNumber(list.count + 1, style) + after}  `;
    list.count++;
    document.filler.lead(plainCells(mark), document.settings.left - mark.length);
  },
  'END LIST,ELS': (document, parameters) => {
    document.close('LIST');
    document.separate(parameters.number() ?? document.paragraph.skip);
  },
  'NUMBER LIST,NMLS': (document, parameters) => {
    const list = currentList(document);
    list.count = numberBefore(parameters, list.count);
  },
  'DISPLAY ELEMENTS,DLE': (document, parameters) => {
    const before = parameters.quoted() ?? '';
    parameters.take(/^\s*,/);
    currentList(document).display = { before, style: parameters.word() ?? 'D', after: parameters.quoted() ?? '.' };
  },
  'NOTE,NT': (document, parameters) => {
    document.open('NOTE');
    document.separate(2);
    document.test(document.paragraph.test + 4);
    const { settings } = document;
    const inset = settings.left === 0 ? 15 : 8;
    if (settings.right - settings.left > 2 * inset)
      Object.assign(settings, { left: settings.left + inset, right: settings.right - inset });
    document.resumeFilling();
    document.filler.center(document.flags.cellsOf(parameters.text() || 'NOTE'));
    document.skip(1);
  },
  'END NOTE,EN': (document, parameters) => {
    document.close('NOTE');
    document.skip(parameters.number() ?? 2);
  },
  'FOOTNOTE,FN': (document, parameters) => {
    parameters.number();
    document.open('FOOTNOTE');
    document.pages.diversion = document.pages.footnotes;
  },
  'END FOOTNOTE,EFN': (document) => {
    document.close('FOOTNOTE');
    document.pages.diversion = undefined;
  },
  'INDEX,X,SUBINDEX,IX': indexEntry(true),
  'ENTRY,Y': indexEntry(false),
  'SEND TOC,STC': ({ entries }, parameters) => {
    parameters.take(/^\s*\d+\s*,/);
    entries.push({ kind: 'source', text: parameters.text() });
  },
};

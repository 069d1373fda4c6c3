/** The state of a document that is being formatted. */
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { Filler, type Settings } from './filler.ts';
import { type Cell, Flags, textOf } from './flags.ts';
import type { Entry } from './intermediate.ts';
import { Pages, type Printing } from './pages.ts';

export interface List {
  readonly spacing: number;
  readonly bullet: string | undefined;
  count: number;
  display: { before: string; style: string; after: string };
}

/** Something that an .END command closes. */
export interface Block {
  readonly kind: 'LIST' | 'NOTE' | 'FOOTNOTE';
  readonly outer: Settings;
  readonly list?: List;
}

export class Document {
  readonly flags = new Flags();
  readonly pages: Pages;
  readonly filler: Filler;
  /** For the contents and the index. */
  readonly entries: Entry[] = [];
  readonly blocks: Block[] = [];
  readonly saved: (() => void)[] = [];
  readonly paragraph = { indent: 5, skip: 1, test: 2 };
  /** Which lines begin a paragraph: .AUTOPARAGRAPH's indented ones, or .AUTOTABLE's others. */
  automatic: 'INDENTED' | 'FLUSH' | undefined;
  keepsBlankLines = false;
  /** Whether headers and the like turn justifying on again. */
  autojustifies = true;
  /** The last choice of .JUSTIFY or .NO JUSTIFY, which .FILL goes back to. */
  wantsJustifying = true;
  isLiteral = false;
  /** Set by a command that takes the next line as its text. */
  takeLine: ((cells: Cell[]) => void) | undefined;
  /** Set by .REQUIRE, for the reader. */
  required: string | undefined;
  /** A header has left the blank line that a paragraph would. */
  isAfterHeader = false;
  readonly sections = {
    chapter: 0,
    appendix: 0,
    chapterStyle: 'D',
    appendixStyle: 'LU',
    /** The number of this chapter or appendix, as it is shown. */
    label: '',
    level: 1,
    numbers: [] as number[],
    styles: [] as string[],
    /** Headers down to this level become the subtitle. */
    subtitleLevel: 1,
  };
  /** In the order of .STYLE HEADERS. */
  readonly headers = {
    runIn: 3,
    upper: 1,
    capital: 6,
    unnumbered: 7,
    centered: 7,
    before: 3,
    after: 1,
    test: 7,
    gap: 2,
  };

  constructor(printing: Printing) {
    this.pages = new Pages(printing);
    this.filler = new Filler(this.pages);
    this.flags.onIndex = (word) => this.index([word], true);
  }

  get settings(): Settings {
    return this.filler.settings;
  }

  skip(count: number): void {
    this.filler.break();
    if (count > 0) this.pages.skip(count);
    this.isAfterHeader = false;
  }

  /** Blank lines that are there already count towards these. */
  separate(count: number): void {
    this.filler.break();
    const present = this.pages.lines.length - 1 - this.pages.lines.findLastIndex((line) => line !== '');
    this.skip(count - present);
  }

  test(count: number): void {
    this.filler.break();
    this.pages.test(count);
  }

  beginParagraph(): void {
    const { indent, skip, test } = this.paragraph;
    this.skip(this.isAfterHeader ? 0 : skip * this.settings.spacing);
    this.test((test + 2) * this.settings.spacing);
    this.filler.indent = indent;
  }

  resumeFilling(): void {
    this.settings.fills = true;
    this.settings.justifies = this.autojustifies || this.wantsJustifying;
  }

  open(kind: Block['kind'], list?: List): void {
    this.filler.break();
    this.blocks.push({ kind, outer: { ...this.settings }, ...(list && { list }) });
  }

  close(kind: Block['kind']): Block {
    const block = this.blocks.at(-1);
    if (block?.kind !== kind) throw RUNOFF.NOTOPEN.with(kind);
    this.filler.break();
    this.blocks.pop();
    this.filler.settings = block.outer;
    return block;
  }

  index(terms: readonly string[], hasPage: boolean): void {
    if (this.flags.disabled.has('INDEXING')) return;
    const plain = terms.map((term) => textOf(this.flags.cellsOf(term)).trim());
    this.entries.push({ kind: 'index', terms: plain, page: hasPage ? this.pages.label : '' });
  }

  contents(level: number, number: string, title: string): void {
    if (!this.flags.disabled.has('TOC'))
      this.entries.push({ kind: 'header', level, number, title, page: this.pages.label });
  }
}

/** Puts finished lines on pages, under their running heads. */
import { type Cell, plainCells } from './flags.ts';
import { displayNumber } from './numbers.ts';

export interface Printing {
  /** /RIGHT and /DOWN. */
  readonly shift: number;
  readonly drop: number;
  readonly underline: string;
  /** Overprints each character after a backspace, rather than the whole line after a carriage return. */
  readonly backspaces: boolean;
}

export function blanks(count: number): Cell[] {
  return plainCells(' '.repeat(Math.max(0, count)));
}

export class Pages {
  readonly lines: string[] = [];
  length = 58;
  width = 70;
  isPaging = true;
  hasHeaders = true;
  isNumbered = true;
  hasFirstTitle = false;
  hasSubtitles = false;
  title: Cell[] = [];
  subtitle: Cell[] = [];
  /** .DATE's text. */
  date = '';
  word = 'Page';
  layout = 0;
  /** The lines that a layout keeps for the page number at the foot. */
  foot = 0;
  number = 1;
  nextNumber: number | undefined;
  numberStyle = 'D';
  /** The chapter's number and a hyphen. */
  prefix = '';
  /** A first page has no running head. */
  isFirst = true;
  /** While it is set, lines go there to wait for the foot of the page. */
  diversion: string[] | undefined;
  readonly footnotes: string[] = [];
  /** The lines on this page; undefined until something is put on it. */
  private used: number | undefined;
  private count = 0;

  constructor(private readonly printing: Printing) {}

  get label(): string {
    return this.prefix + displayNumber(this.number, this.numberStyle);
  }

  get isAtTop(): boolean {
    return this.used === undefined;
  }

  private get room(): number {
    return this.isPaging
      ? this.length - this.foot - this.footnotes.length - (this.used ?? 0)
      : Number.POSITIVE_INFINITY;
  }

  put(cells: readonly Cell[]): void {
    if (!this.diversion) this.begin();
    this.write(cells);
  }

  /** Blank lines are not carried over to the top of a page. */
  skip(count: number): void {
    if (this.isAtTop && !this.diversion) return;
    if (count >= this.room && !this.diversion) this.end();
    else for (let left = count; left > 0; left--) this.write([]);
  }

  /** Ends the page unless it has room for so many lines. */
  test(count: number): void {
    if (this.room < count && !this.diversion) this.end();
  }

  /** Makes sure of a page with room for a line. */
  begin(): void {
    this.test(1);
    if (!this.isAtTop) return;
    if (this.count++ > 0) this.lines.push('\f');
    this.used = 0;
    if (!this.isPaging) return;
    for (let left = this.printing.drop; left > 0; left--) this.lines.push('');
    const isShown = !this.isFirst || this.hasFirstTitle;
    this.isFirst = false;
    if (this.hasHeaders) for (const line of this.heading()) this.write(isShown ? line : []);
  }

  end(): void {
    if (this.isAtTop) return;
    const isNumberBelow = this.isPaging && this.layout > 0 && this.isNumbered;
    if (this.isPaging && (isNumberBelow || this.footnotes.length > 0)) while (this.room > 0) this.write([]);
    this.lines.push(...this.footnotes.splice(0));
    if (isNumberBelow) {
      for (let left = this.foot; left > 1; left--) this.write([]);
      this.write(this.centered(plainCells(this.layout === 3 ? `- ${this.count} -` : this.label)));
    }
    this.used = undefined;
    this.number = this.nextNumber ?? this.number + 1;
    this.nextNumber = undefined;
  }

  private heading(): Cell[][] {
    const place = (left: Cell[], right: string): Cell[] => {
      if (this.layout === 1) return this.centered(left);
      if (this.layout === 2) return this.number % 2 === 0 ? left : [...blanks(this.width - left.length), ...left];
      return [...left, ...blanks(this.width - left.length - right.length), ...plainCells(right)];
    };
    const top = place(this.title, this.isNumbered ? `${this.word} ${this.label}` : '');
    return this.hasSubtitles ? [top, place(this.subtitle, this.date), [], []] : [top, [], []];
  }

  private centered(cells: Cell[]): Cell[] {
    return [...blanks(Math.floor((this.width - cells.length) / 2)), ...cells];
  }

  private write(cells: readonly Cell[]): void {
    (this.diversion ?? this.lines).push(this.printed(cells));
    if (!this.diversion) this.used = (this.used ?? 0) + 1;
  }

  private printed(cells: readonly Cell[]): string {
    const { shift, underline, backspaces } = this.printing;
    const strikes = [
      (cell: Cell) => (cell.isBold ? cell.character : undefined),
      (cell: Cell) => (cell.isUnderlined ? underline : undefined),
      (cell: Cell) => cell.overstrike,
    ];
    const pass = (strike: (cell: Cell) => string | undefined): string =>
      (' '.repeat(shift) + cells.map((cell) => strike(cell) ?? ' ').join('')).replace(/(?<! ) +$/, '');
    if (backspaces)
      return pass((cell) => [...strikes.flatMap((strike) => strike(cell) ?? []), cell.character].join('\b'));
    const overprints = strikes.filter((strike) => cells.some(strike)).map(pass);
    return [...overprints, pass((cell) => cell.character)].join('\r');
  }
}

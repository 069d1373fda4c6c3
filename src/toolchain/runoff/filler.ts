/** Fills and justifies lines between the margins. */
import type { Cell } from './flags.ts';
import { blanks, type Pages } from './pages.ts';

const TAB_WIDTH = 8;
const GAP: Cell = { character: ' ', kind: 'gap' };
const BLANK: Cell = { character: ' ' };

/** What .SAVE keeps, and what a list, a note or a footnote puts back at its end. */
export interface Settings {
  left: number;
  right: number;
  fills: boolean;
  justifies: boolean;
  spacing: number;
  /** Whether a sentence is followed by two blanks. */
  hasPeriods: boolean;
  tabStops: readonly number[] | undefined;
}

export class Filler {
  settings: Settings = {
    left: 0,
    right: 70,
    fills: true,
    justifies: true,
    spacing: 1,
    hasPeriods: true,
    tabStops: undefined,
  };
  /** For the next line only. */
  indent = 0;
  /** From the page's left edge; undefined until the line is begun. */
  private line: Cell[] | undefined;
  private pending: Cell[] = [];
  /** Lines take their extra blanks at the right and at the left in turn. */
  private padsLeft = false;
  private hasWords = false;

  constructor(private readonly pages: Pages) {}

  /** One line of input. */
  add(cells: readonly Cell[]): void {
    if (!this.settings.fills) {
      this.addWhole(cells);
      return;
    }
    let word: Cell[] = [];
    for (const cell of [...cells, GAP]) {
      if (cell.kind !== 'gap' && cell.kind !== 'tab') {
        word.push(cell);
        continue;
      }
      if (word.length > 0) this.addWord(word);
      word = [];
      if (cell.kind === 'tab') this.tab();
    }
  }

  /** A line as it stands. */
  addWhole(cells: readonly Cell[]): void {
    for (const cell of cells) {
      if (cell.kind === 'tab') this.tab();
      else if (cell.character !== '') this.begun().push(cell);
    }
    this.begun();
    this.break();
  }

  /** Begins a line with something that justifying leaves alone, such as the number of a list's element. */
  lead(cells: readonly Cell[], column: number): void {
    this.line = [...blanks(column), ...cells];
    this.indent = 0;
  }

  /** .NO SPACE: the next word joins the last. */
  join(): void {
    this.pending = [];
  }

  break(): void {
    if (this.line) this.putLine(this.line);
    this.padsLeft = false;
  }

  /** A line of its own, from a given column. */
  place(cells: readonly Cell[], column: number): void {
    this.break();
    this.lead([], column);
    this.addWhole(cells);
  }

  center(cells: readonly Cell[], width = this.settings.left + this.settings.right): void {
    this.place(cells, Math.floor((width - widthOf(cells)) / 2));
  }

  private begun(): Cell[] {
    if (!this.line) {
      this.line = blanks(this.settings.left + this.indent);
      this.indent = 0;
    }
    return this.line;
  }

  /** What stands before a tab keeps its place. */
  private tab(): void {
    const line = [...this.begun(), ...this.pending].map((cell) => (cell.kind === 'gap' ? BLANK : cell));
    const { tabStops } = this.settings;
    const usual = line.length + TAB_WIDTH - (line.length % TAB_WIDTH);
    const stop = tabStops ? (tabStops.find((each) => each > line.length) ?? line.length + 1) : usual;
    this.line = [...line, ...blanks(stop - line.length)];
    this.pending = [];
  }

  private addWord(word: readonly Cell[]): void {
    let rest = word;
    for (;;) {
      const room = this.settings.right - this.begun().length - this.pending.length;
      if (widthOf(rest) <= room) break;
      const at = lastBreak(rest, room);
      if (at < 0 && !this.hasWords) break;
      if (at >= 0) this.append([...rest.slice(0, at), ...(rest[at]?.kind === 'hyphen' ? [{ character: '-' }] : [])]);
      rest = rest.slice(at + 1);
      this.putLine(this.settings.justifies ? this.justified(this.begun()) : this.begun());
      this.padsLeft = !this.padsLeft;
    }
    this.append(rest);
    const last = word.at(-1);
    const endsSentence = last?.kind === 'period' || (last && !last.kind && '.?!:'.includes(last.character));
    this.pending = endsSentence && this.settings.hasPeriods ? [BLANK, GAP] : [GAP];
  }

  private append(cells: readonly Cell[]): void {
    this.line = this.begun().concat(
      this.pending,
      cells.filter(({ character }) => character !== ''),
    );
    this.hasWords = true;
  }

  private justified(line: readonly Cell[]): Cell[] {
    const gaps = line.filter(({ kind }) => kind === 'gap').length;
    const extra = Math.max(0, this.settings.right - line.length);
    let seen = 0;
    return line.flatMap((cell) => {
      if (cell.kind !== 'gap') return cell;
      const rank = this.padsLeft ? seen++ : gaps - ++seen;
      return blanks(1 + Math.floor(extra / gaps) + (rank < extra % gaps ? 1 : 0));
    });
  }

  private putLine(line: readonly Cell[]): void {
    this.pages.put(line);
    if (this.settings.spacing > 1) this.pages.skip(this.settings.spacing - 1);
    this.line = undefined;
    this.pending = [];
    this.hasWords = false;
  }
}

export function widthOf(cells: readonly Cell[]): number {
  return cells.reduce((width, { character }) => width + character.length, 0);
}

/** The last place that the flags allow for a break, of those that leave no more than `room` before it; or -1. */
function lastBreak(word: readonly Cell[], room: number): number {
  let found = -1;
  let width = 0;
  for (const [at, { character, kind }] of word.entries()) {
    if ((kind === 'break' && width <= room) || (kind === 'hyphen' && width < room)) found = at;
    width += character.length;
    if (width > room) break;
  }
  return found;
}

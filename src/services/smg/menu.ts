/** A menu: choices laid out in a display, and the keys that move among them. */
import { SMG } from '../../generated/messages/smg.ts';
import { displayWidth } from '../../terminal/characters.ts';
import { RowSize } from '../../terminal/screen/painter.ts';
import { FLAGS, MENU_TYPES } from '../definitions/screens.ts';
import type { Style } from './cells.ts';
import type { Display } from './display.ts';
import { write } from './writing.ts';

const GAP = 4;

export interface Choice {
  /** Its place in the program's array, from 1. */
  readonly number: number;
  readonly text: string;
  /** Among the menu's rows, from 0. */
  readonly line: number;
  readonly column: number;
  isRemoved: boolean;
}

export class Menu {
  readonly choices: Choice[] = [];
  /** The choice that was last made, where the next selection starts. */
  last: Choice | undefined;
  private readonly widest: number;
  private readonly spacing: number;
  /** A menu with more rows than its display scrolls. This is the first that shows. */
  private firstLine = 0;

  constructor(
    private readonly display: Display,
    texts: readonly string[],
    type: number,
    private readonly flags: number,
    private readonly top: number,
    private readonly style: Style,
  ) {
    const trimmed = texts.map((text) => text.replace(/[ \0]+$/, ''));
    const scale = flags & FLAGS.WIDE_MENU ? 2 : 1;
    display.line(top);
    this.widest = trimmed.reduce((widest, text) => Math.max(widest, displayWidth(text)), 0);
    this.spacing = flags & FLAGS.DOUBLE_SPACE ? 2 : 1;
    let line = 0;
    let column = 1;
    for (const [index, text] of trimmed.entries()) {
      if (text === '') continue;
      const isFixed = type === MENU_TYPES.BLOCK || flags & FLAGS.FIXED_FORMAT;
      const width = scale * (isFixed ? this.widest : displayWidth(text));
      if (column > 1 && (type === MENU_TYPES.VERTICAL || column + width - 1 > display.columns)) {
        line++;
        column = 1;
      }
      this.choices.push({ number: index + 1, text, line, column, isRemoved: false });
      column += width + GAP;
    }
    if (this.choices.length === 0) throw SMG.INVARG;
    this.draw();
  }

  get available(): Choice[] {
    return this.choices.filter(({ isRemoved }) => !isRemoved);
  }

  erase(): void {
    const lines = Math.min((this.choices.at(-1)?.line ?? 0) + 1, this.linesShown);
    const end = Math.min(this.top + (lines - 1) * this.spacing, this.display.rows);
    for (let row = this.top; row <= end; row++) this.display.erase(row);
  }

  /** Brings a choice into sight, shows it in a rendition, and leaves the cursor on it. */
  mark(choice: Choice, style = this.style): void {
    const first = Math.max(Math.min(this.firstLine, choice.line), choice.line - this.linesShown + 1);
    if (first !== this.firstLine) {
      this.firstLine = first;
      this.draw();
    }
    this.put(choice, style);
    const { display } = this;
    display.moveTo(undefined, choice.column);
    const { viewport, row } = display;
    if (viewport)
      display.viewport = { ...viewport, row: Math.max(Math.min(viewport.row, row), row - viewport.rows + 1) };
  }

  /** Where a key leads; undefined if it is not one that moves. */
  after(current: Choice, key: string): Choice | undefined {
    const all = this.available;
    const wraps = this.flags & FLAGS.WRAP_MENU;
    const isOneLine = all[0]?.line === all.at(-1)?.line;
    const step = (among: Choice[], by: number): Choice => {
      const place = among.indexOf(current) + by;
      return (wraps ? among.at(place % among.length) : among[place]) ?? current;
    };
    const sameColumn = all.filter(({ column }) => column === current.column);
    const upright = isOneLine || sameColumn.length === 1 ? all : sameColumn;
    if (key === 'UP' || key === 'DOWN') return step(upright, key === 'UP' ? -1 : 1);
    if (key === 'LEFT' || key === 'RIGHT') return step(all, key === 'LEFT' ? -1 : 1);
    if (key === 'E5') return upright.findLast(({ line }) => line <= current.line - this.linesShown) ?? upright[0];
    if (key === 'E6') return upright.find(({ line }) => line >= current.line + this.linesShown) ?? upright.at(-1);
    return undefined;
  }

  private get linesShown(): number {
    return Math.ceil((this.display.rows - this.top + 1) / this.spacing);
  }

  private draw(): void {
    this.erase();
    for (const choice of this.choices) {
      const place = choice.line - this.firstLine;
      if (place >= 0 && place < this.linesShown) this.put(choice, choice.isRemoved ? this.display.style() : this.style);
    }
  }

  private put({ text, line, column }: Choice, style: Style): void {
    const { display, flags } = this;
    const padding = flags & FLAGS.FULL_FIELD ? ' '.repeat(this.widest - displayWidth(text)) : '';
    display.moveTo(this.top + (line - this.firstLine) * this.spacing, column);
    write(display, text + padding, { style, size: flags & FLAGS.WIDE_MENU ? RowSize.WIDE : RowSize.SINGLE });
  }
}

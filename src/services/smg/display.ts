/** A virtual display: a rectangle of cells with a cursor. Rows and columns count from 1, as a program's do. */
import { SMG } from '../../generated/messages/smg.ts';
import { RowSize } from '../../terminal/screen/painter.ts';
import { CHARACTER_SETS, DIRECTIONS } from '../definitions/screens.ts';
import { blank, type Cell, linePiece, type Style } from './cells.ts';

const MAXIMUM_CELLS = 2 ** 22;

export interface Area {
  readonly row: number;
  readonly column: number;
  readonly rows: number;
  readonly columns: number;
}

export interface Line {
  cells: Cell[];
  size: number;
}

export interface Label {
  readonly cells: readonly Cell[];
  /** The row or column where it begins. Without one it is centred. */
  readonly start: number | undefined;
}

/** All that a pasteboard shows of a display. */
export interface Picture {
  readonly lines: readonly Line[];
  readonly view: Area;
  readonly attributes: number;
  readonly rendition: number;
  /** By side. */
  readonly labels: ReadonlyMap<number, Label>;
}

export class Display implements Picture {
  id = 0;
  rows = 0;
  columns = 0;
  lines: Line[] = [];
  row = 1;
  column = 1;
  /** The rows that SMG$PUT_LINE scrolls. */
  region = { top: 1, bottom: 1 };
  /** A line that reaches the end of the region stays in sight there, and is scrolled when the next is written. */
  scrollIsDue = false;
  viewport: Area | undefined;
  labels = new Map<number, Label>();
  /** Bells that have not been sent yet. */
  bells = 0;
  batchLevel = 0;
  /** How it looked when batching began. */
  private frozen: Picture | undefined;

  constructor(
    rows: number,
    columns: number,
    public attributes = 0,
    public rendition = 0,
    public characterSet = CHARACTER_SETS.ASCII,
  ) {
    this.resize(rows, columns);
  }

  get whole(): Area {
    return { row: 1, column: 1, rows: this.rows, columns: this.columns };
  }

  get view(): Area {
    return this.viewport ?? this.whole;
  }

  get picture(): Picture {
    return this.frozen ?? this;
  }

  copy(): Display {
    const copy = new Display(this.rows, this.columns, this.attributes, this.rendition, this.characterSet);
    copy.lines = this.lines.map(({ cells, size }) => ({ cells: cells.slice(), size }));
    copy.labels = new Map(this.labels);
    copy.viewport = this.viewport;
    return copy;
  }

  beginBatch(): void {
    if (this.batchLevel++ === 0) this.frozen = this.copy();
  }

  endBatch(): void {
    if (--this.batchLevel === 0) this.frozen = undefined;
  }

  resize(rows: number, columns: number): void {
    if (rows < 1 || columns < 1 || rows * columns > MAXIMUM_CELLS) throw SMG.INVARG;
    const empty = blank(this.rendition);
    this.lines = Array.from({ length: rows }, (_, index) => {
      const { cells = [], size = RowSize.SINGLE } = this.lines[index] ?? {};
      return { cells: Array.from({ length: columns }, (_, column) => cells[column] ?? empty), size };
    });
    this.rows = rows;
    this.columns = columns;
    this.region = { top: 1, bottom: rows };
    this.moveTo(1, 1);
    const { viewport } = this;
    if (viewport)
      this.viewport = this.clip({
        ...viewport,
        row: Math.min(viewport.row, rows),
        column: Math.min(viewport.column, columns),
      });
  }

  /** A bit that is set turns a rendition on, one that is complemented reverses the default, and both turn it off. */
  style(set = 0, complement = 0, characterSet = this.characterSet): Style {
    return { rendition: (this.rendition | set) ^ complement, characterSet };
  }

  line(row: number): Line {
    const line = this.lines[row - 1];
    if (!line) throw SMG.INVROW;
    return line;
  }

  check(row: number, column: number): void {
    this.line(row);
    if (column < 1 || column > this.columns) throw SMG.INVCOL;
  }

  /** Zero, or nothing, leaves the row or column as it is. */
  moveTo(row?: number, column?: number): void {
    this.check(row || this.row, column || 1);
    this.row = row || this.row;
    this.column = column || this.column;
    if (row) this.scrollIsDue = false;
  }

  /** The cursor may stand one past the last column, where text is lost; a program never sees it there. */
  get cursorColumn(): number {
    return Math.min(this.column, this.columns);
  }

  clip(area: Area): Area {
    const { row, column } = area;
    this.check(row, column);
    if (area.rows < 0 || area.columns < 0) throw SMG.INVARG;
    const rows = Math.min(area.rows, this.rows - row + 1);
    return { row, column, rows, columns: Math.min(area.columns, this.columns - column + 1) };
  }

  /** What does not fit is dropped. */
  place(row: number, column: number, cells: readonly Cell[]): void {
    const line = this.line(row).cells;
    for (const [index, cell] of cells.slice(0, this.columns - column + 1).entries()) line[column - 1 + index] = cell;
  }

  erase(row: number, first = 1, last = this.columns): void {
    const line = this.line(row);
    line.cells.fill(blank(this.rendition), first - 1, last);
    if (first === 1 && last >= this.columns) line.size = RowSize.SINGLE;
  }

  eraseAll(): void {
    for (let row = 1; row <= this.rows; row++) this.erase(row);
    this.moveTo(1, 1);
  }

  change(area: Area, replace: (cell: Cell) => Cell): void {
    const { row, column, rows, columns } = this.clip(area);
    for (const [index, cells] of this.cut({ row, column, rows, columns }).entries())
      this.place(row + index, column, cells.map(replace));
  }

  cut({ row, column, rows, columns }: Area): Cell[][] {
    return this.lines.slice(row - 1, row - 1 + rows).map(({ cells }) => cells.slice(column - 1, column - 1 + columns));
  }

  scroll(given: Area, direction: number, count = 1): void {
    const area = this.clip(given);
    const [down, across] = stepOf(direction);
    if (area.columns === this.columns && across === 0) {
      this.scrollLines(area.row, area.rows, down * count);
      return;
    }
    const old = this.cut(area);
    const empty = blank(this.rendition);
    for (const [row, cells] of old.entries()) {
      const moved = cells.map((_, column) => old[row - down * count]?.[column - across * count] ?? empty);
      this.place(area.row + row, area.column, moved);
    }
  }

  scrollRows(top: number, bottom: number, direction: number, count = 1): void {
    this.scroll({ row: top, column: 1, rows: bottom - top + 1, columns: this.columns }, direction, count);
  }

  /** Joins a piece of line to any that is there. */
  draw(row: number, column: number, strokes: number, rendition: number): void {
    const old = this.line(row).cells[column - 1]?.strokes ?? 0;
    this.place(row, column, [linePiece(old | strokes, rendition)]);
  }

  private scrollLines(top: number, rows: number, down: number): void {
    const old = this.lines.slice(top - 1, top - 1 + rows);
    for (let index = 0; index < rows; index++) {
      this.lines[top - 1 + index] = old[index - down] ?? {
        cells: new Array<Cell>(this.columns).fill(blank(this.rendition)),
        size: RowSize.SINGLE,
      };
    }
  }
}

/** How far down and to the right one step in a direction goes. */
export function stepOf(direction: number): [down: number, across: number] {
  if (direction === DIRECTIONS.UP) return [-1, 0];
  if (direction === DIRECTIONS.DOWN) return [1, 0];
  if (direction === DIRECTIONS.LEFT) return [0, -1];
  if (direction === DIRECTIONS.RIGHT) return [0, 1];
  throw SMG.INVARG;
}

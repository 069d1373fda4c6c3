/** Works out the VT100 output that turns what is on the glass into what is wanted. */

export const BOLD = 1;
export const UNDERLINE = 2;
export const BLINK = 4;
export const REVERSE = 8;

/** A cell that holds whatever the glass showed before painting began. */
export const UNTOUCHED = '\0';

/** The digit of `ESC # 5` and its kin. A row of any size but the first shows only half of its cells. */
export const RowSize = { SINGLE: 5, WIDE: 6, TOP_HALF: 3, BOTTOM_HALF: 4 };

/** Rewriting this many unchanged cells costs no more than moving over them. */
const SHORT_GAP = 6;
/** About what it costs in bytes to set a region, scroll it and reset it. */
const SCROLL_COST = 24;

/** A row of cells, each one Unicode character with its marks. The second cell of a wide character is empty. */
export class Row {
  readonly cells: string[];
  readonly attributes: Uint8Array;
  private cachedSignature: string | undefined;

  constructor(
    columns: number,
    source?: Row,
    readonly size: number = source?.size ?? RowSize.SINGLE,
  ) {
    this.cells = source?.cells.slice() ?? new Array<string>(columns).fill(' ');
    this.attributes = source?.attributes.slice() ?? new Uint8Array(columns);
    this.cachedSignature = source?.cachedSignature;
  }

  /** Equal for rows that look the same. */
  get signature(): string {
    this.cachedSignature ??= this.size + this.cells.join('') + Buffer.from(this.attributes).toString('latin1');
    return this.cachedSignature;
  }

  /** The number of cells up to the last that is not a plain blank. */
  get length(): number {
    let length = this.cells.length;
    while (length > 0 && this.cells[length - 1] === ' ' && this.attributes[length - 1] === 0) length--;
    return length;
  }

  set(column: number, character: string, attributes: number, width = 1): void {
    const { cells } = this;
    if (column < 0 || (cells[column] === character && this.attributes[column] === attributes)) return;
    // Half of a wide character cannot stay.
    if (cells[column] === '') cells[column - 1] = ' ';
    if (cells[column + width] === '') cells[column + width] = ' ';
    cells[column] = character;
    this.attributes[column] = attributes;
    if (width === 2) {
      cells[column + 1] = '';
      this.attributes[column + 1] = attributes;
    }
    this.cachedSignature = undefined;
  }

  fill(start: number, end: number, attributes: number): void {
    for (let column = start; column < Math.min(end, this.cells.length); column++) this.set(column, ' ', attributes);
  }

  highlight(start: number, end: number, attributes: number): void {
    const first = this.cells[start] === '' ? start - 1 : Math.max(start, 0);
    const last = this.cells[end] === '' ? end + 1 : Math.min(end, this.cells.length);
    for (let column = first; column < last; column++) {
      this.attributes[column] = (this.attributes[column] ?? 0) | attributes;
    }
    this.cachedSignature = undefined;
  }
}

interface Scroll {
  top: number;
  bottom: number;
  /** Rows upwards; negative for downwards. */
  count: number;
}

export class Painter {
  private glass: Row[] | undefined;
  private output = '';
  private attributes = 0;
  /** Where the cursor is; -1 if that is not known. */
  private row = -1;
  private column = -1;

  forget(): void {
    this.glass = undefined;
  }

  /** Takes these rows to be what the glass shows, so that it is not cleared. */
  assume(rows: Row[]): void {
    this.glass = rows;
  }

  /** For when something else may have written to the terminal. */
  forgetCursor(): void {
    this.row = -1;
  }

  paint(wanted: Row[], cursorRow: number, cursorColumn: number): string {
    const columns = wanted[0]?.cells.length ?? 0;
    this.output = '';
    const isFresh = !this.glass;
    if (!this.glass) {
      this.glass = wanted.map(() => new Row(columns));
      this.output = '\x1b[m\x1b[r\x1b[H\x1b[2J';
      this.attributes = this.row = this.column = 0;
    }
    const { glass } = this;
    const mayScroll = !isFresh && !glass.some(({ cells }) => cells.includes(UNTOUCHED));
    for (let scroll = mayScroll ? findScroll(glass, wanted) : undefined, left = 4; scroll && left > 0; left--) {
      this.scroll(glass, scroll, columns);
      scroll = findScroll(glass, wanted);
    }
    wanted.forEach((row, index) => {
      const old = glass[index];
      if (!old || old.signature === row.signature) return;
      if (old.size !== row.size) {
        this.moveTo(index, 0);
        this.setAttributes(0);
        this.output += `\x1b[2K\x1b#${row.size}`;
      }
      this.paintRow(index, old.size === row.size ? old : new Row(columns), row);
      glass[index] = new Row(columns, row);
    });
    this.setAttributes(0);
    this.moveTo(cursorRow, cursorColumn);
    return this.output;
  }

  private scroll(glass: Row[], { top, bottom, count }: Scroll, columns: number): void {
    const indexes = (count > 0 ? '\x1bD' : '\x1bM').repeat(Math.abs(count));
    this.output += `\x1b[${top + 1};${bottom + 1}r\x1b[${(count > 0 ? bottom : top) + 1}H${indexes}\x1b[r`;
    this.row = -1;
    const region = glass.slice(top, bottom + 1);
    glass.splice(top, region.length, ...region.map((_, index) => region[index + count] ?? new Row(columns)));
  }

  private paintRow(index: number, old: Row, row: Row): void {
    const { length } = row;
    const differs = (column: number): boolean =>
      row.cells[column] !== old.cells[column] || row.attributes[column] !== old.attributes[column];
    for (let column = 0; column < length; column++) {
      if (!differs(column) || row.cells[column] === '' || row.cells[column] === UNTOUCHED) continue;
      const near = this.row === index && this.column <= column && column - this.column <= SHORT_GAP;
      const isBarred = near && row.cells.slice(this.column, column).includes(UNTOUCHED);
      if (!near || isBarred || row.cells[this.column] === '') this.moveTo(index, column);
      const end = row.cells[column + 1] === '' ? column + 2 : column + 1;
      for (; this.column < end; this.column++) {
        this.setAttributes(row.attributes[this.column] ?? 0);
        this.output += row.cells[this.column];
      }
    }
    if (old.length > length) {
      this.moveTo(index, length);
      this.setAttributes(0);
      this.output += '\x1b[K';
    }
  }

  private moveTo(row: number, column: number): void {
    if (row !== this.row || column !== this.column) this.output += `\x1b[${row + 1};${column + 1}H`;
    this.row = row;
    this.column = column;
  }

  private setAttributes(attributes: number): void {
    if (attributes === this.attributes) return;
    this.attributes = attributes;
    const codes = [';1', ';4', ';5', ';7'].filter((_, bit) => attributes & (1 << bit));
    this.output += `\x1b[0${codes.join('')}m`;
  }
}

/** The scroll that saves the most painting, if any does: for each distance, the run of rows with the greatest gain. */
function findScroll(glass: Row[], wanted: Row[]): Scroll | undefined {
  const isRight = wanted.map((row, index) => row.signature === glass[index]?.signature);
  if (isRight.filter((right) => !right).length < 2) return undefined;
  const lengths = wanted.map((row) => row.length);
  const loss = (row: number): number => (isRight[row] ? (lengths[row] ?? 0) : 0);
  let best: Scroll | undefined;
  let bestSaving = SCROLL_COST;
  for (let count = 1 - wanted.length; count < wanted.length; count++) {
    let start = Math.max(-count, 0);
    let gain = 0;
    for (let row = start; count !== 0 && row < wanted.length - Math.max(count, 0); row++) {
      if (gain <= 0) [start, gain] = [row, 0];
      const arrives = wanted[row]?.signature === glass[row + count]?.signature;
      gain += (arrives ? (lengths[row] ?? 0) : 0) - loss(row);
      if (gain <= bestSaving) continue;
      let saving = gain;
      for (let blank = 1; blank <= Math.abs(count); blank++)
        saving -= 2 + loss(count > 0 ? row + blank : start - blank);
      if (saving <= bestSaving) continue;
      best = { top: start + Math.min(count, 0), bottom: row + Math.max(count, 0), count };
      bestSaving = saving;
    }
  }
  return best;
}

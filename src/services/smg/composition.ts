/** Lays pasted displays over one another, with their borders, and makes the painter's rows of the result. */
import { BLINK, BOLD, REVERSE, Row, RowSize, UNDERLINE, UNTOUCHED } from '../../terminal/screen/painter.ts';
import { DIRECTIONS, DISPLAY_ATTRIBUTES, RENDITIONS, SIDES } from '../definitions/screens.ts';
import { blank, type Cell, HORIZONTAL, linePiece, VERTICAL } from './cells.ts';
import type { Area, Display, Line, Picture } from './display.ts';

export interface Pasting {
  readonly display: Display;
  /** Of the first cell that shows, inside any border. */
  row: number;
  column: number;
}

export const KEPT: Cell = { bytes: ' ', shown: UNTOUCHED, rendition: 0 };

const { UP, DOWN, LEFT, RIGHT } = DIRECTIONS;

function hasBorder({ attributes }: Picture): boolean {
  return (attributes & (DISPLAY_ATTRIBUTES.BORDER | DISPLAY_ATTRIBUTES.BLOCK_BORDER)) !== 0;
}

/** The part of the pasteboard that it covers, with its border. */
export function extentOf({ display: { picture }, row, column }: Pasting): Area {
  const edge = Number(hasBorder(picture));
  const { rows, columns } = picture.view;
  return { row: row - edge, column: column - edge, rows: rows + 2 * edge, columns: columns + 2 * edge };
}

export function overlap(one: Area, other: Area): boolean {
  const sharesRows = one.row < other.row + other.rows && other.row < one.row + one.rows;
  return sharesRows && one.column < other.column + other.columns && other.column < one.column + one.columns;
}

export function lay(sheet: Line[], pasting: Pasting): void {
  const { picture } = pasting.display;
  const { view } = picture;
  for (let row = Math.max(pasting.row, 1); row < pasting.row + view.rows && row <= sheet.length; row++) {
    const from = picture.lines[view.row - 1 + row - pasting.row] as Line;
    const to = sheet[row - 1] as Line;
    const end = Math.min(pasting.column + view.columns - 1, to.cells.length);
    for (let at = Math.max(pasting.column - 1, 0); at < end; at++)
      to.cells[at] = from.cells[view.column + at - pasting.column] as Cell;
    to.size = from.size;
  }
  if (hasBorder(picture)) layBorder(sheet, pasting, picture);
}

function layBorder(sheet: Line[], { row, column }: Pasting, { view, attributes, rendition, labels }: Picture): void {
  const { rows, columns } = view;
  const put = (down: number, across: number, cell: Cell): void => {
    const cells = sheet[row + down - 2]?.cells;
    if (cells?.[column + across - 2]) cells[column + across - 2] = cell;
  };
  const isBlock = attributes & DISPLAY_ATTRIBUTES.BLOCK_BORDER;
  const piece = (strokes: number): Cell => (isBlock ? blank(RENDITIONS.REVERSE) : linePiece(strokes, rendition));
  const sides: [side: number, length: number, strokes: number, place: (at: number, cell: Cell) => void][] = [
    [SIDES.TOP, columns, HORIZONTAL, (at, cell) => put(0, at, cell)],
    [SIDES.BOTTOM, columns, HORIZONTAL, (at, cell) => put(rows + 1, at, cell)],
    [SIDES.LEFT, rows, VERTICAL, (at, cell) => put(at, 0, cell)],
    [SIDES.RIGHT, rows, VERTICAL, (at, cell) => put(at, columns + 1, cell)],
  ];
  for (const [side, length, strokes, place] of sides) {
    const { cells = [], start = Math.max((length - cells.length) >> 1, 0) + 1 } = labels.get(side) ?? {};
    const plain = piece(strokes);
    for (let at = 1; at <= length; at++) place(at, cells[at - start] ?? plain);
  }
  put(0, 0, piece(DOWN | RIGHT));
  put(0, columns + 1, piece(DOWN | LEFT));
  put(rows + 1, 0, piece(UP | RIGHT));
  put(rows + 1, columns + 1, piece(UP | LEFT));
}

function attributesOf(rendition: number): number {
  if (rendition === 0) return 0;
  const weight = (rendition & RENDITIONS.BOLD ? BOLD : 0) | (rendition & RENDITIONS.REVERSE ? REVERSE : 0);
  return weight | (rendition & RENDITIONS.BLINK ? BLINK : 0) | (rendition & RENDITIONS.UNDERLINE ? UNDERLINE : 0);
}

/** Of each two columns of a wide row, the one that has something to show. */
function halved(cells: readonly Cell[]): Cell[] {
  return Array.from({ length: cells.length >> 1 }, (_, index) => {
    const pair = cells.slice(2 * index, 2 * index + 2).filter((cell) => cell !== KEPT && cell.bytes !== '');
    return pair.findLast(({ shown }) => shown !== ' ') ?? pair[0] ?? blank();
  });
}

/** On a terminal that has no wide rows, their characters are spaced out, and the lower half of a high one is empty. */
export function rowOf({ cells, size }: Line, hasWideRows: boolean): Row {
  const row = new Row(cells.length, undefined, hasWideRows ? size : RowSize.SINGLE);
  const isEmptied = size === RowSize.BOTTOM_HALF && !hasWideRows;
  const shownCells = row.size === RowSize.SINGLE ? cells : halved(cells);
  for (let column = 0; column < shownCells.length; column++) {
    const { shown, rendition, strokes } = shownCells[column] as Cell;
    const isHidden = rendition & RENDITIONS.INVISIBLE || (isEmptied && strokes === undefined);
    const isDouble = !isHidden && shown > '\xff' && shownCells[column + 1]?.shown === '';
    row.set(column, isHidden ? ' ' : shown || ' ', attributesOf(rendition), isDouble ? 2 : 1);
    if (isDouble) column++;
  }
  return row;
}

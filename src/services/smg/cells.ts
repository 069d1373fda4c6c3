/** What one position of a display holds, and how text and drawn lines become such cells. */
import { glyphAt } from '../../terminal/characters.ts';
import { CHARACTER_SETS, DIRECTIONS } from '../definitions/screens.ts';

export interface Cell {
  /** As the program wrote it, and as it is read back. */
  readonly bytes: string;
  /** In Unicode. Empty in the second column of a character that takes two. */
  readonly shown: string;
  readonly rendition: number;
  /** For part of a drawn line, the directions in which it leaves the cell. */
  readonly strokes?: number;
}

export interface Style {
  readonly rendition: number;
  readonly characterSet: number;
}

const { UP, DOWN, LEFT, RIGHT } = DIRECTIONS;
export const HORIZONTAL = LEFT | RIGHT;
export const VERTICAL = UP | DOWN;

/** By strokes. A line's end looks like its middle. */
const LINE_PIECES = '◆│││─└┌├─┘┐┤─┴┬┼';
const PLAIN_PIECES = '*|||-+++-+++-+++';
/** DEC Special Graphics, from the underscore on. */
const SPECIAL_GRAPHICS = ' ◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·';

export function blank(rendition = 0): Cell {
  return { bytes: ' ', shown: ' ', rendition };
}

export function linePiece(strokes: number, rendition: number): Cell {
  return { bytes: PLAIN_PIECES.charAt(strokes), shown: LINE_PIECES.charAt(strokes), rendition, strokes };
}

/** `column`, from 0, is where the text begins, which matters to tabs. */
export function cellsOf(text: string, { rendition, characterSet }: Style, column = 0): Cell[] {
  const cells: Cell[] = [];
  for (let offset = 0; offset < text.length; ) {
    const { bytes, shown, width } = glyphAt(text, offset, column + cells.length);
    offset += bytes.length;
    if (bytes === '\t') {
      cells.push(...new Array<Cell>(width).fill(blank(rendition)));
      continue;
    }
    const graphic = characterSet === CHARACTER_SETS.SPEC_GRAPHICS && SPECIAL_GRAPHICS[bytes.charCodeAt(0) - 0x5f];
    cells.push({ bytes, shown: graphic || shown, rendition });
    if (width === 2) cells.push({ bytes: '', shown: '', rendition });
  }
  return cells;
}

/** A character of a wide line takes two of its display's columns. */
export function widened(cells: readonly Cell[]): Cell[] {
  return cells.flatMap((cell) => [cell, { bytes: '', shown: ' ', rendition: cell.rendition }]);
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map(({ bytes }) => bytes).join('');
}

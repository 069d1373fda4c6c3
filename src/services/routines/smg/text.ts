/** SMG$: writing text in a display, and reading it back. */
import { SMG } from '../../../generated/messages/smg.ts';
import { RowSize } from '../../../terminal/screen/painter.ts';
import { DIRECTIONS, FLAGS } from '../../definitions/screens.ts';
import { optional, RESULT, type Routine, type Routines, routine, STRING } from '../../routine.ts';
import { cellsOf, type Style, textOf } from '../../smg/cells.ts';
import type { Display } from '../../smg/display.ts';
import { DISPLAY, INTEGER, MASK, NUMBER, onDisplay } from '../../smg/session.ts';
import { type Writing, write, writeLine } from '../../smg/writing.ts';

const RENDITION = 'rendition_set, rendition_complement';

function putCharacters(display: Display, text: string, flags: number, writing: Writing): void {
  if (flags & FLAGS.ERASE_LINE) display.erase(display.row);
  else if (flags & FLAGS.ERASE_TO_EOL) display.erase(display.row, display.column);
  write(display, text, writing);
}

/** Each character has a byte of its own in the two strings. */
function styles(display: Display, sets = '', complements = '', characterSet?: number): (offset: number) => Style {
  return (offset) => display.style(sets.charCodeAt(offset) || 0, complements.charCodeAt(offset) || 0, characterSet);
}

function putLargeCharacters(size: number, description: string): Routine {
  return onDisplay(
    `text, start_row, start_column, ${RENDITION}, character_set`,
    description,
    [STRING, NUMBER, NUMBER, MASK, MASK, MASK],
    (display, text, row, column, set, complement, characterSet) => {
      display.moveTo(row, column);
      write(display, text, { style: display.style(set, complement, characterSet), size });
    },
  );
}

function putLine(size: number, description: string): Routine {
  return onDisplay(
    `text, line_advance, ${RENDITION}, flags, character_set, direction`,
    description,
    [STRING, NUMBER, MASK, MASK, MASK, MASK, MASK],
    (display, text, count, set, complement, wrap, characterSet, direction) =>
      writeLine(display, text, { style: display.style(set, complement, characterSet), size, wrap, direction }, count),
  );
}

export const SMG_TEXT_ROUTINES: Routines = {
  SMG$PUT_CHARS: onDisplay(
    `text, start_row, start_column, flags, ${RENDITION}, character_set`,
    'Writes text in a display, over what is there.',
    [STRING, NUMBER, NUMBER, MASK, MASK, MASK, MASK],
    (display, text, row, column, flags = 0, set, complement, characterSet) => {
      display.moveTo(row, column);
      putCharacters(display, text, flags, { style: display.style(set, complement, characterSet) });
    },
  ),

  SMG$PUT_CHARS_MULTI: onDisplay(
    'text, start_row, start_column, flags, rendition_string, rendition_complement, character_set',
    'Writes text with a rendition for each character.',
    [STRING, NUMBER, NUMBER, MASK, optional(STRING), optional(STRING), MASK],
    (display, text, row, column, flags = 0, sets, complements, characterSet) => {
      display.moveTo(row, column);
      putCharacters(display, text, flags, { style: styles(display, sets, complements, characterSet) });
    },
  ),

  SMG$PUT_CHARS_WIDE: putLargeCharacters(RowSize.WIDE, 'Writes text in characters of double width.'),
  SMG$PUT_CHARS_HIGHWIDE: putLargeCharacters(RowSize.TOP_HALF, 'Writes text in characters of double width and height.'),
  SMG$PUT_LINE: putLine(RowSize.SINGLE, 'Writes a line in a display, which scrolls when it is full.'),
  SMG$PUT_LINE_WIDE: putLine(RowSize.WIDE, 'Writes a line in characters of double width.'),
  SMG$PUT_LINE_HIGHWIDE: putLine(RowSize.TOP_HALF, 'Writes a line in characters of double width and height.'),

  SMG$PUT_LINE_MULTI: onDisplay(
    'text, rendition_string, rendition_complement, line_advance, flags, direction, character_set',
    'Writes a line with a rendition for each character.',
    [STRING, optional(STRING), optional(STRING), NUMBER, MASK, MASK, MASK],
    (display, text, sets, complements, count, wrap, direction, characterSet) =>
      writeLine(display, text, { style: styles(display, sets, complements, characterSet), wrap, direction }, count),
  ),

  SMG$PUT_WITH_SCROLL: onDisplay(
    `text, direction, ${RENDITION}, flags, character_set`,
    'Writes a line, as SMG$PUT_LINE now does.',
    [optional(STRING), MASK, MASK, MASK, MASK, MASK],
    (display, text = '', direction, set, complement, wrap, characterSet) =>
      writeLine(display, text, { style: display.style(set, complement, characterSet), wrap, direction }),
  ),

  SMG$INSERT_CHARS: onDisplay(
    `character_string, start_row, start_column, ${RENDITION}, character_set`,
    'Inserts text, and moves the rest of the row to the right.',
    [STRING, INTEGER, INTEGER, MASK, MASK, MASK],
    (display, text, row, column, set, complement, characterSet) => {
      const style = display.style(set, complement, characterSet);
      const width = cellsOf(text, style, column - 1).length;
      display.scroll({ row, column, rows: 1, columns: display.columns }, DIRECTIONS.RIGHT, width);
      display.moveTo(row, column);
      write(display, text, { style });
    },
  ),

  SMG$INSERT_LINE: onDisplay(
    `start_row, character_string, direction, ${RENDITION}, flags, character_set`,
    'Inserts a line, and scrolls the rows above it up, or those below it down.',
    [INTEGER, optional(STRING), MASK, MASK, MASK, MASK, MASK],
    (display, row, text = '', direction = DIRECTIONS.UP, set, complement, wrap, characterSet) => {
      const { region } = display;
      const style = display.style(set, complement, characterSet);
      if (direction !== DIRECTIONS.UP && direction !== DIRECTIONS.DOWN) throw SMG.INVARG;
      display.check(row, 1);
      display.moveTo(row, 1);
      // Inserting is scrolling a region that ends at the row.
      const isUp = direction === DIRECTIONS.UP;
      display.region = isUp
        ? { top: Math.min(region.top, row), bottom: row }
        : { top: row, bottom: Math.max(region.bottom, row) };
      display.scrollIsDue = true;
      try {
        writeLine(display, text, { style, wrap, direction }, 0);
      } finally {
        display.region = region;
      }
    },
  ),

  SMG$READ_FROM_DISPLAY: routine(
    'display_id, resultant_string, terminator_string, start_row, rendition_string',
    'Gives the text from the cursor to the end of its row, or that between two terminators.',
    [DISPLAY, RESULT, optional(STRING), NUMBER, optional(RESULT)],
    (_, display, result, terminators, row, renditions) => {
      const { cells } = display.line(row || display.row);
      const isEnd = (at: number): boolean => {
        const bytes = cells[at]?.bytes;
        return bytes === undefined || (bytes !== '' && terminators?.includes(bytes) === true);
      };
      let start = row ? 0 : display.cursorColumn - 1;
      let end = start;
      while (terminators && !isEnd(start - 1)) start--;
      while (!isEnd(end)) end++;
      const found = cells.slice(start, end);
      renditions?.set(found.map(({ rendition }) => String.fromCharCode(rendition & 0xff)).join(''));
      return result.set(textOf(found));
    },
  ),
};

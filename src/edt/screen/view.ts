/**
 * The screen of change mode: the text, then a row for prompts and a row for messages.
 *
 * Each picture is made afresh, outward from the cursor, so its cost depends on the size of the window alone. The
 * terminal layer sends only what differs. All that is remembered is the line that was at the top.
 */
import { REVERSE, type Screen } from '../../terminal/screen/screen.ts';
import { encodeText } from '../../text/characters.ts';
import { comparePositions, type Mark, type Position } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer.ts';
import { visible } from '../display.ts';
import type { Editor } from '../editor.ts';
import { columnOf, layOut, type Row } from './layout.ts';

interface TextRow extends Row {
  readonly line: number;
}

/** What the user is typing below the text. */
export interface Prompt {
  readonly text: string;
  readonly reply: string;
  /** Whether the cursor stays in the text meanwhile. */
  readonly isAside?: boolean;
}

export class View {
  /** Columns moved off to the left. */
  shift = 0;
  /** The last line is in the bottom row, and any others cover the text above it. */
  messages: string[] = [];
  private readonly tops = new WeakMap<EditBuffer, Mark>();
  private cursorRow = 0;
  private isCursorAtTop = false;

  constructor(
    private readonly editor: Editor,
    readonly screen: Screen,
  ) {}

  cursorToTop(): void {
    this.isCursorAtTop = true;
  }

  paint(prompt?: Prompt): void {
    const { screen, messages } = this;
    screen.clear();
    this.drawText();
    for (const [index, message] of messages.entries()) {
      const row = screen.rows - messages.length + index;
      screen.putLine(row, encodeText(visible(message)), index === messages.length - 1 ? REVERSE : 0);
    }
    if (prompt) this.drawPrompt(prompt);
    screen.paint();
  }

  private drawPrompt({ text, reply, isAside }: Prompt): void {
    const { screen } = this;
    const row = screen.rows - 2;
    screen.erase(row);
    const start = screen.put(row, 0, encodeText(visible(text)), REVERSE);
    const end = screen.put(row, start, encodeText(visible(reply).slice(-Math.max(screen.columns - start - 1, 1))));
    if (!isAside) screen.moveCursor(row, end);
  }

  private rowsOf(line: number, needed = 0): TextRow[] {
    const { buffer, settings, screenWidth, screenLines } = this.editor;
    const isEnd = line === buffer.length;
    const geometry = {
      width: Math.min(screenWidth, this.screen.columns),
      shift: isEnd ? 0 : this.shift,
      truncate: settings.truncate,
      formFeed: settings.texts.PAGE,
    };
    const rows = layOut(isEnd ? settings.texts.END : buffer.text.line(line), geometry, screenLines, needed);
    return rows.map((row) => ({ ...row, line }));
  }

  private drawText(): void {
    const { buffer, screenLines } = this.editor;
    const { cursor } = buffer;
    const own = this.rowsOf(cursor.line, cursor.offset);
    const index = own.findLastIndex((row) => row.start <= cursor.offset);
    let above = own.slice(0, index);
    const below = own.slice(index);
    for (let line = cursor.line - 1; line >= 0 && above.length < screenLines; line--) {
      above = [...this.rowsOf(line, Infinity), ...above];
    }
    for (let line = cursor.line + 1; line <= buffer.length && below.length < screenLines; line++) {
      below.push(...this.rowsOf(line));
    }
    this.cursorRow = this.chooseCursorRow(above, below.length);
    const rows = [...above.slice(above.length - this.cursorRow), ...below].slice(0, screenLines);
    const top = rows[0] as TextRow;
    this.tops.set(buffer, buffer.text.mark(top.line, top.start, true));
    for (const [number, row] of rows.entries()) {
      this.screen.put(number, 0, encodeText(row.text));
      this.drawSelection(number, row);
    }
    this.screen.moveCursor(this.cursorRow, columnOf(below[0] as TextRow, cursor.offset));
  }

  /** The text stays where it was, unless that takes the cursor out of SET CURSOR's rows and there is more to show. */
  private chooseCursorRow(above: TextRow[], rowsBelow: number): number {
    const { buffer, screenLines, cursorRows } = this.editor;
    const top: Position = this.tops.get(buffer) ?? { line: 0, offset: 0 };
    const isAbove = comparePositions(buffer.cursor, top) < 0;
    let row = above.filter(({ line, start }) => comparePositions({ line, offset: start }, top) >= 0).length;
    // TOP leaves the cursor above those rows, from where it may come down without scrolling.
    if (row < cursorRows.top && (isAbove || row < this.cursorRow)) row = cursorRows.top;
    row = Math.min(row, Math.max(cursorRows.bottom, screenLines - rowsBelow));
    if (this.isCursorAtTop && rowsBelow >= screenLines) row = 0;
    this.isCursorAtTop = false;
    return Math.min(row, above.length);
  }

  private drawSelection(number: number, row: TextRow): void {
    const { selection, buffer } = this.editor;
    if (selection?.buffer !== buffer || row.line === buffer.length) return;
    const [from, to] = [selection.mark, buffer.cursor].sort(comparePositions) as [Position, Position];
    if (row.line < from.line || row.line > to.line) return;
    const start = columnOf(row, row.line === from.line ? from.offset : 0);
    this.screen.highlight(number, start, columnOf(row, row.line === to.line ? to.offset : Infinity), REVERSE);
  }
}

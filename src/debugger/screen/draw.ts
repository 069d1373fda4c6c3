/** Draws the displays, each over those before it, and PROMPT over them all. */

import { displayWidth } from '../../terminal/characters.ts';
import { REVERSE } from '../../terminal/screen/painter.ts';
import type { Screen } from '../../terminal/screen/screen.ts';
import { ATTRIBUTES, type Display, type Displays } from './displays.ts';
import type { Window, Windows } from './windows.ts';

/** The line at the end of the PROMPT display, and where in it the cursor is. */
export interface OpenLine {
  readonly text: string;
  readonly cursor: number;
}

function titleOf(display: Display, { selected }: Displays, width: number): string {
  const attributes = ATTRIBUTES.filter((each) => selected.get(each) === display).map(
    (each) => `-${each.toLowerCase()}`,
  );
  return `- ${display.name}${display.subject ? `: ${display.subject}` : ''} ${attributes.join('')}`.padEnd(width, '-');
}

function drawFrame(screen: Screen, { row, height, column, width }: Window, title: string): void {
  const end = column - 1 + width;
  for (let at = row - 1; at < Math.min(row + height, screen.rows); at++) {
    screen.erase(at, column - 1, end);
    if (column > 1) screen.put(at, column - 2, '|');
  }
  screen.put(row - 1, column - 1, title, REVERSE, end);
}

function drawText(screen: Screen, display: Display, { row, height, column, width }: Window): void {
  const top = display.top(height);
  for (const [offset, line] of display.lines.slice(top, top + height).entries()) {
    const text = top + offset === display.arrow ? `->${line.slice(2)}` : line;
    const attributes = display.marksChanges && display.changed.has(top + offset) ? REVERSE : 0;
    screen.put(row + offset, column - 1, text.slice(display.left), attributes, column - 1 + width);
  }
}

/** Long lines are folded here, so that neither a message nor what is being typed is cut off. */
function drawPrompt(screen: Screen, { lines }: Display, { row, height, column, width }: Window, open: OpenLine): void {
  const fold = (line: string): string[] => line.match(new RegExp(`(?:.[\\x80-\\xbf]{0,3}){1,${width}}`, 'gs')) ?? [''];
  const before = lines.slice(-height).flatMap(fold);
  const cursor = displayWidth(open.text.slice(0, open.cursor));
  const cursorRow = before.length + Math.floor(cursor / width);
  const top = Math.max(cursorRow + 1 - height, 0);
  for (const [offset, line] of [...before, ...fold(open.text)].slice(top, top + height).entries()) {
    screen.put(row + offset, column - 1, line, 0, column - 1 + width);
  }
  screen.moveCursor(row + cursorRow - top, column - 1 + (cursor % width));
}

export function draw(screen: Screen, displays: Displays, windows: Windows, open: OpenLine): void {
  const { prompt } = displays;
  screen.clear();
  for (const display of [...displays.list.filter((each) => each !== prompt && !each.isRemoved), prompt]) {
    const placed = windows.placed(display.window, display.isDynamic);
    const window = { ...placed, width: Math.min(placed.width, screen.columns) };
    drawFrame(screen, window, titleOf(display, displays, window.width));
    if (display === prompt) drawPrompt(screen, display, window, open);
    else drawText(screen, display, window);
  }
  screen.paint();
}

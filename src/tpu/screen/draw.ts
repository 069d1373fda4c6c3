/** Draws one window. */
import { BLINK, BOLD, REVERSE, type Screen, UNDERLINE } from '../../terminal/screen/screen.ts';
import { encodeText } from '../../text/characters.ts';
import type { Position } from '../../text/mark.ts';
import { columnPast } from '../buffer/columns.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { Video } from '../buffer/markers.ts';
import type { Window } from './window.ts';

const ATTRIBUTES: Record<string, number> = { BOLD, BLINK, REVERSE, UNDERLINE };
/** In the last column, it says that the line goes on. */
const DIAMOND = encodeText('◆');
/** DEC's line-drawing set, for the characters from ` to ~. */
const SPECIAL_GRAPHICS = '◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·';

export interface Highlight {
  from: Position;
  to: Position;
  video: Video;
}

export function attributesOf(videos: Iterable<string>): number {
  let attributes = 0;
  for (const video of videos) attributes |= ATTRIBUTES[video] ?? 0;
  return attributes;
}

export function drawWindow(screen: Screen, window: Window, highlights: Highlight[]): void {
  const buffer = window.mappedBuffer;
  const { lineCount } = buffer.text;
  const attributes = attributesOf(window.video);
  const width = Math.min(window.width ?? screen.columns, screen.columns);
  const bottomLine = window.step(window.topLine, window.rows);
  const nearby = highlights.filter(({ from, to }) => from.line < bottomLine && to.line >= window.topLine);
  for (let index = 0, line = window.topLine; index < window.rows; index++, line = window.step(line, 1)) {
    const row = window.visibleTop - 1 + index;
    const margin = line < lineCount ? buffer.record(line).leftMargin - 1 : 0;
    const text = line < lineCount ? buffer.text.line(line) : line === lineCount ? buffer.settings.eobText : '';
    const shift = line < lineCount ? window.shift : 0;
    const { shown, isCut } = expand(text, margin, shift + width, window);
    const end = screen.put(row, -shift, encodeText(shown), attributes, width);
    screen.erase(row, Math.max(end, 0), width, window.pad && line <= lineCount ? attributes : 0);
    screen.erase(row, width);
    if (isCut) screen.put(row, width - 1, DIAMOND, attributes);
    for (const highlight of line < lineCount ? nearby : []) {
      const [start, stop] = columnsOf(highlight, buffer, line);
      if (stop > shift)
        screen.highlight(row, start - shift, Math.min(stop - shift, width), attributesOf([highlight.video]));
    }
  }
  if (window.hasStatus) drawStatus(screen, window, width);
}

/** As much of a line as reaches the `limit` column, with blanks for its margin and tabs. */
function expand(text: string, margin: number, limit: number, window: Window): { shown: string; isCut: boolean } {
  const { tabStops } = window.mappedBuffer.settings;
  const head = text.slice(0, limit + 1);
  let shown = ' '.repeat(margin);
  if (!/[^ -~]/.test(head)) return { shown: shown + head, isCut: margin + text.length > limit };
  let column = margin;
  for (const character of text) {
    const next = columnPast(character.codePointAt(0) as number, column, tabStops);
    if (next > limit) return { shown, isCut: true };
    shown += character === '\t' ? (window.textMode === 'GRAPHIC_TABS' ? '␉' : '').padEnd(next - column) : character;
    column = next;
  }
  return { shown, isCut: false };
}

/** A line break that is included shows as one more column. */
function columnsOf({ from, to }: Highlight, buffer: EditBuffer, line: number): [start: number, stop: number] {
  if (line < from.line || line > to.line) return [0, 0];
  const start = buffer.columnOf(line === from.line ? from : { line, offset: 0 });
  return [start, line === to.line ? buffer.columnOf(to) : buffer.columnOf(buffer.text.endOf(line)) + 1];
}

export function statusText({ statusText, buffer }: Window): string {
  return statusText ?? (buffer ? `   Buffer : ${buffer.name}   File : ${buffer.fileName}` : '');
}

function drawStatus(screen: Screen, window: Window, width: number): void {
  const row = window.visibleBottom - 1;
  const attributes = attributesOf(window.statusVideo);
  const drawing = (run: string): string =>
    run.replace(/[`-~]/g, (letter) => SPECIAL_GRAPHICS.charAt(letter.charCodeAt(0) - 0x60));
  // As on a VT, Shift Out starts the line-drawing set and Shift In ends it.
  const shifted = (window.statusVideo.has('SPECIAL_GRAPHICS') ? '\x0e' : '') + statusText(window);
  const text = shifted.replace(/\x0e[^\x0f]*/g, drawing).replace(/[\x0e\x0f]/g, '');
  screen.erase(row, screen.put(row, 0, encodeText(text), attributes, width), width, attributes);
  screen.erase(row, width);
}

import { TPU } from '../../generated/messages/tpu.ts';
import { K } from '../keywords.ts';
import {
  BUFFER,
  type Builtins,
  builtin,
  choice,
  INTEGER,
  ON_OFF,
  oneOf,
  optional,
  VARIABLE,
  WINDOW,
} from '../language/builtin.ts';
import { Window } from '../screen/window.ts';
import type { Session } from '../session.ts';

/** How long SCROLL without a count shows each position. */
const SCROLL_MILLISECONDS = 30;

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

function adjustWindow(tpu: Session, window: Window, upper: number, lower: number): void {
  const buffer = window.mappedBuffer;
  const { rows } = tpu.display;
  // A window that the screen has shrunk away from is adjusted from where it was made.
  const isCut = window.bottom > rows || !window.isVisible;
  const top = (isCut ? window.top : window.visibleTop) + upper;
  const bottom = (isCut ? window.bottom : window.visibleBottom) + lower;
  if (Math.min(bottom, rows) < Math.max(top, 1)) throw TPU.BADWINDADJUST;
  if (top < 1) tpu.messages.signal(TPU.TOPLINETRUNC.with(top));
  if (bottom > rows) tpu.messages.signal(TPU.BOTLINETRUNC.with(bottom, rows));
  window.top = Math.max(top, 1);
  window.length = Math.min(bottom, rows) - window.top + 1;
  tpu.windows.enter(window);
  tpu.windows.map(window, buffer);
}

function cursorHorizontal(tpu: Session, count: number): number {
  const window = tpu.windows.currentOrFail;
  tpu.windows.enter(window);
  const buffer = window.mappedBuffer;
  const line = tpu.windows.cursorLine(window);
  const old = buffer.column;
  let column = clamp(
    old + count,
    Math.min(old, window.shift),
    Math.max(old, window.shift + tpu.display.widthOf(window) - 1),
  );
  buffer.moveToColumn(line, column);
  // The cursor may rest inside a tab, but not inside a wide character.
  const character = buffer.text.line(buffer.point.line).charAt(buffer.point.offset);
  if (buffer.free && character > '\u0300' && column > buffer.columnOf(buffer.point)) {
    column = buffer.columnOf(count > 0 ? buffer.after(buffer.point) : buffer.point);
    buffer.moveToColumn(line, column);
  }
  return column - old;
}

function cursorVertical(tpu: Session, count: number): number {
  const { windows, display, settings } = tpu;
  const window = windows.currentOrFail;
  windows.enter(window);
  const { column } = window.mappedBuffer;
  const { row } = display.cursorIn(window);
  if (!settings.crossWindowBounds) {
    // It scrolls at the edge, and may go below the text as far as the window reaches.
    const old = windows.cursorLine(window);
    const lowest = Math.max(window.mappedBuffer.text.lineCount, window.step(window.topLine, window.rows - 1));
    const line = Math.min(window.step(old, count), lowest);
    window.mappedBuffer.moveToColumn(line, column);
    return line - old;
  }
  const places = windows.visible.flatMap((other) =>
    Array.from({ length: other.rows }, (_, index) => ({ other, index })),
  );
  const here = places.findIndex(({ other, index }) => other.visibleTop + index === row);
  const there = clamp(here + count, 0, places.length - 1);
  const { other, index } = places[there] ?? { other: window, index: 0 };
  windows.enter(other);
  other.mappedBuffer.moveToColumn(other.step(other.topLine, index), column);
  return there - here;
}

/** The cursor keeps its place on the screen while the text moves under it. */
function scroll(tpu: Session, window: Window, count: number): number {
  const { windows, display } = tpu;
  const buffer = window.mappedBuffer;
  display.settle(window);
  const { mark, column } = windows.cursorOf(window);
  const { topLine } = window;
  const distance = clamp(window.step(topLine, count) - topLine, -topLine, buffer.text.lineCount - mark.line);
  const line = mark.line + distance;
  window.topLine = topLine + distance;
  if (window === windows.current) buffer.moveToColumn(line, column);
  else window.savedCursor = buffer.marker({ line, offset: buffer.offsetAt(line, column) });
  return distance;
}

async function scrollUntilKey(tpu: Session, window: Window): Promise<number> {
  const step = window.mappedBuffer.settings.direction === K.FORWARD ? 1 : -1;
  let total = 0;
  while (!tpu.keyboard.hasTypeAhead && !tpu.interrupted && scroll(tpu, window, step) !== 0) {
    total += step;
    if (tpu.display.terminal) await tpu.sleep(SCROLL_MILLISECONDS);
  }
  return total;
}

export const WINDOW_BUILTINS: Builtins = {
  CREATE_WINDOW: builtin([INTEGER, INTEGER, ON_OFF], ({ windows, display }, top, length, status) => {
    if (top < 1 || top > display.rows) throw TPU.BADFIRSTLINE.with(top, 1, display.rows);
    if (length < 1 || top + length - 1 > display.rows) throw TPU.BADWINDLEN.with(length, 1, display.rows - top + 1);
    const window = new Window(top, length, status);
    windows.all.push(window);
    return window;
  }),

  MAP: builtin([WINDOW, BUFFER], ({ windows }, window, buffer) => windows.map(window, buffer)),
  UNMAP: builtin([WINDOW], ({ windows }, window) => {
    if (!window.buffer) throw TPU.WINDNOTMAPPED;
    windows.unmap(window);
  }),
  ADJUST_WINDOW: builtin([WINDOW, INTEGER, INTEGER], adjustWindow),

  UPDATE: builtin([oneOf('WINDOW', 'KEYWORD')], ({ display, keyboard }, window) => {
    if (window.type === 'KEYWORD' && window !== K.ALL) throw TPU.BADKEY.with(window.name);
    if (window.type === 'WINDOW' && window.mappedBuffer) display.settle(window);
    if (!keyboard.hasTypeAhead) display.update();
  }),
  REFRESH: builtin([], ({ display }) => display.refresh()),

  CURRENT_WINDOW: builtin([], ({ windows }) => windows.currentOrFail),
  CURRENT_ROW: builtin([], ({ windows, display }) => (windows.current ? display.cursorIn(windows.current).row : 0)),
  CURRENT_COLUMN: builtin([], (tpu) => {
    const { current } = tpu.windows;
    return current && current.buffer === tpu.currentBuffer
      ? tpu.display.cursorIn(current).column
      : tpu.buffer.column + 1;
  }),

  CURSOR_HORIZONTAL: builtin([INTEGER], cursorHorizontal),
  CURSOR_VERTICAL: builtin([INTEGER], cursorVertical),
  SCROLL: builtin([WINDOW, optional(INTEGER)], (tpu, window, count) =>
    count === undefined ? scrollUntilKey(tpu, window) : scroll(tpu, window, count),
  ),
  SHIFT: builtin([WINDOW, INTEGER], (_, window, count) => {
    window.shift = clamp(window.shift + count, 0, 65_535);
    return window.shift;
  }),

  CONVERT: builtin(
    [
      oneOf('WINDOW', 'KEYWORD'),
      choice('CHARACTERS', 'COORDINATES'),
      INTEGER,
      INTEGER,
      oneOf('WINDOW', 'KEYWORD'),
      choice('CHARACTERS', 'COORDINATES'),
      VARIABLE,
      VARIABLE,
    ],
    (_, from, fromUnits, x, y, to, toUnits, toX, toY) => {
      if ([from, to].includes(K.DECW_ROOT_WINDOW) || [fromUnits, toUnits].includes('COORDINATES'))
        throw TPU.REQUIRESDECW;
      const top = (frame: typeof from): number => {
        if (frame.type === 'KEYWORD' && frame !== K.SCREEN) throw TPU.BADKEY.with(frame.name);
        if (frame.type === 'WINDOW' && !frame.isVisible) throw TPU.WINDNOTVIS;
        return frame.type === 'WINDOW' ? frame.visibleTop : 1;
      };
      toY.value = y + top(from) - top(to);
      toX.value = x;
    },
  ),
};

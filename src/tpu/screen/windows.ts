/** Which windows there are, which cover which, and which has the cursor. */

import { TPU } from '../../generated/messages/tpu.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { Marker } from '../buffer/markers.ts';
import { PREDEFINED_CONSTANTS } from '../language/symbols.ts';
import type { Session } from '../session.ts';
import type { Window } from './window.ts';

export class Windows {
  all: Window[] = [];
  current: Window | undefined = undefined;
  /** The later cover the earlier. */
  private mapped: Window[] = [];

  constructor(private readonly tpu: Session) {}

  /** From the top of the screen down. */
  get visible(): Window[] {
    return this.mapped.filter((window) => window.isVisible).sort((one, other) => one.visibleTop - other.visibleTop);
  }

  get currentOrFail(): Window {
    if (!this.current) throw TPU.WINDNOTMAPPED;
    return this.current;
  }

  showing(buffer: EditBuffer): Window[] {
    return this.mapped.filter((window) => window.buffer === buffer);
  }

  atRow(row: number): Window | undefined {
    return this.mapped.find(({ visibleTop, visibleBottom }) => row >= visibleTop && row <= visibleBottom);
  }

  /** The current window's cursor is its buffer's editing point. */
  cursorOf(window: Window): Marker {
    const buffer = window.mappedBuffer;
    return (window !== this.current && window.savedCursor) || buffer.marker(buffer.point, 'NONE', buffer.free);
  }

  /** The line of its cursor, which for a free cursor may be below the end of the buffer. */
  cursorLine(window: Window): number {
    const { mark, free, buffer } = this.cursorOf(window);
    return mark.line + (mark.line === buffer.text.lineCount ? (free?.rows ?? 0) : 0);
  }

  map(window: Window, buffer: EditBuffer): void {
    this.leaveCurrent();
    if (window.buffer !== buffer) {
      window.buffer = buffer;
      window.topLine = buffer.point.line < window.rows ? 0 : window.step(buffer.point.line, -(window.rows >> 1));
    }
    window.savedCursor = undefined;
    this.raise(window);
    this.current = window;
    this.tpu.currentBuffer = buffer;
  }

  raise(window: Window): void {
    this.mapped = [...this.mapped.filter((other) => other !== window), window];
    this.arrange();
  }

  unmap(window: Window): void {
    this.mapped = this.mapped.filter((other) => other !== window);
    window.buffer = window.topMark = window.savedCursor = undefined;
    window.visibleBottom = 0;
    this.arrange();
    if (this.current !== window) return;
    this.current = undefined;
    const next = this.atRow(window.top) ?? this.mapped.findLast((other) => other.isVisible);
    if (next) this.enter(next);
  }

  delete(window: Window): void {
    this.unmap(window);
    this.all = this.all.filter((other) => other !== window);
    window.deleted = true;
  }

  /** Why the cursor cannot show the editing point, as a sum of TPU$K_OFF_LEFT and its like; 0 if it can. */
  get detachedReason(): number {
    const { current, tpu } = this;
    const reason = (name: string): number => PREDEFINED_CONSTANTS.get(`TPU$K_${name}`) as number;
    if (!current?.buffer) return reason('UNMAPPED');
    if (current.buffer !== tpu.currentBuffer) return reason('DISJOINT');
    if (!current.shows(current.buffer.point.line)) return reason('INVISIBLE');
    const column = current.buffer.column - current.shift;
    return column < 0 ? reason('OFF_LEFT') : column >= tpu.display.widthOf(current) ? reason('OFF_RIGHT') : 0;
  }

  enter(window: Window): void {
    const { buffer, mark, free } = this.cursorOf(window);
    if (window !== this.current) {
      this.leaveCurrent();
      buffer.moveTo(mark.line, mark.offset, free);
    }
    this.current = window;
    this.tpu.currentBuffer = buffer;
  }

  /** The cursor follows to a window that shows the buffer, if there is one. */
  enterBuffer(buffer: EditBuffer): void {
    this.tpu.currentBuffer = buffer;
    if (this.current?.buffer === buffer) return;
    const window = this.mapped.findLast((other) => other.buffer === buffer && other.isVisible);
    if (!window) return;
    this.leaveCurrent();
    this.current = window;
  }

  /** The window under the mouse, and the place in it, from 1; the row is 0 on the status line. */
  locateMouse(): { window: Window; column: number; row: number } | undefined {
    const { mouse } = this.tpu.keyboard;
    if (!mouse) throw TPU.MOUSEINV;
    const window = this.atRow(mouse.row + 1);
    if (!window) return undefined;
    const row = mouse.row + 2 - window.visibleTop;
    return { window, column: mouse.column + 1, row: row > window.rows ? 0 : row };
  }

  goToMouse(): void {
    const place = this.locateMouse();
    if (!place) throw TPU.NOWINDOW;
    const { window, column, row } = place;
    this.enter(window);
    if (row > 0) window.mappedBuffer.moveToColumn(window.step(window.topLine, row - 1), column - 1 + window.shift);
  }

  /** Works out what is visible. A window that another splits in two keeps its upper part. */
  arrange(): void {
    const owners: Window[] = [];
    for (const window of this.mapped) {
      for (let row = window.top; row <= Math.min(window.bottom, this.tpu.display.rows); row++) owners[row] = window;
    }
    for (const window of this.mapped) {
      window.visibleTop = Math.max(owners.indexOf(window), 1);
      window.visibleBottom = window.visibleTop - 1;
      while (owners[window.visibleBottom + 1] === window) window.visibleBottom++;
    }
  }

  private leaveCurrent(): void {
    if (this.current) this.current.savedCursor = this.cursorOf(this.current);
  }
}

import { TPU } from '../../generated/messages/tpu.ts';
import type { Mark } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { Marker, Video } from '../buffer/markers.ts';
import type { KeyMapList } from '../keys/key-maps.ts';

export class Window {
  readonly type = 'WINDOW';
  deleted = false;
  buffer: EditBuffer | undefined = undefined;
  /** On the first line that it shows. */
  topMark: Mark | undefined = undefined;
  /** Where its cursor was when it stopped being the current window. */
  savedCursor: Marker | undefined = undefined;
  /** The rows, from 1, that no later window covers. There are none if the top is below the bottom. */
  visibleTop = 1;
  visibleBottom = 0;

  /** Undefined for the standard line, which names the buffer and its file. */
  statusText: string | undefined = undefined;
  statusVideo = new Set<Video | 'SPECIAL_GRAPHICS'>(['REVERSE']);
  video = new Set<Video>();
  textMode: 'BLANK_TABS' | 'GRAPHIC_TABS' | 'NO_TRANSLATE' = 'BLANK_TABS';
  pad = false;
  shift = 0;
  /** Undefined while it follows the screen's. */
  width: number | undefined = undefined;
  scrolling = { on: true, top: 0, bottom: 0, amount: 0 };
  /** Lines with a higher display value are not shown. */
  displayValue = 0;
  keyMapList: KeyMapList | undefined = undefined;

  /** The length includes the status line. */
  constructor(
    public top: number,
    public length: number,
    public wantsStatus: boolean,
  ) {}

  get bottom(): number {
    return this.top + this.length - 1;
  }

  get isVisible(): boolean {
    return this.visibleTop <= this.visibleBottom;
  }

  get hasStatus(): boolean {
    return this.wantsStatus && (this.isVisible ? this.visibleBottom > this.visibleTop : this.length > 1);
  }

  /** How many rows show text. */
  get rows(): number {
    return (this.isVisible ? this.visibleBottom - this.visibleTop + 1 : this.length) - Number(this.hasStatus);
  }

  get mappedBuffer(): EditBuffer {
    if (!this.buffer) throw TPU.WINDNOTMAPPED;
    return this.buffer;
  }

  get topLine(): number {
    return this.step(this.topMark?.line ?? 0, 0);
  }

  set topLine(line: number) {
    const { text } = this.mappedBuffer;
    this.topMark = text.mark(Math.max(0, Math.min(line, text.lineCount)), 0, true);
  }

  shows(line: number): boolean {
    return this.mappedBuffer.record(line).displayValue <= this.displayValue;
  }

  /** The line that is shown `count` rows from another; never above the first, but it may be below the end of the buffer. */
  step(from: number, count: number): number {
    const { hasRecords, text } = this.mappedBuffer;
    if (!hasRecords) return Math.max(0, from + count);
    const isShown = (line: number): boolean => line >= text.lineCount || this.shows(line);
    let line = from;
    for (let left = count; left < 0 && line > 0; ) if (isShown(--line)) left++;
    while (!isShown(line)) line++;
    for (let left = count; left > 0; ) if (isShown(++line)) left--;
    return line;
  }

  /** How many rows below the top a line is, counting no further than the window's height. */
  rowOf(line: number): number {
    const { topLine, rows } = this;
    if (line < topLine || !this.mappedBuffer.hasRecords) return line - topLine;
    let row = 0;
    for (let shown = topLine; shown < line && row < rows; shown = this.step(shown, 1)) row++;
    return row;
  }

  /** Scrolls as little as it may to have a line between its scroll margins. */
  reveal(line: number): void {
    const { rows, scrolling } = this;
    const highest = Math.min(scrolling.top, (rows - 1) >> 1);
    const lowest = Math.max(rows - 1 - scrolling.bottom, highest);
    const amount = Math.min(scrolling.amount, lowest - highest);
    const row = this.rowOf(line);
    if (row < highest) {
      this.topLine = this.step(line, -highest - amount);
    } else if (row > lowest) {
      // The margin is not kept at the price of empty rows below the text.
      const lastTop = this.step(Math.max(line, this.mappedBuffer.text.lineCount), 1 - rows);
      this.topLine = Math.max(this.topLine, Math.min(this.step(line, amount - lowest), lastTop));
    }
  }
}

/** The screen manager: brings the terminal up to date with the windows, the prompt area and the cursor. */
import { displayWidth, glyphs } from '../../terminal/characters.ts';
import { REVERSE, type Screen } from '../../terminal/screen/screen.ts';
import type { Terminal } from '../../terminal/terminal.ts';
import { decodeText, encodeText } from '../../text/characters.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import type { Video } from '../buffer/markers.ts';
import { selectedStretch } from '../builtins/positions.ts';
import type { Session } from '../session.ts';
import { attributesOf, drawWindow, type Highlight } from './draw.ts';
import type { Window } from './window.ts';

/** What READ_LINE is showing, in bytes. */
export interface Prompt {
  prompt: string;
  text: string;
  cursor: number;
}

export class Display {
  promptArea: { row: number; length: number; video: Video } | undefined = undefined;
  prompt: Prompt | undefined = undefined;
  /** A message that has no window to go to. It is shown on the last row. */
  notice = '';
  /** The text of SET (TIMER), while a command is slow. */
  timerText = '';
  /** Until this time the message windows are in reverse video. */
  flashUntil = 0;
  /** Whether a message has come since the last update. */
  isStale = false;
  updatedAt = 0;
  private screen: Screen | undefined;

  /** There is no terminal with /NODISPLAY. Windows can still be made and moved about in. */
  constructor(
    private readonly tpu: Session,
    readonly terminal: Pick<Terminal, 'rows' | 'columns' | 'readKey' | 'hasTypeAhead' | 'openScreen'> | undefined,
  ) {}

  get rows(): number {
    return this.terminal?.rows ?? 24;
  }

  get columns(): number {
    return this.terminal?.columns ?? 80;
  }

  /** Nothing is drawn until a program first waits or asks for it, so one that only edits and exits never clears the screen. */
  get isOpen(): boolean {
    return this.screen !== undefined;
  }

  widthOf(window: Window): number {
    return window.width ?? this.columns;
  }

  /** Scrolls a window to its cursor; one that shows messages goes to the newest. */
  settle(window: Window): void {
    const { windows, messages } = this.tpu;
    const buffer = window.mappedBuffer;
    if (buffer === messages.buffer && window !== windows.current) window.topLine = buffer.text.lineCount - window.rows;
    else window.reveal(windows.cursorLine(window));
  }

  /** The cursor's place on the screen, from 1. */
  cursorIn(window: Window): { row: number; column: number } {
    this.settle(window);
    const column = this.tpu.windows.cursorOf(window).column - window.shift + 1;
    const row = (window.isVisible ? window.visibleTop : window.top) + window.rowOf(this.tpu.windows.cursorLine(window));
    return { row, column: Math.max(1, Math.min(column, this.widthOf(window))) };
  }

  update(): void {
    const { windows, settings } = this.tpu;
    const { visible } = windows;
    for (const window of visible) this.settle(window);
    if (!this.terminal || (!settings.screenUpdate && !this.prompt)) return;
    this.tpu.flushJournals();
    this.screen ??= this.terminal.openScreen({ onBroadcast: (text) => this.broadcast(text) });
    const { screen } = this;
    screen.options.mouse = settings.mouse;
    if (settings.screenUpdate) this.drawWindows(screen, visible);
    if (this.notice) screen.putLine(screen.rows - 1, encodeText(this.notice));
    if (this.timerText)
      screen.put((this.promptArea?.row ?? screen.rows) - 1, screen.columns - 15, encodeText(this.timerText), REVERSE);
    if (this.prompt) {
      this.drawPrompt(screen, this.prompt);
    } else if (windows.current) {
      const { row, column } = this.cursorIn(windows.current);
      screen.moveCursor(row - 1, column - 1);
    }
    screen.paint();
    this.isStale = false;
    this.updatedAt = Date.now();
  }

  refresh(): void {
    this.screen?.invalidate();
    this.update();
  }

  bell(): void {
    this.screen?.bell();
  }

  suspend(): void {
    this.screen?.suspend();
  }

  close(): void {
    this.screen?.close();
    this.screen = undefined;
  }

  private broadcast(text: string): void {
    for (const line of text.split(/[\r\n]+/).filter(Boolean)) this.tpu.messages.tell(decodeText(line));
    if (this.tpu.settings.bellOnBroadcast) this.bell();
    this.update();
  }

  private drawWindows(screen: Screen, visible: Window[]): void {
    const { windows, highlights, messages } = this.tpu;
    highlights.prune();
    for (let row = 0; row < screen.rows; row++) if (!windows.atRow(row + 1)) screen.erase(row);
    for (const window of visible) {
      drawWindow(screen, window, this.highlightsIn(window.mappedBuffer));
      if (window.buffer === messages.buffer && Date.now() < this.flashUntil) {
        screen.highlight(window.visibleTop + window.rows - 2, 0, screen.columns, REVERSE);
      }
    }
  }

  private highlightsIn(buffer: EditBuffer): Highlight[] {
    const found: Highlight[] = [];
    for (const item of this.tpu.highlights.all) {
      if (item.buffer !== buffer) continue;
      const { video } = item;
      const selected = item === buffer.selection && selectedStretch(buffer);
      if (selected) found.push({ from: selected[0], to: selected[1], video });
      else if (item.type === 'RANGE') found.push(item);
      else
        found.push({
          from: item.mark,
          get to() {
            return buffer.after(item.mark);
          },
          video,
        });
    }
    return found;
  }

  /** A line that is too long for the area slides left, to keep the cursor in view. */
  private drawPrompt(screen: Screen, { prompt, text, cursor }: Prompt): void {
    const { row, length, video } = this.promptArea ?? { row: screen.rows, length: 1, video: 'NONE' };
    const top = Math.min(row, screen.rows) - 1;
    const column = displayWidth(prompt + text.slice(0, cursor));
    const hidden = Math.max(0, column - screen.columns + 1);
    for (let index = 0; index < length; index++) screen.erase(top + index);
    const shown = glyphs(prompt + text).map((glyph) => encodeText(glyph.shown));
    screen.put(top, -hidden, shown.join(''), attributesOf([video]));
    screen.moveCursor(top, column - hidden);
  }
}

/** /PAGE: a screenful at a time, either scrolling by, or saved so that the reader can go back and search. */
import type { Command } from '../cld/command.ts';
import type { Process } from '../process/process.ts';
import { upcase } from '../system/bytes.ts';
import { displayWidth, glyphs } from '../terminal/characters.ts';
import type { Key } from '../terminal/keys/keys.ts';
import { BLINK, BOLD, REVERSE, type Screen, UNDERLINE } from '../terminal/screen/screen.ts';
import { isGiven } from './criteria.ts';
import type { Listing } from './listing.ts';

const CLEAR_SCREEN = '\x1b[H\x1b[2J';
const ERASE_LINE = '\r\x1b[K';
const HIGHLIGHTS: Record<string, number> = { BLINK, BOLD, REVERSE, UNDERLINE };
const FEWEST_SAVED_LINES = 10_000;

export function openPager(command: Command, process: Process): Listing {
  return command.has('PAGE.SAVE') ? new Viewer(command, process) : new Pager(process, !command.has('PAGE.SCROLL'));
}

/** The name of a key, or the letter in upper case. The end of input counts as Ctrl/Z. */
async function readKey({ interrupts, terminal }: Process): Promise<Key & { word: string }> {
  const key = await interrupts.wait((signal) => terminal.readKey({ signal }));
  const known = key ?? { name: 'CTRL_Z', text: '', label: '', sequence: '' };
  return { ...known, word: known.name === 'TEXT' ? upcase(known.text) : known.name };
}

function linesOf(text: string): string[] {
  return text.split('\n').slice(0, -1);
}

class Pager implements Listing {
  dismissed: Listing['dismissed'];
  /** Undefined before the first page. */
  private rowsUsed: number | undefined;
  private hasPaused = false;

  constructor(
    private readonly process: Process,
    private readonly clears: boolean,
  ) {}

  get width(): number {
    return this.process.terminal.columns;
  }

  async write(text: string): Promise<void> {
    const { terminal } = this.process;
    for (const line of linesOf(text)) {
      const rows = Math.max(Math.ceil(displayWidth(line) / this.width), 1);
      if (this.rowsUsed && this.rowsUsed + rows > terminal.rows - 2) await this.pause();
      if (this.dismissed) return;
      if (this.rowsUsed === undefined && this.clears) terminal.write(CLEAR_SCREEN);
      this.rowsUsed = (this.rowsUsed ?? 0) + rows;
      terminal.write(`${line}\n`);
    }
  }

  /** TYPE/PAGE NL: is how procedures clear the screen. */
  finish(): void {
    if (this.clears && this.rowsUsed === undefined && !this.hasPaused) this.process.terminal.write(CLEAR_SCREEN);
  }

  close(): void {}

  private async pause(): Promise<void> {
    const { terminal } = this.process;
    terminal.write('\nPress RETURN to continue ');
    const { word } = await readKey(this.process);
    terminal.write(`${ERASE_LINE}\x1b[A`);
    this.rowsUsed = undefined;
    this.hasPaused = true;
    if (word === 'CTRL_Z' || word === 'F10') this.dismissed = 'file';
    if (word === 'Q') this.dismissed = 'command';
  }
}

/** The utility writes on only when the reader comes to the end of what has been saved. */
class Viewer implements Listing {
  dismissed: Listing['dismissed'];
  private readonly screen: Screen;
  private readonly lines: string[] = [];
  private top = 0;
  private left = 0;
  private wanted: string;
  /** The next line to look at, while a search is under way. */
  private searchFrom: number | undefined;
  private notice = '';

  constructor(
    private readonly command: Command,
    private readonly process: Process,
  ) {
    this.screen = process.terminal.openScreen();
    this.wanted = isGiven(command, 'SEARCH') ? command.required('SEARCH') : '';
    if (this.wanted !== '') this.searchFrom = 0;
  }

  get width(): number {
    return this.screen.columns;
  }

  private get height(): number {
    return Math.max(this.screen.rows - 1, 1);
  }

  async write(text: string): Promise<void> {
    const wraps = this.command.has('WRAP');
    for (const line of linesOf(text)) this.lines.push(...(wraps ? this.wrapped(line) : [line]));
    await this.converse(false);
    const saved = Math.max((this.command.integer('PAGE.SAVE') ?? 0) * this.height, FEWEST_SAVED_LINES);
    const forgotten = this.lines.splice(0, Math.max((this.searchFrom ?? this.top) - saved, 0)).length;
    this.top = Math.max(this.top - forgotten, 0);
    if (this.searchFrom !== undefined) this.searchFrom -= forgotten;
  }

  async finish(): Promise<void> {
    if (this.lines.length > 0) await this.converse(true);
  }

  close(): void {
    this.screen.close();
  }

  private wrapped(line: string): string[] {
    const rows = [''];
    let column = 0;
    for (const { bytes, width } of glyphs(line)) {
      const isFull = column + width > this.width;
      column = isFull ? width : column + width;
      rows.push(isFull ? bytes : rows.pop() + bytes);
    }
    return rows;
  }

  private async converse(isComplete: boolean): Promise<void> {
    while (!this.dismissed) {
      this.search(isComplete);
      if (!isComplete && (this.searchFrom !== undefined || this.top + this.height >= this.lines.length)) return;
      this.top = Math.max(Math.min(this.top, this.lines.length - 1), 0);
      const isAtEnd = this.top + this.height >= this.lines.length;
      this.paint(
        this.notice || `${isAtEnd ? 'End. ' : ''}RETURN: next page   Arrows, Prev, Next   Find   Ctrl/Z: exit`,
      );
      this.notice = '';
      await this.obey((await readKey(this.process)).word, isAtEnd);
    }
  }

  private async obey(word: string, isAtEnd: boolean): Promise<void> {
    const isOnward = ['RETURN', 'ENTER', ' '].includes(word);
    if (['CTRL_Z', 'F10', 'Q'].includes(word) || (isOnward && isAtEnd)) this.dismissed = 'command';
    else if ((isOnward || word === 'E6') && !isAtEnd) this.top += this.height;
    else if (word === 'DOWN' && !isAtEnd) this.top++;
    else if (word === 'E5' || word === 'CTRL_B') this.top -= this.height;
    else if (word === 'UP') this.top--;
    else if (word === 'RIGHT') this.left += 8;
    else if (word === 'LEFT') this.left = Math.max(this.left - 8, 0);
    else if (word === 'E1' || word === '/') await this.askWanted();
  }

  /** An empty answer looks for the same text again. */
  private async askWanted(): Promise<void> {
    for (let text = ''; ; ) {
      this.paint(`Find: ${text}`);
      const key = await readKey(this.process);
      if (key.name === 'CTRL_Z') return;
      if (key.name === 'TEXT' || key.name === 'PASTE') text += key.text;
      if (key.name === 'DELETE') text = text.slice(0, text.length - (glyphs(text).at(-1)?.bytes.length ?? 0));
      if (key.name !== 'RETURN' && key.name !== 'ENTER') continue;
      this.wanted = text || this.wanted;
      if (this.wanted !== '') this.searchFrom = this.top + 1;
      return;
    }
  }

  private offsetOfWanted(line: string): number {
    if (this.wanted === '') return -1;
    return this.command.has('EXACT') ? line.indexOf(this.wanted) : upcase(line).indexOf(upcase(this.wanted));
  }

  private search(isComplete: boolean): void {
    const { searchFrom } = this;
    if (searchFrom === undefined) return;
    const found = this.lines.findIndex((line, index) => index >= searchFrom && this.offsetOfWanted(line) >= 0);
    this.searchFrom = found >= 0 || isComplete ? undefined : this.lines.length;
    if (found >= 0) this.top = found;
    else if (isComplete) this.notice = `Not found: ${this.wanted}`;
  }

  private paint(status: string): void {
    const { screen, command } = this;
    const highlight = command.flag('HIGHLIGHT') === false ? 0 : (HIGHLIGHTS[command.value('HIGHLIGHT') ?? ''] ?? BOLD);
    screen.clear();
    for (const [row, line] of this.lines.slice(this.top, this.top + this.height).entries()) {
      screen.put(row, -this.left, line);
      const offset = this.offsetOfWanted(line);
      const column = (end: number): number => Math.max(displayWidth(line.slice(0, end)) - this.left, 0);
      if (offset >= 0) screen.highlight(row, column(offset), column(offset + this.wanted.length), highlight);
    }
    screen.moveCursor(this.height, screen.put(this.height, 0, status, REVERSE));
    screen.paint();
  }
}

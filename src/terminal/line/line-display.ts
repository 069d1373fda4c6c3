import { fromUnicode, trimEnd } from '../../system/bytes.ts';
import { columnAfter, displayWidth, forDisplay, glyphs } from '../characters.ts';

/**
 * Shows a prompt and the line being typed after it, wherever the cursor happens to be. A place is a count of cells from
 * the start of the prompt's last row, so that a line which wraps needs no special case.
 */
export class LineDisplay {
  /** What is in each cell after the prompt. The second cell of a wide character is empty. */
  private cells: string[] = [];
  private origin = 0;
  private place = 0;
  /** Whether the prompt is on the screen, with the cursor in its line. */
  visible = false;

  constructor(
    private readonly prompt: string,
    private readonly columns: () => number,
  ) {}

  /** What to send so that the screen shows `text`. If the prompt has yet to be written, it starts in `column`. */
  update(text: string, cursor: number, column: number): string {
    let output = this.visible ? '' : this.begin(column);
    const cells = this.layOut(text);
    let same = 0;
    while (same < cells.length && cells[same] === this.cells[same]) same++;
    if (same < cells.length) {
      output += this.moveTo(this.origin + same) + fromUnicode(cells.slice(same).join(''));
      this.place = this.origin + cells.length;
      output += this.leaveMargin();
    }
    if (cells.length < this.cells.length) output += `${this.moveTo(this.origin + cells.length)}\x1b[J`;
    this.cells = cells;
    const before = cursor === text.length ? cells : this.layOut(text.slice(0, cursor));
    return output + this.moveTo(this.origin + before.length);
  }

  /** Goes past the text, writes `note` and starts a new row. The next update writes the prompt again. */
  leave(note = ''): string {
    if (!this.visible) return '';
    this.visible = false;
    const output = this.moveTo(this.origin + this.cells.length) + note;
    const onNewRow = note === '' && this.place > 0 && this.place % this.columns() === 0;
    return onNewRow ? output : `${output}\n`;
  }

  private begin(column: number): string {
    this.visible = true;
    this.cells = [];
    this.origin = this.place = columnAfter(this.prompt, column);
    return forDisplay(this.prompt) + this.leaveMargin();
  }

  /** After writing in the last column the cursor stays there. This brings it to where it is reckoned to be. */
  private leaveMargin(): string {
    return this.place > 0 && this.place % this.columns() === 0 ? ' \r' : '';
  }

  private layOut(text: string): string[] {
    const columns = this.columns();
    const cells: string[] = [];
    for (const { bytes, shown, width } of glyphs(text, this.origin)) {
      if (bytes === '\t') cells.push(...shown);
      else if (width === 1) cells.push(shown);
      else if ((this.origin + cells.length + 1) % columns === 0) cells.push(' ', shown, '');
      else cells.push(shown, '');
    }
    return cells;
  }

  private moveTo(place: number): string {
    const columns = this.columns();
    const down = Math.floor(place / columns) - Math.floor(this.place / columns);
    const right = (place % columns) - (this.place % columns);
    this.place = place;
    return step(down, 'B', 'A') + step(right, 'C', 'D');
  }
}

function step(count: number, forward: string, back: string): string {
  return count === 0 ? '' : `\x1b[${Math.abs(count)}${count > 0 ? forward : back}`;
}

const MOST_CHOICES = 200;

/** Tab's candidates in columns, to be read downwards. */
export function listChoices(choices: string[], columns: number): string {
  const names = choices.slice(0, MOST_CHOICES).map((choice) => {
    const shown = glyphs(trimEnd(choice)).map((glyph) => glyph.shown);
    return fromUnicode(shown.join(''));
  });
  const width = Math.max(...names.map((name) => displayWidth(name))) + 2;
  const rowCount = Math.ceil(names.length / Math.max(Math.floor(columns / width), 1));
  const rows = new Array<string>(rowCount).fill('');
  names.forEach((name, index) => {
    rows[index % rowCount] += name + ' '.repeat(width - displayWidth(name));
  });
  if (choices.length > MOST_CHOICES) rows.push(`... and ${choices.length - MOST_CHOICES} more`);
  return rows.map((row) => `${trimEnd(row)}\n`).join('');
}

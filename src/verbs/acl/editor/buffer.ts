/** The ACL editor's text: an entry to a line, and a cursor. The last line is always empty, and is where entries are added. */
import type { Ace } from '../../../files/acl/translation.ts';
import { upcase } from '../../../system/bytes.ts';
import { ACCESS, ACE_TYPES, OPTIONS, OUTCOMES, scanAces } from '../parse.ts';

/** How an entry of each type begins. */
const OPENINGS = ACE_TYPES.map(
  (type) => `(${type}${{ IDENTIFIER: '=', ALARM: '=SECURITY', AUDIT: '=SECURITY' }[type] ?? ''}`,
);
const PROTECTION_FIELDS = [',SYSTEM:', ',OWNER:', ',GROUP:', ',WORLD:'];
const WORD_START = /(?<=[(,=+:])[^(,=+:]|^\(/g;
const FIELD_START = /(?<=,)./g;

export class AclBuffer {
  row = 0;
  column = 0;
  isForward = true;
  isInserting = true;
  private readonly removed = { entry: '', word: '', character: '' };

  constructor(
    readonly lines: string[],
    private readonly prompts: boolean,
  ) {
    this.settle();
  }

  get line(): string {
    return this.lines[this.row] ?? '';
  }

  /** Nothing but a prompt has been put on the line. */
  get isBlank(): boolean {
    return this.line === '' || this.line === OPENINGS[0];
  }

  /** Throws an AceFault, with the cursor on the line that has it. */
  entries(): Ace[] {
    this.finishEntry();
    return this.lines.flatMap((line, row) => {
      this.row = row;
      return line.trim() === '' || line === OPENINGS[0] ? [] : scanAces(line);
    });
  }

  /** An opening parenthesis typed at a prompt takes its place, so that whole entries can be typed or pasted. */
  type(text: string): void {
    if (text.startsWith('(') && this.isBlank) this.replace(0, this.line.length, '');
    this.replace(this.column, this.column + (this.isInserting ? 0 : text.length), upcase(text));
  }

  /** Closes the entry that the cursor is in. Throws an AceFault if it is unsound. */
  finishEntry(): void {
    if (this.isBlank) {
      this.lines.splice(this.row, 1);
      this.settle();
      return;
    }
    const closed = this.line.trimEnd().endsWith(')') ? this.line : `${this.line})`;
    scanAces(closed);
    this.lines[this.row] = closed;
  }

  /** A line that is left blank goes away, and the rows below it move up. */
  goTo(row: number): void {
    const from = this.row;
    const wasBlank = this.isBlank;
    this.finishEntry();
    this.row = Math.max(0, Math.min(wasBlank && row > from ? row - 1 : row, this.lines.length - 1));
    this.column = 0;
    this.prompt();
  }

  /** Starts an entry above the cursor's. */
  insertEntry(text = ''): void {
    this.finishEntry();
    if (this.line !== '' || text !== '') this.lines.splice(this.row, 0, text);
    this.column = 0;
    this.prompt();
  }

  prompt(): void {
    if (this.prompts && this.line === '') this.replace(0, 0, OPENINGS[0] as string);
  }

  /** FIELD: goes to the next field, and at the end of an open entry, offers one. */
  nextField(): void {
    const next = this.places(FIELD_START).find((place) => place > this.column);
    this.column = next ?? this.line.length;
    if (next !== undefined || !this.prompts || this.line.endsWith(')')) return;
    const rest = this.line.startsWith('(DEFAULT_P') ? PROTECTION_FIELDS : [',ACCESS=NONE'];
    const missing = [',OPTIONS=NONE', ...rest].map((field) => !this.line.includes(field.slice(0, 4)));
    const field = [',OPTIONS=NONE', ...rest][missing.lastIndexOf(false) + 1];
    this.replace(this.column, this.column, field ?? ')');
  }

  /** ITEM: puts the next choice in place of the entry's type, or of the option or access at the cursor. */
  nextItem(): void {
    const opening = OPENINGS.indexOf(this.line);
    if (opening >= 0 || this.line === '') {
      this.replace(0, this.line.length, OPENINGS[(opening + 1) % OPENINGS.length] as string);
      return;
    }
    const end = this.column + (/^\w*/.exec(this.line.slice(this.column))?.[0].length ?? 0);
    const [, field, word = ''] = /,(OPTIONS|ACCESS)=(?:\w+\+)*(\w*)$/.exec(this.line.slice(0, end)) ?? [];
    if (!field) return;
    const choices =
      field === 'OPTIONS' ? OPTIONS : /^\((ALARM|AUDIT)/.test(this.line) ? [...ACCESS, ...OUTCOMES] : ACCESS;
    const next = word === '' ? 1 : (choices.indexOf(word) + 1) % choices.length;
    this.replace(end - word.length, end, choices[next] as string);
  }

  moveBy(count: number): void {
    this.column = Math.max(0, Math.min(this.column + count, this.line.length));
  }

  wordEdge(isForward: boolean): number {
    const places = this.places(WORD_START);
    if (isForward) return places.find((place) => place > this.column) ?? this.line.length;
    return places.findLast((place) => place < this.column) ?? 0;
  }

  /** Deletes between the cursor and a place, and keeps the text for `restore`. */
  remove(kind: 'word' | 'character', place: number): void {
    const start = Math.max(0, Math.min(place, this.column));
    const end = Math.max(place, this.column);
    this.removed[kind] = this.line.slice(start, end);
    this.replace(start, end, '');
  }

  removeEntry(): void {
    if (!this.isBlank) this.removed.entry = this.line;
    this.lines.splice(this.row, 1);
    this.column = 0;
    this.settle();
  }

  restore(kind: 'entry' | 'word' | 'character'): void {
    if (kind === 'entry') this.insertEntry(this.removed.entry);
    else this.replace(this.column, this.column, this.removed[kind]);
  }

  /** Returns whether the text was found, in the current direction. */
  find(wanted: string): boolean {
    const text = this.lines.join('\n');
    const here = this.lines.slice(0, this.row).join('\n').length + Math.sign(this.row) + this.column;
    const at = this.isForward ? text.indexOf(wanted, here + 1) : here > 0 ? text.lastIndexOf(wanted, here - 1) : -1;
    if (at < 0) return false;
    const before = text.slice(0, at).split('\n');
    if (before.length - 1 !== this.row) this.goTo(before.length - 1);
    this.column = before.at(-1)?.length ?? 0;
    return true;
  }

  private places(pattern: RegExp): number[] {
    return [...this.line.matchAll(pattern)].map(({ index }) => index);
  }

  private replace(start: number, end: number, text: string): void {
    this.lines[this.row] = this.line.slice(0, start) + text + this.line.slice(end);
    this.column = start + text.length;
    this.settle();
  }

  private settle(): void {
    if (this.lines.at(-1) !== '') this.lines.push('');
    this.row = Math.min(this.row, this.lines.length - 1);
    this.column = Math.min(this.column, this.line.length);
  }
}

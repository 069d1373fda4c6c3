import { RMS } from '../generated/messages/rms.ts';
import { fromUnicode } from '../system/bytes.ts';
import { SharedInput } from './host/shared-input.ts';
import { KeyTable } from './keys/key-table.ts';
import { decodeKey, type Key } from './keys/keys.ts';

type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

const MARKS: readonly (readonly [string, Encoding])[] = [
  ['\xef\xbb\xbf', 'bytes'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];
const NEWLINES = { bytes: '\n', 'utf-16le': '\n\0', 'utf-16be': '\0\n' };
const LONGEST_LINE = 64 << 20;
const CONTROL_Z = '\x1a';

/** Lines and keys from piped input. Each method gives null at the end, and undefined if it would have to wait. */
export class PipedInput {
  private readonly input = new SharedInput();
  private encoding: Encoding | undefined;
  private newline = '\n';
  /** The start of a line that is longer than a piece, kept apart so that it is searched only once. */
  private begun = '';
  private table: KeyTable | undefined;

  line(): string | null | undefined {
    const { input } = this;
    if (!this.encoding && !this.readMark()) return undefined;
    for (;;) {
      const end = this.findNewline();
      if (end >= 0) return this.takeLine(end, end + this.newline.length);
      const searched = input.text.length - ((input.text.length - input.position) % this.newline.length);
      this.begun += input.text.slice(input.position, searched);
      input.position = searched;
      if (this.begun.length > LONGEST_LINE) this.refuseLine();
      const piece = input.nextPiece();
      if (piece === undefined) return undefined;
      if (piece === '') return this.begun === '' ? null : this.takeLine(searched, input.text.length);
      input.append(piece);
    }
  }

  lines(): string[] | null | undefined {
    const first = this.line();
    if (typeof first !== 'string') return first;
    const lines = [first];
    for (let end = this.findNewline(); end >= 0; end = this.findNewline()) {
      const start = this.input.position;
      const line = this.takeLine(end, end + this.newline.length);
      if (line === null) {
        this.input.position = start;
        break;
      }
      lines.push(line);
    }
    return lines;
  }

  key(): Key | null | undefined {
    const { input } = this;
    this.table ??= new KeyTable();
    for (;;) {
      if (input.text.startsWith('\r\n', input.position)) input.position++;
      const atNewline = input.text[input.position] === '\n';
      const key = atNewline ? decodeKey('\r', 0, this.table) : decodeKey(input.text, input.position, this.table);
      if (key) {
        input.position += key.sequence.length;
        return key;
      }
      const piece = input.nextPiece();
      if (!piece) return piece === '' ? null : undefined;
      input.append(piece);
    }
  }

  release(): void {
    this.input.release();
  }

  /** Passes over a byte-order mark. Returns false if it is too early to tell. */
  private readMark(): boolean {
    const { input } = this;
    while (MARKS.some(([mark]) => mark.length > input.text.length && mark.startsWith(input.text))) {
      const piece = input.nextPiece();
      if (piece === undefined) return false;
      if (piece === '') break;
      input.append(piece);
    }
    const [mark, encoding] = MARKS.find(([mark]) => input.text.startsWith(mark, input.position)) ?? ['', 'bytes'];
    input.position += mark.length;
    this.encoding = encoding;
    this.newline = NEWLINES[encoding];
    return true;
  }

  /** What follows is no use without the start of its line, so the input ends here. */
  private refuseLine(): never {
    const { length } = this.begun;
    this.begun = '';
    this.input.abandon();
    throw RMS.RTB.with(length);
  }

  private findNewline(): number {
    const { text, position } = this.input;
    let end = text.indexOf(this.newline, position);
    while (end >= 0 && (end - position) % this.newline.length !== 0) end = text.indexOf(this.newline, end + 1);
    return end;
  }

  private takeLine(end: number, next: number): string | null {
    let line = this.begun + this.input.text.slice(this.input.position, end);
    this.begun = '';
    this.input.position = next;
    if (this.encoding !== 'bytes') {
      // Input that was cut short may end in half a character.
      const units = Buffer.from(line.slice(0, line.length & ~1), 'latin1');
      line = fromUnicode((this.encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le'));
    }
    if (line.endsWith('\r')) line = line.slice(0, -1);
    return line === CONTROL_Z ? null : line;
  }
}

/**
 * From lines to statements, in fixed, tab or free form. Blanks mean nothing in Fortran, so each statement is squeezed:
 *
 *     10  if (c .eq. 1H!) type *, 'It''s',    ! a comment          label 10
 *        1  "33                                                    IF(C.EQ.#'!')TYPE*,'It''s','33'O
 *
 * A Hollerith constant becomes `#'text'`, so that the grammar need not count characters.
 */
import { upcase } from '../../../system/bytes.ts';
import type { Source } from '../../compile/source.ts';

export interface Place {
  readonly source: Source;
  readonly line: number;
  readonly column: number;
}

/** What is wrong with a statement. Whoever catches one that has no place knows which statement it was. */
export class Fault {
  constructor(
    readonly ident: string,
    readonly text: string,
    readonly place?: Place,
  ) {}
}

export interface Squeezed {
  readonly label: number | undefined;
  readonly text: string;
  readonly place: Place;
  placeOf(offset: number): Place;
}

/** An OPTIONS statement changes the margin while the text is being read. */
export interface Form {
  readonly isFixed: boolean;
  readonly hasDebugLines: boolean;
  readonly isPadded: boolean;
  margin: number;
}

interface Line {
  readonly number: number;
  readonly text: string;
  /** Where the statement's text starts in it. */
  readonly start: number;
}

const LABEL_COLUMNS = 6;
const DIRECTIVE = /^(?:[c*]|\s*!)dec\$\s*(\w+)/i;
const BEFORE_HOLLERITH = /[(,/=*+.:<>-]$/;
const SIZED_TYPE = /^(?:IMPLICIT|RECURSIVE)?(?:REAL|INTEGER|LOGICAL|COMPLEX|CHARACTER|BYTE)\*$/;

export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** `onDirective` is told of each CDEC$ line. */
export function* statementsOf(
  source: Source,
  form: Form,
  onDirective: (name: string, place: Place) => void,
): Generator<Squeezed | Fault> {
  let lines: Line[] = [];
  let label = '';
  for (const [index, record] of source.text.split('\n').entries()) {
    const text = record.replace(/^\f+|\r$/g, '');
    const number = index + 1;
    const directive = DIRECTIVE.exec(text)?.[1];
    if (directive) onDirective(upcase(directive), { source, line: number, column: 1 });
    if (isComment(text, form)) continue;
    if (!form.isFixed) {
      const start = lines.length > 0 ? (/^\s*&/.exec(text)?.[0].length ?? 0) : 0;
      lines.push({ number, text, start });
      if (/&\s*(?:![^'"]*)?$/.test(text) && new Scanner(source, form, lines).isContinued()) continue;
      yield* new Scanner(source, form, lines).statements('');
      lines = [];
      continue;
    }
    const { field, start, continues } = fixedFields(text);
    if (!continues || lines.length === 0) {
      yield* new Scanner(source, form, lines).statements(label);
      [lines, label] = [[], field];
    }
    lines.push({ number, text, start });
  }
  yield* new Scanner(source, form, lines).statements(label);
}

function isComment(text: string, { isFixed, hasDebugLines, margin }: Form): boolean {
  if (!isFixed) return /^\s*(?:[!#]|$)/.test(text);
  if (/^[c*#]/i.test(text) || (/^d/i.test(text) && !hasDebugLines)) return true;
  return /^\s*(?:!|$)/.test(text.slice(0, margin)) && !text.startsWith('     !');
}

/** A tab ends the label, and a digit just after it marks a continuation. */
function fixedFields(line: string): { field: string; start: number; continues: boolean } {
  const text = line.replace(/^d/i, ' ');
  const tab = text.slice(0, LABEL_COLUMNS).indexOf('\t');
  if (tab < 0) {
    const continues = !' 0'.includes(text[LABEL_COLUMNS - 1] ?? ' ');
    return { field: text.slice(0, LABEL_COLUMNS - 1), start: LABEL_COLUMNS, continues };
  }
  const continues = /[1-9]/.test(text[tab + 1] ?? '');
  return { field: text.slice(0, tab), start: tab + (continues ? 2 : 1), continues };
}

/** Squeezes the lines of one statement, or of several that semicolons part. */
class Scanner {
  /** The lines' statement fields, each ended by a line feed. */
  private readonly raw: string;
  private readonly starts: number[] = [];
  private at = 0;
  private text = '';
  /** For each character of `text`, where it is in `raw`. */
  private origins: number[] = [];
  private isFormat = false;

  constructor(
    private readonly source: Source,
    private readonly form: Form,
    private readonly lines: readonly Line[],
  ) {
    const width = form.isFixed ? form.margin - LABEL_COLUMNS : Number.POSITIVE_INFINITY;
    let raw = '';
    for (const { text, start } of lines) {
      const field = text.slice(start, start + width);
      this.starts.push(raw.length);
      raw += `${form.isFixed && form.isPadded ? field.padEnd(width) : field}\n`;
    }
    this.raw = raw;
  }

  /** Whether the last line's ampersand is a mark, and not part of a comment. */
  isContinued(): boolean {
    const last = (this.lines.at(-1) as Line).text;
    return /&\s*(?:!.*)?$/.test(last.replace(/'[^']*'|"[^"]*"/g, '').replace(/^([^'"!]*)!.*/, '$1'));
  }

  *statements(field: string): Generator<Squeezed | Fault> {
    let label = field.replaceAll(' ', '');
    if (!/^\d*$/.test(label)) {
      return yield new Fault('BADLABEL', 'invalid character in the label field', { ...this.placeAt(0), column: 1 });
    }
    while (this.at < this.raw.length) {
      if (!this.form.isFixed) label = this.freeLabel();
      this.isFormat = false;
      const fault = this.squeeze(label !== '');
      if (fault) return yield fault;
      const { text, origins } = this;
      const placeOf = (offset: number): Place => this.placeAt(origins[offset] ?? origins.at(-1) ?? 0);
      if (text || label) yield { label: Number(label) || undefined, text, place: placeOf(0), placeOf };
      [this.text, this.origins, label] = ['', [], ''];
    }
  }

  private freeLabel(): string {
    const [whole = '', label = ''] = /^[ \t]*(\d{1,5})[ \t]/.exec(this.raw.slice(this.at, this.at + 200)) ?? [];
    this.at += whole.length;
    return label;
  }

  private squeeze(hasLabel: boolean): Fault | undefined {
    const { raw } = this;
    while (this.at < raw.length) {
      const start = this.at;
      const character = raw[this.at++] as string;
      if (character === ';') break;
      if (character <= ' ' || this.isMark(start)) continue;
      if (character === '!') this.at = raw.indexOf('\n', start);
      else if (character === '"' && this.octal(start)) continue;
      else if (character === "'" && this.isRecordMark()) this.add('@', start);
      else if (character === "'" || character === '"') {
        if (!this.string(start))
          return new Fault('MISSAPOS', 'missing apostrophe in character constant', this.placeAt(start));
      } else if (!/\d/.test(character) || !this.hollerith(start)) this.add(upcase(character), start);
      if (hasLabel && this.origins.length === 'FORMAT('.length) this.isFormat = this.text === 'FORMAT(';
    }
    return undefined;
  }

  /** Free form's ampersand at the end of a line. */
  private isMark(at: number): boolean {
    return !this.form.isFixed && this.raw[at] === '&' && /^&[ \t]*[!\n]/.test(this.restOfLine(at));
  }

  /** The apostrophe of `READ (1'K)`. */
  private isRecordMark(): boolean {
    return /(?:^|\))(?:READ|WRITE|FIND|DELETE)\([\w$]+(?:\([\w$]+\))?$/.test(this.text.slice(-80));
  }

  private restOfLine(at: number): string {
    return this.raw.slice(at, this.raw.indexOf('\n', at) + 1);
  }

  private add(text: string, origin: number): void {
    this.text += text;
    for (let count = text.length; count > 0; count--) this.origins.push(origin);
  }

  /** `"177` is a number, unless a later quotation mark looks like the end of a string. */
  private octal(start: number): boolean {
    const digits = /^"([0-7]+)(?=[ \t]*[,)/+*.!\n-])(?![^"!]*"(?![0-7]))/.exec(this.restOfLine(start))?.[1];
    if (!digits || !this.form.isFixed || this.isFormat) return false;
    this.add(`'${digits}'O`, start);
    this.at += digits.length;
    return true;
  }

  private string(start: number): boolean {
    const { raw } = this;
    const delimiter = raw[start];
    let value = '';
    for (; this.at < raw.length; this.at++) {
      const character = raw[this.at] as string;
      if (character === delimiter) {
        const next = raw[this.at + 1] === '\n' ? this.at + 2 : this.at + 1;
        if (raw[next] !== delimiter) break;
        this.at = next;
      }
      if (character === '&' && !this.form.isFixed && /^&[ \t]*\n/.test(this.restOfLine(this.at))) {
        this.at = raw.indexOf('\n', this.at);
      } else if (character !== '\n') value += character;
    }
    // In a format two strings may stand side by side.
    this.add(`${this.isFormat && this.text.endsWith("'") ? ',' : ''}${quote(value)}`, start);
    return this.at++ < raw.length;
  }

  private hollerith(start: number): boolean {
    const [lead, digits] = /^(\d+)[ \t]*H/i.exec(this.raw.slice(start, start + 12)) ?? [];
    if (!lead || Number(digits) === 0) return false;
    const mayBe = this.isFormat || (BEFORE_HOLLERITH.test(this.text.slice(-1)) && !SIZED_TYPE.test(this.text));
    if (!mayBe || Number(digits) > 2000) return false;
    let value = '';
    for (this.at = start + lead.length; value.length < Number(digits) && this.at < this.raw.length; this.at++) {
      if (this.raw[this.at] !== '\n') value += this.raw[this.at];
    }
    this.add(`#${quote(value.padEnd(Number(digits)))}`, start);
    return true;
  }

  private placeAt(offset: number): Place {
    const index = Math.max(
      this.starts.findLastIndex((start) => start <= offset),
      0,
    );
    const { number, text, start } = this.lines[index] as Line;
    const before = text.slice(0, start + offset - (this.starts[index] as number));
    const column = before.split('\t').reduce((width, part) => (width | 7) + 1 + part.length, -1);
    return { source: this.source, line: number, column: column + 1 };
  }
}

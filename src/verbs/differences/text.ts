/** One of the two files, and what /IGNORE and /COMMENT_DELIMITER make of its records. */

import { DIF } from '../../generated/messages/dif.ts';
import { trimEnd, upcase } from '../../system/bytes.ts';

interface Ignoring {
  /** The keywords of /IGNORE. */
  keywords: ReadonlySet<string>;
  /** How many records make a page's header. */
  headerLength: number;
  /** Finds the start of a comment. */
  comment: RegExp | undefined;
}

export const DELIMITER_NAMES: Record<string, string> = {
  COLON: ':',
  COMMA: ',',
  EXCLAMATION: '!',
  FORM_FEED: '\f',
  LEFT: '[',
  RIGHT: ']',
  SEMI_COLON: ';',
  SLASH: '/',
  SPACE: ' ',
  TAB: '\t',
};

const MAXIMUM_DELIMITERS = 32;

const COMMENTS_BY_TYPE: [types: RegExp, comment: RegExp][] = [
  [/^(B2S|B32|BAS|BLI|COM|COR|HLP|R32|REQ)$/i, /!/],
  [/^(CBL|CMD)$/i, /[!;]/],
  [/^COB$/i, /^[*/]/],
  [/^FOR$/i, /^[CDcd]|!/],
  [/^(MAC|MAR)$/i, /;/],
];

export function badSegment(text: string) {
  return DIF.CMDSYNTAX.because(DIF.CMDLIN.with(text));
}

/** The characters that the values of /COMMENT_DELIMITER stand for. */
export function delimitersOf(values: readonly string[]): string[] {
  if (values.length > MAXIMUM_DELIMITERS) throw DIF.TOOMNYDLM;
  return values.map((value) => {
    if (value.length === 1) return value;
    const [found, other] = Object.entries(DELIMITER_NAMES).filter(([name]) => name.startsWith(value));
    if (!found || other) throw badSegment(value);
    return found[1];
  });
}

export function commentPattern(delimiters: readonly string[], fileType: string): RegExp | undefined {
  if (delimiters.length === 0) return COMMENTS_BY_TYPE.find(([types]) => types.test(fileType))?.[1];
  return new RegExp(`[${delimiters.join('').replace(/[\\\]^-]/g, '\\$&')}]`);
}

export class Text {
  /** Every record, as it is in the file. */
  readonly records: string[] = [];
  /** The records that take part, as they are compared. Sections count in these. */
  readonly compared: string[];
  /** For each of those, its index in `records`. Undefined if nothing is ignored. */
  private readonly places: number[] | undefined;
  private headerLeft = 0;

  constructor(
    readonly name: string,
    private readonly ignoring: Ignoring,
  ) {
    this.places = ignoring.keywords.size > 0 ? [] : undefined;
    this.compared = this.places ? [] : this.records;
  }

  add(record: string): void {
    const { keywords } = this.ignoring;
    this.records.push(record);
    if (!this.places || this.isHeader(record)) return;
    const edited = this.edit(record);
    if (edited === '' && keywords.has('BLANK_LINES')) return;
    const unspaced = keywords.has('WHITE_SPACE') ? edited.replace(/[ \t]+/g, '') : edited;
    this.compared.push(keywords.has('CASE') ? upcase(unspaced) : unspaced);
    this.places.push(this.records.length - 1);
  }

  /** The index in `records` of a record that takes part; beyond the last, the file's length. */
  place(index: number): number {
    return index < this.compared.length ? (this.places?.[index] ?? index) : this.records.length;
  }

  /** A record as it is listed. */
  listed(place: number): string {
    const { keywords } = this.ignoring;
    const record = this.records[place] ?? '';
    if (keywords.has('PRETTY')) return pretty(record);
    return keywords.has('EXACT') || !this.places ? record : this.edit(record);
  }

  /** A header starts at a form feed. One that is alone in its record does not count towards the header's length. */
  private isHeader(record: string): boolean {
    const { headerLength } = this.ignoring;
    if (headerLength > 0 && record.startsWith('\f')) this.headerLeft = headerLength + (record === '\f' ? 1 : 0);
    if (this.headerLeft === 0) return false;
    this.headerLeft--;
    return true;
  }

  private edit(record: string): string {
    const { keywords, comment } = this.ignoring;
    const commentStart = comment ? record.search(comment) : -1;
    let text = commentStart < 0 ? record : record.slice(0, commentStart);
    if (keywords.has('FORM_FEEDS')) text = text.replaceAll('\f', '');
    if (keywords.has('SPACING')) text = text.replace(/[ \t]{2,}|\t/g, ' ');
    return keywords.has('TRAILING_SPACES') ? trimEnd(text) : text;
  }
}

const CONTROL_NAMES: Record<string, string> = { '\r': '<CR>', '\n': '<LF>', '\v': '<VT>', '\f': '<FF>' };

/** Tabs become blanks, and other control characters visible. */
export function pretty(record: string): string {
  let growth = 0;
  return record.replace(/[\0-\x1f\x7f]/g, (control, offset: number) => {
    const shown = control === '\t' ? ' '.repeat(8 - ((offset + growth) % 8)) : (CONTROL_NAMES[control] ?? '.');
    growth += shown.length - 1;
    return shown;
  });
}

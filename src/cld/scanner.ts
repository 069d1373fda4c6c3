/** The text of a command: where its words and values end, and what DCL makes of quotes and case. */
import { isBlank, upcase } from '../system/bytes.ts';
import { type Span, spanAt } from '../system/span.ts';

const WORD = /[\w$]*/y;

/** Upper case outside quotes, with the quotes removed: `a"b""c"` is `Ab"c`. */
export function unquote(text: string): string {
  const opening = text.indexOf('"');
  if (opening < 0) return upcase(text);
  if (opening === 0 && text.indexOf('"', 1) === text.length - 1) return text.slice(1, -1);
  return text.replace(
    /"((?:[^"]|"")*)"?|[^"]+/g,
    (part, quoted?: string) => quoted?.replaceAll('""', '"') ?? upcase(part),
  );
}

/** Outside quotes, trims and makes each run of blanks one. */
export function compress(text: string): string {
  if (!/^ | $| {2}|\t/.test(text)) return text;
  return text.replace(/"[^"]*"?|[ \t]+/g, (part, at: number) => {
    if (part.startsWith('"')) return part;
    return at === 0 || at + part.length === text.length ? '' : ' ';
  });
}

export function upcaseUnquoted(text: string): string {
  if (!text.includes('"')) return upcase(text);
  return text.replace(/"[^"]*"?|[^"]+/g, (part) => (part.startsWith('"') ? part : upcase(part)));
}

/** The pieces between blanks, with their quotes. Under the extended parse style a caret escapes a blank. */
export function splitWords(text: string, isExtended = false): string[] {
  if (isExtended) return text.match(/(?:"[^"]*"?|\^[ ^]|[^ \t"])+/g) ?? [];
  return text.match(/(?:"[^"]*"?|[^ \t"])+/g) ?? [];
}

export class Scanner {
  position = 0;

  /** Where the last word or token began and ended. */
  private tokenStart = 0;
  private tokenEnd = 0;
  /** The `@file` that the start of the text has come from. */
  private replaced: Span | undefined;

  constructor(
    public text: string,
    /** The offset at which spans take the text to start. */
    private origin = 0,
  ) {}

  /** The place of the word or token that was read last. */
  get tokenSpan(): Span {
    return this.spanOf(this.tokenStart, this.tokenEnd);
  }

  /** The place of the very next character. */
  get adjacentSpan(): Span {
    return this.spanOf(this.position, this.position + this.adjacent.length);
  }

  /** Puts other text in the place of what was read since `from`. All of it has the span of what it replaces. */
  replace(from: number, text: string): void {
    this.replaced = this.spanOf(from, this.position);
    this.origin += this.position - text.length;
    this.text = text + this.remaining;
    this.position = 0;
  }

  spanOf(from: number, to = this.position): Span {
    const span = spanAt(this.origin + from, to - from);
    const { replaced } = this;
    return replaced && span.start < replaced.end
      ? { start: replaced.start, end: Math.max(span.end, replaced.end) }
      : span;
  }

  /** The next character that is no blank; empty at the end. */
  peek(): string {
    while (isBlank(this.text.charCodeAt(this.position))) this.position++;
    return this.text.charAt(this.position);
  }

  /** The very next character. */
  get adjacent(): string {
    return this.text.charAt(this.position);
  }

  get remaining(): string {
    return this.text.slice(this.position);
  }

  accept(character: string): boolean {
    const { position } = this;
    const isThere = this.peek() === character;
    this.position = isThere ? this.position + 1 : position;
    return isThere;
  }

  word(): string {
    this.peek();
    WORD.lastIndex = this.position;
    const word = WORD.exec(this.text)?.[0] ?? '';
    return this.take(this.position, this.position + word.length).toUpperCase();
  }

  rest(): string {
    this.peek();
    return this.take(this.position, this.text.length);
  }

  /** Reads up to a blank or one of `stops`. Nothing stops it within quotes, brackets or its own parentheses. */
  token(stops: string): string {
    this.peek();
    const { text, position: start } = this;
    let parentheses = 0;
    for (; this.position < text.length; this.position++) {
      const character = text.charAt(this.position);
      if (parentheses === 0 && (character === ' ' || character === '\t' || stops.includes(character))) break;
      if (character === '"') this.skipTo('"', text.length - 1);
      else if (character === '[') this.skipTo(']', this.position);
      else if (character === '^') this.position = Math.min(this.position + 1, text.length - 1);
      else if (character === '(') parentheses++;
      else if (character === ')' && parentheses > 0) parentheses--;
    }
    return this.take(start, this.position);
  }

  /** The word that an error message quotes. */
  segment(): string {
    return this.word() || unquote(this.token(',/')) || this.adjacent;
  }

  private take(start: number, end: number): string {
    this.tokenStart = start;
    this.tokenEnd = end;
    this.position = end;
    return this.text.slice(start, end);
  }

  private skipTo(closer: string, otherwise: number): void {
    const end = this.text.indexOf(closer, this.position + 1);
    this.position = end < 0 ? otherwise : end;
  }
}

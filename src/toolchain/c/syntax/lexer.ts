/** Splits C into tokens, as written or as preprocessed. Any text can be split: what is not C is left for gcc to refuse. */

export interface Token {
  readonly kind: 'word' | 'number' | 'character' | 'string' | 'symbol';
  readonly text: string;
  /** Its offset in the text. */
  readonly start: number;
}

export interface Directive {
  /** The offsets of the number sign, and of the end of the last token. */
  readonly start: number;
  readonly end: number;
  /** Those after the number sign. */
  readonly tokens: readonly Token[];
  /** How many tokens of the code come before it. */
  readonly place: number;
}

export interface Lexed {
  /** Those outside directives. */
  readonly tokens: readonly Token[];
  readonly directives: readonly Directive[];
}

const SYMBOL = /\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|[-+*/%&|^<>=!]=|./sy;
const NUMBER = /\.?\d(?:[eEpP][-+]|[\w.$])*/y;
const WORD = /[\w$]+/y;
const BLANKS = /[ \t\f\v\r]+|\\\r?\n/y;

function endOf(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

/** The offset of `last`, or of the end of the line, whichever is first without a backslash before it. */
function findOnLine(text: string, from: number, last: string): number {
  let at = from;
  while (at < text.length && text[at] !== last && text[at] !== '\n') at += text[at] === '\\' ? 2 : 1;
  return Math.min(at, text.length);
}

function endOfSpace(text: string, start: number): number {
  if (text[start] !== '/') return endOf(BLANKS, text, start);
  if (text[start + 1] === '/') return findOnLine(text, start, '\n');
  if (text[start + 1] !== '*') return start;
  const close = text.indexOf('*/', start + 2);
  return close < 0 ? text.length : close + 2;
}

function tokenAt(text: string, start: number): Token {
  const first = text[start];
  if (first === '"' || first === "'") {
    // Like gcc's, one that is not closed ends with its line.
    const close = findOnLine(text, start + 1, first);
    const end = text[close] === first ? close + 1 : close;
    return { kind: first === '"' ? 'string' : 'character', text: text.slice(start, end), start };
  }
  let end = endOf(NUMBER, text, start);
  if (end > start) return { kind: 'number', text: text.slice(start, end), start };
  end = endOf(WORD, text, start);
  if (end > start) return { kind: 'word', text: text.slice(start, end), start };
  return { kind: 'symbol', text: text.slice(start, endOf(SYMBOL, text, start)), start };
}

export function endOfToken({ start, text }: Token): number {
  return start + text.length;
}

export function lex(text: string): Lexed {
  const tokens: Token[] = [];
  const directives: Directive[] = [];
  let open: { start: number; end: number; tokens: Token[]; place: number } | undefined;
  let isLineStart = true;
  for (let at = 0; at < text.length; ) {
    if (text[at] === '\n') {
      open = undefined;
      isLineStart = true;
      at++;
      continue;
    }
    const next = text[at] === ' ' ? at + 1 : endOfSpace(text, at);
    if (next > at) {
      at = next;
      continue;
    }
    const token = tokenAt(text, at);
    at = endOfToken(token);
    if (open) {
      open.tokens.push(token);
      open.end = at;
    } else if (isLineStart && token.text === '#') {
      open = { start: token.start, end: at, tokens: [], place: tokens.length };
      directives.push(open);
    } else tokens.push(token);
    isLineStart = false;
  }
  return { tokens, directives };
}

/** The place of the bracket that closes the one at `open`, or else the number of tokens. */
export function closingOf(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let at = open; at < tokens.length; at++) {
    const { text } = tokens[at] as Token;
    if (text === '(' || text === '[' || text === '{') depth++;
    else if ((text === ')' || text === ']' || text === '}') && --depth === 0) return at;
  }
  return tokens.length;
}

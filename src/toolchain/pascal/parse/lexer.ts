/**
 * Makes tokens of a unit's sources, without comments and with each %INCLUDE followed.
 *
 * The grammar reads the tokens in one plain spelling, each followed by a blank: reserved words in upper case, other names
 * in lower case, numbers in decimal, and a string as an apostrophe and its bytes in hexadecimal.
 */
import type { Source } from '../../compile/source.ts';
import { Fault } from '../fault.ts';

export interface Token {
  /** Where it begins in the grammar's text. */
  readonly at: number;
  readonly written: string;
  readonly source: Source;
  readonly line: number;
  /** In its source. */
  readonly offset: number;
}

export type Includer = (spec: string, includer: Source, depth: number) => Source | undefined;

const RESERVED = new Set(
  `AND ARRAY BEGIN CASE CONST DIV DO DOWNTO ELSE END FILE FOR FUNCTION GOTO IF IN LABEL MOD NIL NOT OF OR OTHERWISE PACKED
  PROCEDURE PROGRAM RECORD REPEAT SET THEN TO TYPE UNTIL VAR WHILE WITH`.split(/\s+/),
);
const MECHANISMS = new Set(['%IMMED', '%REF', '%DESCR', '%STDESCR']);
const SYNONYMS: Record<string, string> = { '(.': '[', '.)': ']', '@': '^' };
const RADIXES: Record<string, number> = { B: 2, O: 8, X: 16 };
const ESCAPES: Record<string, string> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const SIGNIFICANT = 31;

const SPACE = /[\0- ]+|![^\n]*/y;
const COMMENT_END = /\}|\*\)/g;
const WORD = /[a-z$_][\w$]*/iy;
const RADIX_NUMBER = /(?:%([box]) *|(\d+)#)(?:'([\w ]*)'|(\w+))/iy;
const NUMBER = /\d+(?:\.\d+)?(?:[edq][+-]?\d+)?/iy;
const STRING = /'(?:[^'\n]|'')*'|"(?:[^"\\\n]|\\.|"")*"/y;
const DIRECTIVE = /%[a-z_]+/iy;
const SYMBOL = /:=|::|\.\.|\*\*|<=|>=|<>|\(\.|\.\)|[-+*/=<>()[\].,:;^@]/y;

function contentsOf(literal: string): string {
  const inside = literal.slice(1, -1);
  if (literal[0] === "'") return inside.replaceAll("''", "'");
  return inside.replace(/""|\\(?:x([\da-f]{1,2})|([0-7]{1,3})|(.))/gi, (_, hex, octal, other = '"') =>
    hex || octal ? String.fromCharCode(Number.parseInt(hex ?? octal, hex ? 16 : 8) & 255) : (ESCAPES[other] ?? other),
  );
}

function decimal(digits: string, radix: number): string {
  let value = 0n;
  for (const digit of digits.replaceAll(' ', '').slice(0, 200)) {
    const weight = Number.parseInt(digit, 36);
    if (!(weight < radix)) throw new Fault('SYNDIGRAD', `"${digit}" is not a digit in radix ${radix}`);
    value = value * BigInt(radix) + BigInt(weight);
  }
  return `${value}`;
}

export class Tokens {
  readonly all: Token[] = [];
  text = '';
  private hasEnded = false;
  private previous = '';

  constructor(private readonly include: Includer) {}

  read(source: Source, depth = 0): void {
    const { text } = source;
    let offset = 0;
    let line = 1;
    let lineEnd = text.indexOf('\n');
    let directive = '';
    const match = (pattern: RegExp): RegExpExecArray | null => {
      pattern.lastIndex = offset;
      return pattern.exec(text);
    };
    while (offset < text.length && !this.hasEnded) {
      for (; lineEnd >= 0 && lineEnd < offset; line++) lineEnd = text.indexOf('\n', lineEnd + 1);
      const space = match(SPACE);
      if (space) {
        offset += space[0].length;
        continue;
      }
      const place = { at: this.text.length, source, line, offset };
      try {
        if (text[offset] === '{' || text.startsWith('(*', offset)) {
          offset += text[offset] === '{' ? 1 : 2;
          if (!match(COMMENT_END)) throw new Fault('SYNENDCOM', 'Syntax: the comment has no end');
          offset = COMMENT_END.lastIndex;
          continue;
        }
        const [written, plain] = this.scan(match, text[offset] as string);
        offset += written.length;
        if (directive) this.obey(directive, written, source, depth);
        else if (plain[0] !== '%' || MECHANISMS.has(plain)) this.add({ ...place, written }, plain);
        directive = plain[0] === '%' && !MECHANISMS.has(plain) ? plain : '';
        if (!/^(|%INCLUDE|%TITLE|%SUBTITLE)$/.test(directive))
          throw new Fault('SYNINVDIR', `The directive ${directive} is not supported`);
      } catch (thrown) {
        if (thrown instanceof Fault && thrown.at === undefined) {
          thrown.at = this.text.length;
          this.add({ ...place, at: thrown.at, written: '' }, '');
        }
        throw thrown;
      }
    }
  }

  /** The token that begins at or before a place in the grammar's text. */
  indexAt(at: number): number {
    let low = 0;
    for (let high = this.all.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if ((this.all[middle] as Token).at <= at) low = middle;
      else high = middle;
    }
    return low;
  }

  private add(token: Token, plain: string): void {
    this.all.push(token);
    this.text += `${plain} `;
    // Whatever follows the end of the unit is not read.
    this.hasEnded = plain === '.' && this.previous === 'END';
    this.previous = plain;
  }

  private scan(match: (pattern: RegExp) => RegExpExecArray | null, first: string): [written: string, plain: string] {
    const word = match(WORD)?.[0];
    if (word) {
      const upper = word.toUpperCase();
      return [word, RESERVED.has(upper) ? upper : word.slice(0, SIGNIFICANT).toLowerCase()];
    }
    const symbol = match(SYMBOL)?.[0];
    if (symbol) return [symbol, SYNONYMS[symbol] ?? symbol];
    const [based, letter, radix, quoted, bare] = match(RADIX_NUMBER) ?? [];
    if (based) return [based, decimal(quoted ?? bare ?? '', RADIXES[letter?.toUpperCase() ?? ''] ?? Number(radix))];
    const other = (match(NUMBER) ?? match(DIRECTIVE))?.[0];
    if (other) return [other, other.toUpperCase()];
    const literal = match(STRING)?.[0];
    if (literal) return [literal, `'${Buffer.from(contentsOf(literal), 'latin1').toString('hex')}`];
    if (`'"`.includes(first)) throw new Fault('QUOBEFEOL', 'Quoted string not terminated before end of line');
    throw new Fault('SYNASCII', 'Illegal ASCII character');
  }

  private obey(directive: string, literal: string, includer: Source, depth: number): void {
    if (!/^['"]/.test(literal)) throw new Fault('SYNQUOSTR', `Syntax: ${directive} needs a quoted string`);
    if (directive !== '%INCLUDE') return;
    const spec = contentsOf(literal).replace(/\s*\/(NO)?LIST?\s*$/i, '');
    const source = this.include(spec.trim(), includer, depth + 1);
    if (!source) throw new Fault('OPENIN', `Error opening ${spec} as an included file`);
    this.read(source, depth + 1);
  }
}

/** What must be changed in a source file before gcc's preprocessor reads it, and what else its tokens tell. */

import { upcase } from '../../system/bytes.ts';
import { isDeclared, macroFor } from './routine-calls.ts';
import { Edits } from './syntax/edits.ts';
import { closingOf, type Directive, endOfToken, lex, type Token } from './syntax/lexer.ts';

export interface Dialect {
  readonly isCxx: boolean;
  readonly isVaxC: boolean;
  readonly hasVaxKeywords: boolean;
  /** Macros that the host's headers need, and that the program is not to see. */
  readonly hiddenMacros: ReadonlySet<string>;
}

/** Each is a sign that the unit cannot go to gcc without being parsed. */
export const DEC_WORDS = new Set(
  'globalvalue variant_struct variant_union va_dcl va_count main_program MAIN_PROGRAM'.split(' '),
);
const DEC_PRAGMAS = /^(__)?(names|extern_model|extern_prefix|message|(no)?member_alignment|environment)$/i;
const ALIGNMENTS: Record<string, number> = { BYTE: 0, WORD: 1, LONGWORD: 2, QUADWORD: 3, OCTAWORD: 4, PAGE: 9 };

export class SourceText {
  readonly tokens: readonly Token[];
  readonly directives: readonly Directive[];
  readonly edits: Edits;
  /** The macros that its calls of run-time routines need, by their heads. */
  readonly callMacros = new Map<string, string>();
  /** What `#pragma module NAME "ident"` says. */
  module: { name: string; ident: string } | undefined;
  needsTranslation = false;
  hasVoidMain = false;
  declaresErrno = false;

  constructor(
    readonly text: string,
    private readonly dialect: Dialect,
  ) {
    ({ tokens: this.tokens, directives: this.directives } = lex(text));
    this.edits = new Edits(text);
    this.readWords(this.tokens);
    for (const directive of this.directives) this.readDirective(directive);
  }

  /** The names that it makes macros of. */
  get macros(): string[] {
    return this.directives.flatMap(({ tokens: [name, macro] }) => (name?.text === 'define' && macro ? macro.text : []));
  }

  private readDirective({ tokens, start, end }: Directive): void {
    const [first, second] = tokens;
    const rest = first?.text === 'pragma' ? tokens.slice(1) : tokens;
    if (rest[0]?.text === 'module' && rest[1]) {
      const ident = this.text.slice(endOfToken(rest[1]), end).replaceAll('"', '').trim();
      this.module ??= { name: rest[1].text, ident: ident || 'V1.0' };
      if (rest === tokens) this.edits.replaceRange(start, end, '');
    } else if (first?.text === 'pragma') this.needsTranslation ||= DEC_PRAGMAS.test(second?.text ?? '');
    else if (first?.text !== 'include') this.readWords(tokens);
    if (first?.text === 'define' && this.dialect.isVaxC) this.readOldMacro(tokens);
  }

  private readWords(tokens: readonly Token[]): void {
    const { edits, dialect } = this;
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at] as Token;
      const { kind, text } = token;
      // The calls of a routine with variable arguments, in some other module, may have to be counted.
      if (text === '...' && tokens === this.tokens && mayCount(tokens, at)) this.needsTranslation = true;
      if (kind !== 'word') continue;
      const macro = macroFor(tokens, at);
      if (macro) {
        this.callMacros.set(...macro);
        if (tokens === this.tokens && isDeclared(tokens, at)) edits.replace(token, `(${text})`);
      } else if (DEC_WORDS.has(text)) this.needsTranslation = true;
      else if (dialect.hiddenMacros.has(text)) edits.replace(token, `dcl$${text}`);
      else if (text === 'main') this.hasVoidMain ||= tokens[at - 1]?.text === 'void' && tokens[at + 1]?.text === '(';
      else if (text === 'exit' && !dialect.isCxx) this.readExit(tokens, at);
      else if (text === 'errno') this.declaresErrno ||= isDeclaredExtern(tokens, at);
      else if (text === 'globaldef' && tokens[at + 1]?.text === '{') this.readSection(tokens, at);
      else if ((text === '_align' || text === '__align') && tokens[at + 1]?.text === '(')
        this.readAlignment(tokens, at);
      else if (text === 'readonly' && dialect.hasVaxKeywords && isSpecifier(tokens, at)) edits.replace(token, 'const');
    }
  }

  /** A bare `exit()` means success. */
  private readExit(tokens: readonly Token[], at: number): void {
    const [, open, close] = tokens.slice(at, at + 3);
    const isCall = /^(\)|;|\{|\}|else)$/.test(tokens[at - 1]?.text ?? '') && !isDeclared(tokens, at);
    if (isCall && open?.text === '(' && close?.text === ')') this.edits.addAfter(open, '0');
  }

  /** `globaldef {"PSECT"}` */
  private readSection(tokens: readonly Token[], at: number): void {
    const [keyword, , name, close] = tokens.slice(at, at + 4);
    if (!keyword || !name || close?.text !== '}') return;
    const section = name.kind === 'string' ? upcase(name.text) : `"${upcase(name.text)}"`;
    this.edits.replaceRange(keyword.start, endOfToken(close), `__attribute__((section(${section})))`);
  }

  /** `_align(QUADWORD)`, or a power of two. */
  private readAlignment(tokens: readonly Token[], at: number): void {
    const [keyword, , value, close] = tokens.slice(at, at + 4);
    const power = value?.kind === 'number' ? value.text : ALIGNMENTS[upcase(value?.text ?? '')];
    if (!keyword || power === undefined || close?.text !== ')') return;
    this.edits.replaceRange(keyword.start, endOfToken(close), `__attribute__((aligned(1 << ${power})))`);
  }

  /** Before ANSI C, an empty comment joined two words, and a parameter was replaced even between apostrophes. */
  private readOldMacro(tokens: readonly Token[]): void {
    const [, name, open] = tokens;
    if (!name || open?.text !== '(' || open.start !== endOfToken(name)) return;
    const close = closingOf(tokens, 2);
    const parameters = tokens.slice(3, close).flatMap(({ kind, text }) => (kind === 'word' ? text : []));
    for (const [index, token] of tokens.slice(close + 1).entries()) {
      const next = tokens[close + index + 2];
      const inner = token.text.slice(1, -1);
      const isJoined = token.kind === 'word' && next && next.kind !== 'symbol' && next.kind !== 'string';
      if (isJoined && this.text.slice(endOfToken(token), next.start) === '/**/') this.edits.addAfter(token, '##');
      if (token.kind === 'character' && parameters.includes(inner)) this.edits.replace(token, `(#${inner}[0])`);
    }
  }
}

/** Whether an ellipsis ends a mere declaration, of a routine that has no format to tell it its arguments. */
function mayCount(tokens: readonly Token[], at: number): boolean {
  return tokens[at + 2]?.text !== '{' && !/f(or)?ma?t/i.test(tokens[at - 2]?.text ?? '');
}

/** Programs for DEC C also have variables called `readonly`, and no word follows one of those. */
function isSpecifier(tokens: readonly Token[], at: number): boolean {
  return tokens[at + 1]?.kind === 'word' && tokens[at - 1]?.text !== 'define' && tokens[at - 1]?.text !== 'struct';
}

function isDeclaredExtern(tokens: readonly Token[], at: number): boolean {
  for (let before = at - 1; before >= 0 && before > at - 20; before--) {
    const { kind, text } = tokens[before] as Token;
    if (text === 'extern' || text === 'globalref') return true;
    if (kind !== 'word' && text !== ',') break;
  }
  return false;
}

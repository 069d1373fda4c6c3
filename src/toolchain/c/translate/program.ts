/** A preprocessed unit: the program's own tokens, where each came from, its syntax, and the changes to be made. */

import { parse } from '../../../generated/toolchain/c/syntax/grammar.ts';
import type { Diagnostic } from '../../compile/diagnostics.ts';
import { Edits } from '../syntax/edits.ts';
import { type Directive, lex, type Token } from '../syntax/lexer.ts';
import { Names } from '../syntax/names.ts';
import { shapeOf } from '../syntax/shapes.ts';
import type { Declaration, Declarator, Node, Range, Specifiers } from '../syntax/tree.ts';
import { skimmed } from './skimming.ts';

/** A line marker: the text from `directive.end` on is from this file and line. */
export interface Marker {
  readonly directive: Directive;
  readonly path: string;
  readonly line: number;
  readonly isSystem: boolean;
}

export class Program {
  /** Without those of the system's headers. */
  readonly tokens: Token[] = [];
  private readonly headers: Token[] = [];
  /** Their places count in `tokens`. */
  readonly pragmas: Directive[] = [];
  readonly markers: Marker[] = [];
  readonly diagnostics: Diagnostic[] = [];
  readonly edits: Edits;
  readonly names: Names;
  readonly shape: string;
  /** Lines for the end of the unit, and further options for gcc. */
  readonly ending: string[] = [];
  readonly options = new Set<string>();

  /** `hidden` are the names that mean nothing to the program in the system's headers. */
  constructor(
    readonly text: string,
    hidden: ReadonlySet<string>,
  ) {
    const { tokens, directives } = lex(text);
    const { headers } = this;
    const systemFiles = new Set<string>();
    let done = 0;
    const takeUpTo = (place: number): void => {
      const list = this.markers.at(-1)?.isSystem ? headers : this.tokens;
      for (; done < place; done++) list.push(tokens[done] as Token);
    };
    for (const directive of directives) {
      const [first, file, ...flags] = directive.tokens;
      takeUpTo(directive.place);
      if (first?.text === 'pragma') this.pragmas.push({ ...directive, place: this.tokens.length });
      if (first?.kind !== 'number' || !file) continue;
      const path = file.text.slice(1, -1).replace(/\\(.)/g, '$1');
      // The flag 3 alone marks a system macro that is expanded in the program's own text.
      if (flags[0]?.text === '1' && flags[1]?.text === '3') systemFiles.add(path);
      this.markers.push({ directive, path, line: Number(first.text), isSystem: systemFiles.has(path) });
    }
    takeUpTo(tokens.length);
    this.edits = new Edits(text);
    this.names = new Names(this.tokens, hidden.size > 0 ? headers.filter(({ text }) => !hidden.has(text)) : headers);
    this.shape = this.tokens.map(shapeOf).join('');
  }

  parse(isThorough: boolean): Node[] {
    return parse(isThorough ? this.shape : skimmed(this.tokens, this.shape), { names: this.names }) as Node[];
  }

  /** For C++, of which the grammar knows no more than a declaration such as C has. Undefined if there is none. */
  declarationAt(start: number): Declaration | undefined {
    const text = this.shape.slice(start, this.shape.indexOf(';', start) + 1);
    // The names and the result count from the start of the unit, and the padding keeps them so.
    const found = parse(' '.repeat(start) + text, { startRule: 'FirstDeclaration', names: this.names });
    return (found as Declaration | null) ?? undefined;
  }

  hide(names: ReadonlySet<string>): void {
    if (names.size === 0) return;
    for (const token of this.headers) if (names.has(token.text)) this.edits.replace(token, `dcl$host_${token.text}`);
  }

  token(at: number): Token {
    return this.tokens[at] as Token;
  }

  nameOf({ name }: Declarator): string {
    return name === null ? '' : this.token(name).text;
  }

  /** On one line, with the tokens that have been replaced so far. */
  textOf({ start, end }: Range): string {
    return this.tokens
      .slice(start, end)
      .map((token) => this.edits.textOf(token))
      .join(' ');
  }

  keyword({ start, end }: Specifiers, word: string): Token | undefined {
    return this.tokens.slice(start, end).find(({ text }) => text === word);
  }

  /** Token by token, since line markers may lie between them. */
  replace({ start, end }: Range, text: string): void {
    for (let at = start; at < end; at++) this.edits.replace(this.token(at), at === start ? text : '');
  }

  surround({ start, end }: Range, before: string, after: string): void {
    this.edits.addBefore(this.token(start), before);
    this.edits.addAfter(this.token(end - 1), after);
  }

  report(offset: number, severity: number, ident: string, text: string): void {
    const marker = this.markers.findLast(({ directive }) => directive.end <= offset);
    const line = (marker?.line ?? 2) + this.text.slice(marker?.directive.end, offset).split('\n').length - 2;
    this.diagnostics.push({ severity, ident, text, path: marker?.path ?? '', line, column: 0, notes: [] });
  }
}

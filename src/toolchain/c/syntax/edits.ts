/** Changes to a text that leave every line with its number. */
import { endOfToken, type Token } from './lexer.ts';

export class Edits {
  private readonly replaced = new Map<number, { end: number; text: string }>();
  private readonly before = new Map<number, string>();
  private readonly after = new Map<number, string>();

  constructor(private readonly text: string) {}

  get isEmpty(): boolean {
    return this.replaced.size + this.before.size + this.after.size === 0;
  }

  /** The ends of any lines within the range stay. */
  replaceRange(start: number, end: number, text: string): void {
    this.replaced.set(start, { end, text: text + this.text.slice(start, end).replace(/[^\n]/g, '') });
  }

  replace(token: Token, text: string): void {
    this.replaced.set(token.start, { end: endOfToken(token), text });
  }

  /** A token's text as it now stands. */
  textOf(token: Token): string {
    return this.replaced.get(token.start)?.text ?? token.text;
  }

  /** Of two additions at one token, the later is the nearer to it, so that an outer construct is changed first. */
  addBefore({ start }: Pick<Token, 'start'>, text: string): void {
    this.before.set(start, (this.before.get(start) ?? '') + text);
  }

  addAfter(token: Token, text: string): void {
    const end = endOfToken(token);
    this.after.set(end, text + (this.after.get(end) ?? ''));
  }

  toString(): string {
    const places = new Set([...this.replaced.keys(), ...this.before.keys(), ...this.after.keys()]);
    let result = '';
    let done = 0;
    for (const at of [...places].sort((a, b) => a - b)) {
      if (at < done) continue;
      const { end = at, text = '' } = this.replaced.get(at) ?? {};
      result += this.text.slice(done, at) + (this.after.get(at) ?? '') + (this.before.get(at) ?? '') + text;
      done = end;
    }
    return result + this.text.slice(done);
  }
}

/** Reads a command's parameters. Each command has its own, and the next command may follow with no separator. */
import { RUNOFF } from '../../generated/messages/runoff.ts';
import { upcase } from '../../system/bytes.ts';

const MAXIMUM_NUMBER = 4000;

export class Parameters {
  constructor(public rest: string) {}

  /** Takes what the pattern matches at the start, and gives its group. */
  take(pattern: RegExp): string | undefined {
    const match = pattern.exec(this.rest);
    if (match) this.rest = this.rest.slice(match[0].length);
    return match?.[1];
  }

  /** With a sign, it is relative to `base`. */
  number(base = 0): number | undefined {
    const text = this.take(/^\s*([+-]?\s*\d+)?\s*,?/)?.replace(/\s/g, '');
    if (text === undefined) return undefined;
    if (Math.abs(Number(text)) > MAXIMUM_NUMBER) throw RUNOFF.INM.with(text);
    return Number(text) + (/^[+-]/.test(text) ? base : 0);
  }

  word(): string | undefined {
    const word = this.take(/^\s*([A-Za-z][\w$]*)?\s*,?/);
    return word && upcase(word);
  }

  quoted(): string | undefined {
    return this.take(/^\s*("[^"]*"|'[^']*')\s*,?/)?.slice(1, -1);
  }

  character(): string | undefined {
    return this.take(/^\s*([^\s;.!])/);
  }

  /** The rest of the line. */
  text(): string {
    return this.take(/^\s*;?\s*(.*)$/s)?.trimEnd() ?? '';
  }
}

/** Flags: the characters that mean something within text, such as `^&` to start underlining and `#` for a fixed space. */
import { upcase } from '../../system/bytes.ts';

/** One printed position. A `gap` is a blank that filling may widen or break at, and a `break` only marks such a place. */
export interface Cell {
  readonly character: string;
  readonly kind?: 'gap' | 'tab' | 'break' | 'hyphen' | 'period' | 'quoted';
  readonly isBold?: boolean;
  readonly isUnderlined?: boolean;
  overstrike?: string;
}

const CHARACTERS = {
  ACCEPT: '_',
  BOLD: '*',
  BREAK: '|',
  CAPITALIZE: '<',
  COMMENT: '!',
  CONTROL: '.',
  HYPHENATE: '=',
  INDEX: '>',
  LOWERCASE: '\\',
  OVERSTRIKE: '%',
  PERIOD: '+',
  SPACE: '#',
  SUBINDEX: '>',
  SUBSTITUTE: '$',
  UNDERLINE: '&',
  UPPERCASE: '^',
};

export type Flag = keyof typeof CHARACTERS;
export const FLAGS = Object.keys(CHARACTERS) as Flag[];
const AT_FIRST: Flag[] = ['ACCEPT', 'COMMENT', 'CONTROL', 'LOWERCASE', 'SPACE', 'SUBINDEX', 'UNDERLINE', 'UPPERCASE'];
const OUTSIDE_TEXT: Flag[] = ['COMMENT', 'CONTROL', 'SUBINDEX'];

export function plainCells(text: string): Cell[] {
  return [...text].map((character) => (character === '\t' ? { character, kind: 'tab' } : { character }));
}

export function textOf(cells: readonly Cell[]): string {
  return cells.map(({ character }) => character).join('');
}

export class Flags {
  /** Those that are recognized, with their characters. */
  recognized = new Map(AT_FIRST.map((flag) => [flag, CHARACTERS[flag]]));
  areOn = true;
  /** What .DISABLE has switched off, such as BOLDING. */
  readonly disabled = new Set<string>();
  /** For `$$NAME`. */
  readonly substitutes = new Map<string, string>();
  onIndex: (word: string) => void = () => {};
  private readonly locked = { BOLD: false, UNDERLINE: false, CAPITALIZE: false };
  private isLowered = false;

  enable(flag: Flag, character = this.recognized.get(flag) ?? CHARACTERS[flag]): void {
    this.recognized.set(flag, character);
  }

  private flagOf(character: string | undefined): Flag | undefined {
    if (!this.areOn) return undefined;
    for (const [flag, own] of this.recognized) if (own === character && !OUTSIDE_TEXT.includes(flag)) return flag;
    return undefined;
  }

  cellsOf(source: string): Cell[] {
    const text = this.substituted(source);
    const cells: Cell[] = [];
    let once = new Set<Flag>();
    let isWordCapital = false;
    const add = (given: string, kind?: Cell['kind']): void => {
      const isRaised = once.has('UPPERCASE') || isWordCapital || this.locked.CAPITALIZE;
      const isLowered = once.has('LOWERCASE') || this.isLowered;
      const character = isRaised ? upcase(given) : isLowered && given < '\x80' ? given.toLowerCase() : given;
      const has = (flag: 'BOLD' | 'UNDERLINE', feature: string): boolean =>
        !this.disabled.has(feature) && (once.has(flag) || (this.locked[flag] && kind !== 'gap' && kind !== 'tab'));
      const [isBold, isUnderlined] = [has('BOLD', 'BOLDING'), has('UNDERLINE', 'UNDERLINING')];
      const last = cells.at(-1);
      if (!once.has('OVERSTRIKE') || !last) cells.push({ character, isBold, isUnderlined, ...(kind && { kind }) });
      else if (!this.disabled.has('OVERSTRIKING')) last.overstrike = character;
      if (once.size > 0) once = new Set();
    };
    for (let at = 0; at < text.length; at++) {
      const character = text.charAt(at);
      const flag = this.flagOf(character);
      const isLast = at === text.length - 1;
      if (character === ' ' || character === '\t') {
        isWordCapital = false;
        add(character, character === '\t' ? 'tab' : once.has('UNDERLINE') ? 'quoted' : 'gap');
      } else if (flag === undefined) add(character);
      else if (flag === 'ACCEPT') add(text.charAt(++at) || ' ', 'quoted');
      else if (flag === 'SPACE') add(' ', 'quoted');
      else if (flag === 'CAPITALIZE') isWordCapital = !isWordCapital;
      else if (flag === 'BREAK') cells.push({ character: '', kind: 'break' });
      else if (flag === 'HYPHENATE')
        cells.push({ character: '', kind: this.disabled.has('HYPHENATION') ? 'quoted' : 'hyphen' });
      else if (flag === 'PERIOD') cells.push({ character: '', kind: 'period' });
      else if (flag === 'INDEX') this.onIndex(/^[^\s]*/.exec(text.slice(at + 1))?.[0] ?? '');
      else if (flag === 'SUBSTITUTE' || isLast) add(character);
      else if (flag !== 'UPPERCASE' && flag !== 'LOWERCASE') once.add(flag);
      else if (this.lock(flag, this.flagOf(text[at + 1]))) at++;
      else if (/[A-Za-z]/.test(text.charAt(at + 1))) once.add(flag);
      else add(character);
    }
    return cells;
  }

  /** A case flag before another flag switches that one on or off until further notice. */
  private lock(first: 'UPPERCASE' | 'LOWERCASE', second: Flag | undefined): boolean {
    if (second === first) {
      this.isLowered = first === 'LOWERCASE';
      this.locked.CAPITALIZE = false;
    } else if (second === 'BOLD' || second === 'UNDERLINE' || second === 'CAPITALIZE') {
      this.locked[second] = first === 'UPPERCASE';
    } else return false;
    return true;
  }

  private substituted(text: string): string {
    const mark = this.areOn && this.recognized.get('SUBSTITUTE');
    if (!mark) return text;
    const [before = '', ...pieces] = text.split(mark + mark);
    const replaced = pieces.map((piece) => {
      const name = /^[A-Za-z]*/.exec(piece)?.[0] ?? '';
      return (this.substitutes.get(upcase(name)) ?? mark + mark + name) + piece.slice(name.length);
    });
    return before + replaced.join('');
  }
}

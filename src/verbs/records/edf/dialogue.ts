/** EDIT/FDL's way of asking: `Question    (what it takes)[default] : `, again and again until the answer is sound. */

import type { Process } from '../../../process/process.ts';
import { abbreviated } from '../../../system/abbreviation.ts';
import { trim, upcase } from '../../../system/bytes.ts';

/** Thrown at Ctrl/Z, which leads back to the main menu. */
export const TO_MAIN_MENU: unique symbol = Symbol('to the main menu');

/** Thrown by a question's `convert`. */
export class Objection {
  constructor(
    readonly word: string,
    readonly reason = 'contains a syntax error',
  ) {}
}

export function outOfPlace(word: string): Objection {
  return new Objection(word, 'is not appropriate in this context');
}

export interface Question<Answer> {
  /** A line feed in it starts the line that the answer goes on. */
  readonly label: string;
  readonly takes: string;
  /** What an empty answer stands for, and how that is shown if it differs. */
  readonly standard?: string | undefined;
  readonly shown?: string | undefined;
  /** Comes before the question. */
  readonly hint?: readonly string[];
  /** Takes the hint's place under full prompting, and after a question mark or a mistake. */
  readonly menu?: readonly string[] | undefined;
  /** Comes before the hint after a question mark or a mistake. */
  readonly help?: readonly string[] | undefined;
  /** What the label is padded to. */
  readonly width?: number;
  /** The answer goes on a line of its own. */
  readonly isLong?: boolean;
  convert(text: string): Answer;
}

export type Extras = Partial<Omit<Question<never>, 'convert'>>;

export const TWO_GIGA = 2 ** 31 - 1;

const INDENT = ' '.repeat(8);
const LARGE_NUMBERS: Record<number, string> = { [TWO_GIGA]: '2Giga', [2 ** 32 - 1]: '4Giga' };

export function heading(text: string): string {
  return `${' '.repeat(17)}${text} `;
}

/** The one of `choices` that a word abbreviates, in upper case. */
export function keywordAmong(text: string, choices: readonly string[]): string {
  const [choice, rival] = abbreviated(upcase(text), choices.map(upcase));
  if (choice === undefined) throw new Objection(text);
  if (rival !== undefined) throw new Objection(text, 'is ambiguous');
  return choice;
}

export class Dialogue {
  isFull = false;
  /** Questions that have a default are not asked. */
  takesDefaults = false;

  /** A dialogue that is not `interactive` takes every default, and says nothing. */
  constructor(
    private readonly process: Process,
    readonly interactive: boolean,
  ) {}

  get isAutomatic(): boolean {
    return this.takesDefaults || !this.interactive;
  }

  print(...lines: string[]): void {
    if (this.interactive) for (const line of lines) this.process.print(line);
  }

  say(...lines: readonly string[]): void {
    this.print(...lines.map((line) => line && INDENT + line));
  }

  async ask<Answer>(question: Question<Answer>): Promise<Answer> {
    const { standard, menu, hint = [], help = [] } = question;
    if (this.isAutomatic && standard !== undefined) return question.convert(standard);
    if (!this.interactive) throw TO_MAIN_MENU;
    for (let isLost = false; ; isLost = true) {
      this.say(...(isLost ? help : []), ...((isLost || this.isFull) && menu ? menu : hint));
      const text = (await this.read(this.prompt(question))) || standard;
      this.print('');
      if (text === undefined) this.say(' You must provide an answer here (or ^Z for Main Menu).');
      if (text === undefined || text === '?') continue;
      try {
        return question.convert(text);
      } catch (thrown) {
        if (!(thrown instanceof Objection)) throw thrown;
        this.say(` "${upcase(thrown.word)}" ${thrown.reason}. `);
      }
    }
  }

  /** `choices` has blanks between them, and a line feed where the hint is to wrap. */
  keyword(label: string, choices: string, standard?: string, extras: Extras = {}): Promise<string> {
    const hint = `(${choices})`.replaceAll('\n', '\n ').split('\n');
    const convert = (text: string): string => keywordAmong(text, choices.split(/\s+/));
    return this.ask({ label, takes: 'Keyword', standard, hint, convert, ...extras });
  }

  /** With `allowsZero`, 0 is an answer though it lies below `least`. */
  number(
    label: string,
    [least, most]: readonly [number, number],
    standard?: number,
    extras: Extras & { allowsZero?: boolean } = {},
  ): Promise<number> {
    const isLegal = (value: number): boolean =>
      (value >= least && value <= most) || (value === 0 && !!extras.allowsZero);
    const convert = (text: string): number => {
      if (!/^\d+$/.test(text)) throw new Objection(text);
      if (!isLegal(Number(text))) throw outOfPlace(text);
      return Number(text);
    };
    const takes = `${extras.allowsZero ? '0,' : ''}${least}-${LARGE_NUMBERS[most] ?? most}`;
    const legal = standard === undefined || isLegal(standard) ? standard : Math.max(least, Math.min(standard, most));
    return this.ask({ label, takes, standard: legal?.toString(), convert, ...extras });
  }

  yesNo(label: string, standard?: boolean, extras: Extras = {}): Promise<boolean> {
    const convert = (text: string): boolean => keywordAmong(text, ['YES', 'NO']) === 'YES';
    const word = standard === undefined ? undefined : standard ? 'Yes' : 'No';
    return this.ask({ label, takes: 'Yes/No', standard: word, convert, ...extras });
  }

  /** Undefined for an empty answer. */
  text(label: string, longest: number): Promise<string | undefined> {
    const convert = (text: string): string | undefined => {
      if (text.length > longest) throw new Objection(text, 'is too long');
      return text.replace(/^"(.*)"$/, '$1') || undefined;
    };
    return this.ask({ label, takes: `1-${longest} chars`, standard: '', shown: 'null', isLong: true, convert });
  }

  async pause(prompt = ' Press RETURN to continue (^Z for Main Menu)    '): Promise<void> {
    while (!this.isAutomatic) {
      this.print('');
      const text = await this.read(INDENT + prompt);
      this.print('');
      if (text === '') return;
      this.say(` "${upcase(text)}" contains a syntax error. `);
    }
  }

  pauseForMenu(): Promise<void> {
    return this.pause(' Press RETURN or ^Z for Main Menu         ');
  }

  private prompt({ label, takes, standard, shown = standard ?? '-', isLong, width = 32 }: Question<unknown>): string {
    const lines = label.split('\n');
    const start = `${lines.pop()}`.padEnd(width);
    const choices = `(${takes})[${shown}]`;
    this.say(...lines, ...(isLong ? [start + choices] : []));
    return `${INDENT}${isLong ? '' : `${start}${choices.padEnd(47 - width)} `}: `;
  }

  private async read(prompt: string): Promise<string> {
    await this.process.interrupts.checkpoint();
    const text = await this.process.streams.input.read({ prompt });
    if (text === null) throw TO_MAIN_MENU;
    return trim(text);
  }
}

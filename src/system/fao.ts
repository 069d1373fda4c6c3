/**
 * Formatted ASCII output: the `!AS` and `!UL` directives of F$FAO and of every message text.
 *
 * A control string is taken apart once, into text and directives; a Formatter then runs through those with the
 * arguments of one call.
 */
import { remembering } from './lazy.ts';
import { formatClock, formatTime, now, type Time } from './time.ts';

export type FaoArgument = string | number;

/** Where arguments come from. Programs, whose arguments are addresses, supply their own. */
export interface FaoArguments {
  string(index: number, directive: string): string;
  integer(index: number): number;
  /** For `!@UL`, whose argument is the address of the value. */
  indirect?(index: number, bits: number): number;
  /** For !%D and !%T, where an integer is not itself the time. Undefined is the present. */
  time?(index: number): Time | undefined;
  /** In place of `time`, where an argument may also be a delta time. */
  timeText?(index: number, isClockOnly: boolean): string;
  /** For !%I, which otherwise gives a UIC's numbers. */
  identifier?(value: number): string;
}

/** Thrown for a directive that FAO does not know, or output past its limit. */
export class FaoError extends Error {}

/** A number, or `#` for one that is taken from the arguments. */
type Count = number | '#' | undefined;

/** `!3(8XL)` has the repeat count 3, the width 8, the kind X and the detail L. */
interface Directive {
  readonly repeat: Count;
  readonly width: Count;
  readonly kind: string;
  readonly detail: string;
  readonly isIndirect: boolean;
}

const MAXIMUM_LENGTH = 65_535;

const DIRECTIVE =
  /!(?:(\d+|#)?\((\d+|#)?@?(A[CDFSZ]|[BOXZUS][BWLAIQHJ]|%[DTUI])\)|(\d+|#)?@?(\*.|A[CDFSZ]|[BOXZUS][BWLAIQHJ]|%[CEFSDTUI]|[-+/_^!<>]))/sy;

/** Bits of a value that each size letter takes. */
const BITS: Record<string, number> = { B: 8, W: 16, L: 32, A: 32, I: 32, Q: 64, H: 64, J: 64 };
const BITS_PER_DIGIT: Record<string, number> = { B: 1, O: 3, X: 4 };
const FIXED_TEXT: Record<string, string> = { '/': '\r\n', _: '\t', '^': '\f', '!': '!' };

export function fao(control: string, args: readonly FaoArgument[] | FaoArguments): string {
  return new Formatter('integer' in args ? args : listArguments(args)).format(stepsOf(control));
}

function listArguments(list: readonly FaoArgument[]): FaoArguments {
  return { string: (index) => String(list[index] ?? ''), integer: (index) => Number(list[index] ?? 0) || 0 };
}

const stepsOf = remembering((control) => {
  const steps: (string | Directive)[] = [];
  let position = 0;
  for (let mark = control.indexOf('!'); mark >= 0; mark = control.indexOf('!', position)) {
    if (mark > position) steps.push(control.slice(position, mark));
    DIRECTIVE.lastIndex = mark;
    const match = DIRECTIVE.exec(control);
    if (!match) throw new FaoError(control.slice(mark, mark + 4));
    position = DIRECTIVE.lastIndex;
    const [kind = '', detail = ''] = match[3] ?? match[5] ?? '';
    const repeat = countOf(match[1]);
    const width = countOf(match[2] ?? match[4]);
    steps.push(FIXED_TEXT[kind] ?? { repeat, width, kind, detail, isIndirect: match[0].includes('@') });
  }
  if (position < control.length) steps.push(control.slice(position));
  return steps;
});

function countOf(text: string | undefined): Count {
  return text === undefined || text === '#' ? text : Number(text);
}

class Formatter {
  private output = '';
  private next = 0;
  private lastNumber = 0;
  /** Where the open `!n<` field is to end. */
  private fieldEnd: number | undefined = undefined;
  /** Within `!n%C ... !%F`: whether a branch has been taken, and whether text is being left out. */
  private matched = false;
  private skipping = false;
  private isIndirect = false;

  constructor(private readonly args: FaoArguments) {}

  format(steps: readonly (string | Directive)[]): string {
    for (const step of steps) {
      if (typeof step === 'string') {
        this.put(step);
        continue;
      }
      const repeat = this.count(step.repeat) ?? 1;
      const width = this.count(step.width);
      this.isIndirect = step.isIndirect;
      for (let round = 0; round < repeat; round++) this.directive(step, width);
      // Repeats that write nothing would otherwise have no limit.
      if (this.next > MAXIMUM_LENGTH) throw new FaoError('too many arguments');
    }
    return this.output;
  }

  private count(given: Count): number | undefined {
    const count = given === '#' ? this.integer() : given;
    if (count !== undefined && (count < 0 || count > MAXIMUM_LENGTH)) throw new FaoError(String(count));
    return count;
  }

  private integer(): number {
    return this.args.integer(this.next++);
  }

  private put(text: string): void {
    if (this.skipping) return;
    this.output += text;
    if (this.output.length > MAXIMUM_LENGTH) throw new FaoError('result too long');
  }

  private directive({ kind, detail }: Directive, width: number | undefined): void {
    if (kind === 'A') this.put(fit(this.string(detail), width));
    else if (kind === 'U' || kind === 'S' || kind === 'Z') this.put(this.decimal(kind, BITS[detail] ?? 32, width));
    else if (kind === '*') this.put(detail.repeat(width ?? 1));
    else if (kind === '-') this.next--;
    else if (kind === '+') this.next++;
    else if (kind === '<') this.fieldEnd = this.output.length + (width ?? 0);
    else if (kind === '>') this.closeField();
    else if (kind === '%') this.special(detail, width);
    else this.put(this.digits(BITS_PER_DIGIT[kind] ?? 4, BITS[detail] ?? 32, width));
  }

  private closeField(): void {
    const filled = fit(this.output, this.fieldEnd);
    if (filled.length > MAXIMUM_LENGTH) throw new FaoError('result too long');
    this.output = filled;
    this.fieldEnd = undefined;
  }

  private string(form: string): string {
    if (form === 'S') return this.args.string(this.next++, 'AS');
    // !AD and !AF take a length first.
    const length = form === 'D' || form === 'F' ? this.integer() : undefined;
    const text = this.args.string(this.next++, `A${form}`).slice(0, length);
    return form === 'F' ? text.replace(/[^ -~\xa0-\xff]/g, '.') : text;
  }

  /** The next argument's low bits. */
  private number(bits: number, isSigned: boolean): number | bigint {
    const argument = this.isIndirect && this.args.indirect ? this.args.indirect(this.next++, bits) : this.integer();
    if (bits === 64) {
      this.lastNumber = argument;
      return (isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(Math.trunc(argument)));
    }
    const raised = argument << (32 - bits);
    this.lastNumber = isSigned ? raised >> (32 - bits) : raised >>> (32 - bits);
    return this.lastNumber;
  }

  private decimal(kind: string, bits: number, width: number | undefined): string {
    const digits = `${this.number(bits, kind === 'S')}`;
    if (width === undefined) return digits;
    if (digits.length <= width) return digits.padStart(width, kind === 'Z' ? '0' : ' ');
    // A negative number that does not fit keeps its sign, at the wrong end: `!3SL` of -1234 is `**-`.
    return (digits.startsWith('-') && width > 0 ? '-' : '').padStart(width, '*');
  }

  /** Binary, octal and hexadecimal have all their digits, and lose the high ones to a narrow field. */
  private digits(bitsPerDigit: number, bits: number, width: number | undefined): string {
    const digits = this.number(bits, false).toString(1 << bitsPerDigit);
    const full = digits.toUpperCase().padStart(Math.ceil(bits / bitsPerDigit), '0');
    return width === undefined ? full : full.slice(Math.max(0, full.length - width)).padStart(width);
  }

  private special(letter: string, width: number | undefined): void {
    if (letter === 'S') this.put(this.lastNumber === 1 ? '' : /[A-Z]/.test(this.output.slice(-1)) ? 'S' : 's');
    else if (letter === 'D' || letter === 'T') this.put(fit(this.timeText(letter === 'T'), width));
    else if (letter === 'U') this.put(fit(formatUic(this.integer()), width));
    else if (letter === 'I') this.put(fit((this.args.identifier ?? formatUic)(this.integer()), width));
    else this.choose(letter, width);
  }

  private timeText(isClockOnly: boolean): string {
    if (this.args.timeText) return this.args.timeText(this.next++, isClockOnly);
    const time = (this.args.time ? this.args.time(this.next++) : this.integer()) || now();
    return isClockOnly ? formatClock(time) : formatTime(time);
  }

  private choose(letter: string, value = 0): void {
    const taken = letter === 'F' || (!this.matched && (letter === 'E' || this.lastNumber === value));
    this.skipping = !taken;
    this.matched = letter !== 'F' && (this.matched || taken);
  }
}

function fit(text: string, width: number | undefined): string {
  return width === undefined ? text : text.slice(0, width).padEnd(width);
}

/** `[group,member]`, in octal. */
function formatUic(uic: number): string {
  return `[${(uic >>> 16).toString(8)},${(uic & 0xffff).toString(8)}]`;
}

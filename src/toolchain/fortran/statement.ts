/** Rewords Fortran statement by statement, in either source form, so that all the old text keeps its line. */

const MARKER = /^# (\d+)( .*)$/;
/** Over a hundred full lines. One that is longer is a table of data, and is left as it is. */
const LONGEST_STATEMENT = 16_384;

interface Line {
  text: string;
  /** The line marker that makes the next line this one again. */
  readonly marker: string;
  readonly additions: [column: number, text: string][];
}

/** Places count in `code`, and stay as they are whatever is changed. */
export class Statement {
  /** Its lines joined, without their comments, and with each character of a string made a quotation mark. */
  code = '';
  private readonly lines: Line[] = [];
  private readonly columns: number[] = [];
  private quote = '';

  append(line: Line, from: number, to: number): void {
    for (let column = from; column < Math.min(to, line.text.length); column++) {
      const character = line.text[column] as string;
      const isQuoted = this.quote !== '';
      if (!isQuoted && character === '!') return;
      if (character === this.quote) this.quote = '';
      else if (!isQuoted && (character === "'" || character === '"')) this.quote = character;
      this.code += isQuoted || this.quote ? '"' : character === '&' ? ' ' : character;
      this.lines.push(line);
      this.columns.push(column);
    }
  }

  addBefore(at: number, text: string): void {
    this.lines[at]?.additions.push([this.columns[at] as number, text]);
  }

  addAfter(at: number, text: string): void {
    this.lines[at]?.additions.push([(this.columns[at] as number) + 1, text]);
  }

  /** Puts a word in place of some characters, or with none blanks them out. */
  replace(start: number, length: number, word = ''): void {
    const fits = word.length <= length;
    for (let at = start; at < start + length; at++) {
      const line = this.lines[at] as Line;
      const column = this.columns[at] as number;
      const character = (fits && word[at - start]) || ' ';
      if (this.code[at] !== ' ') line.text = line.text.slice(0, column) + character + line.text.slice(column + 1);
    }
    if (!fits) this.addBefore(start, word);
  }

  /** The places of a list's commas and of its closing parenthesis; empty if it is not closed. */
  separators(open: number): number[] {
    const { code } = this;
    const found: number[] = [];
    for (let at = open, depth = 0; at < code.length; at++) {
      if (code[at] === '(') depth++;
      if (depth === 1 && (code[at] === ',' || code[at] === ')')) found.push(at);
      if (code[at] === ')' && --depth === 0) return found;
    }
    return [];
  }
}

/** In fixed form nothing may move past the margin, so each addition gets a continuation line of its own. */
function withAdditions({ text, marker, additions }: Line, isFixedForm: boolean): string {
  const lead = /^d/i.test(text) ? 'D    &' : '     &';
  const shift = fixedShift(text);
  let result = '';
  let done = 0;
  for (const [column, addition] of additions.toSorted((a, b) => a[0] - b[0])) {
    const inFixedForm = `\n${marker}\n${lead}${addition}\n${marker}\n${lead.padEnd(column + shift)}`;
    result += text.slice(done, column) + (isFixedForm ? inFixedForm : addition);
    done = column;
  }
  return result + text.slice(done);
}

/** Where the statement's text starts in a fixed-form line. */
function fixedStart(text: string): number {
  return /^[ \dD]{0,5}\t[1-9]?/i.exec(text)?.[0].length ?? 6;
}

/** A tab stands for all the columns up to the seventh. */
function fixedShift(text: string): number {
  return 6 - fixedStart(text);
}

/** `margin` is the last column of fixed form, and undefined for free form. The text has line markers. */
export function rewordStatements(
  source: string,
  margin: number | undefined,
  reword: (each: Statement) => void,
): string {
  const lines: Line[] = [];
  let statement = new Statement();
  let number = 1;
  let file = '';
  let continues = false;
  const finish = (): void => {
    if (statement.code.length <= LONGEST_STATEMENT) reword(statement);
    statement = new Statement();
  };
  for (const text of source.split('\n')) {
    const line: Line = { text, marker: `# ${number++}${file}`, additions: [] };
    const marker = MARKER.exec(text);
    lines.push(line);
    if (marker) [number, file] = [Number(marker[1]), marker[2] as string];
    if (marker || /^\s*(!|$)/.test(text) || (margin && /^[c*]/i.test(text))) continue;
    if (margin ? !/^(?:[ d] {4}[^ 0]|d?\t[1-9])/i.test(text) : !continues) finish();
    statement.append(line, margin ? fixedStart(text) : 0, margin ? margin - fixedShift(text) : text.length);
    continues = /&\s*(!.*)?$/.test(text);
  }
  finish();
  return lines.map((line) => withAdditions(line, margin !== undefined)).join('\n');
}

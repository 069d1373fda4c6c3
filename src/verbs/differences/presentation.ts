/** The listings that DIFFERENCES writes, as lines. */
import { hex, isAscii } from '../../system/bytes.ts';
import { codePointLength } from '../../terminal/characters.ts';
import { formatRows, numbersThatFit } from '../dump/rows.ts';
import type { Section } from './comparison.ts';
import { type ChangeBar, type Options, SIDES, type Side } from './options.ts';
import { pretty, type Text } from './text.ts';

export interface Comparison extends Record<Side, Text> {
  sections: Section[];
  /** The longer side of each section, summed. */
  records: number;
  /** Set if /MAXIMUM_DIFFERENCES cut the last section short. */
  isAborted: boolean;
}

type Lines = Iterable<string>;

const LONG_RULE = '*'.repeat(12);
const SHORT_RULE = '*'.repeat(6);
/** VMS cuts a record's heading here, in the middle of its change mark. */
const HEADING_WIDTH = 60;

export class Presentation {
  constructor(
    private readonly comparison: Comparison,
    private readonly options: Options,
    private readonly width: number,
  ) {}

  /** Every listing that was asked for, each followed by an empty line. */
  *lines(): Lines {
    const { merged, parallel, separated, changeBars, modes } = this.options;
    if (this.comparison.sections.length === 0) return;
    let isFirst = parallel === undefined;
    if (parallel !== undefined) yield* this.parallel(parallel);
    for (const mode of ['ASCII', 'HEXADECIMAL', 'OCTAL'].filter((each) => modes.includes(each))) {
      if (merged !== undefined) yield* this.merged(mode, Math.max(merged, 0), isFirst);
      for (const side of separated) yield* this.ofOneFile(side, this.separated(side, mode));
      for (const side of SIDES) {
        const bar = changeBars[side];
        if (bar) yield* this.ofOneFile(side, this.withChangeBars(side, mode, bar));
      }
      isFirst = false;
    }
  }

  /** The totals, and the command. Each of `commandLines` starts a new line, and is made of pieces. */
  *trailer(commandLines: readonly (readonly string[])[]): Lines {
    const { sections, records } = this.comparison;
    yield* this.broken(`Number of difference sections found: ${sections.length}`, '');
    yield* this.broken(`Number of difference records found: ${records}`, '');
    yield '';
    for (const [index, [first = '', ...pieces]] of commandLines.entries()) {
      let line = index === 0 ? first : `    ${first}`;
      for (const piece of pieces) {
        const fits = (line.length % (this.width - 1) || line.length) + piece.length < this.width;
        if (!fits) yield* this.broken(line, '-');
        line = (fits ? line : '    ') + piece;
      }
      yield* this.broken(line, index < commandLines.length - 1 ? '-' : '');
    }
  }

  /** The commands with which SUMSLP makes the revision out of the master. */
  *slp(): Lines {
    const { master, revision, sections } = this.comparison;
    const number = (place: number): string => `${place}`.padStart(5);
    for (const section of sections) {
      const { start, end } = section.master;
      if (start < end) yield `-${number(master.place(start) + 1)},${number(master.place(end - 1) + 1)}`;
      else yield start === 0 ? '-' : `-${number(master.place(start - 1) + 1)}`;
      for (const place of this.places('revision', section.revision.start, section.revision.end)) {
        yield (revision.records[place] ?? '').replace(/^[-%@\\/<]/, '<$&');
      }
    }
    yield '/';
  }

  private *merged(mode: string, context: number, isFirst: boolean): Lines {
    const { sections, master, isAborted } = this.comparison;
    const end = { start: Number.POSITIVE_INFINITY, end: Number.POSITIVE_INFINITY };
    // After another listing, VMS shows the two ends as one more section, with nothing in it.
    const showsEnd = !isFirst && !isAborted && sections.at(-1)?.master.end !== master.compared.length;
    for (const section of showsEnd ? [...sections, { master: end, revision: end }] : sections) {
      for (const side of SIDES) {
        yield side === 'master' ? LONG_RULE : SHORT_RULE;
        yield this.title(side);
        const { start, end } = section[side];
        for (const place of this.places(side, start, end + this.contextOf(section, context))) {
          yield* this.record(side, place, mode);
        }
      }
      yield LONG_RULE;
    }
    yield '';
  }

  private *parallel(context: number): Lines {
    const { comparison, width } = this;
    const half = (width - 5) >> 1;
    const rule = '-'.repeat(2 * half + 5);
    const row = (left: string, right: string): string => `${column(left, half)}  |  ${column(right, half)}`;
    const texts = (side: Side, start: number, end: number): string[] =>
      Array.from(this.places(side, start, end), (place) => pretty(comparison[side].listed(place)));
    yield rule;
    yield row(`File ${comparison.master.name}`, `File ${comparison.revision.name}`);
    for (const section of comparison.sections) {
      const { master, revision } = section;
      const more = this.contextOf(section, context);
      yield this.options.numbered ? this.numberedRule(rule, section) : rule;
      for (const [left = [], right = []] of [
        [texts('master', master.start, master.end), texts('revision', revision.start, revision.end)],
        [texts('master', master.end, master.end + more), texts('revision', revision.end, revision.end + more)],
      ]) {
        for (let at = 0; at < Math.max(left.length, right.length); at++) yield row(left[at] ?? '', right[at] ?? '');
      }
    }
    yield rule;
    yield '';
  }

  /** The numbers stand a quarter and three quarters of the way along. */
  private numberedRule(rule: string, section: Section): string {
    return SIDES.reduce((line, side, index) => {
      const label = ` ${this.comparison[side].place(section[side].start) + 1} `;
      const start = (((2 * index + 1) * this.width) >> 2) - 1;
      return line.slice(0, start) + label + line.slice(start + label.length);
    }, rule);
  }

  private *ofOneFile(side: Side, records: Lines): Lines {
    yield* [LONG_RULE, this.title(side)];
    yield* records;
    yield* [LONG_RULE, ''];
  }

  private *separated(side: Side, mode: string): Lines {
    for (const { [side]: span } of this.comparison.sections) {
      for (const place of this.places(side, span.start, span.end)) yield* this.record(side, place, mode);
    }
  }

  /** The whole file. Where the other has records that this one lacks, the record after the gap is marked. */
  private *withChangeBars(side: Side, mode: string, { character, numbered }: ChangeBar): Lines {
    const { sections, isAborted, [side]: text } = this.comparison;
    const marks = new Uint8Array(text.records.length);
    for (const { [side]: span } of sections) {
      for (const place of this.places(side, span.start, Math.max(span.end, span.start + 1))) marks[place] = 1;
    }
    const end = isAborted ? text.place(sections.at(-1)?.[side].end ?? 0) : marks.length;
    for (let place = 0; place < end; place++) {
      yield* this.record(side, place, mode, { mark: marks[place] ? character : undefined, numbered });
    }
  }

  private record(
    side: Side,
    place: number,
    mode: string,
    bar?: { mark?: string | undefined; numbered: boolean | undefined },
  ): Lines {
    const text = this.comparison[side].listed(place);
    const number = place + 1;
    if (mode !== 'ASCII') return this.dumped(text, number, mode === 'OCTAL' ? 8 : 16, bar?.mark !== undefined);
    const mark = `${bar?.mark ?? ' '} `;
    const margin = (bar?.numbered ?? this.options.numbered) ? `${`${number}`.padStart(5)} ${mark}` : bar ? mark : '';
    return [cut(margin + text, this.width)];
  }

  private *dumped(text: string, number: number, radix: 8 | 16, isMarked: boolean): Lines {
    const heading = `RECORD NUMBER ${number} (${hex(number)}) LENGTH ${text.length} (${hex(text.length)}) `;
    yield* ['', `${heading}${isMarked ? ' ***CHANGE***' : ''}`.slice(0, HEADING_WIDTH), ''];
    yield* formatRows(text, { radix, size: 4, count: numbersThatFit(this.width, radix, 4) & ~1 || 1 });
  }

  private title(side: Side): string {
    return cut(`File ${this.comparison[side].name}`, this.width);
  }

  private contextOf(section: Section, wanted: number): number {
    return this.comparison.isAborted && section === this.comparison.sections.at(-1) ? 0 : wanted;
  }

  private *places(side: Side, start: number, end: number): Iterable<number> {
    const text = this.comparison[side];
    for (let index = start; index < Math.min(end, text.compared.length); index++) yield text.place(index);
  }

  /** A line that is too long goes on after a hyphen. */
  private *broken(line: string, ending: string): Lines {
    const room = this.width - 1;
    let start = 0;
    for (; line.length - start > room; start += room) yield `${line.slice(start, start + room)}-`;
    yield line.slice(start) + ending;
  }
}

/** The first `width` characters, and how many there were. A UTF-8 character counts once, and is never split. */
function measure(text: string, width: number): { kept: string; length: number } {
  if (isAscii(text)) return { kept: text.slice(0, width), length: Math.min(text.length, width) };
  let end = 0;
  let length = 0;
  for (; end < text.length && length < width; length++) end += codePointLength(text, end);
  return { kept: text.slice(0, end), length };
}

function cut(text: string, width: number): string {
  return text.length <= width ? text : measure(text, width).kept;
}

function column(text: string, width: number): string {
  const { kept, length } = measure(text, width);
  return kept + ' '.repeat(width - length);
}

/** Finds the nearest match of a pattern. A regular expression for how a match must begin skips the text that cannot. */
import { comparePositions, type Position } from '../../text/mark.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import { Range, type Stretch } from '../buffer/markers.ts';
import { Attempt, characterClass, compilePattern, quote, type Step } from './matcher.ts';
import { type Element, isAnchored } from './patterns.ts';

/** A pattern made ready, for one way of treating case. */
export class Searcher {
  private readonly step: Step;
  private readonly opening: RegExp | undefined;
  private readonly anchored: boolean;
  /** Only the start of a line need be tried. */
  private readonly atLineBegin: boolean;
  /** A reverse search widens its match to the left for as long as the pattern still matches. */
  private readonly reachesBack: boolean;

  constructor(element: Element, exact: boolean) {
    const source = openingOf(element);
    const first = firstOf(element);
    this.step = compilePattern(element, exact);
    this.opening =
      source === undefined
        ? undefined
        : new RegExp(source, `gm${exact ? '' : 'i'}${/[^\0-\xff]/.test(source) ? 'u' : ''}`);
    this.anchored = isAnchored(element);
    this.atLineBegin = first.kind === 'LINE_BEGIN';
    this.reachesBack = first.kind === 'span' && first.reachesBack;
  }

  /** A match may start at `start` or on the side of it that is searched, and lies within the area. */
  find(area: Stretch, start: Position, forward: boolean): Range | undefined {
    const { buffer, to } = area;
    const attempt = new Attempt(buffer.text, to.line, to.offset);
    let found: Position | undefined;
    if (this.anchored) found = this.step(attempt, start.line, start.offset) ? start : undefined;
    else found = forward ? this.forward(attempt, start) : this.backward(attempt, start, area.from);
    if (!found) return undefined;
    for (const { cell, from, to } of attempt.captures) {
      cell.value = comparePositions(from, to) === 0 ? buffer.marker(from) : new Range(buffer, from, to);
    }
    return rangeOfMatch(buffer, found, { line: attempt.endLine, offset: attempt.endOffset });
  }

  private readonly mayHold = (text: string): boolean => this.candidate(text, 0) >= 0;

  /** The first offset, from `offset` on, that is worth trying; or -1. */
  private candidate(text: string, offset: number): number {
    if (!this.opening) return offset > (this.atLineBegin ? 0 : text.length) ? -1 : offset;
    this.opening.lastIndex = offset;
    return this.opening.exec(text)?.index ?? -1;
  }

  private forward(attempt: Attempt, start: Position): Position | undefined {
    const { text, lastLine } = attempt;
    for (let { line, offset } = start; line >= 0 && line <= lastLine; offset = 0) {
      const characters = attempt.line(line);
      for (let at = this.candidate(characters, offset); at >= 0; at = this.candidate(characters, at + 1)) {
        if (this.step(attempt, line, at)) return { line, offset: at };
      }
      line = this.opening ? text.findLine(line + 1, lastLine, 1, this.mayHold) : line + 1;
    }
    return undefined;
  }

  private backward(attempt: Attempt, start: Position, limit: Position): Position | undefined {
    for (let { line } = start; line >= limit.line; ) {
      const characters = attempt.line(line);
      const lowest = line === limit.line ? limit.offset : 0;
      const highest = this.atLineBegin ? 0 : line === start.line ? start.offset : characters.length;
      for (let offset = highest; offset >= lowest; offset--) {
        if (!this.step(attempt, line, offset)) continue;
        while (this.reachesBack && offset > lowest && this.step(attempt, line, offset - 1)) offset--;
        return { line, offset };
      }
      line = this.opening ? attempt.text.findLine(line - 1, limit.line, -1, this.mayHold) : line - 1;
    }
    return undefined;
  }
}

/** A match of no characters gives the range of the one character at its place, as the language has no empty match. */
function rangeOfMatch(buffer: EditBuffer, from: Position, to: Position): Range {
  return comparePositions(from, to) === 0 ? Range.through(buffer, from, from) : new Range(buffer, from, to);
}

function firstOf(element: Element): Element {
  if (element.kind === 'sequence') return firstOf(element.parts[0] as Element);
  return element.kind === 'capture' ? firstOf(element.inner) : element;
}

/** A regular expression that matches wherever the element can start; undefined if that may be anywhere. */
function openingOf(element: Element): string | undefined {
  switch (element.kind) {
    case 'literal':
      return element.text === '' ? undefined : quote(element.text);
    case 'any':
    case 'span': {
      const mayBeEmpty = element.overLines || (element.kind === 'any' && element.count === 0);
      return mayBeEmpty ? undefined : characterClass(element.set, element.negated);
    }
    case 'PAGE_BREAK':
      return '\f';
    case 'capture':
      return openingOf(element.inner);
    case 'sequence': {
      const [first, second] = element.parts as [Element, Element];
      const afterLineBegin = first.kind === 'LINE_BEGIN' ? openingOf(second) : undefined;
      return afterLineBegin === undefined ? openingOf(first) : `^(?:${afterLineBegin})`;
    }
    case 'alternatives': {
      const sources = element.parts.map(openingOf);
      return sources.includes(undefined) ? undefined : sources.join('|');
    }
    default:
      return undefined;
  }
}
